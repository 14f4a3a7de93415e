"""The best shape and scale of a tail, and draws of them in proportion to their likelihood.

Draws follow a skewed likelihood where a normal approximation does not, and, unlike a bootstrap, allow for values above
the largest one seen. They are the posterior of a prior that is flat in the shape and in the logarithm of the scale.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from environment.common.arrays import Array, Integers

LogLikelihood = Callable[[float, Array], Array]  # of one shape with each of several scales
DRAWS = 20_000
CELLS = 32
NEGLIGIBLE = 9.0  # a fall in the log-likelihood
LOG_SCALES = (-6.0, 3.0)  # for data in units of their own spread


@dataclass(frozen=True)
class LikelihoodGrid:
    """Cells of shape and log scale that cover all but a negligible part of a likelihood."""

    middles: Array  # a row for each cell
    size: Array
    log_weights: Array

    @classmethod
    def over(cls, log_likelihood: LogLikelihood, shapes: tuple[float, float]) -> "LikelihoodGrid":
        low, high = np.transpose([shapes, LOG_SCALES])
        while True:
            size = (high - low) / CELLS
            shape, log_scale = (low + size * (np.arange(CELLS)[:, None] + 0.5)).T
            log_weights = np.concatenate([log_likelihood(one, np.exp(log_scale)) for one in shape])
            middles = np.column_stack([np.repeat(shape, CELLS), np.tile(log_scale, CELLS)])
            held = middles[log_weights >= log_weights.max() - NEGLIGIBLE]
            low = np.maximum(low, held.min(axis=0) - 2 * size)
            high = np.minimum(high, held.max(axis=0) + 2 * size)
            if np.all(high - low > 0.6 * CELLS * size) or size.min() < 1e-6:
                return cls(middles, size, log_weights)

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array, Integers]:
        """The shapes, the scales, and the cell that each pair lies in."""
        cells = rng.choice(len(self.middles), size=DRAWS, p=special.softmax(self.log_weights))
        shape, log_scale = (self.middles[cells] + self.size * rng.uniform(-0.5, 0.5, size=(DRAWS, 2))).T
        return shape, np.exp(log_scale), cells

    def climb(self, log_likelihood: LogLikelihood, shapes: tuple[float, float]) -> tuple[float, float]:
        """The shape and scale of greatest likelihood, from the best cell."""
        start = self.middles[self.log_weights.argmax()]
        inward = np.where(start < [np.mean(shapes), 0], self.size, -self.size)
        found = optimize.minimize(
            lambda point: -log_likelihood(point[0], np.exp(point[1:]))[0],
            start,
            method="Nelder-Mead",
            bounds=[shapes, LOG_SCALES],
            options={"initial_simplex": [start, *(start + np.diag(inward))], "xatol": 1e-4},
        )
        return float(found.x[0]), float(np.exp(found.x[1]))


def pareto_log_density(excess: Array, shape: float, scale: Array) -> tuple[Array, Array]:
    """A generalised Pareto tail's log-likelihood at each scale, and −ln of the tail, with a row for each scale."""
    reduced = excess / scale[:, None]
    inside = np.all(shape * reduced > -1, axis=-1)
    reduced[~inside] = 0
    fall = np.log1p(shape * reduced) / shape if shape else reduced
    log_density = -len(excess) * np.log(scale) - (1 + shape) * fall.sum(axis=-1)
    return np.where(inside, log_density, -np.inf), fall
