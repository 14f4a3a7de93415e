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
    interpolate,
    meet_current,
    reached,
    surface_height,
)
from response.time_domain.lanes import (
    Lanes,
    broadcast,
    entry,
    larger,
    load,
    magnitude,
    rows,
    smaller,
    square_root,
    store,
)
from response.waves.kinematics import TAPS, Single

ELEVATION, HEAVE_FORCE, RISING = 0, 1, 2  # where each starts among the series; the velocity's terms come last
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
    squeeze, per_length = water.depth / (surface + water.depth), 1 / water.length
    for at in range(count):
        submergence = larger(surface - entry(strips.bottom, at), 0.0)
        wet = smaller(submergence, entry(strips.length, at))
        below = (submergence - entry(places, at) * wet) * squeeze
        store(heights, at, entry(strips.bottom, at) + entry(places, at) * wet)
        store(flow.wet, at, wet)
        store(flow.place, at, 2 * water.gain / square_root(1.0 + below * per_length) + 2 * water.shift)
        store(flow.below, at, below)


@part
def horizontal_loads(
    strips: Strips, water: Water, count: int, flow: Flow, heights: Single, ahead: Single
) -> tuple[Lanes, Lanes]:
    """Morison's force, and its moment about the waterline."""
    for at in range(count):
        store(flow.relative, at, load(ahead, 3) + load(heights, at) * load(ahead, 5))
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
def vertical_load(body: Body, series: Single, sample: int, taps: Single, rate: Lanes) -> Lanes:
    total = interpolate(series, HEAVE_FORCE * series.shape[1] + sample, taps)
    for face in range(len(body.heave_drag)):
        relative = interpolate(series, (RISING + face) * series.shape[1] + sample, taps) - rate
        total = total + entry(body.heave_drag, face) * magnitude(relative) * relative
    return total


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
    slope, bend = 0.5 * (after - before), larger(2.0 * middle - before - after, 1e-20)
    shift = larger(smaller(slope / bend, 0.5), -0.5)
    return middle + shift * (slope - 0.5 * bend * shift)


@part
def keep_largest(now: Single, recent: Single, counts: bool, largest: Single) -> None:
    for row in range(RESPONSES):
        value = magnitude(load(now, row)) if row < 3 else load(now, row)
        before, middle = load(recent, 2 * row), load(recent, 2 * row + 1)
        if counts:
            store(largest, row, larger(load(largest, row), peak(before, middle, value)))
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
    if samples + TAPS > series.shape[1] + 1:
        raise ValueError("the series are shorter than the run")
    terms, count, substeps = body.tilting.shape[1], len(strips.bottom), taps.shape[1]
    flow = Flow(rows(terms), rows(terms), rows(count), rows(count), rows(count), rows(count))
    ahead, force, heights, recent, at_rest = rows(6), rows(3), rows(count), rows(2 * RESPONSES), rows(3)
    now = rows(RESPONSES + len(lines.arms))
    tensions, rest = now[RESPONSES:], body.rest
    held = mooring_loads(lines, entry(rest, 0), entry(rest, 1), entry(rest, 2), tensions, outside)
    for axis in range(3):
        store(at_rest, axis, held[axis] + entry(body.rest_drag, axis))
    for sample in range(samples):
        for substep in range(substeps):
            value, rate = taps[0, substep], taps[1, substep]
            for term in range(terms):
                first = (len(series) - terms + term) * series.shape[1] + sample
                store(flow.velocity_terms, term, interpolate(series, first, value))
                store(flow.acceleration_terms, term, interpolate(series, first, rate))
            for row in range(6):
                store(ahead, row, load(state, row) + dot(body.predict, row, state))
            surge, heave, pitch = (
                entry(rest, 0) + load(ahead, 0),
                entry(rest, 1) + load(ahead, 1),
                entry(rest, 2) + load(ahead, 2),
            )
            pull = mooring_loads(lines, surge, heave, pitch, tensions, outside)
            surface = surface_height(water, interpolate(series, ELEVATION * series.shape[1] + sample, value))
            wet = reached(strips, surface)
            follow_surface(strips, body.places, water, surface, wet, flow, heights)
            along, moment = horizontal_loads(strips, water, wet, flow, heights, ahead)
            moment = moment + dot(body.tilting, 0, flow.acceleration_terms)
            waves = (along, vertical_load(body, series, sample, value, load(ahead, 4)), moment)
            for axis in range(3):
                store(force, axis, pull[axis] - load(at_rest, axis) + dot(body.springs, axis, ahead) + waves[axis])
            correct(body, ahead, force, state)
            most = load(tensions, 0)
            for line in range(1, len(tensions)):
                most = larger(most, load(tensions, line))
            store(now, 3, most)
            for axis in range(3):
                store(now, axis, entry(rest, axis) + load(state, axis))
            kept = (sample - first_kept) * substeps + substep
            keep_largest(now, recent, kept > 0, largest)
            if len(record) and kept >= 0 and kept % stride == 0:
                for row in range(len(now)):
                    store(record, kept // stride * len(now) + row, load(now, row))
