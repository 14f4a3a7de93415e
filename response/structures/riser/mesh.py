"""Where along the riser to put nodes, load strips and moment read-outs."""

from itertools import pairwise

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.beams import bending_wavelength
from response.structures.riser.structure import Riser

MOST_POINTS = 2000
HIGHEST_CREST = 50.0  # m; nothing above it is ever wet


def graded_points(
    riser: Riser, *, surface_spacing: float, omega: float, fineness: float = 1.0, for_loads: bool = False
) -> Array:
    """Heights that crowd at the surface and at the supports, and resolve bending waves up to this frequency.

    Those `for_loads` also crowd wherever a crest can reach.
    """
    points = [riser.foot_z]
    for low, high in pairwise(riser.breaks):
        z = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 401))) / 2
        z[-1] = high  # to the last bit, or a station would lie in the next section
        middle = (z[1:] + z[:-1]) / 2
        spacing = _spacing(riser, middle, surface_spacing, omega)
        density = fineness / (np.minimum(spacing, _spacing_in_crests(riser, middle)) if for_loads else spacing)
        count = np.cumsum([0.0, *(density * np.diff(z))])
        if len(points) + count[-1] > MOST_POINTS:
            raise InputError(
                f"the riser needs more than {MOST_POINTS} nodes, as it is very long, slack or flexible. Check that "
                "length is in m, tension in N and bending_stiffness in N m²."
            )
        marks = np.linspace(0, count[-1], int(np.ceil(count[-1])) + 1)
        points.extend(np.interp(marks[1:], count, z))
    return np.array(points)


def _bending_length(riser: Riser, z: Array) -> Array:
    """√(EI/T), over which bending dies out."""
    return np.sqrt(riser.along("bending_stiffness", z) / np.maximum(riser.tension(z), 1.0))


def _spacing_in_crests(riser: Riser, z: Array) -> Array:
    """Drag peaks close under a crest's top. The shorter the bending length, the more the moment feels that."""
    is_reached = riser.wheeler & (z > 0) & (z < HIGHEST_CREST) & (riser.along("drag", z) > 0)
    return np.where(is_reached, np.maximum(_bending_length(riser, z) / 13, 0.4), np.inf)


def _spacing(riser: Riser, z: Array, surface_spacing: float, omega: float) -> Array:
    stiffness, tension = riser.along("bending_stiffness", z), np.maximum(riser.tension(z), 1.0)
    inertia = riser.virtual_mass(z) * omega**2
    supports = [riser.bottom_z, riser.top_z, *([riser.tensioners.z] if riser.tensioners else [])]
    to_support = np.abs(z[:, None] - supports).min(axis=1)
    limits = [
        surface_spacing + 0.1 * np.abs(z),
        0.25 * _bending_length(riser, z) + 0.15 * to_support,
        bending_wavelength(stiffness=stiffness, tension=tension, inertia=inertia) / 4,
        np.full_like(z, (riser.top_z - riser.bottom_z) / 20),
    ]
    return np.min([*limits, *([riser.stack.spacing(z, stiffness)] if riser.stack else [])], axis=0)
