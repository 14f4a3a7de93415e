"""Like lines round a hull, with their loads and stiffness in six degrees of freedom.

A pose is surge, sway, heave, roll, pitch and yaw of the hull's point that lies at the origin at rest. The hull turns by
yaw, then roll, then pitch, about fixed axes. Moments are about that point, wherever it has moved to.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from environment.common.arrays import Array
from response.loads.mooring.catenary import Catenary

NUDGES = np.array([1e-3, 1e-3, 1e-3, 1e-5, 1e-5, 1e-5])  # m and rad


@dataclass(frozen=True, kw_only=True)
class Mooring(ABC):
    azimuths_deg: tuple[float, ...]  # from the hull to each anchor, anticlockwise from x
    fairlead_radius: float
    fairlead_z: float

    @abstractmethod
    def pull_at(self, fairleads: Array) -> Array:
        """Each line's force on a fairlead at these places. Both are [..., line, axis]."""

    def ring(self, radius: float, z: float) -> Array:
        """A point at each azimuth, as [line, axis]."""
        turn = np.radians(self.azimuths_deg)
        return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), np.full(len(turn), z)])

    def arms(self, pose: Array) -> Array:
        """From the hull's point to its fairleads, as [..., line, axis], for poses [..., 6]."""
        turns = Rotation.from_euler("zxy", pose[..., [5, 3, 4]]).as_matrix()
        return self.ring(self.fairlead_radius, self.fairlead_z) @ turns.swapaxes(-1, -2)

    def pulls(self, pose: Array) -> Array:
        return self.pull_at(pose[..., None, :3] + self.arms(pose))

    def tensions(self, pose: Array) -> Array:
        """At the fairleads."""
        return np.linalg.norm(self.pulls(pose), axis=-1)

    def loads(self, pose: Array) -> Array:
        """Three forces and three moments on the hull."""
        pulls = self.pulls(pose)
        return np.concatenate([pulls, np.cross(self.arms(pose), pulls)], axis=-1).sum(axis=-2)

    def stiffness(self, pose: Array) -> Array:
        """−∂loads/∂pose."""
        return -_slopes(self.loads, pose)

    def taut_stiffness(self, pose: Array) -> Array:
        """A bound on what the lines add to `stiffness` as they come taut."""
        return np.zeros((6, 6))

    def tension_slopes(self, pose: Array) -> Array:
        """∂tensions/∂pose, as [line, 6]."""
        return _slopes(self.tensions, pose)


@dataclass(frozen=True, kw_only=True)
class SpringMooring(Mooring):
    """Each line keeps its direction, and pushes where its tension would fall below zero."""

    line_stiffness: float
    pretension: float = 0.0
    angle_deg: float = 0.0  # below the horizontal

    @property
    def directions(self) -> Array:
        return self.ring(np.cos(np.radians(self.angle_deg)), -np.sin(np.radians(self.angle_deg)))

    def tension_at(self, fairleads: Array) -> Array:
        moved = fairleads - self.ring(self.fairlead_radius, self.fairlead_z)
        return self.pretension - self.line_stiffness * (moved * self.directions).sum(axis=-1)

    def pull_at(self, fairleads: Array) -> Array:
        return self.tension_at(fairleads)[..., None] * self.directions

    def tensions(self, pose: Array) -> Array:
        return self.tension_at(pose[..., None, :3] + self.arms(pose))


@dataclass(frozen=True, kw_only=True)
class CatenaryMooring(Mooring):
    line: Catenary
    anchor_radius: float
    depth: float

    @property
    def anchors(self) -> Array:
        return self.ring(self.anchor_radius, -self.depth)

    @property
    def chord(self) -> float:
        """From a fairlead straight to its anchor, at rest."""
        return float(np.hypot(self.anchor_radius - self.fairlead_radius, self.depth + self.fairlead_z))

    def pull_at(self, fairleads: Array) -> Array:
        x, y, z = np.moveaxis(self.anchors - fairleads, -1, 0)
        span = np.maximum(np.hypot(x, y), 1e-9)
        h, v = self.line.forces(span, -z)
        return np.stack([h * x / span, h * y / span, -v], axis=-1)

    def taut_stiffness(self, pose: Array) -> Array:
        arms = self.arms(pose)
        chords = self.anchors - pose[:3] - arms
        chords /= np.linalg.norm(chords, axis=1, keepdims=True)
        levers = np.hstack([chords, np.cross(arms, chords)])
        return levers.T @ levers / sum(each.length / each.axial_stiffness for each in self.line.segments)


def _slopes(function: Callable[[Array], Array], pose: Array) -> Array:
    """The derivatives of a function of poses, by central differences."""
    values = function(pose + np.vstack([np.diag(NUDGES), -np.diag(NUDGES)]))
    return (values[:6] - values[6:]).T / (2 * NUDGES)
