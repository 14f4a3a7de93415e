"""Extreme Hs from the peaks of storms over a threshold, which unlike neighbouring sea states are independent.

A storm is a peak of Hs that nothing tops within 48 hours, with the sea states of those hours.
"""

from dataclasses import dataclass
from math import prod

import numpy as np
from scipy.ndimage import maximum_filter1d
from scipy.special import exprel, ndtri

from environment.common.arrays import Array, Integers, Values
from environment.models.marginals import HIGHEST_HS

SEPARATION_HOURS = 48  # on each side of the peak
STORMS_PER_YEAR, FEWEST_STORMS = 4, 30
SHAPES = np.linspace(-0.6, 0.6, 240)  # without zero
_FACTORS = 16  # share one logarithm, and are too few to overflow or underflow


def peak_rows(hours: Array, hs: Array) -> Integers:
    """The row of each storm's peak, from the largest down. `hours` must ascend."""
    # A long gap is shortened, so that it takes no memory.
    steps = np.minimum(np.diff(np.round(hours)), 2 * SEPARATION_HOURS)
    slots = np.append(0, steps.cumsum()).astype(np.int64)
    hourly = np.zeros(slots[-1] + 1)
    np.maximum.at(hourly, slots, hs)
    highest_near = maximum_filter1d(hourly, 2 * SEPARATION_HOURS + 1)
    rows = np.flatnonzero(hs == highest_near[slots])
    is_apart = np.diff(slots[rows], prepend=-np.inf) > SEPARATION_HOURS  # a tie is one storm
    rows = rows[is_apart]
    return rows[np.argsort(-hs[rows], kind="stable")]


def storm_of_rows(hours: Array, peaks: Integers) -> Integers:
    """For each row, the position in `peaks` of the first storm that holds it, or -1."""
    storms = np.full(len(hours), -1)
    starts = np.searchsorted(hours, hours[peaks] - SEPARATION_HOURS)
    ends = np.searchsorted(hours, hours[peaks] + SEPARATION_HOURS + 1e-6)
    for storm in reversed(range(len(peaks))):
        storms[starts[storm] : ends[storm]] = storm
    return storms


@dataclass(frozen=True, kw_only=True)
class StormFit:
    """A generalised Pareto distribution by maximum likelihood. A shape above zero is a heavy tail. Coles (2001)."""

    threshold: float
    peaks: Array  # from the largest down
    per_year: float
    scale: float
    shape: float
    plausible: tuple[Array, Array]  # the scales and shapes that the likelihood does not reject

    def hs(self, return_period: float) -> tuple[float, float, float] | None:
        """The value and its profile-likelihood interval. None below the threshold, or where the fit runs away."""
        storms = self.per_year * return_period
        if storms <= 1:
            return None
        value = self.threshold + float(_excess(storms, self.scale, self.shape))
        spread = self.threshold + _excess(storms, *self.plausible)
        return (value, float(spread.min()), float(spread.max())) if value < HIGHEST_HS else None


def _excess(storms: float, scale: Values, shape: Values) -> Array:
    return scale * np.log(storms) * exprel(shape * np.log(storms))


def fit_storms(hours: Array, hs: Array, years: float, confidence: float) -> StormFit | None:
    """The threshold leaves about four storms a year above it. None if there are too few storms to fit."""
    peaks = hs[peak_rows(hours, hs)]
    count = max(FEWEST_STORMS, round(STORMS_PER_YEAR * years))
    count = min(count, len(peaks) // 2)
    if count < FEWEST_STORMS:
        return None
    above, below = peaks[peaks >= peaks[count - 1]], peaks[peaks < peaks[count - 1]]
    if not below.size or above[0] == above[-1]:
        return None
    threshold = float(above[-1] + below[0]) / 2
    scales = np.mean(above - threshold) * np.geomspace(0.25, 3, 500)
    likelihood = _log_likelihood(above - threshold, scales, SHAPES[:, None])
    i, j = np.unravel_index(likelihood.argmax(), likelihood.shape)
    deviance = 2 * (likelihood.max() - likelihood)
    rows, columns = np.nonzero(deviance <= ndtri((1 + confidence) / 2) ** 2)
    return StormFit(
        threshold=threshold,
        peaks=above,
        per_year=len(above) / years,
        scale=float(scales[j]),
        shape=float(SHAPES[i]),
        plausible=(scales[columns], SHAPES[rows]),
    )


def _log_likelihood(excess: Array, scales: Array, shapes: Array) -> Array:
    """Minus infinity where the distribution ends below the largest peak."""
    is_possible = 1 + shapes / scales * excess.max() > 0
    slopes, logs = np.where(is_possible, shapes / scales, 0.0), 0.0
    for start in range(0, len(excess), _FACTORS):
        logs += np.log(prod(1 + slopes * one for one in excess[start : start + _FACTORS]))
    return np.where(is_possible, -len(excess) * np.log(scales) - (1 + 1 / shapes) * logs, -np.inf)
