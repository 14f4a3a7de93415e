"""Read a table of any usual dialect into columns of text that remember their line numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from environment.errors import InputError
from environment.files.cells import SEPARATORS, SPACES, are_units, is_comment, split, split_names, split_padded
from environment.files.layout import Layout, is_row, layout_by_names, layout_by_numbers
from environment.files.text import read_text

_DATE_AND_CLOCK = re.compile(r"(?<!\S)(\d+[-/.]\w+[-/.]\d+) +(\d+:\d\d\S*(?: [AP]M)?)")
_QUOTED = re.compile(r'"[^"]*"')
_OPENING_QUOTE = re.compile(r'(^|[,;\t|]) *"')
_LONGEST_LINE = 1_000_000


def line_error(path: Path, line: int, problem: str) -> InputError:
    return InputError(f"{path}, line {line}: {problem}")


def shown(text: str, *, limit: int = 60) -> str:
    return repr(text if len(text) <= limit else text[:limit] + "...")


@dataclass(frozen=True)
class Column:
    path: Path
    name: str
    cells: list[str]
    lines: list[int]

    def error(self, row: int, problem: str) -> InputError:
        return line_error(self.path, self.lines[row], f"{shown(self.cells[row])} in {shown(self.name)} {problem}")


@dataclass(frozen=True)
class Table:
    path: Path
    names: list[str]
    """Empty where the header has no name, or there is no header."""
    units: list[str]
    """From a line of units under the header; empty where there is none."""
    titles: list[str]
    """All other lines above the first row."""
    separator: str
    rows: list[str]
    lines: list[int]
    ends_with_newline: bool

    def label(self, position: int) -> str:
        return self.names[position] or f"column {position + 1}"

    def listing(self) -> str:
        labels = [shown(self.label(position)) for position in range(min(len(self.names), 30))]
        return ", ".join(labels) + (", ..." if len(self.names) > len(labels) else "")

    def columns(self, positions: Sequence[int], *, last_is_optional: bool = False) -> list[Column]:
        """The columns at these positions. A row of another width is an error: its cells may be shifted."""
        width = len(self.names)
        picked: list[str] = []
        for row, line in zip(self.rows, self.lines, strict=True):
            cells = split_padded(row, self.separator)
            if len(cells) != width and not (last_is_optional and len(cells) == width - 1):
                cells = self._fitted(row, line)
            picked += [cells[position] for position in positions]
        columns = [
            Column(self.path, self.label(position), list(map(str.strip, picked[at :: len(positions)])), self.lines)
            for at, position in enumerate(positions)
        ]
        if width - 1 in positions and not self.ends_with_newline:
            _refuse_cut_number(columns[positions.index(width - 1)])
        return columns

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
    text = read_text(path, limit_bytes=limit_bytes)
    numbers, lines = _filled_lines(path, text)
    separators: Sequence[str] = SEPARATORS
    if lines and (declared := re.fullmatch(r'"?sep=([^"\w])"?[,;\t]*', lines[0].strip(" "), re.IGNORECASE)):
        separators, numbers, lines = [declared[1]], numbers[1:], lines[1:]
    if not lines:
        raise InputError(f"{path}: the file is empty. Check that it was saved or downloaded in full.")
    layout = (is_known and layout_by_names(lines, separators, is_known)) or layout_by_numbers(lines, separators)
    names, units, first = _header(lines, layout)
    _refuse_rows_above(path, numbers, lines[: layout.start], layout.separator, len(names))
    kept = list(_row_positions(path, numbers, lines, layout, first))
    rows, row_lines = [lines[at] for at in kept], [numbers[at] for at in kept]
    titles = lines[: layout.start] + lines[first : kept[0] if kept else first]
    return Table(path, names, units, titles, layout.separator, rows, row_lines, text[-1].isspace())


def _filled_lines(path: Path, text: str) -> tuple[list[int], list[str]]:
    lines = text.replace("\u200b", "").split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(f"{path}: a line is over {_LONGEST_LINE:,} characters long. Save one row on each line.")
    if '"' in text:
        _join_quoted_lines(path, lines)
    numbers = [number for number, line in enumerate(lines, 1) if line.strip(' \t\f\xa0,;|"')]
    return numbers, [lines[number - 1] for number in numbers]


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


def _row_positions(
    path: Path, numbers: Sequence[int], lines: Sequence[str], layout: Layout, first: int
) -> Iterator[int]:
    """Leaves out comments, and the repeated header of files that were joined."""
    above = set(lines[:first])
    heading = [split_names(line, layout.separator) for line in lines[layout.start : first]]
    for at in range(first, len(lines)):
        line = lines[at]
        if line in above:
            continue
        if line[0].isdigit() or not is_comment(line):
            yield at
        elif heading and _is_other_header(split_names(line, layout.separator), heading):
            raise line_error(path, numbers[at], "the header changes here. Keep each table in a file of its own.")


def _is_other_header(cells: list[str], heading: list[list[str]]) -> bool:
    alike = any(2 * len(set(cells) & set(known)) >= len(known) == len(cells) for known in heading)
    return alike and cells not in heading


def _refuse_cut_number(column: Column) -> None:
    """A file that stops within its last number shows it only by the decimals that all earlier rows have."""
    decimals = [len(re.sub(r"^[^.,]*", "", cell)) for cell in column.cells[-20:]]
    if len(decimals) == 20 and len(set(decimals[:-1])) == 1 and decimals[-1] < decimals[0]:
        raise column.error(-1, "looks cut off. Complete or remove the row; if it is whole, add a line end after it.")
