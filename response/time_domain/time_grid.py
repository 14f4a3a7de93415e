"""The clock of one batch of runs."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError

SUBSTEPS = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)  # few choices, so that batches fill
DRAG_PER_STEP = 0.8  # explicit drag is stable while its decay rate times the step is below 1


def fewest_substeps(needed: Array, refusal: str, choices: tuple[int, ...] = SUBSTEPS) -> Integers:
    """For each run, the least choice that is as many as it needs. `refusal` is the message if none is."""
    chosen = np.searchsorted(choices, needed)
    if chosen.max() == len(choices):
        raise InputError(refusal)
    return np.take(choices, chosen)


@dataclass(frozen=True, kw_only=True)
class Schedule:
    step: float  # of the series
    substeps: int  # 1, 2, 6, or a multiple of 4
    ramp: float  # over which the waves fade in
    keep: tuple[float, float]  # the times that count

    @property
    def samples(self) -> tuple[int, int]:
        return round(self.keep[0] / self.step), round(self.keep[1] / self.step)

    @property
    def stride(self) -> int:
        """The substeps from one instant of a record to the next."""
        return max(self.substeps // 4, 1)

    @property
    def time(self) -> Array:
        """Of a record, from the start of what is kept: at most six instants to a sample."""
        first, end = self.samples
        return self.step / self.substeps * np.arange(0, (end - first) * self.substeps, self.stride)
