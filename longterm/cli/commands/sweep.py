"""The `sweep` command."""

from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.analyses.sweep.view.summary import summary
from longterm.cli.commands.runs import resumable
from longterm.cli.options import (
    Duration,
    Fresh,
    Hs,
    Jobs,
    Json,
    Scheduler,
    StudyFile,
    Tp,
    WaveHeight,
    WavePeriod,
    option,
    passed_on,
)
from longterm.output.writers import terminal

_VARY = "A study key and its values, as in response.offset=0,5,10, or START:STOP:STEP. Repeat it for more keys."
_LIMIT = "A limit on a response or static check, in SI: an upper one, or for a least value a lower. Repeat it for more."


def sweep(
    study: StudyFile,
    vary: Annotated[list[str] | None, option("KEY=VALUES", _VARY)] = None,
    together: Annotated[bool, typer.Option("--together", help="Change the keys in step, not as a grid.")] = False,
    limit: Annotated[list[str] | None, option("NAME=X", _LIMIT)] = None,
    solve: Annotated[list[str] | None, option("KEY=LOW:HIGH", "Find the value that just meets the limits.")] = None,
    envelope: Annotated[
        bool, typer.Option("--envelope", help="Find the highest Hs that meets the limits, and the share of time.")
    ] = False,
    hs: Hs = None,
    tp: Tp = None,
    seeds: Annotated[int | None, option("N", "Runs in a sea state; 32 by default.")] = None,
    duration: Duration = None,
    wave_height: WaveHeight = None,
    wave_period: WavePeriod = None,
    q: Annotated[
        float | None, option("Q", "One annual exceedance probability, in place of the study's.", "--q")
    ] = None,
    return_period: Annotated[float | None, option("T", "Or one return period, in years.")] = None,
    percentile: Annotated[list[float] | None, option("P", "A fraction; 0.9 by default. Repeat it for more.")] = None,
    out: Annotated[Path | None, option("DIR", "A folder for the runs, sweep.json, sweep.csv and sweep.html.")] = None,
    jobs: Jobs = None,
    as_json: Json = False,
    fresh: Fresh = False,
    scheduler: Scheduler = None,
) -> None:
    """Vary study keys on common seeds, solve for a limit, or find the operating envelope.

    With neither a sea state nor a wave, each value gets the whole long-term analysis.
    """
    given = passed_on(locals(), "vary", "limit", "solve", "percentile")
    page = out and out.absolute() / "sweep.html"
    with resumable(out, fresh), terminal.working("Sweeping") as progress:
        document = longterm.sweep(
            **given,
            vary=vary or (),
            limits=limit or (),
            solve=solve or (),
            percentiles=percentile or [0.9],
            progress=progress,
        )
    terminal.show(summary(document), as_json=as_json, report=page)
