"""Split a long, regular table on its bytes, with no Python object for each cell.

Nothing here refuses anything: what is not plain gives None, and is left to the general reader and its messages.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.io.tables.cells import SPACES

Bytes = NDArray[np.uint8]

_BATCH = 10_000
_LONGEST_CELL = 40
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])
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

    @property
    def characters(self) -> Bytes:
        """A row for each cell, filled out with zeros."""
        return self.packed.view(np.uint8).reshape(len(self), -1)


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
    text = "\n".join(rows) + "\n"
    if not (text.isascii() and separator.isascii() and len(separator) == 1) or '"' in text or "\0" in text:
        return None
    data = np.frombuffer(text.encode() + bytes(_LONGEST_CELL), np.uint8)
    starts, ends = _cell_bounds(data[: len(text)], separator)
    cells_so_far = np.searchsorted(ends, np.flatnonzero(data == ord("\n")), side="right")
    if not np.array_equal(cells_so_far, width * np.arange(1, len(rows) + 1)):
        return None
    spans = [(starts[at::width], ends[at::width] - starts[at::width]) for at in positions]
    if any(lengths.max() > _LONGEST_CELL for _, lengths in spans):
        return None
    return [_cut_out(data, *span) for span in spans]


def _cell_bounds(data: Bytes, separator: str) -> tuple[Integers, Integers]:
    if separator == SPACES:
        is_space = np.isin(np.arange(128), list(_WHITESPACE)).take(data)
        edges = np.flatnonzero(np.diff(is_space, prepend=True))
        return edges[::2], edges[1::2]
    ends = np.flatnonzero((data == ord(separator)) | (data == ord("\n")))
    return np.append(0, ends[:-1] + 1), ends


def _cut_out(data: Bytes, starts: Integers, lengths: Integers) -> NDArray[np.bytes_]:
    longest = max(int(lengths.max()), 1)
    cells = sliding_window_view(data, longest).view(f"S{longest}")[:, 0][starts]
    for place in range(lengths.min(), longest):
        cells.view(np.uint8)[place::longest] *= place < lengths
    is_padded = min(data.take(starts).min(), data.take(starts + lengths - 1).min()) <= max(_WHITESPACE)
    return np.strings.strip(cells, _WHITESPACE) if is_padded else cells


def plain_decimals(cells: PackedCells) -> Array | None:
    """The values, if every cell is like -12.5.

    The digits and the power of ten are both exact as floats, so their quotient is the float nearest to the text.
    """
    characters = np.ascontiguousarray(cells.characters.T)
    digits = characters - np.uint8(ord("0"))  # unsigned, so lower characters wrap round
    is_digit, is_point, is_negative = digits < 10, characters == ord("."), characters[0] == ord("-")
    is_known = is_digit | is_point | (characters == 0)
    is_known[0] |= is_negative
    counts, points = (marks.sum(axis=0, dtype=np.uint8) for marks in (is_digit, is_point))
    if not is_known.all() or counts.min() == 0 or counts.max() > _EXACT_DIGITS or points.max() > 1:
        return None
    whole, decimals, is_past_point = np.zeros(len(cells)), np.zeros_like(counts), np.zeros_like(is_negative)
    for digit, is_counted, is_at_point in zip(digits, is_digit, is_point, strict=True):
        whole *= 1 + np.uint8(9) * is_counted
        whole += digit * is_counted
        is_past_point |= is_at_point
        decimals += is_counted & is_past_point
    return np.where(is_negative, -whole, whole) / _POWERS_OF_TEN.take(decimals)
