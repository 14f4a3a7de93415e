"""The highest wave in a sea state, from crest to trough."""

from dataclasses import dataclass

import numpy as np

from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum
from response.analytic.crest import HighestCrest

# The Weibull scale over Hs, and the shape. Forristall (1978) has P(H > h) = exp(−(4h/Hs)^2.126 / 8.42).
WEIBULL = {"forristall": (8.42 ** (1 / 2.126) / 4, 2.126), "rayleigh": (0.5**0.5, 2.0)}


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
