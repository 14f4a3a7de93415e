"""RIFLEX result files, which hold a row for each time step and leave the names to a key file."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.tables.table import read_table
from response.external.series.binary import COPY_AGAIN, as_float64, cut_off, read_columns, read_numbers, size_of
from response.external.series.checks import check_size, checked_series
from response.external.series.riflex_key import Channel, key_name, read_channels
from response.external.series.series import Series
from response.external.series.series_file import SeriesFile
from response.external.series.tables import LIMIT_BYTES, series_in
from response.external.series.text_columns import TextColumns


def read_riflex_binary(path: Path) -> SeriesFile:
    """Each row is a Fortran record of 32-bit numbers, with its length in bytes before and after it."""
    size = size_of(path)
    channels = read_channels(path, first_column=3)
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
    channels = read_channels(path, first_column=2)
    if len(table.names) != len(channels) + 1:
        raise _other_width(path, found=len(table.names) - 1, named=len(channels))
    columns = TextColumns(table, time_position=0)

    def load(position: int) -> Series:
        channel, time = channels[position], columns.time.copy()
        return checked_series(path, channel.name, channel.unit, time, columns.numbers(position + 1), columns.place)

    return _series_file(path, "riflex-text", channels, load)


def _other_width(path: Path, *, found: float, named: int) -> InputError:
    return InputError(
        f"{path}: its first row holds {found:.10g} channels, but {key_name(path)} names {named}. "
        "One of them is cut off or damaged, or they are from different runs: copy both again."
    )


def _series_file(path: Path, format_name: str, channels: list[Channel], load: Callable[[int], Series]) -> SeriesFile:
    names, columns = [channel.name for channel in channels], [f"column {channel.column}" for channel in channels]
    return SeriesFile(path, format_name, names, load, aliases=columns, has_paths=True)
