"""A simulator that makes only the runs that the store lacks, and keeps each as it finishes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.execution.store.run_set import RunSet
from reliability.protocols import Finished, Simulator
from response.external.command.folders import Case, as_cases
from response.external.command.run import Outcome
from response.external.series.extremes import Extremes
from response.finished import unheard


@dataclass(frozen=True)
class Keeper:
    """No run is kept before its inputs have been looked at, so a stop never leaves one under inputs that it lacked."""

    runs: RunSet
    look: Callable[[], None]

    def recall(self, case: Case) -> Outcome | None:
        return self.runs.recall(case)

    def keep(self, runs: Iterable[tuple[Case, Outcome]]) -> None:
        self.look()
        self.runs.keep(runs)


@dataclass(frozen=True)
class Reusing:
    simulator: Simulator
    keeper: Keeper

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        cases = as_cases(states.hs, states.tp, seeds)
        rows = {at: found.extremes.values for at, case in enumerate(cases) if (found := self.keeper.recall(case))}
        missing = np.array([at for at in range(len(cases)) if at not in rows], dtype=np.int64)

        def keep(positions: Integers, values: dict[str, Array]) -> None:
            lines = zip(*(column.tolist() for column in values.values()), strict=True)
            new = dict(
                zip(missing[positions].tolist(), (dict(zip(values, n, strict=True)) for n in lines), strict=True)
            )
            _require_alike([next(iter((rows or new).values())), *new.values()])
            self.keeper.keep((cases[at], Outcome(extremes=Extremes(row))) for at, row in new.items())
            rows.update(new)
            finished(missing[positions], values)

        if rows:
            finished(np.array([*rows]), _columns([*rows.values()]))
        if missing.size:
            self.simulator.simulate(SeaStates(states.hs[missing], states.tp[missing]), seeds[missing], keep)
        return _columns([rows[at] for at in range(len(cases))])


def _columns(rows: list[dict[str, float]]) -> dict[str, Array]:
    _require_alike(rows)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _require_alike(rows: list[dict[str, float]]) -> None:
    for row in rows:
        if row.keys() != rows[0].keys():
            raise InputError(
                f"a run gave the responses {sorted(row)}, but a stored one gave {sorted(rows[0])}. Return the same "
                "responses from every run, and use --fresh to make the stored runs again."
            )
