"""Time series that other simulators wrote."""

from collections.abc import Callable
from pathlib import Path

from environment.io.tables.text import signature
from response.external.series.direct_access import read_direct_access
from response.external.series.openfast import read_openfast_binary
from response.external.series.riflex import read_riflex_binary, read_riflex_text
from response.external.series.series import Series
from response.external.series.series_file import SeriesFile
from response.external.series.sima import read_sima
from response.external.series.tables import read_text_series

__all__ = ["Series", "SeriesFile", "read_series"]

_READERS: dict[str, Callable[[Path], SeriesFile]] = {
    ".outb": read_openfast_binary,
    ".bin": read_riflex_binary,
    ".asc": read_riflex_text,
    ".ts": read_direct_access,
    ".h5": read_sima,
    ".hdf5": read_sima,
}


def read_series(path: Path) -> SeriesFile:
    """The time series in a file, whose ending tells its format. A file with any other ending is a table of text."""
    path = Path(path)
    if signature(path) == b"\x89HDF":
        return read_sima(path)
    return _READERS.get(path.suffix.lower(), read_text_series)(path)
