"""The highest crest in a sea state (Forristall, 2000), and the highest wave from crest to trough."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Values
from environment.common.constants import GRAVITY
from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum
from response.waves.linear import wavenumber
from response.waves.sea import Sea

STEEPEST = 0.2  # Joint models reach steeper seas than exist, where the fitted shape would fall to zero.
# The Weibull scale over Hs, and the shape. Forristall (1978) has P(H > h) = exp(−(4h/Hs)^2.126 / 8.42).
WEIBULL = {"forristall": (8.42 ** (1 / 2.126) / 4, 2.126), "rayleigh": (0.5**0.5, 2.0)}


@dataclass(frozen=True)
class HighestCrest:
    """The largest of a number of independent Weibull crests."""

    scale: Array
    shape: Array
    waves: Array

    def log_cdf(self, x: Values) -> Array:
        reduced = np.log(np.maximum(x, 1e-12) / self.scale) * self.shape
        exceedance = np.exp(-np.exp(np.minimum(reduced, 10.0)))
        return self.waves * np.log1p(-np.minimum(exceedance, 1 - 1e-15))

    def quantile(self, probability: Values) -> Array:
        return self.scale * (-np.log(-np.expm1(np.log(probability) / self.waves))) ** (1 / self.shape)


@dataclass(frozen=True, kw_only=True)
class Crest:
    sea: Sea
    short_crested: bool = True

    def short_term(self, states: SeaStates) -> HighestCrest:
        tm01, tm02 = self.sea.spectrum.mean_periods(states.hs, states.tp)
        steepness = np.minimum(2 * np.pi * states.hs / (GRAVITY * tm01**2), STEEPEST)
        ursell = self.ursell_number(states)
        if self.short_crested:
            alpha = 0.3536 + 0.2568 * steepness + 0.0800 * ursell
            beta = 2 - 1.7912 * steepness - 0.5302 * ursell + 0.2824 * ursell**2
        else:
            alpha = 0.3536 + 0.2892 * steepness + 0.1060 * ursell
            beta = 2 - 2.1597 * steepness + 0.0968 * ursell**2
        return HighestCrest(alpha * states.hs, beta, self.sea.duration / tm02)

    def ursell_number(self, states: SeaStates) -> Array:
        tm01, _ = self.sea.spectrum.mean_periods(states.hs, states.tp)
        return states.hs / (wavenumber(2 * np.pi / tm01, self.sea.depth) ** 2 * self.sea.depth**3)


@dataclass(frozen=True, kw_only=True)
class WaveHeight:
    spectrum: Spectrum
    duration: float
    distribution: str

    def short_term(self, states: SeaStates) -> HighestCrest:
        """The largest of as many independent heights as there are zero upcrossings."""
        scale, shape = WEIBULL[self.distribution]
        _, tm02 = self.spectrum.mean_periods(states.hs, states.tp)
        return HighestCrest(scale * states.hs, np.full_like(states.hs, shape), self.duration / tm02)
