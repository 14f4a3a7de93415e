"""The commands `sweep` and `fatigue`, and what they share with `run`: stored runs, from which they go on."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.analyses.fatigue.view import summary as fatigue_view
from longterm.analyses.sweep.view import summary as sweep_view
from longterm.cli import options
from longterm.cli.options import Fresh, Jobs, Json, Scheduler, StudyFile, option, passed_on
from longterm.execution.store import FILE_NAME
from longterm.output.writers import terminal

_VARY = "A study key and its values, as in response.offset=0,5,10, or START:STOP:STEP. Repeat it for more keys."
_LIMIT = "A limit on a response or static check, in SI: an upper one, or for a least value a lower. Repeat it for more."


@contextmanager
def resumable(out: Path | None, fresh: bool) -> Iterator[None]:
    """Shows the store's notices, and says after Ctrl-C how to go on."""
    store = out and out.absolute() / FILE_NAME  # a user's function may change the working folder
    try:
        with terminal.showing_notices():
            yield
    except KeyboardInterrupt:
        again = f"Run the study again{', without --fresh,' * fresh} to go on from them."
        kept = f" The finished runs are kept in {store}. {again}" if store and store.exists() else ""
        terminal.tell(f"Stopped.{kept}")
        raise typer.Exit(130) from None


def sweep(
    study: StudyFile,
    vary: Annotated[list[str] | None, option("KEY=VALUES", _VARY)] = None,
    together: Annotated[bool, typer.Option("--together", help="Change the keys in step, not as a grid.")] = False,
    limit: Annotated[list[str] | None, option("NAME=X", _LIMIT)] = None,
    solve: Annotated[list[str] | None, option("KEY=LOW:HIGH", "Find the value that just meets the limits.")] = None,
    envelope: Annotated[
        bool, typer.Option("--envelope", help="Find the highest Hs that meets the limits, and the share of time.")
    ] = False,
    hs: options.Hs = None,
    tp: options.Tp = None,
    seeds: Annotated[int | None, option("N", "Runs in a sea state; 32 by default.")] = None,
    duration: options.Duration = None,
    wave_height: options.WaveHeight = None,
    wave_period: options.WavePeriod = None,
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
            store=out,
            progress=progress,
        )
    terminal.show(sweep_view.summary(document), as_json=as_json, report=page)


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
        document = longterm.fatigue(
            study, jobs=jobs, progress=progress, out=out, store=out, fresh=fresh, scheduler=scheduler
        )
    terminal.show(fatigue_view.summary(document), as_json=as_json, report=report)
    if not (report or as_json):
        terminal.say("--out DIR writes a report with plots, and the tables.")
