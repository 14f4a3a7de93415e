"""The spar as a simulator."""

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.sea_states import SeaState
from response.structures.spar.floater import PLANE, Floater
from response.structures.spar.linear import Linearised, in_sea_state
from response.structures.spar.stepper import SparStepper
from response.structures.spar.structure import MOTIONS, PER_MOTION, UNITS, Spar, line_name
from response.time_domain.series_simulator import RecordingSimulator
from response.waves.kinematics import Band
from response.waves.sea import Sea

LONGEST_WAVE = 50.0  # s; slower modes meet no wave energy
BUILD_UP = 3.0  # time constants of a resonance, in the transient
LONGEST_BUILD_UP = 3600.0  # s
TRANSIENT_UNIT = 1200.0  # s


class SparSimulator(RecordingSimulator[SparStepper]):
    noun = "spar"
    damping_keys = "damping_ratio or linear_damping"
    settling = MOTIONS

    def __init__(self, spar: Spar, sea: Sea, *, jobs: int = 1) -> None:
        super().__init__(spar, sea, jobs=jobs)
        self.floater = Floater(spar, sea)
        self.units = UNITS | {line_name(line): "N" for line in self.floater.lines}

    def periods(self) -> Array:
        return 2 * np.pi / self.floater.omega

    def static(self) -> dict[str, float]:
        pose = self.floater.pose
        motions = np.abs(pose[PLANE] * PER_MOTION).round(9).tolist()
        return dict(zip(UNITS, [*motions, float(self.floater.mooring.tensions(pose).max())], strict=True))

    @property
    def transient(self) -> float:
        """It also lets a lightly damped resonance with the waves build up.

        It is rounded up coarsely, since a seed gives the same waves only in runs of the same length.
        """
        shapes = self.floater.shapes[:, self.periods() < LONGEST_WAVE]
        decay = np.diag(shapes.T @ self.floater.damping @ shapes).min(initial=np.inf) / 2
        least = max(super().transient, min(BUILD_UP / max(decay, 1e-9), LONGEST_BUILD_UP))
        return float(TRANSIENT_UNIT * np.ceil(least / TRANSIENT_UNIT))

    def linearised(self, state: SeaState) -> Linearised:
        """The frequency-domain solution, over the frequencies that a run has."""
        return in_sea_state(self.floater, self.sea.spectrum, state, highest=self.band(state.tp).highest)

    def _make_stepper(self, band: Band) -> SparStepper:
        return SparStepper(self.floater, band)

    def _unbounded(self, where: str) -> InputError:
        return InputError(
            f"the spar left the range of its model {where}: it pitched right over, stretched a line by a tenth, or "
            "moved a fairlead to the seabed or 60 m up or down. Check the waves, the damping, and that the keys are in "
            "SI units."
        )
