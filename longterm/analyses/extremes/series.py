"""The extreme in one sea state, from files of time series."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

import numpy as np

from environment.common.progress import stage, tracked
from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from longterm.analyses.extremes.terms import Side, require_percentiles, require_seconds
from longterm.output import documents, utilisation
from longterm.output.wording import Document
from longterm.study.environment.sources import expand
from reliability.extremes import checks
from reliability.extremes.comparison import METHODS, Comparison, Request, compare, same_length
from reliability.extremes.gumbel_fit import require_fraction
from reliability.extremes.peaks import LONGEST_MEMORY, Run
from response.external.series import Series, SeriesFile, read_series

File = str | os.PathLike[str]


@stage("finding extremes")
def extremes(
    files: File | Sequence[File],
    *,
    channel: str | None = None,
    transient: float | None = None,
    duration: float | None = None,
    minima: bool = False,
    percentiles: float | Sequence[float] = 0.9,
    methods: str | Sequence[str] | None = None,
    conditioning: int | None = None,
    confidence: float = 0.95,
    seed: int = 1,
) -> Document:
    """Percentiles of the extreme in one sea state, by five methods, from a time series for each seed.

    Parameters
    ----------
    files : path, glob or list of them
        One file for each seed.
    channel : str, optional
        The response's name. It is needed where a file holds several.
    transient : float, optional
        Samples before this time, in s, are cut.
    duration : float, optional
        The time, in s, that the extreme is for. By default it is the length of a run.
    minima : bool
        Whether the least value is wanted. Percentile 0.9 is then the value that 90% of runs stay above.
    percentiles, confidence : float
        Fractions. There may be several percentiles.
    methods : str or list of str, optional
        Among "gumbel", "gev", "weibull", "pot" and "acer". All by default.
    conditioning : int, optional
        ACER's k. By default it follows from the correlation of the peaks.
    seed : int
        Of the draws that give the intervals.

    Returns
    -------
    dict
        That of `longterm extremes --json`, in the channel's unit. `left_out` says why a method gave nothing.

    Examples
    --------
    >>> import numpy as np, pathlib, tempfile
    >>> rows = np.c_[np.arange(5000), np.random.default_rng(1).normal(size=5000)]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     np.savetxt(file := pathlib.Path(folder, "run.txt"), rows, header="time load", comments="")
    ...     found = extremes(file, methods="pot")
    >>> round(found["methods"]["pot"]["percentiles"]["0.9"]["value"])
    4
    """
    wanted, fractions, side = _methods(methods), require_percentiles(percentiles), Side(minima)
    _require_options(transient, duration, conditioning, confidence, seed)
    paths = _paths(files)
    series = [_series(read_series(path), channel, transient) for path in tracked(paths, "reading", "files")]
    every_run = [Run(side.sign * one.values, one.duration) for one in series]
    repeats = checks.repeats(every_run)
    runs = [run for at, run in enumerate(every_run) if at not in repeats]
    run_duration = fmean(run.duration for run in runs) if same_length(runs) else None
    request = Request(
        duration=float(duration or run_duration or max(run.duration for run in runs)),
        percentiles=fractions,
        confidence=confidence,
        conditioning=conditioning,
        seed=seed,
    )
    units = _units(series)
    document = {
        "channel": series[0].name,
        "unit": units[0] if len(units) == 1 else "",
        "extreme": side.name,
        "transient": transient,
        "run_duration": run_duration,
        "duration": request.duration,
        "confidence": confidence,
        "runs": len(runs),
        "files": [_file(paths[at], one, side, used=at not in repeats) for at, one in enumerate(series)],
    }
    warnings = list(check_files(paths, series, repeats))
    if len(units) > 1:
        left_out = dict.fromkeys(wanted, "the files differ in unit.")
        return document | {"methods": {}, "left_out": left_out, **as_keys(warnings)}
    comparison = compare(runs, request, wanted)
    warnings += [*checks.check_series(runs, comparison.peaks), *checks.check_fits(runs, comparison, request)]
    fitted = {method: _method(method, comparison, request, side) for method in comparison.answers}
    failed = _check_utilisation(series[0].name, "".join(units), fitted)
    return document | {"methods": fitted, "left_out": comparison.left_out, **as_keys([*failed, *warnings])}


def check_files(paths: Sequence[Path], series: Sequence[Series], repeats: dict[int, int]) -> Iterator[Diagnostic]:
    for copy, first in repeats.items():
        yield Diagnostic(
            "runs-duplicated",
            f"{paths[copy]} is the same run as {paths[first]}, or has the same seed, so only the latter is fitted.",
        )
    if len(names := sorted({one.name for one in series})) > 1:
        listed = ", ".join(map(repr, names[:3]))
        yield Diagnostic(
            "channels-differ",
            f"the channel's name differs between the files ({listed}). Check that it is one response.",
        )
    if len({bool(one.unit) for one in series}) > 1:
        yield Diagnostic("unit-not-stated", "some files state no unit, and are taken to share that of the others.")
    for path, one in zip(paths, series, strict=True):
        steps = np.diff(one.time)
        if steps.max() > 10 * np.median(steps):
            yield Diagnostic(
                "series-gap",
                f"{path}: has no samples for {steps.max():g} s after {one.time[steps.argmax()]:g} s. That time counts "
                "as calm, which makes the extreme too mild.",
            )
    if len(units := _units(series)) > 1:
        yield Diagnostic(
            "units-differ",
            f"the files differ in unit ({', '.join(units)}), so nothing is fitted. Write them in one unit.",
        )


def _check_utilisation(channel: str, unit: str, methods: Document) -> list[Diagnostic]:
    found: list[utilisation.Utilisation] = []
    for method, fit in methods.items():
        found += utilisation.of_percentiles(channel, unit, fit["percentiles"], f" by the method {method}")
    return utilisation.check_utilisations(utilisation.worst(found))


def channels(files: Sequence[File]) -> Document:
    """What the first file holds."""
    first = read_series(_paths(files)[0])
    return {"file": str(first.path), "file_format": first.format, "channels": first.names}


def _methods(methods: str | Sequence[str] | None) -> list[str]:
    wanted = [methods] if isinstance(methods, str) else list(methods or METHODS)
    for method in wanted:
        if method not in METHODS:
            raise InputError(f"unknown method '{method}'. Choose from {', '.join(METHODS)}.")
    return [method for method in METHODS if method in wanted]


def _require_options(
    transient: float | None, duration: float | None, conditioning: int | None, confidence: float, seed: int
) -> None:
    require_fraction(confidence, "confidence")
    if transient is not None:
        require_seconds(transient, "the transient", least=0)
    if duration is not None:
        require_seconds(duration, "the duration")
    if conditioning is not None and not (isinstance(conditioning, int) and 1 <= conditioning <= 2 * LONGEST_MEMORY):
        raise InputError(f"conditioning is a whole number from 1 to {2 * LONGEST_MEMORY}, got {conditioning!r}.")
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"the seed is a whole number from 0, got {seed!r}.")


def _paths(files: File | Sequence[File]) -> list[Path]:
    listed = [files] if isinstance(files, str | os.PathLike) or not hasattr(files, "__iter__") else list(files)
    if not listed or not all(isinstance(file, str | os.PathLike) for file in listed):
        raise InputError(f"the files are a path, a glob or a list of them, got {repr(files)[:60]}.")
    return [path for file in listed for path in expand(os.fspath(file), Path())]  # type: ignore[arg-type]


def _series(file: SeriesFile, channel: str | None, transient: float | None) -> Series:
    if channel is None and len(file.names) > 1:
        some = ", ".join(map(repr, file.names[:5])) + (", ..." if len(file.names) > 5 else "")
        raise InputError(f"{file.path}: holds {len(file.names)} channels: {some}. Name the channel to use.")
    whole = file.channel(file.names[0] if channel is None else channel)
    return whole.after(whole.time[0] if transient is None else transient)


def _units(series: Sequence[Series]) -> list[str]:
    """The stated units, where kN-m, kN m and kNm are one."""
    by_letters = {re.sub(r"[- *.·]", "", one.unit): one.unit for one in series if one.unit}
    return list(by_letters.values())


def _file(path: Path, series: Series, side: Side, *, used: bool) -> Document:
    at = (side.sign * series.values).argmax()
    return {
        "file": str(path),
        "unit": series.unit,
        "duration": series.duration,
        "value": float(series.values[at]),
        "time": float(series.time[at]),
        "used": used,
    }


def _method(method: str, comparison: Comparison, request: Request, side: Side) -> Document:
    answer = comparison.answers[method]
    found = {"count": answer.fit.count, "percentiles": documents.by_fraction(answer.percentiles, side.sign)}
    if not answer.fit.holds_below_anchor:
        found["threshold"] = side.sign * float(answer.fit.best.anchor)
    if method in ("gev", "pot"):
        found["shape"] = documents.estimate(answer.fit.shape(request.confidence))
    if method in ("weibull", "acer"):
        found["exponent"] = 1 / float(answer.fit.best.shape)
    if method == "acer":
        found["conditioning"] = comparison.conditioning
    return found
