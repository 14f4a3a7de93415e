"""Gathers the counts of one quantity over a design's runs, in memory that hardly grows with them."""

from collections.abc import Iterator
from typing import IO

import numpy as np

from environment.common.arrays import Array
from reliability.fatigue.counting import Count
from reliability.fatigue.design import Design

GRAIN = 2.0**-44  # cycles a second. Whole multiples of it add up exactly, and so alike in any order
BLOCK = 2**20  # numbers read at a time


class Tally:
    """The runs' damage rates. Those at every place go to `spool`, since the worst place is known only at the end."""

    def __init__(self, design: Design, spool: IO[bytes]) -> None:
        self.design, self._spool = design, spool
        self.seconds = np.zeros(len(design))  # 0 for a run that failed
        self.missed = np.zeros(len(design))
        self._grains: Array = np.zeros((0, 0))

    def add(self, position: int, count: Count) -> None:
        if not self._grains.size:
            self._grains = np.zeros(count.cycles.shape)
        self._grains += np.rint(count.cycles * np.float64(self.design.weights[position] / count.seconds / GRAIN))
        self.seconds[position], self.missed[position] = count.seconds, count.missed
        self._spool.seek(position * count.damage.nbytes)
        self._spool.write((count.damage / count.seconds).tobytes())

    def sums(self, weights: Array) -> Array:
        """The rate at each place, for each row of weights on the runs."""
        return np.sum([weights[:, start : start + len(rows)] @ rows for start, rows in self._blocks()], axis=0)

    def rates(self, place: int) -> Array:
        """Each run's damage rate at one place."""
        rates = np.zeros(len(self.design))
        for start, rows in self._blocks():
            rates[start : start + len(rows)] = rows[:, place]
        return rates

    def cycle_rates(self, place: int) -> Array:
        """The weighted cycles a second in each class of range."""
        return self._grains[place] * GRAIN

    def _blocks(self) -> Iterator[tuple[int, Array]]:
        places, start = len(self._grains), 0
        self._spool.seek(0)
        while data := self._spool.read(8 * places * max(BLOCK // places, 1)):
            rows = np.frombuffer(data).reshape(-1, places)
            yield start, rows
            start += len(rows)
