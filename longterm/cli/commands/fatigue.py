"""The `fatigue` command."""

from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.analyses.fatigue.view.summary import summary
from longterm.cli.commands.runs import resumable
from longterm.cli.options import Fresh, Json, Scheduler, option
from longterm.output.writers import terminal


def fatigue(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file (TOML) with a [fatigue] table.")],
    out: Annotated[
        Path | None, option("DIR", "A folder for the runs, fatigue.json, fatigue.html and CSV tables.")
    ] = None,
    jobs: Annotated[int | None, option("N", "Runs at a time. By default up to 4, or one for your own code.")] = None,
    as_json: Json = False,
    fresh: Fresh = False,
    scheduler: Scheduler = None,
) -> None:
    """Find the yearly fatigue damage and the life, and the sea states and places that cause it."""
    report = out and out.absolute() / "fatigue.html"  # a user's function may change the working folder
    with resumable(out, fresh), terminal.working("Counting cycles") as progress:
        document = longterm.fatigue(study, jobs=jobs, progress=progress, out=out, fresh=fresh, scheduler=scheduler)
    terminal.show(summary(document), as_json=as_json, report=report)
    if not (report or as_json):
        terminal.say("--out DIR writes a report with plots, and the tables.")
