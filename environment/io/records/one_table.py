"""Every row of one table of sea states, in metres and seconds, before any is dropped."""

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.directions import DirectionColumn, find_direction, read_direction
from environment.io.records.names import (
    METRES,
    SECONDS,
    WaveColumn,
    find_hs,
    find_period,
    is_hs_name,
    name_words,
    states_unit,
    unit_subject,
)
from environment.io.records.options import ReadOptions, option
from environment.io.records.quality import Quality, find_flags, read_quality
from environment.io.records.stations import Origins, find_origin_columns, read_origins
from environment.io.records.times import check_times, check_unread_times, find_time, read_time
from environment.io.tables.cells import are_units, split_names, squeezed
from environment.io.tables.loaded import AnyTable
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import AnyColumn, Heading, Table, shown
from environment.spectra.periods import PeriodKind

_NINES = np.array([99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 32767])
_NEGATIVE_CODES = np.array([-9, -9.9, -9.99, -9.999, -32768, *-_NINES])
_LEAST_FILL_VALUE = 1e19
_NO_UNIT = ("", "nan", "none", "na", "si", "metric")
_HEIGHT = ("height", "wave height", "wave", "length")
_PERIOD = ("period", "wave period")


@dataclass(frozen=True, kw_only=True)
class TableRows:
    """Missing values are NaN, and times are seconds since 1970."""

    path: Path
    seconds: Array | None
    hs: Array
    period: Array
    direction_deg: Array
    period_kind: PeriodKind
    hs_column: str
    period_column: str
    direction_column: DirectionColumn | None
    quality: Quality
    origins: Origins
    warnings: list[Diagnostic]
    position: tuple[float, float] | None = None
    why_empty: str | None = None
    """The message to refuse with if no other file has a sea state either."""


def read_rows(table: AnyTable, options: ReadOptions) -> TableRows:
    hs = find_hs(table, options)
    kind, period = find_period(table, options)
    if isinstance(table, Table) and not options.hs_unit and not states_unit(table, hs.position):
        _refuse_unit_in_title(table, hs.position)
    roles = find_time(table, options.time_column, taken=(hs.position, period.position))
    needed = [hs.position, period.position, *roles.values()]
    direction = find_direction(table, options.direction_column)
    _refuse_shared_columns(table, needed + ([direction.position] if direction and options.direction_column else []))
    flags = find_flags(table, used=(hs.position, period.position))
    places = find_origin_columns(table)
    units = [at for at, name in enumerate(table.names) if unit_subject(name) is not None]
    optional = [*flags, *places, *units]
    if direction:
        (needed if options.direction_column else optional).append(direction.position)
    columns = _columns(table, needed, optional)
    heights, periods = columns[hs.position], columns[period.position]
    times = [_with_origin(table, columns[position], position) for position in roles.values()]
    bearings = columns.get(direction.position) if direction else None
    seconds = read_time(dict(zip(roles, times, strict=True)), options.day_first)
    if seconds is None and options.time_column and heights.cells:
        raise times[0].error(0, f"is not a date. Check {option('time_column')}.")
    degrees = read_direction(bearings, direction) if bearings and direction else np.full(len(heights.cells), np.nan)
    metres = _values(heights, hs.to_si)
    warnings = hs.warnings + period.warnings
    warnings += check_times(times, seconds) if roles else check_unread_times(table, taken=needed + optional)
    for column in (columns[at] for at in units if at in columns):
        warnings += check_unit_column(table, column, hs, period)
    quality = read_quality(table, {at: columns.get(at) for at in flags}, has_waves=metres > 0)
    return TableRows(
        path=table.path,
        seconds=seconds,
        hs=metres,
        period=_values(periods, 1.0),
        direction_deg=degrees,
        period_kind=kind,
        hs_column=heights.name,
        period_column=periods.name,
        direction_column=direction,
        quality=quality,
        origins=read_origins(table, {at: columns[at] for at in places if at in columns}, metres.size),
        warnings=[warning.prefixed(f"{table.path.name}: ") for warning in warnings + quality.warnings],
    )


def _columns(table: AnyTable, needed: list[int], optional: Collection[int]) -> dict[int, AnyColumn]:
    """The columns by position. An optional one is left out if it is not given at the times and place of Hs."""
    extra = [position for position in dict.fromkeys(optional) if position not in needed]
    if isinstance(table, Table):
        # NDBC added TIDE to its rows part of the way through 2000.
        is_tide, is_unused = table.names[-1].casefold() == "tide", len(table.names) - 1 not in needed
        found = table.long_columns(needed + extra, last_is_optional=is_tide and is_unused, last_may_be_cut=is_unused)
        return dict(zip(needed + extra, found, strict=True))
    columns: dict[int, AnyColumn] = dict(zip(needed, table.columns(needed), strict=True))
    for position in extra:
        with suppress(InputError):
            (columns[position],) = table.columns([position])
    return columns


def _with_origin(table: AnyTable, column: AnyColumn, position: int) -> AnyColumn:
    """The column, with a unit such as "seconds since 1950-01-01" moved from the line of units into its name."""
    unit = table.units[position]
    is_counted = isinstance(table, Table) and "since" in unit.casefold()
    return replace(column, name=f"{column.name} ({unit})") if is_counted else column


def _refuse_shared_columns(table: AnyTable, positions: list[int]) -> None:
    for position in positions:
        if positions.count(position) > 1:
            raise InputError(
                f"{table.path}: {table.label(position)!r} is taken for two of Hs, period, time and direction. "
                "Give each a column of its own."
            )


def _refuse_unit_in_title(table: Table, position: int) -> None:
    for title in table.titles:
        unit = re.search(r"\b(ft|feet|cm|centimet(er|re)s|millimet(er|re)s)\b", title, re.I)
        on_heights = re.search(r"\b(hs|hm0|swh|wvht|heights?|units?)\b", title, re.I)
        if unit and (on_heights or are_units(split_names(title, table.separator))):
            raise InputError(
                f"{table.path}: the line {shown(title.strip())} suggests that wave heights are not in metres. Put the "
                f"unit in the header, like '{table.label(position)} (ft)', or give {option('hs_unit', 'ft')}."
            )


def _values(column: AnyColumn, to_si: float) -> Array:
    values = to_numbers(column, allow_missing=True, may_reach_thousands=to_si < 0.1)
    # 99 cm is an everyday sea, not a code.
    codes = np.concatenate([_NINES[_NINES * to_si > 5], _NEGATIVE_CODES])
    # Single precision makes a code that passed through NetCDF, such as 99.90000153, equal to its original.
    rounded = np.clip(values, -_LEAST_FILL_VALUE, _LEAST_FILL_VALUE).astype(np.float32)
    missing = np.isin(rounded, codes.astype(np.float32)) | (np.abs(values) >= _LEAST_FILL_VALUE)
    return np.where(missing, np.nan, values * to_si)


def check_unit_column(table: Heading, column: AnyColumn, hs: WaveColumn, period: WaveColumn) -> Iterator[Diagnostic]:
    """Warns of a column that states another unit than the one in which the heights or periods are read."""
    subject = unit_subject(column.name) or ""
    hs_name, period_name = (" ".join(name_words(table.names[each.position])) for each in (hs, period))
    stated = {cell: squeezed(cell) for cell in dict.fromkeys(column.cells)}
    stated = {cell: unit for cell, unit in stated.items() if unit not in _NO_UNIT}
    if not subject:  # it may as well be the unit of the wind, or the instrument's number
        stated = {cell: unit for cell, unit in stated.items() if unit in METRES or unit in ("imperial", "english")}
    if subject in ("", hs_name, *_HEIGHT) or is_hs_name(subject):
        off = [cell for cell, unit in stated.items() if METRES.get(unit) != hs.to_si]
        taken = next(unit for unit, factor in METRES.items() if factor == hs.to_si)
        factors = {METRES.get(unit) for unit in stated.values()}
        fix = next((f"Give {option('hs_unit', unit)}." for unit, size in METRES.items() if factors == {size}), None)
        outcome = f"Hs is taken in {taken}. {fix or 'Convert all heights to that.'}"
    elif subject in (period_name, *_PERIOD):
        off = [cell for cell, unit in stated.items() if unit not in SECONDS]
        outcome = "the period is taken in s. Convert all periods to that."
    else:
        return
    if off:
        says = f"{shown(column.name)} says {shown(off[0], limit=20)}"
        yield Diagnostic("unit-column-ignored", f"{says}, but is not used: {outcome}")
