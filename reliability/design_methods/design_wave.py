"""The design-wave method: one regular wave of the q-probability height, at its worst period. NORSOK N-003."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from math import isfinite, sqrt

import numpy as np

from environment.errors import InputError
from reliability.design_methods.comparison import MethodComparison
from reliability.estimate import Estimate

NORSOK_RATIO = 1.9  # of the wave's height to the marginal Hs
PERIODS, HALVINGS = 9, 4


@dataclass(frozen=True, kw_only=True)
class DesignWave:
    height: Estimate
    rule: str  # by which the height was found
    theory: str
    band: tuple[float, float]  # of periods
    period: float  # the worst
    response: MethodComparison
    tried: dict[float, float]  # the response at each period that gave one


def norsok_periods(height: float) -> tuple[float, float]:
    """
    >>> norsok_periods(26.0)[0]
    13.0
    """
    return sqrt(6.5 * height), sqrt(11 * height)


@dataclass
class PeriodSearch:
    """Waves of one height. `respond` takes a period and gives each response, signed so that the larger is worse."""

    respond: Callable[[float], Mapping[str, float]]
    band: tuple[float, float]
    found: dict[float, Mapping[str, float]] = field(default_factory=dict)
    refused: dict[float, str] = field(default_factory=dict)  # with the reason

    def run(self, names: Iterable[str], natural_periods: Iterable[float]) -> None:
        """Even steps and every resonance in the band, and then ever closer on each side of each response's worst."""
        low, high = self.band
        for period in (*np.linspace(low, high, PERIODS).tolist(), *(t for t in natural_periods if low < t < high)):
            self._try(period)
        for name in names:
            for _ in range(HALVINGS if self.curve(name) else 0):
                periods, worst = sorted([*self.found, *self.refused]), self.worst(name)[0]
                at = periods.index(worst)
                for neighbour in periods[max(at - 1, 0) : at + 2]:
                    if abs(neighbour - worst) > 1.5 * (high - low) / (PERIODS - 1) / 2**HALVINGS:
                        self._try((worst + neighbour) / 2)

    def curve(self, name: str) -> dict[float, float]:
        return {t: each[name] for t, each in sorted(self.found.items()) if name in each}

    def worst(self, name: str) -> tuple[float, float]:
        """The period and the response."""
        return max(self.curve(name).items(), key=lambda item: item[1])

    def _try(self, period: float) -> None:
        if period in self.found or period in self.refused:
            return
        try:
            values = self.respond(period)
        except InputError as error:
            self.refused[period] = str(error)
            return
        if all(map(isfinite, values.values())):
            self.found[period] = values
        else:
            self.refused[period] = "the response is not a finite number."
