"""Fill a table's responses from the time series of its runs."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose, isnan
from pathlib import Path
from statistics import median_high

from environment.common.units import same_unit
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.external.placeholders import filled, placeholders
from response.external.run_table.checks import groups
from response.external.run_table.file import RunFile, is_absent
from response.external.run_table.inputs import RunInputs, whole_number
from response.external.run_table.results import Results
from response.external.series.extremes import Channels, Extremes, length_advice

_FEWEST_ALIKE = 3  # files that all fail, for the fault to lie in the study
_SAME_VALUE = 5e-3  # allows for a value typed with three digits


@dataclass(frozen=True, kw_only=True)
class TableSeries:
    channels: Channels
    pattern: str | None  # for rows that name no file of their own
    folder: Path  # where the pattern starts. A name in the column `file` starts beside the table


def fill_from_series(
    results: Results, file: RunFile, inputs: RunInputs, series: TableSeries, *, folder: Path
) -> dict[str, str]:
    """Fills in the extremes, and gives their units. `folder` is the table's. A row without a file keeps its cells."""
    paths = _paths(results, file, inputs, series, folder)
    found: dict[int, Extremes] = {}
    for row, path in paths.items():
        try:
            found[row] = series.channels.extremes(series.channels.read(path))
        except InputError as error:
            results.fail(row, str(error))
    if len(paths) >= _FEWEST_ALIKE and not found:
        raise InputError(f"none of the {len(paths)} time series can be used. {results.reasons[next(iter(paths))][0]}")
    whole = _of_right_length(results, found, paths, series.channels)
    results.warnings += _check_typed_values(results, file, whole)
    for row, extremes in whole.items():
        for name, value in extremes.values.items():
            results.values[name][row] = value
    results.files = {row: paths[row] for row in whole}
    return _common_units(whole, paths)


def _paths(results: Results, file: RunFile, inputs: RunInputs, series: TableSeries, folder: Path) -> dict[int, Path]:
    """The files that exist, by row."""
    if not series.pattern and "file" not in file.roles:
        raise InputError(
            f"{file.table.path}: has no column 'file' to say where each run's time series is. Add one, or give a "
            'pattern such as series = "out/case_{seed}.csv".'
        )
    wanted: dict[int, Path] = {}
    for row, (name, run) in enumerate(zip(file.cells("file"), file.cells("run"), strict=True)):
        if row in results.closed or row in results.reasons:
            continue
        if name:
            wanted[row] = folder / name.replace("\\", "/")
        elif series.pattern:
            wanted[row] = _by_pattern(file, inputs, row, run, series.pattern, series.folder)
    present = {row: path for row, path in wanted.items() if not is_absent(path)}
    _refuse_shared_files(file, present)
    if wanted and not present:
        results.warnings += _check_file_names(next(iter(wanted.values())), file.table.path)
    return present


def _by_pattern(file: RunFile, inputs: RunInputs, row: int, run: str, pattern: str, folder: Path) -> Path:
    """A script may write 9.5 as 9.50, and 12 as 12.0. A spreadsheet changes the table's own spelling."""
    seed, number = inputs.seeds[row], whole_number(run)
    for name, value in (("run", run or None), ("seed", seed)):
        if value is None and name in placeholders(pattern):
            raise InputError(
                f"{file.table.path}, {file.place(row)}: has no whole {name}, which series needs to find the run's "
                "file. Put it in, or name the file in a column 'file'."
            )
    (state,) = inputs.states.select([row]).rows()
    values = state.as_dict() | {"seed": seed or 0}
    spelt = [re.sub(r"\{(hs|tp)\}", rf"{{\1{spec}}}", pattern) for spec in ("", ":.2f", ":.15")]
    if number is not None and run.isdigit():
        spelt += [text.replace("{run}", run) for text in spelt]
    names = dict.fromkeys(filled(text, {**values, "run": run if number is None else number}) for text in spelt)
    paths = [folder / name for name in names]
    present = [path for path in paths if not is_absent(path)]
    if len(present) > 1:
        raise InputError(f"{file.table.path}, {file.place(row)}: both {present[0]} and {present[1]} fit. Remove one.")
    return (present or paths)[0]


def _refuse_shared_files(file: RunFile, paths: dict[int, Path]) -> None:
    for rows in groups((os.path.realpath(path), row) for row, path in paths.items()):
        if len(rows) > 1:
            raise InputError(
                f"{file.table.path}, {file.places(rows)}: all lead to {paths[rows[0]]}, which would count one run "
                "twice. Give each run a file of its own, as with {seed} in series."
            )


def _check_file_names(wanted: Path, table: Path) -> Iterator[Diagnostic]:
    others = [path.name for path in wanted.parent.glob("*") if path.suffix == wanted.suffix and path != table]
    if others:
        yield Diagnostic(
            "series-files-misnamed",
            f"no run has a file yet. The first would be {wanted}, but that folder holds {min(others)}. "
            "Check the names.",
        )


def _of_right_length(
    results: Results, found: dict[int, Extremes], paths: dict[int, Path], channels: Channels
) -> dict[int, Extremes]:
    faults = {row: fault for row, one in found.items() if (fault := channels.length_fault(one.seconds))}
    if found and len(faults) == len(found):
        usual = median_high(one.seconds for one in found.values())
        row = next(row for row, one in found.items() if one.seconds == usual)
        raise InputError(f"no run has the right length. {paths[row]} {faults[row]}. {length_advice(usual)}.")
    for row, fault in faults.items():
        results.fail(row, f"{paths[row]} {fault}")
    return {row: one for row, one in found.items() if row not in faults}


def _check_typed_values(results: Results, file: RunFile, found: dict[int, Extremes]) -> Iterator[Diagnostic]:
    rows = set()
    for row, extremes in found.items():
        for name, value in extremes.values.items():
            typed = results.values[name][row]
            if not (isnan(typed) or isclose(typed, value, rel_tol=_SAME_VALUE)):
                rows.add(row)
    if rows:
        yield Diagnostic(
            "table-differs-from-series",
            f"the values on {file.places(sorted(rows))} differ from those of the time series, which are used. "
            "Check the channels, the transient and which file is whose.",
        )


def _common_units(found: dict[int, Extremes], paths: dict[int, Path]) -> dict[str, str]:
    if not found:
        return {}
    first = next(iter(found))
    for row, extremes in found.items():
        for name, unit in found[first].units.items():
            if not same_unit(unit, extremes.units[name]):
                raise InputError(
                    f"{name} has the unit {unit!r} in {paths[first]}, but {extremes.units[name]!r} in {paths[row]}. "
                    "Write every run in the same units."
                )
    return found[first].units
