"""Open a table of runs, as text or as a workbook, and split it into columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from environment.errors import InputError, first_few
from environment.io.tables.cells import is_comment, is_number, split, split_names
from environment.io.tables.table import Column, Table, parse_table
from environment.io.tables.text import MEGABYTE, read_text
from environment.io.tables.workbook import is_workbook, sheet_table, sheets
from response.external.run_table.columns import REMARKS, SEA_STATE, find_roles, is_known, role_of

LIMIT_BYTES = 100 * MEGABYTE
FORMAT = 1  # has no marker
_MARKER = re.compile(r"longterm runs\W+format (\d+)", re.IGNORECASE)


@dataclass(frozen=True)
class RunFile:
    table: Table
    roles: list[str | None]  # what each column holds. None for a response, or a column of the user's own
    columns: list[Column]
    commented: list[int]  # lines that hold a run behind a comment sign

    def column(self, role: str) -> Column | None:
        return self.columns[self.roles.index(role)] if role in self.roles else None

    def cells(self, role: str) -> list[str]:
        column = self.column(role)
        return column.cells if column else [""] * len(self.table.rows)

    def place(self, row: int) -> str:
        return f"{self.table.line_word} {self.table.lines[row]}"

    def places(self, rows: list[int]) -> str:
        plural = "s" if len(rows) > 1 else ""
        numbers = [str(self.table.lines[row]) for row in rows]
        return f"{self.table.line_word}{plural} {first_few(numbers, 5)}"


def open_runs(path: Path) -> RunFile | None:
    """None where there is no file yet, or nothing in it."""
    if is_workbook(path):
        return _split(_sheet(path), [])
    text = "" if is_absent(path) else read_text(path, limit_bytes=LIMIT_BYTES)
    if not text.strip():
        return None
    lines = text.split("\n")
    return _split(_with_unnamed_columns(parse_table(path, text, is_known), lines), lines)


def is_absent(path: Path) -> bool:
    """A broken link or a closed folder is left for the reader to report: the runs may well be there."""
    try:
        path.lstat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError)
    return False


def _sheet(path: Path) -> Table:
    filled = dict(sheets(path, None))
    found = [name for name, rows in filled.items() if any(map(_is_header, rows[:50]))] or list(filled)
    if len(found) > 1:
        raise InputError(
            f"{path}: the runs could be on any of the sheets {', '.join(map(repr, found))}. "
            "Keep the columns hs and tp on one sheet only, or save that sheet as CSV."
        )
    return sheet_table(path, found[0], filled[found[0]], is_known)


def _is_header(row: Iterable[str]) -> bool:
    return set(map(role_of, row)) >= SEA_STATE


def _with_unnamed_columns(table: Table, lines: list[str]) -> Table:
    """A spreadsheet that saves remarks beside the table pads the header to their width."""
    width = len(table.names)
    headers = (split_names(line, table.separator) for line in lines)
    header = next((names for names in headers if names[:width] == table.names), table.names)
    padding = [""] * (len(header) - width)
    return replace(table, names=table.names + padding, units=table.units + padding)


def _split(table: Table, lines: list[str]) -> RunFile:
    for marker in filter(None, map(_MARKER.search, table.titles)):
        if int(marker[1]) != FORMAT:
            raise InputError(f"{table.path}: this Longterm reads format {FORMAT}, not {marker[1]}. Upgrade Longterm.")
    roles = find_roles(table)
    table = replace(table, rows=[_padded(row, table, roles) for row in table.rows])
    ends_in_number = bool(table.rows) and is_number(split(table.rows[-1], table.separator)[-1])
    columns = table.columns(range(len(roles)), last_may_be_cut=not ends_in_number)
    commented = [number for number, line in enumerate(lines, 1) if _is_commented_run(line, table)]
    return RunFile(table, roles, columns, commented)


def _padded(row: str, table: Table, roles: list[str | None]) -> str:
    """A row may stop before all its results, or after them all. Any other short row may have shifted cells."""
    count = len(split(row, table.separator))
    if count >= len(roles):
        return row
    results = [at for at, role in enumerate(roles) if role is None and table.names[at]]
    may_stop = count <= min(results, default=count) or count > max(results)
    if may_stop and set(roles[count:]) <= {None, "purpose", "weight", "file", *REMARKS}:
        return row + f'{table.separator}""' * (len(roles) - count)
    return row


def _is_commented_run(line: str, table: Table) -> bool:
    if not is_comment(line):
        return False
    cells = split_names(line, table.separator)
    return len(cells) == len(table.names) and sum(map(is_number, cells)) >= 2
