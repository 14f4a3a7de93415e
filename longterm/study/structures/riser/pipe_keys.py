"""The tables under [response.pipes]."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field, field_validator

from longterm.study.reading.plausible import Plausible, Relative
from longterm.study.reading.table import ContentsDensity, Positive, Table, suggestion
from response.structures.riser.codes.grades import GRADES
from response.structures.riser.pipe import Pipe

STRENGTHS = ("yield_strength", "tensile_strength")
LEAST_STRENGTH, GREATEST_STRENGTH = 1e7, 5e9
LEAST_WALL_LEFT = 1e-4


class PipeKeys(Table):
    inner_diameter: Annotated[float | None, Plausible(0.02, 2, "m")] = Field(default=None, ge=0.01, le=5)
    outer_diameter: Annotated[float | None, Plausible(0.025, 2, "m")] = Field(default=None, ge=0.02, le=6)
    wall: Annotated[float, Plausible(0.001, 0.2, "m")] = Field(ge=0.001, le=0.5)
    contents_density: ContentsDensity = Field(ge=0, le=5000)
    youngs_modulus: Annotated[float, Plausible(1e9, 5e11, "Pa")] = Field(default=Pipe.youngs_modulus, ge=1e9, le=1e13)
    density: Annotated[float, Plausible(900, 10_000, "kg/m³")] = Field(default=Pipe.density, ge=500, le=30_000)
    poisson_ratio: Annotated[float, Plausible(0.1, 0.5)] = Field(default=Pipe.poisson_ratio, ge=0, le=0.5)
    grade: str | None = None
    yield_strength: Annotated[float | None, Plausible(1e7, 2e9, "Pa")] = None
    tensile_strength: Annotated[float | None, Plausible(1e7, 2.5e9, "Pa")] = None
    corrosion_allowance: Annotated[float, Plausible(1e-4, 0.02, "m")] = Field(
        default=Pipe.corrosion_allowance, ge=0, le=0.1
    )
    fabrication_tolerance: Annotated[float, Plausible(0.002, 0.3, "share")] = Field(
        default=Pipe.fabrication_tolerance, ge=0, le=0.5
    )
    fabrication_factor: Annotated[float, Plausible(0.6, 1)] = Field(default=Pipe.fabrication_factor, ge=0.5, le=1)
    ovality: Annotated[float, Plausible(5e-4, 0.05, "share")] = Field(default=Pipe.ovality, ge=0, le=0.1)
    bare_mass: Annotated[Positive | None, Plausible(1, 1e4, "kg/m")] = None

    @field_validator("grade")
    @classmethod
    def _check_grade(cls, grade: str | None) -> str | None:
        if grade is not None and grade.upper() not in GRADES:
            nearest = suggestion(grade, map(str.lower, GRADES)).replace("x", "X")
            raise ValueError(f"unknown grade '{grade}'. {nearest} Or give {' and '.join(STRENGTHS)}.")
        return grade and grade.upper()

    @field_validator(*STRENGTHS)
    @classmethod
    def _check_strength(cls, strength: float | None) -> float | None:
        if strength is not None and not LEAST_STRENGTH <= strength <= GREATEST_STRENGTH:
            raise ValueError(f"{strength:g} Pa is no strength of a riser's metal. Write 555 MPa as 555e6.")
        return strength

    def require_consistent(self) -> None:
        self.require_one_of("inner_diameter", "outer_diameter")
        if len(self.given(*STRENGTHS)) not in ((0,) if self.grade else (0, 2)):
            raise ValueError("give either grade, or both yield_strength and tensile_strength.")
        if (self.tensile_strength or 0) < (self.yield_strength or 0):
            raise ValueError("tensile_strength is under yield_strength. Swap them, or mend one.")
        pipe = self.build()
        if pipe.inner_diameter <= 0:
            raise ValueError(f"a wall of {self.wall:g} m leaves no bore. Thin it, or widen outer_diameter.")
        if pipe.thinnest_wall < LEAST_WALL_LEFT:
            raise ValueError(
                f"corrosion_allowance and fabrication_tolerance leave nothing of a wall of {self.wall:g} m. The "
                "allowance is in m, and the tolerance is a share of the wall."
            )

    def relative_ranges(self) -> Iterator[Relative]:
        steel = self.build().empty_mass
        yield Relative("bare_mass", 0.5 * steel, 20 * steel, "its wall and diameter")

    def build(self) -> Pipe:
        keys = self.model_dump(include=set(PipeKeys.model_fields) - {"grade", "outer_diameter"})
        if self.outer_diameter is not None:
            keys["inner_diameter"] = self.outer_diameter - 2 * self.wall
        if self.grade:
            keys |= zip(STRENGTHS, GRADES[self.grade], strict=True)
        return Pipe(**keys)
