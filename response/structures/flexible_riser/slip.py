"""Friction with memory, compiled. Importing this loads numba."""

import numpy as np

from environment.common.arrays import Array
from environment.common.jit import kernel


def stuck(values: Array, limits: Array) -> Array:
    """The spring's part of a spring and a slider in series (a Jenkins element), as float32.

    The two are stretched from zero to each of `values` in turn, and the slider holds the spring within ±`limits`.

    >>> stuck(np.array([1.0, 3.0, 2.0, -4.0]), np.full(4, 2.0)).tolist()
    [1.0, 2.0, 1.0, -2.0]
    """
    if np.ndim(values) != 1 or np.shape(values) != np.shape(limits):
        raise ValueError(f"stuck needs one limit for each value, got shapes {np.shape(values)} and {np.shape(limits)}.")
    return np.asarray(_stuck(np.array(values, dtype=np.float64), np.array(limits, dtype=np.float64)))


@kernel
def _stuck(values: Array, limits: Array) -> Array:
    held, slid = np.empty(len(values), dtype=np.float32), 0.0
    for index in range(len(values)):
        value, limit = values[index], limits[index]
        slid = min(max(slid, value - limit), value + limit)
        held[index] = value - slid + 0.0 * limit  # min and max would hide a limit that is not a number
    return held
