"""A line in the plane of the waves, as its user describes it. x runs along the waves, from the hang-off at rest."""

from dataclasses import dataclass, replace

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.constants import WATER_DENSITY
from response.hydro.vessel import Vessel

LIMP = 1.0  # N m²; a line with less bending stiffness is a chain


@dataclass(frozen=True, kw_only=True)
class Bending:
    """Moment against curvature on first loading: one slope more than knees. It unloads by Masing's (1926) rule."""

    slopes: tuple[float, ...]  # falling
    knees: tuple[float, ...] = ()  # curvatures, rising
    viscosity: float = 0.0  # moment per rate of curvature

    @property
    def knee_moments(self) -> Array:
        return np.cumsum(np.diff(self.knees, prepend=0.0) * self.slopes[:-1])

    def curvature(self, moment: Array) -> Array:
        past_knees = np.maximum(moment[..., None] - self.knee_moments, 0)
        return moment / self.slopes[0] + past_knees @ np.diff(1 / np.array(self.slopes))

    def loop_area(self, amplitude: float) -> float:
        """The energy that a metre loses in one cycle of curvature.

        >>> Bending(slopes=(5.0, 1.0), knees=(1.0,)).loop_area(3.0)
        32.0
        """
        knees = np.array(self.knees)
        return float(4 * -np.diff(self.slopes) * knees @ np.maximum(amplitude - knees, 0))

    def stiffened(self, by: float) -> "Bending":
        return replace(self, slopes=tuple(slope + by for slope in self.slopes))

    def linear(self, regime: int, *, amplitude: float = 0.0, period: float = 0.0) -> "Bending":
        """One slope, with the viscosity that loses as much as the loop does in such a cycle."""
        viscosity = self.loop_area(amplitude) * period / (2 * np.pi**2 * amplitude**2) if amplitude else 0.0
        return Bending(slopes=(self.slopes[min(regime, len(self.knees))],), viscosity=viscosity)


@dataclass(frozen=True, kw_only=True)
class Section:
    length: float  # unstretched
    mass: float  # per metre, with contents
    area: float  # that displaces water
    diameter: float  # for drag, added mass and the seabed
    axial_stiffness: float
    bending: Bending
    cd: float = 1.0
    ca: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Stiffener:
    """An elastic cone round the pipe, with no mass and no drag."""

    length: float
    base_diameter: float
    tip_diameter: float
    bore: float
    modulus: float

    def bending_stiffness(self, distance: Array) -> Array:
        diameter = np.interp(distance, [0, self.length], [self.base_diameter, self.tip_diameter])
        return self.modulus * np.pi / 64 * (diameter**4 - self.bore**4) * (distance < self.length)


@dataclass(frozen=True, kw_only=True)
class End:
    x: float = 0.0
    z: float
    is_clamped: bool = False
    # Of the line as it runs from bottom to top, anticlockwise from x. None is where it would point if pinned.
    angle: float | None = None
    stiffener: Stiffener | None = None


def way_from(bottom_x: float) -> float:
    """The sign of x in which a line runs to its top. For a plumb line it is that of the waves."""
    return -1.0 if bottom_x > 0 else 1.0


@dataclass(frozen=True, kw_only=True)
class Line:
    sections: tuple[Section, ...]  # from the bottom end
    bottom: End
    top: End
    depth: float
    water_density: float = WATER_DENSITY
    seabed_stiffness: float = 3e6  # pressure per metre of penetration
    stiffness_damping: float = 0.0
    wheeler: bool = True
    vessel: Vessel | None = None
    forced: tuple[float, float] | None = None  # the top's surge and heave per metre of elevation, in still water
    fineness: float = 1.0  # divides the elements and the time step

    @property
    def breaks(self) -> Array:
        """Lengths from the bottom end."""
        return np.cumsum([0.0, *(section.length for section in self.sections)])

    @property
    def length(self) -> float:
        return float(self.breaks[-1])

    @property
    def least_strain(self) -> float:
        """That of a straight line between the ends. It is negative if there is length to spare."""
        return float(np.hypot(self.top.x - self.bottom.x, self.top.z - self.bottom.z) / self.length - 1)

    def section_at(self, along: Array) -> Integers:
        return np.searchsorted(self.breaks[1:-1], along)

    def value(self, name: str, along: Array) -> Array:
        return np.array([getattr(section, name) for section in self.sections])[self.section_at(along)]

    def slope(self, regime: int, along: Array) -> Array:
        """Of the pipe's bending: 0 for the first, and −1 for the last."""
        return np.array([section.bending.slopes[regime] for section in self.sections])[self.section_at(along)]

    def stiffening(self, along: Array) -> Array:
        ends = ((self.bottom.stiffener, along), (self.top.stiffener, self.length - along))
        return sum((each.bending_stiffness(distance) for each, distance in ends if each), np.zeros_like(along))


@dataclass(frozen=True, kw_only=True)
class Shape:
    """A static state, at lengths `along` the line."""

    along: Array
    position: Array  # [place, (x, z)]
    tension: Array
    curvature: Array
