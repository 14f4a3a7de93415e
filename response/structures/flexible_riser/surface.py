"""Where the surface's height is followed, for a line that stays near it over some distance."""

import numpy as np

from environment.common.arrays import Array
from response.waves.kinematics import Band

SPACING, MOST_STATIONS = 10.0, 32  # m, in the lowest band
DEEPEST, HIGHEST = -80.0, 20.0  # m; beyond these the surface's phase hardly bears on a node
STEEP = 0.3  # a line that leans less than this stays under one part of the wave for as far as that reaches down


def stations_for(position: Array, depth: float, band: Band) -> Array:
    """Rising x, from the field's centre as `position` is. The centre is one of them."""
    (x, z), spacing = position.T, SPACING / 2**band.octave
    is_near = (z > max(DEEPEST, -0.9 * depth)) & (z < HIGHEST)
    if not np.any(is_near & (np.abs(x) > spacing / 2 + STEEP * np.abs(z))):
        return np.zeros(1)
    near = x[is_near]
    while len(cells := np.unique([0, *np.floor(near / spacing), *np.ceil(near / spacing)])) > MOST_STATIONS:
        spacing *= 1.2
    return spacing * cells
