"""The [response] table of a floating turbine."""

from collections.abc import Iterator
from math import inf
from typing import Annotated

from pydantic import Field

from longterm.study.reading.plausible import Plausible, Relative, by_diameter, displaced_mass
from longterm.study.reading.table import Coefficient, NotNegative, OneOrMore, Positive, StiffnessDamping, Table
from longterm.study.structure import Context, Note, ResponseKeys, Structure
from longterm.study.structures.shared.notes import LINEAR_WAVES, morison_notes
from longterm.study.structures.shared.synthesis_keys import SynthesisKeys
from response.structures.turbine.structure import PointMass, Section, Turbine

Height = Annotated[float, Field(ge=0, le=2000), Plausible(0, 500, "m")]
Diameter = Annotated[float, Field(ge=0, le=100), Plausible(0.05, 40, "m")]
AddedMasses = Annotated[list[NotNegative], Field(min_length=2, max_length=2), Plausible(5e3, 5e7, "kg")]


class SectionKeys(Table):
    length: Annotated[float, Plausible(0.1, 400, "m")] = Field(ge=0.01, le=1000)
    diameter: Annotated[OneOrMore[Diameter], Field(max_length=2)]
    mass: Annotated[Positive, Plausible(1, 5e5, "kg/m")]
    cd: Coefficient = Field(default=1.0, ge=0, le=20)
    ca: Coefficient = Field(default=1.0, ge=0, le=20)

    def relative_ranges(self) -> Iterator[Relative]:
        if displaced := displaced_mass(max(self.diameter)):
            yield by_diameter("mass", 0.002 * displaced, 5 * displaced)

    def build(self) -> Section:
        ends = (self.diameter[0], self.diameter[-1])
        return Section(length=self.length, diameters=ends, mass=self.mass, cd=self.cd, ca=self.ca)


class MassKeys(Table):
    height: Height
    mass: Annotated[Positive, Plausible(100, 5e7, "kg")]


class LegKeys(Table):
    length: Annotated[float, Plausible(2, 3000, "m")] = Field(ge=1, le=11_000)
    axial_stiffness: Annotated[float, Plausible(1e8, 1e12, "N")] = Field(ge=1e3, le=1e14)


class ThrustKeys(Table):
    force: Annotated[float, Plausible(5e3, 1e7, "N")] = Field(ge=-1e9, le=1e9)
    height: Height | None = None


class TurbineKeys(ResponseKeys):
    takes_current = True

    sections: Annotated[list[SectionKeys], Field(min_length=1, max_length=200)]
    masses: Annotated[list[MassKeys], Field(max_length=200)] = []
    leg: LegKeys
    thrust: ThrustKeys = ThrustKeys(force=0.0)
    keel_added_mass: AddedMasses = [0.0, 0.0]
    stiffness_damping: StiffnessDamping = Field(default=0.005, ge=0.001, le=0.2)
    waves: SynthesisKeys = SynthesisKeys()

    def require_consistent(self) -> None:
        highest_mass = max((each.height for each in self.masses), default=0.0)
        for key, height in (("a mass's height", highest_mass), ("thrust.height", self.thrust.height or 0.0)):
            if height > 1.1 * self._top:
                raise ValueError(
                    f"{key}, {height:g} m, is far above the tower, whose sections add up to {self._top:g} m. "
                    "Heights are in m, up from the keel."
                )

    def relative_ranges(self) -> Iterator[Relative]:
        yield Relative(("thrust", "height"), 0.1 * self._top, inf, "the tower's height")
        # In tonnes, even ballast is under a thousandth of what the tower can float.
        displaced = sum(displaced_mass(min(section.diameter)) * section.length for section in self.sections)
        for at in range(len(self.masses)):
            yield Relative(("masses", at, "mass"), 5e-4 * displaced, inf, "the tower's volume")

    def assumptions(self) -> Iterator[Note]:
        yield "The tower is rigid, and moves in the plane of the waves, on one elastic leg that takes no compression."
        yield "The rotor is a steady, level thrust. It has no gusts, no control and no aerodynamic damping."
        yield "The load is Morison's, where the tower stands at each instant. There is no diffraction or slamming."
        yield LINEAR_WAVES
        yield from morison_notes()

    def build(self, context: Context) -> Structure:
        from longterm.study.structures.shared.built_in import structure_of
        from response.structures.turbine.simulator import TurbineSimulator
        from response.structures.turbine.validity import TurbineValidity

        turbine = Turbine(
            sections=tuple(section.build() for section in self.sections),
            masses=tuple(PointMass(height=each.height, mass=each.mass) for each in self.masses),
            leg_length=self.leg.length,
            leg_axial_stiffness=self.leg.axial_stiffness,
            stiffness_damping=self.stiffness_damping,
            keel_added_mass=(self.keel_added_mass[0], self.keel_added_mass[1]),
            thrust=self.thrust.force,
            thrust_height=self._top if self.thrust.height is None else self.thrust.height,
        )
        simulator = TurbineSimulator(turbine, context.sea(self.waves.build()), jobs=context.threads)
        return structure_of(simulator, simulator.units, TurbineValidity(simulator))

    @property
    def _top(self) -> float:
        return sum(section.length for section in self.sections)
