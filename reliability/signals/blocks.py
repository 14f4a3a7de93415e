"""Intervals for the mean of a correlated series, from the scatter between long blocks of it."""

from dataclasses import dataclass
from itertools import pairwise
from math import exp, hypot, sqrt

import numpy as np
from scipy import fft
from scipy.special import stdtrit

from environment.common.arrays import Array
from reliability.estimate import Estimate

FEWEST_BLOCKS, MOST_BLOCKS = 4, 24
MEMORIES, CYCLES = 15, 10  # in a block, at least


def block_count(values: Array) -> int:
    """How many nearly independent blocks these values about their mean hold. It may be under `FEWEST_BLOCKS`.

    The memory is the sum of the squared autocorrelation over all lags, which sets the scatter of a Gaussian variance.
    """
    power = np.abs(fft.rfft(values / np.abs(values).max())) ** 2
    memories = 4 * power.sum() ** 2 / (power @ power)  # a periodogram's mean square is twice the spectrum's square
    cycles = np.count_nonzero((values[:-1] < 0) & (values[1:] >= 0))
    return int(min(memories / MEMORIES, cycles / CYCLES, MOST_BLOCKS))


def blocks(values: Array, count: int) -> list[Array]:
    """Blocks of equal length, each ending on the next one's first sample."""
    ends = np.linspace(0, len(values) - 1, max(count, FEWEST_BLOCKS) + 1).astype(int)
    return [values[start : end + 1] for start, end in pairwise(ends)]


@dataclass(frozen=True)
class Scattered:
    """A positive number, the standard error of its logarithm, and that error's degrees of freedom."""

    value: float
    error: float
    freedom: float

    @classmethod
    def among(cls, value: float, by_block: list[float]) -> "Scattered":
        mean = np.mean(by_block)
        spread = float(np.std(np.divide(by_block, mean), ddof=1)) if mean else 0.0
        return cls(value, spread / sqrt(len(by_block)), len(by_block) - 1)

    def power(self, exponent: float, factor: float = 1.0) -> "Scattered":
        return Scattered(factor * self.value**exponent, self.error * exponent, self.freedom)

    def over(self, other: "Scattered") -> "Scattered":
        """The ratio of two independent numbers, with the degrees of freedom of Welch (1947)."""
        error = hypot(self.error, other.error)
        shares = sum((each.error / error) ** 4 / each.freedom for each in (self, other)) if error else 1.0
        return Scattered(self.value / other.value, error, 1 / shares)

    def estimate(self, confidence: float) -> Estimate:
        factor = exp(min(self.error * float(stdtrit(self.freedom, (1 + confidence) / 2)), 50.0))
        return Estimate(self.value, (self.value / factor, self.value * factor))
