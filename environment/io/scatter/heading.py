"""Find the row of classes that heads a scatter matrix, and the words around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from environment.io.scatter.cells import ZEROS, Grid, Row, bare
from environment.io.scatter.classes import span
from environment.io.scatter.totals import is_summary
from environment.io.scatter.words import axes_named
from environment.io.tables.cells import is_comment, is_number

_LOOSE = re.compile(r"(?<=\d) (?:-|–|—|to) (?=\d)")
_SIGN = re.compile(r"([<>≤≥]=?) (?=\d)")


@dataclass(frozen=True, kw_only=True)
class Heading:
    header: Row
    label_column: int
    first_column: int
    """The first with a class."""
    above: list[Row]
    between: list[Row]
    """Rows of words under the header."""
    body: list[Row]

    @property
    def corner(self) -> str:
        return " ".join(filter(None, self.header.cells[: self.label_column + 1]))


def find_heading(grid: Grid) -> Heading | None:
    for at, row in enumerate(grid.head):
        if _heading(grid, grid.head, at):
            return _heading(grid, grid.rows(), at)
        if sum(map(is_number, row.cells)) > 2 and is_number(row.cells[0]):
            return None
    return None


def is_ordered(labels: Sequence[str]) -> bool:
    spans = [one for one in map(span, labels) if one]
    return sorted(set(spans)) in (spans, spans[::-1])


def _heading(grid: Grid, rows: list[Row], at: int) -> Heading | None:
    header = _spaced_header(rows[at]) if grid.is_spaced else rows[at]
    first = next((position for position, cell in enumerate(header.cells) if _is_like_class(cell)), len(header.cells))
    across = [cell for cell in header.cells[first:] if _is_like_class(cell)]
    if len(across) < 2 or at + 2 >= len(rows):
        return None
    if first == 0:
        if len(rows[at + 1].cells) <= len(header.cells):
            return None
        header, first = Row(header.line, ["", *header.cells]), 1
    column = first - 1
    while column and is_summary(header.cells[column]) and not axes_named(header.cells[column]):
        column -= 1
    start = next((i for i in range(at + 1, len(rows)) if any(map(_is_like_class, rows[i].cells))), len(rows))
    body = _spaced_body(rows[start:], len(across)) if grid.is_spaced else rows[start:]
    heading = Heading(
        header=header, label_column=column, first_column=first, above=rows[:at], between=rows[at + 1 : start], body=body
    )
    return heading if _is_scatter(heading, across) else None


def _is_like_class(cell: str) -> bool:
    """Also true of a range that a spreadsheet has turned into a date."""
    return span(cell) is not None or bool(re.fullmatch(r"\d\d?[-. ]+[A-Za-z]{3}|\d{4}-\d\d-\d\d( 00:00:00)?", cell))


def _is_scatter(heading: Heading, across: list[str]) -> bool:
    """Keeps out a record's first row, a title with numbers in it, and spectra."""
    down = [row.cell(heading.label_column) for row in heading.body]
    first = heading.body[0] if heading.body else heading.header
    is_wide = max((len(row.cells) for row in heading.body), default=0) > heading.label_column + len(across)
    if sum(map(_is_like_class, down)) < 2 or not is_wide or len(axes_named(first.text)) == 2:
        return False
    if any(len(axes_named(row.text)) == 2 or sum(map(bool, row.cells)) > 4 for row in heading.between[:-1]):
        return False
    if any(_is_record_header(row, len(across)) for row in heading.above[-2:] + heading.between):
        return False
    if len(axes_named(heading.corner)) == 2:
        return True
    words = " ".join(row.text for row in heading.above + heading.between) + " " + heading.corner
    is_named = "hs" in axes_named(words) or "scatter" in words.casefold()
    is_sound = is_ordered(down[:3]) and is_ordered(across[:3]) and all(map(span, across[:2]))
    has_no_corner = heading.corner.casefold() in ZEROS and len(across) > 2
    has_number = re.search(r"\d\d", re.sub(r"[a-zA-Z]\d+", "", heading.corner))
    return is_sound and not has_number and (is_named or has_no_corner)


def _is_record_header(row: Row, width: int) -> bool:
    named = [axes_named(cell) for cell in row.cells if cell]
    is_sentence = "scatter" in row.text.casefold() or is_comment(row.text)
    return ["hs"] in named and ["period"] in named and width <= len(named) <= width + 2 and not is_sentence


def _spaced_header(row: Row) -> Row:
    """Where spaces part the cells, they also part the words of the corner and of each range."""
    cells = _SIGN.sub(r"\1", _LOOSE.sub("-", row.text)).split(" ")
    first = next((at for at, cell in enumerate(cells) if _is_like_class(cell)), 0)
    return Row(row.line, [" ".join(cells[:first]), *cells[first:]] if first else cells)


def _spaced_body(rows: list[Row], width: int) -> list[Row]:
    """A dash after the first number is part of a range only if every row has one: else it is an empty cell."""
    numbered = [row for row in rows if is_number(row.cell(0)) and len(row.cells) > width + 1]
    are_ranges = bool(numbered) and all(span(" ".join(row.cells[:3])) for row in numbered)
    tidy = []
    for row in rows:
        cells = _SIGN.sub(r"\1", re.sub(r"(?<=\d) %", "%", row.text)).split(" ")
        first = next((at for at, cell in enumerate(cells) if span(bare(cell))), None)
        if are_ranges and row in numbered:
            cells = [" ".join(cells[:3]), *cells[3:]]
        elif first is None or (first and sum(is_number(bare(cell)) for cell in cells[first:]) < width):
            cells = [row.text]
        elif first:
            cells = [" ".join(cells[:first]), *cells[first:]]
        tidy.append(Row(row.line, cells))
    return tidy
