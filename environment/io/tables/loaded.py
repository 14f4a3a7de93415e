"""Columns that are already apart, as in a DataFrame or a NetCDF file, made to read like a table of text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from environment.io.tables.table import Column, Heading, Table


@dataclass(frozen=True)
class LoadedTable(Heading):
    cells_of: Callable[[int], list[str]]
    """Called only for the positions that are used."""
    first_cells: list[list[str]]
    """The first few of each column that are not empty."""

    def first_row(self) -> list[str]:
        return ["".join(cells[:1]) for cells in self.first_cells]

    def head(self, count: int) -> list[list[str]]:
        return [cells[:count] for cells in self.first_cells]

    def columns(self, positions: Sequence[int]) -> list[Column]:
        cells = {position: self.cells_of(position) for position in positions}
        numbers = list(range(1, 1 + max(map(len, cells.values()), default=0)))
        return [Column(self.path, self.label(at), cells[at], numbers, self.line_word) for at in positions]


AnyTable = Table | LoadedTable


def as_cells(values: NDArray[Any]) -> list[str]:
    """Numbers in their shortest exact spelling, and times to the nearest second.

    >>> as_cells(np.array([2.1, 9, np.nan], dtype=np.float32))
    ['2.1', '9', 'nan']
    """
    if values.dtype.kind == "M":
        rounded = (values.astype("datetime64[ms]") + np.timedelta64(500, "ms")).astype("datetime64[s]")
        return [cell.decode() for cell in rounded.astype("S22").tolist()]
    if values.dtype.kind not in "fiu":
        return [
            (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip() for value in values
        ]
    different, places = np.unique(values, return_inverse=True)
    return np.array([str(value).removesuffix(".0") for value in different], dtype=object)[places].tolist()
