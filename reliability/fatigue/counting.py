"""From the series of one quantity in one run to its damage at each place."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log

import numpy as np

from environment.common.arrays import Array
from reliability.fatigue.curves import Curve

PER_DECADE, DECADES_BELOW, DECADES_ABOVE = 40, 6, 3  # classes of range, about the one that breaks in 1e7 cycles
CLASSES = PER_DECADE * (DECADES_BELOW + DECADES_ABOVE)


@dataclass(frozen=True, kw_only=True)
class Count:
    damage: Array  # by place; NaN where the series is not finite
    cycles: Array  # [place, class of range]
    seconds: float
    least: float
    largest: float
    missed: float  # the share of the damage at the worst place that lies between the samples


def class_edges(curve: Curve) -> Array:
    return curve.range_at(1e7) * np.logspace(-DECADES_BELOW, DECADES_ABOVE, CLASSES + 1)


def count_run(series: Iterable[Array], places: int, seconds: float, curve: Curve) -> Count:
    """One run's damage and cycles at each place. Only the series in hand and the worst so far are in memory."""
    from reliability.fatigue.kernel import damage_of

    lines = np.array([[curve.log_a[line] * log(10), curve.m[line]] for line in (0, -1)])
    settings = lines, log(curve.knee or 1.0), np.array([log(class_edges(curve)[0]), PER_DECADE / log(10)])
    found, cycles = np.empty((places, 3)), np.zeros((places, CLASSES), np.float32)
    most = 0.0
    worst: Array = np.zeros(2)
    for place, values in enumerate(map(_plain, series)):
        found[place] = damage_of(values, *settings, cycles[place])
        if found[place, 0] > most:
            most, worst = found[place, 0], values.copy()
    # What a sample misses of a peak grows as the square of the step, so twice the step misses four times as much.
    halved = np.mean([damage_of(_plain(worst[first::2]), *settings, cycles[0].copy())[0] for first in (0, 1)])
    return Count(
        damage=found[:, 0],
        cycles=cycles,
        seconds=seconds,
        least=float(found[:, 1].min()),
        largest=float(found[:, 2].max()),
        missed=float(1 - halved / most) / 3 if 0 < most < np.inf else 0.0,
    )


def _plain(values: Array) -> Array:
    """One of the two layouts that the kernel is compiled for."""
    return np.require(values, np.float32 if values.dtype == np.float32 else np.float64, ["C", "A", "W", "E"])
