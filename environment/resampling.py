"""Other records that the same climate might have given.

Whole years are drawn, so that storms and seasons stay together. That alone can never bring a storm larger than the
record's largest, and its intervals are far too short for it. So the largest storms of the drawn years also take new
peaks, from the fitted tail.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from environment.arrays import Array, Integers
from environment.constants import HOURS_PER_YEAR
from environment.fit_hs import Histogram
from environment.marginals import HsDistribution

FEWEST_YEAR_BLOCKS = 5
LARGEST_STORMS = 30
STORM_HOURS = 72  # on each side of the peak


def blocks_of(hours: Array, years: float) -> Integers:
    """The block of each row: years from the record's start, or twelfths of a year if there are too few years."""
    length = HOURS_PER_YEAR if years > FEWEST_YEAR_BLOCKS - 0.5 else HOURS_PER_YEAR / 12
    blocks = np.unique(hours // length, return_inverse=True)[1]
    # A last block of a few stray rows is no year.
    stray = np.count_nonzero(blocks == blocks[-1]) < 0.25 * len(blocks) / (blocks[-1] + 1)
    return np.minimum(blocks, blocks[-1] - stray)


@dataclass(frozen=True)
class _Storm:
    block: int
    peak: float
    shape: Array  # Hs over the peak's


class HsSample:
    """A record's Hs, tallied by block so that a resample costs the same however long the record is."""

    def __init__(self, hs: Array, hours: Array, blocks: Integers) -> None:
        self._grid = np.linspace(0, 3 * hs.max(), 3001)
        values, index = np.unique(hs.round(3), return_inverse=True)
        edges = np.concatenate([values[:1] - 1e-3, (values[1:] + values[:-1]) / 2, values[-1:] + 1e-3])

        def below(rows: Integers) -> Array:
            """Each count is spread over its value's rounding interval."""
            return np.interp(self._grid, edges, np.append(0, np.bincount(index[rows], minlength=len(values)).cumsum()))

        self.whole = Histogram(self._grid, below(np.arange(len(hs))))
        self._storms, ordinary = _largest_storms(hs, hours, blocks)
        self._ordinary = np.array([below(ordinary[blocks[ordinary] == block]) for block in range(blocks[-1] + 1)])

    def redrawn(self, times_taken: Integers, fitted: HsDistribution, rng: np.random.Generator) -> Histogram:
        storms = [storm for storm in self._storms for _ in range(times_taken[storm.block])]
        log_floor = log_ndtr(-fitted.to_normal(self._storms[-1].peak))
        peaks = fitted.from_normal(-ndtri_exp(log_floor - rng.exponential(size=len(storms))))
        rows = np.sort(np.concatenate([[], *(peak * storm.shape for peak, storm in zip(peaks, storms, strict=True))]))
        in_storms = np.searchsorted(np.minimum(rows, self._grid[-1]), self._grid, side="right")
        return Histogram(self._grid, times_taken @ self._ordinary + in_storms)


def _largest_storms(hs: Array, hours: Array, blocks: Integers) -> tuple[list[_Storm], Integers]:
    """The storms from the largest down, and the rows that belong to none."""
    left = hs.copy()
    storms: list[_Storm] = []
    for _ in range(LARGEST_STORMS):
        top = int(left.argmax())
        near = slice(*np.searchsorted(hours, [hours[top] - STORM_HOURS, hours[top] + STORM_HOURS + 1e-6]))
        if storms and left[top] < np.median(hs):
            break
        storms.append(_Storm(int(blocks[top]), float(hs[top]), left[near][left[near] > 0] / hs[top]))
        left[near] = 0
    return storms, np.flatnonzero(left)
