"""The table of a floater's mooring lines."""

from collections.abc import Iterator
from math import pi
from typing import Annotated

from pydantic import Field

from environment.common.constants import GRAVITY, WATER_DENSITY
from longterm.study.reading.plausible import Plausible, Relative, axial_stiffness_by_mass, by_diameter, displaced_mass
from longterm.study.reading.table import Direction, NotNegative, Table, Whole
from response.loads.mooring.catenary import Catenary, Segment
from response.loads.mooring.system import CatenaryMooring, Mooring, SpringMooring

MOST_LINES = 100
DENSEST_FIBRE = 3000.0  # kg/m³; sheathed wire is near 5,000, and polyester 1,400


class LineSectionKeys(Table):
    length: Annotated[float, Plausible(1, 10_000, "m")] = Field(ge=0.1, le=50_000)
    mass: Annotated[float, Plausible(0.5, 2e4, "kg/m")] = Field(gt=0, le=1e5)
    diameter: Annotated[float, Plausible(0.01, 2, "m")] = Field(ge=0, le=10)
    axial_stiffness: Annotated[float, Plausible(1e5, 1e11, "N")] = Field(ge=1e4, le=1e13)

    @property
    def weight(self) -> float:
        return GRAVITY * (self.mass - WATER_DENSITY * pi / 4 * self.diameter**2)

    def require_consistent(self) -> None:
        if self.weight < 0.01:
            raise ValueError(
                f"a catenary must sink, and this weighs {self.weight:.3g} N/m in water. mass is in kg/m in air, and "
                "diameter, in m, is that of a rod of the same volume."
            )

    def relative_ranges(self) -> Iterator[Relative]:
        if displaced := displaced_mass(self.diameter):
            yield by_diameter("mass", displaced, 40 * displaced)
        yield axial_stiffness_by_mass(self.mass)

    def build(self) -> Segment:
        is_steel = 0 < DENSEST_FIBRE * pi / 4 * self.diameter**2 < self.mass
        return Segment(length=self.length, weight=self.weight, axial_stiffness=self.axial_stiffness, is_steel=is_steel)


class MooringKeys(Table):
    lines: Annotated[Whole | None, Plausible(1, 50)] = Field(default=None, ge=1, le=MOST_LINES)
    azimuths_deg: Annotated[list[Direction], Field(min_length=1, max_length=MOST_LINES)] | None = None
    turn_deg: Direction = 0.0
    broken: Whole = Field(default=0, ge=0, le=MOST_LINES)
    fairlead_height: Annotated[float, Plausible(0, 400, "m")] = Field(ge=0, le=2000)
    fairlead_radius: Annotated[float, Plausible(0.1, 100, "m")] = Field(default=0.0, ge=0, le=500)
    stiffness: Annotated[float | None, Plausible(100, 1e9, "N/m")] = Field(default=None, gt=0, le=1e11)
    pretension: Annotated[NotNegative, Plausible(1e4, 5e7, "N")] = 0.0
    angle_deg: Annotated[float, Plausible(0, 90, "deg")] = Field(default=0.0, ge=0, le=90)
    sections: Annotated[list[LineSectionKeys], Field(min_length=1, max_length=20)] | None = None
    anchor_radius: Annotated[float | None, Plausible(2, 10_000, "m")] = Field(default=None, ge=0, le=50_000)

    def require_consistent(self) -> None:
        self.require_one_of("lines", "azimuths_deg")
        self.require_one_of("stiffness", "sections")
        if self.sections and (extra := self.given("pretension", "angle_deg")):
            raise ValueError(f"{extra[0]} is for springs. A catenary's follows from its length: remove the key.")
        if self.sections and self.anchor_radius is None:
            raise ValueError("catenaries need anchor_radius, in m from the hull's axis. Add it.")
        if self.stiffness and self.anchor_radius is not None:
            raise ValueError("anchor_radius is for catenaries. Remove it, and give a spring's slope as angle_deg.")
        count = len(self.azimuths)
        if self.broken > count:
            raise ValueError(f"broken = {self.broken}, but there are {count} lines. They count from 1, and 0 is none.")
        if self.broken and count == 1:
            raise ValueError("the only line is broken, so the hull is adrift. Add lines, or remove broken.")

    @property
    def azimuths(self) -> tuple[float, ...]:
        count = self.lines or 0
        return tuple(self.turn_deg + each for each in self.azimuths_deg or [360 * at / count for at in range(count)])

    def build(self, depth: float) -> Mooring:
        """All the lines, with the keel at z = 0."""
        if self.stiffness:
            return SpringMooring(
                azimuths_deg=self.azimuths,
                fairlead_radius=self.fairlead_radius,
                fairlead_z=self.fairlead_height,
                line_stiffness=self.stiffness,
                pretension=self.pretension,
                angle_deg=self.angle_deg,
            )
        return CatenaryMooring(
            azimuths_deg=self.azimuths,
            fairlead_radius=self.fairlead_radius,
            fairlead_z=self.fairlead_height,
            line=Catenary(tuple(section.build() for section in self.sections or ())),
            anchor_radius=self.anchor_radius or 0.0,
            depth=depth,
        )
