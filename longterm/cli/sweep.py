"""The `sweep` command. It imports what it needs when it runs, so that help comes quickly."""

from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.cli.options import Duration, Hs, Jobs, Json, StudyFile, Tp, WaveHeight, WavePeriod, option
from longterm.output import terminal
from longterm.output.wording import Document

app = typer.Typer()

_VARY = "A study key and its values, as in response.offset=0,5,10, or START:STOP:STEP. Repeat it for more keys."
_LIMIT = "A limit on a response or static check, in SI: an upper one, or for a least value a lower. Repeat it for more."


@app.command()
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
    out: Annotated[Path | None, option("DIR", "A folder for sweep.json, sweep.csv and sweep.html.")] = None,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Vary study keys on common seeds, solve for a limit, or find the operating envelope.

    With neither a sea state nor a wave, each value gets the whole long-term analysis.
    """
    page = out and out.absolute() / "sweep.html"
    with terminal.working("Sweeping") as progress:
        document = longterm.sweep(
            study,
            vary or (),
            together=together,
            limits=limit or (),
            solve=solve or (),
            envelope=envelope,
            hs=hs,
            tp=tp,
            seeds=seeds,
            duration=duration,
            wave_height=wave_height,
            wave_period=wave_period,
            q=q,
            return_period=return_period,
            percentiles=percentile or [0.9],
            jobs=jobs,
            progress=progress,
            out=out,
        )
    terminal.answer(document, _show, as_json=as_json)
    if page:
        terminal.aside(f"Report: {page}", as_json=as_json)


def _show(document: Document) -> None:
    from longterm.analyses.sweep import view as wording

    terminal.say("\n".join(filter(None, [document["title"], *wording.summary(document)])) + "\n")
    for table in wording.tables(document):
        terminal.say(table.heading)
        terminal.table(table.header, table.rows)
    for note in wording.notes(document):
        terminal.say(note)
