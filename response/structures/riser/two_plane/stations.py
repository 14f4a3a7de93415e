"""Where along the riser moments are read, and the responses that follow from them."""

from dataclasses import replace

import numpy as np

from environment.common.arrays import Array
from response.structures.riser.measure import COEFFICIENTS, Checks, Measure
from response.structures.riser.stack import CLOSE
from response.structures.riser.structure import Riser

_OFF = 1e-4  # m; keeps a station on one side of a joint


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
