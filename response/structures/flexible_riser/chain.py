"""The line as straight elastic segments, with its masses, loads and bending lumped at the nodes between them."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Mask
from environment.common.constants import GRAVITY
from response.structures.flexible_riser.line import Bending, Line


@dataclass(frozen=True, kw_only=True)
class Hinges:
    """Each node's bending, against its angle. An elastic spring acts with two that each slip at some angle."""

    pipe: Array  # the pipe's elastic spring
    elastic: Array  # with any stiffener
    sticking: Array  # [node, slider]
    slip_angle: Array
    viscosity: Array
    curvature: Array  # on the softer side, per angle
    stuck_curvature: Array  # what each slider's elastic angle adds to that, where the two sides differ


class Chain:
    def __init__(self, line: Line, along: Array) -> None:
        self.line, self.along, self.lengths = line, along, np.diff(along)
        self._middle = (along[1:] + along[:-1]) / 2
        diameter, density = line.value("diameter", self._middle), line.water_density
        self.axial = line.value("axial_stiffness", self._middle)
        self.tributary = self._lumped(np.ones_like(diameter))
        self.mass = self._lumped(line.value("mass", self._middle))
        self.displaced = self._lumped(density * line.value("area", self._middle))
        self.added = self._lumped(density * line.value("ca", self._middle) * np.pi * diameter**2 / 4)
        self.drag = self._lumped(density * line.value("cd", self._middle) * diameter / 2)
        self.diameter = self._lumped(diameter) / self.tributary
        self.seabed = line.seabed_stiffness * self._lumped(diameter)
        self.hinges = self._hinges()

    @property
    def is_buoyant(self) -> Mask:
        return self.displaced > self.mass

    def normals(self, position: Array) -> Array:
        """Across the mean of each node's two segments."""
        chords = np.diff(position, axis=0)
        units = np.pad(chords / np.linalg.norm(chords, axis=1, keepdims=True), ((1, 1), (0, 0)), "edge")
        x, z = (units[1:] + units[:-1]).T
        return np.column_stack([-z, x]) / np.sqrt(x**2 + z**2 + 1e-12)[:, None]

    def wet(self, position: Array) -> Array:
        """The share of each node's length under still water. A level length emerges over its diameter."""
        rises = np.pad(np.diff(position[:, 1]), 1)
        middle = position[:, 1] + np.diff(rises) / 4
        height = np.abs(rises[1:] + rises[:-1]) / 2
        return np.clip(0.5 - middle / np.maximum(height, self.diameter), 0, 1)

    def loads(self, position: Array, speed: Array) -> Array:
        """At rest: weight, buoyancy, the seabed's push, and the drag of a current with this speed at each node."""
        normals, wet = self.normals(position), self.wet(position)
        across = speed * normals[:, 0]
        loads = (wet * self.drag * np.abs(across) * across)[:, None] * normals
        loads[:, 1] += GRAVITY * (wet * self.displaced - self.mass) + self.support(position)
        return loads

    def support(self, position: Array) -> Array:
        return self.seabed * np.maximum(-self.line.depth - position[:, 1], 0)

    def _lumped(self, per_length: Array) -> Array:
        return np.convolve(per_length * self.lengths, [0.5, 0.5])

    def _hinges(self) -> Hinges:
        line, halves = self.line, np.pad(self.lengths / 2, 1)
        curves = [line.sections[at].bending for at in np.pad(line.section_at(self._middle), 1, "edge")]
        pairs = [curves[at : at + 2] for at in range(len(self.along))]
        stiffening = line.stiffening(self.along) / self.tributary
        for tip in 1 + np.flatnonzero(np.diff(line.stiffening(self._middle) > 0)):  # it stiffens one side alone
            sides = line.stiffening(self.along[tip] + halves[tip : tip + 2] * [-0.5, 0.5]).tolist()
            pairs[tip], stiffening[tip] = list(map(Bending.stiffened, pairs[tip], sides)), 0.0
        rows = np.array([_in_series(pair, halves[at : at + 2]) for at, pair in enumerate(pairs)])
        is_bent = np.ones(len(rows))
        is_bent[[0, -1]] = line.bottom.is_clamped, line.top.is_clamped
        slopes = rows[:, :3] * is_bent[:, None]
        elastic = slopes[:, 2] + stiffening * is_bent
        return Hinges(
            pipe=slopes[:, 2],
            elastic=elastic,
            sticking=np.maximum(-np.diff(slopes), 0),
            slip_angle=rows[:, 3:5],
            viscosity=rows[:, 5] * is_bent + line.stiffness_damping * elastic,
            curvature=rows[:, 8] * is_bent,
            stuck_curvature=-np.diff(rows[:, 6:]) * is_bent[:, None],
        )


def _in_series(curves: list[Bending], halves: Array) -> Array:
    """Two half segments under one moment, with the knees of the softer that has any.

    It gives three slopes, two angles between them, the viscosity, and that half's curvature per angle on each slope.
    """
    by_softness = sorted(curves, key=lambda curve: curve.slopes[::-1])
    softer, knees = by_softness[0], next((curve.knee_moments for curve in by_softness if curve.knees), [1.0])
    moments = np.array([0.0, knees[0], knees[1] if len(knees) > 1 else 2 * knees[0]])
    angles = halves @ [curve.curvature(moments) for curve in curves]
    slopes = np.append(np.diff(moments) / np.diff(angles), 1 / (halves @ [1 / curve.slopes[-1] for curve in curves]))
    viscosity = min(curve.viscosity for curve in curves) / halves.sum()
    curvatures = np.append(np.diff(softer.curvature(moments)) / np.diff(angles), slopes[2] / softer.slopes[-1])
    return np.hstack([slopes, angles[1:], viscosity, curvatures])
