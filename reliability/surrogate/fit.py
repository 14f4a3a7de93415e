"""Fits a surface to runs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from environment.common.arrays import Array
from environment.sea_states import SeaStates
from reliability.surrogate.basis import Box
from reliability.surrogate.likelihood import BEND, Likelihood
from reliability.surrogate.model import ResponseSurface
from reliability.surrogate.posterior import Posterior, fit_posterior, likeliest_weights
from reliability.surrogate.warp import place_knots

DITHER = 2e-4  # relative scatter added to the maxima, so that a response with none still has a likelihood
FEWEST_ABOVE_FLOOR = 40
FAR_UNDER = 1e-3  # the chance of passing the floor, below which a run on it adds no curvature
MOST_TRIES = 20  # for each draw


@dataclass(frozen=True, kw_only=True)
class SurfaceFit:
    free: ResponseSurface  # the posterior's mode
    posterior: Posterior
    far_under: SeaStates  # of runs on the floor, where the surface lies well below it
    lower: "SurfaceFit | None" = None

    @property
    def bend(self) -> tuple[float, float]:
        """What the runs alone say of the bend, with its standard error."""
        variance = float(np.square(self.posterior.root[BEND]).sum())
        alone = 1 / max(1 / variance - 1 / self.posterior.variances[BEND], 0.1 / variance)
        return float(self.posterior.mode[BEND]) * alone / variance, alone**0.5

    @cached_property
    def best(self) -> ResponseSurface:
        return replace(self.free, weights=likeliest_weights(self.posterior))

    def draw(self, count: int, rng: np.random.Generator) -> ResponseSurface:
        """Surfaces from the posterior."""
        weights = self._kept_under_floor(count, rng) if self.far_under else self._mirrored(count, rng)
        return replace(self.free, weights=weights, lower=self.lower.draw(count, rng) if self.lower else None)

    def _mirrored(self, count: int, rng: np.random.Generator) -> Array:
        """Gaussian weights, in pairs about the mode, which steadies the intervals."""
        half = rng.standard_normal((-(-count // 2), self.posterior.root.shape[1])) @ self.posterior.root.T
        return self.posterior.mode + np.stack([half, -half], axis=1).reshape(-1, half.shape[1])[:count]

    def _kept_under_floor(self, count: int, rng: np.random.Generator) -> Array:
        """Draws, each kept with the chance that it gives to the runs far under the floor.

        Their likelihood is flat at the mode, so the Gaussian knows nothing of them and would let the surface rise
        there. If too few are kept, the nearest misses make up the number.
        """
        weights, misses = np.empty((0, len(self.posterior.mode))), np.empty(0)
        while np.count_nonzero(misses == 0) < count and len(misses) < MOST_TRIES * count:
            tried = self._mirrored(count, rng)
            distribution = replace(self.free, weights=tried, lower=None).short_term(self.far_under)
            missed = np.maximum(-distribution.log_cdf(self.free.floor).sum(axis=1) - rng.exponential(size=count), 0.0)
            weights, misses = np.vstack([weights, tried]), np.append(misses, missed)
        return weights[np.sort(np.argsort(misses, kind="stable")[:count])]


def fit_surface(
    states: SeaStates, maxima: Array, rng: np.random.Generator, *, rough: bool = False, plain: bool = False
) -> SurfaceFit:
    """The fit to maxima that are not all equal. A `rough` one serves to place runs, and a `plain` one is Gumbel.

    Where many runs pile up on a near-constant value, they would set the scatter of the rest. Those above the pile are
    then fitted again, with the pile as a floor.
    """
    solve = partial(fit_posterior, tolerance=1.5 if rough else 0.05, plain=plain)
    whole = _fit(states, maxima, rng, solve)
    corner = whole.free.warp.corner()
    floor = np.inf if corner is None else whole.free.origin + whole.free.unit * np.exp(corner)
    if not FEWEST_ABOVE_FLOOR <= np.count_nonzero(maxima > floor) <= 0.8 * len(maxima):
        return whole
    upper = _fit(states, np.maximum(maxima, floor), rng, solve)
    return replace(upper, free=replace(upper.free, lower=whole.free), lower=whole)


def _fit(
    states: SeaStates, maxima: Array, rng: np.random.Generator, solve: Callable[[Likelihood], Posterior]
) -> SurfaceFit:
    low, span = float(maxima.min()), float(np.ptp(maxima))
    has_floor = np.count_nonzero(maxima == low) > max(2, len(maxima) / 50)
    seen = (maxima > low) | (not has_floor)
    # From zero a response is close to a power of Hs. One that crosses zero, or sits on a large mean, is shifted.
    origin = low - span if has_floor else 0.0 if 1e-9 * span < low < span / 4 else low - span / 4
    unit = float(np.median(maxima - origin))
    logs = np.log((maxima - origin) / unit)
    dither = seen * DITHER * (rng.gumbel(size=len(states)) - np.euler_gamma)
    logs = np.maximum(logs + dither, logs.min())
    box, knots = Box.around(states), place_knots(logs[seen])
    likelihood = Likelihood.of(box.place(states), logs, seen, knots)
    posterior = solve(likelihood)
    floor = low if has_floor else -np.inf
    free = ResponseSurface(box=box, origin=origin, unit=unit, floor=floor, knots=knots, weights=posterior.mode)
    shown = likelihood.stand_ins.runs
    on_floor = states.select(shown[~seen[shown]])
    is_far = free.short_term(on_floor).log_cdf(low) > -FAR_UNDER
    return SurfaceFit(free=free, posterior=posterior, far_under=on_floor.select(is_far))
