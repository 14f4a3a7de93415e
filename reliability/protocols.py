"""The two protocols that a structure offers to the statistics, which hand it only sea states and seeds."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

from environment.common.arrays import Array, Integers, Values
from environment.sea_states import SeaStates

# Takes the positions of some runs among those asked for, and each response's values in them.
Finished = Callable[[Integers, dict[str, Array]], None]


class ShortTerm(Protocol):
    """The distribution of the largest response in each of an array of sea states."""

    def log_cdf(self, x: Values) -> Array:
        """ln F, from which an exceedance of 1e-8 can still be had."""

    def quantile(self, probability: Values) -> Array: ...


@runtime_checkable
class DistributionModel(Protocol):
    def short_term(self, states: SeaStates) -> ShortTerm: ...


class Simulator(Protocol):
    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = ...) -> dict[str, Array]:
        """Each named response's maximum in each run.

        `finished` hears of each run once, as soon as it ends, in any order, and in the caller's thread.
        """
