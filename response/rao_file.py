"""Read a vessel's response amplitude operators from a table."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from environment.arrays import Array
from environment.errors import InputError
from environment.files.cells import words
from environment.files.numbers import to_numbers
from environment.files.table import Column, Table, line_error, read_table
from environment.files.text import MEGABYTE

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_COLUMNS = ("dof", "heading_deg", "omega_rad_s", "amplitude", "phase_deg")
_UNITS = {"heading_deg": ("deg", "degree", "degrees"), "omega_rad_s": ("rad_s", "rad_sec")}
_UNITS["phase_deg"] = _UNITS["heading_deg"]

Curve = tuple[Array, NDArray[np.complex128]]


@dataclass(frozen=True)
class RaoTable:
    name: str
    curves: dict[str, dict[float, Curve]]
    """By dof, then heading in degrees: omega in rad/s, ascending, and amplitude * exp(i phase)."""


def read_rao(path: Path) -> RaoTable:
    """The curves of a table with the columns dof, heading_deg, omega_rad_s, amplitude and phase_deg."""
    table = read_table(path, limit_bytes=100 * MEGABYTE, is_known=lambda name: _key(name) in _COLUMNS)
    dof, heading, omega, amplitude, phase = table.columns([_position(table, name) for name in _COLUMNS])
    if not table.rows:
        raise InputError(f"{path}: there are no rows under the header. Add one for each dof, heading and frequency.")
    rows: dict[tuple[str, float], list[int]] = defaultdict(list)
    # Adding zero turns a heading of -0.0 into 0.0.
    for row, key in enumerate(zip(_dofs(dof), (to_numbers(heading) + 0.0).tolist(), strict=True)):
        rows[key].append(row)
    frequencies = _not_negative(omega)
    values = np.asarray(_not_negative(amplitude) * np.exp(1j * np.radians(to_numbers(phase))), dtype=np.complex128)
    curves: dict[str, dict[float, Curve]] = {}
    for name, angle in sorted(rows, key=lambda key: (DOFS.index(key[0]), key[1])):
        curves.setdefault(name, {})[angle] = _curve(table, rows[name, angle], frequencies, values)
    return RaoTable(path.name, curves)


def _key(name: str) -> str:
    return "_".join(words(name))


def _position(table: Table, name: str) -> int:
    positions = [position for position, other in enumerate(table.names) if _key(other) == name]
    if len(positions) != 1:
        raise InputError(
            f"{table.path}: {'more than one' if positions else 'no'} column is named {name}; found {table.listing()}. "
            f"An RAO table has a header with the columns {', '.join(_COLUMNS)}, in those units."
        )
    unit = table.units[positions[0]]
    if name in _UNITS and _key(unit) not in ("", *_UNITS[name]):
        raise InputError(f"{table.path}: the line of units gives {name} in {unit}. Convert it to the unit in its name.")
    return positions[0]


def _dofs(column: Column) -> list[str]:
    names = [cell.casefold() for cell in column.cells]
    for row, name in enumerate(names):
        if name not in DOFS:
            raise column.error(row, f"is not a degree of freedom. Use one of {', '.join(DOFS)}.")
    return names


def _not_negative(column: Column) -> Array:
    values = to_numbers(column)
    if (values < 0).any():
        raise column.error(int(np.argmax(values < 0)), "is negative. Mend it; a change of sign belongs in the phase.")
    return values


def _curve(table: Table, rows: list[int], omega: Array, values: NDArray[np.complex128]) -> Curve:
    first_at: dict[float, int] = {}
    for row in rows:
        first = first_at.setdefault(omega[row], row)
        if abs(values[row] - values[first]) > 1e-12 * abs(values[first]):
            raise line_error(
                table.path,
                table.lines[row],
                f"repeats the dof, heading and frequency of line {table.lines[first]} with another value. Remove one.",
            )
    if len(first_at) < 2:
        raise line_error(
            table.path, table.lines[rows[0]], "this dof and heading has one frequency only. A curve needs two or more."
        )
    kept = [first_at[frequency] for frequency in sorted(first_at)]
    return omega[kept], values[kept]
