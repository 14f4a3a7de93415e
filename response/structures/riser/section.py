"""A uniform length of riser or stack."""

from dataclasses import dataclass

import numpy as np

from environment.common.constants import WATER_DENSITY
from response.structures.riser.pipe import Pipe


@dataclass(frozen=True, kw_only=True)
class Section:
    """A uniform length of pipe. Mass and weights are per metre, with contents."""

    length: float
    mass: float
    weight_in_water: float
    weight_in_air: float
    bending_stiffness: float
    diameter: float
    cd: float
    ca: float
    pipe: Pipe | None = None  # where stress is worked out and checked

    @property
    def displaced_mass(self) -> float:
        return WATER_DENSITY * np.pi / 4 * self.diameter**2

    @property
    def added_mass(self) -> float:
        return self.ca * self.displaced_mass

    @property
    def inertia(self) -> float:
        return self.displaced_mass + self.added_mass

    @property
    def drag(self) -> float:
        return WATER_DENSITY * self.cd * self.diameter / 2
