"""Adds the next runs to the user's table."""

from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from environment.diagnostics import as_keys
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.analyses.long_term.analysis import table_runs
from longterm.analyses.long_term.undeclared_minima import check_minima, explaining_minima
from longterm.analyses.short_term.checks import check_run_length
from longterm.analyses.site.analysis import build_site
from longterm.execution import lost_runs
from longterm.output.diagnostics import arranged
from longterm.study.analysis.keys import MOST_RUNS
from longterm.study.external.run_table_keys import ExternalKeys
from longterm.study.loading import StudySource, load_study
from reliability.experiments.next_batch import NextBatch
from reliability.experiments.runs import SAMPLING, Cases, Runs
from reliability.long_term.uncertainty import Sources
from reliability.settings import Settings
from response.external.run_table.appending import PlannedRun, append_runs
from response.external.run_table.table import RunTable

RANGES = {"hs": (0.05, 60.0), "tp": (0.5, 100.0)}  # of the sea states that a table may hold


def plan(study: StudySource, *, runs: int | None = None) -> dict[str, Any]:
    """Adds the next sea states and seeds to the table of an `external` study. No row that is there is changed.

    Parameters
    ----------
    study : path or mapping
        A study file, or its keys.
    runs : int, optional
        How many to add. By default a batch of the usual size, or none while runs are waiting or once there are enough.

    Returns
    -------
    dict
        As `longterm plan --json` prints. `added` lists each new run's `hs` in m, `tp` in s, `seed` and `purpose`.

    Examples
    --------
    >>> study = longterm.write_example("external", "my-study")  # doctest: +SKIP
    >>> first = longterm.plan(study, runs=20)["added"][0]  # doctest: +SKIP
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
        site = build_site(loaded, settings.levels, resamples=0)
        earlier = table_runs(table, structure.minima)
        lost = lost_runs.lost_runs(earlier, table.failures, table.lines)
        waiting = sum(not run.reason for run in lost)
        with loaded.blame("response"), explaining_minima(loaded, lambda: earlier):
            batch = NextBatch(site.climate, earlier, settings)
            can_sample = not table.lacks & {"purpose", "weight"}
            cases, reason = _cases(batch, earlier, settings, runs, waiting, can_sample=can_sample)
            added = _append(table, earlier, cases, settings.seed) if cases else []
    diagnostics = [
        *check_minima(loaded, earlier),
        *site.warnings,
        *structure.warnings,
        *check_run_length(settings.run_hours, settings.state_hours),
        *lost_runs.check_lost_runs([r for r in lost if r.reason], len(earlier)),
    ]
    width, fitted = batch.half_width, batch.fitted
    coming = fitted + waiting + sum(run.purpose != SAMPLING for run in added)
    return {
        "table": str(table.path),
        "added": [run.state.as_dict() | {"seed": run.seed, "purpose": run.purpose} for run in added],
        "reason": reason,
        "finished": earlier.finished,
        "failed": len(lost) - waiting,
        "waiting": waiting,
        "half_width": width,
        "expected_half_width": width and Sources(value=1.0, run_count=fitted, runs=width).after(coming),
        **as_keys(arranged(diagnostics)),
    }


def _cases(
    batch: NextBatch, earlier: Runs, settings: Settings, asked: int | None, waiting: int, *, can_sample: bool
) -> tuple[Cases | None, str | None]:
    """The runs to add, or why there are none."""
    if waiting and not asked:
        return None, f"{waiting} runs are still waiting for their results"
    if count := asked or batch.usual_size():
        return batch.cases(count), None
    shortfall = settings.sampling_runs - int(np.sum(earlier.cases.purposes == SAMPLING))
    if shortfall > 0 and can_sample:
        return batch.for_sampling(shortfall), None
    if len(earlier) >= settings.max_runs:
        return None, f"the table holds the {settings.max_runs} runs that analysis.max_runs allows"
    return None, "the runs have reached analysis.precision"


def _append(table: RunTable, runs: Runs, cases: Cases, seed: int) -> list[PlannedRun]:
    """Rounded to the two decimals that a table holds."""
    columns = {}
    for name, values in cases.states.columns.items():
        low, high = RANGES.get(name, (-np.inf, np.inf))
        columns[name] = np.clip(values, low, high).round(2)
    states = SeaStates(**columns).rows()
    seeds = runs.next_seeds(seed, len(cases)).tolist()
    planned = list(map(PlannedRun, states, seeds, cases.purposes.tolist(), cases.weights.tolist()))
    append_runs(table.path, list(table.values), planned)
    return planned
