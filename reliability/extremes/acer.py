"""The average conditional exceedance rate, ACER (Naess and Gaidai, 2009), of the global peaks."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from environment.common.arrays import Array, Integers
from reliability.extremes.peaks import FEWEST_IN_TAIL, Peaks
from reliability.extremes.tail import Tail, TailFit, Unsuited

SHARE = 0.3
SHARE_OF_GROUPS = 0.6
LEVELS = 50
RESAMPLES = 500
MOST_BLOCKS = 200
FEWEST_COUNTED = 4  # below this a count's 95% band reaches zero, and the level has no weight
EXPONENTS = np.geomspace(0.3, 5, 60)  # c
OFFSETS = np.geomspace(0.1, 3, 12)  # from b to the tail marker, over the marker's height above the mean


def fit_acer(peaks: Peaks, *, conditioning: int, seed: int = 1) -> TailFit:
    """Fits q exp(−a (x − b)^c) to the rate of peaks that exceed x when the `conditioning` − 1 before them do not.

    The draws are refits with random weights on blocks of consecutive peaks (Rubin, 1981).
    """
    # Lower down the groups of peaks run together, and the rate no longer falls with the level.
    marker = max(peaks.threshold(peaks.values, SHARE), peaks.threshold(peaks.declustered(), SHARE_OF_GROUPS))
    levels = np.linspace(marker, np.sort(peaks.values)[-FEWEST_COUNTED], LEVELS, endpoint=False)
    blocks = int(np.clip(len(peaks.values) // (2 * max(conditioning, peaks.memory)), 1, MOST_BLOCKS))
    counts = conditional_counts(peaks, levels, conditioning, blocks)
    total = counts.sum(axis=0)
    if total[0] < FEWEST_IN_TAIL or blocks < 10:
        raise Unsuited(f"too few separate groups of peaks reach the tail at k = {conditioning}. Run more seeds.")
    shares = blocks * np.random.default_rng(seed).dirichlet(np.ones(blocks), size=RESAMPLES)
    rates = np.vstack([total, shares @ counts]) / peaks.duration
    height = marker - peaks.mean
    rate, depth, offset, exponent = _least_squares((levels - marker) / height, rates, _weights(total))
    falling = depth > 0
    if not falling[0] or falling.mean() < 0.99:
        raise Unsuited("the rate of exceedances does not fall clearly with the level.")

    def tail(rows: int | Integers) -> Tail:
        scale = height * offset[rows] / (exponent[rows] * depth[rows])
        return Tail(anchor=marker, rate=rate[rows], scale=scale, shape=1 / exponent[rows], depth=depth[rows])

    _require_near(tail(0), peaks)
    return TailFit(best=tail(0), draws=tail(np.flatnonzero(falling)[1:]), count=int(total[0]))


def conditional_counts(peaks: Peaks, levels: Array, conditioning: int, blocks: int) -> Array:
    """A row for each block of peaks, and a column for each level. No peak is conditioned on another run."""
    before = np.concatenate([_largest_before(run, conditioning - 1) for run in peaks.by_run if len(run)])
    counted = (peaks.values[:, None] > levels) & (before[:, None] <= levels)
    return np.array([block.sum(axis=0) for block in np.array_split(counted, blocks)], dtype=float)


def _require_near(tail: Tail, peaks: Peaks) -> None:
    """Refuses a curve far beyond the furthest peaks. They have no weight, so the fit itself does not keep it near."""
    furthest = peaks.values.max()
    if tail.level(0.1 / peaks.duration) - furthest > 1.5 * (furthest - peaks.mean):
        raise Unsuited("its curve passes far beyond the furthest peak, as too few groups of peaks shape it.")


def _largest_before(heights: Array, count: int) -> Array:
    padded = np.r_[np.full(count, -np.inf), heights]
    return sliding_window_view(padded, count + 1)[:, :-1].max(axis=-1, initial=-np.inf)


def _weights(counts: Array) -> Array:
    """The inverse square of the width of each count's 95% band, on a logarithmic scale."""
    half_width = 1.96 / np.sqrt(np.maximum(counts, FEWEST_COUNTED))
    weights = (counts >= FEWEST_COUNTED) / np.log((1 + half_width) / (1 - half_width)) ** 2
    return weights / weights.sum()


def _least_squares(excess: Array, rates: Array, weights: Array) -> tuple[Array, Array, Array, Array]:
    """For each row of rates: the rate and a (x − b)^c at the marker, the offset, and c.

    Given b and c the logarithm of the rate is a straight line, so only those two are searched.
    """
    offset, exponent = (grid.ravel() for grid in np.meshgrid(OFFSETS, EXPONENTS))
    curves = (1 + excess / offset[:, None]) ** exponent[:, None] - 1
    log_rates = np.log(np.where(weights > 0, rates, 1.0))
    centred = curves - (curves @ weights)[:, None]
    variance, covariance = centred**2 @ weights, log_rates @ (centred * weights).T
    best = np.argmax(covariance**2 / variance, axis=-1)
    depth = -covariance[np.arange(len(rates)), best] / variance[best]
    return np.exp(log_rates @ weights + depth * (curves[best] @ weights)), depth, offset[best], exponent[best]
