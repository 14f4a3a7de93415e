"""The line as a simulator, and its time series."""

from types import MappingProxyType

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.protocols import History, Place, Samples, one_place
from response.structures.flexible_riser.kernel import BEND, MOMENT, TENSION, X, Z
from response.structures.flexible_riser.line import Line
from response.structures.flexible_riser.statics import Rest
from response.structures.flexible_riser.stepper import HALVINGS, NAMES, RECORDED, LineStepper
from response.time_domain.series_simulator import Recorded, SeriesSimulator
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import Band, Single
from response.waves.sea import Sea

LONGEST_TRANSIENT = 600.0  # s; drag damps the slow modes of a long line well within it
UNITS = MappingProxyType({"tension": "N", "curvature": "1/m", "moment": "N m", "x": "m", "z": "m"})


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


class Traces:
    """One run's time series. Curvature and moment are positive where the line turns anticlockwise going up."""

    def __init__(self, rest: Rest, record: Single, time: Array) -> None:
        self.rest, self.record, self.time = rest, record, time

    def histories(self) -> dict[str, History]:
        shape = self.rest.shape
        nodes = zip(shape.position[:, 1].tolist(), shape.along.tolist(), strict=True)
        places = tuple(Place(z=z, along=along) for z, along in nodes)
        top = len(places) - 1
        return {
            "top_tension": one_place("N", self.time, self.tension(top)),
            "bottom_tension": one_place("N", self.time, self.tension(0)),
            "top_curvature": one_place("1/m", self.time, self.curvature(top)),
            "least_tension": History(unit="N", time=self.time, at=lambda _: self.record[:, TENSION].min(axis=1)),
        } | {
            name: History(unit=unit, time=self.time, at=getattr(self, name), places=places)
            for name, unit in UNITS.items()
        }

    def tension(self, node: int) -> Samples:
        """The record holds that at each end, and those of the segments between."""
        halves = np.pad(self.rest.chain.lengths, 1)[node : node + 2]
        return self.record[:, TENSION, node : node + 2] @ (halves[::-1] / halves.sum())

    def curvature(self, node: int) -> Samples:
        return self.record[:, BEND, node].astype(float)

    def moment(self, node: int) -> Samples:
        """In the pipe, from its stiffness and friction. That of a stiffener, and viscous damping, are left out."""
        return self.record[:, MOMENT, node].astype(float)

    def x(self, node: int) -> Samples:
        return self.record[:, X, node].astype(float) + self.rest.pose.position[node, 0]

    def z(self, node: int) -> Samples:
        return self.record[:, Z, node].astype(float) + self.rest.pose.position[node, 1]
