"""The runs made on a simulator, each with a seed of its own."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from environment.arrays import Array, Integers
from environment.errors import InputError
from reliability.seam import Simulator

SEED_RANGE = 2**31 - 1  # a prime; seeds below it suit any generator that takes a signed 32-bit integer
SEED_STRIDE = 1_327_217_885


def run_seeds(seed: int, start: int, count: int) -> Integers:
    """Part of a sequence of distinct seeds that follows from the study's."""
    first = np.random.default_rng(seed).integers(SEED_RANGE)
    return 1 + (first + SEED_STRIDE * np.arange(start, start + count, dtype=np.int64)) % SEED_RANGE


@dataclass(frozen=True, kw_only=True)
class Batch:
    purpose: str
    hs: Array
    tp: Array
    seeds: Integers
    maxima: dict[str, Array]


@dataclass
class Runs:
    simulator: Simulator
    seed: int
    advance: Callable[[int], None]
    batches: list[Batch] = field(default_factory=list)

    def __len__(self) -> int:
        return sum(len(batch.hs) for batch in self.batches)

    @property
    def names(self) -> list[str]:
        return list(self.batches[0].maxima)

    def make(self, purpose: str, hs: Array, tp: Array) -> dict[str, Array]:
        seeds = run_seeds(self.seed, len(self), len(hs))
        maxima = self.simulator.simulate(hs, tp, seeds, self.advance)
        if self.batches and set(maxima) != set(self.names):
            raise InputError(
                f"the simulator gave the responses {sorted(maxima)}, but {sorted(self.names)} in earlier runs. "
                "Return the same responses from every run."
            )
        self.batches.append(Batch(purpose=purpose, hs=hs, tp=tp, seeds=seeds, maxima=maxima))
        return maxima

    def so_far(self, name: str) -> tuple[Array, Array, Array]:
        """Hs, Tp and this response's maximum in every run."""
        hs, tp, maxima = np.hstack([[batch.hs, batch.tp, batch.maxima[name]] for batch in self.batches])
        return hs, tp, maxima
