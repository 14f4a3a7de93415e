"""Where along the riser moments are read, and its named responses from a run's extremes or its static state."""

from dataclasses import dataclass, replace

import numpy as np

from environment.common.arrays import Array
from response.structures.riser.measure import COEFFICIENTS, Checks, Measure
from response.structures.riser.stack import CLOSE
from response.structures.riser.structure import Riser

MEAN_ANGLES = ("lower_mean_angle_deg", "upper_mean_angle_deg")
_OFF = 1e-4  # m; keeps a station on one side of a joint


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


def stations_for(riser: Riser, heights: Array) -> Array:
    """Just under each height; and just over those where the pipe or the tension jumps."""
    inner = heights[1:-1]
    is_new_pipe = [a != b for a, b in zip(riser.pipes(inner - _OFF), riser.pipes(inner + _OFF), strict=True)]
    jumps = [riser.foot_z, riser.bottom_z, riser.pulled_z, *inner[np.array(is_new_pipe, bool)]]
    wellhead = [_wellhead(riser)] if riser.stack else []
    z = np.unique([*(heights[1:] - _OFF), *np.add(jumps, _OFF), *wellhead])
    return z[z < riser.top_z]


def measures_at(riser: Riser, z: Array, checks: Checks | None) -> dict[str, Measure]:
    measures = {"moment": _moment(z > riser.bottom_z)}
    if riser.stack:
        measures |= {"wellhead_moment": _moment(z == _wellhead(riser)), "stack_moment": _moment(z < riser.bottom_z)}
    for name, measure in checks.measures(riser, z).items() if checks else ():
        measures[name] = replace(measure, per_change=measure.per_change * (z < riser.pulled_z))
    return measures


def coefficients_of(measure: Measure) -> Array:
    """As [station, field]."""
    return np.column_stack([getattr(measure, name) for name in COEFFICIENTS])


def _wellhead(riser: Riser) -> float:
    assert riser.stack
    z = riser.stack.wellhead_z
    z = nearest if abs((nearest := riser.nearest_break(z)) - z) <= CLOSE else z
    return float(np.clip(z - _OFF, riser.foot_z + _OFF, riser.bottom_z - _OFF))


def _moment(where: np.ndarray) -> Measure:
    one, zero = where.astype(float), np.zeros(len(where))
    return Measure(
        per_moment=one, first=one, tension=zero, per_change=zero, linear=zero, square=zero, second=zero, constant=zero
    )
