"""Bounds the length of the command line's own errors, which quote a bad argument whole."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from typer.core import TyperGroup

from environment.errors import bounded


class BoundedGroup(TyperGroup):
    """The `longterm` command, with every usage error cut to length."""

    def make_context(self, *args: Any, **kwargs: Any) -> Any:
        with _bounding():
            return super().make_context(*args, **kwargs)

    def invoke(self, ctx: Any) -> Any:
        with _bounding():
            return super().invoke(ctx)


@contextmanager
def _bounding() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Known by its attributes, as the class is click's in some releases of typer and typer's own in others.
        if hasattr(error, "format_message") and hasattr(error, "message") and "Usage:" not in error.message:
            error.message = bounded(error.message)
        raise
