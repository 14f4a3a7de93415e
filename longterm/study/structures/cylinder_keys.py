"""The [response] table of a cylinder."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from environment.errors import InputError
from longterm.study.reading.plausible import Plausible, Relative, by_diameter, displaced_mass
from longterm.study.reading.table import Coefficient
from longterm.study.structure import Context, Note, ResponseKeys, Structure
from longterm.study.structures.shared.notes import LINEAR_WAVES, morison_notes
from longterm.study.structures.shared.synthesis_keys import SynthesisKeys

HIGHEST_CREST = 100.0  # m; a column of no stated height is this far above still water
OF_FLEXIBILITY = ("damping_ratio", "mass", "top_mass")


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

    def require_consistent(self) -> None:
        if self.natural_period is None and (given := self.given(*OF_FLEXIBILITY)):
            raise ValueError(f"{given[0]} has no effect on a rigid cylinder. Give natural_period, or remove it.")
        missing = [key for key in ("damping_ratio", "mass", "height") if not self.given(key)]
        if self.natural_period and missing:
            raise ValueError(f"a cylinder with a natural_period also needs {' and '.join(missing)}. Add what it lacks.")

    def relative_ranges(self) -> Iterator[Relative]:
        displaced = displaced_mass(self.diameter)
        yield by_diameter("mass", 0.05 * displaced, 50 * displaced)
        if self.height:
            whole = displaced * self.height
            yield Relative("top_mass", 1e-3 * whole, 30 * whole, "a column of this size", "diameter")

    def assumptions(self) -> Iterator[Note]:
        yield f"The column is uniform, {'flexible' if self.natural_period else 'rigid'}, and clamped at the seabed."
        yield (
            "The load is Morison's. There is no diffraction, ringing, slamming or wind, and nothing on top takes a "
            "load."
        )
        yield LINEAR_WAVES
        yield from morison_notes(self.stretching)

    def build(self, context: Context) -> Structure:
        from longterm.study.structures.shared.built_in import structure_of
        from response.structures.cylinder.column import Column, Flexibility
        from response.structures.cylinder.simulator import CylinderSimulator
        from response.structures.cylinder.validity import CylinderValidity

        sea = context.sea(self.waves.build())
        sea.require_current_in_line("cylinder")
        height = self.height or sea.depth + HIGHEST_CREST
        if height < sea.depth:
            raise InputError(
                f"height = {height:g} m does not reach the surface in {sea.depth:g} m of water. It is measured from "
                "the seabed: add the depth to the height above still water."
            )
        flexible = self.model_dump(include={"natural_period", *OF_FLEXIBILITY}, exclude_none=True)
        column = Column(
            depth=sea.depth,
            height=height,
            diameter=self.diameter,
            cd=self.cd,
            ca=self.ca,
            wheeler=self.stretching == "wheeler",
            flexibility=Flexibility(**flexible) if flexible else None,
        )
        simulator = CylinderSimulator(column, sea, jobs=context.threads)
        return structure_of(simulator, simulator.units, CylinderValidity(column))
