"""The planar riser as a simulator."""

from typing import Any, Self

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from response.structures.riser.beam import Beam, largest_responses
from response.structures.riser.stepper import Stepper
from response.structures.riser.structure import Riser
from response.time_domain.simulator import LaneSimulator
from response.waves.kinematics import Band
from response.waves.sea import Sea


class RiserSimulator(LaneSimulator[Stepper]):
    """In the plane of linear, long-crested waves, under a constant tension."""

    noun, damping_keys = "riser", "stiffness_damping, or cd"
    settling = ("moment", "lower_angle_deg", "upper_angle_deg")
    minima = frozenset({"least_tension"})

    def __init__(self, beam: Beam, sea: Sea, *, jobs: int = 1) -> None:
        if beam.riser.bottom_z < -sea.depth - 1e-6:
            raise InputError(
                f"bottom_z = {beam.riser.bottom_z:g} m lies under the seabed, as environment.depth = {sea.depth:g} m. "
                "Mend one of the two."
            )
        super().__init__(beam.riser, sea, jobs=jobs)
        self.beam = beam

    @classmethod
    def from_inputs(cls, structure: Riser, sea: Sea, **keywords: Any) -> Self:
        return cls(Beam(structure), sea, **keywords)

    def periods(self) -> Array:
        """Undamped natural periods with the vessel held, longest first."""
        return 2 * np.pi / self.beam.modes[0]

    def static(self) -> dict[str, float]:
        """Magnitudes under the offset and the current."""
        state = self.beam.read_out(self.beam.nodes) @ self.beam.static(self.sea.current)
        return {name: float(value) for name, value in largest_responses(np.abs(state)).items()}

    def _make_stepper(self, band: Band) -> Stepper:
        return Stepper(self.beam, self.sea, band)

    def _unbounded(self, where: str) -> InputError:
        slack = " Heave may have put it in compression: check the tensioners' stroke and stiffness."
        return InputError(
            f"the riser's motion grew without bound {where}. Check that the waves are possible in this depth, and "
            f"that the sections are in SI units.{slack * self.beam.riser.has_varying_tension}"
        )
