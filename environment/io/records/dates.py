"""Read a column of dates and times as seconds since 1970, UTC.

A long record has few different dates and few different clocks, so the two are parted and each is parsed only once.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.io.tables.cells import MISSING_WORDS, is_number
from environment.io.tables.numbers import to_numbers
from environment.io.tables.packed import PackedCells
from environment.io.tables.table import AnyColumn

_EPOCH = datetime(1970, 1, 1)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = re.compile(
    r"(?P<date>(?:\d{1,4}|[a-z]+)[-/., ]+(?:\d{1,2}|[a-z]+)[-/., ]+\d{1,4})"
    r"(?:[-t_, ]+(?P<hour>\d\d?)(?:[:. ]?(?P<minute>\d\d)(?:[:. ]?(?P<second>\d\d(?:\.\d+)?))?)? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?:(?P<sign>[-+])(?P<hours>[01]?\d):?(?P<minutes>[0-5]\d)?)?)?"
)
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{4}")
SPACED_DATE = re.compile(r"(\d{4} +\d\d? +\d\d?|\d\d? +\d\d? +\d{4})(?!\d)")
_SINCE = re.compile(r"([a-z]*)[ _]*(?<![a-z])since[ _]+([^()\[\]]*)")
_UNIX = re.compile(r"(the )?(epoch|(unix|posix)([ _]epoch)?)")
_UNIT_SECONDS = {"ms|millisecond": 1e-3, "s|sec|second": 1, "min|minute": 60, "h|hr|hour": 3600, "d|day": 86400}
_FIRST_GREGORIAN_YEAR = 1583  # calendars disagree on earlier dates
_ORDER_OPTION = "--day-first or --month-first (in a study, read.day_first)"
_ADVICE = "Write times like 2020-01-31 18:00."
COMPACT = re.compile(r"((?:19|20|21)\d\d)(0[1-9]|1[0-2])([0-3]\d)[ _]?((?:\d\d){0,3})")
_LEADING_DATE = re.compile(r"(?:\d{1,4}[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d{1,4}|\d{4} \d\d \d\d)(?=$|[-T_, ])")
_MOST_DIGITS = 18  # that a 64-bit integer holds


@dataclass(frozen=True)
class _Texts:
    """The different texts in the order that they first appear, and which of them each row has."""

    different: list[str]
    places: Integers

    def row(self, text: str) -> int:
        return int(np.argmax(self.places == self.different.index(text)))


def read_dates(column: AnyColumn, day_first: bool | None = None) -> Array | None:
    """NaN where a cell is empty. None for a column of plain numbers, such as elapsed hours."""
    if all(map(_is_plain_number, _filled(column))):
        filled = list(_filled(column))
        since = _SINCE.search(column.name.casefold())
        if since and filled and not _UNIX.fullmatch(since[2].strip()):
            return _counted_from(column, unit=since[1], origin=since[2].strip())
        says_epoch = re.search("epoch|unix|posix", column.name, re.IGNORECASE) is not None
        if says_epoch or 2 * sum(1 for cell in filled if COMPACT.fullmatch(cell)) <= len(filled):
            return _epoch_seconds(column, says_epoch) if filled else None
    dates, clocks = parted(column.cells)
    day_first = _is_day_first(column, dates, day_first)
    return np.round(
        _each(column, dates, lambda date: _seconds(date, day_first))
        + _each(column, clocks, lambda clock: _seconds(f"1970-01-01{clock}", day_first))
    )


def _is_plain_number(cell: str) -> bool:
    """Not so 31.01.2020 or 2020 01 31, though points and spaces may group a number's digits."""
    return is_number(cell) and cell.count(".") < 2 and not SPACED_DATE.match(cell)


def _filled(column: AnyColumn) -> Iterator[str]:
    return (cell for cell in column.cells if cell.casefold() not in MISSING_WORDS)


def _each(column: AnyColumn, texts: _Texts, parse: Callable[[str], float]) -> Array:
    seconds = []
    for text in texts.different:
        try:
            seconds.append(parse(text))
        except (ValueError, OverflowError):
            raise column.error(texts.row(text), f"is not a date and time with a four-digit year. {_ADVICE}") from None
    return np.array(seconds)[texts.places]


def _counted_from(column: AnyColumn, *, unit: str, origin: str) -> Array | None:
    """The times in a column of "hours since 1900-01-01". None unless both the unit and the date are clear."""
    step = next((size for names, size in _UNIT_SECONDS.items() if re.fullmatch(f"({names})s?", unit)), None)
    year = re.match(r"\d{4}", origin)
    if step is None or not year or int(year[0]) < _FIRST_GREGORIAN_YEAR:
        return None
    try:
        start = _seconds(f"{origin}-01-01" if origin == year[0] else origin, day_first=True)
    except (ValueError, OverflowError):
        return None
    return np.round(start + step * to_numbers(column, allow_missing=True))


def _epoch_seconds(column: AnyColumn, says_epoch: bool) -> Array | None:
    values = to_numbers(column, allow_missing=True)
    typical = np.nanmedian(np.abs(values))
    if 1e11 < typical < 1e13:
        return np.round(values / 1000)
    return np.round(values) if says_epoch or 3e8 < typical < 4e9 else None


def _is_day_first(column: AnyColumn, dates: _Texts, asked: bool | None) -> bool:
    pairs = {date: (int(match[1]), int(match[2])) for date in dates.different if (match := _YEAR_LAST.match(date))}
    if not pairs:
        return True
    shown = next((first > 12 for first, second in pairs.values() if max(first, second) > 12), None)
    stated = re.search(r"(dd?[-/. ]mm?|mm?[-/. ]dd?)[-/. ]yy", column.name.casefold())
    known = stated[1].startswith("d") if shown is None and stated else shown
    day_first = known if asked is None else asked
    if day_first is None:
        problem = f"may be day/month or month/day, and no row settles it. Give {_ORDER_OPTION}."
        raise column.error(dates.row(next(iter(pairs))), problem)
    order = "the other rows" if asked is None else _ORDER_OPTION
    problem = f"does not have the day and month in the order of {order}. {_ADVICE}"
    for date, (first, second) in pairs.items():
        if (second if day_first else first) > 12 or (shown is None and known not in (None, day_first)):
            raise column.error(dates.row(date), problem)
    return day_first


def _seconds(cell: str, day_first: bool) -> float:
    if compact := COMPACT.fullmatch(cell):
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


def parted(cells: Sequence[str]) -> tuple[_Texts, _Texts]:
    """Each cell's date, and the rest.

    >>> [part.different for part in parted(["2020-01-31 18:00", "2020-01-31 21:00"])]
    [['2020-01-31'], [' 18:00', ' 21:00']]
    """
    return (_parted_alike(cells) if isinstance(cells, PackedCells) else None) or _parted_singly(cells)


def _parted_singly(cells: Sequence[str]) -> tuple[_Texts, _Texts]:
    dates: dict[str, int] = {}
    clocks: dict[str, int] = {}
    date_places, clock_places = [], []
    for cell in cells:
        if match := _LEADING_DATE.match(cell):
            date, clock = match[0], cell[match.end() :]
        elif match := COMPACT.fullmatch(cell):
            date, clock = cell[:8], f" {match[4]}".rstrip()
        else:
            date, clock = cell, ""
        date_places.append(dates.setdefault(date, len(dates)))
        clock_places.append(clocks.setdefault(clock, len(clocks)))
    return _Texts(list(dates), np.array(date_places)), _Texts(list(clocks), np.array(clock_places))


def _parted_alike(cells: PackedCells) -> tuple[_Texts, _Texts] | None:
    """Cells that differ from the first only in which digits they have all part where it does. None for others."""
    if not (match := _LEADING_DATE.match(cells[0])):
        return None
    characters = np.ascontiguousarray(cells.packed.view(np.uint8).reshape(len(cells), -1).T)
    least, most = characters.min(axis=1), characters.max(axis=1)
    varies, is_date = least < most, np.arange(len(characters)) < match.end()
    if varies.sum() > _MOST_DIGITS or (varies & ((least < ord("0")) | (most > ord("9")))).any():
        return None
    return (
        _texts(cells, slice(match.end()), characters[varies & is_date]),
        _texts(cells, slice(match.end(), None), characters[varies & ~is_date]),
    )


def _texts(cells: PackedCells, part: slice, digits: NDArray[np.uint8]) -> _Texts:
    numbers = np.zeros(len(cells), np.int64)
    for digit in digits:
        numbers *= 10
        numbers += digit - ord("0")
    _, first_rows, places = np.unique(numbers, return_index=True, return_inverse=True)
    order = np.argsort(first_rows)
    return _Texts([cell[part] for cell in PackedCells(cells.packed[first_rows[order]])], np.argsort(order)[places])
