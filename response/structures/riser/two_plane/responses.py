"""The riser's named responses, from the extremes of a run or from its static state."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from response.structures.riser.measure import Checks
from response.structures.riser.structure import Riser

MEAN_ANGLES = ("lower_mean_angle_deg", "upper_mean_angle_deg")


@dataclass(frozen=True, kw_only=True)
class Options:
    """What a study asks of the model."""

    planes: int = 2
    checks: Checks | None = None
    has_mean_angles: bool = False


@dataclass(frozen=True, kw_only=True)
class Extremes:
    """The last axis is the run."""

    measures: dict[str, Array]
    angles: Array  # [joint], rad
    mean_angles: Array
    stroke: Array
    gain: Array  # the largest change of tension
    loss: Array  # the largest of its negative

    def named(self, riser: Riser, options: Options) -> dict[str, Array]:
        responses = {"moment": self.measures["moment"]}
        responses |= zip(("lower_angle_deg", "upper_angle_deg"), np.degrees(self.angles), strict=True)
        responses |= self.measures
        if riser.heave:
            responses["stroke"] = self.stroke
        if riser.has_varying_tension:
            least, top = riser.tension_range
            responses |= {"top_tension": top + self.gain, "least_tension": least - self.loss}
        means = dict(zip(MEAN_ANGLES, np.degrees(self.mean_angles), strict=True))
        derived = options.checks.derived(responses | means) if options.checks else {}
        return responses | derived | (means if options.has_mean_angles else {})
