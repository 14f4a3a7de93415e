"""The responses that a table offers, and the transfer function of each at one heading: a sum of the table's curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import degrees

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.hydro.rao.conventions import ROTATIONS, TRANSLATIONS
from response.hydro.rao.conversion import wavenumber_in
from response.hydro.rao.table import Point, RaoTable, Side
from response.waves.linear import Complex

Shares = Mapping[str, float]
"""How much of each of a table's motions or responses goes into a sum."""
_ROUNDING = 1e-6  # of a metre per metre, or of the wave's slope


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


def response_units(table: RaoTable) -> dict[str, str]:
    """By name. A unit that the file does not give is empty."""
    if table.units is not None:
        return table.units
    return dict((dof, "m") if dof in TRANSLATIONS else (f"{dof}_deg", "deg") for dof in table.curves)


def response_transfer(
    table: RaoTable, name: str, *, heading_deg: float, point: Point | None, depth: float | None
) -> Transfer:
    if not table.is_vessel:
        if point:
            raise InputError(f"point needs a vessel's motions, and {table.name} has no column dof. Remove point.")
        return Transfer(table=table, shares={name: 1.0}, heading_deg=heading_deg, depth=depth)
    shares = at_point(name, arm_to(table, point)) if name in TRANSLATIONS else {name.removesuffix("_deg"): degrees(1)}
    if depth is None and table.conventions["rotations"].value == "slope" and set(shares) & set(ROTATIONS):
        raise InputError(
            f"the rotations of {table.name} are read as per unit wave slope, which depends on the water depth. "
            'Add depth, in m, to [environment]; or set rotations = "deg/m" or "rad/m" if they are so.'
        )
    return Transfer(table=table, shares=shares, heading_deg=heading_deg, depth=depth)


def is_still(transfer: Transfer) -> bool:
    """Whether it is zero, or for a motion the rounding error that a solver leaves in place of zero."""
    least = _ROUNDING if transfer.table.is_vessel else 0.0
    return all(np.abs(side.curve[1]).max() <= least for sides in transfer.sides.values() for side in sides)
