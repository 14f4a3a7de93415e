"""Read the .4 file of body motions, which WAMIT and HAMS write. WAMIT User Manual 7.4, chapters 3 and 5.

HAMS has WAMIT's layout but not its scale or phase. It divides motions as if they were forces
(SourceCode/SolveMotion.f90): translations by ρ g L², and rotations by ρ g L³, with L its reference length. Its phases
lead by a quarter of a period more than WAMIT's.
"""

import re
from collections import Counter
from dataclasses import replace
from math import pi
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.tables.cells import is_comment, is_number
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, line_error
from response.hydro.rao.conventions import ASSUMED, DOFS, FORMAT, ROTATIONS, TRANSLATIONS, Choices, said_by, settle
from response.hydro.rao.long_waves import LARGEST, SMALLEST, TINY, water_motion
from response.hydro.rao.rows import Rows, angles, as_columns, free_cells, magnitudes, starts_with_number

_COLUMNS = ("period", "heading", "mode", "modulus", "phase", "real part", "imaginary part")
_OTHER_OUTPUT = re.compile(r"\.([1235-9]|[23](sc|fk)|[56][pv][xyz]?|hst)(\.gz)?$", re.IGNORECASE)
_BARE_EXPONENT = re.compile(r"(?<=\.\d{6})(?=-\d{3}\b)")  # Fortran drops the E before three digits
_CONVENTIONS = {
    **said_by(FORMAT, phase="lead", phase_reference="crest", headings="towards", rotations="rad/m"),
    **said_by(ASSUMED, length_scale=1.0, frequency_unit="s"),
}
_DENSITY, _GRAVITY = 1025.0, 9.80665  # fixed in HAMS, in SourceCode/WavDynMods.f90
_HAMS_NAME = "buoy.4"  # HAMS gives it to every body
_PHASE_MARGIN = pi / 9


def is_wamit(path: Path, text: str) -> bool:
    """By its name, its own title line, or rows of seven numbers."""
    if re.search(r"\.4(\.gz)?$", path.name) or _OTHER_OUTPUT.search(path.name) or "WAMIT Numeric" in text[:1000]:
        return True
    rows = [cells for cells in map(free_cells, text[:10_000].split("\n")) if starts_with_number(cells)]
    return bool(rows) and len(rows[0]) == len(_COLUMNS) and all(map(is_number, rows[0]))


def read_wamit(path: Path, text: str, given: Choices) -> Rows:
    _refuse_other_output(path, text)
    period, heading, mode, modulus, phase, real, imaginary = as_columns(path, _COLUMNS, _numeric_rows(path, text))
    periods, headings, modes = magnitudes(period), angles(heading), _modes(mode)
    amplitude, radians = magnitudes(modulus), np.radians(angles(phase))
    _require_agreement(amplitude, radians, real, imaginary)
    _require_full_grid(period, periods, headings, modes)
    kept = np.flatnonzero(modes <= len(DOFS))
    if not kept.size:
        raise InputError(f"{path}: has none of the modes 1 to 6, which are the first body's motions. Add them.")
    further = Diagnostic(
        "rao-further-modes",
        f"{path.name} has modes above 6, of other bodies or generalized. Only modes 1 to 6 are read, and their "
        "phases hold only if that body lies at the global origin.",
    )
    return Rows(
        path=path,
        format="WAMIT",
        conventions=settle(path, _CONVENTIONS, given),
        lines=[period.lines[row] for row in kept],
        names=[DOFS[int(number) - 1] for number in modes[kept]],
        heading=headings[kept],
        frequency=periods[kept],
        amplitude=amplitude[kept],
        phase=radians[kept],
        notes=("The body's origin is taken to lie over the global one, with the same axes.",),
        warnings=(further,) if len(kept) < len(modes) else (),
    )


def _refuse_other_output(path: Path, text: str) -> None:
    """Exciting forces have the very layout of motions, so only the name tells them apart."""
    for name in (path.name, *re.findall(r"WAMIT Numeric Output -- Filename\s+(\S+)", text[:1000])):
        if found := _OTHER_OUTPUT.search(name):
            raise InputError(f"{path}: this is WAMIT's .{found[1]} output, which holds no motions. Use the .4 file.")


def _numeric_rows(path: Path, text: str) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(text.split("\n"), 1):
        cells = free_cells(_BARE_EXPONENT.sub("E", line))
        is_title = "WAMIT" in line or (not rows and 2 * sum(map(is_number, cells)) <= len(cells))
        if cells and not is_title and not is_comment(line):
            rows.append((number, cells))
    if not rows:
        raise InputError(f"{path}: there are no rows of numbers. Check that the WAMIT run finished.")
    return rows


def _modes(column: Column) -> Array:
    modes = to_numbers(column)
    is_bad = (modes < 1) | (modes % 1 != 0)
    column.refuse(is_bad, "is not a mode number. Seven columns with no header are read as WAMIT's .4 file.")
    return modes


def _require_agreement(amplitude: Array, phase: Array, real: Column, imaginary: Column) -> None:
    """Each value is given twice. The margin is for a file that was saved again with three digits."""
    miss = np.hypot(to_numbers(real) - amplitude * np.cos(phase), to_numbers(imaginary) - amplitude * np.sin(phase))
    if (bad := miss > 0.03 * amplitude + 2e-6).any():
        raise line_error(
            real.path,
            real.lines[int(bad.argmax())],
            "the modulus and phase do not match the real and imaginary parts. The row is cut off or edited, or "
            "this is not a WAMIT .4 file. Copy it again.",
        )


def _require_full_grid(column: Column, periods: Array, headings: Array, modes: Array) -> None:
    cases = set(zip(periods.tolist(), headings.tolist(), modes.tolist(), strict=True))
    full = len(np.unique(headings)) * len(np.unique(modes))
    for period, count in sorted(Counter(case[0] for case in cases).items()):
        if count < full:
            raise line_error(
                column.path,
                column.lines[np.flatnonzero(periods == period)[-1]],
                f"the period {period:g} has {count} of its {full} rows, one for each heading and mode. The file is "
                "cut off, or rows were removed. Copy it again.",
            )


def converted_if_hams(rows: Rows) -> Rows:
    """The rows in WAMIT's conventions.

    Nothing in the file names its writer. It is HAMS's if every translation is tiny, and the file either has HAMS's name
    or, once converted, shows a body that follows the water at one end of its frequencies.
    """
    translations = rows.amplitude[np.isin(rows.names, TRANSLATIONS)]
    if not translations.size or translations.max() > TINY:
        return rows
    converted = _converted(rows)
    at_least, at_most = (_follows_water(converted, end) for end in (rows.frequency.min(), rows.frequency.max()))
    if not (at_least or at_most or rows.path.name.casefold().removesuffix(".gz") == _HAMS_NAME):
        return rows
    if at_least and not at_most and rows.conventions["frequency_unit"].source == ASSUMED:
        raise InputError(
            f"{rows.path}: this is from HAMS, and its first column is no period, as the longest waves have the least "
            'value. If Output_frequency_type was 3, add frequency_unit = "rad/s" beside rao. For wave numbers, run '
            "HAMS again with type 3 or 4."
        )
    return converted


def _converted(rows: Rows) -> Rows:
    length = float(rows.conventions["length_scale"].value)
    # WAMIT's rotations are multiplied by the length scale, which adds a power to HAMS's three.
    power = np.where(np.isin(rows.names, ROTATIONS), 4, 2)
    note = "HAMS divides its motions by ρ g and a power of the length scale, and adds 90° to phases; both are undone."
    return replace(
        rows,
        format="HAMS",
        amplitude=rows.amplitude * _DENSITY * _GRAVITY * length**power,
        phase=rows.phase - pi / 2,
        notes=(note, *rows.notes),
    )


def _follows_water(rows: Rows, frequency: float) -> bool:
    """Whether some translation is like the water's own at this frequency, from every heading that excites it."""
    assert rows.heading is not None
    ratios: dict[str, list[complex]] = {}
    for row in np.flatnonzero(rows.frequency == frequency):
        dof = rows.names[row]
        water = water_motion(dof, rows.heading[row])
        if dof in TRANSLATIONS and abs(water) > 0.45:
            ratios.setdefault(dof, []).append(rows.amplitude[row] * np.exp(1j * rows.phase[row]) / water)
    return any(all(map(_is_near_one, each)) for each in ratios.values())


def _is_near_one(ratio: complex) -> bool:
    return bool(SMALLEST <= abs(ratio) <= LARGEST and abs(np.angle(ratio)) <= _PHASE_MARGIN)
