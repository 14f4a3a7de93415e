"""The codes, applied to one cross-section under given loads."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from response.structures.riser.codes.api import von_mises
from response.structures.riser.codes.dnv import Dnv
from response.structures.riser.pipe import Pipe


@dataclass(frozen=True, kw_only=True)
class Loads:
    """The environmental parts add to the functional ones, with their signs. Tensions are effective."""

    functional_moment: float
    environmental_moment: float
    functional_tension: float
    environmental_tension: float
    internal_pressure: float
    external_pressure: float
    incidental_pressure: float  # inside, for burst
    least_internal_pressure: float

    @property
    def overpressures(self) -> Array:
        """With the design pressure inside, and with the least."""
        return np.array([self.internal_pressure, self.least_internal_pressure]) - self.external_pressure


def utilisations(pipe: Pipe, loads: Loads, dnv: Dnv, stress_factor: float | None) -> dict[str, float]:
    """API RP 16Q's stress is checked only if its factor is given."""
    found = {
        "combined_loading": max(_combined_loading(pipe, loads, factors) for factors in dnv.combinations()),
        "burst": float(dnv.burst(pipe, np.array(loads.incidental_pressure - loads.external_pressure))),
        "collapse": float(dnv.collapse(pipe, loads.overpressures).max()),
    }
    if stress_factor:
        found["api_stress"] = stress(pipe, loads) / (stress_factor * pipe.strengths()[0])
    return found


def stress(pipe: Pipe, loads: Loads) -> float:
    """Von Mises, with no factor on any load."""
    measure = von_mises(pipe, np.full(2, loads.functional_tension, dtype=float), loads.overpressures)
    return float(measure.at(loads.functional_moment + loads.environmental_moment, loads.environmental_tension).max())


def _combined_loading(pipe: Pipe, loads: Loads, dnv: Dnv) -> float:
    measure = dnv.combined_loading(pipe, np.full(2, loads.functional_tension, dtype=float), loads.overpressures)
    # The measure gives the whole moment the environmental factor.
    moment = loads.environmental_moment + loads.functional_moment * dnv.functional_factor / dnv.environmental_factor
    return float(measure.at(moment, loads.environmental_tension).max())
