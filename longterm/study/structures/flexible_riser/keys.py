"""The [response] table of a flexible riser."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from environment.common.constants import WATER_DENSITY
from environment.errors import InputError
from longterm.study.reading.plausible import Plausible, Relative
from longterm.study.reading.table import StiffnessDamping, Table
from longterm.study.structure import Context, Note, ResponseKeys, Source, Structure
from longterm.study.structures.flexible_riser.armour_keys import ArmourKeys
from longterm.study.structures.flexible_riser.part_keys import BottomKeys, Curvature, LineSectionKeys, TopKeys
from longterm.study.structures.shared.notes import LINEAR_WAVES, morison_notes, vessel_note
from longterm.study.structures.shared.rao_file_keys import RaoFileKeys
from longterm.study.structures.shared.synthesis_keys import SynthesisKeys
from response.structures.flexible_riser.line import Line, Section, way_from
from response.waves.sea import Sea

REGIMES = {"stick": 0, "stick-to-slip": 1, "full-slip": 2}


class EquivalentDampingKeys(Table):
    curvature: Curvature
    period: Annotated[float, Plausible(1, 60, "s")] = Field(ge=0.5, le=200)


class ForcedKeys(Table):
    surge: Annotated[float, Plausible(0.005, 30)] = Field(default=0.0, ge=-100, le=100)
    heave: Annotated[float, Plausible(0.005, 30)] = Field(default=0.0, ge=-100, le=100)


class FlexibleKeys(ResponseKeys):
    takes_current = True

    sections: Annotated[list[LineSectionKeys], Field(min_length=1, max_length=500)]
    bottom: BottomKeys
    top: TopKeys
    offset: Annotated[float, Plausible(0, 1000, "m")] = Field(default=0.0, ge=-2000, le=2000)
    vessel: RaoFileKeys | None = None
    forced: ForcedKeys | None = None
    bending: Literal["hysteretic", "stick", "stick-to-slip", "full-slip"] = "hysteretic"
    equivalent_damping: EquivalentDampingKeys | None = None
    stiffness_damping: StiffnessDamping = Field(default=0.005, ge=0, le=0.2)
    least_radius: Annotated[float | None, Plausible(0.1, 1000, "m")] = Field(default=None, ge=0.01, le=10_000)
    seabed_stiffness: Annotated[float, Plausible(1e4, 1e8, "N/m³")] = Field(default=3e6, ge=1e3, le=1e8)
    water_density: Annotated[float, Plausible(990, 1250, "kg/m³")] = Field(default=WATER_DENSITY, ge=990, le=1300)
    stretching: Literal["wheeler", "none"] = "wheeler"
    waves: SynthesisKeys = SynthesisKeys()
    fineness: Annotated[float, Plausible(0.5, 8)] = Field(default=1.0, ge=0.5, le=8)
    armour: ArmourKeys | None = None

    def require_consistent(self) -> None:
        if self.vessel and self.forced:
            raise ValueError("vessel and forced would both move the top end. Remove one of them.")
        if self.equivalent_damping and self.bending == "hysteretic":
            raise ValueError(
                "equivalent_damping stands in for the loop that hysteretic bending has already. Remove it, or set "
                'bending to "stick", "stick-to-slip" or "full-slip".'
            )
        for end, section in ((self.bottom, self.sections[0]), (self.top, self.sections[-1])):
            if end.stiffener:
                end.stiffener.build(section.diameter)
            elif end.clamped and not any(section.bending_stiffness):
                raise ValueError("a line with no bending_stiffness cannot be clamped. Remove clamped.")
        stiffened = sum(end.stiffener.length for end in (self.bottom, self.top) if end.stiffener)
        if stiffened >= sum(section.length for section in self.sections):
            raise ValueError(f"the stiffeners, {stiffened:g} m in all, are longer than the line. Shorten them.")

    def relative_ranges(self) -> Iterator[Relative]:
        diameters = [section.diameter for section in self.sections]
        yield Relative(("armour", "outer_diameter"), 0.2 * min(diameters), 1.5 * max(diameters), "the line's diameter")

    def conflicts(self) -> Iterator[tuple[str, str]]:
        if self.equivalent_damping and not any(section.knees for section in self.sections):
            yield (
                "equivalent_damping",
                "ignored, as no section has a loop to stand in for. Give the slopes of bending_stiffness, and knees.",
            )

    def assumptions(self) -> Iterator[Note]:
        yield (
            "The line moves in the plane of the waves, with angles of any size, under Morison's load. It does not "
            "twist."
        )
        if self.bending == "hysteretic":
            yield "Where a section has a law of slip, its layers stick and slip. At rest, friction carries no moment."
        else:
            yield f"Bending is linear, with the stiffness of the {self.bending} regime."
        yield "The top end has the study's forced motion." if self.forced else vessel_note(self.vessel is not None)
        yield (
            "Vortex-induced vibration, friction on the seabed, and contact with the vessel or other lines are left out."
        )
        yield LINEAR_WAVES
        yield from morison_notes(self.stretching)
        yield Source("Chung and Hulbert (1993)", "the time stepping")

    def build(self, context: Context) -> Structure:
        from longterm.study.structures.flexible_riser.structure import flexible_structure, with_armour
        from response.structures.flexible_riser.simulator import FlexibleSimulator

        sea = context.sea(self.waves.build())
        sea.require_current_in_line("flexible riser")
        line = self.line(context, sea)
        simulator = FlexibleSimulator(line, sea, jobs=context.threads)
        structure = flexible_structure(simulator, self.least_radius)
        if self.armour is None:
            return structure
        armour = self.armour.build(top_z=line.top.z, water_density=line.water_density)
        return with_armour(structure, simulator, armour, self.sections[-1].build().bending)

    def line(self, context: Context, sea: Sea) -> Line:
        bottom_z = -sea.depth if self.bottom.z is None else self.bottom.z
        for name, z in (("bottom", bottom_z), ("top", self.top.z)):
            if z < -sea.depth:
                raise InputError(
                    f"{name}.z = {z:g} m is under the seabed, at {-sea.depth:g} m. Check it and the depth."
                )
        sections = tuple(self._with_bending(each.build()) for each in self.sections)
        way = way_from(self.bottom.x)
        return Line(
            sections=sections,
            bottom=self.bottom.build(x=self.bottom.x, z=bottom_z, pipe_diameter=sections[0].diameter, way=way),
            top=self.top.build(x=self.offset, z=self.top.z, pipe_diameter=sections[-1].diameter, way=way),
            depth=sea.depth,
            forced=(self.forced.surge, self.forced.heave) if self.forced else None,
            wheeler=self.stretching == "wheeler",
            vessel=self.vessel.vessel(context.folder, sea.depth, self.vessel.heading_deg) if self.vessel else None,
            **self.model_dump(include={"water_density", "seabed_stiffness", "stiffness_damping", "fineness"}),
        )

    def _with_bending(self, section: Section) -> Section:
        if self.bending == "hysteretic":
            return section
        cycle = self.equivalent_damping
        amplitude, period = (cycle.curvature, cycle.period) if cycle else (0.0, 0.0)
        bending = section.bending.linear(REGIMES[self.bending], amplitude=amplitude, period=period)
        return replace(section, bending=bending)
