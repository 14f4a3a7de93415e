"""The column as a simulator."""

from types import MappingProxyType

import numpy as np

from environment.common.arrays import Array
from response.structures.cylinder.column import Bending, Column
from response.structures.cylinder.stepper import NAMES, ColumnStepper
from response.time_domain.series_simulator import RecordingSimulator
from response.waves.kinematics import Band
from response.waves.sea import Sea

LONGEST_TRANSIENT = 10_000.0  # s
PERIODS_GIVEN = 4


class CylinderSimulator(RecordingSimulator[ColumnStepper]):
    noun, damping_keys, settling = "cylinder", "damping_ratio, or cd", NAMES
    units = MappingProxyType(dict(zip(NAMES, ("N", "N m"), strict=True)))

    def __init__(self, column: Column, sea: Sea, *, jobs: int = 1) -> None:
        super().__init__(column, sea, jobs=jobs)
        self.bending = Bending(column)

    def periods(self) -> Array:
        return 2 * np.pi / self.bending.omega[:PERIODS_GIVEN]

    def static(self) -> dict[str, float]:
        """Magnitudes under the current."""
        return self._stepper(Band(0)).static()

    @property
    def transient(self) -> float:
        """Long enough for a resonance to gain 99% of its variance."""
        building = 8 / self.bending.damping.min(initial=np.inf)
        return max(super().transient, float(np.ceil(min(building, LONGEST_TRANSIENT))))

    def _make_stepper(self, band: Band) -> ColumnStepper:
        return ColumnStepper(self.bending, self.sea, band)
