"""Recognise the .4 file of HAMS, which has WAMIT's layout but not its scale or phase, and convert it.

HAMS (SourceCode/SolveMotion.f90) divides motions as if they were forces: translations by ρ g L², and rotations by
ρ g L³, with L its reference length. Its phases lead by a quarter of a period more than WAMIT's.
"""

from dataclasses import replace
from math import pi

import numpy as np

from environment.errors import InputError
from response.hydro.rao.conventions import ASSUMED, ROTATIONS, TRANSLATIONS
from response.hydro.rao.long_waves import LARGEST, SMALLEST, TINY, water_motion
from response.hydro.rao.rows import Rows

_DENSITY, _GRAVITY = 1025.0, 9.80665  # fixed in HAMS, in SourceCode/WavDynMods.f90
_FILE_NAME = "buoy.4"  # HAMS gives it to every body
_PHASE_MARGIN = pi / 9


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
    if not (at_least or at_most or rows.path.name.casefold().removesuffix(".gz") == _FILE_NAME):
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
