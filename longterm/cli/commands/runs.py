"""What the commands that store their runs share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from longterm.execution.store import FILE_NAME
from longterm.output.writers import terminal


@contextmanager
def resumable(out: Path | None, fresh: bool) -> Iterator[None]:
    """Shows the store's notices, and says after Ctrl-C how to go on."""
    store = out and out.absolute() / FILE_NAME  # a user's function may change the working folder
    try:
        with terminal.showing_notices():
            yield
    except KeyboardInterrupt:
        again = f"Run the study again{', without --fresh,' * fresh} to go on from them."
        kept = f" The finished runs are kept in {store}. {again}" if store and store.exists() else ""
        terminal.tell(f"Stopped.{kept}")
        raise typer.Exit(130) from None
