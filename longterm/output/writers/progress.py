"""Progress on standard error: a bar on a terminal, and a line now and then in a pipe or a log file."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from threading import Event, Thread
from time import monotonic

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from environment.common.progress import Stage, followed

BAR_SECONDS = 0.1
# Between two lines. The pause grows with the time so far, so that a night's work leaves a short log.
SHORTEST_PAUSE, LONGEST_PAUSE, PAUSE_SHARE = 5.0, 300.0, 0.05
REPEAT_SECONDS = 15.0  # at least, before a line that tells nothing new


@contextmanager
def showing_progress() -> Iterator[None]:
    """Shows the stages that begin within it. It goes by the clock, so that one long step does not look hung either."""
    console = Console(stderr=True)
    if console.is_interactive:
        with followed(partial(_bar, console=console)):
            yield
    else:
        with followed() as stages, _lines(stages):
            yield


def describe(stages: Sequence[Stage]) -> str:
    """The whole task and the current stage, each with its count.

    >>> describe([Stage("Analysing", "runs", 400, 72), Stage("placing runs", "responses", 200, 15)])
    'Analysing: 72/400 runs; placing runs, 15/200 responses'
    """
    task, current = stages[0], _current(stages)
    parts = []
    if task.total and (current is task or task.done < task.total):
        parts.append(_count(task))
    if current is not task:
        parts.append(f"{current.name}, {_count(current)}" if current.total else current.name)
    name = task.name.capitalize()
    return f"{name}: {'; '.join(parts)}" if parts else name


def _current(stages: Sequence[Stage]) -> Stage:
    """The outermost stage of the task that has a count, as that best tells what is left. Or else the innermost."""
    return next((stage for stage in stages[1:] if stage.total > 1), stages[-1])


def _count(stage: Stage) -> str:
    return f"{stage.done}/{stage.total} {stage.unit}"


@contextmanager
def _bar(stages: list[Stage], console: Console) -> Iterator[None]:
    words = TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True))
    bar = Progress(words, BarColumn(), TimeElapsedColumn(), console=console, transient=True, auto_refresh=False)

    def draw(_: float) -> None:
        now = list(stages)
        for task in bar.tasks:  # `update` can neither take a total away nor keep the clock going past one
            task.description = describe(now)
            task.total = _current(now).total or None
            task.completed = _current(now).done
        bar.refresh()

    bar.add_task(describe(stages), total=None)
    with bar, _repeating(draw, lambda elapsed: BAR_SECONDS):
        yield


@contextmanager
def _lines(stages: list[Stage]) -> Iterator[None]:
    stream = sys.stderr  # a user's function may put another in its place
    last_words, last_time = "", 0.0

    def write(elapsed: float) -> None:
        nonlocal last_words, last_time
        if not (now := list(stages)):
            return
        words = describe(now)
        if words != last_words or elapsed - last_time > REPEAT_SECONDS:
            stream.write(f"{words} ({timedelta(seconds=round(elapsed))})\n")
            stream.flush()
            last_words, last_time = words, elapsed

    def pause(elapsed: float) -> float:
        return min(max(SHORTEST_PAUSE, PAUSE_SHARE * elapsed), LONGEST_PAUSE)

    with _repeating(write, pause):
        yield


@contextmanager
def _repeating(show: Callable[[float], None], pause: Callable[[float], float]) -> Iterator[None]:
    """Calls `show` from a thread after each pause. Both take the seconds so far."""
    start, finished = monotonic(), Event()

    def repeat() -> None:
        with suppress(OSError, ValueError):  # a closed stream ends the progress, and not the work
            while not finished.wait(pause(monotonic() - start)):
                show(monotonic() - start)

    thread = Thread(target=repeat, name="progress", daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
