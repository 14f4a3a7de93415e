"""The fitted surface, which serves as a distribution model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from environment.common.arrays import Array, Values
from environment.sea_states import SeaStates
from reliability.extremes.gumbel import reduced_variate
from reliability.surrogate.basis import LOG_LOCATION, LOG_RELATIVE_SCALE, Box
from reliability.surrogate.bent_gumbel import MOST_BEND, BentGumbel
from reliability.surrogate.likelihood import BEND, OF_F, OF_G, OF_WARP
from reliability.surrogate.warp import Warp

TINY = 1e-30


@dataclass(frozen=True, kw_only=True)
class ResponseSurface:
    """Warped, (maximum − origin)/unit is exp(f) × (1 + exp(g) z), where z is nearly standard Gumbel.

    With a row of weights for each draw, its distributions have a row for each too.
    """

    box: Box
    origin: float
    unit: float
    floor: float
    knots: Array
    weights: Array
    repeats: float = 1.0  # its maxima are of this many runs together
    lower: "ResponseSurface | None" = None  # what holds under the floor, where that is not the least value possible

    def short_term(self, states: SeaStates) -> "SurfaceDistribution":
        place = self.box.place(states)
        size = np.exp(LOG_LOCATION.evaluate(self.weights[..., OF_F], *place))
        scale = size * np.exp(LOG_RELATIVE_SCALE.evaluate(self.weights[..., OF_G], *place))
        warped = BentGumbel(size, scale, np.clip(self.weights[..., BEND, None], -MOST_BEND, MOST_BEND))
        return SurfaceDistribution(self, warped, self.lower.short_term(states) if self.lower else None)

    def first(self, draws: int) -> "ResponseSurface":
        return replace(self, weights=self.weights[:draws], lower=self.lower.first(draws) if self.lower else None)

    def repeated(self, times: float) -> "ResponseSurface":
        """The largest of this many independent runs, or of a part of one."""
        return replace(self, repeats=times, lower=self.lower.repeated(times) if self.lower else None)

    @cached_property
    def warp(self) -> Warp:
        return Warp(self.knots, self.weights[..., OF_WARP])

    def warped(self, x: Values) -> Array:
        return np.exp(np.minimum(self.warp.forward(np.log(np.maximum((x - self.origin) / self.unit, TINY))), 200.0))


@dataclass(frozen=True)
class SurfaceDistribution:
    surface: ResponseSurface
    warped: BentGumbel
    lower: "SurfaceDistribution | None"

    def log_cdf(self, x: Values) -> Array:
        above = self.surface.repeats * self.warped.log_cdf(self.surface.warped(x))
        if np.all(x >= self.surface.floor):
            return above
        return np.where(x < self.surface.floor, self.lower.log_cdf(x) if self.lower else -700.0, above)

    def quantile(self, probability: Values) -> Array:
        """The quantile. It goes on below a true floor, so that sea states whose medians lie there can be ranked."""
        warped = self.warped.at_reduced(reduced_variate(probability) + np.log(self.surface.repeats))
        logs = self.surface.warp.back(np.log(np.maximum(warped, TINY)))
        x, floor = self.surface.origin + self.surface.unit * np.exp(logs), self.surface.floor
        return np.where(x < floor, np.minimum(self.lower.quantile(probability), floor), x) if self.lower else x

    def widened(self, relative_scale: float) -> "SurfaceDistribution":
        """The distribution with at least this scatter, and no lighter a tail than Gumbel."""
        scale = np.maximum(self.warped.scale, relative_scale * self.warped.location)
        wide = replace(self.warped, scale=scale, bend=np.maximum(self.warped.bend, 0.0))
        return SurfaceDistribution(self.surface, wide, self.lower.widened(relative_scale) if self.lower else None)
