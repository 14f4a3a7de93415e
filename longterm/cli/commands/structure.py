"""The commands for a structure on its own: `inspect`, `simulate` and `pipe`."""

from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.analyses.pipe.view import summary
from longterm.analyses.short_term.view.summary import simulation_summary, structure_summary
from longterm.cli.options import Duration, Hs, Jobs, Json, StudyFile, Tp, WaveHeight, WavePeriod, option, passed_on
from longterm.output.writers import terminal

Value = float | None


def inspect(
    study: StudyFile,
    offset: Annotated[list[float] | None, option("X", "Add the mooring's loads at this offset, m. Repeatable.")] = None,
    out: Annotated[Path | None, option("DIR", "A folder for a flexible riser's shape, drawn and tabled.")] = None,
    as_json: Json = False,
) -> None:
    """Show the structure's natural periods and static state."""
    with terminal.working("Building"):
        document = longterm.inspect(study, offsets=offset or (), out=out)
    terminal.show(structure_summary(document), as_json=as_json)
    _tell_files(document.get("files"), as_json=as_json)


def simulate(
    study: StudyFile,
    hs: Hs = None,
    tp: Tp = None,
    seeds: Annotated[int | None, option("N", "How many runs; 1 by default.")] = None,
    duration: Duration = None,
    wave_height: WaveHeight = None,
    wave_period: WavePeriod = None,
    series: Annotated[bool, typer.Option("--series", help="Write each run's time series as CSV.")] = False,
    at: Annotated[
        list[float] | None, option("Z", "A height for series, or a length along a flexible riser. Repeatable.")
    ] = None,
    envelope: Annotated[bool, typer.Option("--envelope", help="Write the extremes along the structure.")] = False,
    spectra: Annotated[bool, typer.Option("--spectra", help="Write a spar's RAOs and response spectra.")] = False,
    out: Annotated[Path | None, option("DIR", "The folder for those three; longterm-series by default.")] = None,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Give the maxima in one sea state, or in one regular wave."""
    given = passed_on(locals(), "at")
    if series or envelope or spectra:
        given["out"] = out or Path("longterm-series")
    with terminal.working("Simulating") as progress:
        document = longterm.simulate(**given, at=at or (), progress=progress)
    terminal.show(simulation_summary(document), as_json=as_json)
    _tell_files(document.get("files"), as_json=as_json)


def _tell_files(files: list[str] | None, *, as_json: bool) -> None:
    if files:
        written = files[0] if len(files) == 1 else f"{len(files)} files to {Path(files[0]).parent}"
        terminal.aside(f"Wrote {written}", as_json=as_json)


def pipe(
    inner_diameter: Annotated[Value, option("M", "The bore, m. It stays as the wall varies.")] = None,
    outer_diameter: Annotated[Value, option("M", "In place of the bore, m.")] = None,
    wall: Annotated[Value, option("M", "Nominal wall, m. By default the least that passes.")] = None,
    grade: Annotated[str | None, option("NAME", "An API 5L grade, from X42 to X120.")] = None,
    yield_strength: Annotated[Value, option("PA", "With the next, in place of a grade, Pa.")] = None,
    tensile_strength: Annotated[Value, option("PA", "Specified least, Pa.")] = None,
    functional_moment: Annotated[float, option("NM", "Bending moment with no environment, N m.")] = 0.0,
    environmental_moment: Annotated[float, option("NM", "What the environment adds to it, N m.")] = 0.0,
    functional_tension: Annotated[float, option("N", "Effective tension with no environment, N.")] = 0.0,
    environmental_tension: Annotated[float, option("N", "What the environment adds to it, N.")] = 0.0,
    internal_pressure: Annotated[float, option("PA", "Design pressure inside, at this place, Pa.")] = 0.0,
    external_pressure: Annotated[float, option("PA", "Pressure outside, Pa.")] = 0.0,
    incidental_pressure: Annotated[Value, option("PA", "For burst; 1.1 times the design pressure by default.")] = None,
    least_internal_pressure: Annotated[Value, option("PA", "For collapse; the design pressure by default.")] = None,
    safety_class: Annotated[str, option("NAME", "low, normal or high.")] = "normal",
    limit_state: Annotated[str, option("NAME", "uls, als or sls.")] = "uls",
    functional_factor: Annotated[Value, option("F", "In place of the limit state's; 1.1 in ULS.")] = None,
    environmental_factor: Annotated[Value, option("F", "In place of the limit state's; 1.3 in ULS.")] = None,
    material_factor: Annotated[Value, option("F", "In place of the limit state's; 1.15 in ULS.")] = None,
    safety_class_factor: Annotated[Value, option("F", "In place of the class's; 1.14 for normal.")] = None,
    strength_factor: Annotated[Value, option("F", "alpha_U, on both strengths; 0.96 by default.")] = None,
    stress_factor: Annotated[Value, option("F", "Also hold stress to F times yield, as API RP 16Q does.")] = None,
    corrosion_allowance: Annotated[Value, option("M", "In m; 0 by default.")] = None,
    fabrication_tolerance: Annotated[Value, option("F", "A share of the wall, as in 0.125; 0 by default.")] = None,
    fabrication_factor: Annotated[Value, option("F", "alpha_fab; 0.85 by default, and 1 if seamless.")] = None,
    ovality: Annotated[Value, option("F", "0.005 by default.")] = None,
    youngs_modulus: Annotated[Value, option("PA", "207e9 by default.")] = None,
    poisson_ratio: Annotated[Value, option("F", "0.3 by default.")] = None,
    as_json: Json = False,
) -> None:
    """Check a pipe under given loads to DNV-OS-F201, and find its least wall."""
    given = passed_on(locals())
    terminal.show(summary(longterm.check_pipe(**given)), as_json=as_json)
