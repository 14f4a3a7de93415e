"""Open a binary result file, and read numbers from it a block at a time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.text import MEGABYTE, naming_faults, too_large

LIMIT_BYTES = 50_000 * MEGABYTE
_BLOCK_BYTES = 4 * MEGABYTE
COPY_AGAIN = "Copy it again or, if the run did not finish, run it again."


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    with naming_faults(path):
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is a folder or a pipe. Name a file.")
        with path.open("rb") as stream:
            yield stream


def size_of(path: Path) -> int:
    """In bytes, of a file that can be read and is neither empty nor over the limit."""
    with opened(path):
        size = path.stat().st_size
    if size > LIMIT_BYTES:
        raise too_large(path, LIMIT_BYTES)
    if not size:
        raise cut_off(path, "it is empty")
    return size


def cut_off(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: the file is cut off: {cause}. {COPY_AGAIN}")


def read_numbers(path: Path, dtype: str, *, offset: int, count: int) -> NDArray[Any]:
    wanted = count * np.dtype(dtype).itemsize
    with opened(path) as stream:
        stream.seek(offset)
        data = stream.read(wanted)
    if len(data) < wanted:
        raise cut_off(path, f"it ends before byte {offset + wanted:,}")
    return np.frombuffer(data, dtype)


def read_columns(
    path: Path, dtype: str, positions: Sequence[int], *, rows: int, width: int, offset: int = 0
) -> NDArray[Any]:
    """Some columns of a matrix that is stored row by row, each as a row of the result."""
    columns = np.empty((len(positions), rows), dtype)
    row_bytes = width * columns.itemsize
    block = max(1, _BLOCK_BYTES // row_bytes)
    for start in range(0, rows, block):
        numbers = read_numbers(path, dtype, offset=offset + start * row_bytes, count=min(block, rows - start) * width)
        columns[:, start : start + block] = numbers.reshape(-1, width)[:, positions].T
    return columns


def as_float64(numbers: NDArray[Any]) -> Array:
    # The cast warns of a signalling NaN, which the checks name better.
    with np.errstate(invalid="ignore"):
        return numbers.astype(np.float64)
