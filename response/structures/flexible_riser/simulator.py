"""The line as a simulator."""

from types import MappingProxyType

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.flexible_riser.line import Line
from response.structures.flexible_riser.statics import Rest
from response.structures.flexible_riser.stepper import HALVINGS, NAMES, RECORDED, LineStepper
from response.structures.flexible_riser.traces import Traces
from response.time_domain.series_simulator import Recorded, SeriesSimulator
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Single
from response.waves.sea import Sea

LONGEST_TRANSIENT = 600.0  # s; drag damps the slow modes of a long line well within it


class FlexibleSimulator(SeriesSimulator[LineStepper]):
    noun, damping_keys, settling = "flexible riser", "stiffness_damping, or cd", ("top_tension", "curvature")
    minima = frozenset({"least_tension"})
    units = MappingProxyType(dict(zip(NAMES, ("N", "N", "1/m", "N"), strict=True)))

    def __init__(self, line: Line, sea: Sea, *, jobs: int = 1) -> None:
        super().__init__(line, sea, jobs=jobs)
        self.rest = Rest(line, sea.current)

    def periods(self) -> Array:
        return self.rest.periods

    def static(self) -> dict[str, float]:
        shape, least = self.rest.shape, self.rest.pose.tension.min()
        values = shape.tension[-1], shape.tension[0], np.abs(shape.curvature).max(), min(least, shape.tension.min())
        return dict(zip(NAMES, map(float, values), strict=True))

    @property
    def transient(self) -> float:
        return min(super().transient, LONGEST_TRANSIENT)

    def field_error(self, period: float) -> float:
        return self._stepper(self.band(period)).field.error

    def _recorded(self, band: Band, series: Single, runs: int, schedule: Schedule) -> Recorded:
        responses, records = self._stepper(band).run(series, runs, schedule, is_recorded=True)
        time = schedule.step / RECORDED * np.arange(records.shape[1])
        return responses, (Traces(self.rest, record, time).histories() for record in records)

    def _record_bytes(self, band: Band, schedule: Schedule) -> int:
        return 4 * int(np.prod(self._stepper(band).record_shape(schedule)))

    def _make_stepper(self, band: Band) -> LineStepper:
        return LineStepper(self.rest, self.sea, band)

    def _unbounded(self, where: str) -> InputError:
        return InputError(
            f"a time step of the flexible riser did not converge {where}, even when cut to 1/{2**HALVINGS}. The line "
            "may be snapping taut or buckling. Check its length, the offset and the vessel's RAO, or raise fineness "
            "or stiffness_damping."
        )
