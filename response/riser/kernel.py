"""Time stepping of the reduced riser, sixteen runs at a time.

Each mode is advanced exactly under a force that is linear over the step. Drag needs the velocity at the step's end,
which is predicted by the same exact solution with the force held. That keeps drag in phase with every mode, so it
only ever takes energy out, even with no structural damping.
"""

from typing import NamedTuple

from response.jit import kernel, part
from response.kinematics import TAPS, Single
from response.lanes import broadcast, larger, load, magnitude, rows, store
from response.morison import Strips, Water, interpolate, morison_loads

ELEVATION, VESSEL, VELOCITY_TERMS = 0, 1, 3  # where each starts among the series


class Modal(NamedTuple):
    """The matrices of a `Reduction`. `motion` keeps only the columns of the vessel and the modes with inertia."""

    advance: Single  # [shape, new displacement or velocity, (displacement, velocity, old force, new force)]
    motion: Single
    forcing: Single
    read_out: Single


@part
def multiply(matrix: Single, vector: Single, result: Single) -> None:
    """Four rows at a time, so that no sum waits for its own last term."""
    whole = len(matrix) - len(matrix) % 4
    for row in range(0, whole, 4):
        a = b = c = d = broadcast(0.0)
        for column in range(matrix.shape[1]):
            x = load(vector, column)
            a, b = a + matrix[row, column] * x, b + matrix[row + 1, column] * x
            c, d = c + matrix[row + 2, column] * x, d + matrix[row + 3, column] * x
        for place, total in enumerate((a, b, c, d)):
            store(result, row + place, total)
    for row in range(whole, len(matrix)):
        total = broadcast(0.0)
        for column in range(matrix.shape[1]):
            total = total + matrix[row, column] * load(vector, column)
        store(result, row, total)


@part
def predict_velocities(advance: Single, position: Single, velocity: Single, force: Single, predicted: Single) -> None:
    for mode in range(len(predicted) - 2):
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


@part
def keep_largest(values: Single, largest: Single) -> None:
    for row in range(len(values)):
        store(largest, row, larger(load(largest, row), magnitude(load(values, row))))


@kernel
def step_through(
    series: Single,
    taps: Single,
    modal: Modal,
    strips: Strips,
    water: Water,
    position: Single,
    force: Single,
    first_kept: int,
    samples: int,
) -> Single:
    """The largest magnitude of each read-out from sample `first_kept` up to `samples`, as [read-out, lane].

    `position` and `force` hold the state at rest on entry. A failed lane leaves `position` not finite.
    """
    shapes, count, stride = len(modal.advance), len(strips.bottom), series.shape[1]
    if samples + TAPS > stride + 1:
        raise ValueError("the series are shorter than the run")
    terms = len(series) - VELOCITY_TERMS
    velocity_terms, acceleration_terms = rows(terms), rows(terms)
    velocity, new_force, predicted = rows(shapes), rows(shapes), rows(modal.motion.shape[1])
    strip_velocity, loads = rows(count), rows(count + 4)
    values, largest = rows(len(modal.read_out)), rows(len(modal.read_out))
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            value, rate, second_rate = taps[0, substep], taps[1, substep], taps[2, substep]
            for term in range(terms):
                first = (VELOCITY_TERMS + term) * stride + sample
                store(velocity_terms, term, interpolate(series, first, value))
                store(acceleration_terms, term, interpolate(series, first, rate))
            for axis in range(2):
                first = (VESSEL + axis) * stride + sample
                store(position, shapes + axis, interpolate(series, first, value))
                store(predicted, len(predicted) - 2 + axis, interpolate(series, first, rate))
                store(loads, count + axis, interpolate(series, first, rate))
                store(loads, count + 2 + axis, interpolate(series, first, second_rate))
            predict_velocities(modal.advance, position, velocity, force, predicted)
            multiply(modal.motion, predicted, strip_velocity)
            elevation = interpolate(series, ELEVATION * stride + sample, value)
            morison_loads(strips, water, elevation, velocity_terms, acceleration_terms, strip_velocity, loads)
            multiply(modal.forcing, loads, new_force)
            advance_modes(modal.advance, position, velocity, force, new_force)
            if sample >= first_kept:
                multiply(modal.read_out, position, values)
                keep_largest(values, largest)
    return largest
