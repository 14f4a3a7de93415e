"""OpenFAST's binary `.outb` files, as `WrBinFAST` in its NWTC library writes them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.table import shown
from response.external.series.binary import as_float64, cut_off, read_columns, read_numbers, size_of
from response.external.series.headings import without_brackets
from response.external.series.series import Series, check_size, checked_series, even_times
from response.external.series.series_file import SeriesFile

_WITH_TIME, _WITHOUT_TIME, _UNPACKED, _WITH_NAME_LENGTH = _FORMATS = (1, 2, 3, 4)
_USUAL_NAME_LENGTH = 10
_LONGEST_NAME = 1000


@dataclass
class _Cursor:
    path: Path
    size: int
    offset: int = 0

    def skip(self, length: int) -> None:
        self.offset += length
        if self.offset > self.size:
            raise cut_off(self.path, f"it ends within its header, after {self.size:,} bytes")

    def take(self, dtype: str, count: int) -> NDArray[Any]:
        start = self.offset
        self.skip(count * np.dtype(dtype).itemsize)
        return read_numbers(self.path, dtype, offset=start, count=count)

    def whole_number(self, dtype: str, meaning: str, *, least: int = 0, most: int = 2**31) -> int:
        number = int(self.take(dtype, 1)[0])
        if not least <= number <= most:
            raise InputError(
                f"{self.path}: its header gives {number} as the {meaning}. "
                "It is damaged, or not binary OpenFAST output: copy it again, or give it its right ending."
            )
        return number

    def labels(self, *, count: int, length: int) -> list[str]:
        return [label.decode("latin-1").strip() for label in self.take(f"S{length}", count)]


class _Header:
    """The fields of the header, read in the order that they are stored, and where the times and values lie."""

    def __init__(self, cursor: _Cursor) -> None:
        self.format_id = cursor.whole_number("<i2", "format id", least=min(_FORMATS), most=max(_FORMATS))
        length = _USUAL_NAME_LENGTH
        if self.format_id == _WITH_NAME_LENGTH:
            length = cursor.whole_number("<i2", "length of a name", least=1, most=_LONGEST_NAME)
        channels = cursor.whole_number("<i4", "number of channels")
        self.samples = cursor.whole_number("<i4", "number of time steps")
        check_size(cursor.path, samples=self.samples, channels=channels)
        self.clock = cursor.take("<f8", 2).tolist()  # the slope and offset of packed times, or the first time and step
        packing = cursor.take("<f4", 0 if self.format_id == _UNPACKED else 2 * channels)
        self.packing = as_float64(packing).reshape(2, -1)  # a row of slopes and a row of offsets
        cursor.skip(cursor.whole_number("<i4", "length of the description"))
        self.names = cursor.labels(count=channels + 1, length=length)[1:]
        self.units = list(map(without_brackets, cursor.labels(count=channels + 1, length=length)[1:]))
        self.end = cursor.offset
        self.dtype = "<f8" if self.format_id == _UNPACKED else "<i2"
        self.values_start = self.end + (4 * self.samples if self.format_id == _WITH_TIME else 0)
        self.file_size = self.values_start + self.samples * channels * np.dtype(self.dtype).itemsize


def read_openfast_binary(path: Path) -> SeriesFile:
    size = size_of(path)
    header = _Header(_Cursor(path, size))
    sizes = f"it has {size:,} bytes, where its header calls for {header.file_size:,}"
    if size < header.file_size:
        raise cut_off(path, sizes)
    if size > header.file_size:
        raise InputError(f"{path}: the file is damaged: {sizes}. Copy it again.")

    def load(at: int) -> Series:
        return checked_series(path, header.names[at], header.units[at], _time(path, header), _values(path, header, at))

    return SeriesFile(path, "openfast-binary", header.names, load)


def _time(path: Path, header: _Header) -> Array:
    if header.format_id != _WITH_TIME:
        return even_times(start=header.clock[0], step=header.clock[1], count=header.samples)
    packed = read_numbers(path, "<i4", offset=header.end, count=header.samples)
    with np.errstate(all="ignore"):
        return np.round(_unpacked(path, "Time", packed, *header.clock), 9)


def _values(path: Path, header: _Header, position: int) -> Array:
    (stored,) = read_columns(
        path, header.dtype, [position], rows=header.samples, width=len(header.names), offset=header.values_start
    )
    if header.format_id == _UNPACKED:
        return stored
    return _unpacked(path, header.names[position], stored, *header.packing[:, position])


def _unpacked(path: Path, name: str, packed: NDArray[Any], slope: float, offset: float) -> Array:
    if slope == 0 or not np.isfinite([slope, offset]).all():
        raise InputError(
            f"{path}: {shown(name)} has no usable scale, as happens when it holds NaN or infinity. "
            "The run may have diverged: mend it and run it again."
        )
    return (as_float64(packed) - offset) / slope
