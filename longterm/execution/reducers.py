"""Reducers: what is kept of each run. Each is a picklable value, so it can work where the run is made."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates
from longterm.execution.tracking.watching import unwatched
from longterm.study.structure import RegularWaves, Structure
from reliability.protocols import Simulator
from response.protocols import History, SeriesSource

LANES = 16  # as in response.time_domain.lanes, whose import would load numba
Result = TypeVar("Result")
Finished = Callable[[dict[int, Result]], None]  # takes the results of some runs, by their positions
Record = dict[str, Any]  # a result as the store holds it, in JSON
Row = dict[str, float]


class Reducer(ABC, Generic[Result]):
    """Makes runs with one part of a structure, its source, and reduces each run to a result."""

    batch_size: ClassVar[int] = LANES  # the most results that are held or sent together

    @abstractmethod
    def source(self, structure: Structure) -> Any:
        """The part of the structure that makes the runs. Only this goes to a worker."""

    @abstractmethod
    def run(self, source: Any, states: SeaStates, seeds: Integers, finished: Finished[Result]) -> None:
        """Hands each result to `finished` as soon as its run ends. A run that fails may give none."""

    def key(self) -> str | None:
        """All that tells these results from another reducer's in the store. With None they are not stored."""
        return None

    def encode(self, result: Result) -> Record:
        return {"result": result}

    def decode(self, record: Record) -> Result:
        result: Result = record["result"]
        return result


@dataclass(frozen=True)
class Maxima(Reducer[Row]):
    """The extreme of each response in a sea state, as the simulator itself gives it.

    An empty row says only that a run has ended. Its values follow.
    """

    batch_size = 16 * LANES

    def source(self, structure: Structure) -> object:
        return structure.model

    def run(self, source: Simulator, states: SeaStates, seeds: Integers, finished: Finished[Row]) -> None:
        is_reported = np.zeros(len(seeds), bool)

        def report(positions: Integers, values: dict[str, Array]) -> None:
            if not values:  # a program's responses have no names before its first success
                finished({position: {} for position in positions.tolist()})
            elif len(positions):
                is_reported[positions] = True
                lines = zip(*(column.tolist() for column in values.values()), strict=True)
                rows = [dict(zip(values, line, strict=True)) for line in lines]
                finished(dict(zip(positions.tolist(), rows, strict=True)))

        maxima = source.simulate(states, seeds, report)
        late = np.flatnonzero(~is_reported)
        report(late, {name: column[late] for name, column in maxima.items()})

    def key(self) -> str:
        return ""  # as in release 0.1, which stored nothing else

    def encode(self, result: Row) -> Record:
        return {"values": result}

    def decode(self, record: Record) -> Row:
        return dict(record["values"])


@dataclass(frozen=True)
class SteadyMaxima(Reducer[tuple[Row, float]]):
    """The extremes in a regular wave of height `hs` and period `tp`, and the seconds simulated."""

    def source(self, structure: Structure) -> RegularWaves | None:
        return structure.regular

    def run(
        self, source: RegularWaves, states: SeaStates, seeds: Integers, finished: Finished[tuple[Row, float]]
    ) -> None:
        for position, wave in enumerate(states.rows()):
            maxima, seconds = source(wave.hs, wave.tp)
            row = {name: float(value) for name, value in maxima.items()}
            finished({position: (row, float(seconds))})

    def key(self) -> str:
        return "steady maxima"


class SeriesReducer(Reducer[Result]):
    """A reducer of each run's time series."""

    @abstractmethod
    def summarise(self, histories: Mapping[str, History]) -> Result:
        """The result of one run. It may be called in several threads at once."""

    def source(self, structure: Structure) -> SeriesSource | None:
        return structure.series

    def run(self, source: SeriesSource, states: SeaStates, seeds: Integers, finished: Finished[Result]) -> None:
        results = source.histories(states, seeds, self._summarise_unwatched)
        try:
            for position, result in results:
                finished({position: result})
        finally:
            if isinstance(results, Generator):
                results.close()  # which stops the runs under way

    @unwatched
    def _summarise_unwatched(self, histories: Mapping[str, History]) -> Result:
        """What a kernel reads as it compiles is no input of the user's function."""
        return self.summarise(histories)
