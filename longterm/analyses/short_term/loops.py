"""Moment against curvature, at chosen places on a line."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from environment.common.arrays import Array
from response.protocols import History

SECONDS = 120.0  # kept of a run
PLACES, APART = 3, 0.1  # how many are chosen, and the share of the line's length between them


def most_bent(along: Array, ranges: Array) -> list[int]:
    """The places of the largest ranges that lie well apart, from the bottom up.

    >>> most_bent(np.array([0, 40, 45, 70, 100.0]), np.array([1, 5, 6, 2, 9.0]))
    [2, 3, 4]
    """
    chosen: list[int] = []
    for at in np.argsort(-ranges, kind="stable").tolist():
        distances = np.abs(along[chosen] - along[at])
        if (distances > APART * along[-1]).all():
            chosen.append(at)
    return sorted(chosen[:PLACES])


def loops_at(histories: Mapping[str, History], places: Sequence[int]) -> list[dict[str, Any]]:
    """Each is cut round the instant at which its curvature is furthest from the mean."""
    curvature, loops = histories["curvature"], []
    time = curvature.time
    for at in places:
        values, place = curvature.at(at), curvature.places[at]
        peak = time[np.abs(values - values.mean()).argmax()]
        start = np.clip(peak - SECONDS / 2, time[0], time[-1] - SECONDS)
        kept = (time >= start) & (time <= start + SECONDS)
        series = {"time": time, "curvature": values, "moment": histories["moment"].at(at)}
        loops.append({"along": place.along, "z": place.z} | {name: x[kept].tolist() for name, x in series.items()})
    return loops
