"""The [response] table of a riser."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from environment.errors import InputError
from longterm.study.reading.plausible import Location, Plausible, Relative
from longterm.study.reading.table import Direction, Number, StiffnessDamping, Whole
from longterm.study.structure import Context, Note, ResponseKeys, Source, Structure
from longterm.study.structures.riser.check_keys import CheckKeys
from longterm.study.structures.riser.part_keys import HeaveKeys, JointKeys, SectionKeys, StackKeys, TensionerKeys
from longterm.study.structures.riser.pipe_keys import PipeKeys
from longterm.study.structures.shared.notes import morison_notes, vessel_note
from longterm.study.structures.shared.rao_file_keys import RaoFileKeys
from longterm.study.structures.shared.synthesis_keys import SynthesisKeys
from response.hydro.vessel import Vessel
from response.structures.riser.structure import Riser
from response.waves.sea import Sea, Waves
from response.waves.spreading import unit_vector

LOWEST_HANG_OFF, HIGHEST_TOP = -60.0, 100.0  # m; a deep keel, and well above any drill floor
LEAST_PULL = 10.0  # N for each metre of riser


class WaveKeys(SynthesisKeys):
    direction_deg: Direction = 0.0
    spreading: Annotated[float | None, Plausible(1, 500)] = Field(default=None, ge=1, le=1000)
    order: Whole = Field(default=1, ge=1, le=2)
    regular: Literal["linear", "stokes"] = "linear"

    def build(self) -> Waves:
        return replace(
            super().build(), direction_deg=self.direction_deg, spreading=self.spreading, is_second_order=self.order == 2
        )


class VesselKeys(RaoFileKeys):
    direction_deg: Direction | None = None

    def require_consistent(self) -> None:
        if self.direction_deg is not None:
            self.require_one_of("direction_deg", "heading_deg")

    def build(self, folder: Path, sea: Sea) -> Vessel:
        heading = self.heading_deg
        if self.direction_deg is not None:
            heading = (sea.waves.direction_deg - self.direction_deg) % 360
        return self.vessel(folder, sea.depth, heading)


class RiserKeys(ResponseKeys):
    takes_current = True

    bottom_z: Annotated[float, Plausible(5, 5000, "m")] = Field(ge=-11_000, lt=0)
    sections: Annotated[list[SectionKeys], Field(min_length=1, max_length=1000)]
    pipes: dict[str, PipeKeys] = {}
    stack: StackKeys | None = None
    top_tension: Annotated[Number | None, Plausible(100, 5e7, "N")] = None
    tensioners: TensionerKeys | None = None
    heave: HeaveKeys | None = None
    offset: Annotated[float, Plausible(0, 1000, "m")] = Field(default=0.0, ge=-2000, le=2000)
    offset_direction_deg: Direction | None = None
    stiffness_damping: StiffnessDamping = Field(default=0.005, ge=0, le=0.2)
    stretching: Literal["wheeler", "none"] = "wheeler"
    waves: WaveKeys = WaveKeys()
    lower_joint: JointKeys = JointKeys()
    upper_joint: JointKeys = JointKeys()
    vessel: VesselKeys | None = None
    planes: Whole | None = Field(default=None, ge=1, le=2)
    mean_angles: bool = False
    checks: CheckKeys | None = None

    def require_consistent(self) -> None:
        if not self.given("top_tension", "tensioners"):
            raise ValueError("nothing holds the riser up. Give top_tension, in N, or a tensioners table.")
        if self.stretching == "none" and (self.waves.order == 2 or self.waves.regular == "stokes"):
            raise ValueError(
                'second-order and Stokes waves load the riser up to the crest. Remove stretching = "none".'
            )
        if self.waves.spool and (self.mean_angles or (self.checks and self.checks.api)):
            raise ValueError("mean angles, which checks.api also uses, need the whole run. Remove waves.spool.")

    def relative_ranges(self) -> Iterator[Relative]:
        yield Relative("offset", 0, -self.bottom_z, "the riser's length", "bottom_z")
        if self.tensioners is None:
            yield Relative("top_tension", LEAST_PULL * -self.bottom_z, inf, "the riser's length", "bottom_z")
        for at, section in enumerate(self.sections):
            yield Relative(("sections", at, "length"), 0, self._longest, "its bottom_z")
            if section.pipe in self.pipes:
                for each in section.ranges_by_pipe(self.pipes[section.pipe].build()):
                    yield each._replace(key=("sections", at, str(each.key)))

    def conflicts(self) -> Iterator[tuple[str | Location, str]]:
        top_z = self.bottom_z + sum(section.length for section in self.sections)
        is_one_too_long = any(section.length > self._longest for section in self.sections)  # which its range tells
        if (top_z > HIGHEST_TOP and not is_one_too_long) or (self.vessel and top_z < LOWEST_HANG_OFF):
            yield (
                "sections",
                f"from bottom_z = {self.bottom_z:g} their lengths put the riser's top at z = {top_z:.4g} m, where no "
                "vessel holds it. Check that bottom_z and each length are in m.",
            )
        if self.given("offset_direction_deg") and not self.given("offset"):
            yield "offset_direction_deg", "ignored, as there is no offset. Give offset, in m."
        for name, pipe in self.pipes.items():
            yield from ((("pipes", name, key), words) for key, words in self._ignored_in_pipe(name, pipe))

    @property
    def _longest(self) -> float:
        return HIGHEST_TOP - self.bottom_z

    def _ignored_in_pipe(self, name: str, pipe: PipeKeys) -> Iterator[tuple[str, str]]:
        sections = [section for section in self.sections if section.pipe == name]
        has_own_mass = all(section.given("mass", "empty_mass") for section in sections)
        has_own_stiffness = all(section.given("bending_stiffness") for section in sections)
        checks = self.checks.given("dnv", "api") if self.checks else []
        if pipe.given("bare_mass") and "api" not in checks:
            yield "bare_mass", "ignored, as only checks.api uses it. To add mass, give the sections extra_mass."
        if pipe.fabrication_tolerance and checks == ["api"]:
            yield "fabrication_tolerance", "ignored, as only checks.dnv uses it. Add it to corrosion_allowance, in m."
        if pipe.given("density") and has_own_mass and "api" not in checks:
            yield "density", "ignored, as every section of this pipe gives its own mass. Remove one or the other."
        if pipe.given("youngs_modulus") and has_own_stiffness and "dnv" not in checks:
            yield (
                "youngs_modulus",
                "ignored, as every section of this pipe gives its own bending_stiffness. Remove one or the other.",
            )

    def assumptions(self) -> Iterator[Note]:
        yield "The riser is an Euler–Bernoulli beam at small angles, under its effective tension."
        order = "of second order" if self.waves.order == 2 else "linear"
        crests = "short" if self.waves.spreading else "long"
        yield f"Waves are {order} and {crests}-crested. They do not break, and the current does not change them."
        if self.waves.order == 2:
            yield Source("Sharma and Dean (1981)", "second-order waves")
        else:
            yield "Linear waves understate the water's speed under steep crests, and so the drag near the surface."
        yield "The load is Morison's, with drag on the velocity of the water relative to the pipe."
        yield vessel_note(self.vessel is not None)
        yield "The tensioners' pull follows the vessel's heave." if self.heave else "The top tension is constant."
        yield "Vortex-induced vibration, torsion, axial stretch and inertia, and friction are left out."
        yield from morison_notes(self.stretching, is_linear=self.waves.order == 1)
        if self.checks:
            yield "Some factors of the code checks were not checked against the codes' own text. Confirm them in yours."

    def build(self, context: Context) -> Structure:
        from longterm.study.structures.riser.structure import riser_structure
        from response.structures.riser.beam import Beam
        from response.structures.riser.two_plane.responses import Options
        from response.structures.riser.two_plane.simulator import TwoPlaneSimulator

        sea = context.sea(self.waves.build())
        riser = self._riser(self.vessel.build(context.folder, sea) if self.vessel else None, sea)
        checks = self.checks.build(riser) if self.checks else None
        options = Options(planes=self._planes(riser, sea), checks=checks, has_mean_angles=self.mean_angles)
        return riser_structure(
            TwoPlaneSimulator(Beam(riser), sea, options=options, jobs=context.threads),
            checks,
            is_full=self._is_full(sea) or options.planes == 2,
            is_stokes=self.waves.regular == "stokes",
            is_plane_chosen=self.planes == 1,
        )

    def _is_full(self, sea: Sea) -> bool:
        """Whether the study asks for more than the planar kernel has."""
        tables = (self.stack, self.heave, self.checks, self.lower_joint.moment, self.upper_joint.moment)
        turned = (self.offset_direction_deg, self.vessel and self.vessel.direction_deg, sea.current.direction_deg)
        is_given = any(each is not None for each in (*tables, *turned, self.waves.spreading))
        return is_given or self.mean_angles or self.waves.order == 2

    def _planes(self, riser: Riser, sea: Sea) -> int:
        waves_deg = sea.waves.direction_deg
        turn = 0.0 if riser.offset_direction_deg is None else riser.offset_direction_deg - waves_deg
        across = {
            "waves.spreading": sea.waves.spreading,
            "offset_direction_deg": riser.offset * unit_vector(turn)[1],
            "environment.current.direction_deg": any(sea.current.resolved(waves_deg)[1].speed),
        }
        causes = [key for key, size in across.items() if size]
        if causes and self.planes == 1:
            raise InputError(f"{causes[0]} loads the riser across the waves, but planes = 1. Remove one of the two.")
        is_swaying = self._is_full(sea) and riser.vessel is not None and riser.vessel.moves_across(sea.depth)
        return self.planes or (2 if causes or is_swaying else 1)

    def _riser(self, vessel: Vessel | None, sea: Sea) -> Riser:
        pipes = {name: keys.build() for name, keys in self.pipes.items()}
        if unused := [name for name in pipes if all(section.pipe != name for section in self.sections)]:
            raise InputError(f'no section is made of pipes.{unused[0]}. Give one pipe = "{unused[0]}", or remove it.')
        (lower, lower_curve), (upper, upper_curve) = self.lower_joint.build(), self.upper_joint.build()
        return Riser(
            bottom_z=self.bottom_z,
            sections=tuple(section.build(pipes) for section in self.sections),
            stack=self.stack.build(top_z=self.bottom_z, seabed_z=-sea.depth) if self.stack else None,
            top_tension=self.top_tension or 0.0,
            tensioners=self.tensioners.build() if self.tensioners else None,
            heave=self.heave.build() if self.heave else None,
            lower_stiffness=lower,
            upper_stiffness=upper,
            curves=(lower_curve, upper_curve),
            offset=self.offset,
            offset_direction_deg=self.offset_direction_deg,
            stiffness_damping=self.stiffness_damping,
            wheeler=self.stretching == "wheeler",
            vessel=vessel,
        )
