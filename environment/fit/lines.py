"""Least squares for a model that is a straight line once one parameter is chosen."""

import numpy as np

from environment.common.arrays import Array


def best_line(candidates: Array, y: Array, weight: Array, *, least: float = -np.inf) -> tuple[float, float, int]:
    """Fits y = a + b x, with a ≥ least and b ≥ 0, to each row of x. Gives a, b and the row that fits best.

    >>> x = np.arange(1.0, 5.0)
    >>> best_line(np.array([x, x**2]), 1 + 2 * x**2, np.ones(4))
    (1.0, 2.0, 1)
    """
    weight = weight / weight.sum()
    centred = candidates - (candidates @ weight)[:, None]
    slope = np.maximum(centred @ (weight * y) / (centred**2 @ weight), 0.0)
    intercept = np.maximum(weight @ y - slope * (candidates @ weight), least)
    slope = np.maximum((candidates * (y - intercept[:, None])) @ weight / (candidates**2 @ weight), 0.0)
    best = int(np.argmin((y - intercept[:, None] - slope[:, None] * candidates) ** 2 @ weight))
    return float(intercept[best]), float(slope[best]), best
