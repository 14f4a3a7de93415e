"""The sections and the two ends of a flexible riser."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi, radians
from typing import Annotated

from pydantic import Field

from longterm.study.reading.plausible import Plausible, Relative, axial_stiffness_by_mass, by_diameter, displaced_mass
from longterm.study.reading.table import Coefficient, OneOrMore, Table
from response.structures.flexible_riser.line import Bending, End, Section, Stiffener

Stiffness = Annotated[float, Field(ge=0, le=1e12), Plausible(0, 1e11, "N m²")]
Curvature = Annotated[float, Field(ge=1e-6, le=10), Plausible(1e-4, 1, "1/m")]


class LineSectionKeys(Table):
    length: Annotated[float, Plausible(0.5, 10_000, "m")] = Field(ge=0.1, le=20_000)
    mass: Annotated[float, Plausible(0.5, 2e4, "kg/m")] = Field(ge=0.1, le=1e5)
    diameter: Annotated[float, Plausible(0.01, 8, "m")] = Field(ge=0.005, le=10)
    external_area: Annotated[float | None, Plausible(5e-5, 50, "m²")] = Field(default=None, ge=0, le=100)
    axial_stiffness: Annotated[float, Plausible(1e5, 1e12, "N")] = Field(ge=1e5, le=1e12)
    bending_stiffness: OneOrMore[Stiffness]
    knees: OneOrMore[Curvature] | None = None
    cd: Coefficient = Field(default=1.0, ge=0, le=10)
    ca: Coefficient = Field(default=1.0, ge=0, le=10)

    def require_consistent(self) -> None:
        slopes, knees = self.bending_stiffness, self.knees or []
        if len(slopes) > 3 or len(knees) != len(slopes) - 1:
            raise ValueError(
                f"bending_stiffness has {len(slopes)} slopes and knees has {len(knees)} curvatures. Give one, two or "
                "three slopes, and the curvature in 1/m at which each after the first begins."
            )
        if knees and (slopes[-1] == 0 or any(a <= b for a, b in pairwise(slopes))):
            raise ValueError("bending_stiffness must fall, from stuck layers to full slip, and stay above 0.")
        if any(a >= b for a, b in pairwise(knees)):
            raise ValueError("knees must rise. Give the curvature of first slip, and then that of full slip.")

    def relative_ranges(self) -> Iterator[Relative]:
        area, displaced = pi / 4 * self.diameter**2, displaced_mass(self.diameter)
        yield by_diameter("mass", 0.05 * displaced, 40 * displaced)
        yield by_diameter("external_area", 0.02 * area, 15 * area)
        yield axial_stiffness_by_mass(self.mass)
        # EI / (m D²) is 3e6 m²/s² for a bare steel tube, and under 100 for a cable with floats.
        inertia = min(max(self.mass, displaced / 2), 8 * displaced) * self.diameter**2
        yield by_diameter("bending_stiffness", 10 * inertia, 1e7 * inertia)

    def build(self) -> Section:
        slopes = tuple(max(slope, 1e-3) for slope in self.bending_stiffness)  # a chain has none
        return Section(
            **self.model_dump(include={"length", "mass", "diameter", "axial_stiffness", "cd", "ca"}),
            area=pi * self.diameter**2 / 4 if self.external_area is None else self.external_area,
            bending=Bending(slopes=slopes, knees=tuple(self.knees or ())),
        )


class StiffenerKeys(Table):
    length: Annotated[float, Plausible(0.3, 40, "m")] = Field(ge=0.2, le=100)
    base_diameter: Annotated[float, Plausible(0.05, 4, "m")] = Field(ge=0.01, le=10)
    tip_diameter: Annotated[float, Plausible(0.02, 3, "m")] = Field(ge=0.01, le=10)
    bore: Annotated[float | None, Plausible(0.02, 2, "m")] = Field(default=None, ge=0.005, le=10)
    modulus: Annotated[float, Plausible(2e6, 2.5e11, "Pa")] = Field(ge=1e5, le=1e12)

    def build(self, pipe_diameter: float) -> Stiffener:
        bore = self.bore or pipe_diameter
        if not self.base_diameter >= self.tip_diameter >= bore:
            raise ValueError(
                f"a stiffener narrows from base_diameter to tip_diameter, round a bore of {bore:g} m. Give its outer "
                "diameters, in m."
            )
        return Stiffener(**self.model_dump() | {"bore": bore})


class EndKeys(Table):
    clamped: bool = False
    angle_deg: Annotated[float | None, Plausible(0, 180, "deg")] = Field(default=None, ge=-180, le=180)
    stiffener: StiffenerKeys | None = None

    def require_consistent(self) -> None:
        if not self.clamped and (given := self.given("angle_deg", "stiffener")):
            raise ValueError(f"{given[0]} needs a clamped end. Set clamped = true, or remove it.")

    def build(self, *, x: float, z: float, pipe_diameter: float, way: float) -> End:
        """`angle_deg` is from the upward vertical, and positive the `way` in x that the line runs to its top."""
        return End(
            x=x,
            z=z,
            is_clamped=self.clamped,
            angle=None if self.angle_deg is None else pi / 2 - way * radians(self.angle_deg),
            stiffener=self.stiffener.build(pipe_diameter) if self.stiffener else None,
        )


class BottomKeys(EndKeys):
    x: Annotated[float, Plausible(0, 10_000, "m")] = Field(ge=-20_000, le=20_000)
    z: Annotated[float | None, Plausible(0, 5000, "m")] = Field(default=None, ge=-11_000, le=100)


class TopKeys(EndKeys):
    z: Annotated[float, Plausible(0, 5000, "m")] = Field(ge=-11_000, le=100)
