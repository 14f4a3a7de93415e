"""A Gaussian process over (Hs, Tp), as a weighted sum of cosines. Solin and Särkkä (2020).

A field is a trend, a function of Hs, a function of Tp, and their interaction, each with its own size. Most responses
are nearly a product of the middle two, so a resonance seen at one Hs is known at all.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter1d

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates

MARGIN = 0.15
KNOTS = 2049
FEW_PLACES = 64  # for each draw; up to this, the cosines cost less than a table of them
CHUNK = 200  # places whose columns fit in the processor's cache
BY_RUNS, BLUR = 0.4, 0.025  # how far the runs set the pace in Tp, and over what share of the box they are blurred


@dataclass(frozen=True)
class Box:
    """The range of the runs in √Hs and ln Tp. Past a margin round it only the trend goes on."""

    low: Array
    high: Array
    stretch: Array  # the position in Tp at even steps of ln Tp: faster where runs crowd, as at a resonance

    @classmethod
    def around(cls, states: SeaStates) -> "Box":
        points = np.array([np.sqrt(states.hs), np.log(states.tp)])
        low = points.min(axis=1)
        high = points.max(axis=1) + 1e-6
        even = np.linspace(0, 1, 257)
        counts = np.histogram(_position(points[1], low[1], high[1]), even)[0]
        below = np.cumsum([0.0, *gaussian_filter1d(counts.astype(float), BLUR * len(counts))])
        return cls(low, high, (1 - BY_RUNS) * even + BY_RUNS * below / below[-1])

    def place(self, states: SeaStates) -> tuple[Array, Array, Array]:
        """The trend's columns, and the two positions in the box, from 0 to 1."""
        root = np.maximum(np.sqrt(states.hs), self.low[0])
        by_hs = _position(root, self.low[0], self.high[0])
        by_tp = _position(np.log(states.tp), self.low[1], self.high[1])
        height = root / self.high[0]
        trend = np.stack([np.ones_like(states.hs), 2 * np.log(height), height - 1, 2 * by_tp - 1], axis=-1)
        return trend, by_hs, np.interp(by_tp, np.linspace(0, 1, len(self.stretch)), self.stretch)


def _position(value: Array, low: float, high: float) -> Array:
    return np.clip(((value - low) / (high - low) + MARGIN) / (1 + 2 * MARGIN), 0, 1)


@dataclass(frozen=True, kw_only=True)
class Field:
    """How many cosines each part has, and what is expected of it before any run.

    The hyperparameters are the logarithms of the three parts' sizes, and of the lengths in Hs, in Tp, and in Tp for
    the interaction, as fractions of the box.
    """

    hs_terms: int
    tp_terms: int
    mixed_terms: tuple[int, int]
    trend_sd: tuple[float, float, float, float]
    typical: tuple[float, float, float, float, float, float]
    log_sd: tuple[float, float, float, float, float, float]

    @property
    def size(self) -> int:
        return 4 + self.hs_terms + self.tp_terms + self.mixed_terms[0] * self.mixed_terms[1]

    def columns(self, trend: Array, by_hs: Array, by_tp: Array) -> Array:
        h, t = cosines(by_hs, self.hs_terms), cosines(by_tp, self.tp_terms)
        mixed = h[:, : self.mixed_terms[0], None] * t[:, None, : self.mixed_terms[1]]
        return np.hstack([trend, h, t, mixed.reshape(len(h), -1)])

    def evaluate(self, weights: Array, trend: Array, by_hs: Array, by_tp: Array) -> Array:
        """`columns` times the weights. With a row of weights for each draw, the places are one row or one for each."""
        if weights.ndim == 1:
            return self._from_tables(weights, trend.reshape(-1, 4), by_hs.ravel(), by_tp.ravel()).reshape(by_hs.shape)
        if by_hs.size == by_hs.shape[-1]:
            places = trend.reshape(-1, 4), by_hs.ravel(), by_tp.ravel()
            parts = [slice(first, first + CHUNK) for first in range(0, by_hs.size, CHUNK)]
            return np.hstack([weights @ self.columns(*(each[part] for each in places)).T for part in parts])
        if by_hs.shape[1] <= FEW_PLACES:
            in_turn = zip(trend.swapaxes(0, 1), by_hs.T, by_tp.T, strict=True)
            return np.column_stack([np.einsum("ij,ij->i", weights, self.columns(*place)) for place in in_turn])
        return np.array([self._from_tables(*draw) for draw in zip(weights, trend, by_hs, by_tp, strict=True)])

    def _from_tables(self, weights: Array, trend: Array, by_hs: Array, by_tp: Array) -> Array:
        """Interpolation is several times as fast as the cosines, for one row of weights."""
        of_trend, of_hs, of_tp, mixed = np.split(weights, np.cumsum([4, self.hs_terms, self.tp_terms]))
        (rows, columns), h, t = self.mixed_terms, cosine_table(self.hs_terms), cosine_table(self.tp_terms)
        in_hs = _interpolate(np.vstack([h @ of_hs, h[:, :rows].T]), by_hs)
        in_tp = _interpolate(np.vstack([t @ of_tp, mixed.reshape(rows, columns) @ t[:, :columns].T]), by_tp)
        return trend @ of_trend + in_hs[0] + in_tp[0] + (in_hs[1:] * in_tp[1:]).sum(axis=0)

    def log_variances(self, hyper: Array) -> Array:
        """The prior variance of each weight."""
        by_hs, by_tp = _matern(self.hs_terms, hyper[3]), _matern(self.tp_terms, hyper[4])
        mixed = np.add.outer(_matern(self.mixed_terms[0], hyper[3]), _matern(self.mixed_terms[1], hyper[5]))
        of_hs, of_tp, of_mixed = 2 * hyper[:3]
        return np.concatenate([2 * np.log(self.trend_sd), of_hs + by_hs, of_tp + by_tp, of_mixed + mixed.ravel()])


def cosines(position: Array, terms: int) -> Array:
    """Cosines of π, 2π, ... times each position. Powers of one phase are several times as fast as `cos`."""
    phase = np.exp(1j * np.pi * position)[:, None]
    return np.cumprod(np.broadcast_to(phase, (len(position), terms)), axis=1).real.copy()


@cache
def cosine_table(terms: int) -> Array:
    return cosines(np.linspace(0, 1, KNOTS), terms)


def between_knots(position: Array) -> tuple[Integers, Array]:
    """The table's row at or before each position, and the share of the way to the next."""
    knot = np.minimum((position * (KNOTS - 1)).astype(int), KNOTS - 2)
    return knot, position * (KNOTS - 1) - knot


def _interpolate(rows: Array, position: Array) -> Array:
    knot, share = between_knots(position)
    return rows.take(knot, axis=1) + np.diff(rows).take(knot, axis=1) * share


def _matern(terms: int, log_length: float) -> Array:
    """The logarithm of the Matérn 5/2 spectrum, scaled to give a field of unit variance."""
    spectrum = (1 + (np.exp(log_length) * np.pi * np.arange(1, terms + 1)) ** 2 / 5) ** -3
    return np.log(2 * spectrum / spectrum.sum())


LOG_LOCATION = Field(
    hs_terms=12,
    tp_terms=80,
    mixed_terms=(5, 30),
    trend_sd=(10.0, 2.0, 1.0, 2.0),
    typical=(0.1, 0.3, 0.05, 0.4, 0.15, 0.15),
    log_sd=(1.2, 1.5, 1.2, 0.7, 1.0, 1.0),
)
LOG_RELATIVE_SCALE = Field(
    hs_terms=6,
    tp_terms=20,
    mixed_terms=(3, 8),
    trend_sd=(10.0, 0.3, 0.5, 0.3),
    typical=(0.1, 0.1, 0.07, 0.4, 0.2, 0.2),
    log_sd=(0.8, 0.8, 0.8, 0.5, 0.7, 0.7),
)
