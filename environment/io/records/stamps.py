"""Part time stamps into dates and clocks. A long record has few of either, so each need be parsed only once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Integers
from environment.io.tables.packed import PackedCells

COMPACT = re.compile(r"((?:19|20|21)\d\d)(0[1-9]|1[0-2])([0-3]\d)[ _]?((?:\d\d){0,3})")
_LEADING_DATE = re.compile(r"(?:\d{1,4}[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d{1,4}|\d{4} \d\d \d\d)(?=$|[-T_, ])")
_MOST_DIGITS = 18  # that a 64-bit integer holds


@dataclass(frozen=True)
class Texts:
    """The different texts in the order that they first appear, and which of them each row has."""

    different: list[str]
    places: Integers

    def row(self, text: str) -> int:
        return int(np.argmax(self.places == self.different.index(text)))


def parted(cells: Sequence[str]) -> tuple[Texts, Texts]:
    """Each cell's date, and the rest.

    >>> [part.different for part in parted(["2020-01-31 18:00", "2020-01-31 21:00"])]
    [['2020-01-31'], [' 18:00', ' 21:00']]
    """
    return (_parted_alike(cells) if isinstance(cells, PackedCells) else None) or _parted_singly(cells)


def _parted_singly(cells: Sequence[str]) -> tuple[Texts, Texts]:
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
    return Texts(list(dates), np.array(date_places)), Texts(list(clocks), np.array(clock_places))


def _parted_alike(cells: PackedCells) -> tuple[Texts, Texts] | None:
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


def _texts(cells: PackedCells, part: slice, digits: NDArray[np.uint8]) -> Texts:
    numbers = np.zeros(len(cells), np.int64)
    for digit in digits:
        numbers *= 10
        numbers += digit - ord("0")
    _, first_rows, places = np.unique(numbers, return_index=True, return_inverse=True)
    order = np.argsort(first_rows)
    return Texts([cell[part] for cell in PackedCells(cells.packed[first_rows[order]])], np.argsort(order)[places])
