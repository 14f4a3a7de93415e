"""A file of time series, and how a channel is found in it by name."""

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from environment.errors import InputError, first_few
from response.external.series.series import NotComputedError, Series


@dataclass(frozen=True)
class SeriesFile:
    path: Path
    format: str
    names: list[str]  # the channels, without time
    load: Callable[[int], Series] = field(repr=False)
    """Reads and checks the channel at a position in `names`. A fault in another channel does not matter."""
    aliases: Sequence[str] = field(default=(), repr=False)
    """A second spelling of each name, such as a header with its unit."""
    has_paths: bool = False  # whether a slash in a name parts a group from what it holds

    def __post_init__(self) -> None:
        if not self.names:
            raise InputError(f"{self.path}: holds no channel beside time. Export the response too.")

    def channel(self, name: str) -> Series:
        """The channel of this name; else the only one alike but for letter case and spaces, or whose path ends so.

        Where channels that differ share a name, `name#2` is the second of them.
        """
        if found := self._positions(name):
            return self._only(name, found)
        if numbered := re.fullmatch(r"(.*?) *#([1-9]\d{0,5})", name):
            found, number = self._positions(numbered[1]), int(numbered[2])
            if number <= len(found):
                return self.load(found[number - 1])
        raise self._unknown(name)

    def _positions(self, name: str) -> list[int]:
        return sorted(next(filter(None, self._matches(name)), ()))

    def _only(self, name: str, found: list[int]) -> Series:
        """OpenFAST writes a channel as often as it is listed, and marks it INVALID in a module that lacks it."""
        if len({_plain(self.names[at]) for at in found}) > 1:
            raise self._ambiguous(name, found)
        first = None
        for position in found:
            with suppress(NotComputedError):
                series = self.load(position)
                first = first or series
                if not _is_copy(series, first):
                    raise self._ambiguous(name, found)
        return first or self.load(found[0])

    def _matches(self, name: str) -> Iterator[set[int]]:
        spellings, plain = [*enumerate(self.names), *enumerate(self.aliases)], _plain(name)
        yield {at for at, own in spellings if own == name}
        yield {at for at, own in spellings if _plain(own) == plain}
        if self.has_paths:
            yield {at for at, own in enumerate(self.names) if _plain(own).endswith(f"/{plain}")}

    def _ambiguous(self, name: str, found: list[int]) -> InputError:
        spellings = [self.names[at] for at in found]
        if self.aliases and len(set(spellings)) < len(spellings):
            spellings = [self.aliases[at] for at in found]
        if len(set(spellings)) < len(spellings):
            spellings = [f"{name}#{number}" for number in range(1, len(found) + 1)]
        return InputError(
            f"{self.path}: {name!r} fits {len(found)} channels: {_listing(spellings)}. Give one of these exactly."
        )

    def _unknown(self, name: str) -> InputError:
        if near := _nearest(name, self.names):
            return InputError(f"{self.path}: has no channel {name!r}. The nearest: {_listing(near)}.")
        return InputError(f"{self.path}: has no channel {name!r}. Choose among {_listing(self.names)}.")


def _is_copy(one: Series, other: Series) -> bool:
    is_same = np.array_equal(one.values, other.values) and np.array_equal(one.time, other.time)
    return one is other or (is_same and one.unit == other.unit)


def _plain(name: str) -> str:
    return "".join(name.casefold().split())


def _nearest(name: str, names: list[str]) -> list[str]:
    wanted, by_plain = _plain(name), {_plain(own): own for own in names}
    if holding := [own for plain, own in by_plain.items() if wanted in plain]:
        return holding
    # difflib takes seconds over thousands of long names.
    pairs = set(pairwise(wanted))
    likely = sorted(by_plain, key=lambda plain: -len(pairs.intersection(pairwise(plain))))[:100]
    return [by_plain[plain] for plain in difflib.get_close_matches(wanted, likely, n=3, cutoff=0.5)]


def _listing(names: list[str]) -> str:
    return first_few(map(repr, names), 5)
