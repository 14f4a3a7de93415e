"""The Gumbel distribution and its estimators."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from environment.common.arrays import Array, Values

Method = Literal["moments", "ml", "lsq", "lsq-y", "pwm"]


def reduced_variate(probability: Values) -> Array:
    """
    >>> round(float(reduced_variate(0.9)), 4)
    2.2504
    """
    return -np.log(-np.log(probability))


def plotting_positions(count: int) -> Array:
    return np.arange(1, count + 1) / (count + 1)


@dataclass(frozen=True)
class Gumbel:
    """F(x) = exp(−exp(−(x − location)/scale)). The parameters may be arrays."""

    location: Values
    scale: Values

    def log_cdf(self, x: Values) -> Array:
        return -np.exp(np.minimum((self.location - x) / self.scale, 500.0))

    def quantile(self, probability: Values) -> Array:
        return self.location + self.scale * reduced_variate(probability)

    def over(self, runs: float) -> "Gumbel":
        """The distribution of the maximum in a time this many runs long: F to that power."""
        return Gumbel(self.location + self.scale * np.log(runs), self.scale)


def estimate(ordered: Array, method: Method) -> Gumbel:
    """Fits each sample along the last axis, which must ascend.

    Every estimator sees the sample standardised, so a shift or a change of unit cannot alter a fit.
    """
    span = ordered[..., -1:] - ordered[..., :1]
    location, scale = _ESTIMATORS[method]((ordered - ordered[..., :1]) / span)
    return Gumbel(ordered[..., 0] + span[..., 0] * location, span[..., 0] * scale)


def _through_mean(x: Array, scale: Array) -> tuple[Array, Array]:
    return x.mean(axis=-1) - np.euler_gamma * scale, scale


def _moments(x: Array) -> tuple[Array, Array]:
    return _through_mean(x, np.sqrt(6) / np.pi * x.std(axis=-1, ddof=1))


def _weighted_moments(x: Array) -> tuple[Array, Array]:
    """Landwehr et al. (1979)."""
    return _through_mean(x, x @ np.linspace(-1, 1, x.shape[-1]) / x.shape[-1] / np.log(2))


def _least_squares(x: Array, *, in_y: bool = False) -> tuple[Array, Array]:
    """The line on probability paper, with residuals in the response or in the reduced variate y."""
    y = reduced_variate(plotting_positions(x.shape[-1]))
    products = x @ (y - y.mean())
    scale = len(y) * x.var(axis=-1) / products if in_y else products / (len(y) * y.var())
    return x.mean(axis=-1) - scale * y.mean(), scale


def _likelihood(x: Array) -> tuple[Array, Array]:
    """Newton's method on the scale's equation, which rises steadily, kept inside a shrinking bracket."""
    mean = x.mean(axis=-1)
    low, high, scale = np.zeros_like(mean), mean, np.minimum(_moments(x)[1], mean)
    for _ in range(100):
        weight = np.exp(-x / scale[..., None])
        total = weight.sum(axis=-1)
        tilted = (weight * x).sum(axis=-1) / total
        excess = scale - mean + tilted
        if np.all(np.abs(excess) < 1e-11 * scale):
            break
        low, high = np.where(excess < 0, scale, low), np.where(excess > 0, scale, high)
        variance = (weight * x**2).sum(axis=-1) / total - tilted**2
        newton = scale - excess / (1 + variance / scale**2)
        scale = np.where((newton >= low) & (newton <= high) & (newton > 0), newton, (low + high) / 2)
    return -scale * np.log(total / x.shape[-1]), scale


_ESTIMATORS: dict[Method, Callable[[Array], tuple[Array, Array]]] = {
    "moments": _moments,
    "ml": _likelihood,
    "lsq": _least_squares,
    "lsq-y": lambda x: _least_squares(x, in_y=True),
    "pwm": _weighted_moments,
}
