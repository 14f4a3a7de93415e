"""The riser as Hermite beam elements with geometric stiffness.

The coordinates are each node's displacement and slope, less those that are held, followed by the vessel's displacement
at still water and its tilt. A lower joint that stands on a stack has two slopes. One beam serves both planes.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval
from scipy import linalg, sparse

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from response.quadrature import gauss_points
from response.structures.riser.mesh import graded_points
from response.structures.riser.structure import Riser
from response.waves.sea import Current

_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
FREE, VESSEL = slice(None, -2), slice(-2, None)
_BUCKLES = (
    "the riser buckles: it is in compression above the tensioner ring. Add top_tension, or make the sections above the "
    "ring lighter or stiffer."
)
_FALLS = " Or the stack falls over under its own weight: make its sections or the soil stiffer."


def largest_responses(magnitudes: Array) -> dict[str, Array]:
    """The named responses, from the magnitudes of the rows of `Beam.read_out`."""
    return {
        "moment": magnitudes[2:].max(axis=0),
        "lower_angle_deg": np.degrees(magnitudes[0]),
        "upper_angle_deg": np.degrees(magnitudes[1]),
    }


class Beam:
    def __init__(self, riser: Riser, *, fineness: float = 2.0) -> None:
        self.riser = riser
        self.nodes = graded_points(riser, surface_spacing=1.0, omega=4 * np.pi, fineness=fineness)
        z, weight = gauss_points(self.nodes)
        pipe = self._integral(z, weight * riser.along("bending_stiffness", z), 2)
        pipe += self._integral(z, weight * riser.tension(z), 1)
        if riser.stack:
            pipe += self._integral(z, weight * riser.stack.soil_stiffness(z), 0)
            pipe += self._integral(*riser.stack.point_springs(), 0)
        self.mass = self._integral(z, weight * riser.virtual_mass(z), 0)
        self.damping = riser.stiffness_damping * pipe  # joints and tensioners are undamped
        joints = self.joint_angles()
        self.stiffness = pipe + joints.T @ np.diag([riser.lower_stiffness, riser.upper_stiffness]) @ joints
        if riser.tensioners:
            self.stiffness += self._ring.T @ riser.tensioners.stiffness() @ self._ring
            self.mass += riser.tensioners.ring_mass * np.outer(self._ring[0], self._ring[0])
        try:
            self._factor = linalg.cho_factor(self.stiffness[FREE, FREE])
        except linalg.LinAlgError:
            raise InputError(_BUCKLES + _FALLS * bool(riser.stack)) from None

    def shapes(self, z: Array, derivative: int = 0) -> sparse.csr_array:
        """The matrix from coordinates to the displacement at these heights, or to a derivative of it."""
        element = np.searchsorted(self.nodes[1:-1], z)
        length = np.diff(self.nodes)[element]
        values = polyval((z - self.nodes[element]) / length, polyder(_HERMITE, derivative)) / length**derivative
        values[1::2] *= length
        where = np.tile(np.arange(len(z)), 4), self._element_ends[:, element].ravel()
        return sparse.csr_array((values.ravel(), where), shape=(len(z), self._nodal.shape[0])) @ self._nodal

    def joint_angles(self) -> Array:
        """Rows for the lower joint's angle from the stack or the vertical, and the upper joint's from the vessel's."""
        slopes = self._element_ends[[1, 3], [self._hinge, -1]]
        angles = self._nodal[slopes].toarray()
        if self._hinge:
            angles[0] -= self._nodal[slopes[:1] - 1].toarray()[0]
        angles[1, -1] -= 1
        return angles

    @cached_property
    def set_down(self) -> Array:
        """G, such that the tensioners' hold sinks by x G x / 2."""
        z, weight = gauss_points(self.nodes)
        return self._integral(z, weight * (z < self.riser.pulled_z), 1)

    @cached_property
    def per_tension(self) -> Array:
        """The stiffness that a unit more of lift gives: in the pipe, and in the lines that carry it."""
        if lines := self.riser.tensioners:
            return self.set_down + self._ring.T @ lines.stiffness() @ self._ring / lines.upward_pull
        return self.set_down

    def read_out(self, z: Array) -> Array:
        """Rows for the two joint angles in radians, then for the elastic bending moment at each height."""
        moments = self.riser.along("bending_stiffness", z)[:, None] * self.shapes(z, 2).toarray()
        return np.vstack([self.joint_angles(), moments])

    def deflection(self, forces: Array) -> Array:
        """The static response to generalised forces, with the vessel held."""
        result = np.zeros_like(forces)
        result[FREE] = linalg.cho_solve(self._factor, forces[FREE])
        return result

    @cached_property
    def vessel_shapes(self) -> Array:
        """Two columns: the static response to a unit displacement of the vessel, and to a unit tilt."""
        return self._vessel().T - self.deflection(self.stiffness[:, VESSEL])

    @cached_property
    def modes(self) -> tuple[Array, Array]:
        """The lower half of the natural frequencies, ascending, and their shapes of unit modal mass."""
        # Solving for 1/omega² keeps the low modes accurate however stiff the shortest element is.
        inverse, vectors = linalg.eigh(self.mass[FREE, FREE], self.stiffness[FREE, FREE])
        lowest = slice(None, len(inverse) // 2, -1)
        omega = inverse[lowest] ** -0.5
        return omega, np.pad(vectors[:, lowest] * omega, ((0, 2), (0, 0)))

    def static(self, current: Current) -> Array:
        """Coordinates under the offset and the current."""
        return self.deflection(self.current_forces([current])[:, 0]) + self.riser.offset * self.vessel_shapes[:, 0]

    def current_forces(self, parts: Sequence[Current]) -> Array:
        """Generalised forces, a column for each of the current's components."""
        z, weight = gauss_points(self.nodes)
        velocity = np.array([part.at(z) * (z < 0) for part in parts])
        return self.shapes(z).T @ (weight * self.riser.along("drag", z) * np.linalg.norm(velocity, axis=0) * velocity).T

    @cached_property
    def _ring(self) -> Array:
        """Rows for the coordinates of `Tensioners.stiffness`."""
        at = np.array([self.riser.pulled_z])
        return np.vstack([self.shapes(at).toarray(), self.shapes(at, 1).toarray(), self._vessel()])

    @cached_property
    def _hinge(self) -> int:
        """The node at the lower joint."""
        return int(np.abs(self.nodes - self.riser.bottom_z).argmin())

    @cached_property
    def _element_ends(self) -> Integers:
        """Where each element's two displacements and slopes are among the nodal values, as [4, element]."""
        ends = 2 * np.arange(len(self.nodes) - 1) + np.arange(4)[:, None]
        if self._hinge:
            ends[:, self._hinge :] += 1
            ends[0, self._hinge] -= 1
        return ends

    @cached_property
    def _nodal(self) -> sparse.csr_array:
        """The matrix from coordinates to all nodal displacements and slopes."""
        size, stack = int(self._element_ends.max()) + 1, self.riser.stack
        held = [0] if stack is None else [0, 1] if stack.is_fixed else []
        free = np.delete(np.arange(size), [*held, size - 2])
        matrix = sparse.lil_array((size, len(free) + 2))
        matrix[free, np.arange(len(free))] = 1
        matrix[size - 2, VESSEL] = [1, self.riser.top_z]
        return matrix.tocsr()

    def _vessel(self) -> Array:
        return np.eye(2, self._nodal.shape[1], self._nodal.shape[1] - 2)

    def _integral(self, z: Array, weight: Array, derivative: int) -> Array:
        shapes = self.shapes(z, derivative)
        return (shapes.T @ sparse.diags_array(weight) @ shapes).toarray()
