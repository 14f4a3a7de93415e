"""Time stepping of the reduced riser, sixteen runs at a time.

The shapes without inertia act on nothing else, so they are worked out only in the steps where a bound allows some
lane a new largest moment. The maxima are the same, to the last bit, as if no step were skipped.
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import GROUP, Flow, Strips, Water, interpolate, morison_loads, reached, surface_height
from response.time_domain.lanes import Lanes, any_above, broadcast, entry, larger, load, magnitude, rows, store
from response.time_domain.modes import advance_modes, multiply, predict_velocities
from response.waves.kinematics import TAPS, Single

ELEVATION, VESSEL, VELOCITY_TERMS = 0, 1, 3  # where each starts among the series
MOMENT = 2  # its row among the results, after the two angles
DRIVING = 4  # the vessel's two velocities and two accelerations, which come before the strips among the loads


class Modal(NamedTuple):
    """The matrices of a `Reduction`. A position is the modes with inertia, the vessel, and then the other shapes."""

    advance: Single  # of `exact_step`
    motion: Single  # the strips' velocities, from those of the modes and the vessel
    forcing: Single  # from the loads: each mode's force, and then the other shapes' part in the two angles
    angles: Single  # their part from the modes and the vessel
    following: Single  # the other shapes, from the loads
    moments: Single  # from the position
    by_position: Single  # the most moment anywhere, for a unit of each mode and of the vessel's coordinates
    by_load: Single  # the same through the other shapes, for a unit of each load


@part
def bound(gains: Single, count: int, vector: Single) -> Lanes:
    """The sum of the gains times the magnitudes."""
    even = odd = broadcast(0.0)
    for row in range(count):
        even, odd = odd, even + entry(gains, row) * magnitude(load(vector, row))
    return even + odd


@part
def keep_largest_angles(modal: Modal, position: Single, forced: Single, largest: Single) -> None:
    lower, upper = load(forced, len(modal.advance)), load(forced, len(modal.advance) + 1)
    for column in range(modal.angles.shape[1]):
        x = load(position, column)
        lower, upper = lower + modal.angles[0, column] * x, upper + modal.angles[1, column] * x
    store(largest, 0, larger(load(largest, 0), magnitude(lower)))
    store(largest, 1, larger(load(largest, 1), magnitude(upper)))


@part
def keep_largest_moment(
    modal: Modal, position: Single, loads: Single, loaded: int, moments: Single, largest: Single
) -> None:
    moving, most = len(modal.by_position), load(largest, MOMENT)
    if any_above(bound(modal.by_position, moving, position) + bound(modal.by_load, loaded, loads), most):
        multiply(modal.following, GROUP * len(modal.following), loaded, loads, position[moving:])
        multiply(modal.moments, len(moments), modal.moments.shape[1], position, moments)
        for row in range(len(moments)):
            most = larger(most, magnitude(load(moments, row)))
        store(largest, MOMENT, most)


@kernel
def step_through(
    series: Single,
    taps: Single,
    modal: Modal,
    strips: Strips,
    water: Water,
    position: Single,
    force: Single,
    largest: Single,
    first_kept: int,
    samples: int,
) -> None:
    """Raises the rows of `largest` to the magnitudes met from sample `first_kept` up to `samples`.

    `position` and `force` hold the state at rest on entry. A failed lane leaves `position` not finite.
    """
    modes, count, stride = len(modal.advance), len(strips.bottom), series.shape[1]
    if samples + TAPS > stride + 1:
        raise ValueError("the series are shorter than the run")
    terms = len(series) - VELOCITY_TERMS
    flow = Flow(rows(terms), rows(terms), rows(count), rows(count), rows(count), rows(count))
    velocity, forced, predicted = rows(modes), rows(GROUP * len(modal.forcing)), rows(modes + 2)
    loads, moments = rows(DRIVING + count), rows(GROUP * len(modal.moments))
    on_strips = loads[DRIVING:]
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            value, rate, second_rate = taps[0, substep], taps[1, substep], taps[2, substep]
            for term in range(terms):
                first = (VELOCITY_TERMS + term) * stride + sample
                store(flow.velocity_terms, term, interpolate(series, first, value))
                store(flow.acceleration_terms, term, interpolate(series, first, rate))
            for axis in range(2):
                first = (VESSEL + axis) * stride + sample
                store(position, modes + axis, interpolate(series, first, value))
                store(loads, axis, interpolate(series, first, rate))
                store(loads, 2 + axis, interpolate(series, first, second_rate))
                store(predicted, modes + axis, load(loads, axis))
            surface = surface_height(water, interpolate(series, ELEVATION * stride + sample, value))
            wet = reached(strips, surface)
            predict_velocities(modal.advance, position, velocity, force, predicted)
            multiply(modal.motion, wet, modes + 2, predicted, flow.relative)
            morison_loads(strips, water, surface, wet, flow, on_strips)
            multiply(modal.forcing, len(forced), DRIVING + wet, loads, forced)
            advance_modes(modal.advance, position, velocity, force, forced)
            if sample >= first_kept:
                keep_largest_angles(modal, position, forced, largest)
                keep_largest_moment(modal, position, loads, DRIVING + wet, moments, largest)
