"""RIFLEX result files, which hold a row for each time step, and the key files that name their columns."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.table import line_error, read_table
from response.external.series.binary import COPY_AGAIN, as_float64, cut_off, read_columns, read_numbers, size_of
from response.external.series.key_files import read_key
from response.external.series.series import Series, check_size, checked_series
from response.external.series.series_file import SeriesFile
from response.external.series.tables import LIMIT_BYTES, TextColumns, series_in

_DOF = re.compile(r"\s*DOF\s*(\d{1,9})\s*=\s*(.*\S)\s*")
_STORAGE = re.compile(r"\s*(\S+)\s+(\d+)\s+(\d+)\s+(\d{1,9})\s+(\d{1,9})(?:\s*-\s*(\d{1,9}))?\s*")
_TURBINE_HEADER = re.compile(r"'\s*column\s.*\s(unit\s+)\scontents")


@dataclass(frozen=True)
class Channel:
    column: int  # counted from 1, as in the key file
    name: str
    unit: str = ""


def _key_name(path: Path) -> str:
    return f"key_{path.stem}.txt"


def _read_channels(path: Path, *, first_column: int) -> list[Channel]:
    """The channels of a result file, which must fill the columns from this one on."""
    key, lines = read_key(path, _key_name(path))
    channels = list(_line_channels(key, lines)) or list(_turbine_channels(lines))
    if not channels:
        raise InputError(f"{key}: lists no columns. It is cut off, or not a RIFLEX key file: copy it again.")
    for column, channel in enumerate(channels, first_column):
        if channel.column != column:
            raise InputError(
                f"{key}: puts {channel.name!r} in column {channel.column}, where column {column} of {path.name} "
                "comes next. Use the key file that was written with it; those of .bin and .asc files differ."
            )
    return channels


def _line_channels(key: Path, lines: list[str]) -> Iterator[Channel]:
    """Named as SIMA names them in HDF5."""
    kinds = _kinds_of_response(lines)
    part = "node" if any(re.match(r"\s*Id\s+segment\s+node", line) for line in lines) else "element"
    total = 0
    for number, line in enumerate(lines, 1):
        if row := _STORAGE.fullmatch(line):
            count, first = map(int, row.group(4, 5))
            last = int(row[6] or first)
            if last - first + 1 != count:
                raise line_error(key, number, f"{count} responses do not fit their columns. Copy the key file again.")
            check_size(key, channels=(total := total + count))
            for column, response in enumerate(_responses(kinds, count), first):
                yield Channel(column, f"{row[1]}/segment_{row[2]}/{part}_{row[3]}/{response}")


def _kinds_of_response(lines: list[str]) -> set[tuple[str, ...]]:
    """A list of responses for each kind of element or node."""
    kinds: list[list[str]] = []
    for dof in filter(None, map(_DOF.fullmatch, lines)):
        if int(dof[1]) == 1:
            kinds.append([])
        if kinds and int(dof[1]) == len(kinds[-1]) + 1:
            kinds[-1].append(" ".join(dof[2].split()))
    return set(map(tuple, kinds))


def _responses(kinds: set[tuple[str, ...]], count: int) -> tuple[str, ...]:
    """Only their number tells a bar from a beam. Where it does not, they go by number."""
    fitting = [kind for kind in kinds if len(kind) == count]
    return fitting[0] if len(fitting) == 1 else tuple(f"DOF {number}" for number in range(1, count + 1))


def _turbine_channels(lines: list[str]) -> Iterator[Channel]:
    """Wind-turbine results have a row for each column, with the unit under its heading."""
    header = next(filter(None, map(_TURBINE_HEADER.match, lines)), None)
    if header is None:
        return
    start, end = header.start(1) - 1, header.end(1)
    for line in lines:
        number, *label = line[:start].split() or [""]
        if not re.fullmatch(r"\d{1,9}", number) or "FORTRAN" in line or label[-1:] == ["Time"]:
            continue
        if len(label) == 4:
            response, blade, segment, element = label
            label = [blade, f"segment_{segment}", f"element_{element}", response]
        yield Channel(int(number), "/".join(label), line[start:end].strip())


def read_riflex_binary(path: Path) -> SeriesFile:
    """Each row is a Fortran record of 32-bit numbers, with its length in bytes before and after it."""
    size = size_of(path)
    channels = _read_channels(path, first_column=3)
    width = len(channels) + 3
    length = int(read_numbers(path, "<i4", offset=0, count=1)[0])
    if length != 4 * (width - 2):
        raise _other_width(path, found=length / 4 - 1, named=len(channels))
    rows, rest = divmod(size, 4 * width)
    if rest:
        raise cut_off(path, f"time step {rows + 1:,} has only {rest:,} of its {4 * width:,} bytes")
    check_size(path, samples=rows)

    def load(position: int) -> Series:
        channel = channels[position]
        time, values = _records(path, channel.column - 1, rows=rows, width=width)
        return checked_series(path, channel.name, channel.unit, time, values)

    return _series_file(path, "riflex-binary", channels, load)


def _records(path: Path, position: int, *, rows: int, width: int) -> Array:
    columns = read_columns(path, "<i4", [0, width - 1, 1, position], rows=rows, width=width)
    if (bad := np.flatnonzero((columns[:2] != 4 * (width - 2)).any(axis=0))).size:
        raise InputError(f"{path}: the file is damaged or unwritten from time step {bad[0] + 1:,}. {COPY_AGAIN}")
    return as_float64(columns[2:].view("<f4"))


def read_riflex_text(path: Path) -> SeriesFile:
    """Other programs use the ending `.asc` too: a file that has a header of its own is read as a table."""
    table = read_table(path, limit_bytes=LIMIT_BYTES)
    if any(table.names):
        return series_in(table, "table")
    channels = _read_channels(path, first_column=2)
    if len(table.names) != len(channels) + 1:
        raise _other_width(path, found=len(table.names) - 1, named=len(channels))
    columns = TextColumns(table, time_position=0)

    def load(position: int) -> Series:
        channel, time = channels[position], columns.time.copy()
        return checked_series(path, channel.name, channel.unit, time, columns.numbers(position + 1), columns.place)

    return _series_file(path, "riflex-text", channels, load)


def _other_width(path: Path, *, found: float, named: int) -> InputError:
    return InputError(
        f"{path}: its first row holds {found:.10g} channels, but {_key_name(path)} names {named}. "
        "One of them is cut off or damaged, or they are from different runs: copy both again."
    )


def _series_file(path: Path, format_name: str, channels: list[Channel], load: Callable[[int], Series]) -> SeriesFile:
    names, columns = [channel.name for channel in channels], [f"column {channel.column}" for channel in channels]
    return SeriesFile(path, format_name, names, load, aliases=columns, has_paths=True)
