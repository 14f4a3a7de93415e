"""Open a file that may be a scatter table as rows of cells, and read the numbers in them."""

import gzip
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.tables.cells import SEPARATORS, SPACES, split
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column
from environment.io.tables.text import GZIP, MEGABYTE, NETCDF_SIGNATURES, OLD_OFFICE, ZIP, read_text, signature
from environment.io.tables.workbook import is_workbook, sheets

HEAD_ROWS = 100
ZEROS = frozenset({"", "-", "--", "---", "–", "—", "−", ".", "nan", "na"})
_SMALL_TEXT, _LARGE_TEXT, _LARGE_WORKBOOK = MEGABYTE // 2, 20 * MEGABYTE, 2 * MEGABYTE
_INTERVAL = re.compile(r"([\[(\]] *[\d.]+) *, *([\d.]+|inf) *(?=[\])\[])")
_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, position: int) -> str:
        return self.cells[position] if 0 <= position < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass(frozen=True)
class Grid:
    """The filled rows of a file, split in one of the possible ways. `rows` splits them only when called."""

    path: Path
    head: list[Row]
    rows: Callable[[], list[Row]]
    is_spaced: bool = False
    sheets: tuple[str, ...] = ()
    """All that could have been meant, in a workbook."""


@dataclass(frozen=True, kw_only=True)
class Entries:
    """What either layout holds, before its classes are understood: an Hs, a period and a count for each cell."""

    hs: Column
    period: Column
    counts: Array
    hs_labels: list[str]
    """The words at the table that may describe Hs."""
    period_labels: list[str]
    titles: list[str]
    is_percent: bool
    is_sparse: bool
    warnings: list[Diagnostic] = field(default_factory=list)


def grids(path: Path, sheet: str | None, *, is_worth_reading: Callable[[str], bool]) -> Iterator[Grid]:
    """Of a large file only the beginning is read, unless `is_worth_reading` is true of that."""
    try:
        if not path.is_file():
            return
        if is_workbook(path):
            filled = dict(sheets(path, sheet)) if path.stat().st_size <= _LARGE_WORKBOOK else {}
            yield from (_sheet_grid(path, cells, tuple(filled)) for cells in filled.values())
            return
        text = read_text(path, limit_bytes=_SMALL_TEXT)
    except (OSError, ValueError):
        if not is_worth_reading(_beginning(path)):
            return
        text = read_text(path, limit_bytes=_LARGE_TEXT)
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t\f\xa0,;|"')]
    for separator in SEPARATORS:
        yield _grid(path, lines, separator)


def _grid(path: Path, lines: list[tuple[int, str]], separator: str) -> Grid:
    def rows(count: int | None = None) -> list[Row]:
        whole = ((number, _INTERVAL.sub(r"\1-\2", line)) for number, line in lines[:count])
        return [Row(number, list(map(_tidy, split(line, separator)))) for number, line in whole]

    return Grid(path, rows(HEAD_ROWS), rows, is_spaced=separator == SPACES)


def _sheet_grid(path: Path, cells: list[list[str]], names: tuple[str, ...]) -> Grid:
    filled = [(line, row) for line, row in enumerate(cells, 1) if any(row)]
    if len(cells[0]) == 1:  # text pasted into column A keeps its separators
        lines = [(line, row[0]) for line, row in filled]
        separator = next(mark for mark in SEPARATORS if mark == SPACES or mark in lines[len(lines) // 2][1])
        return replace(_grid(path, lines, separator), sheets=names)

    def rows(count: int | None = None) -> list[Row]:
        return [Row(line, list(map(_tidy, row))) for line, row in filled[:count]]

    return Grid(path, rows(HEAD_ROWS), rows, sheets=names)


def _tidy(cell: str) -> str:
    """A leading apostrophe is how a spreadsheet's user keeps 1-2 from becoming a date."""
    return " ".join(cell.replace("\u200b", "").split()).strip("'")


def _beginning(path: Path) -> str:
    """Right only in its ASCII characters, which is enough to see a header."""
    try:
        with gzip.open(path) if signature(path).startswith(GZIP) else path.open("rb") as stream:
            data = stream.read(16384)
    except (OSError, ValueError, EOFError, zlib.error):
        return ""
    is_binary = data.startswith((*NETCDF_SIGNATURES, ZIP, OLD_OFFICE))
    return "" if is_binary else data.replace(b"\0", b"").decode("ascii", errors="ignore")


def bare(cell: str) -> str:
    """A cell without its percent sign, and 0 for the marks of an empty class.

    >>> bare("1.5 %"), bare("-")
    ('1.5', '0')
    """
    return "0" if cell.casefold() in ZEROS else cell.rstrip("%‰ ") or cell


def read_counts(path: Path, cells: Sequence[str], lines: Sequence[int]) -> Array:
    column = Column(path, "the table", list(map(bare, cells)), list(lines))
    values = to_numbers(column, may_reach_thousands=True)
    if (values < 0).any():
        raise column.error(int(values.argmin()), "is negative. Give how often the class occurs, or leave it empty.")
    filled = [int(at) for at in np.flatnonzero(values)]
    if not filled:
        raise InputError(f"{path}: every cell of the scatter table is empty or zero. Check the export.")
    unsigned = [at for at in filled if not cells[at].endswith("%")]
    if 0 < len(unsigned) < len(filled):
        raise column.error(unsigned[0], "has no percent sign, but other cells have. Write them all alike.")
    pointed = [at for at in filled if "." in cells[at]]
    if 0 < len(pointed) < len(filled) and all(_GROUPED.fullmatch(cells[at]) for at in pointed):
        raise column.error(pointed[0], "is ambiguous: the point may mark thousands. If so, remove it.")
    return values
