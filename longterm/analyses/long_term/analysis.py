"""The whole analysis of a study."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from environment.climate import Climate
from environment.common.progress import stage, tracked
from environment.errors import InputError, bounded
from environment.sea_states import SeaState
from longterm.analyses.long_term.design_methods import doubts_of_storm, with_design_waves
from longterm.analyses.long_term.inputs import inputs_of
from longterm.analyses.long_term.other_models import other_climates
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.results import Results
from longterm.analyses.long_term.undeclared_minima import check_minima, explaining_minima
from longterm.analyses.short_term.checks import check_run_length, check_worst_states, is_breaking, is_too_steep
from longterm.analyses.site.analysis import build_site
from longterm.execution import lost_runs
from longterm.execution.cluster.connection import require_address
from longterm.execution.executor import ExecutionOptions, Executor, making
from longterm.notices import notice
from longterm.output import utilisation
from longterm.output.alike_warnings import merge_alike
from longterm.output.wording import in_words
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.structure import Structure
from reliability.experiments.campaign import MOST_FAILED, Campaign, doubts_of_reuse
from reliability.experiments.runs import Cases, Runs
from reliability.long_term.analysis import analyse_distribution
from reliability.long_term.surrogate_analysis import analyse_runs
from reliability.results import LevelResult, ResponseResult
from reliability.settings import Settings
from response.external.run_table.table import RunTable
from response.external.tracking.watching import watching

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class _Made:
    runs: Runs
    lost: tuple[lost_runs.LostRun, ...] = ()
    warnings: tuple[str, ...] = ()


def run(
    study: StudySource | Study,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
    store: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
) -> Results:
    """Analyses a study: a TOML file, or a mapping of the same keys.

    `progress` is called with the runs made and the runs in all. `store` is a folder in which runs are kept, and from
    which they are reused unless `fresh`. `scheduler` is the address of a dask scheduler whose workers make the runs.
    The numbers depend on neither that nor `jobs`.
    """
    loaded = load_study(study)
    file = Path(study).absolute() if isinstance(study, str | os.PathLike) else None
    if scheduler is not None:
        require_address(scheduler)
    means = ExecutionOptions(store=None if store is None else Path(store).absolute(), scheduler=scheduler, fresh=fresh)
    # One BLAS thread is faster on these small matrices, and makes the last digits the same on any core count.
    with threadpool_limits(1, "blas"), ExitStack() as stack:
        with stage("building the structure"), nullcontext() if means.is_plain else watching() as built:
            structure = loaded.structure(jobs=jobs)
        settings, model, maker = loaded.settings(structure), structure.model, None
        with stage("building the wave climate"):
            site = build_site(loaded, settings.levels, methods=[settings.contour])
        inputs = inputs_of(loaded, structure, file)
        if not isinstance(model, dict | RunTable):
            maker = stack.enter_context(
                making(
                    model,
                    means,
                    study=loaded,
                    records=site.evidence and site.evidence.source,
                    settings=settings,
                    built=built,
                )
            )
        elif scheduler:
            notice("This study has no runs for Longterm to make, so the scheduler is not used.")
        with loaded.blame("response"):
            made = (
                _simulated(loaded, site.climate, structure, settings, maker, progress) if maker else _given(structure)
            )
            with explaining_minima(loaded, lambda: made.runs):
                responses = _analyse(site.climate, structure, made.runs, settings, other_climates(loaded, site))
        depth = loaded.environment.depth
        responses, of_waves = with_design_waves(responses, site.climate, structure, settings, depth)
    runs, lost = made.runs, made.lost
    warnings = [
        *site.warnings,
        *structure.warnings,
        *lost_runs.doubts(lost, len(runs)),
        *check_run_length(settings.run_hours, settings.state_hours),
    ]
    warnings += made.warnings
    for name, response in responses.items():
        warnings += response.warnings
        for result in response.levels:
            worst, value = result.worst, result.comparison.long_term
            doubts = [*structure.doubts(name, worst, value.value)] if worst and value else []
            doubts += structure.signed_value_doubts(name, value.value) if value else ()
            doubts += [*structure.sea_doubts(worst.hs, worst.tp), *_doubts(loaded, result, worst)] if worst else ()
            doubts += doubts_of_storm(structure, name, result, depth)
            warnings += [f"{name} at q = {result.level.q:.3g}: {doubt}" for doubt in doubts]
    warnings += check_worst_states(structure, responses, warnings)
    findings = LongTermResult(
        title=loaded.title,
        inputs=inputs,
        settings=settings,
        site=site,
        responses=responses,
        units={name: structure.unit(name) for name in responses},
        minima=structure.minima,
        conventions=structure.conventions,
        checks=structure.checks,
        runs=runs,
        lost=lost,
        table=structure.model.path if isinstance(structure.model, RunTable) else None,
        warnings=(*check_minima(loaded, runs), *map(bounded, merge_alike([*warnings, *of_waves], responses))),
    )
    return Results(_with_failed_checks(findings))


def _with_failed_checks(findings: LongTermResult) -> LongTermResult:
    static = utilisation.of_static_checks(findings.checks)
    long_term = utilisation.of_long_term(findings.document()["responses"])
    failed = utilisation.check_utilisations([*static, *long_term])
    return replace(findings, warnings=(*failed, *findings.warnings))


def _given(structure: Structure) -> _Made:
    table = structure.model
    if not isinstance(table, RunTable):
        return _Made(Runs())
    runs = table_runs(table, structure.minima)
    lost = lost_runs.lost_runs(runs, table.failures, table.lines)
    if not runs.finished:
        fix = " ".join(lost_runs.doubts(lost, len(runs))) or "`longterm plan` writes the runs to make."
        raise InputError(f"{table.path} holds no finished run. Add each run's result to it. {fix}")
    return _Made(runs, lost)


def _simulated(
    study: Study, climate: Climate, structure: Structure, settings: Settings, maker: Executor, progress: Progress | None
) -> _Made:
    advance = counter(progress, settings.max_runs + settings.sampling_runs)
    campaign = Campaign(climate, maker.simulator, settings, Runs(minima=structure.minima), advance, ledger=maker.ledger)
    with explaining_minima(study, lambda: campaign.runs):
        runs = campaign.run()
    reasons = structure.failures()
    lost = lost_runs.lost_runs(runs, {at: reasons.get(seed, "no value") for at, seed in enumerate(runs.seeds.tolist())})
    if runs.most_missing > MOST_FAILED * len(runs):
        raise InputError(f"most runs fail, so the analysis has stopped. {' '.join(lost_runs.doubts(lost, len(runs)))}")
    return _Made(runs, lost, (*maker.end(), *doubts_of_reuse(maker.ledger)))


def table_runs(table: RunTable, minima: frozenset[str]) -> Runs:
    weights = np.where(table.weights > 0, table.weights, np.nan)
    cases = Cases(table.hs, table.tp, np.array(table.purposes, dtype=str), weights)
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


def counter(progress: Progress | None, total: int) -> Callable[[int], None]:
    """Turns a simulator's reports of finished runs into a running count."""
    done = 0

    def advance(runs: int) -> None:
        nonlocal done
        done += runs
        if progress:
            progress(done, max(done, total))  # inherited runs and a top-up can pass the budget

    return advance


def _doubts(study: Study, result: LevelResult, worst: SeaState) -> Iterator[str]:
    depth, percentile = study.environment.depth, result.comparison.equivalent_percentile
    state = f"the worst sea state (Hs {worst.hs:.1f} m, Tp {worst.tp:.1f} s)"
    if is_too_steep(worst.hs, worst.tp):
        yield f"{state} is steeper than real seas get. The joint model overstates Hs at short periods."
    if is_breaking(worst.hs, depth):
        yield f"{state} would break in {depth:g} m of water, which neither the joint model nor the waves allow for."
    if percentile and not 0.005 < percentile.value < 0.995:
        yield (
            "the long-term value lies far in a tail of the worst sea state's distribution, so no percentile matches "
            "it reliably. The contour method does not suit this response."
        )
    sources, precision = result.sources, study.analysis.precision
    if precision and sources and sources.runs and sources.runs > precision * abs(sources.value) > 0:
        yield (
            f"the runs leave ±{sources.runs / abs(sources.value):.1%}, short of the precision of {precision:.1%}. That "
            f"needs about {sources.runs_needed(precision):,} runs in all."
        )
