"""Tell what kind of source a record comes from, and hand it to its reader."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.names import answers_to, find_hs, is_hs_name, is_wave_name
from environment.io.records.one_table import TableRows, read_rows
from environment.io.records.options import ReadOptions, option
from environment.io.records.times import is_time_name
from environment.io.tables.cells import is_number, split
from environment.io.tables.table import Table, read_table
from environment.io.tables.text import LIMIT_BYTES, NETCDF_SIGNATURES, signature
from environment.io.tables.workbook import SHEET_OPTION, is_workbook, sheet_table, sheets


def read_source(source: object, number: int, options: ReadOptions) -> TableRows:
    """`number` tells a DataFrame from the others in messages."""
    if not isinstance(source, str | os.PathLike):
        from environment.io.records.frames import frame_table

        return read_rows(frame_table(source, Path(f"DataFrame {number}")), options)
    path = Path(source)
    if signature(path) in NETCDF_SIGNATURES:
        from environment.io.records.netcdf import read_netcdf

        return read_netcdf(path, options)
    if is_workbook(path):
        return read_rows(_record_sheet(path, options), options)
    return read_rows(read_table(path, limit_bytes=LIMIT_BYTES, is_known=partial(_is_known, options)), options)


def check_sheet_option(sources: Sequence[object], options: ReadOptions) -> Iterator[Diagnostic]:
    paths = [Path(source) for source in sources if isinstance(source, str | os.PathLike)]
    if options.sheet is not None and not any(map(is_workbook, paths)):
        yield Diagnostic("unused-option", f"{option('sheet')} was not used: it applies only to Excel files.")


def _is_known(options: ReadOptions, name: str) -> bool:
    """Whether a name marks its line as the header. A position does not: the same number may stand in a row."""
    named = (options.hs_column, options.period_column, options.time_column)
    is_named = any(answers_to(name, asked) for asked in named if asked and not asked.strip().isdecimal())
    return is_named or is_wave_name(name) or is_time_name(name)


def _record_sheet(path: Path, options: ReadOptions) -> Table:
    """The only sheet with rows under a column of Hs. One with a fault counts too, or another would be read instead."""
    found: dict[str, Table | InputError] = {}
    others: dict[str, Table | InputError] = {}
    for name, rows in sheets(path, options.sheet):
        try:
            table: Table | InputError = sheet_table(path, name, rows, partial(_is_known, options))
        except InputError as error:
            table = error
        (found if isinstance(table, InputError) or _has_heights(table, options) else others)[name] = table
    if len(found or others) > 1:
        what = "could each hold the record" if found else "have no column of significant wave height by a usual name"
        raise InputError(
            f"{path}: the sheets {', '.join(map(repr, found or others))} {what}. Choose one with {SHEET_OPTION}."
        )
    _, table = (found or others).popitem()
    if isinstance(table, InputError):
        raise table
    return table


def _has_heights(table: Table, options: ReadOptions) -> bool:
    try:
        position = find_hs(table, options).position
    except InputError:
        return any(map(is_hs_name, table.names))
    cells = (cell for row in table.rows[:1000] for cell in split(row, table.separator)[position : position + 1])
    return any(map(is_number, cells)) or len(table.rows) > 1000
