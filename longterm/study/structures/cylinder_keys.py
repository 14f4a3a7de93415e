"""The [response] table of a cylinder."""

from collections.abc import Iterator
from math import pi
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from environment.errors import InputError
from longterm.study.reading.plausible import Plausible, Relative, by_diameter, displaced_mass
from longterm.study.reading.table import Coefficient
from longterm.study.structure import Context, ResponseKeys, Structure
from longterm.study.structures.synthesis_keys import SynthesisKeys
from response.waves.linear import wavenumber

HIGHEST_CREST = 100.0  # m; a column of no stated height is this far above still water
SLENDER = 0.2  # diameter over wavelength, up to which Morison's equation holds; DNV-RP-C205


class CylinderKeys(ResponseKeys):
    takes_current = True

    diameter: Annotated[float, Plausible(0.05, 100, "m")] = Field(ge=0.01, le=200)
    height: Annotated[float | None, Plausible(1, 2000, "m")] = Field(default=None, ge=0.1, le=12_000)
    cd: Coefficient = Field(default=1.0, ge=0, le=10)
    ca: Coefficient = Field(default=1.0, ge=0, le=10)
    stretching: Literal["wheeler", "none"] = "wheeler"
    natural_period: Annotated[float | None, Plausible(0.1, 60, "s")] = Field(default=None, ge=0.1, le=100)
    damping_ratio: Annotated[float | None, Plausible(0.001, 0.5, "share")] = Field(default=None, ge=1e-3, le=1)
    mass: Annotated[float | None, Plausible(1, 1e8, "kg/m")] = Field(default=None, ge=1, le=1e9)
    top_mass: Annotated[float | None, Plausible(10, 1e9, "kg")] = Field(default=None, ge=0, le=1e11)
    waves: SynthesisKeys = SynthesisKeys()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.natural_period is None and (given := self.given("damping_ratio", "mass", "top_mass")):
            raise ValueError(f"{given[0]} has no effect on a rigid cylinder. Give natural_period, or remove it.")
        lacking = [key for key in ("damping_ratio", "mass", "height") if not self.given(key)]
        if self.natural_period and lacking:
            raise ValueError(f"a cylinder with a natural_period also needs {' and '.join(lacking)}. Add what it lacks.")
        return self

    def relative_ranges(self) -> Iterator[Relative]:
        displaced = displaced_mass(self.diameter)
        yield by_diameter("mass", 0.05 * displaced, 50 * displaced)
        if self.height:
            whole = displaced * self.height
            yield Relative("top_mass", 1e-3 * whole, 30 * whole, "a column of this size", "diameter")

    def build(self, context: Context) -> Structure:
        from joblib import cpu_count

        from longterm.study.structures.built_in import structure_of
        from response.structures.cylinder.column import Column, Flexibility
        from response.structures.cylinder.simulator import CylinderSimulator

        sea, flexibility = context.sea(self.waves.build()), None
        sea.require_current_in_line("cylinder")
        height = self.height or sea.depth + HIGHEST_CREST
        if height < sea.depth:
            raise InputError(
                f"height = {height:g} m does not reach the surface in {sea.depth:g} m of water. It is measured from "
                "the seabed: add the depth to the height above still water."
            )
        if self.natural_period and self.damping_ratio and self.mass:
            flexibility = Flexibility(
                natural_period=self.natural_period,
                damping_ratio=self.damping_ratio,
                mass=self.mass,
                top_mass=self.top_mass or 0.0,
            )
        shape = {"depth": sea.depth, "height": height, "diameter": self.diameter, "cd": self.cd, "ca": self.ca}
        column = Column(**shape, wheeler=self.stretching == "wheeler", flexibility=flexibility)
        simulator = CylinderSimulator(column, sea, jobs=context.jobs or cpu_count())
        return structure_of(
            simulator,
            warnings=self._diffraction(self.natural_period, sea.depth, "at the natural period"),
            sea_doubts=lambda hs, tp: (
                *self._diffraction(tp, sea.depth, f"at Tp {tp:.3g} s"),
                *_overtopping(hs, height - sea.depth, f"in Hs {hs:.3g} m"),
            ),
            more_wave_doubts=lambda wave, period: (
                *self._diffraction(period, sea.depth, f"at {period:g} s"),
                *_overtopping(wave / 2, height - sea.depth, f"in a wave {wave:g} m high"),
            ),
        )

    def _diffraction(self, period: float | None, depth: float, where: str) -> Iterator[str]:
        share = self.diameter * float(wavenumber(2 * pi / period, depth)) / (2 * pi) if period else 0.0
        if share > SLENDER:
            yield (
                f"{where} the diameter is {share:.2g} of a wavelength. Above {SLENDER:g} the cylinder diffracts the "
                "waves, and Morison's equation overstates their load."
            )


def _overtopping(crest: float, freeboard: float, where: str) -> Iterator[str]:
    """The highest crest of a sea state is about as high as Hs."""
    if crest > freeboard:
        yield (
            f"{where} crests pass the top, {freeboard:g} m above still water. Whatever stands there takes no load in "
            "this model: raise height, or add that load yourself."
        )
