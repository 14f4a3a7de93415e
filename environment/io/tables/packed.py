"""Split a long, regular table into arrays of bytes, with no Python object for each cell.

Nothing here refuses anything: what is not plain gives None, and is left to the general reader and its messages.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Integers
from environment.io.tables.cells import SPACES

_BATCH = 10_000
_LONGEST_CELL = 40
_WHITESPACE = bytes(code for code in range(128) if chr(code).isspace())


@dataclass(frozen=True, eq=False)
class PackedCells(Sequence[str]):
    packed: NDArray[np.bytes_]

    def __len__(self) -> int:
        return len(self.packed)

    @overload
    def __getitem__(self, at: int) -> str: ...
    @overload
    def __getitem__(self, at: slice) -> list[str]: ...
    def __getitem__(self, at: int | slice) -> str | list[str]:
        return list(map(bytes.decode, self.packed[at].tolist())) if isinstance(at, slice) else self.packed[at].decode()

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), _BATCH):
            yield from self[start : start + _BATCH]


def distinct_cells(cells: Sequence[str]) -> tuple[list[str], Integers]:
    """The different cells in sorted order, and which of them each row has.

    >>> distinct_cells(["b", "a", "b"])
    (['a', 'b'], array([1, 0, 1]))
    """
    if isinstance(cells, PackedCells):
        different, places = np.unique(cells.packed, return_inverse=True)
        return list(PackedCells(different)), places
    numbers = {cell: number for number, cell in enumerate(sorted(set(cells)))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))


def packed_columns(
    rows: Sequence[str], separator: str, width: int, positions: Sequence[int]
) -> list[PackedCells] | None:
    """The stripped cells at these positions, if all rows are ASCII, free of quotes and of this width.

    >>> [list(cells) for cells in packed_columns(["1; a; 2", "3; b; 40"], ";", 3, [2, 0])]
    [['2', '40'], ['1', '3']]
    """
    batches = []
    for start in range(0, len(rows), _BATCH):
        if (batch := _batch(rows[start : start + _BATCH], separator, width, positions)) is None:
            return None
        batches.append(batch)
    return [PackedCells(np.concatenate(parts)) for parts in zip(*batches, strict=True)] or None


def _batch(
    rows: Sequence[str], separator: str, width: int, positions: Sequence[int]
) -> list[NDArray[np.bytes_]] | None:
    text = "".join(rows) + separator
    if not text.isascii() or any(mark in text for mark in '"\0\n') or not rows[0].strip():
        return None
    fields = np.dtype([("", f"S{_LONGEST_CELL + 1 if at in positions else 1}") for at in range(width)])
    try:
        table = np.loadtxt(rows, fields, comments=None, delimiter=None if separator == SPACES else separator, ndmin=1)
    except ValueError:  # a row of another width
        return None
    columns = []
    for position in positions:
        cells = table[f"f{position}"]
        longest = np.strings.str_len(cells).max()
        if longest > _LONGEST_CELL or len(cells) < len(rows):
            return None
        columns.append(np.strings.strip(cells.astype(f"S{max(longest, 1)}"), _WHITESPACE))
    return columns
