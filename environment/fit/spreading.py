"""Spreads periods and directions that take only a few values, as the bins of a spectral model or a buoy give."""

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.constants import GOLDEN

MOST_VALUES = 300
FINEST_BIN = 0.02  # in ln T; closer values are as good as continuous
WIDEST_BIN = 0.3
_GLANCE = 10_000  # rows that most often settle it, and spare sorting the rest
_STRAY = 0.002  # values as close as this are one bin, rounded in two ways


def spread_periods(hs: Array, period: Array, eras: Integers) -> tuple[Array, int | None]:
    """Periods spread evenly in ln T within their bins, and how many values they took; or as they were, and None.

    Each era, which is a run of rows, has bins of its own, since a buoy's processing changes over the years.
    """
    if len(np.unique(period[:_GLANCE])) > MOST_VALUES or (values := len(np.unique(period))) > MOST_VALUES:
        return period, None
    starts = 1 + np.flatnonzero(np.diff(eras))
    spread = np.concatenate([*map(_spread, np.split(hs, starts), np.split(period, starts))])
    return spread, None if np.array_equal(spread, period) else values


def _spread(hs: Array, period: Array) -> Array:
    """A bin reaches halfway to the nearer of its neighbours, so a gap between two wave systems stays empty.

    The spread is a fixed sequence that starts in the middle with the highest sea state, so it needs no seed.
    """
    values, index, counts = np.unique(np.log(period), return_inverse=True, return_counts=True)
    bins = np.append(0, np.cumsum(np.diff(values) > _STRAY))
    counts, values = np.bincount(bins, counts), np.bincount(bins, counts * values) / np.bincount(bins, counts)
    # A few stray rows between two full bins are not a bin.
    is_neighbour = (counts >= counts[:, None] / 20) & (values != values[:, None])
    width = np.where(is_neighbour, np.abs(values - values[:, None]), WIDEST_BIN).min(axis=1, initial=WIDEST_BIN)
    is_fine = counts @ (width > FINEST_BIN) < len(period) / 2
    if len(values) < 3 or len(period) < 5 * len(values) or is_fine:
        return period
    index = bins[index]
    order, rank = np.lexsort((-hs, index)), np.empty(len(period))
    rank[order] = np.arange(len(period)) - (np.cumsum(counts) - counts)[index[order]]
    return period * np.exp(width[index] * _offsets(rank))


def _offsets(rank: Array) -> Array:
    """An even sequence from −1/2 to 1/2 that starts at 0."""
    return (0.5 + rank * GOLDEN) % 1 - 0.5


def spread_directions(degrees: Array) -> Array:
    """Directions given in 8 to 72 bins, spread evenly within them, so that a sector's edge may cut a bin."""
    values = np.unique(degrees[~np.isnan(degrees)] % 360)
    if not 8 <= len(values) <= 72:
        return degrees
    width = np.median(np.diff(values))
    return degrees + width * _offsets(np.arange(len(degrees), dtype=float))
