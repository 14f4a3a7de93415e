"""What holds the riser up, and how that force changes as the vessel heaves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Values
from environment.common.constants import GRAVITY


@dataclass(frozen=True, kw_only=True)
class Tensioners:
    """Lines of constant tension from a ring on the riser to the vessel. One is given; the rest mirror it."""

    lines: int
    line_tension: float
    ring_end: Sequence[float]  # x, y, z
    vessel_end: Sequence[float]
    ring_mass: float = 0.0

    @property
    def z(self) -> float:
        return self.ring_end[2]

    @property
    def lift(self) -> float:
        """The lines' upward force, less the ring's weight."""
        return self.upward_pull - GRAVITY * self.ring_mass

    @property
    def upward_pull(self) -> float:
        return float(self.pull * self.span[1] / np.hypot(*self.span))

    @property
    def pull(self) -> float:
        return self.lines * self.line_tension

    @property
    def span(self) -> tuple[float, float]:
        """A line's level run and its rise, at mid-stroke."""
        x, y, rise = np.subtract(self.vessel_end, self.ring_end)
        return float(np.hypot(x, y)), float(rise)

    def gained_lift(self, stroke: Values) -> Values:
        """The lines steepen as the vessel rises from the ring."""
        run, rise = self.span
        return self.pull * (rise + stroke) / np.hypot(run, rise + stroke) - self.upward_pull

    def stiffness(self) -> Array:
        """The second derivatives of tension × length, in the ring's x and slope and the vessel's x and tilt."""
        line = np.subtract(self.vessel_end, self.ring_end)
        length = np.linalg.norm(line)
        direction, ring_arm, vessel_arm = line / length, self.ring_end[0], self.vessel_end[0]
        stretch = np.array([[-1, 0, 1, self.vessel_end[2]], [0, 0, 0, 0], [0, ring_arm, 0, -vessel_arm]])
        swing = stretch.T @ (np.eye(3) - np.outer(direction, direction)) @ stretch / length
        return self.pull * (swing + direction[0] * np.diag([0, ring_arm, 0, -vessel_arm]))


@dataclass(frozen=True, kw_only=True)
class Heave:
    """The tensioners as one upright spring and dashpot.

    Their stroke is the vessel's rise plus the riser's set-down, counted from an upright riser in still water.
    """

    stroke_limit: float  # either way
    stiffness: float = 0.0
    damping: float = 0.0
