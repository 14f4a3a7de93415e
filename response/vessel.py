"""A vessel's motion in the plane of the waves, from its RAO."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from environment.arrays import Array
from environment.errors import InputError
from response.rao.conversion import wavenumber_in
from response.rao.table import Point, RaoTable
from response.rao.transfer import Transfer, arm_to, at_point
from response.waves import Complex

_NO_SHARE = 1e-9


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """The waves travel at heading_deg from the vessel's x axis.

    `point` is where the riser's axis meets still water, in the table's axes; by default the table's origin.
    """

    rao: RaoTable
    heading_deg: float = 0.0
    point: Point | None = None

    def __post_init__(self) -> None:
        if not self.rao.is_vessel:
            raise InputError(f"{self.rao.name} has no column dof, so it holds no vessel's motions. Add one.")
        self.motions(depth=1.0)  # a table that lacks the heading is refused before any run

    def transfer(self, omega: Array, *, depth: float) -> Complex:
        """Two rows, per metre of elevation: displacement at still water, and tilt (displacement per height)."""
        (x, y, _), (along, across) = arm_to(self.rao, self.point), self._direction
        # The waves reach the riser after the origin, so against them the vessel's motion comes earlier.
        earlier = np.exp(1j * wavenumber_in(omega, depth) * (x * along + y * across))
        rows, motions = np.zeros((2, *omega.shape), complex), self.motions(depth=depth)
        for row, motion in enumerate(motions.values()):
            rows[row] = motion.at(omega) * earlier
        return rows

    def motions(self, *, depth: float) -> dict[str, Transfer]:
        """The displacement and, where the table has the rotations for it, the tilt."""
        along, across = self._direction
        surge, sway = (at_point(dof, arm_to(self.rao, self.point)) for dof in ("surge", "sway"))
        displacement = {dof: along * surge.get(dof, 0) + across * sway.get(dof, 0) for dof in surge | sway}
        tilt = {dof: share for dof, share in self._tilt.items() if dof in self.rao.curves}
        shares = {"displacement": {dof: s for dof, s in displacement.items() if abs(s) > _NO_SHARE}, "tilt": tilt}
        return {
            name: Transfer(table=self.rao, shares=each, heading_deg=self.heading_deg, depth=depth)
            for name, each in shares.items()
            if each
        }

    def warnings(self) -> Iterator[str]:
        if missing := [dof for dof in self._tilt if dof not in self.rao.curves]:
            yield f"{self.rao.name} has no {' or '.join(missing)}, so it is taken as zero. Add it if the vessel tilts."
        if self.point is None and np.abs(self.rao.origin).max() > 1e-6:
            yield (
                f"the riser's axis is taken to meet still water at the RAOOrigin of {self.rao.name}. Set the "
                "vessel's point to where it does, in the vessel's axes."
            )

    @property
    def _direction(self) -> tuple[float, float]:
        return cos(radians(self.heading_deg)), sin(radians(self.heading_deg))

    @property
    def _tilt(self) -> dict[str, float]:
        along, across = self._direction
        return {dof: share for dof, share in (("pitch", along), ("roll", -across)) if abs(share) > _NO_SHARE}
