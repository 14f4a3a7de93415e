"""Time stepping in two planes, by the planar kernel's scheme. The first plane is that of the waves' mean travel."""

from typing import NamedTuple

from environment.common.jit import kernel, part
from response.loads.morison import Flow, Strips, Water, count_wet, meet_current, surface_height, wet_parts
from response.structures.riser.kernel import Modal, joint_angles, read_vessel
from response.structures.riser.two_plane import supports, tracking
from response.structures.riser.two_plane.flow import Layers, Motion, add_waves, strip_loads
from response.time_domain.instant import Instant, derivative_of, read_terms, require_samples, value_of
from response.time_domain.lanes import Lanes, broadcast, load, store
from response.time_domain.modes import VELOCITY, advance_modes, multiply, predict_modes
from response.waves.kinematics import Single

ELEVATION, HEAVE, VESSEL = 0, 1, 2  # where each starts among the series; the water's follow the vessel's in each plane
SURFACE, STROKE, CHANGE, SCALARS = 0, 1, 2, 3


class Model(NamedTuple):
    planes: int
    modal: Modal
    strips: Strips
    along: Water
    across: Water
    layers: Layers
    joints: supports.Joints
    pull: supports.Pull
    measures: tracking.Measures


class Work(NamedTuple):
    state: supports.State
    flow: Flow
    motion: Motion
    seen: tracking.Seen
    scalars: Single  # the elevation, the stroke and the change of tension


@part
def drive(now: Instant, model: Model, work: Work) -> None:
    """Reads the water's terms and the vessel's motion at the step's end."""
    state, flow = work.state, work.flow
    read_terms(now, VESSEL + 2 * model.planes, flow.velocity_terms, flow.acceleration_terms)
    for plane in range(model.planes):
        loads = state.loads[plane]
        read_vessel(now, VESSEL + 2 * plane, state.position[plane], state.predicted[plane], loads)
        for joint in range(2):
            store(loads, supports.REACTIONS + joint, broadcast(0.0))
    store(work.scalars, SURFACE, value_of(now, ELEVATION))


@part
def load_strips(model: Model, work: Work, driving: int) -> int:
    """Gives how many strips are wet."""
    modal, state, flow, relative = model.modal, work.state, work.flow, work.motion.relative
    surface = surface_height(model.along, load(work.scalars, SURFACE))
    wet = count_wet(model.strips, surface)
    wet_parts(model.strips, model.along, surface, wet, flow)
    for plane in range(model.planes):
        predicted = state.predicted[plane]
        position, velocity, force = supports.modes_in(state, plane)
        predict_modes(modal.advance, VELOCITY, position, velocity, force, predicted)
        multiply(modal.motion, wet, len(predicted), predicted, relative[plane])
        meet_current(model.across if plane else model.along, wet, flow.below, relative[plane])
    add_waves(model.strips, model.layers, wet, flow, work.motion)
    strip_loads(model.strips, wet, flow, work.motion, state.loads[0][driving:], state.loads[1][driving:])
    return wet


@part
def heave(now: Instant, model: Model, work: Work) -> None:
    rise = value_of(now, HEAVE)
    rate = derivative_of(now, HEAVE, 1)
    stroke, change = supports.pull_on(model.pull, model.modal, work.state, model.planes, rise, rate)
    store(work.scalars, STROKE, stroke)
    store(work.scalars, CHANGE, change)


@part
def advance(model: Model, state: supports.State, loaded: int) -> None:
    modal, joints = model.modal, model.joints
    for plane in range(model.planes):
        forced = state.forced[plane]
        multiply(modal.forcing, len(forced), loaded, state.loads[plane], forced)
        position, velocity, force = supports.modes_in(state, plane)
        advance_modes(modal.advance, position, velocity, force, forced)
        for joint, angle in enumerate(joint_angles(modal, position, forced)):
            store(state.angles[plane], joint, angle)
    if len(joints.lower) or len(joints.upper):
        supports.react(joints.lower, 0, joints, state)
        supports.react(joints.upper, 1, joints, state)
        for plane in range(model.planes):
            supports.add_reactions(joints, modal, state, plane)


@part
def observe(model: Model, work: Work, loaded: int, largest: Single, is_recorded: bool) -> None:
    change: Lanes = load(work.scalars, CHANGE)
    tracking.keep_ends(work.state, load(work.scalars, STROKE), change, largest)
    is_needed = tracking.may_rise(model.measures, work.seen, work.state, change, largest)
    if is_needed or is_recorded:
        tracking.follow(model.modal, work.state, model.planes, loaded)
    if is_needed:
        tracking.read_moments(model.modal, work.state, model.planes, work.seen)
        tracking.keep_measures(model.measures, work.seen, change, largest)


@part
def take_steps(
    series: Single, taps: Single, model: Model, work: Work, largest: Single, record: Single, first_kept: int, end: int
) -> None:
    driving, substeps, instant = work.state.loads.shape[1] - len(model.strips.bottom), taps.shape[1], 0
    for sample in range(end):
        for substep in range(substeps):
            now = Instant(series, taps, sample, substep)
            drive(now, model, work)
            loaded = driving + load_strips(model, work, driving)
            if model.pull.is_heaving:
                heave(now, model, work)
            advance(model, work.state, loaded)
            if sample >= first_kept:
                is_recorded = instant < record.shape[1] and substep % (substeps // 4) == 0
                observe(model, work, loaded, largest, is_recorded)
                if is_recorded:
                    tracking.write_record(work.state, model.planes, work.scalars, record, instant)
                    instant += 1
        if sample >= first_kept:
            tracking.sum_angles(work.state, largest)


@kernel
def step_through(
    series: Single, taps: Single, model: Model, work: Work, largest: Single, record: Single, first_kept: int, end: int
) -> None:
    """Raises the rows of `largest` over the samples from `first_kept` up to `end`, and fills `record`.

    The state is at rest on entry. A failed lane leaves its position not finite.
    """
    require_samples(series, end)
    take_steps(series, taps, model, work, largest, record, first_kept, end)
