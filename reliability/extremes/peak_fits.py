"""Two fits by likelihood to the peaks over a threshold: Weibull, and generalised Pareto."""

import numpy as np

from environment.common.arrays import Array
from reliability.extremes.likelihood import DRAWS, LikelihoodGrid, LogLikelihood, pareto_log_density
from reliability.extremes.peaks import Peaks
from reliability.extremes.tail import Tail, TailFit

WEIBULL_SHARE = 0.2
WEIBULL_SHAPES = (0.05, 4.0)  # 1/c
PARETO_SHARE = 0.15
PARETO_SHAPES = (-0.9, 0.9)


def fit_weibull(peaks: Peaks, *, seed: int = 1) -> TailFit:
    """A three-parameter Weibull distribution of all global peaks, in which those under the threshold only count.

    The peaks are taken as independent, as is the custom. Only the interval allows for their coming in groups.
    """
    threshold = peaks.threshold(peaks.values, WEIBULL_SHARE)
    excess = peaks.values[peaks.values > threshold] - threshold
    depth, reduced = float(np.log(len(peaks.values) / len(excess))), excess / excess.mean()

    def log_likelihood(shape: float, scale: Array) -> Array:
        log_base = np.log1p(shape * reduced / (depth * scale[:, None]))
        fall = depth * np.expm1(log_base / shape)
        return np.sum((1 / shape - 1) * log_base - fall, axis=-1) - len(excess) * np.log(scale)

    group = peaks.group_size(threshold)
    return _fit(log_likelihood, WEIBULL_SHAPES, threshold, excess, peaks.duration, seed, depth=depth, group=group)


def fit_pot(peaks: Peaks, *, seed: int = 1) -> TailFit:
    """A generalised Pareto tail of the largest peak of each group (Davison and Smith, 1990)."""
    heights = peaks.declustered()
    threshold = peaks.threshold(heights, PARETO_SHARE)
    excess = heights[heights > threshold] - threshold
    reduced = excess / excess.mean()

    def log_likelihood(shape: float, scale: Array) -> Array:
        return pareto_log_density(reduced, shape, scale)[0]

    return _fit(log_likelihood, PARETO_SHAPES, threshold, excess, peaks.duration, seed)


def _fit(
    log_likelihood: LogLikelihood,
    shapes: tuple[float, float],
    threshold: float,
    excess: Array,
    duration: float,
    seed: int,
    *,
    depth: float | None = None,
    group: float = 1.0,
) -> TailFit:
    """The tail, from a likelihood of the excesses in units of their mean. Every `group` of them counts as one."""
    grid = LikelihoodGrid.over(lambda shape, scale: log_likelihood(shape, scale) / group, shapes)
    rng, count, unit = np.random.default_rng(seed), len(excess), float(excess.mean())
    shape, scale = grid.climb(log_likelihood, shapes)
    drawn_shapes, drawn_scales, _ = grid.draw(rng)
    rates = rng.gamma(count / group + 0.5, group / duration, size=DRAWS)
    return TailFit(
        best=Tail(anchor=threshold, rate=count / duration, scale=unit * scale, shape=shape, depth=depth),
        draws=Tail(anchor=threshold, rate=rates, scale=unit * drawn_scales, shape=drawn_shapes, depth=depth),
        count=count,
    )
