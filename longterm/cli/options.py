"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

Json = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]


def option(metavar: str, words: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=words)


def passed_on(arguments: dict[str, Any], *others: str) -> dict[str, Any]:
    """A command's arguments that its function takes under the same names: all but `as_json` and the `others`."""
    return {name: value for name, value in arguments.items() if name not in ("as_json", *others)}


StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file (TOML).")]
Jobs = Annotated[int | None, option("N", "Runs at a time. By default all cores, or one for a Python function.")]
Fresh = Annotated[bool, typer.Option("--fresh", help="Make the runs again, and reuse none from the output folder.")]
Scheduler = Annotated[str | None, option("ADDRESS", "A dask scheduler to make the runs, as in tcp://node1:8786.")]
Hs = Annotated[float | None, option("H", "One sea state's significant wave height, m.")]
Tp = Annotated[float | None, option("T", "Its spectral peak period, s.")]
Duration = Annotated[float | None, option("S", "Seconds in each run; a whole sea state by default.")]
WaveHeight = Annotated[float | None, option("H", "One regular wave's height, crest to trough, m.")]
WavePeriod = Annotated[float | None, option("T", "That wave's period, s.")]
