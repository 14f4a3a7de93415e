"""Root finding for a costly function of one variable whose values have confidence intervals."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from environment.common.arrays import Array
from reliability.estimate import Estimate

BEST, LOW, HIGH = range(3)
# Gives the excess over a limit, and the two ends of its interval. They are infinite where there is no answer.
Excess = Callable[[float], Array]
CLOSEST = 1e-6  # of the limit, and of the span searched
END_CLOSENESS = 0.1  # an interval's end need not be near, as it is interpolated afterwards


@dataclass(frozen=True, kw_only=True)
class Crossing:
    place: Estimate  # a point that was tried, and that meets the limit
    beyond: float  # the nearest point tried that does not
    is_open: bool  # the interval reaches a bound, and would go on past it

    @property
    def is_safe_above(self) -> bool:
        return self.place.value > self.beyond


@dataclass
class Search:
    """A search for roots. `closeness` is how near to zero the excess must be, as a share of its interval's width."""

    excess: Excess
    scan: list[float]  # ascending
    closeness: float = 0.01
    most_steps: int = 30
    tried: dict[float, Array] = field(default_factory=dict)

    def crossings(self) -> list[Crossing]:
        """Every root that the scan brackets. Two between neighbours in the scan hide each other."""
        breaks = {x: self._at(x)[BEST] > 0 for x in self.scan}
        brackets = [(b, a) if breaks[a] else (a, b) for a, b in pairwise(self.scan) if breaks[a] != breaks[b]]
        return [self._crossing(safe, unsafe) for safe, unsafe in brackets]

    def _at(self, x: float) -> Array:
        if x not in self.tried:
            self.tried[x] = self.excess(x)
        return self.tried[x]

    def _crossing(self, safe: float, unsafe: float) -> Crossing:
        safe, unsafe = self._narrowed(BEST, safe, unsafe)
        if self._at(safe)[LOW] == self._at(safe)[HIGH]:
            return Crossing(place=Estimate(safe), beyond=unsafe, is_open=False)
        outward = 1 if unsafe > safe else -1
        ends = self._end(HIGH, safe, -outward), self._end(LOW, safe, outward)
        place = Estimate(safe, (min(ends), max(ends)))
        return Crossing(place=place, beyond=unsafe, is_open=bool({*ends} & {self.scan[0], self.scan[-1]}))

    def _end(self, edge: int, start: float, direction: int) -> float:
        """Where one edge of the band crosses zero: past there, the runs can tell the excess from nothing."""
        onward = sorted((x for x in self.tried if (x - start) * direction >= 0), key=lambda x: abs(x - start))
        for near, far in pairwise(onward):
            if (self._at(near)[edge] > 0, self._at(far)[edge] > 0) == (edge == HIGH, edge == LOW):
                safe, unsafe = self._narrowed(edge, *((far, near) if edge == HIGH else (near, far)))
                return _zero(safe, unsafe, self._at(safe)[edge], self._at(unsafe)[edge])
            if edge == HIGH and self._at(near)[edge] <= 0:
                return near
        return onward[-1]

    def _narrowed(self, edge: int, safe: float, unsafe: float) -> tuple[float, float]:
        """False position, which halves the weight of an end that stays put twice (the Illinois rule)."""
        under, over, moved = self._at(safe)[edge], self._at(unsafe)[edge], 0
        for _ in range(self.most_steps):
            slack = self._slack(safe, self.closeness if edge == BEST else max(self.closeness, END_CLOSENESS))
            if -self._at(safe)[edge] <= slack or abs(unsafe - safe) <= CLOSEST * (self.scan[-1] - self.scan[0]):
                break
            if edge != BEST and self._at(unsafe)[edge] <= slack:
                break
            x = _zero(safe, unsafe, under + slack / 2, over + slack / 2)
            if (found := self._at(x)[edge]) > 0:
                under /= 2 if moved > 0 else 1
                unsafe, over, moved = x, found, 1
            else:
                over /= 2 if moved < 0 else 1
                safe, under, moved = x, found, -1
        return safe, unsafe

    def _slack(self, x: float, share: float) -> float:
        return max(share * float(self._at(x)[HIGH] - self._at(x)[LOW]), CLOSEST)


def _zero(safe: float, unsafe: float, under: float, over: float) -> float:
    """The zero of the chord, or the middle where the chord has none."""
    share = under / (under - over) if np.isfinite(over) and under <= 0 < over else 0.5
    return float(safe + share * (unsafe - safe))
