"""The `compare` command. It imports what it needs only when it runs, so that help comes quickly."""

from pathlib import Path
from typing import Annotated

import typer

import longterm
from longterm.analyses.compare.view.summary import summary
from longterm.cli.options import Json, option, passed_on
from longterm.output.writers import terminal

app = typer.Typer()

OwnChannel = Annotated[list[str] | None, option("NAME", "In place of --channel, for this file.")]
OwnUnit = Annotated[str | None, option("UNIT", "This file's unit, if it states none.")]
OwnTransient = Annotated[float | None, option("S", "In place of --transient, for this file.")]


@app.command()
def compare(
    measured: Annotated[Path, typer.Argument(metavar="MEASURED", help="A file of time series.")],
    calculated: Annotated[Path, typer.Argument(metavar="CALCULATED", help="Another, of any step and length.")],
    channel: Annotated[
        list[str] | None, option("NAME", "The channel in both files. Give it twice for x and y.")
    ] = None,
    measured_channel: OwnChannel = None,
    calculated_channel: OwnChannel = None,
    measured_unit: OwnUnit = None,
    calculated_unit: OwnUnit = None,
    transient: Annotated[float | None, option("S", "Cut all before this time, by each file's own clock.")] = None,
    measured_transient: OwnTransient = None,
    calculated_transient: OwnTransient = None,
    shortest_period: Annotated[float | None, option("S", "Filter out shorter periods, such as noise.")] = None,
    longest_period: Annotated[float | None, option("S", "Filter out longer periods, such as drift.")] = None,
    segment: Annotated[float | None, option("S", "Seconds in each segment of the spectra.")] = None,
    log_a: Annotated[
        list[float] | None, option("A", "log10 a of a curve N = a / range^m. Twice for two slopes, large ranges first.")
    ] = None,
    m: Annotated[
        list[float] | None,
        option("M", "Each slope of the curve. Alone, that of the equivalent range; 3 by default.", "--m"),
    ] = None,
    knee: Annotated[
        float | None, option("RANGE", "Where the slopes meet; by default where they cross.", "--knee")
    ] = None,
    range_unit: Annotated[str | None, option("UNIT", "The unit of the curve's ranges.")] = None,
    confidence: Annotated[float, option("C", "The intervals' confidence, as a fraction.")] = 0.95,
    out: Annotated[Path | None, option("DIR", "A folder for the JSON, the CSV tables and a page with plots.")] = None,
    as_json: Json = False,
) -> None:
    """Compare a measured series with a calculated one: spectra, standard deviations, ranges and damage."""
    given = passed_on(locals(), "log_a", "m")
    document = longterm.compare(**given, log_a=log_a or None, m=m or None)
    terminal.show(summary(document), as_json=as_json, report=out and out / "comparison.html")
