"""Time stepping of natural modes, sixteen runs at a time.

Each mode is advanced exactly under a force that is linear over the step. Drag needs the velocity at the step's end,
which is predicted by the same exact solution with the force held. That keeps drag in phase with every mode, so it
only ever takes energy out, even with no structural damping.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm

from environment.common.arrays import Array, Integers
from environment.common.jit import part
from response.loads.morison import GROUP, Flow, Strips, Water, count_wet, morison_loads, surface_height
from response.time_domain.lanes import Lanes, broadcast, entry, load, store
from response.time_domain.time_grid import DRAG_PER_STEP, fewest_substeps
from response.waves.kinematics import Single

DISPLACEMENT, VELOCITY = 0, 1  # of a mode, in `exact_step`


class ModalRows(NamedTuple):
    """The modes' state, and rows to work in."""

    position: Single
    velocity: Single
    force: Single
    predicted: Single  # velocities at the step's end: of the modes, and then of any vessel
    loads: Single  # those on the strips come last
    forced: Single  # the modes' forces at the step's end, and then what else the loads give


def exact_step(omega: Array, damping: Array, dt: float) -> Array:
    """[mode, new displacement or velocity, (displacement, velocity, old force, new force)], for unit modal masses."""
    rates = np.zeros((len(omega), 4, 4))  # of displacement, velocity, force, and the force's change over the step
    rates[:, 0, 1], rates[:, 1, 2], rates[:, 2, 3] = 1, 1, 1 / dt
    rates[:, 1, 0], rates[:, 1, 1] = -(omega**2), -damping
    advance = expm(rates * dt)[:, :2]
    advance[..., 2] -= advance[..., 3]
    return np.asarray(advance)


def stable_substeps(shapes: Array, dashpots: Array, step: float, refusal: str) -> Integers:
    """For each run, from shapes [strip, mode] and drag's dashpots [run, strip]."""
    damping = shapes.T @ (dashpots[..., None] * shapes)
    decay_rates = np.linalg.eigvalsh(damping).max(axis=1, initial=0.0)
    return fewest_substeps(decay_rates * step / DRAG_PER_STEP, refusal)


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
def predict_modes(advance: Single, what: int, position: Single, velocity: Single, force: Single, ahead: Single) -> None:
    """Each mode's `DISPLACEMENT` or `VELOCITY` at the step's end, with the force held."""
    for mode in range(len(advance)):
        by = advance[mode, what]
        free = by[0] * load(position, mode) + by[1] * load(velocity, mode)
        store(ahead, mode, free + (by[2] + by[3]) * load(force, mode))


@part
def advance_modes(advance: Single, position: Single, velocity: Single, force: Single, new_force: Single) -> None:
    for mode in range(len(advance)):
        q, v = load(position, mode), load(velocity, mode)
        old, new = load(force, mode), load(new_force, mode)
        for what, result in ((DISPLACEMENT, position), (VELOCITY, velocity)):
            by = advance[mode, what]
            store(result, mode, by[0] * q + by[1] * v + by[2] * old + by[3] * new)
        store(force, mode, new)


@part
def step_modes(modal: Any, strips: Strips, water: Water, elevation: Lanes, flow: Flow, modes: ModalRows) -> int:
    """One step under Morison's loads, by `modal`'s advance, motion and forcing. Returns how many loads are in use."""
    position, velocity, force, predicted, loads, forced = modes
    first_strip = len(loads) - len(strips.bottom)
    surface = surface_height(water, elevation)
    wet = count_wet(strips, surface)
    predict_modes(modal.advance, VELOCITY, position, velocity, force, predicted)
    multiply(modal.motion, wet, len(predicted), predicted, flow.relative)
    morison_loads(strips, water, surface, wet, flow, loads[first_strip:])
    multiply(modal.forcing, len(forced), first_strip + wet, loads, forced)
    advance_modes(modal.advance, position, velocity, force, forced)
    return first_strip + wet
