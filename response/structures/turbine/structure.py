"""The tower and its leg. A height is measured along the tower, up from the cardan joint at its keel."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Section:
    """A closed cone, or a cylinder."""

    length: float
    diameters: tuple[float, float]  # at the bottom and the top
    mass: float  # per metre
    cd: float = 1.0
    ca: float = 1.0


@dataclass(frozen=True, kw_only=True)
class PointMass:
    height: float
    mass: float


@dataclass(frozen=True, kw_only=True)
class Slices:
    """Short lengths of the tower, from the keel up. Each is taken as a cylinder of its own volume."""

    bottom: Array
    length: Array
    diameter: Array
    area: Array
    cd: Array
    ca: Array

    def wet(self, waterline: float) -> tuple[Array, Array]:
        """The length of each below this height, and the middle of that length."""
        length = np.clip(waterline - self.bottom, 0, self.length)
        return length, self.bottom + length / 2

    @property
    def faces(self) -> Array:
        """Rows of a height and the area that faces down there: the keel, the steps between slices, and the top."""
        areas = np.diff(self.area, prepend=0.0, append=0.0)
        return np.column_stack([[*self.bottom, self.bottom[-1] + self.length[-1]], areas])[areas != 0]


@dataclass(frozen=True, kw_only=True)
class Turbine:
    sections: tuple[Section, ...]  # from the keel up
    masses: tuple[PointMass, ...] = ()
    leg_length: float  # unstretched
    leg_axial_stiffness: float  # EA
    stiffness_damping: float = 0.005  # s; the leg's dashpot over its spring
    keel_added_mass: tuple[float, float] = (0.0, 0.0)  # across the tower and along it
    thrust: float = 0.0  # level, along the waves
    thrust_height: float = 0.0

    @cached_property
    def joints(self) -> Array:
        """The heights of the sections' ends."""
        return np.cumsum([0.0, *(section.length for section in self.sections)])

    @property
    def length(self) -> float:
        return float(self.joints[-1])

    @property
    def leg_spring(self) -> float:
        return self.leg_axial_stiffness / self.leg_length

    def mass_moments(self, above: float = -np.inf) -> Array:
        """The sums of mass × heightⁿ for n = 0, 1, 2, over all that is above a height."""
        orders = np.arange(3)
        integrals = np.diff(np.maximum(self.joints, above)[:, None] ** (orders + 1), axis=0) / (orders + 1)
        points = sum(point.mass * point.height**orders for point in self.masses if point.height > above)
        return np.asarray([section.mass for section in self.sections] @ integrals + points)

    def sliced(self, cuts: Array) -> Slices:
        """Cut at these heights and at the sections' ends."""
        edges = np.unique(np.clip([*cuts, *self.joints], 0, self.length))
        bottom, length = edges[:-1], np.diff(edges)
        at = np.searchsorted(self.joints, bottom, side="right") - 1
        low, high, cd, ca = np.array([(*each.diameters, each.cd, each.ca) for each in self.sections])[at].T
        taper = (high - low) / np.diff(self.joints)[at]
        diameter = low + taper * (bottom + length / 2 - self.joints[at])
        area = np.pi / 4 * (diameter**2 + (taper * length) ** 2 / 12)
        return Slices(bottom=bottom, length=length, diameter=diameter, area=area, cd=cd, ca=ca)

    def volume(self, waterline: float) -> float:
        """Of the tower below this height."""
        slices = self.sliced(np.array([waterline]))
        return float(slices.area @ slices.wet(waterline)[0])
