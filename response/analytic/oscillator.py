"""A linear oscillator with unit static gain on the wave elevation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array, Values
from environment.sea_states import SeaStates
from environment.spectra.moments import MomentTable
from environment.spectra.shapes import Spectrum


@dataclass(frozen=True)
class GaussianMaximum:
    """The maximum of a Gaussian process whose upcrossings are independent. Rice (1945)."""

    variance: Array
    upcrossings: Array  # of the mean, in one sea state
    mean: float = 0.0

    def log_cdf(self, x: Values) -> Array:
        return -self.upcrossings * np.exp(-np.square(np.maximum(x - self.mean, 0.0)) / (2 * self.variance))

    def quantile(self, probability: Values) -> Array:
        reduced = np.maximum(np.log(self.upcrossings / -np.log(probability)), 0.0)
        return self.mean + np.sqrt(2 * self.variance * reduced)


@dataclass(frozen=True, kw_only=True)
class Oscillator:
    spectrum: Spectrum
    duration: float
    natural_period: float
    damping_ratio: float

    def gain(self, omega: Values) -> Values:
        ratio = omega * self.natural_period / (2 * np.pi)
        return 1 / np.hypot(1 - ratio**2, 2 * self.damping_ratio * ratio)

    @property
    def decay_time(self) -> float:
        """Seconds in which a free swing falls by a factor of e."""
        return self.natural_period / (2 * np.pi * self.damping_ratio)

    def short_term(self, states: SeaStates) -> GaussianMaximum:
        m0, m2 = self._moments.at(states.hs, states.tp)
        return GaussianMaximum(m0, self.duration / (2 * np.pi) * np.sqrt(m2 / m0))

    @cached_property
    def _moments(self) -> MomentTable:
        omega, widths = self._frequencies()
        weights = widths * self.gain(omega) ** 2
        return MomentTable(self.spectrum.density, omega, np.array([weights, weights * omega**2]))

    def _frequencies(self) -> tuple[Array, Array]:
        """Nodes and widths that resolve the wave spectrum everywhere, and crowd at the resonance."""
        natural = 2 * np.pi / self.natural_period
        low, high = np.log(min(0.01 / natural, 0.1)), np.log(max(300 / natural, 30))
        stretched = np.linspace(np.arcsinh(low / self.damping_ratio), np.arcsinh(high / self.damping_ratio), 200_000)
        log_ratio = self.damping_ratio * np.sinh(stretched)
        index = 50 * log_ratio + 3 * stretched
        nodes = np.interp(np.arange(index[0], index[-1]), index, log_ratio)
        omega = natural * np.exp(nodes)
        return omega, omega / (50 + 3 / np.hypot(nodes, self.damping_ratio))
