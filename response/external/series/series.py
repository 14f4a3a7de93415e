"""One response in time, and the cut of its transient."""

from dataclasses import dataclass, replace

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError


@dataclass(frozen=True, eq=False)
class Series:
    """Values as the file stores them, at rising times in seconds.

    >>> series = Series("Tension", "kN", np.array([0.0, 1, 2, 3]), np.array([9.0, 4, 6, 5])).after(1.0)
    >>> series.maximum, series.minimum, series.duration
    (6.0, 4.0, 2.0)
    """

    name: str
    unit: str  # empty where the file states none
    time: Array
    values: Array
    source: str = ""  # the file, for messages

    @property
    def duration(self) -> float:
        """Seconds from the first sample to the last."""
        return float(self.time[-1] - self.time[0])

    @property
    def maximum(self) -> float:
        return float(self.values.max())

    @property
    def minimum(self) -> float:
        return float(self.values.min())

    def after(self, transient: float) -> "Series":
        """The samples from this time on, by the file's own clock."""
        if np.isnan(transient):
            raise InputError("The transient is not a number. Give it in seconds.")
        kept = self.time >= transient
        if np.count_nonzero(kept) < 2:
            where = f"{self.source}: " if self.source else ""
            raise InputError(
                f"{where}a transient of {transient:g} s leaves fewer than 2 samples of {self.name!r}, which runs from "
                f"{self.time[0]:g} to {self.time[-1]:g} s. Shorten the transient, or check that the run finished."
            )
        return replace(self, time=self.time[kept], values=self.values[kept])


def even_times(*, start: float, step: float, count: int) -> Array:
    """To the nanosecond, so that a sample meant for the end of the transient does not fall just before it.

    >>> even_times(start=0.0, step=0.3, count=4).tolist()
    [0.0, 0.3, 0.6, 0.9]
    """
    with np.errstate(all="ignore"):
        return np.round(start + step * np.arange(count, dtype=np.float64), 9)
