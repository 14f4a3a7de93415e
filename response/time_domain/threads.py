"""Runs in threads, of which only a few are ever begun and not yet heard of."""

from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import TypeVar

Result = TypeVar("Result")


def in_threads(
    work: Callable[[int], Result], count: int, jobs: int, stop: Callable[[], None] = lambda: None
) -> Generator[tuple[int, Result], None, None]:
    """Each position below `count` and its result, as they finish. `stop` hurries those under way when this ends."""
    pool, positions = ThreadPoolExecutor(jobs), iter(range(count))
    running: dict[Future[Result], int] = {}
    try:
        while True:
            running |= {pool.submit(work, at): at for at in islice(positions, 2 * jobs - len(running))}
            if not running:
                return
            # On Windows, Ctrl-C does not end a wait without a limit.
            for future in sorted(wait(running, 0.5, FIRST_COMPLETED).done, key=running.__getitem__):
                yield running.pop(future), future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        stop()
        pool.shutdown()
