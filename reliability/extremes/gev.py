"""The generalised extreme value distribution, fitted to the maxima of runs of one length."""

import numpy as np
from scipy import special

from environment.common.arrays import Array
from reliability.extremes.likelihood import CELLS, LikelihoodGrid, pareto_log_density
from reliability.extremes.tail import Tail, TailFit, Unsuited

FEWEST_MAXIMA = 10
SHAPES = (-0.9, 0.9)  # below −1 the likelihood has no maximum, and above 1 the maxima have no mean


def fit_gev(maxima: Array, *, run_duration: float = 1.0, seed: int = 1) -> TailFit:
    """The maximum likelihood fit (Coles, 2001) of −ln F = rate (1 + shape (x − anchor)/scale)^(−1/shape).

    The best rate, and the spread of the rate, follow from the other two in closed form.
    """
    _require_enough(maxima)
    count, anchor = len(maxima), float(np.median(maxima))
    spread = float(np.abs(maxima - anchor).mean())
    excess = (maxima - anchor) / spread

    def profile(shape: float, scale: Array) -> Array:
        log_density, log_total = _sums(excess, shape, scale)
        return log_density - count * log_total

    def marginal(shape: float, scale: Array) -> Array:
        """A prior flat in the usual location and log scale, which gives the exact interval where the shape is known."""
        log_density, log_total = _sums(excess, shape, scale)
        return log_density + np.log(scale) + special.gammaln(count + shape) - (count + shape) * log_total

    grid, rng = LikelihoodGrid.over(marginal, SHAPES), np.random.default_rng(seed)
    shape, scale = grid.climb(profile, SHAPES)
    rate = count / np.exp(_sums(excess, shape, np.array([scale]))[1][0])
    shapes, scales, cells = grid.draw(rng)
    rows = grid.middles.reshape(CELLS, CELLS, 2)  # each of one shape
    log_totals = np.concatenate([_sums(excess, row[0, 0], np.exp(row[:, 1]))[1] for row in rows])
    rates = rng.gamma(count + shapes) / np.exp(log_totals[cells])
    return TailFit(
        best=Tail(anchor=anchor, rate=rate / run_duration, scale=spread * scale, shape=shape),
        draws=Tail(anchor=anchor, rate=rates / run_duration, scale=spread * scales, shape=shapes),
        count=count,
        holds_below_anchor=True,
    )


def _sums(excess: Array, shape: float, scale: Array) -> tuple[Array, Array]:
    """At a rate of 1: the sum of ln(f/F) over the maxima, and the logarithm of the sum of −ln F."""
    log_density, fall = pareto_log_density(excess, shape, scale)
    least = fall.min(axis=-1)
    return log_density, np.log(np.exp(least[:, None] - fall).sum(axis=-1)) - least


def _require_enough(maxima: Array) -> None:
    if len(maxima) < FEWEST_MAXIMA:
        raise Unsuited(f"its three parameters need at least {FEWEST_MAXIMA} runs, got {len(maxima)}.")
    if np.unique(maxima, return_counts=True)[1].max() > len(maxima) / 3:
        raise Unsuited("over a third of the runs tie at one value, which no smooth distribution gives.")
