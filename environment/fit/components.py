"""The fit of the principal-component model. Eckert-Gallup et al. (2016)."""

import numpy as np
from numpy.polynomial.polynomial import polyfit

from environment.common.arrays import Array
from environment.errors import InputError
from environment.fit.cells import Cells
from environment.models.components import PrincipalComponents

STATES_IN_CLASS = 250
FEWEST_CELLS = 40  # in a class, or it would have too little spread of its own


def fit_components(cells: Cells) -> PrincipalComponents:
    """Maximum likelihood for the first component, and least squares on classes of it for the second."""
    covariance = np.cov(cells.hs, cells.period, aweights=cells.count)
    cos, sin = np.abs(np.linalg.eigh(covariance).eigenvectors[:, -1])
    first = cos * cells.hs + sin * cells.period
    second = sin * cells.hs - cos * cells.period
    order = np.flatnonzero(cells.count)
    order = order[np.argsort(first[order])]
    size = min(STATES_IN_CLASS, cells.count.sum() / 5)
    starts = _class_starts(cells.count[order], size)
    count, *sums = (np.add.reduceat((cells.count * term)[order], starts) for term in (1.0, first, second, second**2))
    if len(count) < 4:
        raise InputError("there are too few different sea states for the principal-component model. Choose another.")
    centre, mean, square = np.divide(sums, count)
    first_mean, weight = cells.mean(first), np.maximum(count, size)  # the last class counts in full, as in the source
    return PrincipalComponents(
        kind=cells.kind,
        angle=float(np.arctan2(sin, cos)),
        first_mean=first_mean,
        first_shape=1 / cells.mean(1 / first - 1 / first_mean),
        second_mean=tuple(polyfit(centre, mean, 1, w=np.sqrt(weight)).tolist()),
        second_sd=_parabola_above_zero(centre, np.sqrt(np.maximum(square - mean**2, 0)), weight),
    )


def _class_starts(count: Array, size: float) -> list[int]:
    """Classes of `size` sea states from the lowest up, joined where they would hold too few cells."""
    starts, fewest = [0], min(FEWEST_CELLS, len(count) // 8 + 1)
    for start in np.searchsorted(count.cumsum(), np.arange(size, count.sum(), size), side="right").tolist():
        if starts[-1] + fewest <= start <= len(count) - fewest / 4:
            starts.append(start)
    return starts


def _parabola_above_zero(x: Array, y: Array, weight: Array) -> tuple[float, ...]:
    """The least-squares parabola that is nowhere negative: the free one, or else the best that touches zero."""
    c0, c1, c2 = polyfit(x, y, 2, w=np.sqrt(weight))
    if c2 > 0 and c1**2 <= 4 * c0 * c2:
        return float(c0), float(c1), float(c2)
    turn = np.linspace(0, np.pi, 2000, endpoint=False)
    a, b = np.cos(turn), np.sin(turn) / np.average(x, weights=weight)
    shapes = (a[:, None] + b[:, None] * x) ** 2
    agreement, norm = shapes @ (weight * y), shapes**2 @ weight
    best = int(np.argmax(agreement**2 / norm))
    a, b = np.sqrt(agreement[best] / norm[best]) * np.array([a[best], b[best]])
    return float(a * a), float(2 * a * b), float(b * b)
