"""Time stepping of the line, sixteen runs at a time.

A lane that has converged takes no part in the further corrections that others need, so a run's result does not
depend on its neighbours.
"""

from environment.common.jit import kernel, part
from response.loads.morison import Water, surface_height
from response.structures.flexible_riser.algebra import put_vector
from response.structures.flexible_riser.elastic import bend, remember, stretch
from response.structures.flexible_riser.loads import meet_water
from response.structures.flexible_riser.newton import balance_ends, correct, eliminate, predict
from response.structures.flexible_riser.state import Nodes, Segments, Settings, State, Work
from response.time_domain.instant import Instant, read_terms, require_samples, value_of
from response.time_domain.lanes import (
    Lanes,
    above,
    any_above,
    broadcast,
    entry,
    larger,
    load,
    magnitude,
    smaller,
    store,
    where,
)
from response.time_domain.rows import keep_larger
from response.waves.kinematics import Single

ELEVATION, SURGE, TILT, HEAVE, TERMS = range(5)  # among the series; any stations of the surface come last
TOP_TENSION, BOTTOM_TENSION, CURVATURE, LEAST_TENSION = range(4)  # among the extremes
TENSION, BEND, MOMENT, X, Z = range(CHANNELS := 5)  # of a record: BEND is curvature, and X and Z are displacements
BOLD_CORRECTIONS, MOST_CORRECTIONS = 5, 40


@part
def drive(now: Instant, nodes: Nodes, settings: Settings, state: State, work: Work) -> None:
    """Reads the field's terms and the vessel's motion at the step's end, and moves the line on to there."""
    count = len(work.terms) // 2
    read_terms(now, TERMS, work.terms[:count], work.terms[count:])
    tilt = value_of(now, TILT)
    surge = value_of(now, SURGE) + settings.top_z * tilt
    heave = value_of(now, HEAVE)
    predict(nodes, settings.dt, (surge, heave), state)
    square = tilt * tilt
    x, z = entry(settings.top_angle, 0), entry(settings.top_angle, 1)
    cosine = 1.0 - square * (0.5 - square * (1 / 24))
    sine = tilt * (1.0 - square * (1 / 6 - square * (1 / 120)))
    put_vector(work.tangent, len(nodes.mass), (x * cosine + z * sine, z * cosine - x * sine))


@part
def follow_surface(now: Instant, water: Water, work: Work) -> None:
    count = len(work.surface) - 1
    first = len(now.series) - count if count > 1 else ELEVATION
    for station in range(count):
        elevation = value_of(now, first + station)
        store(work.surface, station, surface_height(water, elevation))


@part
def converge(nodes: Nodes, segments: Segments, settings: Settings, state: State, work: Work) -> None:
    """A lane that will not converge becomes NaN, and so never holds the others up again."""
    active = broadcast(1.0)
    for count in range(MOST_CORRECTIONS):
        care = broadcast(1.0 * (count >= BOLD_CORRECTIONS))
        stretch(segments, state, work)
        bend(nodes, settings, care, state, work)
        eliminate(nodes, segments, settings, care, state, work)
        worst = correct(nodes, segments, settings, active, state, work)
        balance_ends(nodes, settings, active, state, work)
        active = above(worst, 1.0)
        if not any_above(active, 0.0):
            return
    store(state.chord_change, 2, where(active, broadcast(0.0) / 0.0, load(state.chord_change, 2)))


@part
def curvature_at(nodes: Nodes, state: State, node: int) -> Lanes:
    curvature = load(state.angle, node) * entry(nodes.curvature, node)
    for slider in range(2 * node, 2 * node + 2):
        curvature = curvature + load(state.stuck, slider) * entry(nodes.stuck_curvature, slider)
    return curvature


@part
def keep_extremes(nodes: Nodes, state: State, extremes: Single) -> None:
    count = len(nodes.mass)
    most, least = load(extremes, CURVATURE), smaller(load(extremes, LEAST_TENSION), load(state.tension, count))
    for node in range(count):
        most = larger(most, magnitude(curvature_at(nodes, state, node)))
        least = smaller(least, load(state.tension, node))
    keep_larger(extremes, TOP_TENSION, load(state.tension, count))
    keep_larger(extremes, BOTTOM_TENSION, load(state.tension, 0))
    store(extremes, CURVATURE, most)
    store(extremes, LEAST_TENSION, least)


@part
def write_record(nodes: Nodes, state: State, record: Single, instant: int) -> None:
    """Into [run, instant, channel, node or segment]."""
    for run in range(len(record)):
        row = record[run, instant]
        for at in range(len(state.angle)):
            angle = state.angle[at, run]
            row[TENSION, at] = state.tension[at, run]
            row[BEND, at] = nodes.curvature[at] * angle
            row[MOMENT, at] = nodes.pipe[at] * angle
            for slider in range(2):
                row[BEND, at] += nodes.stuck_curvature[at, slider] * state.stuck[2 * at + slider, run]
                row[MOMENT, at] += nodes.sticking[at, slider] * state.stuck[2 * at + slider, run]
            row[X, at] = state.displacement[2 * at, run]
            row[Z, at] = state.displacement[2 * at + 1, run]
        row[TENSION, len(state.angle)] = state.tension[len(state.angle), run]


@kernel
def step_through(
    series: Single,
    taps: Single,
    nodes: Nodes,
    segments: Segments,
    water: Water,
    settings: Settings,
    state: State,
    work: Work,
    extremes: Single,
    record: Single,
    first_kept: int,
    samples: int,
    stride: int,
) -> None:
    """Widens `extremes` from sample `first_kept` up to `samples`. A failed lane leaves the state not finite."""
    require_samples(series, samples)
    instant = 0
    for sample in range(samples):
        for substep in range(taps.shape[1]):
            now = Instant(series, taps, sample, substep)
            drive(now, nodes, settings, state, work)
            follow_surface(now, water, work)
            meet_water(nodes, segments, water, state, work)
            converge(nodes, segments, settings, state, work)
            remember(nodes, state)
            if sample >= first_kept:
                keep_extremes(nodes, state, extremes)
                if substep % stride == 0 and instant < record.shape[1]:
                    write_record(nodes, state, record, instant)
                    instant += 1
