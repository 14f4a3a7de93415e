"""Turn the rows of a file into curves in Longterm's own conventions."""

from collections import defaultdict
from math import cos, pi, radians, sin

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.errors import InputError
from environment.io.tables.table import line_error
from response.hydro.rao.conventions import AFTER_CREST, DOFS, HEADINGS, METRES, ROTATIONS, Conventions
from response.hydro.rao.rows import Rows
from response.hydro.rao.table import Curve, RaoTable
from response.waves.linear import Complex, wavenumber

# In rad/s. A row outside them is the limit at an infinite or a zero period.
SLOWEST, FASTEST = 1e-5, 1e5
MOST_CURVES = 20_000
_CIRCLE_STEP = 2.5  # degrees

Curves = dict[str, dict[float, Curve]]


def wavenumber_in(omega: Array, depth: float | None) -> Array:
    """In deep water where there is no depth."""
    omega = np.clip(omega, SLOWEST, FASTEST)
    return wavenumber(omega, depth) if depth else omega**2 / GRAVITY


def to_table(rows: Rows, depth: float | None) -> RaoTable:
    omega, heading = _omega(rows), _headings(rows)
    values = rows.amplitude * np.exp(1j * _lead(rows, omega, heading, depth))
    values[np.isin(rows.names, list(rows.reversed_dofs))] *= -1
    kept = omega <= FASTEST
    if rows.units is None and rows.conventions["rotations"].value != "slope":
        is_rotation = np.isin(rows.names, ROTATIONS)
        values[is_rotation] *= _to_slope(rows.conventions, omega[is_rotation], depth)
        kept &= ~is_rotation | (omega >= SLOWEST)  # an endless wave has no slope
    curves, planes = _curves(rows, heading, omega, values, kept), _planes(rows, heading)
    return RaoTable(
        name=rows.path.name,
        curves=_round_the_compass(rows, curves) if planes == ("circular",) else curves,
        format=rows.format,
        conventions=rows.conventions,
        origin=rows.origin,
        planes=() if planes == ("circular",) else planes,
        units=rows.units,
        has_headings=rows.heading is not None,
        notes=rows.notes + ("The vessel is the same from all sides.",) * (planes == ("circular",)),
        warnings=rows.warnings,
    )


def _omega(rows: Rows) -> Array:
    unit = rows.conventions["frequency_unit"].value
    if unit == "s":
        return 2 * pi / np.maximum(rows.frequency, 1 / FASTEST)
    return rows.frequency * (2 * pi if unit == "hz" else 1)


def _headings(rows: Rows) -> Array:
    """Those of one side of a vessel are brought together, within 0° to 180° or 180° to 360°."""
    if rows.heading is None:
        return np.zeros(len(rows.names))
    offset, sense = HEADINGS[str(rows.conventions["headings"].value)]
    heading = offset + sense * rows.heading + 0.0  # adding zero turns -0.0 into 0.0
    if (heading % 360 <= 180).all():
        return heading % 360
    return 360 - -heading % 360 if (-heading % 360 <= 180).all() else heading


def _planes(rows: Rows, heading: Array) -> tuple[str, ...]:
    """Unless the file says otherwise, motions for one side stand for a symmetric vessel."""
    if rows.symmetry is not None:
        return rows.symmetry
    one_sided = any(low <= heading.min() and heading.max() <= low + 180 for low in (0, 180))
    return ("xz",) if one_sided and rows.units is None else ()


def _lead(rows: Rows, omega: Array, heading: Array, depth: float | None) -> Array:
    """On the crest at the origin."""
    if rows.units is not None:
        return rows.phase
    lead = rows.phase if rows.conventions["phase"].value == "lead" else -rows.phase
    lead = lead - AFTER_CREST[str(rows.conventions["phase_reference"].value)]
    x, y, _ = np.subtract(rows.origin, rows.phase_origin)
    if np.hypot(x, y) < 1e-6:
        return lead
    if depth is None:
        raise InputError(
            f"{rows.path}: PhaseOrigin lies apart from RAOOrigin, so the wavelength matters. "
            "Add depth, in m, to [environment]."
        )
    return lead + wavenumber_in(omega, depth) * (x * np.cos(np.radians(heading)) + y * np.sin(np.radians(heading)))


def _to_slope(conventions: Conventions, omega: Array, depth: float | None) -> Array:
    """The factor from the file's unit of rotation to radians per unit wave slope in this depth."""
    unit, k = str(conventions["rotations"].value), wavenumber_in(omega, depth)
    if unit in ("deep slope", "steepness"):  # the steepness H/L is the greatest slope over π
        return wavenumber_in(omega, None) / k / (pi if unit == "steepness" else 1)
    angle, length = unit.split("/")
    scale = float(conventions["length_scale"].value) if "length_scale" in conventions else METRES[length]
    return (radians(1) if angle == "deg" else 1) / scale / k


def _curves(rows: Rows, heading: Array, omega: Array, values: Complex, kept: NDArray[np.bool_]) -> Curves:
    members: dict[tuple[str, float], list[int]] = defaultdict(list)
    for row, key in enumerate(zip(rows.names, heading.tolist(), strict=True)):
        members[key].append(row)
    if len(members) > MOST_CURVES:
        raise InputError(f"{rows.path}: has more than the limit of {MOST_CURVES:,} curves. Remove those not needed.")
    order = {name: at for at, name in enumerate(DOFS if rows.units is None else rows.units)}
    curves: Curves = {}
    for name, angle in sorted(members, key=lambda key: (order[key[0]], key[1])):
        distinct = _distinct(rows, [row for row in members[name, angle] if kept[row]], omega, values)
        if len(distinct) < 2:
            raise line_error(
                rows.path,
                rows.lines[members[name, angle][0]],
                f"{name} at this heading has one frequency only. A curve needs two or more; check its name, and "
                "that the file is not cut off.",
            )
        curves.setdefault(name, {})[angle] = omega[distinct], values[distinct]
    return curves


def _distinct(rows: Rows, members: list[int], omega: Array, values: Complex) -> list[int]:
    """One row for each frequency, ascending."""
    first_at: dict[float, int] = {}
    for row in members:
        first = first_at.setdefault(omega[row], row)
        is_same_heading = rows.heading is None or rows.heading[row] == rows.heading[first]  # not 0° beside 360°
        if is_same_heading and abs(values[row] - values[first]) > 1e-12 * abs(values[first]):
            raise line_error(
                rows.path,
                rows.lines[row],
                f"repeats the response, heading and frequency of line {rows.lines[first]} with another value. "
                "Remove one, or tell them apart in a column dof, response or heading_deg.",
            )
    return [first_at[frequency] for frequency in sorted(first_at)]


def _round_the_compass(rows: Rows, curves: Curves) -> Curves:
    """A round vessel's motions turn with the waves."""
    start, *others = {heading for each in curves.values() for heading in each}
    if others or len(curves) < len(DOFS):
        raise InputError(f"{rows.path}: circular symmetry takes all six motions at one direction. Mend the file.")
    at = {dof: curves[dof][start][1] for dof in DOFS}
    turned: Curves = {dof: {} for dof in DOFS}
    for turn in np.arange(0, 360, _CIRCLE_STEP).tolist():
        c, s, now = cos(radians(turn)), sin(radians(turn)), dict(at)
        for x, y in (("surge", "sway"), ("roll", "pitch")):
            now[x] = c * at[x] - s * at[y]
            now[y] = s * at[x] + c * at[y]
        for dof in DOFS:
            turned[dof][start + turn] = curves[dof][start][0], now[dof]
    return turned
