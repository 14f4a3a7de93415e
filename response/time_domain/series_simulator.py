"""Built-in simulators that also give time series."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from typing import Protocol, TypeVar

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.protocols import History, Samples, Summary, one_place
from response.time_domain.lanes import LANES
from response.time_domain.simulator import LaneSimulator, Stepper, Steps
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Single

RUN_BYTES = 2e9  # of a record
Recorded = tuple[dict[str, Array], Iterable[dict[str, History]]]


class SeriesSimulator(LaneSimulator[Steps]):
    units: Mapping[str, str]  # of the responses
    batch_bytes = 2e8  # of the records made at once

    @abstractmethod
    def _recorded(self, band: Band, series: Single, runs: int, schedule: Schedule) -> Recorded:
        """The extremes, and each run's histories in turn."""

    def _record_bytes(self, band: Band, schedule: Schedule) -> int:
        """Of one run, where that may be large."""
        return 0

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        def work(band: Band, schedule: Schedule, batch: SeaStates, its_seeds: Integers) -> list[Summary]:
            responses, histories = self._recorded(band, self._series(band, batch, its_seeds), len(batch), schedule)
            self._require_finite(responses, batch, its_seeds)
            return [summarise(each) for each in histories]

        def size(band: Band, schedule: Schedule) -> int:
            each = self._record_bytes(band, schedule)
            if each > RUN_BYTES:
                raise InputError(f"the series of one run would take {each / 1e9:.1f} GB. Make the runs shorter.")
            if not each:
                return LANES
            return int(np.clip(min(self.batch_bytes // each, np.ceil(len(states) / self.jobs)), 1, LANES))

        with closing(self._in_threads(work, states, seeds, size)) as results:
            for positions, summaries in results:
                yield from zip(positions.tolist(), summaries, strict=True)

    def regular_histories(self, height: float, period: float) -> dict[str, History]:
        """The last few periods, from a crest."""
        band, kept = self.band(period), {}

        def run(series: Single, schedule: Schedule) -> dict[str, Array]:
            responses, (histories,) = self._recorded(band, series, 1, schedule)
            kept.update(histories)
            return responses

        self._steady(height, period, run)
        return kept


class Recorder(Stepper, Protocol):
    def record(self, series: Single, runs: int, schedule: Schedule) -> tuple[dict[str, Array], Mapping[str, Samples]]:
        """As `largest`, with each quantity's signed values at `schedule.time`, as [instant, lane]."""


Records = TypeVar("Records", bound=Recorder)


class RecordingSimulator(SeriesSimulator[Records]):
    """A simulator that gives each of its quantities as one time series, in its `units`."""

    def _recorded(self, band: Band, series: Single, runs: int, schedule: Schedule) -> Recorded:
        responses, record = self._stepper(band).record(series, runs, schedule)
        return responses, (self._of_lane(record, schedule, lane) for lane in range(runs))

    def _of_lane(self, record: Mapping[str, Samples], schedule: Schedule, lane: int) -> dict[str, History]:
        time = schedule.time
        return {name: one_place(self.units[name], time, each[:, lane].astype(float)) for name, each in record.items()}
