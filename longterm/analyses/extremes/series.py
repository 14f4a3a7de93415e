"""The extreme in one sea state, from files of time series."""

import os
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from environment.common.progress import stage, tracked
from environment.errors import InputError
from longterm.analyses.extremes import checks as extreme_warnings
from longterm.analyses.extremes.terms import Side, require_percentiles, require_seconds
from longterm.output import documents, utilisation
from longterm.output.wording import Document
from longterm.study.environment.sources import expand as expand
from reliability.extremes import checks as doubts
from reliability.extremes.comparison import METHODS, Comparison, Question, compare, same_length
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
    """Percentiles of the extreme in `duration` seconds by each method, from a file for each seed of one sea state.

    Samples before the time `transient` are cut. Gives the dict of `longterm extremes --json`.
    """
    wanted, fractions, side = _methods(methods), require_percentiles(percentiles), Side(minima)
    _require_options(transient, duration, conditioning, confidence, seed)
    paths = _paths(files)
    series = [_series(read_series(path), channel, transient) for path in tracked(paths, "reading", "files")]
    every_run = [Run(side.sign * one.values, one.duration) for one in series]
    repeats = doubts.repeats(every_run)
    runs = [run for at, run in enumerate(every_run) if at not in repeats]
    run_duration = fmean(run.duration for run in runs) if same_length(runs) else None
    question = Question(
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
        "duration": question.duration,
        "confidence": confidence,
        "runs": len(runs),
        "files": [_file(paths[at], one, side, used=at not in repeats) for at, one in enumerate(series)],
    }
    warnings = extreme_warnings.of_files(paths, series, repeats)
    if len(units) > 1:
        warnings.append(f"the files differ in unit ({', '.join(units)}), so nothing is fitted. Write them in one unit.")
        left_out = dict.fromkeys(wanted, "the files differ in unit.")
        return document | {"methods": {}, "left_out": left_out, "warnings": warnings}
    comparison = compare(runs, question, wanted)
    warnings += extreme_warnings.of_runs(runs, comparison.peaks) + extreme_warnings.of_fits(runs, comparison, question)
    fitted = {method: _method(method, comparison, question, side) for method in comparison.answers}
    failed = _failed_checks(series[0].name, "".join(units), fitted)
    return document | {"methods": fitted, "left_out": comparison.left_out, "warnings": [*failed, *warnings]}


def _failed_checks(channel: str, unit: str, methods: Document) -> list[str]:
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
    return list(
        {"".join(mark for mark in one.unit if mark not in " -*.·"): one.unit for one in series if one.unit}.values()
    )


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


def _method(method: str, comparison: Comparison, question: Question, side: Side) -> Document:
    answer = comparison.answers[method]
    found = {"count": answer.fit.count, "percentiles": side.percentiles(answer.percentiles)}
    if not answer.fit.holds_below_anchor:
        found["threshold"] = side.sign * float(answer.fit.best.anchor)
    if method in ("gev", "pot"):
        found["shape"] = documents.estimate(answer.fit.shape(question.confidence))
    if method in ("weibull", "acer"):
        found["exponent"] = 1 / float(answer.fit.best.shape)
    if method == "acer":
        found["conditioning"] = comparison.conditioning
    return found
