"""The named responses that a table offers."""

from math import degrees

import numpy as np

from environment.errors import InputError
from response.hydro.rao.conventions import ROTATIONS, TRANSLATIONS
from response.hydro.rao.table import Point, RaoTable
from response.hydro.rao.transfer import Transfer, arm_to, at_point

_ROUNDING = 1e-6  # of a metre per metre, or of the wave's slope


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
