"""The executor, through which every analysis makes its runs."""

from collections.abc import Callable, Iterator
from contextlib import closing, nullcontext
from typing import Any

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.execution.backend import Backend
from longterm.execution.cluster.built_in import run_in_batches
from longterm.execution.cluster.bundle import pack
from longterm.execution.cluster.function import Caller
from longterm.execution.job import Job, Run
from longterm.execution.reducers import Finished, Maxima, Reducer, Result, Row
from longterm.execution.store.campaigns import ledger_of
from longterm.execution.store.session import Session
from longterm.execution.tracking.identity import CommandSource, FunctionSource, identify
from longterm.execution.tracking.watching import watching
from longterm.study.loading import Study
from reliability import protocols
from reliability.experiments.ledger import Ledger
from reliability.settings import Settings
from response.external.command.folders import as_cases
from response.external.command.simulator import CommandSimulator
from response.external.file_histories import CommandSeries, TableHistories
from response.external.function.simulator import shown
from response.external.function.workers import each_call
from response.protocols import unheard

Progress = Callable[[int, int], None]  # takes the runs made, and the runs in all
Advance = Callable[[int], None]  # takes the number of runs that have just ended


class Executor:
    """Builds a study's structure, and maps (sea states, seeds, reducer) to results.

    It makes only the runs that the store lacks, here or on the cluster, and stores each as it ends.
    """

    def __init__(self, backend: Backend, study: Study, duration: float | None = None) -> None:
        self.backend, self.study, self._duration = backend, study, duration
        with watching() if backend.tracks_inputs else nullcontext() as self._built:
            self.structure = study.structure(jobs=backend.jobs, duration=duration)
        self.records: object = None  # the wave records that place the runs, if set before the first of them
        self._sessions: dict[str, Session] = {}  # by the reducer's key
        self._callers: dict[Session, Caller[Any]] = {}

    def map(self, states: SeaStates, seeds: Integers, reducer: Reducer[Result], finished: Finished[Result]) -> None:
        """Hands each run's result to `finished`, in any order and in this thread."""
        job = Job(reducer, reducer.source(self.structure))
        session = self._session(job)
        if session is None:
            return self._make(job, None, states, seeds, finished)
        if isinstance(job.source, CommandSimulator):
            job.source.memory = session  # it judges each run by its first, so it must meet the stored ones too
            return self._make(job, session, states, seeds, finished)
        cases = as_cases(states, seeds)
        missing = session.replay(cases, reducer, finished)
        if isinstance(job.source, CommandSeries):
            job.source.skip(len(cases) - len(missing))

        def keep(new: dict[int, Result]) -> None:
            results = {missing[at]: result for at, result in new.items()}
            session.write((cases[at], reducer.encode(result)) for at, result in results.items() if result)
            finished(results)

        return self._make(job, session, states.select(missing), seeds[missing], keep) if missing else None

    def simulate(self, states: SeaStates, seeds: Integers, finished: protocols.Finished = unheard) -> dict[str, Array]:
        """Each response's maxima. This is `map` with `Maxima`, in the form of a `Simulator`."""
        rows: dict[int, Row] = {}

        def gather(new: dict[int, Row]) -> None:
            ended = [at for at in new if at not in rows]
            rows.update(new)
            first = next(filter(None, rows.values()), {})
            for at, row in new.items():
                if row and row.keys() != first.keys():
                    call = shown(getattr(self.structure.model, "function", "run"), as_cases(states, seeds)[at])
                    raise InputError(
                        f"{call} returned {sorted(row)}, but an earlier call returned {sorted(first)}. Return the same "
                        "responses from every call. --fresh makes any stored runs again."
                    )
            if ended:
                finished(np.array(ended), _columns([new[at] for at in ended]))

        self.map(states, seeds, Maxima(), gather)
        return _columns([rows[at] for at in range(len(seeds))])

    def ledger(self, settings: Settings) -> Ledger:
        """The stored ledger of a campaign with these settings, which inherits the runs of earlier campaigns."""
        session = self._session(Job(Maxima(), self.structure.model))
        if session is None:
            return Ledger()
        campaign = self.backend.store.campaign(session, settings)
        return ledger_of(campaign, session.runs.database, self)

    def finish(self) -> list[Diagnostic]:
        """Notes how the runs left their inputs, and gives any warnings of them. Call it after the last run."""
        diagnostics = [each for session in self._sessions.values() for each in session.finish()]
        return list(dict.fromkeys([*self._check_stored(), *diagnostics]))

    def _check_stored(self) -> Iterator[Diagnostic]:
        for session in self._sessions.values():
            if self.backend.store.folder and (reason := session.identity.uncertain):
                yield Diagnostic("runs-not-stored", f"no run is stored or reused: {reason}.")

    def _session(self, job: Job[Result]) -> Session | None:
        """The stored runs of this job. The files of a table of runs are only read, so they have none."""
        key = job.reducer.key()
        if key is None or self._built is None or isinstance(job.source, TableHistories):
            return None
        if key not in self._sessions:
            identity = identify(self.study, self.records, job.source, self._built, self._duration, key)
            if self.backend.scheduler and isinstance(job.source, CommandSource):
                raise InputError(
                    'kind = "command" cannot use a scheduler. Leave that out, start the command with "srun" or the '
                    "like, and set --jobs. Or call the program from a Python function."
                )
            cluster = self.backend.cluster
            session = self._sessions[key] = self.backend.store.session(identity, self._built)
            if cluster and isinstance(job.source, FunctionSource):
                self._callers[session] = Caller(cluster, job, pack(job.source.function, identity, self._built))
        return self._sessions[key]

    def _make(
        self, job: Job[Result], session: Session | None, states: SeaStates, seeds: Integers, finished: Finished[Result]
    ) -> None:
        if isinstance(job.source, FunctionSource):
            self._call(job, session, states, seeds, finished)
        elif session and self.backend.cluster:
            run_in_batches(self.backend.cluster, job, states, seeds, finished)
        else:
            job.reducer.run(job.source, states, seeds, finished)

    def _call(
        self, job: Job[Result], session: Session | None, states: SeaStates, seeds: Integers, finished: Finished[Result]
    ) -> None:
        """Calls a user's function once for each run. Several jobs are processes, as it may seed a global generator."""
        runs = list(map(Run, range(len(seeds)), states.rows(), seeds.tolist()))
        if session in self._callers:
            calls = self._callers[session].calls(runs)
        else:
            arguments = ((run, session is not None) for run in runs)
            # Unasked, one call at a time: the function may use scratch files or a licence.
            calls = each_call(job.call, arguments, self.backend.jobs or 1)
        with closing(calls):
            for call in calls:
                if session and call.seen:
                    session.tracker.saw(call.seen)
                finished(call.results)


def _columns(rows: list[Row]) -> dict[str, Array]:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def counter(progress: Progress | None, total: int) -> Advance:
    """Turns reports of finished runs into a running count."""
    done = 0

    def advance(runs: int) -> None:
        nonlocal done
        done += runs
        if progress:
            progress(done, max(done, total))  # inherited runs and a top-up can pass the budget

    return advance
