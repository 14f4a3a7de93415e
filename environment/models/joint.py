"""The joint model: a distribution of Hs, and a period that follows it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from environment.common.arrays import Array, Values
from environment.models.conditionals import Conditional
from environment.models.marginals import HsDistribution
from environment.spectra.periods import PeriodKind
from environment.steepness import limiting_period

# Integration reaches far out, where a model may give Hs below zero or numbers that overflow.
HS_RANGE = (1e-3, 1e3)
DEEPEST_CUT = -1.0  # in u: a sixth of the periods
_CUT_HS, _CUT_U = np.geomspace(0.05, 80, 150), np.linspace(-12, 0, 25)


@dataclass(frozen=True, kw_only=True)
class JointModel:
    """With a `steepness_factor`, the period's distribution is cut off at that multiple of the limiting steepness.

    Where its trend runs into the limit, it is moved to longer periods instead, and so keeps its spread.
    """

    hs: HsDistribution
    period: Conditional
    steepness_factor: float | None = None

    @property
    def kind(self) -> PeriodKind:
        return self.period.kind

    def marginal_hs(self, u: Values) -> Array:
        return self.hs.from_normal(u)

    def from_normal(self, u1: Values, u2: Values) -> tuple[Array, Array]:
        """Hs and period at points of standard normal space. Rosenblatt (1952)."""
        hs = np.clip(self.hs.from_normal(u1), *HS_RANGE)
        if self.steepness_factor is None:
            return hs, self.period.from_normal(u2, hs)
        cut = np.minimum(np.interp(np.log(hs), *self._cut), DEEPEST_CUT)
        period = self.period.from_normal(-ndtri_exp(log_ndtr(-u2) + log_ndtr(-cut)), hs)
        return hs, period * np.maximum(self._shortest(hs) / self.period.from_normal(cut, hs), 1.0)

    def _shortest(self, hs: Array) -> Array:
        return limiting_period(hs / (self.steepness_factor or 1.0), self.kind)

    @cached_property
    def _cut(self) -> tuple[Array, Array]:
        """Values of ln Hs, and the u at which the period before the cut meets the limit there."""
        hs, u = _CUT_HS, _CUT_U
        margin = np.log(self.period.from_normal(u, hs[:, None]) / self._shortest(hs)[:, None])
        after = np.count_nonzero(margin < 0, axis=1).clip(1, len(u) - 1)
        rows = np.arange(len(hs))
        low, high = margin[rows, after - 1], margin[rows, after]
        fraction = np.clip(-low / np.maximum(high - low, 1e-12), 0, 1)
        return np.log(hs), u[after - 1] + (u[1] - u[0]) * fraction
