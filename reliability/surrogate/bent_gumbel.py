"""The distribution of the standardised maxima, which is one for all sea states.

The maxima of a Gaussian response have a lighter tail than Gumbel. A plain Gumbel surface comes out high for them, by
more than the interval that a few thousand runs give.
"""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Mask, Values
from reliability.extremes.gumbel import reduced_variate

LOG_WAVES = 7.0  # a sea state has about a thousand
GAUSSIAN_BEND, MOST_BEND = -0.5, 3.0


@dataclass(frozen=True)
class BentGumbel:
    """The largest of many Weibull peaks, which is a power 1 + bend of a shifted Gumbel variable.

    With no bend it is Gumbel, as for drag. A Gaussian response has −0.5.
    """

    location: Values
    scale: Values
    bend: Values

    def log_cdf(self, x: Values) -> Array:
        reduced = LOG_WAVES * np.expm1(log_height((x - self.location) / self.scale, self.bend))
        return -np.exp(-np.minimum(reduced, 700.0))

    def quantile(self, probability: Values) -> Array:
        return self.at_reduced(reduced_variate(probability))

    def at_reduced(self, reduced: Values) -> Array:
        return self.location + self.scale * bent(np.maximum(reduced, 1e-6 - LOG_WAVES), self.bend)


def bent(reduced: Values, bend: Values) -> Array:
    """The standardised maximum at a reduced variate."""
    power = _power(bend)
    return LOG_WAVES * np.expm1(power * np.log1p(reduced / LOG_WAVES)) / power


def log_height(z: Values, bend: Values) -> Array:
    """ln(1 + y/`LOG_WAVES`), where y is the reduced variate of the standardised maximum z. Held past the support."""
    power = _power(bend)
    return np.clip(np.log1p(np.maximum(z * (power / LOG_WAVES), 1e-12 - 1)) / power, -30.0, 30.0)


def log_likelihood(z: Array, bend: float, seen: Mask) -> Array:
    """The log density where `seen`, and elsewhere ln F."""
    t = log_height(z, bend)
    y = LOG_WAVES * np.expm1(t)
    # Past its lower end the distribution has no density. Going on downward keeps a search from stopping there.
    beyond = np.square(np.minimum(z + LOG_WAVES / max(1 + bend, 1.0), 0.0)) * 1e3
    return -np.exp(-y) - seen * (y + bend * t) - beyond


def slopes(z: Array, bend: float, seen: Mask) -> tuple[Array, Array]:
    """The derivatives of `log_likelihood` by z and by the bend."""
    t = np.clip(log_height(z, bend), -1.5, 3.0)
    s = _power(bend) * t
    by_t = (np.exp(-LOG_WAVES * np.expm1(t)) - seen) * LOG_WAVES * np.exp(t) - seen * bend
    by_z = by_t * np.exp(-s) / LOG_WAVES
    by_bend = -by_t * (np.expm1(-s) + s) / _power(bend) ** 2 - seen * t
    return by_z, by_bend


def _power(bend: Values) -> Array:
    return np.where(np.abs(1 + bend) < 1e-4, 1e-4, 1 + bend)
