"""Bring a station's yearly files from NDBC into a folder, with an account of every year."""

import json
import os
import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from environment.errors import InputError
from environment.io.ndbc import archive
from environment.io.ndbc.web import Client, FetchError, UnreachableError

_FAILURES_IN_A_ROW = 3


class Cache:
    """A station's folder: its yearly files, and a note of those that the server did not have."""

    def __init__(self, folder: Path, *, station: str, source: str) -> None:
        self.folder, self._source, self._note = folder, source, f".missing-{station}.json"
        self._noted = self._read_note()
        self.missing = dict(self._noted)
        """For each file that this source lacked, the day it was asked."""

    def holds(self, name: str) -> bool:
        """Whether the file is here, whole and valid."""
        path = self.folder / name
        try:
            small = path.is_file() and path.stat().st_size <= archive.PACKED_LIMIT
            return small and bool(archive.unpacked(path.read_bytes()))
        except (OSError, FetchError):
            return False

    def store(self, name: str, content: bytes) -> None:
        """The name appears only once the file is whole."""
        part = self.folder / f".{uuid.uuid4().hex}.part"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                part.write_bytes(content)
                part.replace(self.folder / name)
            finally:
                part.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"cannot write {self.folder / name}: {error.strerror or error}. "
                "Check the permissions and the free space, or choose another folder with --out."
            ) from None

    def save_note(self) -> None:
        if self.missing != self._noted:
            days = {name: day.isoformat() for name, day in sorted(self.missing.items())}
            self.store(self._note, json.dumps({"source": self._source, "missing": days}, indent=1).encode())

    def _read_note(self) -> dict[str, date]:
        """A note that is damaged, or is about another server, costs only some requests."""
        try:
            note = json.loads((self.folder / self._note).read_bytes())
            days = note["missing"] if note["source"] == self._source else {}
            return {name: date.fromisoformat(day) for name, day in days.items()}
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return {}


@dataclass(kw_only=True)
class Download:
    """Each year asked for is in exactly one of `fetched`, `cached`, `missing` and `failed`."""

    station: str
    source: str
    folder: Path
    fetched: list[int] = field(default_factory=list)
    cached: list[int] = field(default_factory=list)
    missing: list[int] = field(default_factory=list)
    failed: dict[int, str] = field(default_factory=dict)
    """The cause, by year."""
    unconfirmed: list[int] = field(default_factory=list)
    """Cached or missing years about which the server should have been asked again, but could not be reached."""
    withdrawn: list[int] = field(default_factory=list)
    """Years with a file in the folder that the server no longer has."""
    files: list[Path] = field(default_factory=list)


def download_station(
    station: str,
    *,
    folder: Path,
    client: Client,
    base_url: str,
    years: str | None = None,
    refresh: bool = False,
    today: date | None = None,
    on_file: Callable[[Path], None] = lambda path: None,
) -> Download:
    """Asks for one file at a time. A year that fails is reported, and does not stop the others."""
    today = today or date.today()
    result = Download(station=archive.station_id(station), source=archive.folder_url(base_url), folder=folder)
    visit = _Visit(result, Cache(folder, station=result.station, source=result.source), client, refresh, today, on_file)
    for year in archive.chosen_years(years, today):
        visit.take(year)
    if result.files:
        visit.cache.save_note()
    elif not result.failed:
        raise InputError(
            f"station {result.station.upper()} has no standard meteorological file for {years or 'any year'} at "
            f"{result.source}. Check the station's id{' and the years' if years else ''}."
        )
    return result


@dataclass
class _Visit:
    result: Download
    cache: Cache
    client: Client
    refresh: bool
    today: date
    on_file: Callable[[Path], None]
    failures: int = 0
    given_up: FetchError | None = None

    def take(self, year: int) -> None:
        names = archive.file_names(self.result.station, year)
        held, fetched = [name for name in names if self.cache.holds(name)], []
        try:
            for name in names:
                is_due = self.refresh or not (name in held or self._is_known_missing(name, year))
                if is_due and self._fetch(name, year, is_held=name in held):
                    fetched.append(name)
                if not held and not fetched:
                    break
        except FetchError as error:
            is_known = not self._exists(name) and (name in self.cache.missing or names[0] in held)
            if isinstance(error, UnreachableError) and is_known and not self.refresh:
                self.result.unconfirmed.append(year)
            else:
                self.result.failed[year] = str(error)
        self.result.files += [self.cache.folder / name for name in names if name in held + fetched]
        if year not in self.result.failed:
            (self.result.fetched if fetched else self.result.cached if held else self.result.missing).append(year)

    def _exists(self, name: str) -> bool:
        return os.path.lexists(self.cache.folder / name)

    def _is_known_missing(self, name: str, year: int) -> bool:
        """A year's file comes out during the next, so until that has ended an answer holds only for the day."""
        asked = self.cache.missing.get(name)
        return asked is not None and (asked.year > year + 1 or asked == self.today) and not self._exists(name)

    def _fetch(self, name: str, year: int, *, is_held: bool) -> bool:
        content = self._ask(name)
        if content is not None and archive.unpacked(content):
            self.cache.store(name, content)
            self.cache.missing.pop(name, None)
            self.on_file(self.cache.folder / name)
            return True
        if is_held:
            self.result.withdrawn.append(year)
        elif self._exists(name):
            raise FetchError(f"{name} in the folder is damaged, and the server has no copy; remove it")
        else:
            self.cache.missing[name] = self.today
        return False

    def _ask(self, name: str) -> bytes | None:
        if self.given_up:
            raise self.given_up
        try:
            content = self.client.fetch(
                self.result.source + name, limit_bytes=archive.PACKED_LIMIT, check=archive.unpacked
            )
        except FetchError as error:
            self.failures += 1
            if isinstance(error, UnreachableError):
                self.given_up = error
            elif getattr(error, "retry_after", 0):
                self.given_up = FetchError("not asked for, as the server wants a pause")
            elif self.failures == _FAILURES_IN_A_ROW:
                self.given_up = FetchError(f"not asked for, after {_FAILURES_IN_A_ROW} failures in a row")
            raise
        self.failures = 0
        return content
