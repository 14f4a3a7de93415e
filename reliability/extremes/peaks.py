"""The global peaks of time series: the largest value between one upcrossing of the mean and the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage, signal, stats

from environment.common.arrays import Array
from reliability.extremes.tail import Unsuited

FEWEST_PEAKS = 100
FEWEST_IN_TAIL = 20
FORGOTTEN = 0.1  # a correlation between peaks
LONGEST_MEMORY = 50  # peaks


@dataclass(frozen=True)
class Run:
    """One stationary time series. Its steps in time are taken as about equal."""

    values: Array
    duration: float


@dataclass(frozen=True)
class Peaks:
    by_run: Sequence[Array]
    duration: float  # of all the runs together
    mean: float  # of the series, as is the deviation
    deviation: float

    @classmethod
    def of(cls, runs: Sequence[Run]) -> "Peaks":
        durations = [run.duration for run in runs]
        mean = float(np.average([run.values.mean() for run in runs], weights=durations))
        variance = np.average([np.mean((run.values - mean) ** 2) for run in runs], weights=durations)
        return cls([global_peaks(run.values, mean) for run in runs], sum(durations), mean, float(np.sqrt(variance)))

    @cached_property
    def values(self) -> Array:
        return np.concatenate(self.by_run)

    @cached_property
    def memory(self) -> int:
        """For how many peaks ahead the height of one says something of another's. At least 1."""
        return max(1, len(_leading(_autocorrelation(stats.rankdata(self.values)), above=FORGOTTEN)))

    def group_size(self, threshold: float) -> float:
        """How many peaks over the threshold tell as much as one independent peak: their correlation time."""
        return float(1 + 2 * _leading(_autocorrelation(np.maximum(self.values - threshold, 0)), above=0.03).sum())

    def declustered(self) -> Array:
        """The peaks that are the largest within `memory` peaks on each side."""
        window = 2 * self.memory + 1
        return np.concatenate([run[run == ndimage.maximum_filter1d(run, window)] for run in self.by_run])

    def threshold(self, heights: Array, share: float) -> float:
        """The level that leaves this share of the heights above it.

        The share is smaller in a long record, whose tail can be fitted further out, and larger in one that would
        otherwise have too few. The level stays clear of the small peaks that noise makes at the mean.
        """
        if len(self.values) < FEWEST_PEAKS:
            raise Unsuited(f"{FEWEST_PEAKS} peaks are needed, got {len(self.values)}. Run longer or more seeds.")
        share *= min(1.0, np.sqrt(1000 / len(heights)))
        share = max(share, min(1.25 * FEWEST_IN_TAIL / len(heights), 0.6))
        level = max(float(np.quantile(heights, 1 - share)), self.mean + self.deviation)
        _require_tail(heights[heights > level], self.deviation)
        return level


def global_peaks(values: Array, mean: float) -> Array:
    """The peak of each cycle. The part cycles at the two ends count too, so the largest value is always a peak.

    >>> global_peaks(np.array([1.0, -1, 2, 1, 3, -2, -1, -3, 4]), 0.0).tolist()
    [1.0, 3.0, 4.0]
    """
    above = values > mean
    return np.maximum.reduceat(values, np.flatnonzero(above & ~np.r_[False, above[:-1]]))


def _require_tail(heights: Array, deviation: float) -> None:
    if len(heights) < FEWEST_IN_TAIL:
        raise Unsuited(
            f"{FEWEST_IN_TAIL} separate peaks are needed in the tail, got {len(heights)}. Run longer or more seeds."
        )
    if np.ptp(heights) < 0.05 * deviation or np.sum(heights == heights.max()) >= 5:
        raise Unsuited("the furthest peaks are all alike, as in a regular wave or at a limit such as a slack line.")


def _autocorrelation(series: Array) -> Array:
    """The autocorrelation at lags from 1."""
    if len(series) < 2 or np.ptp(series) == 0:
        return np.zeros(0)
    centred = series - series.mean()
    return signal.correlate(centred, centred, method="fft")[len(series) :][:LONGEST_MEMORY] / (centred @ centred)


def _leading(correlations: Array, *, above: float) -> Array:
    return correlations[np.logical_and.accumulate(correlations > above)]
