"""The fatigue analysis of a study."""

import os
from pathlib import Path

import numpy as np
from joblib import cpu_count

import longterm
from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from longterm.analyses.fatigue.blocks import check_blocks, design_of
from longterm.analyses.fatigue.checks import check_climate, check_result, check_runs, check_survey
from longterm.analyses.fatigue.climate import Exposure, exposure_of
from longterm.analyses.fatigue.rainflow import RainflowCounts
from longterm.analyses.fatigue.result import climate_document, fatigue_result, response_document
from longterm.analyses.fatigue.runs import RunBatch, Runner
from longterm.analyses.fatigue.table_runs import sum_given_runs
from longterm.execution.backend import open_backend
from longterm.execution.executor import Executor, Progress, counter
from longterm.folder.earlier_results import replaces
from longterm.folder.ownership import DOCUMENT_FORMATS
from longterm.folder.writing import FATIGUE_FILES
from longterm.output.diagnostics import arranged
from longterm.output.utilisation import check_utilisations, of_fatigue
from longterm.output.wording import Document
from longterm.study.external.command_keys import CommandKeys
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.fatigue.keys import FatigueKeys
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.structure import Structure
from reliability.fatigue.campaign import plan_by_survey
from response.external.run_table.table import RunTable

FORMAT = DOCUMENT_FORMATS["fatigue.json"]
USUAL_JOBS = 4  # each holds a batch of series, so more would take over a gigabyte
_HOW_TO_GET_SERIES = {
    "python": 'Add series = "model.py:history": a function of hs, tp and seed that returns the times and the values.',
    "command": 'Add the file that each run writes, and its channels: series = "out.csv", channels = { stress = "S1" }.',
    "external": 'Add the file of each run, and its channels: series = "out/{run}.csv", channels = { stress = "S1" }.',
}


@replaces(FATIGUE_FILES)
def fatigue(
    study: StudySource,
    *,
    jobs: int | None = None,
    progress: Progress | None = None,
    out: str | os.PathLike[str] | None = None,
    store: str | os.PathLike[str] | None = None,
    fresh: bool = False,
    scheduler: str | None = None,
) -> Document:
    """The yearly damage and the life for each curve in a study's [fatigue] table.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    jobs, progress, store, fresh, scheduler : optional
        As for `run`.
    out : path, optional
        A folder for the JSON, the CSV tables and the report.

    Returns
    -------
    dict
        As `longterm fatigue --json` prints. Each of its `responses` has `yearly_damage` and `life_years`.

    Examples
    --------
    >>> longterm.fatigue("study.toml")["responses"]["stress"]["life_years"]  # doctest: +SKIP
    """
    loaded = load_study(study)
    keys, folder = _keys(loaded), None if out is None else Path(out).absolute()
    if jobs is None and not isinstance(loaded.response, SimulatorKeys):
        jobs = min(cpu_count(), USUAL_JOBS)
    with open_backend(jobs, store, fresh, scheduler) as backend:
        executor = Executor(backend, loaded, _duration(loaded, keys))
        structure, exposure = executor.structure, exposure_of(loaded, keys)
        with loaded.blame("fatigue"):
            _require_series(loaded, structure)
            make_runs = _run_blocks if exposure.blocks else _run_climate
            batches, warnings = make_runs(executor, keys, exposure, progress)
        warnings += executor.finish()
        made = batches[-1]
        results = {name: fatigue_result(made, name, exposure, loaded.analysis.confidence) for name in made.sums}
        warnings = [
            *check_climate(loaded, exposure),
            *structure.warnings,
            *warnings,
            *check_runs(made, structure, exposure),
        ]
        for name, found in results.items():
            warnings += [
                each.prefixed(f"{name}: ").about(name)
                for each in check_result(found, made, exposure, structure, loaded)
            ]
    responses = {name: response_document(each, exposure) for name, each in results.items()}
    document = {
        "format": FORMAT,
        "version": longterm.__version__,
        "title": loaded.title,
        "seed": loaded.analysis.seed,
        "confidence": loaded.analysis.confidence,
        **_effort(batches),
        "climate": climate_document(exposure, keys.exposure),
        # What a simulator of the user's own states is how its maxima are taken.
        "conventions": {} if isinstance(loaded.response, SimulatorKeys) else structure.conventions,
        **as_keys(arranged([*check_utilisations(of_fatigue(responses)), *warnings], responses)),
        "responses": responses,
    }
    if folder:
        from longterm.analyses.fatigue.view.report import report
        from longterm.output.writers.files import write_view

        write_view(report(document, results, made), folder)
    return document


def _keys(study: Study) -> FatigueKeys:
    if study.fatigue is None:
        raise InputError(
            f"{study.name}: fatigue: this table is missing. Give a curve for each series, as in\n"
            '  [fatigue.curves.stress]\n  log_a = 12.164\n  m = 3\n  range_unit = "MPa"\n'
            "`longterm example riser-fatigue` writes a whole study."
        )
    return study.fatigue


def _duration(study: Study, keys: FatigueKeys) -> float | None:
    if keys.run_hours and isinstance(study.response, SimulatorKeys):
        usual = study.response.run_hours or study.environment.state_hours
        if keys.run_hours != usual and not (
            isinstance(study.response, CommandKeys) and study.response.run_hours is None
        ):
            raise InputError(
                f"{study.name}: fatigue.run_hours: this simulator's runs last {usual:g} h, as response.run_hours or "
                "the sea state says. Leave this key out."
            )
    return keys.run_hours and keys.run_hours * 3600


def _require_series(study: Study, structure: Structure) -> None:
    if structure.series is None:
        kind = study.kind
        fix = _HOW_TO_GET_SERIES.get(kind, "Choose a kind that does, such as oscillator, rao, riser or python.")
        raise InputError(f'cycles are counted in time series, and this [response] of kind "{kind}" gives none. {fix}')


def _reducer(executor: Executor, keys: FatigueKeys) -> RainflowCounts:
    structure = executor.structure
    series = [curve.series or name for name, curve in keys.curves.items()]
    return RainflowCounts(
        curves=keys.curves,
        units={name: structure.unit(name) for name in series},
        minima=tuple(sorted(structure.minima)),
        limited=tuple(structure.units) if structure.validity.limits_values else (),
        jobs=executor.backend.jobs or 1,
    )


def _run_blocks(
    executor: Executor, keys: FatigueKeys, exposure: Exposure, progress: Progress | None
) -> tuple[list[RunBatch], list[Diagnostic]]:
    study, structure = executor.study, executor.structure
    if isinstance(structure.model, RunTable):
        raise InputError(
            'sea_states: the runs of kind = "external" are weighted by a scatter table. Give one as '
            "environment.records, and remove sea_states."
        )
    design = design_of(exposure.blocks, exposure.states, keys.runs, study.analysis.seed)
    advance = counter(progress, len(design))
    runner = Runner(executor=executor, reducer=_reducer(executor, keys), advance=advance, needs_all=True)
    if not isinstance(study.response, SimulatorKeys):
        runner.settle_places(design.states, design.weights, design.seeds)
    batch = runner.run(design)
    return [batch], list(check_blocks(exposure.blocks, batch, structure))


def _run_climate(
    executor: Executor, keys: FatigueKeys, exposure: Exposure, progress: Progress | None
) -> tuple[list[RunBatch], list[Diagnostic]]:
    """The batches of runs, of which the last gives the sum, and their warnings."""
    study, model, states = executor.study, executor.structure.model, exposure.states
    total = len(model.files) if isinstance(model, RunTable) else keys.runs
    runner = Runner(executor=executor, reducer=_reducer(executor, keys), advance=counter(progress, total))
    if isinstance(model, RunTable):
        batch, warnings = sum_given_runs(study, model, exposure, runner)
        return [batch], warnings
    if not isinstance(study.response, SimulatorKeys):  # whose series have one place each, and whose runs are dear
        runner.settle_places(states, states.probability, np.ones(len(states.hs), np.int64))
    runner.run(plan_by_survey(states, lambda design: runner.run(design).sums, keys.runs, study.analysis.seed))
    return runner.batches, list(check_survey(*runner.batches))


def _effort(batches: list[RunBatch]) -> Document:
    return {
        "runs": sum(len(each.design) for each in batches),
        "survey_runs": sum(len(each.design) for each in batches[:-1]),
        "failed_runs": sum(int((each.seconds == 0).sum()) for each in batches),
        "simulated_hours": sum(float(each.seconds.sum()) for each in batches) / 3600,
    }
