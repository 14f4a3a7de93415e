"""Add planned runs to a table.

The file is only ever added to. Writing a new copy would lose what another program adds to the old one meanwhile.
"""

import io
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from environment.errors import InputError
from environment.io.tables.text import signature
from environment.io.tables.workbook import is_workbook
from environment.sea_states import SeaState
from response.external.file_lock import locked, refuse_if_open
from response.external.run_table.columns import OURS, guarded, require_free
from response.external.run_table.dialect import Dialect, dialect_of
from response.external.run_table.file import RunFile, open_runs
from response.external.run_table.inputs import read_inputs, whole_number


class PlannedRun(NamedTuple):
    state: SeaState
    seed: int
    purpose: str
    weight: float  # NaN is left empty


def append_runs(table_path: Path, names: Sequence[str], runs: Sequence[PlannedRun]) -> None:
    """Adds a row for each run, or none at all. `names` head a new table's responses."""
    try:
        _refuse_other_formats(table_path)
        target = Path(os.path.realpath(table_path))
        with locked(target):
            for path in (table_path, target):
                refuse_if_open(path)
            _append(table_path, names, runs)
    except OSError as error:
        raise InputError(
            f"{table_path}: cannot be added to ({error.strerror or error}). Its rows are as they were. Close any "
            "program that has it open, and check the permissions and the free space."
        ) from None


def _refuse_other_formats(path: Path) -> None:
    is_packed = signature(path).startswith(b"\x1f\x8b")
    if is_packed or is_workbook(path) or path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods", ".gz"):
        raise InputError(
            f"{path}: rows can be added only to plain text, not to a workbook or a packed file. "
            "Save the table as CSV, and name that file in response.runs."
        )


def _append(path: Path, names: Sequence[str], runs: Sequence[PlannedRun]) -> None:
    stamp = _stamp(path)
    file = open_runs(path)
    before = path.read_bytes() if stamp else b""
    dialect = dialect_of(before, file)
    _refuse_doubles(file, runs)
    header = [] if file else [_header(path, names)]
    roles = file.roles if file else [*OURS, *[None] * len(names)]
    rows = list(_rows(roles, runs, _next_number(file), dialect))
    if not (header or rows):
        return
    added = dialect.encoded(header + rows)
    if not before and not added.isascii():  # Excel needs the mark to see that it is UTF-8
        added = "\ufeff".encode() + added
    if _stamp(path) != stamp:
        raise InputError(f"{path}: another program is writing to it. Try again when that has finished.")
    with path.open("ab", buffering=0) as stream:
        try:
            _write(stream, added)
            _read_back(path, before + added, file, rows)
        except BaseException:
            _take_back(path, stream, before, added)
            raise


def _stamp(path: Path) -> tuple[int, int, int] | None:
    with suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


def _header(path: Path, names: Sequence[str]) -> list[str]:
    if not names:
        raise InputError(
            f'{path}: a new table needs the names of its responses. Add responses = ["moment"], or the like, to '
            "[response]."
        )
    require_free(names)
    return [*OURS, *map(guarded, names)]


def _refuse_doubles(file: RunFile | None, runs: Sequence[PlannedRun]) -> None:
    """Two plans made at once from the same table hold the same runs."""
    if file:
        planned = {(run.state, run.seed) for run in runs}
        if rows := [row for row, case in enumerate(read_inputs(file).cases()) if case in planned]:
            raise InputError(
                f"{file.table.path}: the new runs are there already, on {file.places(rows)}. "
                "Nothing was added. Plan again if you want more."
            )


def _next_number(file: RunFile | None) -> int:
    cells = file.cells("run") if file else []
    return 1 + max([len(cells), *(whole_number(cell) or 0 for cell in cells)])


def _rows(roles: Sequence[str | None], runs: Sequence[PlannedRun], first: int, dialect: Dialect) -> Iterator[list[str]]:
    for number, run in enumerate(runs, first):
        # A spreadsheet keeps three digits of a number that it finds with an exponent.
        weight = np.format_float_positional(run.weight, precision=9, fractional=False, trim="-")
        cells = {
            "run": str(number),
            "seed": str(run.seed),
            "purpose": guarded(" ".join(run.purpose.split())),
            "weight": "" if np.isnan(run.weight) else dialect.number("weight", weight),
        }
        for name, value in run.state.as_dict().items():
            cells[name] = dialect.number(name, np.format_float_positional(value, min_digits=2))
        yield [cells.get(role or "", "") for role in roles]


def _write(stream: io.FileIO, data: bytes) -> None:
    while data:
        data = data[os.write(stream.fileno(), data) :]
    os.fsync(stream.fileno())


def _read_back(path: Path, expected: bytes, old: RunFile | None, rows: list[list[str]]) -> None:
    if not path.read_bytes().startswith(expected):
        raise InputError(f"{path}: another program wrote to it while the runs were added. Check its last rows.")
    try:
        new = open_runs(path)
        if new and _cells(new) == _cells(old) + rows:
            read_inputs(new)
            return
        cause = "they read back as other rows"
    except InputError as error:
        cause = str(error)
    raise InputError(f"{path}: the new runs were not added. Save the table again as plain CSV. The cause: {cause}")


def _cells(file: RunFile | None) -> list[list[str]]:
    return [list(row) for row in zip(*(column.cells for column in file.columns), strict=True)] if file else []


def _take_back(path: Path, stream: io.FileIO, before: bytes, added: bytes) -> None:
    """Cuts off what was added, but only where nothing else has been written."""
    with suppress(OSError):
        now = path.read_bytes()
        if now.startswith(before) and added.startswith(now[len(before) :]):
            stream.truncate(len(before))
