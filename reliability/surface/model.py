"""The fitted surface, which serves as a distribution model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from environment.arrays import Array, Values
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE, Box
from reliability.surface.likelihood import OF_F, OF_G, OF_WARP, Likelihood
from reliability.surface.posterior import fit_posterior
from reliability.surface.residuals import BentGumbel, departure
from reliability.surface.warp import Warp, place_knots

DITHER = 2e-4  # relative scatter added to the maxima, so that a response with none still has a likelihood
FEWEST_ABOVE_FLOOR = 40
TINY = 1e-30


@dataclass(frozen=True, kw_only=True)
class Surface:
    """Warped, (maximum − origin)/unit is exp(f) × (1 + exp(g) z), where z is nearly standard Gumbel."""

    box: Box
    origin: float
    unit: float
    floor: float
    knots: Array
    weights: Array
    departure: Array
    lower: "Surface | None" = None  # what holds under the floor, where that is not the least value possible

    def short_term(self, hs: Array, tp: Array) -> "SurfaceLaw":
        place = self.box.place(hs, tp)
        size = np.exp(LOG_LOCATION.evaluate(self.weights[OF_F], *place))
        scale = size * np.exp(LOG_RELATIVE_SCALE.evaluate(self.weights[OF_G], *place))
        shift, log_scale, bend = self.departure
        warped = BentGumbel(size + scale * shift, scale * np.exp(log_scale), bend)
        return SurfaceLaw(self, warped, self.lower.short_term(hs, tp) if self.lower else None)

    @cached_property
    def warp(self) -> Warp:
        return Warp(self.knots, self.weights[OF_WARP])

    def warped(self, x: Values) -> Array:
        return np.exp(np.minimum(self.warp.forward(np.log(np.maximum((x - self.origin) / self.unit, TINY))), 200.0))


@dataclass(frozen=True)
class SurfaceLaw:
    surface: Surface
    warped: BentGumbel
    lower: "SurfaceLaw | None"

    def log_cdf(self, x: Values) -> Array:
        under = self.lower.log_cdf(x) if self.lower else -700.0
        return np.where(x < self.surface.floor, under, self.warped.log_cdf(self.surface.warped(x)))

    def quantile(self, probability: Values) -> Array:
        """It goes on below a true floor, so that sea states whose medians lie there can still be ranked."""
        logs = self.surface.warp.back(np.log(np.maximum(self.warped.quantile(probability), TINY)))
        x, floor = self.surface.origin + self.surface.unit * np.exp(logs), self.surface.floor
        return np.where(x < floor, np.minimum(self.lower.quantile(probability), floor), x) if self.lower else x

    def widened(self, relative_scale: float) -> "SurfaceLaw":
        """With at least this scatter, and no lighter a tail than Gumbel."""
        law = self.warped
        wide = replace(law, scale=np.maximum(law.scale, relative_scale * law.location), bend=max(law.bend, 0.0))
        return SurfaceLaw(self.surface, wide, self.lower.widened(relative_scale) if self.lower else None)


def fit_surface(
    hs: Array, tp: Array, maxima: Array, *, draws: int, rng: np.random.Generator
) -> tuple[Surface, list[Surface]]:
    """The best surface, and draws from its posterior. The maxima must not be all equal.

    Where many runs pile up on a near-constant value, they would set the scatter of the rest. Those above the pile are
    then fitted again, with the pile as a floor.
    """
    best, drawn = _fit(hs, tp, maxima, draws, rng)
    corner = best.warp.corner()
    floor = np.inf if corner is None else best.origin + best.unit * np.exp(corner)
    if not FEWEST_ABOVE_FLOOR <= np.count_nonzero(maxima > floor) <= 0.8 * len(maxima):
        return best, drawn
    upper, upper_drawn = _fit(hs, tp, np.maximum(maxima, floor), draws, rng)
    return replace(upper, lower=best), [replace(a, lower=b) for a, b in zip(upper_drawn, drawn, strict=True)]


def _fit(hs: Array, tp: Array, maxima: Array, draws: int, rng: np.random.Generator) -> tuple[Surface, list[Surface]]:
    low, span = float(maxima.min()), float(np.ptp(maxima))
    has_floor = np.count_nonzero(maxima == low) > max(2, len(maxima) / 50)
    seen = (maxima > low) | (not has_floor)
    # From zero a response is close to a power of Hs. One that crosses zero, or sits on a large mean, is shifted.
    origin = low - span if has_floor else 0.0 if 1e-9 * span < low < span / 4 else low - span / 4
    unit = float(np.median(maxima - origin))
    logs = np.log((maxima - origin) / unit)
    logs = np.maximum(logs + seen * DITHER * (rng.gumbel(size=len(hs)) - np.euler_gamma), logs.min())
    box, knots = Box.around(hs, tp), place_knots(logs[seen])
    place = box.place(hs, tp)
    likelihood = Likelihood(LOG_LOCATION.columns(*place), LOG_RELATIVE_SCALE.columns(*place), logs, seen, knots)
    posterior = fit_posterior(likelihood)
    # A run that drew the surface to itself says little of the scatter, and a floor leaves only part of it.
    usable = (posterior.leverage < 0.2) & (not has_floor)
    law, laws = departure(likelihood.residuals(posterior.mode)[usable], draws=draws, rng=rng)
    floor = low if has_floor else -np.inf
    best = Surface(box=box, origin=origin, unit=unit, floor=floor, knots=knots, weights=posterior.mode, departure=law)
    weights = posterior.mode + rng.standard_normal((draws, len(posterior.mode))) @ posterior.root.T
    return best, [replace(best, weights=w, departure=d) for w, d in zip(weights, laws, strict=True)]
