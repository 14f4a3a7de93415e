"""Welch's (1967) estimate of a spectrum, and what its moments give."""

from dataclasses import dataclass
from math import pi, sqrt

import numpy as np

from environment.common.arrays import Array


@dataclass(frozen=True, eq=False)
class Spectrum:
    """One-sided, by angular frequency in even steps from zero."""

    omega: Array
    density: Array

    def up_to(self, highest: float) -> "Spectrum":
        kept = self.omega <= highest * (1 + 1e-9)
        return Spectrum(self.omega[kept], self.density[kept])

    def moment(self, order: int) -> float:
        return float(self.density @ self.omega**order * self.omega[1])

    def holding(self, share: float) -> float:
        """The frequency below which this share of the variance lies."""
        cumulative = np.cumsum(self.density)
        return float(self.omega[max(np.searchsorted(cumulative, share * cumulative[-1]), 1)])

    @property
    def peak_period(self) -> float | None:
        """The period of the peak; None where the segments are too short to show it."""
        at = int(self.density.argmax())
        return 2 * pi / float(self.omega[at]) if at > 1 else None

    @property
    def zero_crossing_period(self) -> float:
        return 2 * pi * sqrt(self.moment(0) / self.moment(2))

    @property
    def bandwidth(self) -> float:
        """Cartwright and Longuet-Higgins (1956): 0 for one frequency, and toward 1 for many."""
        return sqrt(max(1 - self.moment(2) ** 2 / (self.moment(0) * self.moment(4)), 0.0))


def welch(values: Array, step: float, segment: float) -> Spectrum:
    """The spectrum of centred values. Hann windows of `segment` seconds overlap by half or more, end to end."""
    length = min(round(segment / step), len(values))
    starts = np.linspace(0, len(values) - length, -(-2 * (len(values) - length) // length) + 1).astype(int)
    window = np.sin(pi * np.arange(length) / length) ** 2
    power = np.zeros(length // 2 + 1)
    for start in starts:
        power += np.abs(np.fft.rfft(window * values[start : start + length])) ** 2
    power[1 : (length + 1) // 2] *= 2
    density = power * step / (2 * pi * len(starts) * (window @ window))
    return Spectrum(2 * pi * np.fft.rfftfreq(length, step), density)
