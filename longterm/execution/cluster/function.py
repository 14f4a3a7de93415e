"""A user's function, called on a cluster."""

import time
from collections import deque
from collections.abc import Generator
from contextlib import chdir, closing, nullcontext
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any, Generic
from uuid import uuid4

from environment.errors import InputError
from longterm.execution.cluster.bundle import Bundle, Unpacked
from longterm.execution.cluster.connection import Cluster
from longterm.execution.job import Call, Job, Run
from longterm.execution.reducers import Result
from response.external.function.simulator import shown

TASK_SECONDS = 0.2  # fast calls share a task for about this long, and a slower one has its own
MOST_CALLS, MOST_BUNDLES = 200, 4
_unpacked: dict[str, tuple[Job[Any], Unpacked]] = {}  # on a worker, by the caller's token


@dataclass
class _Reply:
    left: list[Run]
    calls: list[Call[Any]] = field(default_factory=list)
    seconds: float = 0.0
    lacks_bundle: bool = False
    error: InputError | None = None


@dataclass(frozen=True)
class _Task:
    name: str  # of the function
    token: str
    runs: list[Run]
    setup: tuple[Job[Any], Bundle] | None = None

    def calls(self) -> list[str]:
        return [shown(self.name, (run.state.hs, run.state.tp, run.seed)) for run in self.runs]

    def __call__(self) -> _Reply:
        reply = _Reply(self.runs)
        try:
            if self.token not in _unpacked:
                if self.setup is None:
                    return replace(reply, lacks_bundle=True)
                _unpack(self.token, *self.setup)
            _call_for_a_while(*_unpacked[self.token], reply)
        except InputError as error:
            reply.error = error
        return reply


class Caller(Generic[Result]):
    """Sends calls to the workers. A worker gets the bundle only when it asks, so one that joins late is served too."""

    def __init__(self, cluster: Cluster, job: Job[Result], bundle: Bundle) -> None:
        name = getattr(bundle.function, "__name__", str(bundle.function))
        self._cluster, self._setup = cluster, (job, bundle)
        self._task = _Task(name, uuid4().hex, [])
        self._size = 1  # the calls in a task

    def calls(self, runs: list[Run]) -> Generator[Call[Result], None, None]:
        waiting, refused = deque(runs), deque[list[Run]]()

        def next_task() -> _Task | None:
            if refused:
                return replace(self._task, runs=refused.popleft(), setup=self._setup)
            share = ceil(len(waiting) / len(self._cluster.workers()))
            taken = [waiting.popleft() for _ in range(min(self._size, share))]
            return replace(self._task, runs=taken) if taken else None

        with closing(self._cluster.results(next_task, in_child=True)) as replies:
            for reply in replies:
                yield from reply.calls
                if reply.error:
                    raise reply.error
                if reply.lacks_bundle:
                    refused.append(reply.left)
                else:
                    waiting.extendleft(reversed(reply.left))
                    fitting = int(TASK_SECONDS * len(reply.calls) / (reply.seconds + 1e-6))
                    self._size = max(1, min(MOST_CALLS, fitting))


def _unpack(token: str, job: Job[Any], bundle: Bundle) -> None:
    unpacked = Unpacked(bundle)
    source = replace(job.source, function=unpacked.function)
    _unpacked[token] = Job(job.reducer, source), unpacked
    if len(_unpacked) > MOST_BUNDLES:
        _, oldest = _unpacked.pop(next(iter(_unpacked)))
        oldest.close()


def _call_for_a_while(job: Job[Any], unpacked: Unpacked, reply: _Reply) -> None:
    """What is left goes back, so that no finished run waits long on a worker that may be lost."""
    start = time.monotonic()
    with chdir(unpacked.working_folder) if unpacked.working_folder.is_dir() else nullcontext():
        while reply.left and reply.seconds < 2 * TASK_SECONDS:
            call = job.call(reply.left[0], is_watched=True)
            assert call.seen
            reply.calls.append(Call(call.results, unpacked.as_sent(call.seen)))
            reply.left, reply.seconds = reply.left[1:], time.monotonic() - start
