"""The rows of an RAO file as it gives them, which is what every format's reader returns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.io.tables.cells import is_number, split
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, line_error
from response.hydro.rao.conventions import Conventions
from response.hydro.rao.table import Point

LARGEST = 1e30  # stands for an infinite period, and keeps squares from overflowing


@dataclass(frozen=True, kw_only=True)
class Rows:
    path: Path
    format: str
    conventions: Conventions
    lines: list[int]
    names: list[str]
    heading: Array | None  # degrees
    frequency: Array  # or period
    amplitude: Array
    phase: Array  # radians
    origin: Point = (0.0, 0.0, 0.0)
    phase_origin: Point = (0.0, 0.0, 0.0)
    symmetry: tuple[str, ...] | None = None  # None leaves it to the headings
    reversed_dofs: frozenset[str] = frozenset()
    units: dict[str, str] | None = None  # None for a vessel's motions
    notes: tuple[str, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()


def magnitudes(column: Column, *, may_reach_thousands: bool = False) -> Array:
    values = to_numbers(column, may_reach_thousands=may_reach_thousands)
    column.refuse(values < 0, "is negative. Mend it; a change of sign belongs in the phase.")
    column.refuse(values > LARGEST, "is too large to be real. Mend it.")
    return values


def angles(column: Column) -> Array:
    values = to_numbers(column)
    column.refuse(np.abs(values) > 1e6, "is too large for an angle. Mend it.")
    return values


def free_cells(line: str) -> list[str]:
    """The cells of a line in free format, also after a spreadsheet has saved it.

    >>> free_cells(" 1,5  2 "), free_cells("1.5,2,,"), free_cells('"1,5";2')
    (['1,5', '2'], ['1.5', '2'], ['1,5', '2'])
    """
    spaced = re.findall(r'[^\s;|"]+', line)
    is_decimal = len(spaced) > 1 and all(re.fullmatch(r"[^,]+(,\d[^,]*)?", cell) for cell in spaced)
    if "," not in line or (is_decimal and '","' not in line):
        return spaced
    return [part for cell in split(line, ",") for part in cell.split()]


def starts_with_number(cells: Sequence[str]) -> bool:
    return bool(cells) and is_number(cells[0])


def as_columns(path: Path, names: Sequence[str], rows: Sequence[tuple[int, list[str]]]) -> list[Column]:
    """`rows` holds line numbers and cells."""
    for line, cells in rows:
        if len(cells) != len(names):
            advice = "It may be cut off. Copy the file again" if len(cells) < len(names) else "Mend it"
            raise line_error(path, line, f"the row has {len(cells)} values, not {len(names)}. {advice}.")
    lines = [line for line, _ in rows]
    return [Column(path, name, [cells[at] for _, cells in rows], lines) for at, name in enumerate(names)]
