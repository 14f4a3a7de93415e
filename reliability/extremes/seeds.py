"""How many seeds a Gumbel percentile needs to reach a given precision."""

from bisect import bisect_left
from functools import lru_cache
from math import ceil, log

import numpy as np

from reliability.estimate import central_interval
from reliability.extremes.gumbel import Gumbel, Method, estimate

SIZES = (3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256)  # beyond the last, widths shrink as 1/√n
SAMPLES = 100_000


def seeds_needed(half_width: float, *, variate: float, method: Method, confidence: float, seed: int = 1) -> int:
    """The fewest seeds whose exact interval, at this reduced variate, has this half-width in units of the scale.

    Widths are simulated at a few sizes, and joined by power laws.
    """

    def width(size: int) -> float:
        pivot = _pivots(size, method, seed)
        low, high = central_interval(pivot.location + pivot.scale * variate, confidence)
        return (high - low) / 2

    enough = bisect_left(SIZES, True, key=lambda size: width(size) <= half_width)
    if enough == 0:
        return SIZES[0]
    few = SIZES[enough - 1]
    power = 2.0 if enough == len(SIZES) else log(SIZES[enough] / few) / log(width(few) / width(SIZES[enough]))
    return ceil(few * (width(few) / half_width) ** power)


def from_variation(cov: float, *, minima: bool = False) -> Gumbel:
    """The distribution of maxima with a mean of 1 and this coefficient of variation. Minima are negated.

    >>> round(float(from_variation(0.1).quantile(0.9)), 3)
    1.13
    """
    scale = cov * np.sqrt(6) / np.pi
    return Gumbel((-1 if minima else 1) - np.euler_gamma * scale, scale)


@lru_cache(maxsize=len(SIZES))
def _pivots(size: int, method: Method, seed: int) -> Gumbel:
    """The true location and scale, in the units of the fits to many standard samples."""
    rng = np.random.default_rng(seed)
    samples = (np.sort(-np.log(rng.standard_exponential((1000, size)))) for _ in range(SAMPLES // 1000))
    fits = [estimate(sample, method) for sample in samples]
    location, scale = np.hstack([fit.location for fit in fits]), np.hstack([fit.scale for fit in fits])
    return Gumbel(-location / scale, 1 / scale)
