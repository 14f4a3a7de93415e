"""A chain's forces and stiffness in any shape, and Newton's method on them.

Friction carries no moment at rest: the pipe takes its shape while it is laid, before pressure makes its layers grip.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import spsolve

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.errors import InputError
from response.structures.flexible_riser.chain import Chain

Loads = Callable[[Array], Array]
ITERATIONS, LARGEST_TURN, BANDS = 500, 0.3, 6
NUDGE = 1e-6  # m
UNSOLVED = (
    "no stable static shape was found for the line. Check that it is not pushed into compression or slack on the "
    "seabed, and check the clamps' angle_deg, the current, and that all keys are in SI units."
)


class Pose:
    """A chain with its nodes at `position`, and its clamps at these angles."""

    def __init__(self, chain: Chain, position: Array, clamps: Array) -> None:
        self.chain, self.position, self.clamps = chain, position, clamps
        self.chords = np.diff(position, axis=0)
        self.sizes = np.linalg.norm(self.chords, axis=1)
        self.tangents = self.chords / self.sizes[:, None]
        self.normals = self.tangents[:, ::-1] * [-1, 1]
        self.directions = np.arctan2(self.chords[:, 1], self.chords[:, 0])
        turns = np.diff(np.r_[clamps[0], self.directions, clamps[1]])
        self.angles = (turns + np.pi) % (2 * np.pi) - np.pi
        self.tension = chain.axial * (self.sizes / chain.lengths - 1)
        self.shear = -np.diff(chain.hinges.elastic * self.angles) / self.sizes

    def forces(self) -> Array:
        """Those of the segments on the nodes."""
        pulls = self.tension[:, None] * self.tangents + self.shear[:, None] * self.normals
        return np.diff(np.pad(pulls, ((1, 1), (0, 0))), axis=0)

    @cached_property
    def stretching(self) -> sparse.csr_array:
        """From the nodes' movements to each segment's lengthening."""
        return _across_segments(self.tangents)

    @cached_property
    def turning(self) -> sparse.csr_array:
        return _across_segments(self.normals / self.sizes[:, None])

    def stiffness(self, tension: Array, shear: Array, hinges: Array) -> sparse.csr_array:
        count, diagonal = len(self.sizes), sparse.diags_array
        bending = (sparse.eye_array(count + 1, count) - sparse.eye_array(count + 1, count, k=-1)) @ self.turning
        coupling = self.stretching.T @ diagonal(shear) @ self.turning
        return sparse.csr_array(
            self.stretching.T @ diagonal(self.chain.axial / self.chain.lengths) @ self.stretching
            + self.turning.T @ diagonal(tension * self.sizes) @ self.turning
            + bending.T @ diagonal(hinges) @ bending
            - coupling
            - coupling.T
        )


def _across_segments(vectors: Array) -> sparse.csr_array:
    rows = np.arange(len(vectors))[:, None]
    where = np.repeat(rows, 4), (2 * rows + np.arange(4)).ravel()
    return sparse.csr_array((np.hstack([-vectors, vectors]).ravel(), where))


def load_stiffness(loads: Loads, position: Array) -> sparse.csr_array:
    """By differences. A node's load depends on its neighbours alone, so every third node is nudged at once."""
    nodes, start = np.arange(len(position)), loads(position)
    matrix = sparse.csr_array((position.size, position.size))
    for first, axis in np.ndindex(3, 2):
        nudged = position.copy()
        nudged[first::3, axis] -= NUDGE
        cause = np.clip(nodes + (first - nodes + 1) % 3 - 1, 0, len(nodes) - 1)
        where = np.arange(position.size), np.repeat(2 * cause + axis, 2)
        matrix += sparse.csr_array((((loads(nudged) - start) / NUDGE).ravel(), where), shape=matrix.shape)
    return matrix


def equilibrium(pose: Pose, tension: Array, loads: Loads, free: slice = slice(2, -2)) -> Pose:
    """Tension is an unknown of its own, so the false stretch of a turning step does not enter the stiffness."""
    chain, tether = pose.chain, np.zeros(pose.position.shape)
    for _ in range(ITERATIONS):
        outer = load_stiffness(loads, pose.position) + sparse.diags_array(tether.ravel())
        stiffness = pose.stiffness(tension, pose.shear, chain.hinges.elastic)
        if not _is_stable((stiffness + sparse.diags_array(np.maximum(outer.diagonal(), 0)))[free, free]):
            stiffness = pose.stiffness(np.abs(tension) + 1e-3 * chain.mass[1:], 0 * pose.shear, chain.hinges.elastic)
        step = np.zeros(pose.position.size)
        unbalanced = (pose.forces() + loads(pose.position)).ravel()
        step[free] = spsolve((stiffness + outer)[free, free].tocsc(), unbalanced[free])
        if not np.isfinite(step).all():
            break
        share = LARGEST_TURN / max(np.abs(pose.turning @ step).max(), LARGEST_TURN)
        tension = tension + share * (pose.tension + chain.axial / chain.lengths * (pose.stretching @ step) - tension)
        before, pose = pose, Pose(chain, pose.position + share * step.reshape(-1, 2), pose.clamps)
        tether[:, 1] = np.maximum(tether[:, 1] / 2, _buoyancy_secant(before, pose))
        if np.abs(step).max() < 1e-9 * chain.line.length:
            return pose
    raise InputError(UNSOLVED)


def _buoyancy_secant(before: Pose, after: Pose) -> Array:
    """The stiffness that a step through the surface met. Without it a floating length leaps in and out."""
    chain, rise = after.chain, np.abs(after.position - before.position)[:, 1]
    has_leapt = (before.position[:, 1] * after.position[:, 1] < 0) & (rise > chain.diameter / 2)
    return has_leapt * chain.is_buoyant * GRAVITY * chain.displaced / np.maximum(rise, chain.diameter)


def _is_stable(stiffness: sparse.csr_array) -> bool:
    try:
        linalg.cholesky_banded([np.pad(stiffness.diagonal(band), (0, band)) for band in range(BANDS)], lower=True)
    except (linalg.LinAlgError, ValueError):
        return False
    return True
