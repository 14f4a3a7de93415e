"""What a riser is made of, and the tension that follows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array, Integers, Values
from environment.errors import InputError
from response.hydro.vessel import Vessel
from response.structures.riser.flex_joint import JointCurve
from response.structures.riser.pipe import Pipe
from response.structures.riser.section import Section
from response.structures.riser.stack import CLOSE, Stack
from response.structures.riser.tensioners import Heave, Tensioners

_FROM_WATER = ("added_mass", "inertia", "drag")


@dataclass(frozen=True, kw_only=True)
class Riser:
    """From the lower flex joint, which is held or stands on a stack, to the upper one on the vessel."""

    bottom_z: float
    sections: tuple[Section, ...]  # from the bottom up
    top_tension: float = 0.0
    tensioners: Tensioners | None = None
    lower_stiffness: float = 0.0
    upper_stiffness: float = 0.0
    curves: tuple[JointCurve | None, JointCurve | None] = (None, None)  # these start at the stiffnesses above
    stack: Stack | None = None
    heave: Heave | None = None
    offset: float = 0.0
    offset_direction_deg: float | None = None  # by default that of the waves
    stiffness_damping: float = 0.0
    wheeler: bool = True
    vessel: Vessel | None = None

    def __post_init__(self) -> None:
        if self.tensioners and not self.bottom_z < self.tensioners.z <= self.top_z + 1e-6:
            raise InputError(
                f"tensioners.ring_end is at z = {self.tensioners.z:g} m, off the riser, which runs from "
                f"{self.bottom_z:g} to {self.top_z:g} m. Move the ring or mend the section lengths."
            )
        held, tension = self._held_tension()
        if tension.min() < -1.0:
            key = "tensioners.line_tension" if self.tensioners else "top_tension"
            raise InputError(
                f"the riser is in compression: its effective tension is {tension.min():.4g} N at "
                f"z = {held[tension.argmin()]:.1f} m. Raise {key} to lift {-tension.min():.4g} N more, or lighten "
                "the sections."
            )

    @cached_property
    def joints(self) -> Array:
        """The heights of the sections' ends."""
        return self.bottom_z + np.cumsum([0.0, *(section.length for section in self.sections)])

    @property
    def top_z(self) -> float:
        return float(self.joints[-1])

    @property
    def foot_z(self) -> float:
        return self.stack.foot_z if self.stack else self.bottom_z

    @property
    def pulled_z(self) -> float:
        """Where the tensioners pull."""
        return self.nearest_break(self.tensioners.z) if self.tensioners else self.top_z

    @property
    def tension_range(self) -> tuple[float, float]:
        """The least static tension between the lower joint and the tensioners, and that just under the tensioners."""
        tension = self._held_tension()[1]
        return float(tension.min()), float(tension[-1])

    @property
    def has_varying_tension(self) -> bool:
        lines_slant = self.tensioners is not None and self.tensioners.span[0] > 0
        return self.heave is not None and (self.heave.stiffness > 0 or self.heave.damping > 0 or lines_slant)

    def tension_change(self, stroke: Values, rate: Values = 0.0) -> Values:
        """Under the tensioners, at this stroke and rate of stroke."""
        if self.heave is None:
            return 0.0 * stroke
        lift = self.tensioners.gained_lift(stroke) if self.tensioners else 0.0
        return lift + self.heave.stiffness * stroke + self.heave.damping * rate

    @cached_property
    def breaks(self) -> Array:
        """Heights at which something jumps."""
        inner = sorted([*self.joints[1:-1], 0.0, *([self.tensioners.z] if self.tensioners else [])])
        kept = [*(self.stack.breaks[:-1] if self.stack else ()), self.bottom_z]
        for z in inner:
            if kept[-1] + CLOSE < z < self.top_z - CLOSE:
                kept.append(z)
        return np.array([*kept, self.top_z])

    def nearest_break(self, z: float) -> float:
        """Where the mesh has a joint or the ring, and so where its jump must be too."""
        return float(self.breaks[np.abs(self.breaks - z).argmin()])

    def along(self, name: str, z: Array) -> Array:
        """A property of `Section` at each height."""
        values = np.array([getattr(section, name) for section in self._members])[self._member_at(z)]
        return values * (z > self.stack.seabed_z) if self.stack and name in _FROM_WATER else values

    def pipes(self, z: Array) -> list[Pipe | None]:
        return [self._members[at].pipe for at in self._member_at(z)]

    def virtual_mass(self, z: Array) -> Array:
        return self.along("mass", z) + (z < 0) * self.along("added_mass", z)

    def tension(self, z: Array) -> Array:
        """Effective tension."""
        middle = (self.breaks[1:] + self.breaks[:-1]) / 2
        weight = np.where(middle < 0, self.along("weight_in_water", middle), self.along("weight_in_air", middle))
        below = np.cumsum([0.0, *(weight * np.diff(self.breaks))])
        lift = self.tensioners.lift * (z < self.pulled_z) if self.tensioners else 0.0
        return self.top_tension + lift - (below[-1] - np.interp(z, self.breaks, below))

    @property
    def _members(self) -> tuple[Section, ...]:
        return (*(self.stack.sections if self.stack else ()), *self.sections)

    @cached_property
    def _member_ends(self) -> list[float]:
        return [self.nearest_break(z) for z in (*(self.stack.joints[1:] if self.stack else ()), *self.joints[1:-1])]

    def _member_at(self, z: Array) -> Integers:
        """A height on a joint belongs to the section below."""
        return np.searchsorted(self._member_ends, z)

    def _held_tension(self) -> tuple[Array, Array]:
        """A telescopic joint may rest on the ring, and a stack on the soil; the beam model checks that they stand."""
        held = self.breaks[(self.breaks >= self.bottom_z) & (self.breaks <= self.pulled_z)]
        return held, self.tension(np.clip(held - 1e-6, self.bottom_z, self.pulled_z - 1e-6))
