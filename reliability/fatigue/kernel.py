"""Rainflow counting, compiled. Importing this loads numba."""

from math import exp, log

import numpy as np

from environment.common.arrays import Array
from environment.common.jit import kernel, part


@part
def _reversals(series: Array, points: Array) -> int:
    """Writes the two ends and each turn between them, a flat top once. Gives their count, or -1 if not all finite."""
    first = 1
    while first < len(series) and series[first] == series[0]:
        first += 1
    points[0] = series[0]
    if first == len(series):
        return 1 if np.isfinite(series[0]) else -1
    last = series[first]
    rising, count, finite = last > series[0], 1, np.isfinite(series[0])
    for value in series[first:]:
        finite &= np.isfinite(value)
        if (value < last) if rising else (value > last):
            points[count] = last
            count += 1
            rising = not rising
        last = value
    points[count] = last
    return count + 1 if finite else -1


@part
def _record(cycles: Array, index: int, start: float, end: float, count: float) -> int:
    cycles[index, 0], cycles[index, 1], cycles[index, 2] = abs(end - start), (start + end) / 2, count
    return index + 1


@part
def _count(points: Array, cycles: Array) -> int:
    """The three-point rule of ASTM E1049. The front of `points` serves as the stack."""
    start = top = found = 0
    for index in range(len(points)):
        newest = points[index]
        while top - start >= 2 and abs(newest - points[top - 1]) >= abs(points[top - 1] - points[top - 2]):
            holds_start = top - start == 2
            found = _record(cycles, found, points[top - 2], points[top - 1], 0.5 if holds_start else 1.0)
            if holds_start:
                start += 1
            else:
                top -= 2
        points[top] = newest
        top += 1
    for index in range(start, top - 1):
        found = _record(cycles, found, points[index], points[index + 1], 0.5)
    return found


@kernel
def cycles_of(series: Array) -> Array:
    """A row of range, mean and count for each cycle of a finite series that is not empty."""
    points = np.empty(len(series))
    turns = max(_reversals(series, points), 0)
    cycles = np.empty((turns, 3))
    return cycles[: _count(points[:turns], cycles)]


@kernel
def damage_of(series: Array, lines: Array, log_knee: float, bins: Array, tally: Array) -> tuple[float, ...]:
    """Miner's sum, the least value and the largest. All are NaN if the series is not finite.

    `lines` holds ln a and m, above the knee and then below. Counts are added to `tally`, whose classes are even in
    ln(range): `bins` holds the lowest edge and the classes to a unit. Ranges outside go to the first or the last.
    """
    points = np.empty(len(series))
    turns = _reversals(series, points)
    if turns < 0:
        return np.nan, np.nan, np.nan
    cycles = np.empty((turns, 3))
    damage, least, largest = 0.0, points[:turns].min(), points[:turns].max()
    for index in range(_count(points[:turns], cycles)):
        log_range, count = log(cycles[index, 0]), cycles[index, 2]
        line = 0 if log_range >= log_knee else 1
        damage += count * exp(lines[line, 1] * log_range - lines[line, 0])
        tally[int(min(max((log_range - bins[0]) * bins[1], 0.0), len(tally) - 1.0))] += count
    return damage, least, largest
