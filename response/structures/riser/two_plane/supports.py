"""Jitted pieces for what is not linear in the riser's supports: the flex joints, and the tensioners under heave."""

from typing import NamedTuple

from environment.common.jit import part
from response.structures.riser.kernel import DRIVING, Modal
from response.structures.riser.two_plane.flow import resultant
from response.time_domain.lanes import Lanes, broadcast, entry, larger, load, store
from response.time_domain.modes import multiply
from response.waves.kinematics import Single

REACTIONS, TENSIONING = DRIVING, DRIVING + 2  # where each starts among the loads


class Joints(NamedTuple):
    """A linear joint has no knees."""

    lower: Single  # `JointCurve.knees`
    upper: Single
    flexibility: Single  # [joint, joint]: the angle at a step's end, for a unit of reaction there


class Pull(NamedTuple):
    """`Heave`, and the lines of `Tensioners`."""

    is_heaving: bool
    is_varying: bool
    set_down: Single  # `Beam.set_down` for the modes and the vessel
    stiffness: float
    damping: float
    lines: float  # their whole pull
    reach: float
    rise: float
    lift: float  # at mid-stroke


class State(NamedTuple):
    """Each is [plane, row, lane]. A second plane that is not in use stays zero."""

    position: Single  # see `Modal`
    velocity: Single
    force: Single
    predicted: Single  # velocities at the step's end, with the vessel's
    forced: Single
    loads: Single
    angles: Single
    reactions: Single
    bent: Single  # `Pull.set_down` times the position


@part
def predict_positions(modal: Modal, state: State, plane: int) -> None:
    """At the step's end, with the force held. They are left among the loads, for `pull_on` to scale."""
    position, velocity, force = state.position[plane], state.velocity[plane], state.force[plane]
    ahead, modes = state.loads[plane][TENSIONING:], len(modal.advance)
    for mode in range(modes):
        by = modal.advance[mode, 0]
        free = by[0] * load(position, mode) + by[1] * load(velocity, mode)
        store(ahead, mode, free + (by[2] + by[3]) * load(force, mode))
    for row in range(modes, modes + 2):
        store(ahead, row, load(position, row))


@part
def pull_on(pull: Pull, modal: Modal, state: State, planes: int, heave: Lanes, rate: Lanes) -> tuple[Lanes, Lanes]:
    """The stroke and the change of tension, whose load on the bent riser is put among the loads."""
    moving, stroke = len(modal.advance) + 2, heave
    for plane in range(planes):
        predict_positions(modal, state, plane)
        ahead, bent, predicted = state.loads[plane][TENSIONING:], state.bent[plane], state.predicted[plane]
        multiply(pull.set_down, len(bent), moving, ahead, bent)
        for row in range(moving):
            stroke = stroke + 0.5 * load(ahead, row) * load(bent, row)
            rate = rate + load(predicted, row) * load(bent, row)
    change = broadcast(0.0)
    if pull.is_varying:
        rise = stroke + pull.rise
        lift = pull.lines * rise / resultant(rise, broadcast(pull.reach)) - pull.lift
        change = lift + pull.stiffness * stroke + pull.damping * rate
    for plane in range(planes):
        ahead = state.loads[plane][TENSIONING:]
        for row in range(moving):
            store(ahead, row, change * load(ahead, row))
    return stroke, change


@part
def read_angles(modal: Modal, state: State, plane: int) -> None:
    position, forced, modes = state.position[plane], state.forced[plane], len(modal.advance)
    lower, upper = load(forced, modes), load(forced, modes + 1)
    for column in range(modes + 2):
        x = load(position, column)
        lower, upper = lower + entry(modal.angles, column) * x, upper + entry(modal.angles, modes + 2 + column) * x
    store(state.angles[plane], 0, lower)
    store(state.angles[plane], 1, upper)


@part
def react(knees: Single, joint: int, joints: Joints, state: State) -> None:
    """Solves one joint for the step's end, exactly, with the other's latest reaction."""
    other, coupling = 1 - joint, entry(joints.flexibility, 1)
    x = load(state.angles[0], joint) + coupling * load(state.reactions[0], other)
    y = load(state.angles[1], joint) + coupling * load(state.reactions[1], other)
    size, excess = resultant(x, y), broadcast(0.0)
    for knee in range(len(knees)):
        excess = excess + entry(knees, 2 * knee + 1) * larger(size - entry(knees, 2 * knee), 0.0)
    secant = 0.0 - excess / larger(size, 1e-12)
    store(state.reactions[0], joint, secant * x)
    store(state.reactions[1], joint, secant * y)


@part
def add_reactions(joints: Joints, modal: Modal, state: State, plane: int) -> None:
    """Mends a step that was taken without the reactions at its end."""
    position, velocity, force = state.position[plane], state.velocity[plane], state.force[plane]
    lower, upper, modes = load(state.reactions[plane], 0), load(state.reactions[plane], 1), len(modal.advance)
    for mode in range(modes):
        gained = entry(modal.angles, mode) * lower + entry(modal.angles, modes + 2 + mode) * upper
        store(position, mode, load(position, mode) + entry(modal.advance, 8 * mode + 3) * gained)
        store(velocity, mode, load(velocity, mode) + entry(modal.advance, 8 * mode + 7) * gained)
        store(force, mode, load(force, mode) + gained)
    for joint in range(2):
        turned = entry(joints.flexibility, 2 * joint) * lower + entry(joints.flexibility, 2 * joint + 1) * upper
        store(state.angles[plane], joint, load(state.angles[plane], joint) + turned)
        store(state.loads[plane], REACTIONS + joint, load(state.reactions[plane], joint))
