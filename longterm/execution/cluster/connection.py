"""The link to a dask scheduler, and the words for each way in which it fails."""

import logging
import pickle
import re
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from environment.errors import InputError, Outage, first_few
from longterm.execution.cluster.task import our_code, portable
from longterm.notices import notice
from response.external.function.last_call import cause_of

CONNECT_SECONDS, ANSWER_SECONDS, FETCH_SECONDS, GLANCE_SECONDS = 10.0, 120.0, 5.0, 0.5
RESTART_SECONDS = 60.0  # for a worker to come back, once all are lost in the middle of their runs
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):(\d{1,5})/?")
_GOES_ON = "Finished runs in the output folder are kept, and the same command goes on from them."
_CRASH = "The simulator may crash or run out of memory, or the workers' time may be up: see their logs."
MOST_NAMED = 6
Result = TypeVar("Result")


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._workers: list[int] = []
        self._running: dict[Any, Callable[[], object]] = {}  # the work of each future
        self._next_count, self._has_said_so = 0.0, False

    def workers(self) -> list[int]:
        """The threads of each. Waits until there is one."""
        start = time.monotonic()
        while not self._count():
            if self._running and time.monotonic() - start > RESTART_SECONDS:
                calls = _named(self._running.values())
                raise Outage(f"every worker ended while it made runs{calls}, and none came back. {_CRASH} {_GOES_ON}")
            time.sleep(GLANCE_SECONDS)
        return self._workers

    def results(
        self, next_work: Callable[[], Callable[[], Result] | None], *, in_child: bool = False
    ) -> Generator[Result, None, None]:
        """As they come. Work is asked for when there is room for it, and again after each result."""
        import cloudpickle

        running = self._running
        ended: SimpleQueue[Any] = SimpleQueue()
        try:
            while True:
                room = 2 * sum(self._count() if running and not ended.empty() else self.workers())
                while len(running) < room and (work := next_work()):
                    future = self._submit(cloudpickle.dumps(work), in_child)
                    running[future] = work
                    future.add_done_callback(ended.put)
                if not running:
                    return
                with suppress(Empty):
                    future = ended.get(timeout=GLANCE_SECONDS)
                    if reply := self._fetch(future):
                        future.release()
                        yield _opened(*reply, running.pop(future))
                    else:
                        future.add_done_callback(ended.put)
        finally:
            while running:
                running.popitem()[0].release()

    def _count(self) -> list[int]:
        if time.monotonic() >= self._next_count:
            with self._loss_explained():
                self._workers = list(self._client.nthreads(callback_timeout=ANSWER_SECONDS).values())
            self._next_count = time.monotonic() + GLANCE_SECONDS
            if not self._workers and not self._has_said_so:
                notice(f"The scheduler at {self._address} has no workers. Waiting for one; Ctrl-C stops the wait.")
            self._has_said_so = not self._workers
        return self._workers

    def _submit(self, work: bytes, in_child: bool) -> Any:
        with self._loss_explained(), warnings.catch_warnings(action="ignore"):  # of a large task
            return self._client.submit(portable(), our_code(), work, in_child, pure=False)

    def _fetch(self, future: Any) -> tuple[str, Any] | None:
        """None where the result was lost with its worker, and dask must make it again."""
        from distributed import KilledWorker

        with self._loss_explained():
            try:
                return future.result(timeout=FETCH_SECONDS)
            except TimeoutError:
                return None
            except KilledWorker:
                calls = _named([self._running[future]])
                raise Outage(f"a run ended every worker that tried it{calls}. {_CRASH} {_GOES_ON}") from None

    @contextmanager
    def _loss_explained(self) -> Iterator[None]:
        """dask has many exceptions for a scheduler that is gone, and some are bare ones."""
        lost = Outage(f"the scheduler at {self._address} was lost, or dropped the runs. Start it again. {_GOES_ON}")
        if self._client.status != "running":
            raise lost
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise lost from None
            raise Outage(
                f"the cluster at {self._address} failed: {type(error).__name__}: {error}. Check that all its machines "
                f"have the same Python and dask as this one. {_GOES_ON}"
            ) from None


def _named(work: Iterable[object]) -> str:
    """The calls of a user's function, where the work can name them."""
    calls = [call for each in work if hasattr(each, "calls") for call in each.calls()]
    among = "among " if len(calls) > 1 else ""
    return f" ({among}{first_few(calls, MOST_NAMED)})" if calls else ""


def _opened(state: str, content: Any, work: object) -> Any:
    if state == "ended":
        cause = cause_of(content)
        raise Outage(f"a run ended its process on every try{_named([work])}, with {cause}. {_CRASH} {_GOES_ON}")
    if state == "other code":
        raise Outage(
            f"a worker on {content} has another Longterm than this one, or none, so its numbers could differ. "
            "Install the same on every machine, and start the workers again."
        )
    if state == "failed":
        raise Outage(f"a worker could not make its runs, on {content}. Mend that machine's setup. {_GOES_ON}")
    return pickle.loads(content)


def require_address(address: str) -> None:
    found = _ADDRESS.fullmatch(address) if isinstance(address, str) else None
    if not found or not 0 < int(found[1]) < 65536:
        raise InputError(
            f"{address!r} is no scheduler's address. Write it as `dask scheduler` prints it, as in tcp://node1:8786."
        )


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'a scheduler needs dask, the extra "cluster". In a clone of Longterm, run: pip install ".[cluster]"'
        ) from None
    with _without_logs():
        try:
            with warnings.catch_warnings(action="ignore"):  # of versions, which are checked where they matter
                client = Client(address.rstrip("/"), timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            cause = "" if isinstance(error, OSError) else f" ({type(error).__name__}: {error})"
            raise Outage(
                f"cannot reach a dask scheduler at {address}{cause}. Check that it is running, that this is its "
                "address and not its dashboard's, and that no firewall is in the way."
            ) from None
        try:
            yield Cluster(client, address)
        finally:
            with suppress(Exception):  # the scheduler may be gone
                client.close(timeout=CONNECT_SECONDS)


@contextmanager
def _without_logs() -> Iterator[None]:
    """dask logs a traceback for each fault that it also raises."""
    names = [name for name in [*logging.root.manager.loggerDict] if name.startswith(("distributed", "tornado"))]
    levels = {logger: logger.level for logger in map(logging.getLogger, [*names, "asyncio"])}
    logging.getLogger("asyncio").addFilter(_is_news)
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def _is_news(record: logging.LogRecord) -> bool:
    """A fetch that was given up is logged only when it is collected, which may be as Python exits."""
    return not (record.exc_info and type(record.exc_info[1]).__name__ == "AllExit")
