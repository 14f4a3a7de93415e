"""Read a table of any usual dialect into columns of text that remember their line numbers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from itertools import compress, count
from operator import not_
from pathlib import Path

from environment.common.arrays import Mask
from environment.errors import InputError, first_few
from environment.io.tables.cells import (
    SEPARATORS,
    SPACES,
    UNSAVED_FORMULA,
    are_units,
    is_comment,
    split,
    split_names,
    split_padded,
)
from environment.io.tables.layout import Layout, is_row, layout_by_names, layout_by_numbers
from environment.io.tables.packed import packed_columns
from environment.io.tables.text import read_text

_DATE_AND_CLOCK = re.compile(r"(?<!\S)(\d+[-/.]\w+[-/.]\d+) +(\d+:\d\d\S*(?: [AP]M)?)")
_QUOTED = re.compile(r'"[^"]*"')
_OPENING_QUOTE = re.compile(r'(^|[,;\t|]) *"')
_LONGEST_LINE = 1_000_000
_BATCH = 500
_ROWS_TO_TELL_A_CUT = 20


def line_error(path: Path, line: int, problem: str) -> InputError:
    return InputError(f"{path}, line {line}: {problem}")


def shown(text: str, *, limit: int = 60) -> str:
    return repr(text if len(text) <= limit else text[:limit] + "...")


@dataclass(frozen=True)
class AnyColumn:
    """Its cells may be packed, and are then slow to take one by one."""

    path: Path
    name: str
    cells: Sequence[str]
    lines: list[int]
    line_word: str = "line"

    def error(self, row: int, problem: str) -> InputError:
        cell, place = self.cells[row], f"{self.line_word} {self.lines[row]}"
        if cell == UNSAVED_FORMULA:
            problem = "is a formula with no saved value. Open the workbook in Excel and save it."
        return InputError(f"{self.path}, {place}: {shown(cell)} in {shown(self.name)} {problem}")

    def refuse(self, is_bad: Mask, problem: str) -> None:
        """Raises the error of the first bad row, if there is one."""
        if is_bad.any():
            raise self.error(int(is_bad.argmax()), problem)


@dataclass(frozen=True)
class Column(AnyColumn):
    cells: list[str]


@dataclass(frozen=True)
class Heading:
    """What a source says of its columns."""

    path: Path
    names: list[str]
    """Empty where the header has no name, or there is no header."""
    units: list[str]
    """From a line of units under the header; empty where there is none."""
    titles: list[str]
    """All other lines above the first row."""
    _: KW_ONLY
    line_word: str = "line"
    standard_names: dict[int, str] = field(default_factory=dict)
    """NetCDF's, by position, as are the long names."""
    long_names: dict[int, str] = field(default_factory=dict)
    flag_meanings: dict[int, dict[str, str]] = field(default_factory=dict)
    """What each code of a NetCDF flag stands for."""
    ancillaries: dict[int, list[str]] = field(default_factory=dict)
    """The names of the variables that NetCDF links to each, such as its flags."""
    time_position: int | None = None
    """Set where the source itself marks its column of times."""

    def label(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def listing(self) -> str:
        return first_few([shown(self.label(position)) for position in range(len(self.names))], 30)


@dataclass(frozen=True)
class Table(Heading):
    separator: str
    rows: list[str]
    lines: list[int]
    ends_with_newline: bool

    def first_row(self) -> list[str]:
        return split(self.rows[0], self.separator)[: len(self.names)] if self.rows else []

    def head(self, count: int) -> list[list[str]]:
        """The first cells of each column. Rows of another width are passed over."""
        rows = [split(row, self.separator) for row in self.rows[:count]]
        whole = [row for row in rows if len(row) >= len(self.names)]
        return [[row[position] for row in whole] for position in range(len(self.names))]

    def columns(
        self, positions: Sequence[int], *, last_is_optional: bool = False, last_may_be_cut: bool = False
    ) -> list[Column]:
        """The columns at these positions. A row of another width is an error: its cells may be shifted."""
        columns = [Column(self.path, self.label(position), [], self.lines, self.line_word) for position in positions]
        for start in range(0, len(self.rows), _BATCH):
            rows = self._batch(start, last_is_optional)
            # Equal cells share one string, which halves the memory of a long record.
            shared: dict[str, str] = {}
            for column, position in zip(columns, positions, strict=True):
                cells = [row[position].strip() for row in rows]
                column.cells.extend(map(shared.setdefault, cells, cells))
        last = len(self.names) - 1
        if last in positions and not (self.ends_with_newline or last_may_be_cut):
            _refuse_cut_number(columns[positions.index(last)])
        return columns

    def long_columns(self, positions: Sequence[int], **options: bool) -> Sequence[AnyColumn]:
        """As `columns`, but packed where the rows are regular, which takes far less time and memory."""
        if not (packed := packed_columns(self.rows, self.separator, len(self.names), positions)):
            return self.columns(positions, **options)
        tail = replace(self, rows=self.rows[-_ROWS_TO_TELL_A_CUT:], lines=self.lines[-_ROWS_TO_TELL_A_CUT:])
        tail.columns(positions, **options)  # refuses a file that was cut off
        return [
            AnyColumn(self.path, self.label(position), cells, self.lines, self.line_word)
            for position, cells in zip(positions, packed, strict=True)
        ]

    def _batch(self, start: int, last_is_optional: bool) -> list[list[str]]:
        width = len(self.names)
        rows = [split_padded(row, self.separator) for row in self.rows[start : start + _BATCH]]
        for at in [at for at, cells in enumerate(rows) if len(cells) != width]:
            if last_is_optional and len(rows[at]) == width - 1:
                rows[at].append("")
            else:
                rows[at] = self._fitted(self.rows[start + at], self.lines[start + at])
        return rows

    def _fitted(self, row: str, line: int) -> list[str]:
        width = len(self.names)
        cells = split(_DATE_AND_CLOCK.sub(r'"\1 \2"', row) if self.separator == SPACES else row, self.separator)
        if len(cells) >= width and not any(cells[width:]):
            return cells
        if len(cells) < width:
            advice = "It may be cut off. Complete or remove it."
        else:
            advice = "Mend or remove it. A cell that holds the separator, such as a decimal comma, needs quotes."
        raise line_error(self.path, line, f"the row {shown(row)} has {len(cells)} cells, not {width}. {advice}")


def read_table(path: Path, *, limit_bytes: int, is_known: Callable[[str], bool] | None = None) -> Table:
    """The table in a file. `is_known` tells the column names that mark the header; without it the numbers do."""
    return parse_table(path, read_text(path, limit_bytes=limit_bytes), is_known)


def parse_table(
    path: Path, text: str, is_known: Callable[[str], bool] | None, separators: Sequence[str] = SEPARATORS
) -> Table:
    numbers, lines = _filled_lines(path, text)
    if lines and (declared := re.fullmatch(r'"?sep=([^"\w])"?[,;\t]*', lines[0].strip(" "), re.IGNORECASE)):
        separators, numbers, lines = [declared[1]], numbers[1:], lines[1:]
    if not lines:
        raise InputError(f"{path}: the file is empty. Check that it was saved or downloaded in full.")
    layout = layout_by_names(lines, separators, is_known) if is_known else None
    # A spreadsheet that held each row in one cell saves it in quotes, or under a separator that it lacks.
    if is_known and not layout:
        bare = [line[1:-1] if _QUOTED.fullmatch(line) else line for line in lines]
        if layout := layout_by_names(bare, SEPARATORS, is_known):
            lines = bare
    layout = layout or layout_by_numbers(lines, separators)
    names, units, first = _header(lines, layout)
    _refuse_rows_above(path, numbers, lines[: layout.start], layout.separator, len(names))
    is_kept = _are_rows(path, numbers, lines, layout, first)
    rows, row_lines = list(compress(lines, is_kept)), list(compress(numbers, is_kept))
    titles = lines[: layout.start] + lines[first : is_kept.index(True) if rows else first]
    return Table(path, names, units, titles, layout.separator, rows, row_lines, text[-1].isspace())


def _filled_lines(path: Path, text: str) -> tuple[list[int], list[str]]:
    lines = text.replace("\u200b", "").split("\n")
    if _may_have_long_line(text) and max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{path}: a line is over {_LONGEST_LINE:,} characters long. Save one row on each line.")
    if '"' in text:
        _join_quoted_lines(path, lines)
    contents = [line.lstrip(' \t\f\xa0,;|"') for line in lines]
    return list(compress(count(1), contents)), list(compress(lines, contents))


def _may_have_long_line(text: str) -> bool:
    half = _LONGEST_LINE // 2
    return any(text.find("\n", start, start + half) < 0 for start in range(0, len(text), half))


def _join_quoted_lines(path: Path, lines: list[str]) -> None:
    """Move the rest of a quoted cell that spans lines up to where it began."""
    for start, line in enumerate(lines):
        if line.count('"') % 2 == 0 or is_comment(line) or not _OPENING_QUOTE.search(_QUOTED.sub("x", line)):
            continue
        for at in range(start + 1, min(start + 50, len(lines))):
            # A stray quote must not swallow the rows that follow it.
            if re.search(r"\d[,;\t|]\s*-?\d", lines[at].split('"')[0]):
                break
            lines[start], lines[at] = f"{lines[start]} {lines[at]}", ""
            if lines[start].count('"') % 2 == 0:
                break
        if lines[start].count('"') % 2:
            raise line_error(path, start + 1, "a quotation mark is never closed. Close or remove it.")


def _header(lines: Sequence[str], layout: Layout) -> tuple[list[str], list[str], int]:
    """Names, units, and the position of the line after them."""
    split_first = split_names if layout.has_header else split
    names = split_first(lines[layout.start], layout.separator)
    while len(names) > 1 and not names[-1]:
        names.pop()
    blank = [""] * len(names)
    if not layout.has_header:
        return blank, blank, layout.start
    for at in range(layout.start + 1, len(lines)):
        units = split_names(lines[at], layout.separator)
        if are_units(units) and len(units) >= len(names) and not any(units[len(names) :]):
            return names, units[: len(names)], at + 1
        if not is_comment(lines[at]):
            break
    return names, blank, layout.start + 1


def _refuse_rows_above(path: Path, numbers: Sequence[int], titles: Sequence[str], separator: str, width: int) -> None:
    rows = [at for at, line in enumerate(titles) if len(split(line, separator)) == width and is_row(line, separator, 0)]
    if len(rows) > 1:
        raise line_error(path, numbers[rows[0]], "there are rows of numbers above the header. Put the header first.")


def _are_rows(path: Path, numbers: Sequence[int], lines: Sequence[str], layout: Layout, first: int) -> list[bool]:
    """Leaves out comments, and the repeated header of files that were joined."""
    above = set(lines[:first])
    heading = [split_names(line, layout.separator) for line in lines[layout.start : first]]
    is_kept = [line not in above and (line[0].isdigit() or not is_comment(line)) for line in lines]
    for at in compress(count(), map(not_, is_kept)):
        if lines[at] not in above and _is_other_header(split_names(lines[at], layout.separator), heading):
            raise line_error(path, numbers[at], "the header changes here. Keep each table in a file of its own.")
    return is_kept


def _is_other_header(cells: list[str], heading: list[list[str]]) -> bool:
    alike = any(2 * len(set(cells) & set(known)) >= len(known) == len(cells) for known in heading)
    return alike and cells not in heading


def _refuse_cut_number(column: Column) -> None:
    """A file that stops within its last number shows it only by the decimals that all earlier rows have."""
    decimals = [len(re.sub(r"^[^.,]*", "", cell)) for cell in column.cells[-_ROWS_TO_TELL_A_CUT:]]
    if len(decimals) == _ROWS_TO_TELL_A_CUT and len(set(decimals[:-1])) == 1 and decimals[-1] < decimals[0]:
        raise column.error(-1, "looks cut off. Complete or remove the row; if it is whole, add a line end after it.")
