"""Time stepping in two planes, by the planar kernel's scheme. The first plane is that of the waves' mean travel."""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import Flow, Strips, Water, interpolate, meet_current, reached, surface_height, wet_parts
from response.structures.riser.kernel import Modal
from response.structures.riser.two_plane.flow import Layers, Motion, add_waves, strip_loads
from response.structures.riser.two_plane.supports import (
    REACTIONS,
    Joints,
    Pull,
    State,
    add_reactions,
    pull_on,
    react,
    read_angles,
)
from response.structures.riser.two_plane.tracking import (
    Measures,
    Seen,
    follow,
    keep_ends,
    keep_measures,
    may_rise,
    read_moments,
    sum_angles,
    write_record,
)
from response.time_domain.lanes import Lanes, broadcast, load, store
from response.time_domain.modes import advance_modes, multiply, predict_velocities
from response.waves.kinematics import TAPS, Single

ELEVATION, HEAVE, VESSEL = 0, 1, 2  # where each starts among the series; the water's follow the vessel's in each plane
SURFACE, STROKE, CHANGE, SCALARS = 0, 1, 2, 3


class Model(NamedTuple):
    planes: int
    modal: Modal
    strips: Strips
    along: Water
    across: Water
    layers: Layers
    joints: Joints
    pull: Pull
    measures: Measures


class Work(NamedTuple):
    state: State
    flow: Flow
    motion: Motion
    seen: Seen
    scalars: Single  # the elevation, the stroke and the change of tension


@part
def drive(series: Single, sample: int, taps: Single, substep: int, model: Model, work: Work) -> None:
    """Reads the water's terms and the vessel's motion at the step's end."""
    value, rate, second_rate = taps[0, substep], taps[1, substep], taps[2, substep]
    stride, modes, state = series.shape[1], len(model.modal.advance), work.state
    for term in range(len(work.flow.velocity_terms)):
        first = (VESSEL + 2 * model.planes + term) * stride + sample
        store(work.flow.velocity_terms, term, interpolate(series, first, value))
        store(work.flow.acceleration_terms, term, interpolate(series, first, rate))
    for plane in range(model.planes):
        loads = state.loads[plane]
        for axis in range(2):
            first = (VESSEL + 2 * plane + axis) * stride + sample
            store(state.position[plane], modes + axis, interpolate(series, first, value))
            store(loads, axis, interpolate(series, first, rate))
            store(loads, 2 + axis, interpolate(series, first, second_rate))
            store(state.predicted[plane], modes + axis, load(loads, axis))
            store(loads, REACTIONS + axis, broadcast(0.0))
    store(work.scalars, SURFACE, interpolate(series, ELEVATION * stride + sample, value))


@part
def load_strips(model: Model, work: Work, driving: int) -> int:
    """Gives how many strips are wet."""
    modal, state, flow, relative = model.modal, work.state, work.flow, work.motion.relative
    surface = surface_height(model.along, load(work.scalars, SURFACE))
    wet = reached(model.strips, surface)
    wet_parts(model.strips, model.along, surface, wet, flow)
    for plane in range(model.planes):
        predicted = state.predicted[plane]
        predict_velocities(modal.advance, state.position[plane], state.velocity[plane], state.force[plane], predicted)
        multiply(modal.motion, wet, len(predicted), predicted, relative[plane])
        meet_current(model.across if plane else model.along, wet, flow.below, relative[plane])
    add_waves(model.strips, model.layers, wet, flow, work.motion)
    strip_loads(model.strips, wet, flow, work.motion, state.loads[0][driving:], state.loads[1][driving:])
    return wet


@part
def heave(series: Single, sample: int, taps: Single, substep: int, model: Model, work: Work) -> None:
    first = HEAVE * series.shape[1] + sample
    rise, rate = interpolate(series, first, taps[0, substep]), interpolate(series, first, taps[1, substep])
    stroke, change = pull_on(model.pull, model.modal, work.state, model.planes, rise, rate)
    store(work.scalars, STROKE, stroke)
    store(work.scalars, CHANGE, change)


@part
def advance(model: Model, state: State, loaded: int) -> None:
    modal, joints = model.modal, model.joints
    for plane in range(model.planes):
        forced = state.forced[plane]
        multiply(modal.forcing, len(forced), loaded, state.loads[plane], forced)
        advance_modes(modal.advance, state.position[plane], state.velocity[plane], state.force[plane], forced)
        read_angles(modal, state, plane)
    if len(joints.lower) or len(joints.upper):
        react(joints.lower, 0, joints, state)
        react(joints.upper, 1, joints, state)
        for plane in range(model.planes):
            add_reactions(joints, modal, state, plane)


@part
def observe(model: Model, work: Work, loaded: int, largest: Single, is_recorded: bool) -> None:
    change: Lanes = load(work.scalars, CHANGE)
    keep_ends(work.state, load(work.scalars, STROKE), change, largest)
    is_needed = may_rise(model.measures, work.seen, work.state, change, largest)
    if is_needed or is_recorded:
        follow(model.modal, work.state, model.planes, loaded)
    if is_needed:
        read_moments(model.modal, work.state, model.planes, work.seen)
        keep_measures(model.measures, work.seen, change, largest)


@part
def take_steps(
    series: Single, taps: Single, model: Model, work: Work, largest: Single, record: Single, first_kept: int, end: int
) -> None:
    driving, substeps, instant = work.state.loads.shape[1] - len(model.strips.bottom), taps.shape[1], 0
    for sample in range(end):
        for substep in range(substeps):
            drive(series, sample, taps, substep, model, work)
            loaded = driving + load_strips(model, work, driving)
            if model.pull.is_heaving:
                heave(series, sample, taps, substep, model, work)
            advance(model, work.state, loaded)
            if sample >= first_kept:
                is_recorded = instant < record.shape[1] and substep % (substeps // 4) == 0
                observe(model, work, loaded, largest, is_recorded)
                if is_recorded:
                    write_record(work.state, model.planes, work.scalars, record, instant)
                    instant += 1
        if sample >= first_kept:
            sum_angles(work.state, largest)


@kernel
def step_through(
    series: Single, taps: Single, model: Model, work: Work, largest: Single, record: Single, first_kept: int, end: int
) -> None:
    """Raises the rows of `largest` over the samples from `first_kept` up to `end`, and fills `record`.

    The state is at rest on entry. A failed lane leaves its position not finite.
    """
    if end + TAPS > series.shape[1] + 1:
        raise ValueError("the series are shorter than the run")
    take_steps(series, taps, model, work, largest, record, first_kept, end)
