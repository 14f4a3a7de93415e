"""The band round a contour, from the contours of resampled records."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array

LEVELS = 90


@dataclass(frozen=True, kw_only=True)
class Band:
    """Two closed outlines, each a row of Hs and a row of periods, and the interval of the contour's largest Hs."""

    inner: Array
    outer: Array
    max_hs: tuple[float, float]


def band_of(drawn: Array, confidence: float) -> Band:
    """`drawn` is [resample, Hs or period, point], each contour from near its top toward long periods.

    At each Hs, the band on either side holds the periods of that share of the resampled contours.
    """
    tail = (1 - confidence) / 2
    sides = [_sides(*contour) for contour in drawn]
    tops = np.quantile(drawn[:, 0].max(axis=1), [tail, 1 - tail])
    bottoms = np.quantile(np.maximum(drawn[:, 0].min(axis=1), 0), [1 - tail, tail])
    return Band(
        inner=_outline(sides, bottoms[0], tops[0], tail),
        outer=_outline(sides, bottoms[1], tops[1], 1 - tail),
        max_hs=(float(tops[0]), float(tops[1])),
    )


def _sides(hs: Array, period: Array) -> list[tuple[Array, Array]]:
    """The long-period side and the short, each with Hs rising."""
    top = int(hs.argmax())
    hs, period = (np.append(np.roll(values, -top), values[top]) for values in (hs, period))
    bottom = int(hs.argmin())
    return [(np.maximum.accumulate(hs[side]), period[side]) for side in (slice(bottom, None, -1), slice(bottom, None))]


def _outline(sides: list[list[tuple[Array, Array]]], bottom: float, top: float, fraction: float) -> Array:
    """The line that this fraction of the contours stay within. A contour that does not reach a level is within it."""
    hs = bottom + (top - bottom) * np.cos(np.linspace(0, np.pi / 2, LEVELS)) ** 2
    long_sides, short_sides = zip(*sides, strict=True)

    def periods(curves: Sequence[tuple[Array, Array]], sign: int) -> Array:
        outward = [np.interp(hs, heights, sign * period, -np.inf, -np.inf) for heights, period in curves]
        return sign * np.quantile(outward, fraction, 0, method="nearest")

    long, short = periods(long_sides, 1), periods(short_sides, -1)
    side = np.array([hs, long, short])[:, short <= long]
    return np.hstack([side[[0, 1]], side[[0, 2], ::-1]])
