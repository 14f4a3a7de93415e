"""A reducer with its source: the work that goes to another process or to a cluster."""

from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

import numpy as np

from environment.common.arrays import Integers
from environment.sea_states import SeaState, SeaStates
from longterm.execution.reducers import Reducer, Result
from longterm.execution.tracking.watching import Seen, watching


class Run(NamedTuple):
    position: int
    state: SeaState
    seed: int


@dataclass(frozen=True)
class Call(Generic[Result]):
    """One finished call of a user's function, and what it was seen to use."""

    results: dict[int, Result]
    seen: Seen | None


@dataclass(frozen=True)
class Job(Generic[Result]):
    reducer: Reducer[Result]
    source: Any

    def results(self, positions: list[int], states: SeaStates, seeds: Integers) -> dict[int, Result]:
        """The results of these runs, under their `positions`."""
        results: dict[int, Result] = {}
        self.reducer.run(self.source, states, seeds, results.update)
        return {positions[at]: result for at, result in results.items()}

    def call(self, run: Run, is_watched: bool) -> Call[Result]:
        """One run of a user's function."""
        with watching() if is_watched else nullcontext() as seen:
            results = self.results([run.position], SeaStates.of(run.state), np.array([run.seed]))
        return Call(results, seen)
