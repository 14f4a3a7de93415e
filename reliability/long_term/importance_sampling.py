"""Importance sampling over sea states: a long-term value that assumes no short-term distribution."""

from math import ceil

import numpy as np
from scipy.special import gammaincinv

from environment.common.arrays import Array
from reliability.estimate import Estimate
from reliability.experiments.runs import Sample
from reliability.protocols import DistributionModel

FEWEST_EFFECTIVE = 2.0  # exceedances, counted as if their weights were equal


class ImportanceSampling:
    """The value that one run exceeds with probability p. The surface, whose own value is `near`, never moves it."""

    def __init__(self, sample: Sample, surface: DistributionModel, near: float, p: float) -> None:
        drawn = np.flatnonzero(np.isfinite(sample.weights))
        drawn = drawn[np.argsort(-sample.maxima[drawn], kind="stable")]
        self._x, self._p = sample.maxima[drawn], p
        self._weights = sample.weights[drawn] / max(len(drawn), 1)
        self._chances = -np.expm1(surface.short_term(sample.states).log_cdf(near))[drawn]
        self._variance = float(self._weights**2 @ self._chances)  # that the surface expects

    @property
    def runs_needed(self) -> int:
        return ceil(len(self._x) * FEWEST_EFFECTIVE * self._variance / self._p**2)

    @property
    def weights_hold(self) -> bool:
        """Whether the weights sum the surface's own chances to p, as they do unless the climate or the rows changed."""
        parts = self._weights * self._chances / self._p
        return bool(parts.any()) and abs(parts.sum() - 1) < 0.1 + 3 * parts.std() * np.sqrt(len(parts))

    def value(self, confidence: float) -> Estimate | None:
        """The long-term value; None where too few runs can be expected to exceed it.

        The exceedance is a weighted sum of rare events, and takes the gamma interval of Fay and Feuer (1997). The
        surface only widens that: it speaks for the heavy runs that happen not to have passed.
        """
        x, weights, p = self._x, self._weights, self._p
        if not 0 < self.runs_needed <= len(x):
            return None
        total, variance, one_more = np.cumsum(weights), np.cumsum(weights**2), self._variance / p
        least = _gamma_point(total, variance, (1 - confidence) / 2)
        widened = np.maximum(variance, one_more * total) + one_more**2
        most = _gamma_point(total + one_more, widened, (1 + confidence) / 2)
        if least.max() < p or most[0] >= p:
            return None
        low = float(x[np.argmax(least >= p)])
        high = float(x[np.argmax(most >= p) - 1])
        value = np.interp(p, total - weights / 2, x)
        return Estimate(float(np.clip(value, low, high)), (low, high))


def _gamma_point(mean: Array, variance: Array, probability: float) -> Array:
    return gammaincinv(mean**2 / variance, probability) * variance / mean
