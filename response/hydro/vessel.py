"""A vessel's motion at the riser, from its RAO."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.hydro.rao.conversion import wavenumber_in
from response.hydro.rao.table import Point, RaoTable
from response.hydro.rao.transfer import Transfer, arm_to, at_point
from response.waves.linear import Complex
from response.waves.spreading import unit_vector

_NO_SHARE = 1e-9
_TOP = 30.0  # m, a drill floor's height
ALONG, ACROSS, HEAVE = ("displacement", "tilt"), ("cross displacement", "cross tilt"), "heave"
_TURNS, _SIDEWAYS = ("roll", "pitch"), ("sway", "roll", "yaw")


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

    def transfer(self, omega: Array, *, depth: float, names: Sequence[str] = ALONG, turn_deg: float = 0.0) -> Complex:
        """A row for each named motion, per metre of elevation, in waves this far from their mean direction."""
        (x, y, _), (along, across) = arm_to(self.rao, self.point), unit_vector(self.heading_deg + turn_deg)
        # The waves reach the riser after the origin, so against them the vessel's motion comes earlier.
        earlier = np.exp(1j * wavenumber_in(omega, depth) * (x * along + y * across))
        rows, motions = np.zeros((len(names), *omega.shape), complex), self.motions(depth, names, turn_deg)
        for name, motion in motions.items():
            rows[names.index(name)] = motion.at(omega) * earlier
        return rows

    def motions(self, depth: float, names: Sequence[str] = ALONG, turn_deg: float = 0.0) -> dict[str, Transfer]:
        """Those that are not zero. Displacement is at still water, and tilt is displacement per height.

        A missing roll or pitch gives no tilt. In head or following seas a table may leave out all sideways motion.
        """
        heading = self.heading_deg + turn_deg
        spare = _SIDEWAYS if unit_vector(heading)[1] == 0 else ()
        motions = {}
        for name in names:
            may_lack = _TURNS if name.endswith("tilt") else spare
            shares = {dof: s for dof, s in self._shares(name).items() if dof in self.rao.curves or dof not in may_lack}
            if shares:
                motions[name] = Transfer(table=self.rao, shares=shares, heading_deg=heading, depth=depth)
        return motions

    def moves_across(self, depth: float) -> bool:
        """Whether long-crested waves move the riser's top out of their plane by over 1% of their height."""
        try:
            displacement, tilt = np.abs(self.transfer(np.linspace(0.2, 2, 60), depth=depth, names=ACROSS))
        except InputError:  # the table lacks a motion that acts across the waves
            return True
        return bool(np.max(displacement + _TOP * tilt) > 0.02)

    def check_rao(self, names: Sequence[str] = ALONG, *, is_spread: bool = False) -> Iterator[Diagnostic]:
        is_oblique = set(ACROSS) <= set(names) and unit_vector(self.heading_deg)[1] != 0
        needed = _TURNS if is_spread or is_oblique else self._shares("tilt")
        if missing := [dof for dof in needed if dof not in self.rao.curves]:
            yield Diagnostic(
                "rao-rotation-missing",
                f"{self.rao.name} has no {' or '.join(missing)}, so it is taken as zero. Add it if the vessel tilts.",
            )
        if self.point is None and np.abs(self.rao.origin).max() > 1e-6:
            yield Diagnostic(
                "vessel-point-assumed",
                f"the riser's axis is taken to meet still water at the RAOOrigin of {self.rao.name}. Set the "
                "vessel's point to where it does, in the vessel's axes.",
            )

    def _shares(self, name: str) -> dict[str, float]:
        arm, (x, y) = arm_to(self.rao, self.point), unit_vector(self.heading_deg + 90 * (name in ACROSS))
        surge, sway = at_point("surge", arm), at_point("sway", arm)
        if name == HEAVE:
            shares = at_point("heave", arm)
        elif name.endswith("tilt"):
            shares = {"pitch": x, "roll": -y}
        else:
            shares = {dof: x * surge.get(dof, 0) + y * sway.get(dof, 0) for dof in surge | sway}
        return {dof: share for dof, share in shares.items() if abs(share) > _NO_SHARE}
