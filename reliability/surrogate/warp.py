"""A rising map of the response, under which its maxima are nearer to Gumbel.

Some things happen at a level of the response, whatever the sea state: crests pass the top of the loaded part, or the
largest moment moves to another place. Runs that reach that level in high seas then tell of the far tail in moderate
ones, which no run there reaches. The map is learnt with the surfaces, as in Snelson et al. (2004).
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from environment.common.arrays import Array, Integers, Values

PIECES = 14
STEEP = 2.0
FAR = 200.0  # the outer pieces extend this far, which is past any logarithm
TYPICAL_KINK, KINK_LOG_SD = 0.3, 1.0  # the change of log slope at a knot, for each root of the knots' spacing


def place_knots(logs: Array) -> Array:
    """Knots spread half by the runs and half evenly, over all but the lowest runs."""
    low, high = np.quantile(logs, [0.05, 1.0])
    grid = np.linspace(low, high + 1e-6, 4001)
    share = np.searchsorted(np.sort(logs), grid) / len(logs) + np.linspace(0, 1, len(grid))
    return np.interp(np.linspace(share[0], share[-1], PIECES + 1)[1:-1], share, grid)


def typical_kinks(knots: Array) -> Array:
    return TYPICAL_KINK * np.sqrt(np.gradient(knots))


@dataclass(frozen=True)
class Warp:
    """Piecewise linear in the logarithm of the response. The anchor knot stays, with a mean slope of 1 near it."""

    knots: Array
    kinks: Array  # the change of log slope at each knot; a row for each draw, where there are several

    ANCHOR = 2 * PIECES // 3

    @classmethod
    @cache
    def slopes_by_kinks(cls) -> Array:
        """The matrix from the kinks to each piece's log slope."""
        rises = np.tri(PIECES, PIECES - 1, -1)
        return rises - rises[cls.ANCHOR - 3 : cls.ANCHOR + 4].mean(axis=0)

    @cached_property
    def log_slopes(self) -> Array:
        """Each piece's log slope. The last is endless, so it may not flatten as far as one that spans a jump."""
        return np.clip(self.kinks @ self.slopes_by_kinks().T, [*[-8] * (PIECES - 1), -2], 8)

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        """The pieces' ends, before and after."""
        before = np.array([-FAR, *self.knots, FAR])
        widths = np.diff(before) * np.exp(self.log_slopes)
        after = np.cumsum(np.insert(widths, 0, 0.0, axis=-1), axis=-1)
        return before, after - after[..., self.ANCHOR, None] + before[self.ANCHOR]

    def corner(self) -> float | None:
        """Where runs stop piling up on a near-constant value, if they do: just above the map's steep part."""
        usual = np.median(self.log_slopes[-4:])
        steep = np.flatnonzero(self.log_slopes[:-4] > usual + np.log(STEEP))
        is_sharp = self.kinks.min() < -np.log(STEEP)
        return float(self.knots[steep[-1] + 1]) if steep.size and is_sharp else None

    def forward(self, logs: Values) -> Array:
        return _through(logs, *self._edges)

    def back(self, warped: Values) -> Array:
        return _through(warped, *reversed(self._edges))

    def piece(self, warped: Array) -> Integers:
        return np.searchsorted(self._edges[1][1:-1], warped)

    def by_log_slopes(self, warped: Array) -> Array:
        """The derivative of these warped values by each piece's log slope, on a new last axis."""
        after = self._edges[1]
        pieces = after[:-1], after[1:]
        return np.clip(warped[..., None], *pieces) - np.clip(after[self.ANCHOR], *pieces)

    def summed_slopes(self, warped: Array, factors: Array) -> Array:
        """`factors @ by_log_slopes(warped)`, without that matrix."""
        after, piece = self._edges[1], self.piece(warped)
        total, within = np.bincount(piece, factors, PIECES), np.bincount(piece, factors * warped, PIECES)
        below = np.cumsum(total) - total
        clipped = below * after[:-1] + within + (total.sum() - below - total) * after[1:]
        return clipped - total.sum() * np.clip(after[self.ANCHOR], after[:-1], after[1:])


def _through(values: Values, starts: Array, ends: Array) -> Array:
    """Piecewise linear interpolation, with a row of values for each row of edges where there are several."""
    if starts.ndim == ends.ndim == 1:
        return np.asarray(np.interp(values, starts, ends))
    starts, ends = np.broadcast_arrays(starts, ends)
    rows = values + np.zeros((len(starts), 1))
    return np.array([np.interp(*row) for row in zip(rows, starts, ends, strict=True)])
