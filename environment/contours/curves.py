"""Four ways to draw a contour, each as a closed curve that can be read at any angle. None uses random numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from environment.climate import Climate, Joint
from environment.common.arrays import Array
from environment.contours.density import density_radii
from environment.contours.half_planes import half_plane_outline
from environment.probability import Level, radius_leaving_out

ContourMethod = Literal["iform", "isorm", "highest-density", "direct-sampling"]


@dataclass(frozen=True)
class Curve:
    """Hs and the model's period by angle. The highest sea is near 0, and the long periods near π/2."""

    at: Callable[[Array], tuple[Array, Array]]
    outside: float | None  # the model's share of the sea states outside, where a formula gives it


def curve(climate: Climate, level: Level, method: ContourMethod, *, coarse: bool = False) -> Curve:
    """IFORM is from Winterstein et al. (1993), and ISORM from Chai and Leira (2018). `coarse` is for resamples."""
    joint, p = climate.joint, level.per_state(climate.states_per_year)
    if method == "highest-density":
        angles, radii = density_radii(joint, p, coarse=coarse)
        return Curve(_polar(joint, lambda angle: np.interp(angle, angles, radii, period=2 * np.pi)), p)
    if method == "direct-sampling":
        return Curve(half_plane_outline(joint, p, coarse=coarse), None)
    radius = float(-ndtri(p) if method == "iform" else radius_leaving_out(p))
    return Curve(_polar(joint, lambda _: radius), float(np.exp(-(radius**2) / 2)))


def _polar(joint: Joint, radius: Callable[[Array], Array | float]) -> Callable[[Array], tuple[Array, Array]]:
    return lambda angle: joint.from_normal(radius(angle) * np.cos(angle), radius(angle) * np.sin(angle))
