"""Environmental contours."""

from dataclasses import dataclass

import numpy as np

from environment.arrays import Array
from environment.climate import Climate
from environment.levels import Level


@dataclass(frozen=True)
class Contour:
    """Points round a contour, from its largest Hs. The period is of the joint model's kind."""

    level: Level
    hs: Array
    period: Array


def iform(climate: Climate, level: Level, *, points: int = 360) -> Contour:
    """The inverse first-order reliability contour. Winterstein et al. (1993)."""
    radius = level.reliability_index(climate.states_per_year)
    angle = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return Contour(level, *climate.joint.from_normal(radius * np.cos(angle), radius * np.sin(angle)))
