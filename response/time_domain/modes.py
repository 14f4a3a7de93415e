"""Time stepping of natural modes, sixteen runs at a time.

Each mode is advanced exactly under a force that is linear over the step. Drag needs the velocity at the step's end,
which is predicted by the same exact solution with the force held. That keeps drag in phase with every mode, so it
only ever takes energy out, even with no structural damping.
"""

import numpy as np
from scipy.linalg import expm

from environment.common.arrays import Array, Integers
from environment.common.jit import part
from response.loads.morison import GROUP
from response.time_domain.lanes import broadcast, entry, load, store
from response.time_domain.time_grid import DRAG_PER_STEP, SUBSTEPS
from response.waves.kinematics import Single


def exact_step(omega: Array, damping: Array, dt: float) -> Array:
    """[mode, new displacement or velocity, (displacement, velocity, old force, new force)], for unit modal masses."""
    rates = np.zeros((len(omega), 4, 4))  # of displacement, velocity, force, and the force's change over the step
    rates[:, 0, 1], rates[:, 1, 2], rates[:, 2, 3] = 1, 1, 1 / dt
    rates[:, 1, 0], rates[:, 1, 1] = -(omega**2), -damping
    advance = expm(rates * dt)[:, :2]
    advance[..., 2] -= advance[..., 3]
    return np.asarray(advance)


def stable_substeps(shapes: Array, dashpots: Array, step: float) -> Integers | None:
    """For each run, from shapes [strip, mode] and drag's dashpots [run, strip]. None if no choice is fine enough."""
    decay_rates = np.linalg.eigvalsh(shapes.T @ (dashpots[..., None] * shapes)).max(axis=1, initial=0.0)
    choices = np.searchsorted(SUBSTEPS, decay_rates * step / DRAG_PER_STEP)
    return np.take(SUBSTEPS, choices) if choices.max() < len(SUBSTEPS) else None


@part
def multiply(matrix: Single, height: int, width: int, vector: Single, result: Single) -> None:
    """The top left corner of a matrix [group of rows, column, row in the group] times the vector.

    A group's rows are summed side by side, so that no sum waits for its own last term.
    """
    for group in range(height // GROUP):
        a = b = c = d = broadcast(0.0)
        for column in range(width):
            x, at = load(vector, column), GROUP * (group * matrix.shape[1] + column)
            a, b = a + entry(matrix, at) * x, b + entry(matrix, at + 1) * x
            c, d = c + entry(matrix, at + 2) * x, d + entry(matrix, at + 3) * x
        for place, total in enumerate((a, b, c, d)):
            store(result, GROUP * group + place, total)


@part
def predict_velocities(advance: Single, position: Single, velocity: Single, force: Single, predicted: Single) -> None:
    for mode in range(len(advance)):
        by = advance[mode, 1]
        free = by[0] * load(position, mode) + by[1] * load(velocity, mode)
        store(predicted, mode, free + (by[2] + by[3]) * load(force, mode))


@part
def advance_modes(advance: Single, position: Single, velocity: Single, force: Single, new_force: Single) -> None:
    for mode in range(len(advance)):
        q, v, old, new = load(position, mode), load(velocity, mode), load(force, mode), load(new_force, mode)
        by = advance[mode]
        store(position, mode, by[0, 0] * q + by[0, 1] * v + by[0, 2] * old + by[0, 3] * new)
        store(velocity, mode, by[1, 0] * q + by[1, 1] * v + by[1, 2] * old + by[1, 3] * new)
        store(force, mode, new)
