"""Every row of one file of sea states, in metres and seconds, before any is dropped."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.arrays import Array
from environment.errors import InputError
from environment.files.cells import are_units, split_names
from environment.files.numbers import to_numbers
from environment.files.table import Column, Table, read_table, shown
from environment.files.text import MEGABYTE
from environment.periods import PeriodKind
from environment.records.names import find_hs, find_period, is_wave_name, states_unit
from environment.records.times import find_time, is_time_name, names_other_zone, read_time

_NINES = np.array([99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767])
_NEGATIVE_CODES = np.array([-9, -9.9, -9.99, -9.999, -32768, *-_NINES])
_LEAST_FILL_VALUE = 1e19


@dataclass(frozen=True)
class FileRows:
    """Missing values are NaN, and times are seconds since 1970."""

    path: Path
    seconds: Array | None
    hs: Array
    period: Array
    period_kind: PeriodKind
    hs_column: str
    period_column: str
    warnings: list[str]


def read_file(path: Path) -> FileRows:
    table = read_table(path, limit_bytes=500 * MEGABYTE, is_known=lambda name: is_wave_name(name) or is_time_name(name))
    hs = find_hs(table)
    kind, period = find_period(table)
    _refuse_unit_in_title(table, hs.position)
    roles = find_time(table)
    # NDBC added TIDE to its rows part of the way through 2000.
    heights, periods, *times = table.columns(
        [hs.position, period.position, *roles.values()], last_is_optional=table.names[-1].casefold() == "tide"
    )
    seconds = read_time(dict(zip(roles, times, strict=True)))
    warnings = hs.warnings + period.warnings + _time_warnings(times, seconds)
    return FileRows(
        path, seconds, _values(heights, hs.to_si), _values(periods, 1.0), kind, heights.name, periods.name, warnings
    )


def _refuse_unit_in_title(table: Table, position: int) -> None:
    if states_unit(table, position):
        return
    for title in table.titles:
        unit = re.search(r"\b(ft|feet|cm|centimet(er|re)s|millimet(er|re)s)\b", title, re.I)
        on_heights = re.search(r"\b(hs|hm0|swh|wvht|heights?|units?)\b", title, re.I)
        if unit and (on_heights or are_units(split_names(title, table.separator))):
            raise InputError(
                f"{table.path}: the line {shown(title)} suggests that wave heights are not in metres. "
                f"Put the unit in the header, like '{table.names[position]} (ft)' or '{table.names[position]} (m)'."
            )


def _values(column: Column, to_si: float) -> Array:
    values = to_numbers(column, allow_missing=True, may_reach_thousands=to_si < 0.1)
    # 99 cm is an everyday sea, not a code.
    codes = np.concatenate([_NINES[_NINES * to_si > 5], _NEGATIVE_CODES])
    # Single precision makes a code that passed through NetCDF, such as 99.90000153, equal to its original.
    rounded = np.clip(values, -_LEAST_FILL_VALUE, _LEAST_FILL_VALUE).astype(np.float32)
    missing = np.isin(rounded, codes.astype(np.float32)) | (np.abs(values) >= _LEAST_FILL_VALUE)
    return np.where(missing, np.nan, values * to_si)


def _time_warnings(columns: list[Column], seconds: Array | None) -> list[str]:
    if columns and columns[0].cells and seconds is None:
        return [
            f"{columns[0].path.name}: {columns[0].name!r} holds no dates, so the time step is unknown and repeated "
            "rows cannot be found. Write times like 2020-01-31 18:00."
        ]
    return [
        f"{column.path.name}: times in {column.name!r} are taken as UTC unless they end in an offset such as +01:00."
        for column in columns
        if names_other_zone(column.name)
    ]
