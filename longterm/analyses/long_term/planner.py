"""Adds the next runs to the user's table."""

from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from environment.errors import InputError
from longterm.analyses.long_term.analysis import table_runs
from longterm.analyses.long_term.undeclared_minima import check_minima, explaining_minima
from longterm.analyses.short_term.checks import check_run_length
from longterm.analyses.site.analysis import build_site
from longterm.execution import lost_runs
from longterm.study.analysis.keys import MOST_RUNS
from longterm.study.external.run_table_keys import ExternalKeys
from longterm.study.loading import StudySource, load_study
from reliability.experiments.next_batch import NextBatch
from reliability.experiments.runs import SAMPLING, Cases, Runs
from reliability.long_term.uncertainty import Sources
from reliability.settings import Settings
from response.external.run_table.appending import append_runs
from response.external.run_table.table import RunTable

HS_RANGE, TP_RANGE = (0.05, 60.0), (0.5, 100.0)


def plan(study: StudySource, *, runs: int | None = None) -> dict[str, Any]:
    """Adds the next sea states and seeds to the table of an `external` study. No row that is there is changed.

    Without `runs` it adds a batch of the usual size, or none while runs are waiting or once there are enough.
    """
    if runs is not None and not (isinstance(runs, int | np.integer) and 1 <= runs <= MOST_RUNS):
        raise InputError(f"runs must be a whole number from 1 to {MOST_RUNS:,}, got {runs}.")
    loaded = load_study(study)
    if not isinstance(loaded.response, ExternalKeys):
        raise InputError(
            f'{loaded.name}: response.kind: a plan is for runs that you make yourself. Set kind = "external", as in '
            "`longterm example external`. For other kinds, `longterm run` makes the runs."
        )
    with threadpool_limits(1, "blas"):
        structure = loaded.structure()
        table, settings = structure.model, loaded.settings(structure)
        assert isinstance(table, RunTable)
        site, made = build_site(loaded, settings.levels, resamples=0), table_runs(table, structure.minima)
        lost = lost_runs.lost_runs(made, table.failures, table.lines)
        waiting = sum(not run.reason for run in lost)
        with loaded.blame("response"), explaining_minima(loaded, lambda: made):
            batch = NextBatch(site.climate, made, settings)
            cases, reason = _cases(
                batch, made, settings, runs, waiting, can_sample=not table.lacks & {"purpose", "weight"}
            )
            rows = _append(table, made, cases, settings.seed) if cases else []
    width, fitted = batch.half_width, batch.fitted
    coming = fitted + waiting + sum(row["purpose"] != SAMPLING for row in rows)
    return {
        "table": str(table.path),
        "added": rows,
        "reason": reason,
        "finished": made.finished,
        "failed": len(lost) - waiting,
        "waiting": waiting,
        "half_width": width,
        "expected_half_width": width and Sources(value=1.0, run_count=fitted, runs=width).after(coming),
        "warnings": [
            *check_minima(loaded, made),
            *site.warnings,
            *structure.warnings,
            *check_run_length(settings.run_hours, settings.state_hours),
            *lost_runs.doubts([r for r in lost if r.reason], len(made)),
        ],
    }


def _cases(
    batch: NextBatch, made: Runs, settings: Settings, asked: int | None, waiting: int, *, can_sample: bool
) -> tuple[Cases | None, str | None]:
    """The runs to add, or why there are none."""
    if waiting and not asked:
        return None, f"{waiting} runs are still waiting for their results"
    if count := asked or batch.usual_size():
        return batch.cases(count), None
    lacking = settings.sampling_runs - int(np.sum(made.cases.purposes == SAMPLING))
    if lacking > 0 and can_sample:
        return batch.for_sampling(lacking), None
    if len(made) >= settings.max_runs:
        return None, f"the table holds the {settings.max_runs} runs that analysis.max_runs allows"
    return None, "the runs have reached analysis.precision"


def _append(table: RunTable, made: Runs, cases: Cases, seed: int) -> list[dict[str, Any]]:
    hs, tp = np.clip(cases.hs, *HS_RANGE).round(2), np.clip(cases.tp, *TP_RANGE).round(2)
    seeds, purposes = made.next_seeds(seed, len(cases)), cases.purposes.tolist()
    append_runs(table.path, [*table.values], hs=hs, tp=tp, seeds=seeds, purposes=purposes, weights=cases.weights)
    rows = zip(hs.tolist(), tp.tolist(), seeds.tolist(), purposes, strict=True)
    return [dict(zip(("hs", "tp", "seed", "purpose"), row, strict=True)) for row in rows]
