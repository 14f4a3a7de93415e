"""What stands under the lower flex joint: LMRP, BOP, wellhead and conductor, and the soil round them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.riser.section import Section

CLOSE = 0.005  # m; heights this close are one, as so short an element spoils the matrices


@dataclass(frozen=True, kw_only=True)
class Stack:
    top_z: float
    seabed_z: float
    sections: tuple[Section, ...]  # from the foot up
    is_fixed: bool  # at the foot, which is otherwise free
    soil: tuple[tuple[float, float], ...] = ()  # depth under the seabed, rising, and N/m for each metre there
    springs: tuple[tuple[float, float], ...] = ()  # z and N/m
    wellhead: float | None = None  # the z of `wellhead_moment`; by default the seabed

    def __post_init__(self) -> None:
        extent = f"the stack, which runs from z = {self.foot_z:g} to {self.top_z:g} m"
        if self.soil and self.foot_z > self.seabed_z - CLOSE:
            raise InputError(
                f"stack.soil holds nothing: the seabed, at z = {self.seabed_z:g} m, is under {extent}. Add the "
                "conductor as the first of stack.sections, or leave the soil out."
            )
        for key, z in [("wellhead_z", self.wellhead_z), *(("springs", z) for z, _ in self.springs)]:
            if not self.foot_z - CLOSE <= z <= self.top_z + CLOSE:
                raise InputError(f"stack.{key} has z = {z:g} m, off {extent}. Mend it, or the sections' lengths.")
        if not self.is_fixed and not self.soil and len({z for z, _ in self.springs}) < 2:
            raise InputError('nothing holds the stack upright. Give stack.soil, two springs, or foot = "fixed".')

    @cached_property
    def joints(self) -> Array:
        """The heights of the sections' ends."""
        return self.top_z - np.cumsum([0.0, *(section.length for section in self.sections[::-1])])[::-1]

    @property
    def foot_z(self) -> float:
        return float(self.joints[0])

    @property
    def wellhead_z(self) -> float:
        return max(self.seabed_z, self.foot_z) if self.wellhead is None else self.wellhead

    @cached_property
    def breaks(self) -> list[float]:
        """Heights at which something jumps, from the foot to the top."""
        kept = [self.foot_z]
        for z in sorted([*self.joints.tolist(), self.seabed_z, *(z for z, _ in self.springs)]):
            if kept[-1] + CLOSE < z < self.top_z - CLOSE:
                kept.append(z)
        return [*kept, self.top_z]

    def soil_stiffness(self, z: Array) -> Array:
        """Linear between the given depths, and held beyond."""
        depths, stiffness = np.array(self.soil or ((0.0, 0.0),)).T
        return np.interp(self.seabed_z - z, depths, stiffness) * (z < self.seabed_z)

    def point_springs(self) -> tuple[Array, Array]:
        z, stiffness = np.array(self.springs or ((self.top_z, 0.0),)).T
        return z, stiffness

    def spacing(self, z: Array, bending_stiffness: Array) -> Array:
        """The longest element: a beam in soil bends over (4 EI/k)^¼ (Hetényi, 1946), and little far down."""
        in_soil = (4 * bending_stiffness / np.maximum(self.soil_stiffness(z), 1e-6)) ** 0.25
        depth = np.maximum(self.seabed_z - z, 0)
        return np.where(z < self.top_z, np.minimum(0.1 * in_soil, 3.0) * (1 + (depth / 10) ** 2), np.inf)
