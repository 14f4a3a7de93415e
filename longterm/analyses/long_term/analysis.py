"""The whole analysis of a study."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from environment.climate import Climate
from environment.common.progress import stage, tracked
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaState
from environment.steepness import is_too_steep
from longterm.analyses.long_term.design_methods import check_design_storm, with_design_waves
from longterm.analyses.long_term.inputs import inputs_of
from longterm.analyses.long_term.other_models import other_climates
from longterm.analyses.long_term.result import LongTermResult, Results
from longterm.analyses.long_term.undeclared_minima import check_minima, explaining_minima
from longterm.analyses.short_term.checks import check_run_length, check_worst_states
from longterm.analyses.site.analysis import build_site
from longterm.execution import lost_runs
from longterm.execution.backend import open_backend
from longterm.execution.executor import Advance, Executor, Progress, counter
from longterm.notices import notice
from longterm.output import utilisation
from longterm.output.diagnostics import arranged
from longterm.output.wording import in_words
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.structure import Structure
from reliability.experiments.campaign import MOST_FAILED, Campaign, check_reuse
from reliability.experiments.ledger import Ledger
from reliability.experiments.runs import Cases, Runs
from reliability.long_term.analysis import analyse_distribution
from reliability.long_term.form import check_form
from reliability.long_term.surrogate_analysis import analyse_runs
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from response.external.run_table.table import RunTable
from response.waves.validity import is_breaking


@dataclass(frozen=True)
class _CampaignRuns:
    runs: Runs
    lost: tuple[lost_runs.LostRun, ...] = ()
    warnings: tuple[Diagnostic, ...] = ()


def run(
    study: StudySource | Study,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
    store: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
) -> Results:
    """The long-term design values of a study, and the contour percentiles that match them.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    jobs : int, optional
        How many runs to make at once. The numbers do not depend on it.
    progress : callable, optional
        Called with the runs made and the runs in all.
    store : path, optional
        A folder in which runs are kept, and from which they are reused.
    fresh : bool
        Whether to make stored runs again.
    scheduler : str, optional
        The address of a Dask scheduler whose workers make the runs. The numbers do not depend on it.

    Returns
    -------
    Results

    Examples
    --------
    >>> results = longterm.run("study.toml", store="runs")  # doctest: +SKIP
    >>> results.write("results")  # doctest: +SKIP
    """
    loaded = load_study(study)
    file = Path(study).absolute() if isinstance(study, str | os.PathLike) else None
    with open_backend(jobs, store, fresh, scheduler) as backend:
        with stage("building the structure"):
            executor = Executor(backend, loaded)
        advance = counter(progress, loaded.analysis.max_runs + loaded.analysis.sampling_runs)
        return analyse(executor, advance, file)


def analyse(executor: Executor, advance: Advance, file: Path | None = None, inherit: bool = True) -> Results:
    """The long-term analysis of the executor's study.

    Without `inherit`, the runs are placed as if the store were empty, so the result does not depend on what it holds.
    """
    study, structure = executor.study, executor.structure
    settings = study.settings(structure)
    with stage("building the wave climate"):
        site = build_site(study, settings.levels, methods=[settings.contour])
    inputs = inputs_of(study, structure, file)
    executor.records = site.evidence and site.evidence.source
    with study.blame("response"):
        if isinstance(structure.model, dict | RunTable):
            if executor.backend.scheduler:
                notice("This study has no runs for Longterm to make, so the scheduler is not used.")
            made = _given(structure)
        else:
            ledger = executor.ledger(settings) if inherit else Ledger()
            made = _simulated(executor, site.climate, settings, ledger, advance)
        with explaining_minima(study, lambda: made.runs):
            responses = _analyse(site.climate, structure, made.runs, settings, other_climates(study, site))
    responses, of_waves = with_design_waves(responses, site.climate, structure, settings, study.environment.depth)
    warnings = [
        *site.warnings,
        *structure.warnings,
        *lost_runs.check_lost_runs(made.lost, len(made.runs)),
        *check_run_length(settings.run_hours, settings.state_hours),
        *check_form(settings),
        *made.warnings,
    ]
    for name, response in responses.items():
        warnings += response.warnings
        for level in response.levels:
            place = f"{name} at q = {level.level.q:.3g}: "
            warnings += [each.prefixed(place).about(name) for each in _check_level(study, structure, name, level)]
    warnings += check_worst_states(structure, responses, warnings)
    result = LongTermResult(
        inputs=inputs,
        settings=settings,
        site=site,
        responses=responses,
        units={name: structure.unit(name) for name in responses},
        minima=structure.minima,
        conventions=structure.conventions,
        checks=structure.checks,
        runs=made.runs,
        lost=made.lost,
        table=structure.model.path if isinstance(structure.model, RunTable) else None,
        warnings=(*check_minima(study, made.runs), *arranged([*warnings, *of_waves], responses)),
    )
    return Results(_with_failed_checks(result))


def _with_failed_checks(result: LongTermResult) -> LongTermResult:
    static = utilisation.of_static_checks(result.checks)
    long_term = utilisation.of_long_term(result.document()["responses"])
    failed = utilisation.check_utilisations([*static, *long_term])
    return replace(result, warnings=(*failed, *result.warnings))


def _given(structure: Structure) -> _CampaignRuns:
    table = structure.model
    if not isinstance(table, RunTable):
        return _CampaignRuns(Runs())
    runs = table_runs(table, structure.minima)
    lost = lost_runs.lost_runs(runs, table.failures, table.lines)
    if not runs.finished:
        fix = " ".join(lost_runs.check_lost_runs(lost, len(runs))) or "`longterm plan` writes the runs to make."
        raise InputError(f"{table.path} holds no finished run. Add each run's result to it. {fix}")
    return _CampaignRuns(runs, lost)


def _simulated(
    executor: Executor, climate: Climate, settings: Settings, ledger: Ledger, advance: Advance
) -> _CampaignRuns:
    study, structure = executor.study, executor.structure
    campaign = Campaign(climate, executor, settings, Runs(minima=structure.minima), advance, ledger=ledger)
    with explaining_minima(study, lambda: campaign.runs):
        runs = campaign.run()
    reasons = structure.failures()
    lost = lost_runs.lost_runs(runs, {at: reasons.get(seed, "no value") for at, seed in enumerate(runs.seeds.tolist())})
    if runs.most_missing > MOST_FAILED * len(runs):
        causes = " ".join(lost_runs.check_lost_runs(lost, len(runs)))
        raise InputError(f"most runs fail, so the analysis has stopped. {causes}")
    return _CampaignRuns(runs, lost, (*executor.finish(), *check_reuse(ledger)))


def table_runs(table: RunTable, minima: frozenset[str]) -> Runs:
    weights = np.where(table.weights > 0, table.weights, np.nan)
    cases = Cases(table.states, np.array(table.purposes, dtype=str), weights)
    return Runs(cases=cases, seeds=table.seeds, values=table.values, minima=minima)


def _analyse(
    climate: Climate, structure: Structure, runs: Runs, settings: Settings, others: Mapping[str, Climate]
) -> dict[str, ResponseResult]:
    if isinstance(structure.model, dict):
        models = tracked(structure.model.items(), "finding design values", "responses")
        return {name: analyse_distribution(climate, model, settings, others) for name, model in models}
    return {
        name: analyse_runs(climate, runs, name, settings, others, in_words=partial(in_words, unit=structure.unit(name)))
        for name in tracked(runs.values, "fitting and finding intervals", "responses")
    }


def _check_level(study: Study, structure: Structure, name: str, result: LevelResult) -> Iterator[Diagnostic]:
    worst, long_term = result.worst, result.comparison.long_term
    if worst and long_term:
        yield from structure.validity.check_response(name, worst)
    if long_term:
        yield from structure.check_signed_value(name, long_term.value)
    if worst:
        yield from structure.validity.check_sea(worst)
        yield from _check_worst_state(study, result, worst)
    yield from check_design_storm(structure, name, result, study.environment.depth)


def _check_worst_state(study: Study, result: LevelResult, worst: SeaState) -> Iterator[Diagnostic]:
    depth, percentile = study.environment.depth, result.comparison.equivalent_percentile
    state = f"the worst sea state (Hs {worst.hs:.1f} m, Tp {worst.tp:.1f} s)"
    if is_too_steep(worst.hs, worst.tp):
        yield Diagnostic(
            "sea-too-steep", f"{state} is steeper than real seas get. The joint model overstates Hs at short periods."
        )
    if is_breaking(worst.hs, depth):
        yield Diagnostic(
            "sea-depth-limited",
            f"{state} would break in {depth:g} m of water, which neither the joint model nor the waves allow for.",
        )
    if percentile and not 0.005 < percentile.value < 0.995:
        yield Diagnostic(
            "percentile-in-far-tail",
            "the long-term value lies far in a tail of the worst sea state's distribution, so no percentile matches "
            "it reliably. The contour method does not suit this response.",
        )
    sources, precision = result.sources, study.analysis.precision
    if precision and sources and sources.runs and sources.runs > precision * abs(sources.value) > 0:
        yield Diagnostic(
            "precision-not-reached",
            f"the runs leave ±{sources.runs / abs(sources.value):.1%}, short of the precision of {precision:.1%}. That "
            f"needs about {sources.runs_needed(precision):,} runs in all.",
        )
