"""The [response] table of a spar."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import pi
from typing import Annotated, Literal

from pydantic import Field

from longterm.study.reading.plausible import Plausible, Relative, displaced_mass
from longterm.study.reading.table import Coefficient, Number, Table
from longterm.study.structure import Context, Note, ResponseKeys, Structure
from longterm.study.structures.shared.mooring_keys import MooringKeys
from longterm.study.structures.shared.notes import LINEAR_WAVES, morison_notes
from longterm.study.structures.shared.synthesis_keys import SynthesisKeys
from response.structures.spar.structure import Section, Spar

Dashpots = Annotated[list[Annotated[float, Field(ge=0, le=1e15)]], Field(min_length=3, max_length=3)]
LINEAR_DAMPING, PITCH_DAMPING = Plausible(1e3, 1e8, "N s/m"), Plausible(1e6, 1e12, "N m s/rad")
SURGE_PERIODS = (10.0, 3000.0)  # s
STEEP_DEG = 60.0  # steeper springs may be tendons, which are far stiffer


class HullSectionKeys(Table):
    length: Annotated[float, Plausible(0.02, 400, "m")] = Field(ge=0.01, le=2000)
    diameter: Annotated[float, Plausible(0.3, 150, "m")] = Field(ge=0.05, le=300)
    cd: Coefficient = Field(default=1.0, ge=0, le=20)
    ca: Coefficient = Field(default=1.0, ge=0, le=20)


class SteadyForceKeys(Table):
    force: Annotated[Number, Plausible(5e3, 5e7, "N")] = 0.0
    z: Annotated[float, Plausible(0, 300, "m")] = Field(default=0.0, ge=-2000, le=500)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.given("z") and not self.given("force"):
            yield "z", "ignored, as there is no force. Give force, in N."


class SparKeys(ResponseKeys):
    takes_current = True

    sections: Annotated[list[HullSectionKeys], Field(min_length=1, max_length=50)]
    draft: Annotated[float | None, Plausible(2, 400, "m")] = Field(default=None, ge=0.1, le=2000)
    mass: Annotated[float | None, Plausible(1e3, 2e9, "kg")] = Field(default=None, ge=1, le=1e11)
    centre_of_gravity: Annotated[float, Plausible(0.5, 300, "m")] = Field(ge=-2000, le=2000)
    radius_of_gyration: Annotated[float, Plausible(0.5, 200, "m")] = Field(ge=0.01, le=2000)
    heave_ca: Annotated[float, Plausible(0.05, 20)] = Field(default=1.0, ge=0, le=100)
    heave_cd: Annotated[float, Plausible(0.05, 20)] = Field(default=1.0, ge=0, le=100)
    damping_ratio: Annotated[float, Plausible(0.001, 0.5, "share")] = Field(default=0.0, ge=0, le=1)
    linear_damping: Annotated[Dashpots, LINEAR_DAMPING, LINEAR_DAMPING, PITCH_DAMPING] = [0.0, 0.0, 0.0]
    steady_force: SteadyForceKeys = SteadyForceKeys()
    stretching: Literal["wheeler", "none"] = "wheeler"
    waves: SynthesisKeys = SynthesisKeys()
    mooring: MooringKeys

    def require_consistent(self) -> None:
        if not self.given("draft", "mass"):
            raise ValueError("give draft, in m, or mass, in kg. Each follows from the other.")
        if self.centre_of_gravity <= 0:
            raise ValueError("centre_of_gravity is the height above the keel, so it is positive. Add the draft to a z.")
        if self.mooring.fairlead_height > self._height:
            raise ValueError(
                f"mooring.fairlead_height is above the hull, whose sections end {self._height:g} m over the keel."
            )

    @property
    def _height(self) -> float:
        return sum(section.length for section in self.sections)

    def relative_ranges(self) -> Iterator[Relative]:
        height = self._height
        displaced = sum(displaced_mass(section.diameter) * section.length for section in self.sections)
        yield Relative("mass", 0.02 * displaced, displaced, "the hull's volume")
        yield Relative("centre_of_gravity", 0.02 * height, 2 * height, "the hull's height")
        yield Relative("radius_of_gyration", 0.05 * height, 10 * height, "the hull's height")
        if self.mooring.angle_deg < STEEP_DEG:
            stiffest, softest = (displaced * (2 * pi / period) ** 2 for period in SURGE_PERIODS)
            lines = len(self.mooring.azimuths)
            yield Relative(("mooring", "stiffness"), softest / lines, stiffest / lines, "the hull's volume")

    def assumptions(self) -> Iterator[Note]:
        yield "The hull is rigid and slender, and moves in surge, heave and pitch, in the plane of the waves."
        yield "Surge and pitch take Morison's load, and heave the undisturbed pressure. Hydrostatics are those at rest."
        yield (
            "Each mooring line is a spring or an elastic catenary, which follows its fairlead with no motion of its "
            "own."
        )
        yield "Diffraction, wave drift, vortex-induced motion, gusts, and the lines' own drag and inertia are left out."
        yield LINEAR_WAVES
        yield from morison_notes(self.stretching)

    def build(self, context: Context) -> Structure:
        from longterm.study.structures.shared.built_in import structure_of
        from response.structures.spar import summary
        from response.structures.spar.simulator import SparSimulator
        from response.structures.spar.validity import SparValidity

        sea = context.sea(self.waves.build())
        spar = Spar(
            sections=tuple(Section(**section.model_dump()) for section in self.sections),
            mass=self.mass,
            draft=self.draft,
            centre_of_gravity=self.centre_of_gravity,
            radius_of_gyration=self.radius_of_gyration,
            mooring=self.mooring.build(sea.depth),
            broken=self.mooring.broken - 1 if self.mooring.broken else None,
            heave_ca=self.heave_ca,
            heave_cd=self.heave_cd,
            damping_ratio=self.damping_ratio,
            linear_damping=tuple(self.linear_damping),
            force=self.steady_force.force,
            force_z=self.steady_force.z,
            wheeler=self.stretching == "wheeler",
        )
        simulator = SparSimulator(spar, sea, jobs=context.threads)
        return replace(
            structure_of(simulator, simulator.units, SparValidity(simulator)),
            conventions=summary.conventions(simulator.floater),
            spectra=partial(summary.spectra, simulator),
            mooring=partial(summary.mooring_statics, simulator.floater),
        )
