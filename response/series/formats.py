"""Choose the reader for a file."""

from pathlib import Path

from environment.files.numbers import to_numbers
from environment.files.table import read_table
from response.series.series import Series
from response.series.series_file import SeriesFile


def read_series(path: Path) -> SeriesFile:
    """The time series in a file."""
    table = read_table(path, limit_bytes=500_000_000)

    def load(at: int) -> Series:
        time, values = map(to_numbers, table.columns([0, at + 1]))
        return Series(table.label(at + 1), "", time, values, str(path))

    return SeriesFile(path, "table", [table.label(at) for at in range(1, len(table.names))], load)
