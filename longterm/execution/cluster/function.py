"""A user's function, called on a cluster."""

import time
from collections import deque
from collections.abc import Callable
from contextlib import chdir, closing, nullcontext
from dataclasses import dataclass, field, replace
from uuid import uuid4

from environment.errors import InputError
from longterm.execution.cluster.bundle import Bundle, Unpacked
from longterm.execution.cluster.connection import Cluster
from longterm.execution.cluster.own_generator import give_dask_its_own_generator
from longterm.notices import notice
from response.external.command.folders import Case
from response.external.function.module_space import ONE_AT_A_TIME
from response.external.function.simulator import Call, Calls, make_call, shown

TASK_SECONDS = 0.2  # fast calls share a task for about this long, and a slower one has its own
MOST_CALLS, MOST_BUNDLES = 200, 4
Placed = tuple[int, Case]


@dataclass
class _Reply:
    left: list[Placed]
    calls: list[Call] = field(default_factory=list)
    seconds: float = 0.0
    lacks_bundle: bool = False
    error: InputError | None = None


@dataclass(frozen=True)
class _Task:
    name: str  # of the function
    token: str
    cases: list[Placed]
    bundle: Bundle | None = None

    def __call__(self) -> _Reply:
        return _work(self.token, self.cases, self.bundle)

    def calls(self) -> list[str]:
        return [shown(self.name, case) for _, case in self.cases]


class Caller:
    """A worker gets the parcel only when it asks, so one that joins late is served too."""

    def __init__(self, cluster: Cluster, bundle: Bundle) -> None:
        self._cluster, self._bundle, self._token = cluster, bundle, uuid4().hex
        self._size, self._has_advised = 1, False

    def __call__(self, cases: list[Case]) -> Calls:
        self._advise()
        name = getattr(self._bundle.function, "__name__", str(self._bundle.function))
        waiting, asked = deque(enumerate(cases)), deque[list[Placed]]()

        def next_work() -> Callable[[], _Reply] | None:
            if asked:
                return _Task(name, self._token, asked.popleft(), self._bundle)
            size = min(self._size, -(-len(waiting) // len(self._cluster.workers())))
            return _Task(name, self._token, [waiting.popleft() for _ in range(size)]) if size else None

        with closing(self._cluster.results(next_work)) as replies:
            for reply in replies:
                yield from reply.calls
                if reply.error:
                    raise reply.error
                if reply.lacks_bundle:
                    asked.append(reply.left)
                else:
                    waiting.extendleft(reversed(reply.left))
                    self._size = max(1, min(MOST_CALLS, int(TASK_SECONDS * len(reply.calls) / (reply.seconds + 1e-6))))

    def _advise(self) -> None:
        if not self._has_advised and max(self._cluster.workers()) > 1:
            notice("A worker calls a function one at a time, whatever its threads. Use --nthreads 1 --nworkers N.")
        self._has_advised = True


_unpacked: dict[str, Unpacked] = {}  # on a worker


def _work(token: str, cases: list[Placed], bundle: Bundle | None) -> _Reply:
    reply = _Reply(cases)
    with ONE_AT_A_TIME:
        try:
            if token not in _unpacked:
                if bundle is None:
                    return replace(reply, lacks_bundle=True)
                _unpack(token, bundle)
            _call_for_a_while(_unpacked[token], reply)
        except InputError as error:
            reply.error = error
    return reply


def _unpack(token: str, bundle: Bundle) -> None:
    give_dask_its_own_generator()
    _unpacked[token] = Unpacked(bundle)
    if len(_unpacked) > MOST_BUNDLES:
        _unpacked.pop(next(iter(_unpacked))).close()


def _call_for_a_while(unpacked: Unpacked, reply: _Reply) -> None:
    """What is left goes back, so that no finished run waits long on a worker that may be lost."""
    start = time.monotonic()
    with chdir(unpacked.working_folder) if unpacked.working_folder.is_dir() else nullcontext():
        while reply.left and reply.seconds < 2 * TASK_SECONDS:
            call = make_call(unpacked.function, *reply.left[0], is_watched=True)
            reply.calls.append(replace(call, seen=call.seen and unpacked.as_sent(call.seen)))
            reply.left, reply.seconds = reply.left[1:], time.monotonic() - start
