"""A user's own program, as a simulator."""

import threading
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.units import same_unit, settled_units
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.command.folders import Case, RunFolders, as_cases
from response.external.command.process import exits_on_termination
from response.external.command.run import Command, Outcome
from response.external.run_table.columns import require_free
from response.external.series.extremes import Extremes
from response.protocols import Finished, tell_one, unheard
from response.time_domain.threads import in_threads

TRIAL_RUNS = 5


class Memory(Protocol):
    def recall(self, case: Case) -> Outcome | None: ...

    def keep(self, case: Case, outcome: Outcome) -> None: ...


@dataclass(kw_only=True)
class CommandSimulator:
    """Runs are judged in their order up to the first success, so nothing depends on `jobs`. No later fault is fatal."""

    command: Command
    folders: RunFolders
    jobs: int
    units: dict[str, str]
    """The study's. Those of the first time series are added to this same dict."""
    check_names: Callable[[Collection[str]], None]
    memory: Memory | None = None
    """It gets each outcome as it comes, before any is judged. A run that a stop cuts short never comes."""
    _first: Extremes | None = field(default=None, init=False)
    _failures: dict[int, str] = field(default_factory=dict, init=False)
    _made: int = field(default=0, init=False)

    def failures(self) -> dict[int, str]:
        return dict(self._failures)

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        cases = as_cases(states, seeds)
        first, self._made = self._made + 1, self._made + len(cases)
        known = {at: found for at, case in enumerate(cases) if self.memory and (found := self.memory.recall(case))}
        if len(known) < len(cases):
            self.folders.prepare()
        rows: dict[int, dict[str, float]] = {}
        with exits_on_termination(), closing(self._outcomes(first, cases, known)) as outcomes:
            for at, outcome in self._in_turn(outcomes):
                rows[at] = self._accept(cases[at], outcome)
                if at not in known:
                    failure = self._failures.get(cases[at][2], "")
                    self.folders.record(first + at, cases[at], self._names(), rows[at], failure)
                if not self._first and (not outcome.has_started or at + 1 == min(TRIAL_RUNS, len(cases))):
                    raise hopeless(self.command, cases[: at + 1], self._failures[cases[at][2]])
                tell_one(finished, at, {name: rows[at].get(name, np.nan) for name in self._names()})
        return {name: np.array([rows[at].get(name, np.nan) for at in range(len(cases))]) for name in self._names()}

    def _in_turn(self, outcomes: Iterable[tuple[int, Outcome]]) -> Iterator[tuple[int, Outcome]]:
        """In order until there is a first success to judge the others by, and then as they come."""
        waiting, turn = {}, 0
        for at, outcome in outcomes:
            waiting[at] = outcome
            while not self._first and turn in waiting:
                yield turn, waiting.pop(turn)
                turn += 1
            if self._first:
                yield from sorted(waiting.items())
                waiting.clear()

    def _names(self) -> list[str]:
        return list(self._first.values) if self._first else []

    def _outcomes(
        self, first: int, cases: list[Case], known: dict[int, Outcome]
    ) -> Generator[tuple[int, Outcome], None, None]:
        """Whatever ends this early also stops the programs that are running."""
        yield from known.items()
        stop, unknown = threading.Event(), [at for at in range(len(cases)) if at not in known]

        def run(turn: int) -> Outcome:
            at = unknown[turn]
            return self.command.run(first + at, cases[at], self.folders, stop)

        with closing(in_threads(run, len(unknown), self.jobs, stop.set)) as runs:
            for turn, outcome in runs:
                if self.memory:
                    self.memory.keep(cases[unknown[turn]], outcome)
                yield unknown[turn], outcome

    def _accept(self, case: Case, outcome: Outcome) -> dict[str, float]:
        failure = outcome.failure or self._mismatch(outcome.extremes)
        values = {} if failure else outcome.extremes.values
        if failure:
            self._failures[case[2]] = failure
        elif not self._first:
            _refuse_echoes(values)
            self.check_names(values)
            self.units.update(settled_units(self.units, outcome.extremes.units, source="the time series"))
            self._first = outcome.extremes
        return values

    def _mismatch(self, extremes: Extremes) -> str:
        first = self._first or extremes
        if extremes.values.keys() != first.values.keys():
            return f"it gave {', '.join(extremes.values)}, but the first run gave {', '.join(first.values)}"
        for name, unit in first.units.items():
            if not same_unit(unit, extremes.units[name]):
                return f"{name} has the unit {extremes.units[name]!r}, but {unit!r} in the first run"
        return ""


def hopeless(command: Command, cases: list[Case], last_failure: str) -> InputError:
    hs, tp, seed = cases[-1]
    runs = f"each of its first {len(cases)} runs. In the last" if len(cases) > 1 else "its first run"
    return InputError(
        f"the command failed in {runs} (Hs {hs:.6g} m, Tp {tp:.6g} s, seed {seed}): {last_failure}\n"
        f'Try it by hand, or look at its files with keep = "folder".{command.line.hint()}'
    )


def _refuse_echoes(names: Collection[str]) -> None:
    """A program may print its input beside its results."""
    try:
        require_free(names)
    except InputError as error:
        raise InputError(
            f'the command printed {", ".join(names)}, and {error} Or name the results, as in responses = ["moment"].'
        ) from None
