"""The line at rest, found with no guess from its user, and its natural periods there."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.interpolate import CubicSpline

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.flexible_riser.catenary import catenary
from response.structures.flexible_riser.chain import Chain
from response.structures.flexible_riser.equilibrium import UNSOLVED, Pose, equilibrium, load_stiffness
from response.structures.flexible_riser.line import Line, Shape
from response.structures.flexible_riser.mesh import nodes_for
from response.waves.sea import Current

PERIODS = 10
RIPPLE = 0.1  # m; a line that floats, or lies level, rises and falls by less


class Turn(NamedTuple):
    kind: str
    along: float
    x: float
    z: float


class Rest:
    def __init__(self, line: Line, current: Current) -> None:
        clamps, shape = _clamp_angles(line), catenary(line)
        for _ in range(2):  # the second mesh suits the shape with bending, current and all contact
            self.chain = Chain(line, nodes_for(line, shape))
            self.pose = _solved(self.chain, shape, clamps, current)
            self.reactions = -(self.pose.forces() + _loads(self.chain, current, self.pose.position))[[0, -1]]
            self.shape = shape = self._shape()

    def _shape(self) -> Shape:
        chain, pose = self.chain, self.pose
        ends = np.sum(self.reactions * pose.tangents[[0, -1]], axis=1) * [-1, 1]
        places = np.r_[0, (chain.along[1:] + chain.along[:-1]) / 2, chain.along[-1]]
        tension = np.interp(chain.along, places, np.r_[ends[0], pose.tension, ends[1]])
        curvature = pose.angles * chain.hinges.curvature
        return Shape(along=chain.along, position=pose.position, tension=tension, curvature=curvature)

    @property
    def end_directions(self) -> Array:
        line = self.chain.line
        return np.where([line.bottom.is_clamped, line.top.is_clamped], self.pose.clamps, self.pose.directions[[0, -1]])

    @property
    def end_forces(self) -> Array:
        """Of the supports, as [end, (x, z)]. Where the line lies on the seabed, that bears its first half segment."""
        is_lying = self.chain.support(self.pose.position)[1] > 0 and not self.chain.line.bottom.is_clamped
        return self.reactions * [[1, not is_lying], [1, 1]]

    @property
    def grounded(self) -> float:
        """The length whose weight the seabed bears."""
        chain, position = self.chain, self.pose.position
        weight = -chain.loads(position + np.array([0, 1.0]), np.zeros(len(position)))[:, 1]
        borne = chain.support(position)
        borne[0] += self.reactions[0, 1] * (borne[1] > 0)
        return float(np.sum(np.where(borne > 0, borne * chain.tributary, 0) / np.where(weight > 0, weight, np.inf)))

    @property
    def turns(self) -> list[Turn]:
        """Each hog and sag clear of the seabed, from the bottom end, placed between the nodes by a spline."""
        line, curve = self.chain.line, CubicSpline(self.shape.along, self.shape.position)
        height = CubicSpline(self.shape.along, self.shape.position[:, 1])
        levels = height.derivative().roots(extrapolate=False)
        levels = np.r_[0, levels[np.isfinite(levels)], line.length]
        return [
            Turn("hog" if curve(along, 2)[1] < 0 else "sag", along, *curve(along).tolist())
            for along in levels[_beyond_ripples(height(levels))].tolist()
            if curve(along)[1] > line.sections[0].diameter - line.depth
        ]

    @cached_property
    def periods(self) -> Array:
        """Undamped, in the plane and longest first, with the ends held and the layers stuck."""
        chain, pose, free = self.chain, self.pose, slice(2, -2)
        position, normals = pose.position, chain.normals(pose.position)
        added = (chain.wet(position) * chain.added)[:, None, None] * normals[:, :, None] * normals[:, None, :]
        mass = linalg.block_diag(*(chain.mass[:, None, None] * np.eye(2) + added))
        stiffness = pose.stiffness(pose.tension, pose.shear, chain.hinges.elastic + chain.hinges.sticking.sum(axis=1))
        afloat = load_stiffness(lambda at: _loads(chain, Current(), at), position).toarray()
        stiffness = (stiffness.toarray() + (afloat + afloat.T) / 2)[free, free]
        try:
            # Solving for 1/omega² keeps the low modes accurate however stiff the shortest segment is.
            longest = len(stiffness) - PERIODS, len(stiffness) - 1
            return 2 * np.pi * np.sqrt(linalg.eigvalsh(mass[free, free], stiffness, subset_by_index=longest)[::-1])
        except linalg.LinAlgError:
            raise InputError(UNSOLVED) from None


def _beyond_ripples(heights: Array) -> list[int]:
    """Of the heights at both ends and at each level place between, the inner ones that are true turns."""
    kept = list(range(len(heights)))
    while len(kept) > 2 and (rises := np.abs(np.diff(heights[kept]))).min() < RIPPLE:
        at = int(rises.argmin())
        del kept[max(at, 1) : min(at + 2, len(kept) - 1)]
    return kept[1:-1]


def _loads(chain: Chain, current: Current, position: Array) -> Array:
    return chain.loads(position, current.at(position[:, 1]))


def _solved(chain: Chain, near: Shape, clamps: Array, current: Current) -> Pose:
    position, line = CubicSpline(near.along, near.position)(chain.along), chain.line
    position[[0, -1]] = (line.bottom.x, line.bottom.z), (line.top.x, line.top.z)
    tension = np.interp((chain.along[1:] + chain.along[:-1]) / 2, near.along, near.tension)
    return equilibrium(Pose(chain, position, clamps), tension, lambda at: _loads(chain, current, at))


def _clamp_angles(line: Line) -> Array:
    """A clamp with no angle of its own points as the pinned line does, with no offset and no current."""
    ends = (line.bottom, line.top)
    natural = np.zeros(2)
    if any(end.is_clamped and end.angle is None for end in ends):
        placed = replace(line, top=replace(line.top, x=0.0))
        shape = catenary(placed)
        bottom, top = (replace(end, is_clamped=end.angle is not None) for end in (placed.bottom, placed.top))
        chain = Chain(replace(line, bottom=bottom, top=top), nodes_for(placed, shape))
        natural = _solved(chain, shape, np.array([end.angle or 0.0 for end in ends]), Current()).directions[[0, -1]]
    return np.array([own if end.angle is None else end.angle for end, own in zip(ends, natural, strict=True)])
