"""Jitted pieces that keep a run's extremes, and its state where series are wanted.

Moments are worked out only where a bound on their change since the last time allows some lane a new largest value. That
changes no bit of any result.
"""

from typing import NamedTuple

from environment.common.jit import part
from response.loads.morison import GROUP
from response.structures.riser.kernel import Modal
from response.structures.riser.two_plane.flow import resultant
from response.structures.riser.two_plane.supports import State
from response.time_domain.lanes import Lanes, any_above, broadcast, entry, larger, load, magnitude, store
from response.time_domain.modes import multiply
from response.time_domain.rows import add_to, keep_larger
from response.waves.kinematics import Single

# Rows of the results. The sums of the angles are by plane, then joint.
ANGLES, STROKE, GAIN, LOSS, SUMS, MEASURES = 0, 2, 3, 4, 5, 9
COEFFICIENTS = 8


class Measures(NamedTuple):
    coefficients: Single  # [measure, station, field of `Measure`]
    greatest: Single  # [measure, field]: the largest magnitude of each
    by_position: Single  # [measure, ...]: as in `Modal`, over its own stations
    by_load: Single
    spans: Single  # [measure, 2]: the stations where it is not zero


class Seen(NamedTuple):
    """The step in which the moments were last worked out."""

    position: Single
    loads: Single
    moments: Single  # [plane, station]; the first plane is left with the resultants
    peaks: Single  # the largest resultant at each measure's stations


@part
def evaluate(coefficients: Single, at: int, moment: Lanes, change: Lanes) -> Lanes:
    """`Measure.at`, before any root."""
    first = COEFFICIENTS * at
    t = entry(coefficients, first + 1) + entry(coefficients, first + 2) * change
    axial = (entry(coefficients, first + 3) + entry(coefficients, first + 4) * magnitude(t)) * magnitude(t)
    total = entry(coefficients, first) * moment + axial
    quadratic = (entry(coefficients, first + 5) + entry(coefficients, first + 6) * total) * total
    return quadratic + entry(coefficients, first + 7)


@part
def moved(gains: Single, now: Single, then: Single) -> Lanes:
    """The sum of the gains times the magnitudes of the changes."""
    even = odd = broadcast(0.0)
    for row in range(len(gains)):
        even, odd = odd, even + entry(gains, row) * magnitude(load(now, row) - load(then, row))
    return even + odd


@part
def may_rise(measures: Measures, seen: Seen, state: State, change: Lanes, largest: Single) -> bool:
    for measure in range(len(measures.greatest)):
        by_position, by_load = measures.by_position[measure], measures.by_load[measure]
        x = moved(by_position, state.position[0], seen.position[0]) + moved(by_load, state.loads[0], seen.loads[0])
        y = moved(by_position, state.position[1], seen.position[1]) + moved(by_load, state.loads[1], seen.loads[1])
        most = evaluate(measures.greatest, measure, load(seen.peaks, measure) + resultant(x, y), magnitude(change))
        if any_above(most, load(largest, MEASURES + measure)):
            return True
    return False


@part
def copy_rows(source: Single, target: Single) -> None:
    for row in range(source.shape[0] * source.shape[1]):
        store(target, row, load(source, row))


@part
def follow(modal: Modal, state: State, planes: int, loaded: int) -> None:
    """Works out the shapes without inertia."""
    for plane in range(planes):
        others = state.position[plane][len(modal.by_position) :]
        multiply(modal.following, GROUP * len(modal.following), loaded, state.loads[plane], others)


@part
def read_moments(modal: Modal, state: State, planes: int, seen: Seen) -> None:
    x, y = seen.moments[0], seen.moments[1]
    for plane in range(planes):
        multiply(modal.moments, len(x), modal.moments.shape[1], state.position[plane], seen.moments[plane])
    for station in range(len(x)):
        store(x, station, resultant(load(x, station), load(y, station)))
    copy_rows(state.position, seen.position)
    copy_rows(state.loads, seen.loads)


@part
def keep_measures(measures: Measures, seen: Seen, change: Lanes, largest: Single) -> None:
    for measure in range(len(measures.greatest)):
        most, peak, coefficients = load(largest, MEASURES + measure), broadcast(0.0), measures.coefficients[measure]
        for station in range(int(measures.spans[measure, 0]), int(measures.spans[measure, 1])):
            moment = load(seen.moments, station)
            most, peak = larger(most, evaluate(coefficients, station, moment, change)), larger(peak, moment)
        store(largest, MEASURES + measure, most)
        store(seen.peaks, measure, peak)


@part
def keep_ends(state: State, stroke: Lanes, change: Lanes, largest: Single) -> None:
    """The angles are kept squared."""
    for joint in range(2):
        x, y = load(state.angles[0], joint), load(state.angles[1], joint)
        keep_larger(largest, ANGLES + joint, x * x + y * y)
    keep_larger(largest, STROKE, magnitude(stroke))
    keep_larger(largest, GAIN, change)
    keep_larger(largest, LOSS, 0.0 - change)


@part
def sum_angles(state: State, largest: Single) -> None:
    for row in range(4):
        add_to(largest, SUMS + row, load(state.angles, row))


@part
def write_record(state: State, planes: int, scalars: Single, record: Single, instant: int) -> None:
    """`record` is [run, instant, each plane's position and then the scalars]."""
    width = state.position.shape[1]
    for lane in range(len(record)):
        row = record[lane, instant]
        for plane in range(planes):
            for column in range(width):
                row[plane * width + column] = state.position[plane, column, lane]
        for column in range(len(scalars)):
            row[planes * width + column] = scalars[column, lane]
