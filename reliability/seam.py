"""The two protocols through which a structure reaches the statistics. Nothing else crosses."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

from environment.arrays import Array, Integers, Values


class ShortTerm(Protocol):
    """The distribution of the largest response in each of an array of sea states."""

    def log_cdf(self, x: Values) -> Array:
        """ln F, from which an exceedance of 1e-8 can still be had."""

    def quantile(self, probability: Values) -> Array: ...


@runtime_checkable
class DistributionModel(Protocol):
    def short_term(self, hs: Array, tp: Array) -> ShortTerm: ...


class Simulator(Protocol):
    def simulate(self, hs: Array, tp: Array, seeds: Integers, advance: Callable[[int], None] = ...) -> dict[str, Array]:
        """Each named response's maximum in each run. `advance` hears of runs as they finish."""
