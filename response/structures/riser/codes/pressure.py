"""Still pressures on a riser's wall. Both are gauge, as the atmosphere acts on both sides."""

import numpy as np

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from response.structures.riser.structure import Riser


def sea_pressure(z: Array) -> Array:
    return WATER_DENSITY * GRAVITY * np.maximum(-z, 0.0)


def contents_pressure(riser: Riser, z: Array, *, top_z: float) -> Array:
    """The weight of the column from `top_z` down to each height."""
    edges = np.minimum([*riser.joints[:-1], np.inf], top_z)
    heights = np.clip(edges[1:] - np.maximum(z[:, None], edges[:-1]), 0.0, None)
    return GRAVITY * heights @ _densities(riser)


def _densities(riser: Riser) -> Array:
    """A section with no pipe holds what the nearest pipe under it holds, or else the lowest pipe."""
    pipes = [section.pipe for section in riser.sections]
    held = next(pipe for pipe in pipes if pipe)
    return np.array([(held := pipe or held).contents_density for pipe in pipes])
