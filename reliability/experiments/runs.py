"""The runs of a simulator, each with a seed of its own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from environment.probability import Level
from environment.sea_states import SeaState, SeaStates

SEED_RANGE = 2**31 - 1  # a prime; seeds below it suit any generator that takes a signed 32-bit integer
SEED_STRIDE = 1_327_217_885
WORST_STATE = "worst state"
SAMPLING = "sampling"  # the purpose of runs that only check the surface, and stay out of its fit
PLAIN = "{:.4g}".format


def run_seeds(seed: int, start: int, count: int) -> Integers:
    """Part of a sequence of distinct seeds that follows from the study's."""
    first = np.random.default_rng(seed).integers(SEED_RANGE)
    return 1 + (first + SEED_STRIDE * np.arange(start, start + count, dtype=np.int64)) % SEED_RANGE


@dataclass(frozen=True)
class Cases:
    """Sea states to run. A weight is the density of such sea states over the density that the case was drawn from."""

    states: SeaStates
    purposes: NDArray[np.str_]
    weights: Array  # NaN where the case was not drawn from a known density

    @classmethod
    def of(cls, purpose: str, states: SeaStates, weights: Array | None = None) -> "Cases":
        if weights is None:
            weights = np.full(len(states), np.nan)
        return cls(states, np.full(len(states), purpose), weights)

    @classmethod
    def joined(cls, *parts: "Cases") -> "Cases":
        return cls(
            states=SeaStates.joined(*(part.states for part in parts)),
            purposes=np.concatenate([part.purposes for part in parts]),
            weights=np.concatenate([part.weights for part in parts]),
        )

    def select(self, rows: list[int]) -> "Cases":
        return Cases(self.states.select(rows), self.purposes[rows], self.weights[rows])

    def __len__(self) -> int:
        return len(self.states)


@dataclass(frozen=True, kw_only=True)
class Sample:
    """The runs that gave one response. For a minimum, `maxima` is its negative and `sign` is −1."""

    name: str
    sign: float
    states: SeaStates
    maxima: Array
    weights: Array
    in_words: Callable[[float], str] = PLAIN  # a value of the response, for a warning

    def select(self, rows: NDArray[np.int64 | np.bool_]) -> "Sample":
        return replace(self, states=self.states.select(rows), maxima=self.maxima[rows], weights=self.weights[rows])

    def __len__(self) -> int:
        return len(self.maxima)

    def without(self, rows: Integers) -> "Sample":
        return self.select(np.delete(np.arange(len(self)), rows))

    @cached_property
    def by_state(self) -> dict[SeaState, Array]:
        """The maxima in each distinct sea state, in rising order of Hs and then of the other variables."""
        order = np.lexsort([*self.states.columns.values()][::-1])
        groups: dict[SeaState, list[int]] = {}
        for state, row in zip(self.states.select(order).rows(), order, strict=True):
            groups.setdefault(state, []).append(row)
        return {state: self.maxima[rows] for state, rows in groups.items()}

    def attribute(self, diagnostics: Iterable[Diagnostic], level: Level | None = None) -> list[Diagnostic]:
        """The diagnostics, marked as being about this response, and about one level if that is given."""
        place = f"{self.name} at q = {level.q:.3g}: " if level else f"{self.name}: "
        return [each.prefixed(place).about(self.name) for each in diagnostics]

    def shown(self, x: float) -> str:
        return self.in_words(self.sign * x + 0.0)


@dataclass(frozen=True, kw_only=True)
class Runs:
    cases: Cases = field(default_factory=lambda: Cases.of("", SeaStates.of()))
    seeds: Integers = field(default_factory=lambda: np.empty(0, np.int64))
    values: dict[str, Array] = field(default_factory=dict)  # as the simulator gave them; NaN where it gave none
    minima: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self.cases)

    @property
    def finished(self) -> int:
        """How many gave at least one response."""
        return int(np.isfinite([*self.values.values()]).any(axis=0).sum())

    @property
    def most_missing(self) -> int:
        """How many runs lack the response that most of them lack."""
        return max((int(np.isnan(values).sum()) for values in self.values.values()), default=0)

    def with_more(self, cases: Cases, seeds: Integers, values: dict[str, Array]) -> "Runs":
        joined = {name: np.concatenate([self.values.get(name, []), values[name]]) for name in self.values or values}
        return replace(self, cases=Cases.joined(self.cases, cases), seeds=np.append(self.seeds, seeds), values=joined)

    def sample(self, name: str, *, sampling: bool = False) -> Sample:
        """The runs for the fit, or those for importance sampling alone."""
        sign = -1.0 if name in self.minima else 1.0
        maxima = sign * self.values[name]
        whole = Sample(name=name, sign=sign, states=self.cases.states, maxima=maxima, weights=self.cases.weights)
        is_for_sampling = self.cases.purposes == SAMPLING
        return whole.select(np.isfinite(maxima) & (is_for_sampling == sampling))

    def next_seeds(self, seed: int, count: int) -> Integers:
        """The next seeds of the study's sequence, without any that a run has already."""
        seeds = run_seeds(seed, len(self), count + len(self))
        return seeds[~np.isin(seeds, self.seeds)][:count]
