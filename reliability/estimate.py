"""A number with its interval."""

from dataclasses import dataclass

import numpy as np

from environment.arrays import Array, Values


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
