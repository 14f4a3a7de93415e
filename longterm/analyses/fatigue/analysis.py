"""The fatigue analysis of a study."""

import json
import os
from collections.abc import Mapping
from pathlib import Path

from joblib import cpu_count
from threadpoolctl import threadpool_limits

import longterm
from environment.errors import InputError
from longterm.analyses.fatigue import documents
from longterm.analyses.fatigue.blocks import BlockSource, design_of, doubts_of_blocks
from longterm.analyses.fatigue.checks import (
    doubts_of_climate,
    doubts_of_finding,
    doubts_of_layers,
    doubts_of_runs,
    doubts_of_survey,
)
from longterm.analyses.fatigue.climate import Exposure, exposure_of
from longterm.analyses.fatigue.result import Finding, findings_of
from longterm.analyses.fatigue.runs import RunBatch, Runner
from longterm.analyses.fatigue.table_runs import sum_given_runs
from longterm.analyses.long_term.analysis import Progress, counter
from longterm.folder.earlier_results import replaces
from longterm.folder.writing import FATIGUE_FILES, write_all
from longterm.output.alike_warnings import merge_alike
from longterm.output.documents import Document
from longterm.output.utilisation import check_utilisations, of_fatigue
from longterm.study.external.command_keys import CommandKeys
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.fatigue.keys import FatigueKeys
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.structure import Structure
from reliability.fatigue.campaign import plan_by_survey
from response.external.run_table.table import RunTable

FORMAT = 1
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
) -> Document:
    """The yearly damage and the life for each curve in a study's [fatigue] table, as `--json` prints them.

    `progress` is called with the runs made and the runs in all. `out` is a folder for a report and CSV tables.
    """
    loaded = load_study(study)
    keys, folder = _keys(loaded), None if out is None else Path(out).absolute()
    with threadpool_limits(1, "blas"):
        structure, exposure = _structure(loaded, keys, jobs), exposure_of(loaded, keys)
        with loaded.blame("fatigue"):
            _require_series(loaded, structure)
            if exposure.blocks:
                batches, warnings = _run_blocks(loaded, keys, structure, exposure, progress, jobs)
            else:
                batches, warnings = _make_runs(loaded, keys, structure, exposure, progress)
        made = batches[-1]
        findings = findings_of(made, exposure, loaded.analysis.confidence)
        warnings = [
            *doubts_of_climate(loaded, exposure),
            *structure.warnings,
            *warnings,
            *doubts_of_runs(made, structure, exposure),
            *doubts_of_layers(loaded, made),
        ]
        for name, found in findings.items():
            warnings += [f"{name}: {doubt}" for doubt in doubts_of_finding(found, made, exposure, structure, loaded)]
    responses = {name: documents.response(each, exposure) for name, each in findings.items()}
    document = {
        "format": FORMAT,
        "version": longterm.__version__,
        "title": loaded.title,
        "seed": loaded.analysis.seed,
        "confidence": loaded.analysis.confidence,
        **_effort(batches),
        "climate": documents.climate(exposure, keys.exposure),
        # What a simulator of the user's own states is how its maxima are taken.
        "conventions": {} if isinstance(loaded.response, SimulatorKeys) else structure.conventions,
        "warnings": [*check_utilisations(of_fatigue(responses)), *merge_alike(warnings, responses)],
        "responses": responses,
    }
    if folder:
        _write(folder, document, findings, made)
    return document


def _keys(study: Study) -> FatigueKeys:
    if study.fatigue is None:
        raise InputError(
            f"{study.name}: fatigue: this table is missing. Give a curve for each series, as in\n"
            '  [fatigue.curves.stress]\n  log_a = 12.164\n  m = 3\n  range_unit = "MPa"\n'
            "`longterm example riser-fatigue` writes a whole study."
        )
    return study.fatigue


def _structure(study: Study, keys: FatigueKeys, jobs: int | None) -> Structure:
    if keys.run_hours and isinstance(study.response, SimulatorKeys):
        usual = study.response.run_hours or study.environment.state_hours
        if keys.run_hours != usual and not (
            isinstance(study.response, CommandKeys) and study.response.run_hours is None
        ):
            raise InputError(
                f"{study.name}: fatigue.run_hours: this simulator's runs last {usual:g} h, as response.run_hours or "
                "the sea state says. Leave this key out."
            )
    if jobs is None and not isinstance(study.response, SimulatorKeys):
        jobs = min(cpu_count(), USUAL_JOBS)
    return study.structure(jobs=jobs, duration=keys.run_hours and keys.run_hours * 3600)


def _require_series(study: Study, structure: Structure) -> None:
    if structure.series is None:
        kind = study.response.kind.lower() if study.response else ""
        fix = _HOW_TO_GET_SERIES.get(kind, "Choose a kind that does, such as oscillator, rao, riser or python.")
        raise InputError(f'cycles are counted in time series, and this [response] of kind "{kind}" gives none. {fix}')


def _run_blocks(
    study: Study,
    keys: FatigueKeys,
    structure: Structure,
    exposure: Exposure,
    progress: Progress | None,
    jobs: int | None,
) -> tuple[list[RunBatch], list[str]]:
    if isinstance(structure.model, RunTable):
        raise InputError(
            'sea_states: the runs of kind = "external" are weighted by a scatter table. Give one as '
            "environment.records, and remove sea_states."
        )
    design = design_of(exposure.blocks, exposure.states, keys.runs, study.analysis.seed)
    runner = Runner(
        structure=structure,
        source=BlockSource(structure, jobs or min(cpu_count(), USUAL_JOBS)),
        curves=keys.curves,
        confidence=study.analysis.confidence,
        advance=counter(progress, len(design)),
        needs_all=True,
    )
    if not isinstance(study.response, SimulatorKeys):
        usual = (design.weights * design.hs**3).argmax()
        runner.try_out(design.hs[usual], design.tp[usual], design.seeds[usual])
    made = runner.run(design)
    return [made], list(doubts_of_blocks(exposure.blocks, made, structure))


def _make_runs(
    study: Study, keys: FatigueKeys, structure: Structure, exposure: Exposure, progress: Progress | None
) -> tuple[list[RunBatch], list[str]]:
    """The last batch gives the sum."""
    assert structure.series
    table = structure.model if isinstance(structure.model, RunTable) else None
    runner = Runner(
        structure=structure,
        source=structure.series,
        curves=keys.curves,
        confidence=study.analysis.confidence,
        advance=counter(progress, len(table.files) if table else keys.runs),
    )
    if table:
        made, warnings = sum_given_runs(study, table, exposure, runner)
        return [made], warnings
    states = exposure.states
    if not isinstance(study.response, SimulatorKeys):  # whose series have one place each, and whose runs are dear
        usual = (states.probability * states.hs**3).argmax()
        runner.try_out(states.hs[usual], states.tp[usual])
    runner.run(plan_by_survey(states, lambda design: runner.run(design).sums, keys.runs, study.analysis.seed))
    return runner.made, list(doubts_of_survey(*runner.made))


def _effort(batches: list[RunBatch]) -> Document:
    return {
        "runs": sum(len(each.design) for each in batches),
        "survey_runs": sum(len(each.design) for each in batches[:-1]),
        "failed_runs": sum(int((each.seconds == 0).sum()) for each in batches),
        "simulated_hours": sum(float(each.seconds.sum()) for each in batches) / 3600,
    }


def _write(folder: Path, document: Document, findings: Mapping[str, Finding], made: RunBatch) -> None:
    from longterm.analyses.fatigue.page import render

    files = {
        **documents.csv_files(document, findings, made),
        "fatigue.html": render(document),
        "fatigue.json": json.dumps(document, indent=1, allow_nan=False) + "\n",
    }
    write_all(folder, {name: content.encode() for name, content in files.items()})
