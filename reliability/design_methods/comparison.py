"""A value by a simpler method, set beside the long-term value."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from reliability.estimate import Estimate


@dataclass(frozen=True)
class MethodComparison:
    value: Estimate
    ratio: Estimate | None = None  # to the long-term value; None where that is unknown, or may be zero
    error: Estimate | None = None  # over the long-term value's size; below zero where unconservative


@dataclass(frozen=True)
class Unavailable:
    """Why a method gives no value."""

    reason: str


@dataclass(frozen=True, eq=False)
class Reference:
    """A long-term value, and the same in each variant of the record and the surface."""

    value: float
    draws: Array | None
    confidence: float

    def beside(self, value: float, draws: Array | None) -> MethodComparison:
        """The draws are of the same variants in the same order, so an error common to both cancels in the ratio.

        >>> Reference(-4.0, None, 0.95).beside(-5.0, None).error
        Estimate(value=-0.25, interval=None)
        """
        found = Estimate.around(value, draws, self.confidence)
        own = self.value if self.draws is None else self.draws
        if not np.all(np.sign(own) * np.sign(self.value) > 0):
            return MethodComparison(found)
        is_exact = draws is None and self.draws is None
        ratios = None if is_exact else np.asarray((value if draws is None else draws) / own)
        ratio, sign = value / self.value, np.sign(self.value)
        error = Estimate.around(sign * (ratio - 1), None if ratios is None else sign * (ratios - 1), self.confidence)
        return MethodComparison(found, Estimate.around(ratio, ratios, self.confidence), error)
