"""The tables that describe a riser's parts."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import pi, radians
from typing import Annotated, Literal

from pydantic import Field

from environment.common.constants import GRAVITY, WATER_DENSITY
from environment.errors import InputError
from longterm.study.reading.plausible import Plausible, Relative, by_diameter, displaced_mass
from longterm.study.reading.table import (
    Coefficient,
    ContentsDensity,
    NotNegative,
    Number,
    OneOrMore,
    Positive,
    Table,
    Three,
    Whole,
    suggestion,
)
from response.structures.riser.flex_joint import JointCurve
from response.structures.riser.pipe import Pipe
from response.structures.riser.section import Section
from response.structures.riser.stack import Stack
from response.structures.riser.tensioners import Heave, Tensioners

LONGEST_RIGID = 50.0  # m

Points = Annotated[OneOrMore[NotNegative], Field(max_length=200)]
LineEnd = Annotated[Three, Plausible(0.05, 30, "m"), Plausible(0.05, 30, "m"), Plausible(0, 300, "m")]


class SectionKeys(Table):
    length: Annotated[float, Plausible(0.07, 5000, "m")] = Field(ge=0.01, le=12_000)
    pipe: str | None = None
    mass: Annotated[Positive | None, Plausible(1, 1e5, "kg/m")] = None
    empty_mass: Annotated[Positive | None, Plausible(1, 1e5, "kg/m")] = None
    extra_mass: Annotated[NotNegative | None, Plausible(1, 1e5, "kg/m")] = None
    internal_area: Annotated[NotNegative | None, Plausible(1e-4, 100, "m²")] = None
    contents_density: ContentsDensity | None = Field(default=None, ge=0, le=1e12)
    effective_weight: Annotated[Number | None, Plausible(0, 1e6, "N/m")] = None
    external_area: Annotated[NotNegative | None, Plausible(5e-4, 100, "m²")] = None
    bending_stiffness: Annotated[float | None, Plausible(1e3, 1e12, "N m²")] = Field(default=None, ge=1, le=1e14)
    diameter: Annotated[float | None, Plausible(0.02, 12, "m")] = Field(default=None, ge=0, le=20)
    cd: Coefficient = Field(default=1.0, ge=0, le=20)
    ca: Coefficient = Field(default=1.0, ge=0, le=20)

    def require_consistent(self) -> None:
        if self.pipe is None:
            self._check_without_pipe()
        elif self.contents_density is not None:
            raise ValueError("the section's pipe gives contents_density. Remove it here.")
        elif len(masses := self.given("mass", "empty_mass", "extra_mass")) > 1:
            raise ValueError(f"give only one of {' and '.join(masses)}.")
        elif len(self.given("mass", "internal_area")) > 1:
            raise ValueError("mass includes the contents, so internal_area has no use. Remove one.")
        if self.effective_weight is not None:
            self.require_one_of("effective_weight", "external_area")

    def _check_without_pipe(self) -> None:
        if self.extra_mass is not None:
            raise ValueError("extra_mass is added to a pipe's own. Give pipe, or give the whole mass.")
        self.require_one_of("mass", "empty_mass")
        if len(self.given("empty_mass", "internal_area", "contents_density")) not in (0, 3):
            raise ValueError("give mass, with contents; or all of empty_mass, internal_area and contents_density.")
        for key in ("bending_stiffness", "diameter"):
            if getattr(self, key) is None:
                raise ValueError(f"{key} is missing. Add it, or name a pipe that gives it.")

    def relative_ranges(self) -> Iterator[Relative]:
        mass = self.mass or self.empty_mass
        displaced = displaced_mass(self.diameter or 0.0)
        if self.diameter:
            area = pi / 4 * self.diameter**2
            yield by_diameter("mass", 0.05 * displaced, 40 * displaced)
            yield by_diameter("empty_mass", 0.05 * displaced, 40 * displaced)
            yield by_diameter("internal_area", 0.005 * area, 2 * area)
            yield by_diameter("external_area", 0.02 * area, 15 * area)
            # EI / (m D²) is 3e6 m²/s² for a bare steel tube, and 2e4 for a BOP. A short part may be made rigid.
            inertia = min(max(mass or 0.0, displaced), 8 * displaced) * self.diameter**2
            stiffest = 1e9 if self.length <= LONGEST_RIGID else 5e7
            yield by_diameter("bending_stiffness", 1e4 * inertia, stiffest * inertia)
        if mass:
            # A weight in kN/m is at most a thousandth of that in air.
            most = 10 * GRAVITY * max(mass, displaced)
            yield Relative("effective_weight", 0.002 * GRAVITY * mass, most, "its mass", "mass")

    def ranges_by_pipe(self, pipe: Pipe) -> Iterator[Relative]:
        """The ranges of the keys that stand in for those of the section's pipe, or add to them."""
        for key, own, low, high in (
            ("mass", pipe.empty_mass, 0.2, 100),
            ("empty_mass", pipe.empty_mass, 0.2, 100),
            ("extra_mass", pipe.empty_mass, 0.01, 100),
            ("effective_weight", GRAVITY * pipe.empty_mass, 0.005, 100),
            ("internal_area", pipe.internal_area, 0.1, 10),
            ("external_area", pipe.external_area, 0.2, 100),
            ("diameter", pipe.outer_diameter, 0.5, 15),
            ("bending_stiffness", pipe.bending_stiffness, 0.02, 100),
        ):
            yield Relative(key, low * own, high * own, "its pipe")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.diameter == 0:
            for key in self.given("cd", "ca"):
                if getattr(self, key):
                    yield key, "ignored, as a diameter of 0 takes no load. Give the diameter, or remove this."

    def build(self, pipes: Mapping[str, Pipe]) -> Section:
        if self.pipe is not None and self.pipe not in pipes:
            fix = suggestion(self.pipe, pipes) if pipes else f"Add [response.pipes.{self.pipe}]."
            raise InputError(f"a section names the pipe {self.pipe!r}, which is not among the pipes. {fix}")
        pipe = None if self.pipe is None else pipes[self.pipe]
        keys = (self._from_pipe(pipe) if pipe else {}) | self.model_dump(exclude_none=True)
        mass = self.mass or keys["empty_mass"] + keys["internal_area"] * keys["contents_density"]
        area = keys.get("external_area", pi / 4 * keys["diameter"] ** 2)
        given = self.effective_weight
        return Section(
            mass=mass,
            weight_in_water=GRAVITY * (mass - WATER_DENSITY * area) if given is None else given,
            weight_in_air=GRAVITY * mass if given is None else given,
            pipe=pipe,
            **{key: keys[key] for key in ("length", "bending_stiffness", "diameter", "cd", "ca")},
        )

    def _from_pipe(self, pipe: Pipe) -> dict[str, float]:
        return {
            "empty_mass": pipe.empty_mass + (self.extra_mass or 0.0),
            "internal_area": pipe.internal_area,
            "contents_density": pipe.contents_density,
            "bending_stiffness": pipe.bending_stiffness,
            "diameter": pipe.outer_diameter,
        }


class JointKeys(Table):
    stiffness: Annotated[float, Plausible(1e4, 1e16, "N m/rad")] = Field(default=0.0, ge=0, le=1e16)
    angle_deg: Annotated[Points | None, Plausible(0.01, 90, "deg")] = None
    moment: Annotated[Points | None, Plausible(500, 1e8, "N m")] = None

    def require_consistent(self) -> None:
        if not self.given("angle_deg", "moment"):
            return
        self.require_one_of("stiffness", self.given("angle_deg", "moment")[0])
        if len(self.angle_deg or ()) != len(self.moment or ()):
            raise ValueError("give one moment, in N m, for each angle_deg.")
        angles, moments = zip(*self._points, strict=True)
        is_rising = all(b - a >= 1e-6 for a, b in pairwise(angles))
        if len(angles) < 2 or not is_rising or angles[-1] > 90:
            raise ValueError("angle_deg must rise from 0, where the moment is 0, to no more than 90.")
        if any(b < a for a, b in pairwise(moments)):
            raise ValueError("moment must not fall as the angle grows. Give the moment at each angle, not a stiffness.")

    @property
    def _points(self) -> list[tuple[float, float]]:
        points = list(zip(self.angle_deg or (), self.moment or (), strict=True))
        return points if points[0] == (0, 0) else [(0.0, 0.0), *points]

    def relative_ranges(self) -> Iterator[Relative]:
        if self.angle_deg:
            yield Relative(("angle_deg", len(self.angle_deg) - 1), 0.6, 90, "the end of a joint's curve")

    def build(self) -> tuple[float, JointCurve | None]:
        """The stiffness at small angles, and the curve if there is one."""
        if self.angle_deg is None:
            return self.stiffness, None
        angles, moments = zip(*self._points, strict=True)
        curve = JointCurve(angles=tuple(map(radians, angles)), moments=moments)
        return float(curve.slopes[0]), curve


class TensionerKeys(Table):
    lines: Annotated[Whole, Plausible(1, 32)] = Field(ge=1, le=100)
    line_tension: Annotated[Positive, Plausible(1e4, 2e7, "N")]
    ring_end: LineEnd
    vessel_end: LineEnd
    ring_mass: Annotated[NotNegative, Plausible(200, 5e5, "kg")] = 0.0

    def require_consistent(self) -> None:
        if self.vessel_end[2] <= self.ring_end[2]:
            raise ValueError("the lines must pull upward: give vessel_end a greater z than ring_end.")

    def build(self) -> Tensioners:
        return Tensioners(**self.model_dump())


class HeaveKeys(Table):
    stroke_limit: Annotated[float, Plausible(0.2, 20, "m")] = Field(ge=0.01, le=100)
    # The upper bound is about the stiffness of the riser's own stretch, which is left out.
    stiffness: Annotated[float, Plausible(1e3, 1e7, "N/m")] = Field(default=0.0, ge=0, le=1e7)
    damping: Annotated[float, Plausible(1e3, 1e7, "N s/m")] = Field(default=0.0, ge=0, le=1e8)

    def build(self) -> Heave:
        return Heave(**self.model_dump())


class SoilKeys(Table):
    depth: Annotated[Points, Plausible(0.1, 300, "m")]
    stiffness: Annotated[Points, Plausible(1e4, 5e9, "N/m²")]

    def require_consistent(self) -> None:
        if len(self.depth) != len(self.stiffness) or len(set(self.depth)) != len(self.depth):
            raise ValueError("give one stiffness for each depth under the seabed, and no depth twice.")
        if not any(self.stiffness):
            raise ValueError("this soil has no stiffness. Give it in N/m for each metre of conductor.")


class SpringKeys(Table):
    z: Annotated[Number, Plausible(5, 5000, "m")]
    stiffness: Annotated[Positive, Plausible(1e5, 1e12, "N/m")]


class StackKeys(Table):
    sections: Annotated[list[SectionKeys], Field(min_length=1, max_length=100)]
    soil: SoilKeys | None = None
    springs: Annotated[list[SpringKeys], Field(max_length=200)] = []
    foot: Literal["fixed", "free"] | None = None
    wellhead_z: Annotated[Number | None, Plausible(5, 5000, "m")] = None

    def require_consistent(self) -> None:
        if any(section.pipe is not None for section in self.sections):
            raise ValueError("the stack is not checked, so its sections take no pipe. Give their mass and stiffness.")
        if self.springs and not (self.soil or self.foot):
            raise ValueError('say what holds the foot besides the springs: foot = "fixed" or "free".')

    def relative_ranges(self) -> Iterator[Relative]:
        yield from (Relative(("sections", at, "length"), 0, 300, "a stack") for at in range(len(self.sections)))

    def build(self, *, top_z: float, seabed_z: float) -> Stack:
        return Stack(
            top_z=top_z,
            seabed_z=seabed_z,
            sections=tuple(section.build({}) for section in self.sections),
            is_fixed=self.foot == "fixed" if self.foot else self.soil is None,
            soil=tuple(sorted(zip(self.soil.depth, self.soil.stiffness, strict=True))) if self.soil else (),
            springs=tuple((spring.z, spring.stiffness) for spring in self.springs),
            wellhead=self.wellhead_z,
        )
