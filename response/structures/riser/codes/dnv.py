"""DNV-OS-F201 (October 2010), section 5, in its load and resistance factor form.

`overpressure` is the pressure inside less that outside.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import acos, cos, pi, sqrt

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from response.structures.riser.measure import Measure
from response.structures.riser.pipe import Pipe

EDITION = "DNV-OS-F201, October 2010"
UNCHECKED = "DNV's combined loading under external overpressure, its ALS and SLS factors, its cap on strain hardening"
SAFETY_CLASS_FACTORS = {"low": 1.04, "normal": 1.14, "high": 1.26}
LIMIT_STATES = {
    "uls": {"functional_factor": 1.1, "environmental_factor": 1.3, "material_factor": 1.15},
    "als": {"functional_factor": 1.0, "environmental_factor": 1.0, "material_factor": 1.15},
    "sls": {"functional_factor": 1.0, "environmental_factor": 1.0, "material_factor": 1.0},
}
INCIDENTAL_RATIO = 1.1  # of the incidental to the design pressure at the surface
LEAST_OVALITY = 0.005
GREATEST_HARDENING = 1.2
# DNV-OS-F101, whose local buckling formulas and line pipe this code takes over, stops at these.
GREATEST_SLENDERNESS = 45.0
GREATEST_YIELD_STRENGTH = 555e6


@dataclass(frozen=True, kw_only=True)
class Dnv:
    safety_class_factor: float = SAFETY_CLASS_FACTORS["normal"]
    material_factor: float = LIMIT_STATES["uls"]["material_factor"]
    functional_factor: float = LIMIT_STATES["uls"]["functional_factor"]
    environmental_factor: float = LIMIT_STATES["uls"]["environmental_factor"]
    strength_factor: float = 0.96  # alpha_U, on both strengths

    @property
    def resistance_factor(self) -> float:
        return self.safety_class_factor * self.material_factor

    def strengths(self, pipe: Pipe) -> tuple[float, float]:
        fy, fu = pipe.strengths()
        return self.strength_factor * fy, self.strength_factor * fu

    def burst_pressure(self, pipe: Pipe, wall: float) -> float:
        fy, fu = self.strengths(pipe)
        return 2 / sqrt(3) * 2 * wall / (pipe.outer_diameter - wall) * min(fy, fu / 1.15)

    def collapse_pressure(self, pipe: Pipe, wall: float) -> float:
        """The root of (p − elastic)(p² − plastic²) = p × elastic × plastic × ovality × D/t that is under both."""
        thickness = wall / pipe.outer_diameter
        elastic = 2 * pipe.youngs_modulus * thickness**3 / (1 - pipe.poisson_ratio**2)
        plastic = 2 * thickness * self.strengths(pipe)[0] * pipe.fabrication_factor
        imperfection = elastic * plastic * max(pipe.ovality, LEAST_OVALITY) / thickness
        return _middle_root(-elastic, -(plastic**2) - imperfection, elastic * plastic**2)

    def burst(self, pipe: Pipe, overpressure: Array) -> Array:
        return self.resistance_factor * np.maximum(overpressure, 0) / self.burst_pressure(pipe, pipe.thinnest_wall)

    def collapse(self, pipe: Pipe, overpressure: Array) -> Array:
        return self.resistance_factor * np.maximum(-overpressure, 0) / self.collapse_pressure(pipe, pipe.thinnest_wall)

    def plastic_resistances(self, pipe: Pipe, overpressure: Array) -> tuple[Array, Array]:
        """Mk and Tk."""
        (fy, fu), wall, diameter = self.strengths(pipe), pipe.corroded_wall, pipe.outer_diameter
        hoop = 2 / sqrt(3) * np.maximum(overpressure, 0) / self.burst_pressure(pipe, wall)
        beta = (0.4 + hoop) * np.clip((60 - diameter / wall) / 45, 0, 1)
        flow_stress = fy * np.minimum(1 - beta + beta * fu / fy, GREATEST_HARDENING)
        return flow_stress * (diameter - wall) ** 2 * wall, flow_stress * pi * (diameter - wall) * wall

    def combined_loading(self, pipe: Pipe, tension: Array, overpressure: Array) -> Measure:
        """The criterion's left side. `tension` is functional; the moment and the change in tension are not."""
        plastic_moment, plastic_tension = self.plastic_resistances(pipe, overpressure)
        is_internal, factor = overpressure >= 0, self.resistance_factor
        bursting = np.maximum(overpressure, 0) / self.burst_pressure(pipe, pipe.corroded_wall)
        collapsing = np.maximum(-overpressure, 0) / self.collapse_pressure(pipe, pipe.corroded_wall)
        return Measure(
            per_moment=self.environmental_factor * np.sqrt(np.maximum(1 - bursting**2, 0)) / plastic_moment,
            tension=self.functional_factor * tension / plastic_tension,
            per_change=self.environmental_factor / plastic_tension,
            linear=np.zeros_like(tension),
            square=np.ones_like(tension),
            first=np.where(is_internal, factor, 0.0),
            second=np.where(is_internal, 0.0, factor**2),
            constant=bursting**2 + (factor * collapsing) ** 2,
        )

    def combinations(self) -> Iterator["Dnv"]:
        """A load that relieves the other takes the inverse of its factor. The worst of the four counts."""
        functional, environmental = self.functional_factor, self.environmental_factor
        for first, second in product((functional, 1 / functional), (environmental, 1 / environmental)):
            yield replace(self, functional_factor=first, environmental_factor=second)

    def in_words(self) -> str:
        return (
            f"{EDITION}, with load factors {self.functional_factor:g} (functional) and "
            f"{self.environmental_factor:g} (environmental), safety class factor {self.safety_class_factor:g}, "
            f"material factor {self.material_factor:g} and strength factor {self.strength_factor:g}"
        )


def check_pipe_range(pipe: Pipe) -> Iterator[Diagnostic]:
    slenderness = pipe.outer_diameter / pipe.corroded_wall
    if slenderness > GREATEST_SLENDERNESS:
        yield Diagnostic(
            "dnv-wall-too-thin",
            f"the pipe's D/t is {slenderness:.1f}, and DNV's combined loading formulas hold up to "
            f"{GREATEST_SLENDERNESS:g}. So thin a wall may buckle locally at a utilisation under 1.",
        )
    if pipe.strengths()[0] > GREATEST_YIELD_STRENGTH:
        yield Diagnostic(
            "dnv-steel-too-strong",
            f"the yield strength is {pipe.strengths()[0] / 1e6:g} MPa, and DNV's line pipe stops at "
            f"{GREATEST_YIELD_STRENGTH / 1e6:g} MPa (X80). Its factors may not cover this steel.",
        )
    if pipe.ovality < LEAST_OVALITY:
        yield Diagnostic(
            "dnv-ovality-raised",
            f"the ovality of {pipe.ovality:g} is under the least that DNV allows for, so {LEAST_OVALITY:g} is used.",
        )


def _middle_root(b: float, c: float, d: float) -> float:
    """Of x³ + b x² + c x + d, which must have three real roots.

    >>> round(_middle_root(-6.0, 11.0, -6.0), 9)
    2.0
    """
    u = (c - b**2 / 3) / 3
    v = (2 * b**3 / 27 - b * c / 3 + d) / 2
    angle = acos(min(max(-v / sqrt(-(u**3)), -1.0), 1.0))
    return -2 * sqrt(-u) * cos((angle + pi) / 3) - b / 3
