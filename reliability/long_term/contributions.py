"""Which sea states cause the exceedances of a response."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array
from reliability.long_term.integration import LongTerm

CELLS = 20


@dataclass(frozen=True, kw_only=True)
class Contributions:
    """Shares of the exceedances by cell of Hs and Tp, and the 5%, 50% and 95% points of each."""

    hs_edges: Array
    tp_edges: Array
    shares: Array  # [Hs cell, Tp cell]
    hs_points: Array
    tp_points: Array


def contributions(long_term: LongTerm, x: float) -> Contributions:
    states = long_term.states
    parts = long_term.integrand(x)
    parts /= parts.sum()
    hs, tp = (
        np.quantile(values, [0.0005, 0.05, 0.5, 0.95, 0.9995], weights=parts, method="inverted_cdf")
        for values in (states.hs, states.tp)
    )
    edges = [_round_edges(points[0], points[-1]) for points in (hs, tp)]
    shares, *_ = np.histogram2d(states.hs, states.tp, edges, weights=parts)
    return Contributions(hs_edges=edges[0], tp_edges=edges[1], shares=shares, hs_points=hs[1:4], tp_points=tp[1:4])


def _round_edges(low: float, high: float) -> Array:
    rough = max(high - low, 0.1) / CELLS
    widths = 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10])
    width = widths[np.abs(np.log(widths / rough)).argmin()]
    return np.round(width * np.arange(np.floor(low / width), np.floor(high / width) + 2), 6)
