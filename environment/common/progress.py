"""The stages that a long computation is in, for a caller to show. Nothing here prints."""

from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(eq=False)
class Stage:
    """A piece of work, such as "fitting", with `done` of its `total` units finished. No total means no count."""

    name: str
    unit: str = ""
    total: int = 0
    done: int = 0

    def update(self, done: int, total: int) -> None:
        self.done = done
        self.total = total


# It is entered for as long as the outermost stage lasts, and reads the list of open stages whenever it likes.
Display = Callable[[list[Stage]], AbstractContextManager[object]]
_FOLLOWED: ContextVar[tuple[Display, list[Stage]] | None] = ContextVar("followed", default=None)


@contextmanager
def followed(display: Display = nullcontext) -> Iterator[list[Stage]]:
    """The list of open stages, outermost first, kept up to date within the block."""
    stages: list[Stage] = []
    token = _FOLLOWED.set((display, stages))
    try:
        yield stages
    finally:
        _FOLLOWED.reset(token)


@contextmanager
def stage(name: str, unit: str = "", total: int = 0) -> Iterator[Stage]:
    """Marks a block, or a function that it decorates, as one stage."""
    current = Stage(name, unit, total)
    display, stages = _FOLLOWED.get() or (nullcontext, [])
    is_outermost = not stages
    stages.append(current)
    try:
        with display(stages) if is_outermost else nullcontext():
            yield current
    finally:
        stages.remove(current)


def tracked(items: Collection[Item], name: str, unit: str) -> Iterator[Item]:
    """The items, as a stage that counts each when the next is asked for."""
    with stage(name, unit, len(items)) as current:
        for item in items:
            yield item
            current.done += 1
