"""A reduction's matrices, laid out as the kernels read them."""

import numpy as np

from environment.common.arrays import Array, Integers
from response.structures.riser.kernel import MOMENT, Modal
from response.structures.riser.reduction import Reduction
from response.time_domain.layout import grouped, padded, single
from response.time_domain.modes import exact_step

ROUNDING = 1.01  # keeps a bound above the float32 sum that it stands for


def make_modal(reduction: Reduction, dt: float) -> Modal:
    modes = reduction.dynamic
    forcing, following, by_position, by_load = _influences(reduction)
    moving, others = np.r_[:modes, -2, -1], slice(modes, len(reduction.omega))
    matrices = (
        exact_step(reduction.omega[:modes], reduction.damping[:modes], dt),
        grouped(reduction.strip_shapes[:, moving]),
        grouped(np.vstack([forcing[:modes], by_load[:MOMENT]])),
        by_position[:MOMENT],
        grouped(following),
        grouped(np.hstack([by_position, reduction.read_out[:, others]])[MOMENT:]),
        *moment_bounds(reduction, slice(None)),
    )
    return Modal(*map(single, matrices))


def moment_bounds(reduction: Reduction, stations: slice | Integers) -> tuple[Array, Array]:
    """The most moment at any of these stations for a unit of each moving coordinate, and of each load."""
    by_position, by_load = (np.abs(part[MOMENT:][stations]).max(axis=0) for part in _influences(reduction)[2:])
    return ROUNDING * by_position, ROUNDING * by_load


def _influences(reduction: Reduction) -> tuple[Array, Array, Array, Array]:
    """From the loads, the forces and the shapes without inertia. Then the read-outs, from position and from loads."""
    modes, strips = reduction.dynamic, len(reduction.strip_bottom)
    forcing = np.hstack([reduction.forcing[:, strips:], padded(reduction.forcing[:, :strips].T).T])
    following = forcing[modes:] / reduction.omega[modes:, None] ** 2
    read_out = reduction.read_out
    return forcing, following, read_out[:, np.r_[:modes, -2, -1]], read_out[:, modes:-2] @ following
