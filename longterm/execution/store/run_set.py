"""The stored results of one reducer, on one structure in one sea."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass

from longterm.execution.reducers import Record
from longterm.execution.store.database import Database
from response.external.command.folders import Case


@dataclass(frozen=True)
class RunSet:
    database: Database
    number: int

    def find(self, case: Case) -> Record | None:
        """A run's record, which may be of a failure. None where the run has never come to its end."""
        query = "SELECT outcome, checksum FROM runs WHERE set_id = ? AND hs = ? AND tp = ? AND seed = ?"
        for text, checksum in self.database.rows(query, self.number, *case):
            if checksum != _checksum(case, text):
                raise self.database.damaged(f"the run with seed {case[2]} is not as it was written")
            return dict(json.loads(text))
        return None

    def has(self, case: Case) -> bool:
        record = self.find(case)
        return record is not None and "failure" not in record

    def keep(self, records: Iterable[tuple[Case, Record]]) -> None:
        texts = ((case, json.dumps(record, separators=(",", ":"), default=float)) for case, record in records)
        self.database.write(
            "INSERT OR REPLACE INTO runs (set_id, hs, tp, seed, outcome, checksum) VALUES (?, ?, ?, ?, ?, ?)",
            *((self.number, *case, text, _checksum(case, text)) for case, text in texts),
        )


def _checksum(case: Case, text: str) -> int:
    """SQLite checks the shape of its file, and not the numbers in it."""
    return zlib.crc32(f"{case[2]} {text}".encode())
