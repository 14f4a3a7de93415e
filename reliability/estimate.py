"""A number with its confidence interval, and the replicates that the interval comes from."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from environment.common.arrays import Array, Values

T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True)
class Estimate:
    """A value and its confidence interval, which is None where nothing is uncertain."""

    value: float
    interval: tuple[float, float] | None = None

    @classmethod
    def from_draws(cls, value: Values, draws: Array | None, confidence: float) -> "Estimate":
        """The value with the central interval of its draws."""
        return cls(np.asarray(value).item(), None if draws is None else central_interval(draws, confidence))

    @classmethod
    def around(cls, value: Values, draws: Array | None, confidence: float) -> "Estimate":
        """As `from_draws`, but widened to the value where that lies outside, as a fit at the edge of its range can."""
        found = cls.from_draws(value, draws, confidence)
        low, high = found.bounds
        return cls(found.value, found.interval and (min(low, found.value), max(high, found.value)))

    @classmethod
    def plus_minus(cls, value: Values, half_width: Values) -> "Estimate":
        return cls(float(value), (float(value - half_width), float(value + half_width)))

    def __format__(self, spec: str) -> str:
        """
        >>> f"{Estimate(2.04, (1.33, 3.49)):.1f} m"
        '2.0 (1.3 to 3.5) m'
        """
        if not spec:
            return str(self)
        ends = " to ".join(format(end, spec) for end in self.interval or ())
        return format(self.value, spec) + (f" ({ends})" if ends else "")

    @property
    def bounds(self) -> tuple[float, float]:
        """The interval, or the value twice where there is none."""
        return self.interval or (self.value, self.value)

    @property
    def half_width(self) -> float:
        low, high = self.bounds
        return (high - low) / 2 if self.interval else 0.0

    def times(self, factor: float) -> "Estimate":
        """
        >>> Estimate(2.0, (1.0, 4.0)).times(-1)
        Estimate(value=-2.0, interval=(-4.0, -1.0))
        """
        ends = sorted(end * factor + 0.0 for end in self.interval or ())
        return Estimate(self.value * factor + 0.0, (ends[0], ends[1]) if ends else None)


@dataclass(frozen=True, eq=False)
class Bootstrap(Generic[T]):
    """A best value, and its replicates in the members of an ensemble, which arithmetic pairs member by member."""

    value: T
    draws: Any  # like the value, with a row for each member; None where nothing is uncertain
    confidence: float

    @property
    def replicates(self) -> Any:
        return self.value if self.draws is None else self.draws

    def map(self, function: Callable[[T], U]) -> "Bootstrap[U]":
        return self.combine(self, lambda own, _: function(own))

    def combine(self, other: "Bootstrap[Any]", function: Callable[[T, Any], U]) -> "Bootstrap[U]":
        value = function(self.value, other.value)
        is_exact = self.draws is None and other.draws is None
        return Bootstrap(value, None if is_exact else function(self.replicates, other.replicates), self.confidence)

    def __truediv__(self, other: "Bootstrap[Any]") -> "Bootstrap[Any]":
        return self.combine(other, operator.truediv)

    def columns(self: "Bootstrap[Array]") -> "list[Bootstrap[float]]":
        """One for each column of a table."""
        values = np.ravel(self.value).tolist()
        draws = [None] * len(values) if self.draws is None else self.draws.T
        return [Bootstrap(value, draws[i], self.confidence) for i, value in enumerate(values)]

    def estimate(self: "Bootstrap[Any]") -> Estimate:
        return Estimate.around(self.value, self.draws, self.confidence)


def central_interval(draws: Values, confidence: float) -> tuple[float, float]:
    """The interval that leaves out equal shares of the draws on each side."""
    low, high = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist()
    return low, high
