"""A study's structure on its own: its static state, and its response in one sea state or one wave."""

import os
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from longterm.analyses.short_term.checks import check_responses, check_sea_state, check_values
from longterm.analyses.short_term.series import Gathering, Request
from longterm.execution.backend import open_backend
from longterm.execution.executor import Executor, Progress, counter
from longterm.execution.reducers import Row, SteadyMaxima
from longterm.folder.earlier_results import replaces
from longterm.folder.writing import SERIES_FILES, SHAPE_FILES
from longterm.output.utilisation import check_utilisations, of_runs, of_static_checks, of_static_state
from longterm.study.analysis.keys import MOST_RUNS
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.structure import Structure
from reliability.experiments.runs import run_seeds
from response.external.run_table.table import RunTable

LIMITS: dict[str, tuple[float, float, str]] = {  # the least, the most, and the advice for a value outside
    "hs": (1e-3, 60, "Give it in metres."),
    "tp": (0.5, 100, "Give it in seconds."),
    "seeds": (1, MOST_RUNS, "It is the number of runs. The seed itself is the study's analysis.seed."),
    "duration": (1, 86_400, "Give it in seconds."),
    "wave_height": (1e-6, 100, "Give it in metres."),
    "wave_period": (0.5, 1000, "Give it in seconds."),
}
MOST_OFFSETS, FURTHEST_OFFSET = 1000, 2000


@replaces(SHAPE_FILES, always_written=False)
def inspect(
    study: StudySource, *, offsets: float | Sequence[float] = (), out: str | os.PathLike[str] | None = None
) -> dict[str, Any]:
    """A structure's natural periods, its static state and its static checks.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    offsets : float or sequence of float
        Distances along the waves in m, at which a moored structure also gives its lines' loads and stiffness.
    out : path, optional
        A folder in which a flexible riser's shape is drawn and tabled.

    Returns
    -------
    dict
        As `longterm inspect --json` prints. `periods` are in s, longest first.

    Examples
    --------
    >>> longterm.inspect("study.toml")["periods"]  # doctest: +SKIP
    """
    places = np.ravel(offsets).tolist()
    if len(places) > MOST_OFFSETS or not all(abs(place) <= FURTHEST_OFFSET for place in places):
        raise InputError(f"--offset takes up to {MOST_OFFSETS} distances, each in m and within ±{FURTHEST_OFFSET}.")
    structure = load_study(study).structure()
    if places and structure.mooring is None:
        raise InputError("this kind has no mooring lines, so leave out --offset.")
    if out is not None and structure.line is None:
        raise InputError("this kind has no shape to draw, so leave out --out.")
    diagnostics = check_values(structure, {name: np.array([value]) for name, value in structure.static.items()})
    failed = check_utilisations([*of_static_checks(structure.checks), *of_static_state(structure.static)])
    return {
        "periods": structure.periods,
        "static": structure.static,
        "checks": structure.checks,
        "units": structure.units,
        "conventions": structure.conventions,
        **as_keys([*failed, *structure.warnings, *diagnostics]),
        **({"mooring": structure.mooring(places)} if structure.mooring else {}),
        **({"line": structure.line} if structure.line else {}),
        **({"files": _write_shape(structure.line, Path(out).absolute())} if structure.line and out is not None else {}),
    }


def _write_shape(line: dict[str, Any], folder: Path) -> list[str]:
    from longterm.analyses.short_term.view.report import shape_report
    from longterm.output.writers.files import write_view

    return write_view(shape_report(line), folder)


@replaces(SERIES_FILES, always_written=False)
def simulate(
    study: StudySource | Study,
    *,
    hs: float | None = None,
    tp: float | None = None,
    seeds: int | None = None,
    duration: float | None = None,
    wave_height: float | None = None,
    wave_period: float | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    series: bool = False,
    envelope: bool = False,
    at: float | Sequence[float] = (),
    out: str | os.PathLike[str] | None = None,
    spectra: bool = False,
) -> dict[str, Any]:
    """The maxima of runs in one sea state, or of one regular wave in steady state.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    hs, tp, duration, seeds : optional
        A sea state in m and s, the length of a run in s, and the number of runs.
    wave_height, wave_period : float, optional
        A regular wave, in m and s.
    jobs, progress : optional
        As for `run`.
    series : bool
        Whether to add the time series.
    envelope : bool
        Whether to add the extremes along the structure. A flexible riser adds its loops, and `out` alone implies it.
    at : float or sequence of float
        More places for the series: heights in m, or on a flexible riser lengths from the bottom end.
    out : path, optional
        A folder to which these are written. The series are then not kept in the result.
    spectra : bool
        Whether to add the frequency-domain solution.

    Returns
    -------
    dict
        As `longterm simulate --json` prints.

    Examples
    --------
    >>> longterm.simulate("study.toml", hs=12, tp=14, seeds=20)["responses"]  # doctest: +SKIP
    """
    given = {"hs": hs, "tp": tp, "seeds": seeds, "duration": duration}
    require_in_range({**given, "wave_height": wave_height, "wave_period": wave_period})
    folder = None if out is None else Path(out).absolute()
    if spectra and not (hs and tp):
        raise InputError("--spectra needs a sea state, for which the drag is linearised. Give --hs and --tp.")
    for_series = None if spectra and not (series or envelope) else folder
    request = partial(_request, series=series, envelope=envelope, at=np.ravel(at).tolist(), out=for_series)
    loaded = load_study(study)
    with open_backend(jobs) as backend:
        if wave_height and wave_period and not any(given.values()):
            return in_regular_wave(Executor(backend, loaded), wave_height, wave_period, request)
        if hs and tp and not (wave_height or wave_period):
            linear = _spectra(loaded, hs, tp) if spectra else None
            executor = Executor(backend, loaded, duration)
            document = _irregular(executor, SeaState(hs, tp), seeds or 1, duration, progress, request)
            return _with_spectra(document, linear, folder) if linear else document
    raise InputError(
        "give a sea state with --hs and --tp (and --seeds, --duration), or one regular wave with --wave-height and "
        "--wave-period, and nothing of the other."
    )


def _request(structure: Structure, *, series: bool, envelope: bool, at: list[float], out: Path | None) -> Request:
    is_implied = bool(structure.line and out and not series)
    return Request(series=series, envelope=envelope or is_implied, at=at, out=out, line=structure.line)


def require_in_range(arguments: dict[str, float | None], fewest_seeds: int = 1) -> None:
    for name, value in arguments.items():
        low, high, advice = LIMITS[name]
        low = fewest_seeds if name == "seeds" else low
        if value is not None and not low <= value <= high:
            got = f"{Decimal(value):.6g}" if isinstance(value, int) else f"{value:g}"  # an int may overflow a float
            raise InputError(f"{name.replace('_', '-')} must be from {low:g} to {high:g}, got {got}. {advice}")


def in_regular_wave(
    executor: Executor, height: float, period: float, asked: Callable[[Structure], Request] | None = None
) -> dict[str, Any]:
    study, structure = executor.study, executor.structure
    request = asked(structure) if asked else Request(series=False, envelope=False)
    with study.blame("response"):
        if structure.regular is None:
            raise InputError("this kind takes only irregular seas. Give --hs and --tp.")
        structure.prepare(period)
        start = perf_counter()
        results: dict[int, tuple[Row, float]] = {}
        executor.map(SeaStates.of(SeaState(height, period)), np.zeros(1, np.int64), SteadyMaxima(), results.update)
        maxima, seconds = results[0]
        values, gathering = {name: np.array([value]) for name, value in maxima.items()}, Gathering(request)
        diagnostics = [*structure.validity.check_wave(height, period), *check_values(structure, values)]
        document = _document(structure, values, seconds, start, diagnostics)
        if request:
            if structure.regular_series is None:
                raise InputError("this kind gives no series in a regular wave. Give --hs and --tp.")
            gathering.add("regular", request.summarise(structure.regular_series(height, period)))
    return document | gathering.document()


def _irregular(
    executor: Executor,
    state: SeaState,
    count: int,
    duration: float | None,
    progress: Progress | None,
    asked: Callable[[Structure], Request],
) -> dict[str, Any]:
    study, structure = executor.study, executor.structure
    states, seeds = SeaStates.of(*[state] * count), run_seeds(study.analysis.seed, 0, count)
    request = asked(structure)
    with study.blame("response"):
        if (
            duration
            and structure.run_hours
            and duration == study.environment.state_hours * 3600 != structure.run_hours * 3600
        ):
            raise InputError(f"runs last run_hours = {structure.run_hours:g}. Change that, or leave the duration out.")
        if request and structure.series is None:
            raise InputError("this study gives no series, so leave out --series and --envelope.")
        structure.prepare(state.tp)
        start = perf_counter()
        if isinstance(structure.model, RunTable):
            raise InputError('the runs of kind = "external" are yours to make. `longterm plan` says which.')
        if isinstance(structure.model, dict):
            maxima = {
                name: structure.sign(name) * model.short_term(states).quantile(_uniform(seeds))
                for name, model in structure.model.items()
            }
        else:
            advance = counter(progress, count)
            maxima = executor.simulate(states, seeds, lambda positions, _: advance(len(positions)))
    seconds = count * (duration or (structure.run_hours or study.environment.state_hours) * 3600)
    diagnostics = [
        *check_sea_state(structure, state, study.environment.depth),
        *check_values(structure, maxima),
        *check_responses(structure, state, maxima),
        *(Diagnostic("runs-failed", f"the run with seed {n} failed: {why}") for n, why in structure.failures().items()),
    ]
    document = _document(structure, maxima, seconds, start, diagnostics)
    gathering = Gathering(request)
    if request and structure.series:
        with study.blame("response"):
            gathering.add_runs(executor, states, seeds)
    return {**document, "seeds": seeds.tolist(), **gathering.document()}


def _spectra(study: Study, hs: float, tp: float) -> dict[str, Any]:
    structure = study.structure()
    with study.blame("response"):
        if structure.spectra is None:
            raise InputError("this kind has no linearised solution, so leave out --spectra.")
        return {"hs": float(hs), "tp": float(tp), **structure.spectra(SeaState(hs, tp))}


def _with_spectra(document: dict[str, Any], spectra: dict[str, Any], folder: Path | None) -> dict[str, Any]:
    if folder is None:
        return document | {"spectra": spectra}
    from longterm.analyses.short_term.view.report import spectra_report
    from longterm.output.writers.files import write_view

    files = write_view(spectra_report(spectra), folder)
    return document | {"spectra": spectra, "files": [*document.get("files", ()), *files]}


def _uniform(seeds: Integers) -> Array:
    return np.array([np.random.default_rng(seed).random() for seed in seeds.tolist()])


def _document(
    structure: Structure, maxima: dict[str, Array], seconds: float, start: float, diagnostics: Iterable[Diagnostic]
) -> dict[str, Any]:
    wall = perf_counter() - start
    responses = {
        name: {
            "unit": structure.unit(name),
            "extreme": "minimum" if name in structure.minima else "maximum",
            "maxima": [None if np.isnan(value) else value for value in values.tolist()],
        }
        for name, values in maxima.items()
    }
    failed = check_utilisations([*of_static_checks(structure.checks), *of_runs(responses)])
    return {
        "responses": responses,
        "simulated_seconds": float(seconds),
        "wall_seconds": wall,
        **as_keys([*failed, *structure.warnings, *diagnostics]),
    }
