"""The stored runs of one structure in one sea."""

import json
import zlib
from collections.abc import Iterable

from longterm.execution.store.database import Database
from response.external.command.folders import Case
from response.external.command.run import Outcome
from response.external.series.extremes import Extremes


class RunSet:
    def __init__(self, database: Database, number: int) -> None:
        self.database, self.number = database, number
        self.reused = 0

    def find(self, case: Case) -> Outcome | None:
        """A failure too. None where the run has never come to its end."""
        query = "SELECT outcome, checksum FROM runs WHERE set_id = ? AND hs = ? AND tp = ? AND seed = ?"
        for text, checksum in self.database.rows(query, self.number, *case):
            if checksum != _checksum(case, text):
                raise self.database.damaged(f"the run with seed {case[2]} is not as it was written")
            stored = json.loads(text)
            extremes = Extremes(stored.get("values", {}), stored.get("units", {}))
            return Outcome(extremes=extremes, failure=stored.get("failure", ""))
        return None

    def has(self, case: Case) -> bool:
        outcome = self.find(case)
        return bool(outcome and not outcome.failure)

    def recall(self, case: Case) -> Outcome | None:
        """A run that failed is made again: the cause may have been a licence, a full disk or the end of a job."""
        outcome = self.find(case)
        if outcome is None or outcome.failure:
            return None
        self.reused += 1
        return outcome

    def keep(self, runs: Iterable[tuple[Case, Outcome]]) -> None:
        texts = ((case, _text(outcome)) for case, outcome in runs)
        self.database.write(
            "INSERT OR REPLACE INTO runs (set_id, hs, tp, seed, outcome, checksum) VALUES (?, ?, ?, ?, ?, ?)",
            *((self.number, *case, text, _checksum(case, text)) for case, text in texts),
        )


def _text(outcome: Outcome) -> str:
    parts = {"values": outcome.extremes.values, "units": outcome.extremes.units, "failure": outcome.failure}
    return json.dumps({name: part for name, part in parts.items() if part}, separators=(",", ":"))


def _checksum(case: Case, text: str) -> int:
    """SQLite checks the shape of its file, and not the numbers in it."""
    return zlib.crc32(f"{case[2]} {text}".encode())
