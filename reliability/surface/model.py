"""The fitted surface, which serves as a distribution model."""

from dataclasses import dataclass, replace

import numpy as np

from environment.arrays import Array
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE, Box
from reliability.surface.posterior import SPLIT, Likelihood, fit_posterior
from reliability.surface.residuals import BentGumbel, departure

DITHER = 2e-4  # relative scatter added to the maxima, so that ties or a response with none still have a likelihood


@dataclass(frozen=True, kw_only=True)
class Surface:
    """Maxima are origin + unit × exp(f) × (1 + exp(g) z), where z is nearly standard Gumbel."""

    box: Box
    origin: float
    unit: float
    weights: Array
    departure: Array

    def short_term(self, hs: Array, tp: Array) -> BentGumbel:
        place = self.box.place(hs, tp)
        size = self.unit * np.exp(LOG_LOCATION.evaluate(self.weights[:SPLIT], *place))
        scale = size * np.exp(LOG_RELATIVE_SCALE.evaluate(self.weights[SPLIT:], *place))
        shift, log_scale, bend = self.departure
        return BentGumbel(self.origin + size + scale * shift, scale * np.exp(log_scale), bend)


def fit_surface(
    hs: Array, tp: Array, maxima: Array, *, draws: int, rng: np.random.Generator
) -> tuple[Surface, list[Surface]]:
    """The best surface, and draws from its posterior. The maxima must not be all equal."""
    low, span = float(maxima.min()), float(np.ptp(maxima))
    # From zero a response is close to a power of Hs. One that crosses zero, or sits on a large mean, is shifted.
    origin = 0.0 if 1e-9 * span < low < span / 4 else low - span / 4
    unit = float(np.median(maxima - origin))
    scaled = (maxima - origin) / unit * (1 + DITHER * (rng.gumbel(size=len(hs)) - np.euler_gamma))
    box = Box.around(hs, tp)
    place = box.place(hs, tp)
    likelihood = Likelihood(LOG_LOCATION.columns(*place), LOG_RELATIVE_SCALE.columns(*place), scaled)
    posterior = fit_posterior(likelihood)
    law, laws = departure(likelihood.residuals(posterior.mode), posterior.leverage, draws=draws, rng=rng)
    best = Surface(box=box, origin=origin, unit=unit, weights=posterior.mode, departure=law)
    weights = posterior.mode + rng.standard_normal((draws, len(posterior.mode))) @ posterior.root.T
    return best, [replace(best, weights=w, departure=d) for w, d in zip(weights, laws, strict=True)]
