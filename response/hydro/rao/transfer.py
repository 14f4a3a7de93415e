"""One response's transfer function at one heading: a sum of a table's curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.hydro.rao.conventions import ROTATIONS
from response.hydro.rao.conversion import wavenumber_in
from response.hydro.rao.table import Point, RaoTable, Side
from response.waves.linear import Complex

Shares = Mapping[str, float]
"""How much of each of a table's motions or responses goes into a sum."""


def at_point(dof: str, arm: Point) -> dict[str, float]:
    """A rigid body's motion at `arm` from its origin: the translation plus rotation × arm."""
    x, y, z = arm
    turning = {"surge": {"pitch": z, "yaw": -y}, "sway": {"yaw": x, "roll": -z}, "heave": {"roll": y, "pitch": -x}}
    return {dof: 1.0, **{name: share for name, share in turning.get(dof, {}).items() if share}}


def arm_to(table: RaoTable, point: Point | None) -> Point:
    x, y, z = np.subtract(point or table.origin, table.origin).tolist()
    return x, y, z


@dataclass(frozen=True, kw_only=True)
class Transfer:
    """Per metre of wave amplitude at the table's origin. Below a curve its first value holds; above, it is zero."""

    table: RaoTable
    shares: Shares
    heading_deg: float
    depth: float | None

    def __post_init__(self) -> None:
        for name in self.shares:
            if name not in self.table.curves:
                raise InputError(
                    f"{self.table.name} has no {name}, which this response needs at heading_deg = "
                    f"{self.heading_deg:g}. Add it to the file."
                )
            self.table.sides(name, self.heading_deg)

    @cached_property
    def sides(self) -> dict[str, list[Side]]:
        return {name: self.table.sides(name, self.heading_deg) for name in self.shares}

    @cached_property
    def nodes(self) -> Array:
        """Every tabulated frequency."""
        return np.unique(np.concatenate([side.curve[0] for sides in self.sides.values() for side in sides]))

    @property
    def span(self) -> tuple[float, float]:
        """The frequencies that all its curves cover."""
        grids = [side.curve[0] for sides in self.sides.values() for side in sides]
        return max(float(grid[0]) for grid in grids), min(float(grid[-1]) for grid in grids)

    def at(self, omega: Array) -> Complex:
        """With real and imaginary parts linear in frequency and heading."""
        total = np.zeros(omega.shape, complex)
        for name, sides in self.sides.items():
            total += sum(side.weight * self._term(name, side, omega) for side in sides)
        return total

    def gain(self, omega: Array) -> Array:
        """The amplitude, itself linear in frequency and heading, so that a turning phase takes nothing from it."""
        between = np.interp(omega, self.nodes, self._amplitude(self.nodes), right=0)
        return np.where(omega < self.nodes[0], self._amplitude(omega), between)

    def _amplitude(self, omega: Array) -> Array:
        if len({tuple(side.weight for side in sides) for sides in self.sides.values()}) > 1:
            return np.abs(self.at(omega))  # its motions have no headings in common
        total = np.zeros(omega.shape)
        for sides in zip(*self.sides.values(), strict=True):
            terms = [self._term(name, side, omega) for name, side in zip(self.sides, sides, strict=True)]
            total += sides[0].weight * np.abs(np.sum(terms, axis=0))
        return total

    def _term(self, name: str, side: Side, omega: Array) -> Complex:
        values = self.shares[name] * np.asarray(np.interp(omega, *side.curve, right=0), complex)
        return values * wavenumber_in(omega, self.depth) if self.table.is_vessel and name in ROTATIONS else values
