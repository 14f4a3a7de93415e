"""Warnings of keys that are outside their plausible ranges, contradict each other, or are ignored."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import cycle
from typing import Any, get_args

from environment.diagnostics import Diagnostic
from environment.errors import first_few
from longterm.study.reading.plausible import Location, Plausible, Relative
from longterm.study.reading.table import Table, key_path, walk

DEEPEST_BASIN = 12.0  # m; a study in less water may be of a model
MOST_LINES, MOST_NAMED, MOST_UNITS = 4, 3, 3


@dataclass(frozen=True)
class Value:
    """One number of a study, with the range that it should lie in."""

    location: Location
    number: float
    plausible: Plausible
    table: type[Table]
    basis: str = ""

    @property
    def key(self) -> Location:
        """The location without a place in the key's own list."""
        return self.location[:-1] if isinstance(self.location[-1], int) else self.location

    @property
    def is_plausible(self) -> bool:
        return self.plausible.holds(self.number)


def check_ranges(
    table: Table, *location: str, depth: float | None = None, more: Iterable[Relative] = ()
) -> list[Diagnostic]:
    """A few lines that name the keys, of a table and all within it, that are outside their plausible ranges.

    `more` are ranges that something outside the table sets for its keys.
    """
    relatives = [(place, each) for place, inner in _tables(table, location) for each in inner.relative_ranges()]
    relatives += [(location, each) for each in more]
    values = list(_values(table, location))
    if depth is not None and depth <= DEEPEST_BASIN:
        values = [replace(value, plausible=value.plausible.with_models()) for value in values]
    alike: dict[tuple[object, ...], list[Value]] = {}
    for value in _narrowed(values, relatives):
        if not value.is_plausible:
            likeliest = list(value.plausible.conversions(value.number))[:1]
            alike.setdefault((value.table, value.key[-1], *likeliest), []).append(value)
    groups = list(alike.values())
    lines = [_outside_range(group) for group in groups[:MOST_LINES]]
    if rest := [value.key for group in groups[MOST_LINES:] for value in group]:
        lines.append(
            Diagnostic("key-implausible", f"also implausible: {_listed(rest)}. All values are SI: m, kg, s, N and Pa.")
        )
    return lines


def check_conflicts(table: Table, *location: str) -> list[Diagnostic]:
    """A line for each way in which keys are ignored or contradict each other."""
    alike: dict[str, list[Location]] = {}
    for place, each in _tables(table, location):
        for key, words in each.conflicts():
            alike.setdefault(words, []).append(_joined(place, key))
    return [Diagnostic("keys-conflict", f"{_listed(places)}: {words}") for words, places in alike.items()]


@cache
def plausible_ranges(table: type[Table], key: str) -> tuple[Plausible, ...]:
    """The ranges that a key's field is annotated with."""
    field = table.model_fields[key]
    return tuple(_annotations([*field.metadata, field.annotation]))


def _annotations(parts: Iterable[Any]) -> Iterator[Plausible]:
    for part in parts:
        if isinstance(part, Plausible):
            yield part
        else:
            yield from _annotations(get_args(part))


def _tables(top: Table, location: Location) -> list[tuple[Location, Table]]:
    return [(place, item) for place, item in walk(top, location) if isinstance(item, Table)]


def _values(top: Table, location: Location) -> Iterator[Value]:
    for place, table in _tables(top, location):
        for key in table.given(*type(table).model_fields):
            given = getattr(table, key)
            ranges = plausible_ranges(type(table), key)
            if isinstance(given, list):
                for at, (number, plausible) in enumerate(zip(given, cycle(ranges))):
                    yield Value((*place, key, at), number, plausible, type(table))
            elif ranges:
                yield Value((*place, key), given, ranges[0], type(table))


def _narrowed(values: Sequence[Value], relatives: Iterable[tuple[Location, Relative]]) -> list[Value]:
    """The values, each with its range cut down to what the other keys allow."""
    found = {value.location: value for value in values}
    items: dict[Location, list[Location]] = {}
    for value in values:
        for name in {value.key, value.location}:
            items.setdefault(name, []).append(value.location)
    for place, relative in relatives:
        for item in items.get(_joined(place, relative.key), ()):
            value = found[item]
            basis = items.get((*value.key[:-1], relative.basis_key), ())
            low = max(relative.low, value.plausible.low)
            high = min(relative.high, value.plausible.high)
            if low <= high and all(found[each].is_plausible for each in basis):
                narrower = replace(value.plausible, low=low, high=high)
                found[item] = replace(value, plausible=narrower, basis=relative.basis)
    return list(found.values())


def _joined(place: Location, key: str | Location) -> Location:
    return (*place, key) if isinstance(key, str) else (*place, *key)


def _outside_range(alike: Sequence[Value]) -> Diagnostic:
    value = alike[0]
    plausible = value.plausible
    unit = "" if plausible.unit in ("", "share") else f" {plausible.unit}"
    size = " in size" if value.number < 0 else ""
    basis = f" for {value.basis}" if value.basis else ""
    conversions = list(plausible.conversions(value.number).items())[:MOST_UNITS]
    fixes = [f"in {name}, write {_number(number, 6)}" for name, number in conversions]
    advice = f"If it is {'; if '.join(fixes)}." if fixes else "Check it."
    if others := [each.key for each in alike if each.key != value.key]:
        advice += f" Likewise {_listed(others, most=1)}."
    return Diagnostic(
        "key-implausible",
        f"{key_path(value.key)} = {_number(value.number, 6)} is outside the plausible range{basis}, "
        f"{_number(plausible.low, 2)} to {_number(plausible.high, 2)}{unit}{size}. {advice}",
    )


def _number(value: float, digits: int) -> str:
    """The number as it would be typed.

    >>> _number(3211500.0, 6), _number(695.0, 2), _number(1.2e-5, 6)
    ('3.2115e6', '700', '1.2e-5')
    """
    if 1e-3 <= abs(value) < 1e5 or value == 0:
        return f"{float(f'{value:.{digits}g}'):g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def _listed(locations: Iterable[Location], most: int = MOST_NAMED) -> str:
    return first_few(map(key_path, dict.fromkeys(locations)), most)
