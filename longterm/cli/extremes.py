"""The commands for the extremes of one sea state. Each imports what it needs, so that help comes quickly."""

from pathlib import Path
from typing import Annotated, Any

import typer

from longterm.analyses.extremes import view
from longterm.cli.options import Json, option, passed_on
from longterm.output.writers import terminal

app = typer.Typer()

Percentiles = Annotated[list[float] | None, option("P", "A fraction; 0.9 by default. Repeat it for more.")]
Estimator = Annotated[str, option("M", "moments, ml, lsq, lsq-y or pwm.")]
Confidence = Annotated[float, option("C", "The intervals' confidence, as a fraction.")]
Minima = Annotated[
    bool, typer.Option("--minima", help="Minima. Percentile 0.9 is then the value that 90% of runs stay above.")
]
RunDuration = Annotated[float | None, option("S", "Seconds in each run, after its transient.")]
Duration = Annotated[float | None, option("S", "Seconds that the percentiles are for; one run by default.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, help="For the intervals and the tests of fit.")]
_PRECISION = "The half-width wanted of a percentile's interval, as a fraction of the percentile."


@app.command()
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


@app.command()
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


@app.command()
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
