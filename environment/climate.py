"""A site's wave climate: which sea states occur, how many a year, and how well that is known."""

from dataclasses import dataclass, replace

from environment.common.arrays import Array, Values
from environment.models.components import PrincipalComponents
from environment.models.joint import JointModel
from environment.probability import Level
from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum

Joint = JointModel | PrincipalComponents


@dataclass(frozen=True, kw_only=True)
class Climate:
    joint: Joint
    spectrum: Spectrum
    states_per_year: float
    resamples: tuple[Joint, ...] = ()  # refits to resampled records; none where the model is given

    def sea_states(self, u1: Values, u2: Values) -> SeaStates:
        """The sea states at points of standard normal space, with Tp whichever period the joint model holds."""
        hs, period = self.joint.from_normal(u1, u2)
        return SeaStates(hs, self.peak_period(hs, period))

    def peak_period(self, hs: Array, period: Array) -> Array:
        return self.spectrum.peak_period(hs, period, self.joint.kind)

    def extreme_hs(self, level: Level) -> float:
        """The marginal Hs at a level."""
        return float(self.joint.marginal_hs(level.reliability_index(self.states_per_year)))

    def variant(self, draw: int) -> "Climate":
        """The climate of one resampled record; this one, where the model is given."""
        if not self.resamples:
            return self
        return replace(self, joint=self.resamples[draw % len(self.resamples)], resamples=())
