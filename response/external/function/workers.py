"""Calls a user's function in this process, or in a pool of them."""

import multiprocessing
import os
import tempfile
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor
from multiprocessing.process import BaseProcess
from pathlib import Path
from pickle import PicklingError
from typing import Any, TypeVar
from warnings import catch_warnings

from environment.errors import InputError
from response.external.function.last_call import cause_of, ended_message, last_call, recorded_in
from response.external.watchdog import watchdog

Made = TypeVar("Made")
_STOPPED_BY_THE_POOL = (-9, -15, 15)  # the exit codes of the other workers, once one has died


class FunctionRaised(InputError):
    """Unlike most bad input, this may pass by itself, as when a licence was taken."""


class ProcessEnded(FunctionRaised):
    """The function ended a worker's process. As with one job, nothing goes on after that."""


def each_call(make: Callable[..., Made], work: Iterable[tuple[Any, ...]], jobs: int) -> Generator[Made, None, None]:
    """What `make` gives for each set of arguments, as they finish."""
    if jobs == 1:
        yield from (make(*each) for each in work)
        return
    with tempfile.TemporaryDirectory(prefix="longterm-", ignore_cleanup_errors=True) as folder:
        yield from _in_workers(make, work, jobs, Path(folder))


def _in_workers(
    make: Callable[..., Made], work: Iterable[tuple[Any, ...]], jobs: int, folder: Path
) -> Generator[Made, None, None]:
    from joblib import Parallel, delayed

    pool, mark = Parallel(n_jobs=jobs, return_as="generator_unordered", batch_size=1), watchdog().mark
    workers: set[BaseProcess] = set()
    calls = None
    try:
        calls = pool(delayed(_call)(folder, mark, make, each) for each in work)
        _adopt(workers)
        for call in calls:
            _adopt(workers)
            yield call
    except BrokenExecutor as error:
        raise ProcessEnded(_cause_of_death(workers, folder)) from error
    except PicklingError as error:
        raise FunctionRaised(
            'the function cannot be sent to another process. Name it by its file, as in "model.py:maximum", or use '
            "one job."
        ) from error
    finally:
        with catch_warnings(action="ignore"):  # joblib's, that a stop left tasks undone
            if calls is not None:
                calls.close()


def _call(folder: Path, mark: dict[str, str], make: Callable[..., Made], arguments: tuple[Any, ...]) -> Made:
    if multiprocessing.parent_process():
        os.environ.update(mark)  # for the programs that the function starts
    with recorded_in(folder / str(os.getpid())):
        return make(*arguments)


def _adopt(workers: set[BaseProcess]) -> None:
    """Adds joblib's new processes, which it may start at any time."""
    for child in multiprocessing.active_children():
        if child not in workers and child.name.startswith("Loky") and child.pid:
            workers.add(child)
            watchdog().adopt(child.pid)


def _cause_of_death(workers: set[BaseProcess], folder: Path) -> str:
    records = {int(path.name): last_call(path) for path in sorted(folder.iterdir())}
    unfinished = {pid: call for pid, (call, was_running) in records.items() if was_running}
    for worker in workers:
        if worker.pid in unfinished and worker.exitcode is not None and worker.exitcode not in _STOPPED_BY_THE_POOL:
            return ended_message(unfinished[worker.pid], worker.exitcode)
    codes = {worker.exitcode for worker in workers}
    cause = f" with {cause_of(-9)}" * (codes == {-9})
    calls = f" while these ran: {', '.join(unfinished.values())}" * bool(unfinished)
    return f"a worker's process ended{cause}{calls}. Try the function with one job."
