"""The store as one command uses it: a session for each set of runs."""

from collections.abc import Iterable
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from environment.diagnostics import Diagnostic
from longterm.execution.reducers import Finished, Record, Reducer, Result
from longterm.execution.store.campaigns import StoredCampaign, campaign_for
from longterm.execution.store.choice import choose_runs
from longterm.execution.store.opening import opened
from longterm.execution.store.run_set import RunSet
from longterm.execution.tracking.identity import Identity
from longterm.execution.tracking.tracker import InputTracker
from longterm.execution.tracking.watching import Seen
from longterm.notices import listed, notice
from reliability.settings import Settings
from response.external.command.folders import Case
from response.external.command.run import Outcome
from response.external.series.extremes import Extremes


class Store:
    """The store in a folder. Without one, inputs are still tracked, in memory."""

    def __init__(self, folder: Path | None, fresh: bool, resources: ExitStack) -> None:
        self.folder, self._fresh = folder, fresh
        self._database = cache(lambda folder: resources.enter_context(opened(folder)))
        self._chosen: list[RunSet] = []  # for the sessions so far
        self.reused, self._announced = 0, 0
        self.unchecked: set[str] = set()  # the files that reused runs are taken to write

    def session(self, identity: Identity, built: Seen) -> "Session":
        """A session on the runs of this identity."""
        database = self._database(None if identity.uncertain else self.folder)
        runs = choose_runs(database, identity, fresh=self._fresh, chosen=self._chosen)
        self._chosen.append(runs)
        return Session(self, runs, identity, built)

    def campaign(self, session: "Session", settings: Settings) -> StoredCampaign:
        campaign = campaign_for(session.runs, settings)
        self.announce_reuse(sum(map(session.runs.has, campaign.cases())))
        return campaign

    def announce_reuse(self, expected: int = 0) -> None:
        """Says how many runs are reused, unless that many have been announced."""
        count = max(self.reused, expected)
        if count > self._announced:
            words = f"Reusing {count:,} runs from {self._database(self.folder).path}. --fresh makes them again."
            if self.unchecked:
                words += f" Taken as output, and not checked for changes: {listed(self.unchecked)}."
            notice(words)
            self._announced = count


class Session:
    """One set of stored runs, and the tracking of its inputs. It is also the `Memory` of a user's program."""

    def __init__(self, store: Store, runs: RunSet, identity: Identity, built: Seen) -> None:
        self._store, self.runs, self.identity = store, runs, identity
        self.tracker = InputTracker(runs, identity, built)
        store.unchecked.update(self.tracker.unchecked())

    def read(self, case: Case) -> Record | None:
        """A run that failed is made again: the cause may have been a licence, a full disk or the end of a job."""
        record = self.runs.find(case)
        if record is None or "failure" in record:
            return None
        self._store.reused += 1
        return record

    def write(self, records: Iterable[tuple[Case, Record]]) -> None:
        """The inputs are looked at first, so that a stop never leaves a run under inputs that it lacked."""
        self.tracker.look()
        if self.runs.database.path:
            self.runs.keep(records)

    def replay(self, cases: list[Case], reducer: Reducer[Result], finished: Finished[Result]) -> list[int]:
        """Hands the stored results to `finished`, and gives the positions of the runs that are still to make."""
        missing, results = [], dict[int, Result]()
        for position, case in enumerate(cases):
            if (record := self.read(case)) is None:
                missing.append(position)
            else:
                results[position] = reducer.decode(record)
            if results and (len(results) == reducer.batch_size or position == len(cases) - 1):
                finished(results)
                results = {}
        return missing

    def recall(self, case: Case) -> Outcome | None:
        if (record := self.read(case)) is None:
            return None
        return Outcome(extremes=Extremes(record.get("values", {}), record.get("units", {})))

    def keep(self, case: Case, outcome: Outcome) -> None:
        parts = {"values": outcome.extremes.values, "units": outcome.extremes.units, "failure": outcome.failure}
        self.write([(case, {name: part for name, part in parts.items() if part})])

    def finish(self) -> list[Diagnostic]:
        self.tracker.end()
        return list(self.tracker.check_inputs())
