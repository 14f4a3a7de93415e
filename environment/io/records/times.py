"""Find the columns that hold the time of each row, and put them together."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.dates import COMPACT, SPACED_DATE, read_dates
from environment.io.records.names import locate, matching
from environment.io.records.options import option
from environment.io.tables.cells import DATE, MISSING_WORDS, before_brackets, squeezed, words
from environment.io.tables.loaded import AnyTable
from environment.io.tables.numbers import numbers_or_nan, to_numbers
from environment.io.tables.table import AnyColumn, shown

HEAD_ROWS = 30
_PARTS = {
    "year": ("year", "yyyy", "yy", "yr"),
    "month": ("month", "mm", "mo", "mon", "m"),
    "day": ("day", "dd", "dy", "d"),
    "hour": ("hour", "hh", "hr", "h"),
    "minute": ("minute", "min", "mm", "mn"),
}
_RANGES = {"year": (0, 2300), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}
_STAMP_NAME = re.compile(
    r"(utc|gmt|local|valid|obs|epoch|unix)?(date(and)?time|timestamp|time|epoch)(index|utc|gmt|local|s)?|utc"
)
_DATE_NAME = re.compile(r"(utc|local)?date(utc|gmt|local)?")
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?", re.IGNORECASE)
_DATE_LIKE = re.compile(r".*\d:\d\d|\d+[-/. ]+([a-z]{3,9}|\d+)[-/. ]+\d|[a-z]{3,9}\.? \d\d?,? \d{4}", re.IGNORECASE)
_TIME_WORD = re.compile(
    r".*(time|date|stamp).*|t|(year|day|hour|minute|second)s?|hrs?|yr|m?jd|julian.*|doy|elapsed|step"
    r"|fecha|hora|año|dat[ao]|datum|zeit|jahr|stunde|tijd|tid|år|heure|année"
)
_MIDNIGHT = re.compile(r"[T ]0?0:00(:00)?$")
_OTHER_ZONE = re.compile(r"local|(utc|gmt) ?[-+] ?0?[1-9]|\b([cwe]es?t|[ecmp][sd]t|[bjl]st|a[ecw][sd]t)\b", re.I)
_FIRST_SECOND, _LAST_SECOND = np.array(["1800", "2301"], dtype="datetime64[s]").astype(np.int64)


def is_time_name(name: str) -> bool:
    key = _key(name)
    return bool(_STAMP_NAME.fullmatch(key) or _DATE_NAME.fullmatch(key)) or any(key in n for n in _PARTS.values())


def find_time(table: AnyTable, named: str | None = None, taken: Collection[int] = ()) -> dict[str, int]:
    """Positions by role: year to minute; or a date with a clock, or with an hour and minute; or nothing.

    The positions in `taken` hold something else: a height named H is no hour.
    """
    usual = _usual_roles(table, taken)
    if named is None:
        return usual
    names = [named] if matching(table, named) else named.split(",")
    positions = [locate(table, name, "time_column") for name in names]
    if len(positions) > len(_PARTS):
        raise InputError(
            f"{table.path}: {option('time_column')} names {len(positions)} columns. Name one; or a date and a clock; "
            "or year, month, day, hour and minute."
        )
    if len(positions) > 1:
        return dict(zip(("date", "clock") if len(positions) == 2 else _PARTS, positions, strict=False))
    # Naming a date must not lose the clock beside it, nor the other way round.
    has_own_date = "clock" in usual and any(_is_stamp(cell) for cell in table.first_row()[usual["clock"] :][:1])
    is_half = positions[0] in (usual.get("date"), usual.get("clock")) and not has_own_date
    return usual if is_half else {"date": positions[0]}


def _usual_roles(table: AnyTable, taken: Collection[int]) -> dict[str, int]:
    if table.time_position is not None:
        return {"date": table.time_position}
    keys = ["" if at in taken else _key(name) for at, name in enumerate(table.names)]
    parts: dict[str, int] = {}
    for part, names in _PARTS.items():
        # NDBC's MM is the month and its mm the minute: the order tells them apart in any letter case.
        found = [at for at, key in enumerate(keys) if key in names and at not in parts.values()]
        parts |= {part: found[0]} if found else {}
    # Where the columns were shuffled, only the letter case does.
    is_in_order = list(parts.values()) == sorted(parts.values())
    if not is_in_order and [table.names[parts[part]] for part in ("month", "minute") if part in parts] == ["mm", "MM"]:
        parts["month"], parts["minute"] = parts["minute"], parts["month"]
    dates = [at for at, key in enumerate(keys) if _DATE_NAME.fullmatch(key)]
    stamps = [at for at, key in enumerate(keys) if _STAMP_NAME.fullmatch(key)]
    if {"year", "month", "day"} <= parts.keys() and ("hour" in parts or not dates):
        return parts | ({"clock": stamps[0]} if stamps and "hour" not in parts else {})
    if dates and stamps:
        return {"date": dates[0], "clock": stamps[0]}
    first_row = ["" if at in taken else cell for at, cell in enumerate(table.first_row())]
    clocks = [at for at, cell in enumerate(first_row) if _CLOCK.fullmatch(cell)]
    if stamps and stamps[0] not in clocks:
        return {"date": stamps[0]}
    # A column of dates needs no known name: pandas writes its index without one.
    dates = dates or _columns_of_dates(table, taken) or stamps
    if not dates:
        return {}
    has_own_clock = any(":" in cell for cell in first_row[dates[0] :][:1])
    if clocks and not has_own_clock:
        return {"date": dates[0], "clock": clocks[0]}
    return {"date": dates[0]} | {part: parts[part] for part in ("hour", "minute") if part in parts}


def _columns_of_dates(table: AnyTable, taken: Collection[int]) -> list[int]:
    """By their cells. A date that stays the same, such as a deployment's, comes after one that changes."""
    head = table.head(HEAD_ROWS)
    found = []
    for position, first in enumerate(table.first_row()):
        cells = set(head[position])
        # A serial number could pass for one date, but not for many.
        is_compact = len(cells) > 1 and all(COMPACT.fullmatch(cell) and len(cell) > 8 for cell in cells)
        if position not in taken and (DATE.match(first) or SPACED_DATE.match(first) or is_compact):
            found.append(position)
    return sorted(found, key=lambda position: len(set(head[position])) < 2)


def check_unread_times(table: AnyTable, taken: Collection[int]) -> Iterator[Diagnostic]:
    """A warning if a column looks like time, in a table that gave none."""
    head = table.head(HEAD_ROWS)
    found = [at for at, cells in enumerate(head) if at not in taken and _looks_like_time(table.names[at], cells)]
    if found:
        yield Diagnostic(
            "times-not-read",
            f"{shown(table.label(found[0]))} looks like time but was not read, so the time step is unknown. Give "
            f"{option('time_column', 'NAME')}, or write times like 2020-01-31 18:00 in a column 'time'.",
        )


def check_times(columns: Sequence[AnyColumn], seconds: Array | None) -> Iterator[Diagnostic]:
    """Checks the columns that the times were read from."""
    if columns and columns[0].cells and seconds is None:
        yield Diagnostic(
            "times-not-read",
            f"{columns[0].name!r} holds no dates, so the time step is unknown and repeated rows cannot be found. "
            "Write times like 2020-01-31 18:00.",
        )
        return
    for name in (column.name for column in columns):
        if _OTHER_ZONE.search(name.replace("_", " ")):
            yield Diagnostic(
                "time-zone", f"times in {name!r} are taken as UTC unless they end in an offset such as +01:00."
            )


def _looks_like_time(name: str, cells: list[str]) -> bool:
    if not cells:
        return False
    if _DATE_LIKE.match(cells[0]) or COMPACT.fullmatch(cells[0]):
        return True
    values = numbers_or_nan(cells)
    steps = np.diff(values)
    is_year = np.isin(values, np.arange(1900, 2101)).all() and np.ptp(values) <= 1
    # Serial days and Unix seconds rise from a large number, by other steps than a counter's.
    is_serial = steps.size > 1 and values[0] > 1e4 and (steps > 0).all() and (steps != 1).any()
    is_named = any(map(_TIME_WORD.fullmatch, words(name))) and np.count_nonzero(steps >= 0) > 0.8 * steps.size
    return bool(is_year or is_serial or is_named)


def read_time(columns: dict[str, AnyColumn], day_first: bool | None = None) -> Array | None:
    """Seconds since 1970, UTC, from columns by role; NaN where a row has no time."""
    if not columns:
        return None
    if "clock" in columns:
        return _checked(columns["clock"], read_dates(_with_clock(columns), day_first))
    if "year" in columns:
        return _checked(columns["year"], _midnights(columns) + _time_of_day(columns))
    dates = read_dates(columns["date"], day_first)
    if dates is not None and not (dates % 86400 > 0).any():
        dates = dates + _time_of_day(columns)
    return _checked(columns["date"], dates)


def _key(name: str) -> str:
    return squeezed(before_brackets(name))


def _is_stamp(cell: str) -> bool:
    return len(cell) > 9 and bool(DATE.match(cell) or cell.isdigit() or SPACED_DATE.match(cell))


def _with_clock(columns: dict[str, AnyColumn]) -> AnyColumn:
    clock = columns["clock"]
    if any(map(_is_stamp, clock.cells[:20])):
        return clock
    parts = [columns[part] for part in ("year", "month", "day")] if "year" in columns else [columns["date"]]
    # Programs write a date alone as its midnight.
    dates = [_MIDNIGHT.sub("", "-".join(cells)) for cells in zip(*(part.cells for part in parts), strict=True)]
    # A spreadsheet drops the leading zeros of 0030, so its 30 is not an hour.
    digits = 4 if any(cell.isdigit() and len(cell) > 2 for cell in clock.cells) else 2
    cells = [
        "" if date.casefold() in MISSING_WORDS or time.casefold() in MISSING_WORDS else f"{date} {time.zfill(digits)}"
        for date, time in zip(dates, clock.cells, strict=True)
    ]
    return replace(clock, name=f"{parts[0].name} {clock.name}", cells=cells)


def _whole_numbers(columns: dict[str, AnyColumn], part: str) -> Array:
    values = to_numbers(columns[part], allow_missing=True)
    low, high = _RANGES[part]
    bad = (values < low) | (values > high) | (values % 1 > 0)
    columns[part].refuse(bad, f"is not a possible {part}. Mend or remove the row.")
    return values


def _midnights(columns: dict[str, AnyColumn]) -> Array:
    year, month, day = (_whole_numbers(columns, part) for part in ("year", "month", "day"))
    # NDBC wrote two-digit years until 1998.
    year = year + np.select([year < 50, year < 100], [2000, 1900])
    months = np.nan_to_num(12 * (year - 1970) + month - 1).astype(np.int64).astype("datetime64[M]")
    start, end = (first.astype("datetime64[D]").astype(np.int64) for first in (months, months + np.timedelta64(1, "M")))
    columns["day"].refuse(day > end - start, "is past the end of that month. Mend or remove the row.")
    return np.where(np.isnan(year + month), np.nan, 86400 * (start + day - 1))


def _time_of_day(columns: dict[str, AnyColumn]) -> Array | int:
    if "hour" not in columns:
        return 0
    minutes = _whole_numbers(columns, "minute") if "minute" in columns else 0
    return 3600 * _whole_numbers(columns, "hour") + 60 * minutes


def _checked(column: AnyColumn, seconds: Array | None) -> Array | None:
    if seconds is not None:
        is_outside = (seconds < _FIRST_SECOND) | (seconds >= _LAST_SECOND)
        column.refuse(is_outside, "is not between the years 1800 and 2300. Mend or remove the row.")
    return seconds
