"""How the standardised maxima depart from Gumbel, as one generalised extreme value law for all sea states.

The maxima of a Gaussian response have a lighter tail than Gumbel, which puts a plain Gumbel surface 1 to 2% high:
more than the interval that a few thousand runs give.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import boxcox, exprel, gamma

from environment.arrays import Array, Values
from reliability.gumbel import estimate

MOST_UPCROSSINGS = 1e4  # −ln F counts upcrossings, of which a sea state has no more than it has waves
TYPICAL_SHAPE = 0.08


@dataclass(frozen=True)
class GeneralisedExtreme:
    """F(x) = exp(−(1 + shape z)^(−1/shape)), z = (x − location)/scale. A negative shape bounds the upper tail."""

    location: Array
    scale: Array
    shape: float

    def log_cdf(self, x: Values) -> Array:
        reduced = (x - self.location) / self.scale
        if self.shape:
            reduced = np.log1p(np.maximum(self.shape * reduced, 1e-15 - 1)) / self.shape
        return -np.exp(np.minimum(-reduced, np.log(MOST_UPCROSSINGS)))

    def quantile(self, probability: Values) -> Array:
        return self.location - self.scale * boxcox(-np.log(probability), -self.shape)


def departure(residuals: Array, leverage: Array, *, draws: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """The law's location, log scale and shape, all zero for Gumbel; and rows of draws of them.

    Draws come from resampled residuals. A departure that the runs cannot tell from noise is shrunk toward Gumbel.
    """
    usable = residuals[leverage < 0.2]  # a run that drew the surface to itself says little of the scatter
    if len(usable) < 30:
        return np.zeros(3), np.zeros((draws, 3))
    best = _relative_law(np.sort(usable))
    resampled = np.array([_relative_law(np.sort(rng.choice(usable, len(usable)))) for _ in range(draws)])
    plausible = max(TYPICAL_SHAPE, abs(best[2])) ** 2
    trust = plausible / (plausible + resampled[:, 2].var())
    return trust * best, trust * best + np.sqrt(trust) * (resampled - resampled.mean(axis=0))


def _relative_law(ordered: Array) -> Array:
    """The fit by weighted moments (Hosking et al., 1985), in the units of the Gumbel fit by likelihood."""
    gumbel = estimate(ordered, "ml")
    z, rank, count = (ordered - gumbel.location) / gumbel.scale, np.arange(len(ordered)), len(ordered)
    b0, b1, b2 = z.mean(), np.mean(z * rank) / (count - 1), np.mean(z * rank * (rank - 1)) / (count - 1) / (count - 2)
    c = (2 * b1 - b0) / (3 * b2 - b0) - np.log(2) / np.log(3)
    k = np.clip(7.8590 * c + 2.9554 * c**2, -0.5, 0.5) or 1e-9
    scale = (2 * b1 - b0) / (gamma(1 + k) * np.log(2) * exprel(-k * np.log(2)))
    return np.array([b0 + scale * (gamma(1 + k) - 1) / k, np.log(scale), -k])
