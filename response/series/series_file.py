"""A file of time series, and how a channel is found in it by name."""

import difflib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from environment.errors import InputError
from response.series.series import Series

_LISTED = 5


@dataclass(frozen=True)
class SeriesFile:
    path: Path
    format: str
    names: list[str]
    """The channels, without time."""
    load: Callable[[int], Series] = field(repr=False)
    """Reads and checks the channel at a position in `names`. A fault in another channel does not matter."""
    aliases: Sequence[str] = field(default=(), repr=False)
    """A second spelling of each name, such as a header with its unit."""

    def __post_init__(self) -> None:
        if not self.names:
            raise InputError(f"{self.path}: holds no channel beside time. Export the response too.")

    def channel(self, name: str) -> Series:
        """The channel of this name or, failing that, the only one that differs just in letter case and spaces."""
        for spelt in (str, _plain):
            wanted = spelt(name)
            found = {at for names in (self.names, self.aliases) for at, own in enumerate(names) if spelt(own) == wanted}
            if len(found) == 1:
                return self.load(found.pop())
            if found:
                raise self._ambiguous(name, sorted(found))
        raise self._unknown(name)

    def _ambiguous(self, name: str, found: list[int]) -> InputError:
        spellings = [(self.aliases or self.names)[at] for at in found]
        advice = "Give one of these exactly." if len(set(spellings)) > 1 else "Give each a name of its own in the file."
        return InputError(f"{self.path}: {name!r} fits {len(found)} channels: {_listing(spellings)}. {advice}")

    def _unknown(self, name: str) -> InputError:
        if near := _nearest(name, self.names):
            return InputError(f"{self.path}: has no channel {name!r}. The nearest: {_listing(near)}.")
        return InputError(f"{self.path}: has no channel {name!r}. Choose among {_listing(self.names)}.")


def _plain(name: str) -> str:
    return "".join(name.casefold().split())


def _nearest(name: str, names: list[str]) -> list[str]:
    wanted, by_plain = _plain(name), {_plain(own): own for own in names}
    holding = [plain for plain in by_plain if wanted in plain]
    return [by_plain[plain] for plain in holding or difflib.get_close_matches(wanted, by_plain, n=3, cutoff=0.5)]


def _listing(names: list[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(map(repr, names[:_LISTED])) + more
