"""The joint model: a distribution of Hs, and a lognormal period that follows it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from environment.arrays import Array, Values
from environment.marginals import HsDistribution
from environment.periods import PeriodKind

# Integration reaches far out, where a model may give Hs below zero or numbers that overflow.
HS_RANGE = (1e-3, 1e3)
LOG_PERIOD_RANGE = (-4.0, 7.0)


@dataclass(frozen=True, kw_only=True)
class LognormalPeriod:
    """ln T given Hs is normal, with mean a1 + a2 hs^a3 and variance (or sd) b1 + b2 exp(−b3 hs)."""

    kind: PeriodKind
    log_mean: tuple[float, float, float]
    log_spread: tuple[float, float, float]
    spread_is: Literal["variance", "sd"] = "variance"

    def mean_of_log(self, hs: Values) -> Array:
        a1, a2, a3 = self.log_mean
        return a1 + a2 * np.power(hs, a3)

    def sd_of_log(self, hs: Values) -> Array:
        b1, b2, b3 = self.log_spread
        spread = b1 + b2 * np.exp(-b3 * hs)
        return np.sqrt(spread) if self.spread_is == "variance" else spread

    def from_normal(self, u: Values, hs: Values) -> Array:
        return np.exp(np.clip(self.mean_of_log(hs) + self.sd_of_log(hs) * u, *LOG_PERIOD_RANGE))


@dataclass(frozen=True, kw_only=True)
class JointModel:
    hs: HsDistribution
    period: LognormalPeriod

    def from_normal(self, u1: Values, u2: Values) -> tuple[Array, Array]:
        """Hs and period at points of standard normal space. Rosenblatt (1952)."""
        hs = np.clip(self.hs.from_normal(u1), *HS_RANGE)
        return hs, self.period.from_normal(u2, hs)
