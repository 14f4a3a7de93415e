"""Sea states gathered in small cells of Hs and period, so that a fit costs the same however long the record is."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.spectra.periods import PeriodKind

HS_CELLS = 250  # or more, up to the largest Hs
LOG_PERIOD_CELL = 0.01


@dataclass(frozen=True, kw_only=True)
class Cells:
    """The mean Hs and period of each cell, and the sea states in it."""

    hs: Array
    period: Array
    log_period: Array
    count: Array
    kind: PeriodKind

    def mean(self, values: Array) -> float:
        return float(self.count @ values / self.count.sum())


def gather(hs: Array, period: Array, weight: Array, kind: PeriodKind) -> tuple[Cells, Integers]:
    """The cells in order of Hs, and the cell of each sea state. No cell straddles a multiple of 0.5 m."""
    per_metre = 2 * np.ceil(HS_CELLS / 2 / hs.max())
    column = np.floor(np.log(period / period.min()) / LOG_PERIOD_CELL).astype(np.int64)
    key = np.floor(hs * per_metre + 1e-9).astype(np.int64) * (column.max() + 1) + column
    index = (np.cumsum(np.bincount(key) > 0) - 1)[key]
    count = np.bincount(index, weight).astype(float)
    mean_hs, mean_period = (np.bincount(index, weight * values) / count for values in (hs, period))
    return Cells(hs=mean_hs, period=mean_period, log_period=np.log(mean_period), count=count, kind=kind), index
