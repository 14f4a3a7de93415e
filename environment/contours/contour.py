"""A contour's points, its band from resampled records, and the sea states outside it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array, Integers, Mask
from environment.contours.curves import ContourMethod, curve
from environment.probability import Level

LEVELS = 90
POINTS = 360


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


@dataclass(frozen=True, kw_only=True)
class Contour:
    """Points round a contour, from its largest Hs toward long periods. The period is of the joint model's kind."""

    level: Level
    method: ContourMethod
    hs: Array
    period: Array
    share_outside: float  # of the model's sea states
    band: Band | None = None

    def design_points(self, count: int) -> Integers:
        """The indices of points spread evenly over the upper half, from short periods to long. One is the highest."""
        side = count // 2
        offsets = POINTS / 4 * np.arange(-side, count - side) / max(side, 1)
        return np.round(offsets).astype(np.int64) % POINTS


def draw_contour(climate: Climate, level: Level, method: ContourMethod = "iform", confidence: float = 0.95) -> Contour:
    best, angle = curve(climate, level, method), np.linspace(0, 2 * np.pi, POINTS, endpoint=False)
    search = np.linspace(0, 2 * np.pi, 10 * POINTS, endpoint=False)
    angle += search[np.argmax(best.at(search)[0])]
    points, band = np.array(best.at(angle)), None
    if climate.resamples:
        drawn = [curve(climate.variant(i), level, method, coarse=True).at(angle) for i in range(len(climate.resamples))]
        # The coarse curves' own small error is taken off.
        band = band_of(np.array(drawn) + points - curve(climate, level, method, coarse=True).at(angle), confidence)
    share = _share_outside(climate, points) if best.outside is None else best.outside
    return Contour(level=level, method=method, hs=points[0], period=points[1], share_outside=share, band=band)


def _share_outside(climate: Climate, outline: Array) -> float:
    angles, edges = np.linspace(0, 2 * np.pi, 360, endpoint=False)[:, None], np.linspace(0, 9, 301)
    radii = (edges[1:] + edges[:-1]) / 2
    hs, period = climate.joint.from_normal(radii * np.cos(angles), radii * np.sin(angles))
    outside = is_outside(*outline, hs=hs.ravel(), period=period.ravel()).reshape(hs.shape)
    return float(outside.mean(axis=0) @ -np.diff(np.exp(-(edges**2) / 2)))


def is_outside(outline_hs: Array, outline_period: Array, *, hs: Array, period: Array) -> Mask:
    """Which sea states lie outside a closed outline: those from which a line toward long periods crosses it evenly.

    >>> square = np.array([1.0, 1.0, 2.0, 2.0]), np.array([5.0, 8.0, 8.0, 5.0])
    >>> is_outside(*square, hs=np.array([1.5, 1.5, 3.0]), period=np.array([6.0, 4.0, 6.0])).tolist()
    [False, True, True]
    """
    order = np.argsort(hs)
    hs, period, outside = hs[order], period[order], np.ones(len(hs), dtype=bool)
    ends = outline_hs, outline_period, np.roll(outline_hs, -1), np.roll(outline_period, -1)
    for hs0, period0, hs1, period1 in zip(*ends, strict=True):
        level = slice(*np.searchsorted(hs, sorted((hs0, hs1))))
        if level.stop > level.start:
            outside[order[level]] ^= period[level] < period0 + (hs[level] - hs0) * (period1 - period0) / (hs1 - hs0)
    return outside
