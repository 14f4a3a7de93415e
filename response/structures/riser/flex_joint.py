"""A flex joint whose moment is not proportional to its angle."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Values


@dataclass(frozen=True, kw_only=True)
class JointCurve:
    """Elastic, the same in every direction, and linear between points that start at zero. The last slope goes on."""

    angles: tuple[float, ...]  # rad
    moments: tuple[float, ...]

    @property
    def slopes(self) -> Array:
        return np.diff(self.moments) / np.diff(self.angles)

    def excess(self, angle: Values) -> Array:
        """The moment at this size of angle, less that of the first slope alone."""
        return np.maximum(np.subtract.outer(angle, self.angles[1:-1]), 0) @ np.diff(self.slopes)

    def knees(self, flexibility: float) -> Array:
        """Rows (r, c) such that the excess is the sum of c × max(free − r, 0).

        `free` is the angle that there would be without the excess, which takes `flexibility` × itself off it.
        """
        inner, gained = np.array(self.angles[1:-1]), self.slopes - self.slopes[0]
        slopes = gained / (1 + flexibility * gained)
        return np.column_stack([inner + flexibility * self.excess(inner), np.diff(slopes)])

    def reaction(self, free: Array, flexibility: float) -> Array:
        """The excess as a generalised force on the joint, where `free` has a component for each plane."""
        size, (starts, slopes) = np.linalg.norm(free), self.knees(flexibility).T
        return -(np.maximum(size - starts, 0) @ slopes) * free / max(size, 1e-30)
