"""The long-term distribution of ranges, and a Weibull distribution fitted to it."""

from dataclasses import dataclass
from math import exp, log

import numpy as np

from environment.common.arrays import Array
from reliability.fatigue.counting import class_edges
from reliability.fatigue.curves import Curve
from reliability.fatigue.damage import weibull_damage

SHAPES = (0.1, 20.0)


@dataclass(frozen=True, kw_only=True)
class WeibullFit:
    shape: float
    scale: float
    largest_range: float | None  # exceeded once in the cycles
    damage: float


@dataclass(frozen=True, kw_only=True)
class Ranges:
    edges: Array  # one more than the classes
    cycles: Array
    damage_shares: Array
    weibull: WeibullFit | None  # None where the ranges are nearly all of one size


def range_distribution(cycles: Array, curve: Curve) -> Ranges | None:
    """The distribution of cycles counted in the classes of `class_edges`; None where there are none."""
    filled = np.flatnonzero(cycles)
    if not len(filled):
        return None
    edges = class_edges(curve)[filled[0] : filled[-1] + 2]
    cycles = np.trim_zeros(cycles)
    damage = cycles / curve.cycles_to_failure(np.sqrt(edges[1:] * edges[:-1]))
    shares = damage / damage.sum()
    return Ranges(edges=edges, cycles=cycles, damage_shares=shares, weibull=_fit(edges, cycles, shares, curve))


def _fit(edges: Array, cycles: Array, shares: Array, curve: Curve) -> WeibullFit | None:
    """A line on Weibull paper, with each class weighted by its damage: most cycles are too small to matter."""
    total = float(cycles.sum())
    exceedance, weights = np.cumsum(cycles[::-1])[::-1][1:] / total, shares[1:]
    used = (exceedance < 1 - 1e-9) & (weights > 1e-6)
    if used.sum() < 4:
        return None
    logs = np.log(edges[1:-1][used])
    height = np.log(-np.log(exceedance[used]))
    shape, intercept = np.polyfit(logs - logs.mean(), height, 1, w=np.sqrt(weights[used])).tolist()
    if not SHAPES[0] < shape < SHAPES[1]:
        return None
    scale = exp(logs.mean() - intercept / shape)
    largest = scale * log(total) ** (1 / shape) if total > 1 else None
    knee = curve.knee or None
    damage = weibull_damage(cycles=total, shape=shape, scale=scale, log_a=curve.log_a, m=curve.m, knee=knee)
    return WeibullFit(shape=shape, scale=scale, largest_range=largest, damage=damage)
