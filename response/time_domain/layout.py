"""Arrays, strips and water, laid out as the kernels read them."""

import numpy as np

from environment.common.arrays import Array
from response.loads.morison import GROUP, Strips, Water
from response.waves.kinematics import ProfileBasis, Single
from response.waves.sea import Current


def single(values: Array) -> Single:
    return np.ascontiguousarray(values, dtype=np.float32)


def padded(values: Array) -> Array:
    """With rows of zeros to fill the last group."""
    return np.concatenate([values, np.zeros((-len(values) % GROUP, *values.shape[1:]))])


def grouped(matrix: Array) -> Array:
    """As [group of rows, column, row in the group], for `multiply`."""
    return padded(matrix).reshape(-(-len(matrix) // GROUP), GROUP, matrix.shape[1]).swapaxes(1, 2)


def strips_of(*, bottom: Array, length: Array, drag: Array, inertia: Array) -> Strips:
    """Those that fill the last group have no length."""
    return Strips(
        *map(single, (np.pad(bottom, (0, -len(bottom) % GROUP), "edge"), *map(padded, (length, drag, inertia))))
    )


def water_of(basis: ProfileBasis, current: Current, *, wheeler: bool) -> Water:
    speed, hinges = current.as_hinges()
    numbers = map(float, (basis.depth, basis.length, basis.gain, basis.shift, wheeler, speed))
    return Water._make([*numbers, single(hinges)])
