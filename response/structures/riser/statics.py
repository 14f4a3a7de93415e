"""The riser at rest in two planes, with nonlinear flex joints and tensioners that feel its set-down."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.optimize import brentq

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.riser.beam import FREE, VESSEL, Beam
from response.waves.sea import Current


@dataclass(frozen=True, kw_only=True)
class Rest:
    coordinates: Array  # [coordinate, plane]
    reactions: Array  # [joint, plane]; see `JointCurve.reaction`
    stroke: float
    tension_change: float


def at_rest(beam: Beam, current: Sequence[Current], offset: Sequence[float]) -> Rest:
    """The current and the offset have a component for each plane."""
    forces = beam.current_forces(current)

    def unbalanced(change: float) -> float:
        return change - float(beam.riser.tension_change(_under(change, beam, forces, offset).stroke))

    most = -unbalanced(0.0)  # more tension straightens the riser, or nearly so
    return _under(brentq(unbalanced, 0, 2 * most + 1, xtol=1e-3) if most > 1e-3 else 0.0, beam, forces, offset)


def _under(change: float, beam: Beam, forces: Array, offset: Sequence[float]) -> Rest:
    stiffness, joints = beam.stiffness + change * beam.per_tension, beam.joint_angles()
    factor = linalg.cho_factor(stiffness[FREE, FREE])
    coordinates = np.zeros_like(forces)
    coordinates[VESSEL][0] = offset
    coordinates[FREE] = linalg.cho_solve(factor, (forces - stiffness @ coordinates)[FREE])
    by_reaction = linalg.cho_solve(factor, joints[:, FREE].T)
    reactions = _reactions(beam, joints @ coordinates, joints[:, FREE] @ by_reaction)
    coordinates[FREE] += by_reaction @ reactions
    stroke = float(np.sum(coordinates * (beam.set_down @ coordinates)) / 2)
    return Rest(coordinates=coordinates, reactions=reactions, stroke=stroke, tension_change=change)


def _reactions(beam: Beam, free: Array, flexibility: Array) -> Array:
    """Each joint is solved exactly in turn, which converges since the energy is convex."""
    reactions = np.zeros_like(free)
    for _ in range(10_000):
        before = reactions.copy()
        for joint, curve in enumerate(beam.riser.curves):
            if curve:
                angle = free[joint] + flexibility[joint, 1 - joint] * reactions[1 - joint]
                reactions[joint] = curve.reaction(angle, flexibility[joint, joint])
        if np.abs(reactions - before).max() <= 1e-10 * np.abs(reactions).max():
            return reactions
    raise InputError(
        "the flex joints find no static balance. Check that their moments are in N m and angles in degrees."
    )
