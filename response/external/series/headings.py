"""Tell a column's name from its unit, and find the column of time."""

import re
from collections import Counter

import numpy as np

from environment.common.units import SECONDS_IN
from environment.errors import InputError
from environment.io.tables.cells import words
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Heading, Table, shown

_BRACKETED = re.compile(r"(.*?\S)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\])")
_SYMBOL = (
    r"(?:[cdgkmµμ]?(?:nm|pa|hz|[gjmnstvw])|te|tonnes?|met(?:er|re)s?|ft|in|lbf?|kips?|[kp]si|bar|kn(?:ots?)?"
    r"|deg(?:rees?)?|rad|rpm|sec(?:ond)?s?|min|hr?|°|%)(?:\^?-?\d|[²³])?"
)
_UNIT = re.compile(rf"-|(?:1/)?{_SYMBOL}(?:[ ./*·-]{_SYMBOL}){{0,4}}", re.IGNORECASE)
_TIME_WORD = re.compile(r"(?:sim(?:ulation)? ?|elapsed ?)?(?:time|tid|zeit)(?: (\w+))?")
_TIME_SYMBOL = re.compile(r"t(?: (\w+))?")


def without_brackets(unit: str) -> str:
    return unit[1:-1].strip() if unit[:1] + unit[-1:] in ("()", "[]") else unit


def name_and_unit(header: str) -> tuple[str, str]:
    """Brackets that hold anything but a unit are part of the name.

    >>> name_and_unit("Moment [kN m]"), name_and_unit("Tension (line 2)")
    (('Moment', 'kN m'), ('Tension (line 2)', ''))
    """
    if parts := _BRACKETED.fullmatch(header):
        unit = (parts[2] or parts[3] or "").strip()
        if _UNIT.fullmatch(unit):
            return parts[1], unit
    return header, ""


def names_and_units(heading: Heading) -> tuple[list[str], list[str]]:
    """A unit stays in a name that another column shares."""
    labels = [heading.label(position) for position in range(len(heading.names))]
    parts = list(map(name_and_unit, labels))
    counts = Counter(name for name, _ in parts)
    names = [name if counts[name] == 1 else label for (name, _), label in zip(parts, labels, strict=True)]
    return names, [_unit(unit, below) for (_, unit), below in zip(parts, heading.units, strict=True)]


def _unit(in_name: str, below: str) -> str:
    """From the name and the line of units. Unknown where the two disagree."""
    below = without_brackets(below)
    if not in_name or below in ("", "-", in_name):
        return in_name or below
    return ""


def time_column(heading: Table) -> tuple[int, float]:
    """Its position, and the seconds in its unit. Without a header it is the first column."""
    if not any(heading.names):
        return 0, 1.0
    found = _clocks(heading, _TIME_WORD) or _clocks(heading, _TIME_SYMBOL)[:1]
    if not found:
        raise InputError(
            f"{heading.path}: has no column of time in s, ms, min or h among {heading.listing()}. "
            "Name that column 'time', and give it in seconds."
        )
    if len(found) > 1 and not _are_copies(heading, found):
        both = " and ".join(f"{shown(heading.label(at))} (column {at + 1})" for at, _ in found[:2])
        raise InputError(f"{heading.path}: both {both} look like time. Keep one column of time for all channels.")
    return found[0]


def _are_copies(table: Table, clocks: list[tuple[int, float]]) -> bool:
    """OpenFAST writes Time again, in the format of its other channels, if a module's list of outputs names it."""
    if len({table.names[position] for position, _ in clocks}) > 1:
        return False
    first, *others = (seconds * to_numbers(table.columns([position])[0]) for position, seconds in clocks)
    return all(np.allclose(other, first, rtol=1e-3, atol=1e-4) for other in others)


def _clocks(heading: Heading, pattern: re.Pattern[str]) -> list[tuple[int, float]]:
    clocks = []
    for position, (name, below) in enumerate(zip(heading.names, heading.units, strict=True)):
        if parts := pattern.fullmatch(" ".join(words(name))):
            units = (parts[1], without_brackets(below).casefold().strip("-"))
            stated = {SECONDS_IN.get(unit) for unit in units if unit} or {1.0}
            if len(stated) == 1 and (seconds := stated.pop()):
                clocks.append((position, seconds))
    return clocks
