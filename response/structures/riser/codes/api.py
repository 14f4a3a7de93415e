"""The limits of API RP 16Q (first edition, 1993, reaffirmed 2001) on stress and on flex joint angles."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from response.structures.riser.codes.top_tension import TensionRule
from response.structures.riser.measure import Measure
from response.structures.riser.pipe import Pipe

EDITION = "API RP 16Q, first edition (1993, reaffirmed 2001)"
UNCHECKED = "API's allowable stresses, its angle limit when not drilling and its reduction factor"
DRILLING_STRESS_FACTOR = 0.4  # by method A
STRESS_FACTOR = 0.67  # by method B, and whenever the rig is not drilling
DRILLING_ANGLE_DEG = 4.0
DRILLING_MEAN_ANGLE_DEG = 2.0
SHARE_OF_TRAVEL = 0.9  # of a joint's available angle, when not drilling


@dataclass(frozen=True, kw_only=True)
class Api:
    stress_factor: float  # the allowable stress over the yield strength
    angle_limits: Mapping[str, float]  # by response name, in degrees
    tension_rule: TensionRule

    def stress(self, pipe: Pipe, tension: Array, overpressure: Array) -> Measure:
        return von_mises(pipe, tension, overpressure, unit=self.stress_factor * pipe.strengths()[0])

    def angle(self, responses: Mapping[str, Array]) -> Array:
        return np.max([np.abs(responses[name]) / limit for name, limit in self.angle_limits.items()], axis=0)

    def in_words(self) -> str:
        angles = (f"{name.removesuffix('_deg').replace('_', ' ')} {v:g}°" for name, v in self.angle_limits.items())
        return f"{EDITION}, with limits: stress {self.stress_factor:g} of yield, {', '.join(angles)}"


def von_mises(pipe: Pipe, tension: Array, overpressure: Array, *, unit: float = 1.0) -> Measure:
    """The stress in the corroded pipe, over `unit`.

    With Lamé's stresses, its square is (effective tension / area + bending stress)² + 3 × shear², where the shear is
    half the hoop less the radial stress. Bending is taken at the outside and shear at the bore, each where it is
    greatest, so no point of the wall has more.
    """
    worn, ones = pipe.corroded(), np.ones_like(tension)
    shear = overpressure * worn.external_area / worn.steel_area
    return Measure(
        per_moment=ones / (worn.section_modulus * unit),
        tension=tension / (worn.steel_area * unit),
        per_change=ones / (worn.steel_area * unit),
        linear=ones,
        square=0 * ones,
        first=0 * ones,
        second=ones,
        constant=3 * (shear / unit) ** 2,
        is_root=True,
    )
