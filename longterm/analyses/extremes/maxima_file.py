"""Read a sample of maxima, one for each run, from a table."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.cells import are_units, is_number, words
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, Table, line_error, read_table, shown
from environment.io.tables.text import MEGABYTE

_INDEX_NAME = re.compile(r"((wave|random)?seed|run|case|sim(ulation)?|reali[sz]ation|row|index|idx)(n[or]|number|id)?")
_COUNTER_NAME = re.compile(r"|i|n|n[or]|number|id|unnamed0")
_SUMMARY = re.compile(r"(mean|average|avg|median|sum|total|std|stdev|sd|min|max|minimum|maximum|count):?", re.I)
# With a unit after it too: a column of spoilt maxima must not give way to some other column.
_QUANTITY = re.compile(r"[-+−(]?[.,]?\d[\d.,\s'\u2019]*([a-z)%°].*)?", re.I)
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
    _refuse_pandas_header(table)
    _refuse_unclear_comma(table)
    columns = table.columns(range(len(table.names)))
    position = _only_values(table, columns) if column is None else _named(table, column)
    _refuse_summary_rows(columns)
    values = to_numbers(columns[position], may_reach_thousands=True)
    _refuse_missing_codes(columns[position], values)
    _refuse_value_as_header(table, values)
    return Maxima(table.names[position] or path.stem, values)


def _refuse_pandas_header(table: Table) -> None:
    if not any(table.names) and re.fullmatch(r"[,;\t]?0", table.rows[0].strip(" ")):
        problem = "0 may be a value or the header that pandas writes. Replace it with a name, or write 0.0."
        raise line_error(table.path, table.lines[0], problem)


def _refuse_unclear_comma(table: Table) -> None:
    """Rows like 3,195 are read only where the header shows whether they are one column or two."""
    pairs = [at for at, row in enumerate(table.rows) if re.fullmatch(r"\s*-?\d+,\d+\s*", row)]
    if not pairs or any("." in row for row in table.rows):
        return
    if table.separator == ",":
        is_unclear = not any(table.names) or are_units(table.names[1:])
    else:
        is_unclear = len(pairs) > 2 and _counts_rows([row.split(",")[0].strip() for row in table.rows])
    if is_unclear:
        raise line_error(
            table.path,
            table.lines[pairs[0]],
            f"{shown(table.rows[pairs[0]])} is ambiguous: the comma may mark decimals, thousands or a second column. "
            "Use decimal points, and a header with one name for each column.",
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
    others = [at for at, column in enumerate(columns) if not _is_index(table.names[at], column)]
    if not others:
        raise InputError(f"{table.path}: {table.listing()} only counts the runs. Add the maxima, or pass --column.")
    numeric = [at for at in others if any(map(_QUANTITY.fullmatch, columns[at].cells))] or others
    if len(numeric) != 1:
        names = ", ".join(repr(table.label(at)) for at in numeric)
        raise InputError(f"{table.path}: the maxima could be in any of {names}. Pass --column with the one to use.")
    return numeric[0]


def _is_index(name: str, column: Column) -> bool:
    key = "".join(words(name))
    if _INDEX_NAME.fullmatch(key):
        return all(re.fullmatch(r"\d+([.,]0*)?", cell) for cell in column.cells if is_number(cell))
    return _COUNTER_NAME.fullmatch(key) is not None and _counts_rows(column.cells)


def _counts_rows(cells: list[str]) -> bool:
    return any(cells == [str(start + row) for row in range(len(cells))] for start in (0, 1))


def _refuse_summary_rows(columns: list[Column]) -> None:
    for column in columns:
        rows = [row for row, cell in enumerate(column.cells) if _SUMMARY.fullmatch(cell)]
        if 0 < len(rows) < len(column.cells):
            raise column.error(rows[0], "marks a summary, not the maximum of a run. Remove the row.")


def _refuse_missing_codes(column: Column, values: Array) -> None:
    coded = np.isin(values, _MISSING_CODES)
    if coded.any() and (values[~coded] >= 0).all():
        raise column.error(int(coded.argmax()), "looks like a code for a missing value. Remove the row.")


def _refuse_value_as_header(table: Table, values: Array) -> None:
    """A spoilt first value, such as "about 3200", would otherwise be lost as the name of a lone column."""
    number = re.search(r"(?<![\w.])(\d+[.,]\d+|\d{3,})(?![\d.,]|[- ]?(y|h|s))", table.names[0], re.I)
    size = np.abs(values)
    if len(table.names) == 1 and number and size.min() / 2 <= float(number[1].replace(",", ".")) <= 2 * size.max():
        raise InputError(
            f"{table.path}: the line {shown(table.names[0])} above line {table.lines[0]} may be a header or a value. "
            "Write a name without that number, or the number alone."
        )
