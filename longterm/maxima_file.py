"""Read a sample of maxima, one for each run, from a table."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.arrays import Array
from environment.errors import InputError
from environment.files.cells import is_number, words
from environment.files.numbers import to_numbers
from environment.files.table import Column, Table, line_error, read_table
from environment.files.text import MEGABYTE

_INDEX_NAME = re.compile(r"((wave|random)?seed|run|case|sim(ulation)?|reali[sz]ation|row|index|idx)(n[or]|number|id)?")
_COUNTER_NAME = re.compile(r"|i|n|n[or]|number|id|unnamed0")
_SUMMARY = re.compile(r"(mean|average|avg|median|sum|total|std|stdev|sd|min|max|minimum|maximum|count):?", re.I)
_MISSING_CODES = (-999, -999.9, -9999, -99999)


@dataclass(frozen=True)
class Maxima:
    name: str
    """The column's name or, where it has none, the file's without its suffix."""
    values: Array


def read_maxima(path: Path, *, column: str | None = None) -> Maxima:
    """The one column of numbers in a file, or the one that `column` gives by name or by position from 1."""
    table = read_table(path, limit_bytes=50 * MEGABYTE)
    if not table.rows:
        raise InputError(f"{path}: holds no numbers. Write one maximum on each line.")
    if not any(table.names):
        _refuse_unclear_start(table)
    columns = table.columns(range(len(table.names)))
    position = _only_values(table, columns) if column is None else _named(table, column)
    _refuse_summary_rows(columns)
    values = to_numbers(columns[position], may_reach_thousands=True)
    coded = np.isin(values, _MISSING_CODES)
    if coded.any() and (values[~coded] >= 0).all():
        raise columns[position].error(int(coded.argmax()), "looks like a code for a missing value. Remove the row.")
    return Maxima(table.names[position] or path.stem, values)


def _refuse_unclear_start(table: Table) -> None:
    if re.fullmatch(r"[,;\t]?0", table.rows[0].strip(" ")):
        problem = "0 may be a value or the header that pandas writes. Replace it with a name, or write 0.0."
        raise line_error(table.path, table.lines[0], problem)
    pairs = [at for at, row in enumerate(table.rows) if re.fullmatch(r"\s*-?\d+,\d+\s*", row)]
    if table.separator == "," and pairs and not any("." in row for row in table.rows):
        raise line_error(
            table.path,
            table.lines[pairs[0]],
            f"{table.rows[pairs[0]]!r} is ambiguous: the comma may mark decimals, thousands or a second column. "
            "Add a header that names each column.",
        )


def _named(table: Table, name: str) -> int:
    positions = range(len(table.names))
    matches = [at for at in positions if table.label(at) == name]
    matches = matches or [at for at in positions if words(table.label(at)) == words(name) or name == str(at + 1)]
    if len(matches) != 1:
        raise InputError(
            f"{table.path}: {'more than one' if matches else 'no'} column is named {name!r}. "
            f"Pass --column with one of {table.listing()}, or with its position from 1."
        )
    return matches[0]


def _only_values(table: Table, columns: list[Column]) -> int:
    if len(columns) == 1:
        return 0
    others = [at for at, column in enumerate(columns) if not _is_index(table.names[at], column)]
    numeric = [at for at in others if any(map(is_number, columns[at].cells))] or others
    if len(numeric) != 1:
        names = ", ".join(repr(table.label(at)) for at in numeric) or table.listing()
        raise InputError(f"{table.path}: the maxima could be in any of {names}. Pass --column with the one to use.")
    return numeric[0]


def _is_index(name: str, column: Column) -> bool:
    key = "".join(words(name))
    if _INDEX_NAME.fullmatch(key):
        return all(re.fullmatch(r"\d+([.,]0*)?", cell) for cell in column.cells if is_number(cell))
    counts = [[str(start + row) for row in range(len(column.cells))] for start in (0, 1)]
    return _COUNTER_NAME.fullmatch(key) is not None and column.cells in counts


def _refuse_summary_rows(columns: list[Column]) -> None:
    for column in columns:
        rows = [row for row, cell in enumerate(column.cells) if _SUMMARY.fullmatch(cell)]
        if 0 < len(rows) < len(column.cells):
            raise column.error(rows[0], "marks a summary, not the maximum of a run. Remove the row.")
