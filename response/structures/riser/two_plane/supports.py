"""Jitted pieces for what is not linear in the riser's supports: the flex joints, and the tensioners under heave."""

from typing import NamedTuple

from environment.common.jit import part
from response.structures.riser.kernel import DRIVING, Modal
from response.structures.riser.two_plane.flow import resultant
from response.time_domain.lanes import Lanes, broadcast, entry, larger, load, store
from response.time_domain.modes import DISPLACEMENT, multiply, predict_modes
from response.time_domain.rows import add_to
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
    run: float  # of a line, on the level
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
def modes_in(state: State, plane: int) -> tuple[Single, Single, Single]:
    return state.position[plane], state.velocity[plane], state.force[plane]


@part
def predict_positions(modal: Modal, state: State, plane: int) -> None:
    """At the step's end, with the force held. They are left among the loads, for `pull_on` to scale."""
    position, velocity, force = modes_in(state, plane)
    ahead, modes = state.loads[plane][TENSIONING:], len(modal.advance)
    predict_modes(modal.advance, DISPLACEMENT, position, velocity, force, ahead)
    for row in range(modes, modes + 2):
        store(ahead, row, load(position, row))


@part
def pull_on(pull: Pull, modal: Modal, state: State, planes: int, heave: Lanes, rate: Lanes) -> tuple[Lanes, Lanes]:
    """The stroke and the change of tension, whose load on the bent riser is put among the loads."""
    moving, stroke = len(modal.advance) + 2, heave
    for plane in range(planes):
        predict_positions(modal, state, plane)
        ahead = state.loads[plane][TENSIONING:]
        bent, predicted = state.bent[plane], state.predicted[plane]
        multiply(pull.set_down, len(bent), moving, ahead, bent)
        for row in range(moving):
            stroke = stroke + 0.5 * load(ahead, row) * load(bent, row)
            rate = rate + load(predicted, row) * load(bent, row)
    change = broadcast(0.0)
    if pull.is_varying:
        rise = stroke + pull.rise
        lift = pull.lines * rise / resultant(rise, broadcast(pull.run)) - pull.lift
        change = lift + pull.stiffness * stroke + pull.damping * rate
    for plane in range(planes):
        ahead = state.loads[plane][TENSIONING:]
        for row in range(moving):
            store(ahead, row, change * load(ahead, row))
    return stroke, change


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
    position, velocity, force = modes_in(state, plane)
    lower, upper = load(state.reactions[plane], 0), load(state.reactions[plane], 1)
    modes = len(modal.advance)
    for mode in range(modes):
        gained = entry(modal.angles, mode) * lower + entry(modal.angles, modes + 2 + mode) * upper
        add_to(position, mode, entry(modal.advance, 8 * mode + 3) * gained)
        add_to(velocity, mode, entry(modal.advance, 8 * mode + 7) * gained)
        add_to(force, mode, gained)
    for joint in range(2):
        turned = entry(joints.flexibility, 2 * joint) * lower + entry(joints.flexibility, 2 * joint + 1) * upper
        add_to(state.angles[plane], joint, turned)
        store(state.loads[plane], REACTIONS + joint, load(state.reactions[plane], joint))
