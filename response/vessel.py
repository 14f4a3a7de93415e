"""A vessel's motion in the plane of the waves, from its RAO."""

from dataclasses import dataclass
from math import cos, radians, sin

import numpy as np

from environment.arrays import Array
from environment.errors import InputError
from response.rao_file import RaoTable
from response.waves import Complex, wavenumber


@dataclass(frozen=True, kw_only=True)
class Vessel:
    """The waves travel at heading_deg from the vessel's x axis. The RAO's origin is at still water on the riser's axis.

    Translations are per metre of wave amplitude, rotations are right-handed and per unit wave slope, and a positive
    phase is a lead. Below the table's frequencies its first value holds; above them the vessel is still.
    """

    rao: RaoTable
    heading_deg: float = 0.0

    def __post_init__(self) -> None:
        self.transfer(np.ones(1), depth=1.0)  # a table that lacks the heading is refused before any run

    def transfer(self, omega: Array, *, depth: float) -> Complex:
        """Two rows, per metre of elevation: displacement at still water, and tilt (displacement per height)."""
        heading = self._tabulated_heading()
        along, across = cos(radians(heading)), sin(radians(heading))
        displacement = self._motion("surge", heading, omega, along) + self._motion("sway", heading, omega, across)
        tilt = self._motion("pitch", heading, omega, along) - self._motion("roll", heading, omega, across)
        return np.array([displacement, tilt * wavenumber(omega, depth)])

    def _tabulated_heading(self) -> float:
        """The heading as the table counts it. A table of one side stands for a symmetric vessel."""
        headings = [heading for curves in self.rao.curves.values() for heading in curves]
        turned = min(headings) + (self.heading_deg - min(headings)) % 360
        one_sided = min(headings) >= 0 and max(headings) <= 180
        return min(turned % 360, -turned % 360) if one_sided else turned

    def _motion(self, dof: str, heading: float, omega: Array, share: float) -> Complex:
        curves = self.rao.curves.get(dof)
        if abs(share) < 1e-9 or (curves is None and dof in ("pitch", "roll")):
            return np.zeros(omega.shape, complex)
        if curves is None:
            raise InputError(f"{self.rao.name} has no {dof}, which heading_deg = {self.heading_deg:g} needs. Add it.")
        if max(curves) - min(curves) >= 270:  # a table round the compass closes on itself
            curves = {min(curves) + 360: curves[min(curves)], **curves}
        headings = sorted(curves)
        if not headings[0] - 1e-6 <= heading <= headings[-1] + 1e-6:
            raise InputError(
                f"{self.rao.name} has {dof} for headings {headings[0]:g}° to {headings[-1]:g}°, not for "
                f"{self.heading_deg:g}°. Choose a heading_deg within them."
            )
        weights = [np.interp(heading, headings, unit) for unit in np.eye(len(headings))]
        return share * np.array(weights) @ np.array([np.interp(omega, *curves[h], right=0) for h in headings])
