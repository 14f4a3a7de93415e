"""The cells that say how a run went: its responses and its status."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.io.tables.cells import words
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, shown
from response.external.run_table.file import RunFile
from response.external.run_table.inputs import decimal_mark

FAILURE = re.compile(
    r"fail|crash|diverg|abort|error|timed?[ -]?out|killed|unstable|blew up|cancel|invalid|no[nt]?[ -]?converg", re.I
)
NINES = np.array([sign * code for sign in (1, -1) for code in (999, 999.9, 999.99, 9999, 9999.9, 99999, 999999)])

_OVERFLOW = re.compile(r"[-+−]?(inf(inity)?|∞|1\.#inf\d*)|\*+", re.IGNORECASE)
_MEANT_AS_NUMBER = re.compile(r"=.*|[-+−<>~'(]*\s*[.,]?\d[^#]*")
_WAITING = {"todo", "to do", "to run", "tbd", "planned", "pending", "waiting", "queued", "submitted", "running"}
_WAITING |= {"new", "not run", "not started", "started", "in progress"}
_DONE = {"ok", "done", "success", "successful", "succeeded", "complete", "completed", "finished", "converged", "passed"}
_YES = {"yes", "y", "true", "1", "1 0", "x"}
_NO = {"no", "n", "false", "0", "0 0", "none"}
_GOOD = {"status": _DONE, "success": _DONE | _YES, "fault": _NO}
_FILL_VALUE = 1e20  # NetCDF's is 9.97e36


@dataclass
class Results:
    """Filled in step by step, as the cells and then the time series are read."""

    values: dict[str, Array]
    reasons: dict[int, list[str]] = field(default_factory=dict)
    closed: set[int] = field(default_factory=set)  # rows of which no response may be used
    warnings: list[Diagnostic] = field(default_factory=list)
    files: dict[int, Path] = field(default_factory=dict)  # the time series that could be used, by row

    def fail(self, row: int, reason: str, names: Iterable[str] | None = None) -> None:
        """Without `names`, the whole run."""
        self.reasons.setdefault(row, []).append(reason)
        if names is None:
            self.close(row)
        for name in names or ():
            self.values[name][row] = np.nan

    def close(self, row: int) -> None:
        self.closed.add(row)
        for values in self.values.values():
            values[row] = np.nan

    def has_value(self, row: int) -> bool:
        return not all(np.isnan(values[row]) for values in self.values.values())


def read_results(file: RunFile, positions: dict[str, int | None]) -> Results:
    """A response without a position has no column, and is left to be filled."""
    mark = decimal_mark(file.cells("hs") + file.cells("tp"))
    columns = {name: file.columns[at] for name, at in positions.items() if at is not None}
    blank = {name: np.full(len(file.table.rows), np.nan) for name in positions}
    results = Results(blank | {name: _numbers(column, mark) for name, column in columns.items()})
    for name, column in columns.items():
        _fail_text(results, name, column)
    for role, column in zip(file.roles, file.columns, strict=True):
        if role in _GOOD:
            results.warnings += _apply_status(results, file, role, column)
    for name, column in columns.items():
        for row in np.flatnonzero(_are_codes(results.values[name])).tolist():
            results.fail(row, f"{name} is {column.cells[row]}, a code for a missing value", [name])
    return results


def _is_text(cell: str) -> bool:
    return not _MEANT_AS_NUMBER.fullmatch(cell) or FAILURE.search(cell) is not None


def _numbers(column: Column, mark: str | None) -> Array:
    """`mark` is the decimal mark of the sea states, which settles what 3,195 means."""
    column = replace(column, cells=["nan" if _is_text(cell) else cell for cell in column.cells])
    pointed = [row for row, cell in enumerate(column.cells) if "." in cell]
    if mark == "," and pointed and all(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", column.cells[row]) for row in pointed):
        problem = "is ambiguous: beside decimal commas, the point may mark thousands. Remove it, or make it a comma."
        raise column.error(pointed[0], problem)
    return to_numbers(column, allow_missing=True, may_reach_thousands=mark != "," or bool(pointed))


def _fail_text(results: Results, name: str, column: Column) -> None:
    for row, cell in enumerate(column.cells):
        if cell and _is_text(cell) and " ".join(words(cell)) not in _WAITING:
            is_whole_run = FAILURE.search(cell) or _OVERFLOW.fullmatch(cell)
            results.fail(row, f"{name} is {shown(cell)}", None if is_whole_run else [name])


def _apply_status(results: Results, file: RunFile, role: str, column: Column) -> Iterator[Diagnostic]:
    """A word that is not known to be good counts as a failure, since that is reported."""
    unfinished = []
    for row, cell in enumerate(column.cells):
        word = " ".join(words(cell))
        if not cell or (word in _GOOD[role] and not cell.startswith("-")):
            continue
        if role == "status" and word in _YES | _NO:
            raise column.error(row, "may mean success or failure. Write ok or failed.")
        if word in _WAITING or (role == "success" and word in _NO and not results.has_value(row)):
            unfinished += [row] * results.has_value(row)
            results.close(row)
        else:
            hint = "" if FAILURE.search(cell) or role != "status" else ", not ok or done"
            results.fail(row, f"{column.name} is {shown(cell)}{hint}")
    if unfinished:
        yield Diagnostic(
            "run-not-done",
            f"the values on {file.places(unfinished)} are not used, since {column.name!r} says that the run is not "
            "done. Write ok there when it is.",
        )


def _are_codes(values: Array) -> np.ndarray:
    """Fill values, and nines that lie far from every other value."""
    is_fill, is_nines = np.abs(values) >= _FILL_VALUE, np.isin(values, NINES)
    others = values[~(is_fill | is_nines | np.isnan(values))]
    near = [code for code in NINES if ((others / code > 1 / 3) & (others / code < 3)).any()]
    return is_fill | (is_nines & ~np.isin(values, near))
