"""How the standardised maxima depart from Gumbel, as one law for all sea states.

The maxima of a Gaussian response have a lighter tail than Gumbel. A plain Gumbel surface comes out high for them, by
more than the interval that a few thousand runs give.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import boxcox1p, inv_boxcox1p

from environment.arrays import Array, Values
from reliability.gumbel import estimate, reduced_variate

LOG_WAVES = 7.0  # a sea state has about a thousand
TYPICAL_BEND = 0.4
BEND_VARIANCE = 30.0  # of the estimate from Gumbel maxima, times their number; a small resample understates it
BENDS = np.linspace(-3, 3, 121)


@dataclass(frozen=True)
class BentGumbel:
    """The largest of many Weibull peaks, which is a power 1 + bend of a shifted Gumbel variable.

    With no bend it is Gumbel, as for drag. A Gaussian response has −0.5.
    """

    location: Values
    scale: Values
    bend: float

    def log_cdf(self, x: Values) -> Array:
        power, z = 1 + self.bend, (x - self.location) / (self.scale * LOG_WAVES)
        z = np.where(power * z > -1, z, (1e-12 - 1) / (power or 1))  # past the law's end
        return -np.exp(-LOG_WAVES * np.minimum(inv_boxcox1p(z, power), 100.0))

    def quantile(self, probability: Values) -> Array:
        return self.location + self.scale * LOG_WAVES * boxcox1p(
            reduced_variate(probability) / LOG_WAVES, 1 + self.bend
        )


def departure(residuals: Array, *, draws: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """The law's location, log scale and bend, all zero for Gumbel; and rows of draws of them.

    Draws come from resampled residuals. A departure that the runs cannot tell from noise is shrunk toward Gumbel.
    """
    if len(residuals) < 30:
        return np.zeros(3), np.outer(rng.standard_normal(draws), [0, 0, TYPICAL_BEND])
    best = _relative_law(np.sort(residuals))
    resampled = np.array([_relative_law(np.sort(rng.choice(residuals, len(residuals)))) for _ in range(draws)])
    noise = max(resampled[:, 2].var(), BEND_VARIANCE / len(residuals))
    plausible = max(TYPICAL_BEND**2, best[2] ** 2 - 6 * noise)
    trust = plausible / (plausible + noise)
    return trust * best, trust * best + np.sqrt(trust) * (resampled - resampled.mean(axis=0))


def _relative_law(ordered: Array) -> Array:
    """The fit by L-moments (Hosking, 1990), in the units of the Gumbel fit by likelihood."""
    gumbel = estimate(ordered, "ml")
    mean, spread, skewness = l_moments((ordered - gumbel.location) / gumbel.scale)
    means, spreads, skewnesses = _standard_l_moments()
    bend = np.interp(skewness, skewnesses, BENDS)
    scale = spread / np.interp(bend, BENDS, spreads)
    return np.array([mean - scale * np.interp(bend, BENDS, means), np.log(scale), bend])


def l_moments(ordered: Array) -> tuple[float, float, float]:
    """The mean, the L-scale and the L-skewness."""
    count, rank = len(ordered), np.arange(len(ordered))
    first = rank / (count - 1)
    b0, b1, b2 = (float(np.mean(ordered * weight)) for weight in (1.0, first, first * (rank - 1) / (count - 2)))
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


@cache
def _standard_l_moments() -> Array:
    probability = (np.arange(20_000) + 0.5) / 20_000
    return np.array([l_moments(BentGumbel(0.0, 1.0, bend).quantile(probability)) for bend in BENDS.tolist()]).T
