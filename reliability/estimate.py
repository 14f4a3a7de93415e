"""A number with its interval."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Values


@dataclass(frozen=True)
class Estimate:
    """The interval is None where nothing is uncertain."""

    value: float
    interval: tuple[float, float] | None = None

    @classmethod
    def from_draws(cls, value: Values, draws: Array | None, confidence: float) -> "Estimate":
        """The interval leaves out equal shares of the draws on each side."""
        number = np.asarray(value).item()
        if draws is None:
            return cls(number)
        low, high = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2]).tolist()
        return cls(number, (low, high))

    @classmethod
    def around(cls, value: Values, draws: Array | None, confidence: float) -> "Estimate":
        """As `from_draws`, but reaching the value where that lies outside."""
        found = cls.from_draws(value, draws, confidence)
        if found.interval is None:
            return found
        return cls(found.value, (min(found.interval[0], found.value), max(found.interval[1], found.value)))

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
    def half_width(self) -> float:
        return (self.interval[1] - self.interval[0]) / 2 if self.interval else 0.0

    def times(self, factor: float) -> "Estimate":
        """
        >>> Estimate(2.0, (1.0, 4.0)).times(-1)
        Estimate(value=-2.0, interval=(-4.0, -1.0))
        """
        ends = sorted(end * factor + 0.0 for end in self.interval or ())
        return Estimate(self.value * factor + 0.0, (ends[0], ends[1]) if ends else None)
