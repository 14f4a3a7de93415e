"""A view as terminal text. Results go to standard output; progress, warnings and errors to standard error."""

import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

import rich.table
import rich.text
from rich import box
from rich.console import Console

from environment.common.progress import stage
from environment.errors import bounded
from longterm.notices import LOG
from longterm.output.model import Blocks, Items, Paragraph, Section, Table, Text, View
from longterm.output.writers.text import json_text


def show(view: View, *, as_json: bool = False, report: Path | None = None) -> None:
    """Prints a view or its JSON, then its diagnostics, and then where its `report` is."""
    if as_json:
        print(json_text(view.document), end="", flush=True)
    else:
        _print_blocks([*view.failures, Paragraph(view.title and f"{view.title}\n"), *view.blocks])
    for diagnostic in view.diagnostics:
        tell(diagnostic, label=f"{diagnostic.severity.capitalize()}: ", style="bold yellow")
    if report:
        aside(f"Report: {report.resolve()}", as_json=as_json)


def _print_blocks(blocks: Blocks) -> None:
    for block in filter(None, blocks):
        match block:
            case Paragraph(text, "failed"):
                Console(soft_wrap=True).print(_plain(text, "bold red"), end="\n\n")
            case Paragraph(text, style):
                Console(soft_wrap=style != "note").print(_plain(text))
            case Items(texts):
                say("\n".join(texts))
            case Table():
                Console().print(_grid(block), "")
            case Section(heading, inner):
                _print_blocks([Paragraph(heading), *inner])


def _grid(table: Table) -> rich.table.Table:
    grid = rich.table.Table(box=box.SIMPLE_HEAD, show_header=any(table.header), show_edge=False, pad_edge=False)
    for heading in table.header:
        grid.add_column(_plain(heading), overflow="fold")
    for index, row in enumerate(table.rows):
        grid.add_row(*map(_plain, row), style="bold" if index < table.bold_rows else None)
    return grid


def _plain(text: Text, style: str = "") -> rich.text.Text:
    """Users' words are never markup, and never a terminal's control codes."""
    words = "".join(map(str, text))
    printable = "".join(mark if mark.isprintable() or mark == "\n" else "?" for mark in words)
    return rich.text.Text(printable, style=style)


def say(words: str) -> None:
    Console(soft_wrap=True).print(_plain(words))


def tell(words: str, *, label: str = "", style: str = "") -> None:
    Console(stderr=True, soft_wrap=True).print(_plain(label, style) + _plain(bounded(words)))


def aside(words: str, *, as_json: bool) -> None:
    """A line after an answer, and clear of its JSON."""
    (tell if as_json else say)(words)


class _NoticeHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def showing_notices() -> Iterator[None]:
    handler, level, propagates = _NoticeHandler(), LOG.level, LOG.propagate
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
