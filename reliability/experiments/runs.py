"""The runs of a simulator, each with a seed of its own."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers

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

    hs: Array
    tp: Array
    purposes: NDArray[np.str_]
    weights: Array  # NaN where the case was not drawn from a known density

    @classmethod
    def of(cls, purpose: str, hs: Array, tp: Array, weights: Array | None = None) -> "Cases":
        return cls(hs, tp, np.full(len(hs), purpose), np.full(len(hs), np.nan) if weights is None else weights)

    @classmethod
    def joined(cls, *parts: "Cases") -> "Cases":
        return cls(*(np.concatenate([getattr(part, column.name) for part in parts]) for column in fields(cls)))

    def __len__(self) -> int:
        return len(self.hs)


@dataclass(frozen=True, kw_only=True)
class Sample:
    """The runs that gave one response. For a minimum, `maxima` is its negative and `sign` is −1."""

    name: str
    sign: float
    hs: Array
    tp: Array
    maxima: Array
    weights: Array
    in_words: Callable[[float], str] = PLAIN  # a value of the response, for a warning

    def select(self, positions: Integers) -> "Sample":
        hs, tp, maxima, weights = (column[positions] for column in (self.hs, self.tp, self.maxima, self.weights))
        return replace(self, hs=hs, tp=tp, maxima=maxima, weights=weights)

    def without(self, positions: Integers) -> "Sample":
        return self.select(np.delete(np.arange(len(self.maxima)), positions))

    def shown(self, x: float) -> str:
        return self.in_words(self.sign * x + 0.0)


@dataclass(frozen=True, kw_only=True)
class Runs:
    cases: Cases = field(default_factory=lambda: Cases.of("", np.empty(0), np.empty(0)))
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
        names = self.values or values
        joined = {name: np.concatenate([self.values.get(name, []), values[name]]) for name in names}
        cases, seeds = Cases.joined(self.cases, cases), np.concatenate([self.seeds, seeds])
        return Runs(cases=cases, seeds=seeds, values=joined, minima=self.minima)

    def sample(self, name: str, *, sampling: bool = False) -> Sample:
        """The runs for the fit, or those made for importance sampling alone."""
        cases, sign = self.cases, -1.0 if name in self.minima else 1.0
        kept = np.isfinite(self.values[name]) & ((cases.purposes == SAMPLING) == sampling)
        maxima = sign * self.values[name][kept]
        return Sample(
            name=name, sign=sign, hs=cases.hs[kept], tp=cases.tp[kept], maxima=maxima, weights=cases.weights[kept]
        )

    def next_seeds(self, seed: int, count: int) -> Integers:
        """They go on from the runs so far, and pass over any that a run has already."""
        seeds = run_seeds(seed, len(self), count + len(self))
        return seeds[~np.isin(seeds, self.seeds)][:count]
