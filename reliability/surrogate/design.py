"""The runs' places in a field, held so that a fit's time and memory grow slowly with their number."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from environment.common.arrays import Array, Integers
from reliability.surrogate.basis import KNOTS, Field, between_knots, cosine_table, cosines

CELLS = 24, 160  # across the box in Hs and in Tp: two to each half wave of the finest cosines
STAND_INS = 600  # up to this many runs, each stands for itself


@dataclass(frozen=True)
class StandIns:
    """Runs that each stand for a few close neighbours, in sums that depend only on where the runs are."""

    runs: Integers
    counts: Integers
    of_each_run: Integers

    @classmethod
    def among(cls, by_hs: Array, by_tp: Array) -> "StandIns":
        """The stand-ins among runs at these places. A run far from others always stands for itself."""
        cells = np.floor(by_hs * CELLS[0]) * (CELLS[1] + 1) + np.floor(by_tp * CELLS[1])
        order = np.argsort(cells, kind="stable")
        rank = np.arange(len(order)) - np.searchsorted(cells[order], cells[order])
        leads = rank % -(-len(order) // STAND_INS) == 0
        of_each_run = np.empty_like(order)
        of_each_run[order] = np.cumsum(leads) - 1
        return cls(order[leads], np.bincount(of_each_run), of_each_run)


class DesignMatrix:
    """Acts as the matrix `Field.columns`, with the cosines in Tp read from their table."""

    def __init__(self, field: Field, trend: Array, by_hs: Array, by_tp: Array, shown: Integers) -> None:
        self._field, waves = field, cosines(by_hs, field.hs_terms)
        self._plain = np.hstack([trend, waves])
        self._factors = np.hstack([np.ones((len(waves), 1)), waves[:, : field.mixed_terms[0]]])
        knot, share = between_knots(by_tp)
        entries = np.column_stack([1 - share, share]).ravel(), (knot[:, None] + [0, 1]).ravel()
        self._from_knots = sparse.csr_array((*entries, 2 * np.arange(len(knot) + 1)), shape=(len(knot), KNOTS))
        self._to_knots = self._from_knots.T
        self.rows = field.columns(trend[shown], by_hs[shown], by_tp[shown])
        """Those of the runs in `shown`."""

    def times(self, weights: Array) -> Array:
        field, table = self._field, cosine_table(self._field.tp_terms)
        plain, of_tp, mixed = np.split(weights, np.cumsum([self._plain.shape[1], field.tp_terms]))
        of_mixed = table[:, : field.mixed_terms[1]] @ mixed.reshape(field.mixed_terms).T
        at_knots = np.column_stack([table @ of_tp, of_mixed])
        return self._plain @ plain + np.einsum("ij,ij->i", self._factors, self._from_knots @ at_knots)

    def transposed_times(self, values: Array) -> Array:
        field, table = self._field, cosine_table(self._field.tp_terms)
        at_knots = self._to_knots @ (self._factors * values[:, None])
        mixed = at_knots[:, 1:].T @ table[:, : field.mixed_terms[1]]
        return np.concatenate([values @ self._plain, at_knots[:, 0] @ table, mixed.ravel()])
