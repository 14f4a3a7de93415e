"""Read a column of dates and times as seconds since 1970, UTC."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from environment.arrays import Array
from environment.files.cells import MISSING_WORDS, is_number
from environment.files.numbers import to_numbers
from environment.files.table import Column

_EPOCH = datetime(1970, 1, 1)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = re.compile(
    r"(?P<date>(?:\d{1,4}|[a-z]+)[-/., ]+(?:\d{1,2}|[a-z]+)[-/., ]+\d{1,4})"
    r"(?:[-t_, ]+(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d)(?:[:.]?(?P<second>\d\d(?:\.\d+)?))?)? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?)?)?"
)
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{4}")
_COMPACT = re.compile(r"((?:19|20|21)\d\d)(0[1-9]|1[0-2])([0-3]\d)[ _]?((?:\d\d){0,3})")
_ADVICE = "Write times like 2020-01-31 18:00."


def read_dates(column: Column) -> Array | None:
    """NaN where a cell is empty. None for a column of plain numbers, such as elapsed hours."""
    filled = [cell for cell in column.cells if cell.casefold() not in MISSING_WORDS]
    says_epoch = re.search("epoch|unix|posix", column.name, re.IGNORECASE) is not None
    is_compact = not says_epoch and 2 * sum(1 for cell in filled if _COMPACT.fullmatch(cell)) > len(filled)
    if not is_compact and all(is_number(cell) and cell.count(".") < 2 for cell in filled):
        return _epoch_seconds(column, says_epoch) if filled else None
    day_first = _is_day_first(column)
    seconds = np.empty(len(column.cells))
    for row, cell in enumerate(column.cells):
        try:
            seconds[row] = _seconds(cell, day_first)
        except (ValueError, OverflowError):
            raise column.error(row, f"is not a date and time with a four-digit year. {_ADVICE}") from None
    return np.round(seconds)


def _epoch_seconds(column: Column, says_epoch: bool) -> Array | None:
    values = to_numbers(column, allow_missing=True)
    typical = np.nanmedian(np.abs(values))
    if 1e11 < typical < 1e13:
        return np.round(values / 1000)
    return np.round(values) if says_epoch or 3e8 < typical < 4e9 else None


def _is_day_first(column: Column) -> bool:
    dates = {row: match for row, cell in enumerate(column.cells) if (match := _YEAR_LAST.match(cell))}
    for match in dates.values():
        if max(int(match[1]), int(match[2])) > 12:
            day_first = int(match[1]) > 12
            return _confirmed(column, dates, day_first)
    if stated := re.search(r"(dd?[-/. ]mm?|mm?[-/. ]dd?)[-/. ]yy", column.name.casefold()):
        return stated[1].startswith("d")
    if dates:
        raise column.error(next(iter(dates)), f"may be day/month or month/day, and no row settles it. {_ADVICE}")
    return True


def _confirmed(column: Column, dates: dict[int, re.Match[str]], day_first: bool) -> bool:
    for row, match in dates.items():
        if int(match[2 if day_first else 1]) > 12:
            raise column.error(row, f"does not have the day and month in the order of the other rows. {_ADVICE}")
    return day_first


def _seconds(cell: str, day_first: bool) -> float:
    if compact := _COMPACT.fullmatch(cell):
        cell = "{}-{}-{} {}".format(*compact.groups()).strip()
    if cell[4:5] == "-" or cell[8:9] == "T":
        with suppress(ValueError):
            moment = datetime.fromisoformat(cell)
            return (moment - (_EPOCH.replace(tzinfo=UTC) if moment.tzinfo else _EPOCH)).total_seconds()
    if cell.casefold() in MISSING_WORDS:
        return math.nan
    stamp = _STAMP.fullmatch(" ".join(cell.casefold().split()))
    if not stamp:
        raise ValueError(cell)
    return _midnight(stamp["date"], day_first) + _clock(stamp)


@lru_cache(maxsize=64)
def _midnight(date: str, day_first: bool) -> float:
    parts = re.findall(r"\w+", date)
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[1].isalpha() or (day_first and parts[0].isdigit()):
        day, month, year = parts
    else:
        month, day, year = parts
    if len(year) != 4:
        raise ValueError(date)
    number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
    return (datetime(int(year), number, int(day)) - _EPOCH).total_seconds()


def _clock(stamp: re.Match[str]) -> float:
    hour, minute, second = (float(stamp[part] or 0) for part in ("hour", "minute", "second"))
    if minute > 59 or second > 60 or (hour, minute, second) > ((12, 59, 60) if stamp["half"] else (24, 0, 0)):
        raise ValueError(stamp[0])
    if stamp["half"]:
        hour = hour % 12 + (12 if stamp["half"] == "pm" else 0)
    offset = 3600 * int(stamp["hours"] or 0) + 60 * int(stamp["minutes"] or 0)
    return 3600 * hour + 60 * minute + second + (offset if stamp["sign"] == "-" else -offset)
