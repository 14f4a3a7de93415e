"""A built-in simulator that gives each of its quantities as one time series."""

from collections.abc import Mapping
from typing import Protocol, TypeVar

from environment.common.arrays import Array
from environment.errors import InputError
from response.protocols import History, Samples, one_place
from response.time_domain.series_simulator import Recorded, SeriesSimulator
from response.time_domain.simulator import Stepper
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Single


class Recorder(Stepper, Protocol):
    def record(self, series: Single, runs: int, schedule: Schedule) -> tuple[dict[str, Array], Mapping[str, Samples]]:
        """As `largest`, with each quantity's signed values at `schedule.time`, as [instant, lane]."""


Records = TypeVar("Records", bound=Recorder)


class RecordingSimulator(SeriesSimulator[Records]):
    """Its `units` are also those of its series."""

    def _recorded(self, band: Band, series: Single, runs: int, schedule: Schedule) -> Recorded:
        responses, record = self._stepper(band).record(series, runs, schedule)
        return responses, (self._of_lane(record, schedule, lane) for lane in range(runs))

    def _of_lane(self, record: Mapping[str, Samples], schedule: Schedule, lane: int) -> dict[str, History]:
        time = schedule.time
        return {name: one_place(self.units[name], time, each[:, lane].astype(float)) for name, each in record.items()}

    def _unbounded(self, where: str) -> InputError:
        return InputError(
            f"the {self.noun}'s motion grew without bound {where}. Check that the waves are possible in this depth, "
            "and that the keys are in SI units."
        )
