"""The shape of the period's distribution, level by level of Hs, taken from the record.

Swell and wind sea together give two humps, or a long tail on one side, which no lognormal has. The lognormal's mean
and spread still carry the trend, and so the extrapolation to seas higher than the record's.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtr, ndtri

from environment.common.arrays import Array
from environment.fit.cells import Cells
from environment.fit.hs import Histogram
from environment.fit.period import fit_lognormal, normal_scores
from environment.models.conditionals import LognormalPeriod, Residuals

ROWS = np.arange(-2.5, 5.01, 0.25)  # normal scores of Hs
COLUMNS = np.arange(-4, 4.01, 0.25)
HS_BANDWIDTHS = np.interp(ROWS, [1.5, 3.0], [0.4, 0.2])  # narrow among the storms, where detail sets design values
RESIDUAL_BANDWIDTH = 0.15
HIGHEST = 300  # sea states whose shape stands for all higher ones
PRIOR = 2.0  # sea states' worth of that shape in each row
READ_LIMITS = (1.0, 3.25)  # in u, of the quantiles that are read from the record
TAIL_SLOPES = (0.4, 1.2)  # a normal's is 1
_SCORES, _EDGES = np.linspace(-5, 5, 201), np.linspace(-10, 10, 401)
_CENTRES = (_EDGES[1:] + _EDGES[:-1]) / 2
_MARGIN = 20  # columns; smoothing reaches no farther
_SHARING = gaussian_filter1d(np.eye(len(ROWS) + 1), 2.0, axis=0, mode="nearest")


class FlexibleFit:
    """Holds what all resamples of one record share."""

    def __init__(self, cells: Cells, histogram: Histogram, marginal_hs: Array) -> None:
        """`marginal_hs` is the fitted Hs at each of `ROWS`."""
        self._hs = tuple(marginal_hs.tolist())
        self._level = np.searchsorted((_SCORES[1:] + _SCORES[:-1]) / 2, normal_scores(cells, histogram))
        # Sea states thin out with height, so each kernel is moved up until those in it are centred on its row.
        centres = ROWS * (1 + HS_BANDWIDTHS**2)
        self._kernels = np.exp(-(((_SCORES - centres[:, None]) / HS_BANDWIDTHS[:, None]) ** 2) / 2)
        self._kernels[self._kernels < 1e-100] = 0  # products that underflow are slow

    def __call__(self, cells: Cells) -> LognormalPeriod:
        trend = fit_lognormal(cells)
        residual = (cells.log_period - trend.mean_of_log(cells.hs)) / trend.sd_of_log(cells.hs)
        place = np.clip((residual - _EDGES[0]) / (_EDGES[1] - _EDGES[0]), _MARGIN, len(_CENTRES) - 1 - _MARGIN)
        column = place.astype(np.int64)
        first, width = column.min(), np.ptp(column) + 1  # most columns are empty, and are left out
        counts = np.bincount(self._level * width + column - first, cells.count, len(_SCORES) * width).reshape(-1, width)
        totals = counts.sum(axis=1)
        highest = np.clip((HIGHEST - totals.sum() + totals.cumsum()) / np.maximum(totals, 1e-12), 0, 1)
        rows = np.vstack([self._kernels, highest]) @ counts
        quantiles, states = _quantiles(rows, slice(first, first + width)), rows[:-1].sum(axis=1, keepdims=True)
        # The highest sea states come from a few storms, and may be far more alike than the next storm will be.
        below, middle, above = np.interp([-1, 0, 1], COLUMNS, quantiles[-1])
        prior = middle + (quantiles[-1] - middle) * max(2 / (above - below), 1.0)
        values = (states * quantiles[:-1] + PRIOR * prior) / (states + PRIOR)
        return replace(trend, residuals=Residuals(hs=self._hs, normal=tuple(COLUMNS.tolist()), values=values.round(4)))


def _quantiles(counts: Array, columns: slice) -> Array:
    """Each row's smoothed quantiles at `COLUMNS`, continued in a line from where one sea state is left beyond."""
    centres = _CENTRES[columns]
    states = np.maximum(counts.sum(axis=1, keepdims=True), 1e-30)
    share = counts / states
    mean = (share @ centres)[:, None]
    variance = np.maximum((share @ centres**2)[:, None] - mean**2, RESIDUAL_BANDWIDTH**2)
    limit = np.clip(-ndtri(np.minimum(1 / states, 0.5)), *READ_LIMITS)
    wanted = ndtr(np.hstack([np.clip(COLUMNS, -limit, limit), limit * [-1, -0.5, 0.5, 1]]))
    found = _smoothed_quantiles(share, columns, wanted)
    found = mean + (found - mean) * np.sqrt(variance / (variance + RESIDUAL_BANDWIDTH**2))  # undoes the widening
    body, lower_pair, upper_pair = np.hsplit(found, [-4, -2])
    lower_slope = _shared(np.diff(lower_pair) / (limit / 2), states)
    upper_slope = _shared(np.diff(upper_pair) / (limit / 2), states)
    return body + lower_slope * np.minimum(COLUMNS + limit, 0) + upper_slope * np.maximum(COLUMNS - limit, 0)


def _smoothed_quantiles(share: Array, columns: slice, wanted: Array) -> Array:
    """The rows' distributions are set one above another, so that one search serves them all."""
    smoothed = slice(columns.start - _MARGIN, columns.stop + _MARGIN)
    edges, floors = _EDGES[1:][smoothed], 2.0 * np.arange(len(share))[:, None]
    cumulative = share @ _smoothed_steps()[columns, smoothed] + floors + 1e-14 * np.arange(len(edges))  # always rising
    return np.interp(wanted + floors, cumulative.ravel(), np.tile(edges, len(share)))


@cache
def _smoothed_steps() -> Array:
    """For each column, the share of its sea states that smoothing leaves below each edge."""
    bandwidth = RESIDUAL_BANDWIDTH / (_EDGES[1] - _EDGES[0])
    return gaussian_filter1d(np.eye(len(_CENTRES)), bandwidth, axis=1, truncate=6).cumsum(axis=1)


def _shared(slopes: Array, states: Array) -> Array:
    """Tail slopes are noisy, so neighbouring rows share theirs. The last row is that of the highest sea states."""
    weight = states / (states + 10)
    return np.clip(_SHARING @ (weight * slopes) / (_SHARING @ weight), *TAIL_SLOPES)
