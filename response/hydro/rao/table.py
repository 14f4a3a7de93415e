"""An RAO table in Longterm's own conventions, and its curves at any heading."""

from dataclasses import dataclass, field

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.hydro.rao.conventions import Conventions
from response.waves.linear import Complex

Curve = tuple[Array, Complex]
Point = tuple[float, float, float]
ANGLE_TOLERANCE = 1e-6
# Mirroring takes a heading to offset + sense × heading, and reverses these motions.
_MIRRORS = {
    "": (0, 1, ()),
    "xz": (0, -1, ("sway", "roll", "yaw")),
    "yz": (180, -1, ("surge", "pitch", "yaw")),
    "both": (180, 1, ("surge", "sway", "roll", "pitch")),
}


@dataclass(frozen=True)
class Side:
    """A tabulated curve that stands at or beside a heading."""

    heading: float  # as tabulated
    weight: float
    curve: Curve
    mirror: str


@dataclass(frozen=True, kw_only=True)
class RaoTable:
    """Headings are those that the waves travel towards, from x to y. A positive phase leads the crest at the origin.

    Rotations are right-handed with z up, in radians per unit wave slope. All else is per metre of wave amplitude.
    """

    name: str
    curves: dict[str, dict[float, Curve]]
    """By motion or response, then heading in degrees: omega in rad/s, ascending, and amplitude × exp(i phase)."""
    format: str = "CSV"
    conventions: Conventions = field(default_factory=dict)
    origin: Point = (0.0, 0.0, 0.0)
    planes: tuple[str, ...] = ()  # of symmetry, through the origin
    units: dict[str, str] | None = None  # of responses that are not a vessel's motions
    has_headings: bool = True
    notes: tuple[str, ...] = ()  # on how the file was read
    warnings: tuple[Diagnostic, ...] = ()

    @property
    def is_vessel(self) -> bool:
        return self.units is None

    @property
    def headings(self) -> list[float]:
        return sorted({heading for curves in self.curves.values() for heading in curves})

    def sides(self, name: str, heading: float) -> list[Side]:
        """The curve at this heading, or the two beside it with weights that are linear in the heading."""
        curves, choices = self.curves[name], []
        for mirror in ("", *self.planes, *["both"] * (len(self.planes) == 2)):
            offset, sense, reversed_dofs = _MIRRORS[mirror]
            sign = -1 if name in reversed_dofs else 1
            if found := _bracket(curves, offset + sense * heading):
                choices.append([Side(at, weight, (omega, sign * each), mirror) for at, weight, (omega, each) in found])
        if choices:
            return min(choices, key=gap)
        raise InputError(
            f"{self.name} has {name} for headings {min(curves):g}° to {max(curves):g}°, not for {heading:g}°. "
            "Choose a heading_deg within them, or add that heading to the file."
        )


def gap(sides: list[Side]) -> float:
    """The degrees that are interpolated across."""
    return sides[-1].heading - sides[0].heading


def _bracket(curves: dict[float, Curve], heading: float) -> list[tuple[float, float, Curve]]:
    low = min(curves)
    if max(curves) - low >= 270:  # a table round the compass closes on itself
        curves = {low + 360: curves[low], **curves}
    headings = sorted(curves)
    turned = low + (heading - low + ANGLE_TOLERANCE) % 360 - ANGLE_TOLERANCE
    nearest = min(headings, key=lambda at: abs(at - turned))
    if abs(nearest - turned) <= 2 * ANGLE_TOLERANCE:
        return [(nearest, 1.0, curves[nearest])]
    if turned > headings[-1]:
        return []
    above = int(np.searchsorted(headings, turned))
    first, second = headings[above - 1 : above + 1]
    weight = (turned - first) / (second - first)
    return [(first, 1 - weight, curves[first]), (second, weight, curves[second])]
