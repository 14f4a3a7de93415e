"""A motion in two components, seen along any direction. Stange (2012), section 5.3.

Directions are in degrees from x toward y. One and its opposite are the same.
"""

from dataclasses import dataclass
from math import atan2, degrees, radians, sqrt

import numpy as np

from environment.common.arrays import Array

CONTROL_PLANES = tuple(22.5 * plane for plane in range(8))


def along(values: Array, direction_deg: float) -> Array:
    """The motion in one direction. A single component is its own only direction."""
    if len(values) == 1:
        return values[0]
    angle = radians(direction_deg)
    return np.round([np.cos(angle), np.sin(angle)], 15) @ values  # so that x adds exactly nothing at 90°


@dataclass(frozen=True)
class Ellipse:
    """The principal standard deviations."""

    largest: float
    least: float
    direction_deg: float  # of the largest, from 0 to 180

    @classmethod
    def of(cls, values: Array) -> "Ellipse":
        covariance = np.cov(values, bias=True)
        least, largest = np.sqrt(np.maximum(np.linalg.eigvalsh(covariance), 0.0)).tolist()
        angle = degrees(atan2(2 * covariance[0, 1], covariance[0, 0] - covariance[1, 1])) / 2
        return cls(largest, least, round(angle, 9) % 180)

    def deviation(self, direction_deg: float) -> float:
        """
        >>> Ellipse(2.0, 1.0, 30.0).deviation(120.0)
        1.0
        """
        share = float(np.cos(radians(direction_deg - self.direction_deg))) ** 2
        return sqrt(share * self.largest**2 + (1 - share) * self.least**2)
