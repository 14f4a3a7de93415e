"""Importance sampling over sea states: a long-term value that assumes no short-term distribution."""

import numpy as np
from scipy.special import gammaincinv

from environment.arrays import Array
from reliability.estimate import Estimate
from reliability.runs import Sample
from reliability.seam import DistributionModel

FEWEST_EFFECTIVE = 2.0  # exceedances, counted as if their weights were equal


def sampled_value(
    sample: Sample, surface: DistributionModel, near: float, p: float, confidence: float
) -> Estimate | None:
    """The value that one run exceeds with probability p. None where too few runs can be expected to reach it.

    The exceedance is a weighted sum of rare events, and takes the gamma interval of Fay and Feuer (1997). The surface,
    at its own value `near`, only widens that interval: it speaks for the heavy runs that happen not to have passed.
    """
    drawn = np.isfinite(sample.weights)
    order = np.argsort(-sample.maxima[drawn], kind="stable")
    chances = -np.expm1(surface.short_term(sample.hs, sample.tp).log_cdf(near))
    x, chances = sample.maxima[drawn][order], chances[drawn][order]
    weights = sample.weights[drawn][order] / max(len(x), 1)
    unseen = float(weights**2 @ chances)
    if not p**2 > FEWEST_EFFECTIVE * unseen > 0:
        return None
    total, variance = np.cumsum(weights), np.cumsum(weights**2)
    least = _gamma_point(total, variance, (1 - confidence) / 2)
    most = _gamma_point(
        total + unseen / p, np.maximum(variance, unseen * total / p) + (unseen / p) ** 2, (1 + confidence) / 2
    )
    if least.max() < p or most[0] >= p:
        return None
    low, high = x[np.argmax(least >= p)], x[np.argmax(most >= p) - 1]
    return Estimate(float(np.clip(np.interp(p, total - weights / 2, x), low, high)), (float(low), float(high)))


def _gamma_point(mean: Array, variance: Array, probability: float) -> Array:
    return gammaincinv(mean**2 / variance, probability) * variance / mean
