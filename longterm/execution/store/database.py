"""The store's SQLite file: its format, and what is said when it cannot be read or written."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from environment.errors import Outage

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"LngT")
SYNC_SECONDS = 2.0
_SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
BEGIN;
CREATE TABLE sets (
    id INTEGER PRIMARY KEY, identity TEXT NOT NULL,
    reads_folder INTEGER NOT NULL DEFAULT 0, is_retired INTEGER NOT NULL DEFAULT 0);
CREATE TABLE inputs (
    set_id INTEGER NOT NULL, name TEXT NOT NULL, role TEXT NOT NULL, digest TEXT, other_path TEXT,
    PRIMARY KEY (set_id, name));
CREATE TABLE runs (
    id INTEGER PRIMARY KEY, set_id INTEGER NOT NULL, seed INTEGER NOT NULL, hs REAL NOT NULL, tp REAL NOT NULL,
    outcome TEXT NOT NULL, checksum INTEGER NOT NULL, UNIQUE (set_id, seed, hs, tp));
CREATE TABLE campaigns (
    id INTEGER PRIMARY KEY, set_id INTEGER NOT NULL, settings TEXT NOT NULL, served TEXT NOT NULL,
    earlier BLOB NOT NULL, is_finished INTEGER NOT NULL DEFAULT 0);
CREATE TABLE batches (id INTEGER PRIMARY KEY, campaign_id INTEGER NOT NULL, cases BLOB NOT NULL);
COMMIT;
"""


class Database:
    """For one process at a time. Without a path it is held in memory."""

    def __init__(self, path: Path | None) -> None:
        self.path, self._synced = path, time.monotonic()
        with self._faults_explained():
            if path and not path.exists():
                _create(path)
            if path:
                self._require_ours(path)
            self._connection = sqlite3.connect(path or ":memory:")
        try:
            with self._faults_explained():
                self._prepare()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._faults_explained():
            return self._connection.execute(query, values).fetchall()

    def write(self, statement: str, *rows: Sequence[object]) -> int:
        """Commits all the rows or none, and gives the last one's id.

        A commit outlives the process at once. Only a crash of the machine needs it on the disk, and that is slow, so
        runs in quick succession share one wait.
        """
        with self._faults_explained():
            if is_due := time.monotonic() - self._synced > SYNC_SECONDS:
                self._connection.execute("PRAGMA synchronous = FULL")
            with self._connection:
                ids = [self._connection.execute(statement, row).lastrowid for row in rows]
            if is_due:
                self._connection.execute("PRAGMA synchronous = NORMAL")
                self._synced = time.monotonic()
        return (ids and ids[-1]) or 0

    def damaged(self, sign: object) -> Outage:
        return Outage(
            f"{self.path} is damaged ({sign}), and is left as it is. Restore it from a backup, move it away to start "
            "again, or choose another output folder."
        )

    def _prepare(self) -> None:
        if self.path is None:
            self._connection.executescript(_SCHEMA)
            return
        # Set first, this makes the write-ahead log do without shared memory, which a network file system lacks.
        self._connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        [(verdict,)] = self.rows("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise self.damaged(" ".join(verdict.split()))
        self._connection.execute("PRAGMA journal_mode = WAL")
        self._connection.execute("PRAGMA synchronous = NORMAL")

    def _require_ours(self, path: Path) -> None:
        """From the header, since SQLite may write to a file that it opens."""
        with path.open("rb") as file:
            header = file.read(100)
        if not header.startswith(b"SQLite format 3\0") or int.from_bytes(header[68:72]) != APPLICATION_ID:
            raise Outage(
                f"{path} is not a store of Longterm's runs, or is damaged, and is left as it is. Move it away, or "
                "choose another output folder."
            )
        if (number := int.from_bytes(header[60:64])) != FORMAT:
            raise Outage(
                f"{path} holds runs in format {number}, and this Longterm reads format {FORMAT}. Upgrade Longterm, or "
                "choose another output folder."
            )

    @contextmanager
    def _faults_explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.DatabaseError) as error:
            code = getattr(error, "sqlite_errorname", "")
            if code.startswith("SQLITE_BUSY"):
                raise Outage(f"another program has {self.path} open. Close it, and run the study again.") from None
            if isinstance(error, OSError) or any(word in code for word in ("FULL", "IOERR", "CANTOPEN", "READONLY")):
                raise cannot_write(self.path, error) from None
            raise self.damaged(error) from None


def cannot_write(path: Path | None, error: Exception) -> Outage:
    return Outage(
        f"cannot write to {path}: {getattr(error, 'strerror', None) or error}. The disk may be full, over its quota or "
        "read-only. The runs stored so far are kept: free some space or move the folder, and run the study again."
    )


def _create(path: Path) -> None:
    """Under another name, so that a stop leaves no half-made store."""
    draft = path.with_name(f".{path.name}.new")
    remove(path)  # the log of a store that was deleted would be played into this one
    remove(draft)
    try:
        with closing(sqlite3.connect(draft)) as connection:
            connection.executescript(_SCHEMA)
        draft.replace(path)
    finally:
        remove(draft)


def remove(path: Path) -> None:
    for ending in ("", "-wal", "-shm", "-journal"):
        path.with_name(path.name + ending).unlink(missing_ok=True)
