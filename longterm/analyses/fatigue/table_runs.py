"""Fatigue from a table of runs that the user made."""

from collections.abc import Iterator

import numpy as np

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.runs import RunBatch, Runner
from longterm.study.loading import Study
from reliability.fatigue.given_runs import Assignment, assign
from reliability.fatigue.states import States
from reliability.fatigue.trend import USUAL_POWER, Trend
from response.external.run_table.table import RunTable

MOST_BARE = 0.05  # of the damage, in cells without a run
OFF_CENTRE = (0.95, 1.2)  # of the damage at the cells' middles


def sum_given_runs(
    study: Study, table: RunTable, exposure: Exposure, runner: Runner
) -> tuple[RunBatch, list[Diagnostic]]:
    if exposure.table is None:
        raise InputError(
            "runs that you placed yourself have no weights in a joint model. Set environment.records to a scatter "
            'table, without fit_table, and make a run in each of its cells. Or use kind = "command", and Longterm '
            "places the runs."
        )
    rows, states = sorted(table.files), exposure.states
    spectrum = study.environment.build_spectrum()
    given = assign(states, exposure.table, spectrum, table.states.select(rows), table.seeds[rows])
    if not len(given.design):
        raise InputError(
            f"{table.path} has no run with a time series in any filled cell of the scatter table. Make a run in each."
        )
    made = runner.run(given.design)
    warnings = list(_check_rows(table, len(given.design)))
    for name, found in made.sums.items():
        warnings += _check_cells(name, given, states, found.trend)
    return made, warnings


def _check_rows(table: RunTable, used: int) -> Iterator[Diagnostic]:
    if unusable := len(table.states) - len(table.files):
        first = "".join(f" The first that failed: {why}" for why in list(table.failures.values())[:1])
        yield Diagnostic(
            "rows-without-series",
            f"{table.path.name}: {unusable} of {len(table.states)} rows have no usable series, and are left "
            f"out.{first}",
        )
    if outside := len(table.files) - used:
        yield Diagnostic(
            "runs-outside-scatter",
            f"{outside} runs lie outside the filled cells of the scatter table or above max_hs, and are left out.",
        )


def _check_cells(name: str, given: Assignment, states: States, trend: Trend | None) -> Iterator[Diagnostic]:
    rates = trend.at(states) if trend else states.hs**USUAL_POWER
    bare = states.probability * rates * given.is_bare / (states.probability @ rates)
    if given.is_bare.any():
        first = [at for at in np.argsort(-bare)[:5] if given.is_bare[at]]
        words = (
            f"{given.is_bare.sum()} filled cells of the scatter table have no run, and would give about "
            f"{bare.sum():.1%} of the damage of {name}. Add runs there, first at (Hs, Tp) "
            f"{', '.join(f'({states.hs[at]:.3g}, {states.tp[at]:.3g})' for at in first)}."
        )
        if bare.sum() > MOST_BARE:
            raise InputError(words)
        yield Diagnostic("cells-without-runs", f"{words} That damage is left out.")
    if trend:
        design = given.design
        ratio = design.weights @ trend.at(design.states) / (design.weights @ rates[given.cells])
        if not OFF_CENTRE[0] < ratio < OFF_CENTRE[1]:
            yield Diagnostic(
                "runs-off-cell-middles",
                f"{name}: the runs lie off the middles of their cells, and give about {ratio:.2f} times the damage "
                "that runs there would.",
            )
