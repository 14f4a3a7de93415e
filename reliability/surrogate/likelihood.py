"""The likelihood of a simulator's runs: warped maxima are bent Gumbel, with location exp(f) and scale exp(f + g).

The weights are those of f, then those of g, then the bend, then the warp's kinks.
"""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Mask
from environment.common.constants import GOLDEN
from reliability.surrogate.basis import LOG_LOCATION, LOG_RELATIVE_SCALE
from reliability.surrogate.bent_gumbel import bent, log_likelihood, slopes
from reliability.surrogate.design import DesignMatrix, StandIns
from reliability.surrogate.warp import PIECES, Warp

OF_F = slice(LOG_LOCATION.size)
OF_G = slice(LOG_LOCATION.size, LOG_LOCATION.size + LOG_RELATIVE_SCALE.size)
BEND = OF_G.stop
OF_WARP = slice(BEND + 1, None)
LEAST_SCALE = 1e-4  # relative to the location. A penalty keeps the scale from collapsing below it.
SKEW = 0.02  # a location that follows the runs skews what is left, by about this for each unit of leverage
NODES, NODE_STEP = np.linspace(-2.8, 7.6, 14, retstep=True)  # of the reduced variate, for expectations


@dataclass(frozen=True)
class Likelihood:
    location: DesignMatrix
    scale: DesignMatrix
    stand_ins: StandIns
    logs: Array  # of the maxima
    seen: Mask  # False for a run on the response's floor, which says only that it was no higher
    knots: Array

    @classmethod
    def of(cls, place: tuple[Array, Array, Array], logs: Array, seen: Mask, knots: Array) -> "Likelihood":
        """The likelihood of runs whose `place` is from `Box.place`."""
        stand_ins = StandIns.among(*place[1:])
        location, scale = (DesignMatrix(field, *place, stand_ins.runs) for field in (LOG_LOCATION, LOG_RELATIVE_SCALE))
        return cls(location, scale, stand_ins, logs, seen, knots)

    def fields(self, weights: Array) -> tuple[Array, Array]:
        return self.location.times(weights[OF_F]), self.scale.times(weights[OF_G])

    def rough_fields(self, weights: Array) -> tuple[Array, Array]:
        """The fields f and g at the stand-ins alone."""
        return self.location.rows @ weights[OF_F], self.scale.rows @ weights[OF_G]

    def warp(self, weights: Array) -> Warp:
        return Warp(self.knots, weights[OF_WARP])

    def residuals(self, weights: Array) -> Array:
        return _standardised(self.warp(weights).forward(self.logs), *self.fields(weights))

    def log(self, weights: Array, leverage: Array) -> float:
        """The restricted log likelihood: the leverage term gives back the scatter that the location has absorbed.

        It is measured before the warp, or the warp would steepen wherever runs are few.
        """
        (f, g), warp = self.fields(weights), self.warp(weights)
        warped = warp.forward(self.logs)
        log_slope = warp.log_slopes[warp.piece(warped)]
        density = log_likelihood(_standardised(warped, f, g), weights[BEND], self.seen)
        density += self.seen * (warped + log_slope - f - g)
        return float(np.sum(density + leverage * (g - log_slope - SKEW * weights[BEND]) - _penalty(g) / 2))

    def score(self, weights: Array, leverage: Array) -> Array:
        (f, g), warp = self.fields(weights), self.warp(weights)
        warped = warp.forward(self.logs)
        by_f, by_g, by_bend = _scores(warped, f, g, weights[BEND], self.seen)
        by_slopes = np.bincount(warp.piece(warped), self.seen - leverage, PIECES) - warp.summed_slopes(warped, by_f)
        by_rest = np.array([by_bend.sum() - SKEW * leverage.sum(), *by_slopes]) @ _to_rest()
        by_g += leverage + _penalty(g)
        return np.concatenate([self.location.transposed_times(by_f), self.scale.transposed_times(by_g), by_rest])

    def information(self, weights: Array) -> Array:
        """The expected square of the score, by quadrature over what each run might have given."""
        (f, g), warp = self.rough_fields(weights), self.warp(weights)
        chunks = np.array_split(np.arange(len(f)), len(f) // 200 + 1)
        each = np.concatenate([self._expected(warp, f[runs, None], g[runs, None], weights[BEND]) for runs in chunks])
        each[:, 1, 1] += 2 * _penalty(g)
        each *= self.stand_ins.counts[:, None, None]
        of_f, of_g, shared = self.location.rows, self.scale.rows, _to_rest()
        root = of_f * np.sqrt(each[:, 0, :1])
        f_g = of_f.T @ (of_g * each[:, 0, 1:2])
        g_g = of_g.T @ (of_g * each[:, 1, 1:2])
        f_rest = of_f.T @ each[:, 0, 2:] @ shared
        g_rest = of_g.T @ each[:, 1, 2:] @ shared
        rest = shared.T @ each[:, 2:, 2:].sum(axis=0) @ shared
        return np.block([[root.T @ root, f_g, f_rest], [f_g.T, g_g, g_rest], [f_rest.T, g_rest.T, rest]])

    def leverage(self, weights: Array, root: Array) -> Array:
        """How far each run draws the location to itself, given a root of the weights' covariance."""
        (_, g), warp, stand_ins = self.rough_fields(weights), self.warp(weights), self.stand_ins
        # A shift that the warp and f share moves no residual.
        shared = warp.by_log_slopes(warp.forward(self.logs[stand_ins.runs])) @ (warp.slopes_by_kinks() @ root[OF_WARP])
        moves = self.location.rows @ root[OF_F] - shared
        return self.seen * np.minimum(np.einsum("ij,ij->i", moves, moves) * np.exp(-2 * g), 1.0)[stand_ins.of_each_run]

    def _expected(self, warp: Warp, f: Array, g: Array, bend: float) -> Array:
        # Each run has nodes of its own, so that those in one sea state do not all fall in the same pieces of the warp.
        nodes = NODES + NODE_STEP * (np.arange(len(f)) * GOLDEN % 1)[:, None]
        z, chance = bent(nodes, bend), NODE_STEP * np.exp(-nodes - np.exp(-nodes))
        warped = f + np.log(np.maximum(1 + np.exp(g) * z, 0.01))
        floor = -np.inf if self.seen.all() else warp.forward(self.logs.min())
        warped, seen = np.maximum(warped, floor), warped > floor
        by_f, by_g, by_bend = _scores(warped, f, g, bend, seen)
        by_slopes = warp.by_log_slopes(warped) * -by_f[..., None]
        by_slopes += (warp.piece(warped)[..., None] == np.arange(PIECES)) & seen[..., None]
        scores = np.concatenate([np.stack([by_f, by_g, by_bend], axis=-1), by_slopes], axis=-1)
        return np.swapaxes(scores, 1, 2) @ (scores * chance[..., None])


def _to_rest() -> Array:
    """The matrix from the bend and the kinks to the bend and the log slopes."""
    matrix = np.eye(PIECES + 1, PIECES)
    matrix[1:, 1:] = Warp.slopes_by_kinks()
    return matrix


def _standardised(warped: Array, f: Array, g: Array) -> Array:
    return np.maximum(np.expm1(np.minimum(warped - f, 100.0)) * np.exp(np.minimum(-g, 100.0)), -100.0)


def _scores(warped: Array, f: Array, g: Array, bend: float, seen: Mask) -> tuple[Array, Array, Array]:
    """The derivatives of each run's log likelihood by its f, its g, and the bend."""
    z = _standardised(warped, f, g)
    by_z, by_bend = slopes(z, bend, seen)
    by_g = -z * by_z - seen
    return -by_z * np.exp(-g) + by_g, by_g, by_bend


def _penalty(g: Array) -> Array:
    return LEAST_SCALE**2 * np.exp(-2 * g)
