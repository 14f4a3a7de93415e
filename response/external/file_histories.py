"""The time series that a user's program writes, or that the rows of a table of runs name."""

import threading
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from environment.common.arrays import Integers
from environment.common.units import settled_units
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.external.command.folders import Case, RunFolders, as_cases
from response.external.command.process import exits_on_termination
from response.external.command.run import Command, Outcome
from response.external.command.simulator import TRIAL_RUNS, hopeless
from response.external.run_table.table import RunTable
from response.external.series import Series
from response.external.series.extremes import Channels
from response.protocols import History, Summary, one_place
from response.time_domain.threads import in_threads


def _histories(series: Mapping[str, Series], given: dict[str, str]) -> dict[str, History]:
    units = settled_units(given, {name: each.unit for name, each in series.items()}, source="the time series")
    return {name: one_place(units.get(name, ""), each.time, each.values) for name, each in series.items()}


@dataclass(kw_only=True)
class CommandSeries:
    """A run that fails gives nothing, and `failures` says why."""

    command: Command
    folders: RunFolders
    jobs: int
    units: dict[str, str]
    failures: dict[int, str] = field(default_factory=dict, init=False)  # by seed
    _made: int = field(default=0, init=False)

    def skip(self, count: int) -> None:
        """Counts runs that succeeded earlier, so that the next to fail are not taken for a command that never works."""
        self._made += count

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        cases, stop, failed = as_cases(states, seeds), threading.Event(), list[Case]()
        first, self._made = self._made + 1, self._made + len(cases)
        self.folders.prepare()

        def run(at: int) -> tuple[Outcome, dict[str, Series]]:
            series: dict[str, Series] = {}
            return self.command.run(first + at, cases[at], self.folders, stop, series.update), series

        with exits_on_termination(), closing(in_threads(run, len(cases), self.jobs, stop.set)) as runs:
            for heard, (at, (outcome, series)) in enumerate(runs, 1):
                values = outcome.extremes.values
                self.folders.record(first + at, cases[at], list(values), values, outcome.failure)
                if not outcome.failure:
                    yield at, summarise(_histories(series, self.units))
                    continue
                self.failures[cases[at][2]] = outcome.failure
                failed.append(cases[at])
                if (
                    first == 1
                    and len(failed) == heard
                    and (not outcome.has_started or heard == min(TRIAL_RUNS, len(states.hs)))
                ):
                    raise hopeless(self.command, failed, outcome.failure)


@dataclass(frozen=True, kw_only=True)
class TableHistories:
    table: RunTable
    channels: Channels
    units: dict[str, str]

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        """Rows alike in sea state and seed are served in their order."""
        table, paths = self.table, defaultdict[Case, deque[Path]](deque)
        rows = as_cases(table.states, table.seeds)
        for row, path in sorted(table.files.items()):
            paths[rows[row]].append(path)
        for at, case in enumerate(as_cases(states, seeds)):
            if not paths[case]:
                raise InputError(
                    f"{table.path} has no time series for Hs {case[0]:g} m, Tp {case[1]:g} s and seed {case[2]}. "
                    "Add that run to it."
                )
            yield at, summarise(_histories(self.channels.read(paths[case].popleft()), self.units))
