"""Distributions of the period given Hs, as maps from a standard normal variable u."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from environment.common.arrays import Array, Integers, Values
from environment.common.constants import GRAVITY
from environment.models.marginals import HsDistribution
from environment.spectra.periods import PeriodKind

# Integration reaches far out, where a model may give numbers that overflow.
LOG_PERIOD_RANGE = (-4.0, 7.0)


@dataclass(frozen=True, kw_only=True)
class Residuals:
    """Quantiles of (ln T − mean)/sd, with a row for each Hs and a column for each value of u.

    They are linear between the entries, held beyond the rows, and continued in a line beyond the columns.
    """

    hs: tuple[float, ...]
    normal: tuple[float, ...]
    values: Array

    @cached_property
    def _axes(self) -> tuple[Array, Array]:
        return np.array(self.hs), np.array(self.normal)

    @cached_property
    def _terms(self) -> tuple[Array, ...]:
        """Of the bilinear form in each cell of the table, row after row."""
        values, across = self.values[:, :-1], np.diff(self.values)
        terms = values[:-1], across[:-1], np.diff(values, axis=0), np.diff(across, axis=0)
        return tuple(map(np.ravel, terms))

    def at(self, u: Values, hs: Values) -> Array:
        rows, columns = self._axes
        i, up = _place(np.clip(hs, rows[0], rows[-1]), rows)
        j, right = _place(u, columns)
        cell = i * (len(columns) - 1) + j
        corner, across, upward, twist = (term.take(cell) for term in self._terms)
        return corner + right * across + up * (upward + right * twist)


def _place(x: Values, knots: Array) -> tuple[Integers, Array]:
    """The nearest interval, and how far along it x lies."""
    index = np.searchsorted(knots[1:-1], np.asarray(x))
    return index, (x - knots.take(index)) / np.diff(knots).take(index)


@dataclass(frozen=True, kw_only=True)
class LognormalPeriod:
    """ln T given Hs, by its mean and spread. It is normal, unless `residuals` give it another shape.

    The mean is a1 + a2 hs^a3 (DNV-RP-C205) or, with two numbers, ln(a1 + a2 √(hs/g)) (Haselsteiner et al., 2020).
    The variance or sd is b1 + b2 exp(−b3 hs), and the hyperbolic sd is b1 + b2/(1 + b3 hs), from the same sources.
    """

    kind: PeriodKind
    log_mean: tuple[float, ...]
    log_spread: tuple[float, ...]
    spread_is: Literal["variance", "sd", "sd_hyperbolic"] = "variance"
    residuals: Residuals | None = None

    def mean_of_log(self, hs: Values) -> Array:
        a1, a2, *power = self.log_mean
        return a1 + a2 * np.power(hs, power[0]) if power else np.log(a1 + a2 * np.sqrt(hs / GRAVITY))

    def sd_of_log(self, hs: Values) -> Array:
        b1, b2, b3 = self.log_spread
        decay = np.reciprocal(1.0 + b3 * hs) if self.spread_is == "sd_hyperbolic" else np.exp(-b3 * hs)
        spread = b1 + b2 * decay
        return np.sqrt(spread) if self.spread_is == "variance" else spread

    def from_normal(self, u: Values, hs: Values) -> Array:
        residual = self.residuals.at(u, hs) if self.residuals else u
        return np.exp(np.clip(self.mean_of_log(hs) + self.sd_of_log(hs) * residual, *LOG_PERIOD_RANGE))


@dataclass(frozen=True, kw_only=True)
class CopulaPeriod:
    """A period that is lognormal over all sea states, tied to Hs by a Gaussian copula. Vanem (2016)."""

    kind: PeriodKind
    log_mean: float
    log_sd: float
    correlation: float
    hs: HsDistribution

    def from_normal(self, u: Values, hs: Values) -> Array:
        hs_score = np.clip(self.hs.to_normal(hs), -40, 40)
        score = self.correlation * hs_score + np.sqrt(1 - self.correlation**2) * u
        return np.exp(np.clip(self.log_mean + self.log_sd * score, *LOG_PERIOD_RANGE))


Conditional = LognormalPeriod | CopulaPeriod
