"""What the commands print. Results go to standard output; progress, warnings and errors to standard error."""

import json
import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from environment.common.progress import stage
from environment.errors import bounded
from longterm.notices import LOG
from longterm.output import wording
from longterm.output.utilisation import failed_checks
from longterm.output.wording import Document


def _text(words: str, style: str = "") -> Text:
    """Users' words are never markup, and never a terminal's control codes."""
    return Text("".join(mark if mark.isprintable() or mark == "\n" else "?" for mark in words), style=style)


def say(words: str) -> None:
    Console(soft_wrap=True).print(_text(words))


def paragraph(words: str) -> None:
    """Wrapped at the terminal's width."""
    Console().print(_text(words))


def tell(words: str, *, label: str = "", style: str = "") -> None:
    Console(stderr=True, soft_wrap=True).print(_text(label, style) + _text(bounded(words)))


def aside(words: str, *, as_json: bool) -> None:
    """Beside an answer, and clear of its JSON."""
    (tell if as_json else say)(words)


def say_failed_checks(warnings: Iterable[str]) -> None:
    for sentence in failed_checks(warnings):
        Console(soft_wrap=True).print(_text(f"{sentence}\n", "bold red"))


def answer(document: Document, show: Callable[[Document], None], *, as_json: bool) -> None:
    if as_json:
        print(json.dumps(document, indent=1, allow_nan=False), flush=True)
    else:
        say_failed_checks(document.get("warnings", ()))
        show(document)
    for warning in document.get("warnings", ()):
        tell(warning, label="Warning: ", style="bold yellow")


class _Teller(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def showing_notices() -> Iterator[None]:
    handler, level, propagates = _Teller(), LOG.level, LOG.propagate
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    LOG.propagate = False  # a user's function may set up logging of its own
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)
        LOG.propagate = propagates


@contextmanager
def working(description: str) -> Iterator[Callable[[int, int], None]]:
    """A stage that counts runs. Whatever a user's function or its programs print in it goes to standard error."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr), stage(description, "runs") as task:
            yield task.update
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)


def table(header: Sequence[str], rows: Iterable[Sequence[str]], *, bold_rows: int = 0) -> None:
    grid = Table(box=box.SIMPLE_HEAD, show_header=any(header), show_edge=False, pad_edge=False)
    for heading in header:
        grid.add_column(_text(heading), overflow="fold")
    for index, row in enumerate(rows):
        grid.add_row(*map(_text, row), style="bold" if index < bold_rows else None)
    Console().print(grid, "")


def show_conventions(document: Document) -> None:
    if document["conventions"]:
        table(["", ""], document["conventions"].items())
    if document["checks"]:
        table(["Check that no wave changes", "Utilisation"], wording.check_rows(document))
