"""Other records that the same climate might have given.

Whole years are drawn, so that storms and seasons stay together. That alone can never bring a storm larger than the
record's largest, and its intervals are far too short for it. So the largest storms of the drawn years also take new
peaks, from the fitted tail. Its slope varies from draw to draw, since a record that happens to be calm also happens
to look certain.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from environment.common.arrays import Array, Integers
from environment.common.constants import HOURS_PER_YEAR
from environment.fit.hs import Histogram
from environment.models.marginals import HsDistribution
from environment.storms.peaks import peak_rows, storm_of_rows

FEWEST_YEAR_BLOCKS = 5
LARGEST_STORMS = 30
SLOPE_SCATTER = 0.14  # the sd of the logarithm of the tail's slope


def blocks_of(hours: Array, years: float) -> Integers:
    """The block of each row: years from the record's start, or twelfths of a year if there are too few years."""
    length = HOURS_PER_YEAR if years > FEWEST_YEAR_BLOCKS - 0.5 else HOURS_PER_YEAR / 12
    blocks = np.append(0, np.cumsum(np.diff(hours // length) > 0))
    # A last block of a few stray rows is no year.
    stray = np.count_nonzero(blocks == blocks[-1]) < 0.25 * len(blocks) / (blocks[-1] + 1)
    return np.minimum(blocks, blocks[-1] - stray)


@dataclass(frozen=True)
class _Storm:
    block: int
    peak: float
    shape: Array  # Hs over the peak's
    weight: Array


class HsSample:
    """A record's Hs, tallied by block so that a resample costs the same however long the record is."""

    def __init__(self, hs: Array, weight: Array, hours: Array, blocks: Integers, years: float) -> None:
        self._grid = np.linspace(0, 3 * hs.max(), 6001)
        millimetres = np.rint(1000 * hs).astype(np.int64)
        is_taken = np.bincount(millimetres) > 0
        values, index = np.flatnonzero(is_taken) / 1000, (is_taken.cumsum() - 1)[millimetres]
        half_step = np.diff(values).min(initial=0.1) / 2
        knots = np.concatenate([values[:1] - half_step, values, values[-1:] + half_step])

        def below(rows: Integers) -> Array:
            """Half of each value's count lies below it, which also spreads values that were rounded."""
            counts = np.bincount(index[rows], weight[rows], minlength=len(values))
            return np.interp(self._grid, knots, np.concatenate([[0], counts.cumsum() - counts / 2, [counts.sum()]]))

        self.whole = Histogram(self._grid, below(np.arange(len(hs))), years)
        self._storms, ordinary = _largest_storms(hs, weight, hours, blocks)
        starts = np.searchsorted(blocks[ordinary], np.arange(1, blocks[-1] + 1))
        self._ordinary = np.array([below(rows) for rows in np.split(ordinary, starts)])

    def redrawn(self, times_taken: Integers, fitted: HsDistribution, rng: np.random.Generator) -> Histogram:
        storms = [storm for storm in self._storms for _ in range(times_taken[storm.block])]
        log_floor = log_ndtr(-fitted.to_normal(self._storms[-1].peak))
        rarity = rng.exponential(rng.lognormal(sigma=SLOPE_SCATTER), size=len(storms))
        peaks = fitted.from_normal(-ndtri_exp(log_floor - rarity))
        hs = np.concatenate([[], *(peak * storm.shape for peak, storm in zip(peaks, storms, strict=True))])
        steps = np.minimum(np.ceil(hs / self._grid[1]), len(self._grid) - 1).astype(np.int64)
        in_storms = np.bincount(steps, np.concatenate([[], *(storm.weight for storm in storms)]), len(self._grid))
        return Histogram(self._grid, times_taken @ self._ordinary + in_storms.cumsum(), self.whole.years)


def _largest_storms(hs: Array, weight: Array, hours: Array, blocks: Integers) -> tuple[list[_Storm], Integers]:
    """The storms from the largest down, and the rows that belong to none."""
    peaks = peak_rows(hours, hs)[:LARGEST_STORMS]
    peaks = peaks[hs[peaks] >= np.median(hs)]
    storm_of_row = storm_of_rows(hours, peaks)
    storms = []
    for number, peak in enumerate(peaks):
        rows = storm_of_row == number
        storms.append(_Storm(int(blocks[peak]), float(hs[peak]), hs[rows] / hs[peak], weight[rows]))
    return storms, np.flatnonzero(storm_of_row < 0)
