"""The likelihood of a simulator's runs: warped maxima are Gumbel, with location exp(f) and scale exp(f + g).

The weights are those of f, then those of g, then the warp's kinks.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from environment.arrays import Array
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE
from reliability.surface.warp import PIECES, Warp

OF_F = slice(LOG_LOCATION.size)
OF_G = slice(LOG_LOCATION.size, LOG_LOCATION.size + LOG_RELATIVE_SCALE.size)
OF_WARP = slice(OF_G.stop, None)
LEAST_SCALE = 1e-4  # relative to the location. A penalty keeps the scale from collapsing below it.
NODES = np.linspace(-2.4, 9.0, 30)  # of the reduced variate, for the expected information
NODE_WEIGHTS = np.exp(-NODES - np.exp(-NODES)) * (NODES[1] - NODES[0])
Mask = NDArray[np.bool]


@dataclass(frozen=True)
class Likelihood:
    location_columns: Array
    scale_columns: Array
    logs: Array  # of the maxima
    seen: Mask  # False for a run on the response's floor, which says only that it was no higher
    knots: Array

    def fields(self, weights: Array) -> tuple[Array, Array]:
        return self.location_columns @ weights[OF_F], self.scale_columns @ weights[OF_G]

    def warp(self, weights: Array) -> Warp:
        return Warp(self.knots, weights[OF_WARP])

    def residuals(self, weights: Array) -> Array:
        return _reduced(self.warp(weights).forward(self.logs), *self.fields(weights))

    def log(self, weights: Array, leverage: Array) -> float:
        """The leverage term gives back the scatter that the location has absorbed, as in restricted likelihood.

        It is measured before the warp, or the warp would steepen wherever runs are few.
        """
        (f, g), warp = self.fields(weights), self.warp(weights)
        warped = warp.forward(self.logs)
        z, log_slope = _reduced(warped, f, g), warp.log_slopes[warp.piece(warped)]
        density = warped + log_slope - f - g - z
        return float(np.sum(self.seen * density + leverage * (g - log_slope) - np.exp(-z) - _penalty(g) / 2))

    def score(self, weights: Array, leverage: Array) -> Array:
        (f, g), warp = self.fields(weights), self.warp(weights)
        warped = warp.forward(self.logs)
        by_f, by_g, by_slopes = _scores(warp, warped, f, g, self.seen)
        by_g += leverage + _penalty(g)
        by_kinks = (by_slopes.sum(axis=0) - np.bincount(warp.piece(warped), leverage, PIECES)) @ warp.slopes_by_kinks()
        return np.concatenate([by_f @ self.location_columns, by_g @ self.scale_columns, by_kinks])

    def information(self, weights: Array) -> Array:
        """The expected square of the score, by quadrature over what each run might have given."""
        (f, g), warp = self.fields(weights), self.warp(weights)
        chunks = np.array_split(np.arange(len(f)), len(f) // 200 + 1)
        each = np.concatenate([self._expected_products(warp, f[runs, None], g[runs, None]) for runs in chunks])
        each[:, 1, 1] += 2 * _penalty(g)
        of_f, of_g, to_slopes = self.location_columns, self.scale_columns, warp.slopes_by_kinks()
        root = of_f * np.sqrt(each[:, 0, :1])
        f_g, g_g = of_f.T @ (of_g * each[:, 0, 1:2]), of_g.T @ (of_g * each[:, 1, 1:2])
        f_warp, g_warp = of_f.T @ each[:, 0, 2:] @ to_slopes, of_g.T @ each[:, 1, 2:] @ to_slopes
        warp_warp = to_slopes.T @ each[:, 2:, 2:].sum(axis=0) @ to_slopes
        return np.block([[root.T @ root, f_g, f_warp], [f_g.T, g_g, g_warp], [f_warp.T, g_warp.T, warp_warp]])

    def leverage(self, weights: Array, root: Array) -> Array:
        """How far each run draws the location to itself, given a root of the weights' covariance."""
        (_, g), warp = self.fields(weights), self.warp(weights)
        # A shift that the warp and f share moves no residual.
        shared = warp.by_log_slopes(warp.forward(self.logs)) @ warp.slopes_by_kinks() @ root[OF_WARP]
        variance = np.square(self.location_columns @ root[OF_F] - shared).sum(axis=1)
        return self.seen * np.minimum(variance * np.exp(-2 * g), 1.0)

    def _expected_products(self, warp: Warp, f: Array, g: Array) -> Array:
        warped = f + np.log(np.maximum(1 + np.exp(g) * NODES, 0.01))
        floor = -np.inf if self.seen.all() else warp.forward(self.logs.min())
        by_f, by_g, by_slopes = _scores(warp, np.maximum(warped, floor), f, g, warped > floor)
        scores = np.concatenate([by_f[..., None], by_g[..., None], by_slopes], axis=-1)
        return np.swapaxes(scores, 1, 2) @ (scores * NODE_WEIGHTS[:, None])


def _reduced(warped: Array, f: Array, g: Array) -> Array:
    return np.maximum(np.expm1(np.minimum(warped - f, 100.0)) * np.exp(np.minimum(-g, 100.0)), -100.0)


def _scores(warp: Warp, warped: Array, f: Array, g: Array, seen: Mask) -> tuple[Array, Array, Array]:
    """The derivatives of each run's log likelihood by its f, its g, and the warp's log slopes."""
    z = _reduced(warped, f, g)
    pull: Array = seen - np.exp(-z)
    by_g = z * pull - seen
    by_f = pull * np.exp(-g) + by_g
    in_piece = (warp.piece(warped)[..., None] == np.arange(PIECES)) & seen[..., None]
    return by_f, by_g, in_piece - by_f[..., None] * warp.by_log_slopes(warped)


def _penalty(g: Array) -> Array:
    return LEAST_SCALE**2 * np.exp(-2 * g)
