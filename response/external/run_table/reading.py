"""Read a table of runs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from environment.common.units import settled_units
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.run_table.checks import check_rows, refuse_repeats
from response.external.run_table.columns import OURS, name_and_unit, named_response, unguarded, unnamed_responses
from response.external.run_table.conditions import Conditions, check_unread_columns
from response.external.run_table.file import RunFile, open_runs
from response.external.run_table.inputs import RunInputs, read_inputs
from response.external.run_table.results import Results, read_results
from response.external.run_table.series import TableSeries, fill_from_series
from response.external.run_table.table import RunTable


@dataclass(frozen=True)
class Reading:
    table: RunTable
    units: dict[str, str]  # as the files state them
    warnings: tuple[Diagnostic, ...]


def read_runs(
    path: Path,
    names: Sequence[str] | None = None,
    series: TableSeries | None = None,
    *,
    study: Conditions | None = None,
) -> Reading:
    """The responses in `names` or, without them, every column that is nothing else. No file is an empty table."""
    file = open_runs(path)
    if file is None:
        return Reading(_empty(path, names or ()), {}, ())
    inputs = read_inputs(file)
    positions = _positions(file, names, series.channels.by_response if series else ())
    results = read_results(file, positions)
    units = {name: name_and_unit(file.table, at)[1] for name, at in positions.items() if at is not None}
    if series:
        stated = fill_from_series(results, file, inputs, series, folder=path.parent)
        units = settled_units(units, stated, source="its time series")
    refuse_repeats(file, inputs, results)

    done = list(filter(results.has_value, range(len(inputs.states))))
    named = [at for at in positions.values() if names and at is not None]
    transient = series.channels.transient if series else 0.0
    study = study or Conditions()
    study = replace(study, units={name: study.units.get(name) or units.get(name, "") for name in positions})
    unread = check_unread_columns(file, done, named, study, transient=transient)
    diagnostics = *results.warnings, *unread, *check_rows(file, inputs, results, done)
    warnings = tuple(each.prefixed(f"{path.name}: ") for each in diagnostics)
    return Reading(_table(path, file, inputs, results), units, warnings)


def _positions(file: RunFile, names: Sequence[str] | None, optional: Collection[str]) -> dict[str, int | None]:
    if names is None:
        return dict(unnamed_responses(file.table, file.roles, file.columns))
    positions = {name: named_response(file.table, name) for name in names}
    for name, position in positions.items():
        if position is None and name not in optional:
            raise InputError(
                f"{file.table.path}: has no column {name!r} among {file.table.listing()}. "
                "Add it, or mend responses in the study."
            )
    return positions


def _table(path: Path, file: RunFile, inputs: RunInputs, results: Results) -> RunTable:
    return RunTable(
        path=path,
        states=inputs.states,
        seeds=np.array([seed or 0 for seed in inputs.seeds], dtype=np.int64),
        purposes=tuple(map(unguarded, file.cells("purpose"))),
        weights=inputs.weights,
        lines=tuple(file.table.lines),
        values=results.values,
        failures={row: f"{file.place(row)}: {'; '.join(why)}" for row, why in sorted(results.reasons.items())},
        lacks=frozenset(role for role in OURS if role not in file.roles),
        files={row: path for row, path in results.files.items() if row not in results.closed},
    )


def _empty(path: Path, names: Sequence[str]) -> RunTable:
    return RunTable(
        path=path,
        states=SeaStates.of(),
        seeds=np.empty(0, dtype=np.int64),
        purposes=(),
        weights=np.empty(0),
        lines=(),
        values={name: np.empty(0) for name in names},
        failures={},
    )
