"""The matrix form of a scatter table: one axis down the side and the other across the top."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.scatter.cells import ZEROS, Entries, Grid, Row, bare, read_counts
from environment.io.scatter.classes import span, spans_of
from environment.io.scatter.heading import Heading, find_heading
from environment.io.scatter.totals import check_margin, is_summary, mismatches
from environment.io.scatter.words import Axis, axes_named, axis_said_to_be_down, plain
from environment.io.tables.cells import is_comment, is_number
from environment.io.tables.table import Column, line_error, shown

_OTHER_QUANTITY = re.compile(
    r"\b(u10|dir|directions?|deg|degrees|sectors?|headings?|months?|wind|current|hz|rad/s)\b|°"
)
_NOT_OCCURRENCE = re.compile(r"\b([km]wh?|power matrix)\b")


def read_matrix(grid: Grid) -> Entries | None:
    heading = find_heading(grid)
    if heading is None:
        return None
    path, heading = grid.path, _with_limits_joined(grid.path, heading)
    header = heading.header
    columns = [at for at in range(heading.first_column, len(header.cells)) if _is_class_column(heading, at)]
    rows, margins, notes = _sorted_rows(grid, heading, columns)
    labels = [heading.corner, *(row.text for row in heading.between), *_words_across(heading), *_words_at_left(heading)]
    titles = [row.text for row in heading.above + notes]
    down, warnings = _axis_down(path, heading, labels, titles)
    names = ("Hs", "the period") if down == "hs" else ("the period", "Hs")
    side = Column(path, names[0], [row.cell(heading.label_column) for row in rows], [row.line for row in rows])
    top = Column(path, names[1], [header.cells[at] for at in columns], [header.line] * len(columns))
    if len(rows) < 2 or len(columns) < 2:
        raise line_error(path, header.line, "a scatter table needs two or more classes each way. Check the export.")
    middles = _middles(side), _middles(top)
    warnings += _check_short_rows(grid, rows, columns[-1] + 1)
    warnings += _check_notes(heading.between + notes)
    cells = [row.cell(at) for row in rows for at in columns]
    lines = [row.line for row in rows for _ in columns]
    counts = read_counts(path, cells, lines).reshape(len(rows), len(columns))
    for at in sorted(set(range(heading.label_column + 1, max(len(row.cells) for row in rows))) - set(columns)):
        margin = Column(path, header.cell(at), [row.cell(at) for row in rows], side.lines)
        check_margin(margin, counts, across=middles[1])
    for row in margins:
        margin = Column(path, _label(row, heading), [row.cell(at) for at in columns], [row.line] * len(columns))
        check_margin(margin, counts.T, across=middles[0])
    side = replace(side, cells=[cell for cell in side.cells for _ in columns], lines=lines)
    top = replace(top, cells=top.cells * len(rows), lines=[header.line] * len(cells))
    return Entries(
        hs=side if down == "hs" else top,
        period=top if down == "hs" else side,
        counts=counts.ravel(),
        hs_labels=labels,
        period_labels=labels,
        titles=titles,
        is_percent=bool(re.search("%|percent", plain(" ".join(cells + labels + titles)))),
        is_sparse=False,
        warnings=warnings,
    )


def refuse_bare_corner(grid: Grid) -> None:
    """For a file in which no table was found, though it has the corner of one."""
    for row in grid.head:
        is_corner = any("\\" in cell and len(cell) < 40 and len(axes_named(cell)) == 2 for cell in row.cells)
        if is_corner and sum(cell[:1].isdigit() for cell in row.cells) > 1 and not is_comment(row.text):
            raise line_error(
                grid.path,
                row.line,
                "this heads a scatter table, but its classes were not found. Put classes like 1-2 or 1.5 to the "
                "right of the corner cell and below it, two or more each way.",
            )


def _is_class_column(heading: Heading, at: int) -> bool:
    """True of a spoilt class too, so that it is refused and not left out; but not of remarks."""
    label, has_digits = heading.header.cells[at], any(row.cell(at)[:1].isdigit() for row in heading.body)
    return bool(span(label) or (label and not is_summary(label) and (has_digits or re.search(r"\d", label))))


def _label(row: Row, heading: Heading) -> str:
    return row.cell(heading.label_column) or " ".join(filter(None, row.cells[: heading.label_column]))


def _with_limits_joined(path: Path, heading: Heading) -> Heading:
    """Makes ranges of lower and upper limits that have a row or a column each."""
    header, body, column, first = heading.header, heading.body, heading.label_column, heading.first_column
    if not span(body[0].cell(column)):
        places = [at for at in range(first, len(header.cells)) if span(header.cells[at])]
        if ranges := _ranges([header.cells[at] for at in places], [body[0].cell(at) for at in places]):
            joined = dict(zip(places, ranges, strict=True))
            header = Row(header.line, [joined.get(at, cell) for at, cell in enumerate(header.cells)])
            heading = replace(heading, between=[*heading.between, Row(body[0].line, body[0].cells[:first])])
            body = body[1:]
    numbered = [row for row in body if is_number(row.cell(column)) and any(map(span, row.cells[:column]))]
    if numbered:
        ranges = _ranges([row.cell(column - 1) for row in numbered], [row.cell(column) for row in numbered])
        if not ranges:
            problem = (
                f"has a number under {shown(header.cell(column))}, which is not a class. Mend or remove that column."
            )
            raise line_error(path, numbered[0].line, f"the row {shown(numbered[0].text)} {problem}")
        label = {row.line: text for row, text in zip(numbered, ranges, strict=True)}
        body = [
            Row(row.line, [*[""] * column, label[row.line], *row.cells[column + 1 :]]) if row.line in label else row
            for row in body
        ]
    return replace(heading, header=header, body=body)


def _ranges(lows: list[str], highs: list[str]) -> list[str]:
    ranges = [f"{low}-{high}" for low, high in zip(lows, highs, strict=True)]
    spans = sorted(one for one in map(span, ranges) if one)
    return ranges if len(spans) == len(ranges) and all(a.high == b.low for a, b in pairwise(spans)) else []


def _sorted_rows(grid: Grid, heading: Heading, columns: list[int]) -> tuple[list[Row], list[Row], list[Row]]:
    """Rows of cells, rows of summaries, and notes."""
    rows, margins, notes = [], [], []
    for row in heading.body:
        label, cells = _label(row, heading), [row.cell(at) for at in columns]
        has_numbers = any(cell not in ZEROS and (is_number(bare(cell)) or span(cell)) for cell in cells)
        if span(label):
            rows.append(row)
        elif not has_numbers or label.endswith(":") or (is_comment(label) and not is_summary(label)):
            notes.append(row)
        elif len(axes_named(label)) == 2 or row.cells == heading.header.cells:
            raise line_error(
                grid.path, row.line, "a second table begins here. Keep each in a file or sheet of its own."
            )
        elif not label or is_summary(label):
            margins.append(row)
        else:
            rows.append(row)
    if grid.is_spaced and len(rows) > 2 and _is_bare_total(grid.path, rows, len(columns)):
        rows.pop()
    return rows, margins, notes


def _is_bare_total(path: Path, rows: list[Row], width: int) -> bool:
    """Between spaces, a last row of totals with no label begins in the column of the classes."""
    cells = [row.cell(at + 1) for row in rows[:-1] for at in range(width)]
    counts = read_counts(path, cells, [row.line for row in rows[:-1] for _ in range(width)]).reshape(-1, width)
    return not mismatches([rows[-1].cell(at) for at in range(width)], counts.T).size


def _words_across(heading: Heading) -> list[str]:
    """A name over the classes, rather than over the corner."""
    cells = heading.above[-1].cells[heading.first_column :] if heading.above else []
    filled = [cell for cell in cells if cell]
    return filled if len(set(filled)) == 1 and len(axes_named(filled[0])) < 2 else []


def _words_at_left(heading: Heading) -> list[str]:
    rows = [row for row in heading.body if span(row.cell(heading.label_column))]
    return [cell for row in rows for cell in row.cells[: heading.label_column] if axes_named(cell)]


def _axis_down(path: Path, heading: Heading, labels: list[str], titles: list[str]) -> tuple[Axis, list[Diagnostic]]:
    near, everything = plain(" | ".join(labels)), plain(" | ".join(labels + titles))
    other = _OTHER_QUANTITY.search(near) if len(axes_named(near)) < 2 else None
    other = other or (_OTHER_QUANTITY.search(everything) if len(axes_named(everything)) < 2 else None)
    other = other or re.search(r"\b(hz|rad/s|u10|wind speed|individual|max\w* wave)\b", near)
    if other := other or _NOT_OCCURRENCE.search(everything):
        raise InputError(
            f"{path}: the table is marked {other[0]!r}, so it may not be how often Hs occurs with the period in "
            "seconds. If it is, remove that word and write 'Hs\\Tp' in the corner."
        )
    at_left = [*_words_at_left(heading), *(row.cell(heading.label_column) for row in heading.between)]
    named_across = axes_named(" ".join(_words_across(heading)))
    across: list[Axis] = ["hs" if axis == "period" else "period" for axis in named_across]
    said = [axis for text in (heading.corner, *titles) if (axis := axis_said_to_be_down(text))]
    for axes in (said, axes_named(" ".join(at_left)), across, axes_named(heading.corner)):
        if axes:
            return axes[0], []
    if "hs" in axes_named(everything):
        return "hs", []
    assumed = "the table does not name Hs, which was taken to run down the side, in metres."
    return "hs", [Diagnostic("scatter-axes-assumed", assumed)]


def _middles(labels: Column) -> Array:
    """Roughly. Refuses classes that are out of order, which is how a mistyped one shows."""
    spans = spans_of(labels)
    for at, (one, after) in enumerate(pairwise(spans), 1):
        if one == after or (one < after) != (spans[0] < spans[-1]):
            raise labels.error(at, "is repeated or out of order. Mend it, and keep each table in a file of its own.")
    return np.array([np.mean([limit for limit in (one.low, one.high) if np.isfinite(limit)]) for one in spans])


def _check_notes(notes: list[Row]) -> Iterator[Diagnostic]:
    """A note that begins with a number, or has numbers and no words, may be a spoilt row."""
    for row in notes:
        if re.match(r"\W*\d{1,3}(?![\d)])|(?!.*[a-z]{4}).*\b\d", row.text):
            yield Diagnostic(
                "scatter-row-left-out", f"line {row.line}, {shown(row.text)}, was left out. If it is a class, mend it."
            )


def _check_short_rows(grid: Grid, rows: list[Row], width: int) -> Iterator[Diagnostic]:
    """Some programs leave out the empty cells that end a row. Between spaces there is no telling which are empty."""
    if grid.is_spaced:
        width = max(width, *(len(row.cells) for row in rows))
    short = [row for row in rows if len(row.cells) < width]
    if short and (grid.is_spaced or short == rows[-1:]):
        problem = f"has {len(short[0].cells)} cells, not {width}. Complete it, with 0 in empty cells."
        raise line_error(grid.path, short[0].line, f"the row {shown(short[0].text)} {problem}")
    if at := ", ".join(str(row.line) for row in short):
        yield Diagnostic("scatter-short-rows", f"rows end early (line {at}), and their last cells were taken as empty.")
