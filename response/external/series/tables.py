"""Time series in a table of text: CSV and its kin, and OpenFAST's `.out`."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.cells import SPACES
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, Table, parse_table
from environment.io.tables.text import MEGABYTE, read_text
from response.external.series.headings import names_and_units, time_column
from response.external.series.series import Series, check_size, checked_series
from response.external.series.series_file import SeriesFile

_TAIL = 20
_FAULT = re.compile(r"(\*+|#+$)|[-+]?(nan|inf|1\.#)", re.IGNORECASE)
_CUT_NUMBER = "may be cut off, as no line end follows. Copy the file again or, if it is whole, add a line end."
LIMIT_BYTES = 1000 * MEGABYTE
_HEAD = 100_000
_OPENFAST_HEADER = re.compile(r'^ *"?Time\b.*\n\s*"?\((s|sec)\)', re.MULTILINE)
_OPENFAST_CLOSING = "This output file was closed on"


@dataclass(frozen=True)
class TextColumns:
    """Numbers from the columns of a long table, quickly where it is plain."""

    table: Table
    time_position: int

    def __post_init__(self) -> None:
        # A file that stops within its last row lacks the rest of the run, whichever channel is wanted.
        cells = self._last_cells.cells
        lacks_only_last = len(cells) > 1 and all(cells[:-1]) and not cells[-1]
        if lacks_only_last and not self.table.ends_with_newline:
            raise self._last_cells.error(-1, _CUT_NUMBER)

    @cached_property
    def time(self) -> Array:
        return self.numbers(self.time_position)

    def numbers(self, position: int) -> Array:
        values = self._quickly(position)
        if values is None:
            values = self._carefully(position)
        if position == len(self.table.names) - 1 and position != self.time_position:
            self._refuse_cut_extreme(values)
        return values

    def place(self, row: int) -> str:
        return f"line {self.table.lines[row]}"

    @cached_property
    def _last_cells(self) -> Column:
        tail = replace(self.table, rows=self.table.rows[-_TAIL:], lines=self.table.lines[-_TAIL:])
        return tail.columns([len(tail.names) - 1])[0]

    @cached_property
    def _is_plain(self) -> bool:
        """Whether there are rows, all of the header's width and without quotes."""
        rows, separator, width = self.table.rows, self.table.separator, len(self.table.names)
        if not rows or any('"' in row for row in rows):
            return False
        if separator == SPACES:
            return all(len(row.split()) == width for row in rows)
        return all(row.count(separator) == width - 1 for row in rows)

    def _quickly(self, position: int) -> Array | None:
        """None wherever the careful way could give another answer, or has something to say."""
        if not self._is_plain:
            return None
        delimiter = None if self.table.separator == SPACES else self.table.separator
        try:
            values = np.loadtxt(self.table.rows, delimiter=delimiter, usecols=position, comments=None, ndmin=1)
        except ValueError:
            return None
        return values if np.isfinite(values).all() and not _may_hide_thousands(values) else None

    def _carefully(self, position: int) -> Array:
        (column,) = self.table.columns([position])
        _refuse_faults(column)
        has_points = any("." in cell for cell in column.cells)
        settled = position != self.time_position and not has_points and self._time_has_decimal_commas
        return to_numbers(column, may_reach_thousands=not settled)

    @cached_property
    def _time_has_decimal_commas(self) -> bool:
        """Then 3,195 in another column is not three thousand."""
        head = replace(self.table, rows=self.table.rows[:_TAIL])
        (column,) = head.columns([self.time_position], last_may_be_cut=True)
        return any(re.fullmatch(r"0,\d+|\d+,(\d\d?|\d{4,})", cell) for cell in column.cells)

    def _refuse_cut_extreme(self, values: Array) -> None:
        """Numbers of uneven length can lose their end unseen. That does harm where it makes a new extreme."""
        earlier = values[:-1]
        if self.table.ends_with_newline or not earlier.size or earlier.min() <= values[-1] <= earlier.max():
            return
        lengths = [len(cell.lstrip("+-")) for cell in self._last_cells.cells]
        if lengths[-1] < max(lengths):
            raise self._last_cells.error(-1, _CUT_NUMBER)


def _may_hide_thousands(values: Array) -> bool:
    """True of 987 beside 1.012, and of some harmless columns."""
    sizes = np.abs(values)
    whole = sizes % 1 == 0
    return bool(sizes.min() >= 1 and whole.any() and whole[sizes >= 100].all())


def _refuse_faults(column: Column) -> None:
    for row, cell in enumerate(column.cells):
        if not cell:
            raise column.error(row, "is empty. Export a value for every time step.")
        if fault := _FAULT.match(cell):
            cause = "overflowed its field. Widen the output format, or" if fault[1] else "is not a finite number. First"
            raise column.error(row, f"{cause} check whether the run diverged, and run it again.")


def read_text_series(path: Path) -> SeriesFile:
    text = read_text(path, limit_bytes=LIMIT_BYTES)
    if "R I F L E X  -  KEY FILE" in text[:200]:
        raise InputError(f"{path}: this is a RIFLEX key file. Name the .bin or .asc file that it describes.")
    header = _OPENFAST_HEADER.search(text, 0, _HEAD)
    if not header or not (path.suffix.lower() == ".out" or "FAST" in text[: header.start()]):
        return series_in(parse_table(path, text, None), "table")
    # The description above the header is free text, which may look like a row or leave a quote open.
    text = "\n" * text.count("\n", 0, header.start()) + text[header.start() :]
    rows, closing, rest = text.rpartition(_OPENFAST_CLOSING)
    if closing and "\n" not in rest.strip():
        text = rows.rstrip('"')
    return series_in(parse_table(path, text, None), "openfast-text")


def series_in(table: Table, format_name: str) -> SeriesFile:
    check_size(table.path, channels=len(table.names) - 1)
    time_position, seconds = time_column(table)
    names, units = names_and_units(table)
    columns = TextColumns(table, time_position)
    positions = [position for position in range(len(names)) if position != time_position]

    def load(channel: int) -> Series:
        at = positions[channel]
        time = seconds * columns.time
        return checked_series(table.path, names[at], units[at], time, columns.numbers(at), columns.place)

    headers = [table.label(at) for at in positions]
    return SeriesFile(table.path, format_name, [names[at] for at in positions], load, aliases=headers)
