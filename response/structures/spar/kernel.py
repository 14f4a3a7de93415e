"""Time stepping of a spar, sixteen runs at a time.

The hull on its linearised moorings is advanced exactly. All other loads, the rest of the lines' pull among them, are
first carried on in a straight line, and then corrected to the parabola through their last three values.
"""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.mooring.pull import Lines, mooring_loads
from response.loads.morison import (
    GROUP,
    Flow,
    Strips,
    Water,
    chebyshev,
    count_wet,
    meet_current,
    new_flow,
    surface_height,
    wet_part,
    wheeler_squeeze,
)
from response.time_domain.instant import Instant, read_terms, require_samples, value_of
from response.time_domain.lanes import Lanes, broadcast, entry, larger, load, magnitude, smaller, store
from response.time_domain.rows import keep_larger, rows
from response.waves.kinematics import Single

ELEVATION, HEAVE_FORCE, RISING = 0, 1, 2  # where each starts among the series; the velocity's terms come last
SURGE, HEAVE, PITCH, RATE = range(4)  # among the rows of a state
FORCE, OLD_FORCE, STATE = 6, 9, 12  # a state is three motions from rest, their rates, and the last two loads
RESPONSES = 4  # the three motions, and the largest tension


class Body(NamedTuple):
    predict: Single  # [6, STATE]: the change of the motions and their rates over a step
    correct: Single  # [6, 3]: the same, for the loads' second difference
    rest: Single  # the motions in the static state
    rest_drag: Single
    springs: Single  # [3, 3]: the moorings' stiffness, which `predict` holds already
    tilting: Single  # [1, term]: the moment of the pressure on the flat faces, from the acceleration's terms
    places: Single  # of the `Stations`
    heave_drag: Single


@part
def dot(matrix: Single, row: int, vector: Single) -> Lanes:
    total, width = broadcast(0.0), matrix.shape[1]
    for column in range(width):
        total = total + entry(matrix, row * width + column) * load(vector, column)
    return total


@part
def follow_surface(
    strips: Strips, places: Single, water: Water, surface: Lanes, count: int, flow: Flow, heights: Single
) -> None:
    """As `wet_parts`, for points that slide along the wet part of their section. See `Stations`."""
    squeeze = wheeler_squeeze(water, surface)
    for at in range(count):
        height = wet_part(strips, at, water, surface, squeeze, entry(places, at), flow)
        store(heights, at, entry(strips.bottom, at) + height)


@part
def horizontal_loads(
    strips: Strips, water: Water, count: int, flow: Flow, heights: Single, ahead: Single
) -> tuple[Lanes, Lanes]:
    """Morison's force, and its moment about the waterline."""
    for at in range(count):
        store(flow.relative, at, load(ahead, RATE + SURGE) + load(heights, at) * load(ahead, RATE + PITCH))
    meet_current(water, count, flow.below, flow.relative)
    force = moment = broadcast(0.0)
    for first in range(0, count, GROUP):
        velocities = chebyshev(flow.velocity_terms, flow.place, first)
        accelerations = chebyshev(flow.acceleration_terms, flow.place, first)
        for i in range(GROUP):
            at = first + i
            relative = velocities[i] + load(flow.relative, at)
            drag = entry(strips.drag, at) * magnitude(relative) * relative
            on_point = load(flow.wet, at) * (drag + entry(strips.inertia, at) * accelerations[i])
            force, moment = force + on_point, moment + on_point * load(heights, at)
    return force, moment


@part
def vertical_load(body: Body, now: Instant, rate: Lanes) -> Lanes:
    total = value_of(now, HEAVE_FORCE)
    for face in range(len(body.heave_drag)):
        relative = value_of(now, RISING + face) - rate
        total = total + entry(body.heave_drag, face) * magnitude(relative) * relative
    return total


@part
def predict(body: Body, state: Single, ahead: Single) -> tuple[Lanes, Lanes, Lanes]:
    """Fills `ahead` with the motions from rest and their rates at the step's end. Returns the whole motions."""
    for row in range(6):
        store(ahead, row, load(state, row) + dot(body.predict, row, state))
    surge = entry(body.rest, SURGE) + load(ahead, SURGE)
    heave = entry(body.rest, HEAVE) + load(ahead, HEAVE)
    return surge, heave, entry(body.rest, PITCH) + load(ahead, PITCH)


@part
def correct(body: Body, ahead: Single, force: Single, state: Single) -> None:
    """Ends the step. `force` holds the new loads, and is used up."""
    for axis in range(3):
        new, last = load(force, axis), load(state, FORCE + axis)
        store(force, axis, new - 2.0 * last + load(state, OLD_FORCE + axis))
        store(state, OLD_FORCE + axis, last)
        store(state, FORCE + axis, new)
    for row in range(6):
        store(state, row, load(ahead, row) + dot(body.correct, row, force))


@part
def peak(before: Lanes, middle: Lanes, after: Lanes) -> Lanes:
    """The top of the parabola through three values, within half a step of the middle one."""
    slope = 0.5 * (after - before)
    bend = larger(2.0 * middle - before - after, 1e-20)
    shift = larger(smaller(slope / bend, 0.5), -0.5)
    return middle + shift * (slope - 0.5 * bend * shift)


@part
def read_responses(body: Body, state: Single, responses: Single) -> None:
    """Fills the first rows of `responses`. The lines' tensions follow them."""
    most = load(responses, RESPONSES)
    for line in range(RESPONSES + 1, len(responses)):
        most = larger(most, load(responses, line))
    store(responses, 3, most)
    for axis in range(3):
        store(responses, axis, entry(body.rest, axis) + load(state, axis))


@part
def keep_largest(responses: Single, recent: Single, counts: bool, largest: Single) -> None:
    for row in range(RESPONSES):
        value = magnitude(load(responses, row)) if row < 3 else load(responses, row)
        before, middle = load(recent, 2 * row), load(recent, 2 * row + 1)
        if counts:
            keep_larger(largest, row, peak(before, middle, value))
        store(recent, 2 * row, middle)
        store(recent, 2 * row + 1, value)


@kernel
def step_through(
    series: Single,
    taps: Single,
    body: Body,
    lines: Lines,
    strips: Strips,
    water: Water,
    state: Single,
    largest: Single,
    outside: Single,
    record: Single,
    stride: int,
    first_kept: int,
    samples: int,
) -> None:
    """Raises the rows of `largest` to the responses met from sample `first_kept` up to `samples`.

    Unless it is empty, `record` [instant, row, lane] gets the responses and the lines' tensions every `stride` steps.
    A failed lane leaves `state` not finite, or `outside` above zero.
    """
    require_samples(series, samples)
    terms, count, substeps = body.tilting.shape[1], len(strips.bottom), taps.shape[1]
    flow, heights = new_flow(terms, count), rows(count)
    ahead, force, at_rest = rows(6), rows(3), rows(3)
    responses, recent = rows(RESPONSES + len(lines.arms)), rows(2 * RESPONSES)
    tensions, rest = responses[RESPONSES:], body.rest
    held = mooring_loads(lines, entry(rest, SURGE), entry(rest, HEAVE), entry(rest, PITCH), tensions, outside)
    for axis in range(3):
        store(at_rest, axis, held[axis] + entry(body.rest_drag, axis))
    for sample in range(samples):
        for substep in range(substeps):
            now = Instant(series, taps, sample, substep)
            read_terms(now, len(series) - terms, flow.velocity_terms, flow.acceleration_terms)
            surge, heave, pitch = predict(body, state, ahead)
            pull = mooring_loads(lines, surge, heave, pitch, tensions, outside)
            surface = surface_height(water, value_of(now, ELEVATION))
            wet = count_wet(strips, surface)
            follow_surface(strips, body.places, water, surface, wet, flow, heights)
            along, moment = horizontal_loads(strips, water, wet, flow, heights, ahead)
            moment = moment + dot(body.tilting, 0, flow.acceleration_terms)
            waves = (along, vertical_load(body, now, load(ahead, RATE + HEAVE)), moment)
            for axis in range(3):
                store(force, axis, pull[axis] - load(at_rest, axis) + dot(body.springs, axis, ahead) + waves[axis])
            correct(body, ahead, force, state)
            read_responses(body, state, responses)
            kept = (sample - first_kept) * substeps + substep
            keep_largest(responses, recent, kept > 0, largest)
            if len(record) and kept >= 0 and kept % stride == 0:
                for row in range(len(responses)):
                    store(record, kept // stride * len(responses) + row, load(responses, row))
