"""Importance sampling over sea states: a long-term value that assumes no short-term distribution."""

import numpy as np
from scipy.special import gammaincinv

from environment.arrays import Array
from reliability.estimate import Estimate
from reliability.runs import Sample

FEWEST_ABOVE = 8
NEXT = 5  # runs below a value, whose weights stand for that of one more run above it


def sampled_value(sample: Sample, p: float, confidence: float) -> Estimate | None:
    """The value that one run exceeds with probability p. None where too few runs reach it, or bound it.

    The exceedance is a weighted sum of rare events, and takes the gamma interval of Fay and Feuer (1997).
    """
    drawn = np.isfinite(sample.weights)
    order = np.argsort(-sample.maxima[drawn], kind="stable")
    x, weights = sample.maxima[drawn][order], sample.weights[drawn][order] / max(drawn.sum(), 1)
    total, variance = np.cumsum(weights), np.cumsum(weights**2)
    at = int(np.searchsorted(total, p))
    if not FEWEST_ABOVE <= at < len(x):
        return None
    one_more = np.sqrt(np.convolve(weights**2, np.full(NEXT, 1 / NEXT))[NEXT - 1 :])
    most = _gamma_point(total + one_more, variance + one_more**2, (1 + confidence) / 2)
    least = _gamma_point(total, variance, (1 - confidence) / 2)
    if least.max() < p:
        return None
    high, low = int(np.argmax(most >= p)), int(np.argmax(least >= p))
    return Estimate(float(np.interp(p, total - weights / 2, x)), (float(x[min(low + 1, len(x) - 1)]), float(x[max(high - 1, 0)])))


def _gamma_point(mean: Array, variance: Array, probability: float) -> Array:
    return gammaincinv(mean**2 / variance, probability) * variance / mean
