"""A station's folder: its yearly files, and a note of those that the server did not have."""

import json
import uuid
from datetime import date
from pathlib import Path

from environment.errors import InputError
from environment.io.ndbc import archive
from environment.io.ndbc.web import FetchError


class Cache:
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
