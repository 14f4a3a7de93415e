"""An upright hull of cylinders at one draft: its hydrostatics, and its linear loads from waves.

Vectors hold surge, heave and pitch of the hull's point at the waterline. Positive pitch tips the deck along +x.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss

from environment.common.arrays import Array
from environment.common.constants import GRAVITY, WATER_DENSITY
from response.structures.spar.structure import Spar
from response.waves.linear import Complex, depth_profile, vertical_velocity

CROWDING = 3.0  # m under the surface, within which stations are about evenly spaced
SURFACE_RANGE = 20.0  # m that the surface commonly moves
POINTS = 4.0  # for each factor e in depth


class Stations(NamedTuple):
    """Points that keep their place along the wet part of a section, as the surface moves.

    Fixed strips would not do. Their error varies with the surface's height, which gives a slow force, and a moored hull
    answers that at resonance: with strips of 3 m, pitch was up to 17% out.
    """

    bottom: Array  # of the point's section
    length: Array  # of that section
    place: Array  # 0 at its bottom, and 1 where its wet part ends
    share: Array  # of the wet length


def levers(z: Array) -> Array:
    """The motion along x at these heights, for a unit of surge, heave and pitch, as [z, 3]."""
    return np.column_stack([np.ones_like(z), np.zeros_like(z), z])


@dataclass(frozen=True)
class Hull:
    spar: Spar
    draft: float

    @cached_property
    def joints(self) -> Array:
        """The heights of the sections' ends."""
        return np.cumsum([0.0, *self._each("length")]) - self.draft

    @property
    def freeboard(self) -> float:
        return float(self.joints[-1])

    def diameter(self, z: Array) -> Array:
        return self._along("diameter", z)

    def drag(self, z: Array) -> Array:
        return WATER_DENSITY / 2 * self._along("cd", z) * self.diameter(z)

    def displaced(self, z: Array) -> Array:
        """Mass of water per metre."""
        return WATER_DENSITY * np.pi / 4 * self.diameter(z) ** 2

    def inertia(self, z: Array) -> Array:
        return (1 + self._along("ca", z)) * self.displaced(z)

    @property
    def displacement(self) -> float:
        """In kg."""
        return float(WATER_DENSITY * np.pi / 4 * self._each("diameter") ** 2 @ np.diff(np.minimum(self.joints, 0)))

    @property
    def heave_stiffness(self) -> float:
        return float(WATER_DENSITY * GRAVITY * np.pi * self.face_steps(2).sum())

    @property
    def buoyant_stiffness(self) -> float:
        """In pitch, from the buoyancy and the waterplane, without the weight."""
        z, length = self.points
        return float(GRAVITY * (self.displaced(z) * z @ length + self.face_moments.sum()))

    @property
    def added_mass(self) -> Array:
        z, length = self.points
        across = levers(z).T * (self.inertia(z) - self.displaced(z)) * length @ levers(z)
        return across + np.diag([0.0, self._face_masses.sum(), 0.0])

    @cached_property
    def stations(self) -> Stations:
        """Gauss's points in the logarithm of the depth, so that they crowd where the waves' motion is."""
        points = []
        for bottom, top in pairwise(self.joints):
            scale = CROWDING + max(-top - SURFACE_RANGE, 0)
            width = np.log1p(min(top - bottom, SURFACE_RANGE - min(bottom, 0)) / scale)
            x, weight = leggauss(2 + int(np.ceil(POINTS * width)))
            grown = np.exp(width * (1 - x) / 2)
            place, share = 1 - (grown - 1) / np.expm1(width), weight * grown / (weight @ grown)
            points.append([np.full(len(x), bottom), np.full(len(x), top - bottom), place, share])
        return Stations(*np.hstack(points))

    @cached_property
    def points(self) -> tuple[Array, Array]:
        """The heights of the stations in still water, and the lengths that they stand for."""
        bottom, length, place, share = self.stations
        wet = np.minimum(length, -bottom)
        return (bottom + place * wet)[wet > 0], (share * wet)[wet > 0]

    @property
    def faces(self) -> Array:
        """The heights of the keel and of the joints under water."""
        return self.joints[:-1][self.joints[:-1] < 0]

    def face_steps(self, power: int) -> Array:
        """How much this power of the radius grows upwards at each face."""
        return np.diff((self._each("diameter") / 2) ** power, prepend=0.0)[: len(self.faces)]

    @property
    def heave_drag(self) -> tuple[Array, Array]:
        """The heights of the faces that look down, and ρ Cd A / 2 of each."""
        drag = WATER_DENSITY / 2 * self.spar.heave_cd * np.pi * self.face_steps(2)
        return self.faces[drag > 0], drag[drag > 0]

    @property
    def face_moments(self) -> Array:
        """For a unit of the water's acceleration along x, which gives the pressure a slope across each face."""
        return WATER_DENSITY * np.pi / 4 * self.face_steps(4)

    @property
    def inertia_weights(self) -> tuple[Array, Array]:
        """Heights, and the loads [3, z] for a unit of the water's acceleration along x at each."""
        z, length = self.points
        on_faces = np.outer([0, 0, 1], self.face_moments)
        return np.concatenate([z, self.faces]), np.hstack([levers(z).T * self.inertia(z) * length, on_faces])

    def heave_force(self, omega: Array, depth: float) -> Complex:
        """Per metre of elevation: the undisturbed pressure on the faces, and their added mass in the flow."""
        pressure = WATER_DENSITY * GRAVITY * depth_profile(omega, self.faces, depth)
        acceleration = 1j * omega * vertical_velocity(omega, self.faces, depth)
        return np.asarray(np.pi * self.face_steps(2) @ pressure + self._face_masses @ acceleration, complex)

    @property
    def _face_masses(self) -> Array:
        return self.spar.heave_ca * WATER_DENSITY * 2 * np.pi / 3 * np.abs(self.face_steps(3))

    def _each(self, name: str) -> Array:
        return np.array([getattr(section, name) for section in self.spar.sections])

    def _along(self, name: str, z: Array) -> Array:
        return self._each(name)[np.searchsorted(self.joints[1:-1], z)]
