"""Gauss-Legendre quadrature over a row of intervals."""

import numpy as np
from numpy.polynomial.legendre import leggauss

from environment.common.arrays import Array


def gauss_points(edges: Array, order: int = 4) -> tuple[Array, Array]:
    """Points and weights, `order` to each interval, interval by interval."""
    nodes, weights = leggauss(order)
    half = np.diff(edges)[:, None] / 2
    points = edges[:-1, None] + half * (1 + nodes)
    return points.ravel(), (half * weights).ravel()
