"""The commands for maxima and time series: `gumbel`, `seeds`, `extremes` and `compare`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import longterm
from longterm.analyses.compare.view.summary import summary
from longterm.analyses.extremes import view
from longterm.cli.options import Json, option, passed_on
from longterm.output.writers import terminal

Percentiles = Annotated[list[float] | None, option("P", "A fraction; 0.9 by default. Repeat it for more.")]
Estimator = Annotated[str, option("M", "moments, ml, lsq, lsq-y or pwm.")]
Confidence = Annotated[float, option("C", "The intervals' confidence, as a fraction.")]
Minima = Annotated[
    bool, typer.Option("--minima", help="Minima. Percentile 0.9 is then the value that 90% of runs stay above.")
]
RunDuration = Annotated[float | None, option("S", "Seconds in each run, after its transient.")]
Duration = Annotated[float | None, option("S", "Seconds that the percentiles are for; one run by default.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, help="For the intervals and the tests of fit.")]
OwnChannel = Annotated[list[str] | None, option("NAME", "In place of --channel, for this file.")]
OwnUnit = Annotated[str | None, option("UNIT", "This file's unit, if it states none.")]
OwnTransient = Annotated[float | None, option("S", "In place of --transient, for this file.")]
_PRECISION = "The half-width wanted of a percentile's interval, as a fraction of the percentile."


def gumbel(
    file: Annotated[Path, typer.Argument(help="A column of maxima, one for each run.")],
    percentile: Percentiles = None,
    method: Estimator = "moments",
    interval: Annotated[str, option("KIND", "pivot, which is exact, or monte-carlo.")] = "pivot",
    confidence: Confidence = 0.95,
    column: Annotated[str | None, option("NAME", "The column's name or number, if there are several.")] = None,
    minima: Minima = False,
    run_duration: RunDuration = None,
    duration: Duration = None,
    precision: Annotated[float | None, option("P", f"{_PRECISION} Gives the seeds that it needs.")] = None,
    seed: Seed = 1,
    as_json: Json = False,
) -> None:
    """Fit a Gumbel distribution to maxima, with intervals."""
    from longterm.analyses.extremes.maxima_fit import fit_file
    from longterm.analyses.extremes.terms import Lengths, Side

    options = {"method": method, "interval": interval, "confidence": confidence, "seed": seed}
    side, lengths = Side(minima), Lengths(run_duration, duration)
    document = fit_file(file, column, percentile or [0.9], options, side=side, lengths=lengths, precision=precision)
    terminal.show(view.gumbel_summary(document), as_json=as_json)


def seeds(
    cov: Annotated[float, option("V", "A guess at the standard deviation of the runs' maxima over their mean.")],
    precision: Annotated[float, option("P", _PRECISION)],
    percentile: Percentiles = None,
    method: Estimator = "moments",
    confidence: Confidence = 0.95,
    minima: Minima = False,
    run_duration: RunDuration = None,
    duration: Duration = None,
    seed: Seed = 1,
    as_json: Json = False,
) -> None:
    """Say how many seeds a precision needs, before any is run."""
    from longterm.analyses.extremes.seeds import Target, seeds_from_guess
    from longterm.analyses.extremes.terms import Lengths, Side

    lengths = Lengths(run_duration, duration)
    options: dict[str, Any] = {"method": method, "confidence": confidence, "seed": seed}
    target = Target(precision=precision, percentiles=percentile or [0.9], ratio=lengths.ratio, **options)
    document = seeds_from_guess(cov, target, Side(minima), lengths)
    terminal.show(view.seeds_summary(document), as_json=as_json)


def extremes(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Time series of one sea state, a file a seed.")],
    channel: Annotated[str | None, option("NAME", "The response. Leave it out to list a file's channels.")] = None,
    transient: Annotated[float | None, option("S", "Cut all before this time, by the file's own clock.")] = None,
    duration: Duration = None,
    minima: Minima = False,
    percentile: Percentiles = None,
    method: Annotated[
        list[str] | None, option("M", "gumbel, gev, weibull, pot or acer; all by default. Repeat it for more.")
    ] = None,
    conditioning: Annotated[int | None, option("K", "ACER's k; by default from how the peaks are correlated.")] = None,
    confidence: Confidence = 0.95,
    seed: Seed = 1,
    as_json: Json = False,
) -> None:
    """Give the extreme in one sea state from time series, by several methods."""
    given = passed_on(locals(), "percentile", "method")
    from longterm.analyses.extremes import series

    if channel is None and len((listing := series.channels(files))["channels"]) > 1:
        return terminal.show(view.channel_summary(listing), as_json=as_json)
    document = series.extremes(**given, percentiles=percentile or [0.9], methods=method)
    return terminal.show(view.series_summary(document), as_json=as_json)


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
    confidence: Confidence = 0.95,
    out: Annotated[Path | None, option("DIR", "A folder for the JSON, the CSV tables and a page with plots.")] = None,
    as_json: Json = False,
) -> None:
    """Compare a measured series with a calculated one: spectra, standard deviations, ranges and damage."""
    given = passed_on(locals(), "log_a", "m")
    document = longterm.compare(**given, log_a=log_a or None, m=m or None)
    terminal.show(summary(document), as_json=as_json, report=out and out / "comparison.html")
