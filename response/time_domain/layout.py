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
    bottom = np.pad(bottom, (0, -len(bottom) % GROUP), "edge")
    return Strips(single(bottom), single(padded(length)), single(padded(drag)), single(padded(inertia)))


def water_of(depth: float, current: Current, *, wheeler: bool, basis: ProfileBasis | None = None) -> Water:
    """`basis` is for a kernel that reads the velocity's profile from one."""
    speed, hinges = current.as_hinges()
    length, gain, shift = map(float, (basis.length, basis.gain, basis.shift) if basis else (0, 0, 0))
    return Water(float(depth), length, gain, shift, float(wheeler), speed, single(hinges))
