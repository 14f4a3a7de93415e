"""SIMA's HDF5 export, where a time series is a dataset with the attributes `start` and `delta`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from environment.common.units import SECONDS_IN
from environment.errors import InputError
from environment.io.tables.table import shown
from response.external.series.binary import COPY_AGAIN, as_float64, cut_off, size_of
from response.external.series.series import Series, check_size, checked_series, even_times
from response.external.series.series_file import SeriesFile


def read_sima(path: Path) -> SeriesFile:
    size_of(path)
    with _opened(path) as file:
        keys = _keys(path, file)
    # h5py leaves a name as bytes where it is not UTF-8.
    names = [key.decode("cp1252", errors="replace") if isinstance(key, bytes) else key for key in keys]
    if not names:
        raise InputError(
            f"{path}: holds no time series as SIMA stores them, with the attributes 'start' and 'delta'. "
            "Export time series from SIMA, or save them as CSV."
        )

    def load(position: int) -> Series:
        with _opened(path) as file:
            return _series(path, names[position], file[keys[position]])

    return SeriesFile(path, "sima-hdf5", names, load, has_paths=True)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import h5py  # type: ignore[import-untyped]

    try:
        with h5py.File(path, "r") as file:
            yield file
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, RuntimeError, OverflowError, MemoryError) as error:
        cause = str(error).partition("\n")[0]
        if "truncated file" in cause:
            raise cut_off(path, "it is shorter than its header says") from None
        raise InputError(
            f"{path}: cannot be read as HDF5 ({cause}). It may be cut off, damaged or still open in SIMA. {COPY_AGAIN}"
        ) from None


def _keys(path: Path, file: Any) -> list[str | bytes]:
    keys: list[str | bytes] = []

    def note(key: str | bytes, item: Any) -> None:
        if _is_time_series(item):
            keys.append(key)
            check_size(path, channels=len(keys))

    file.visititems(note)
    return keys


def _is_time_series(item: Any) -> bool:
    """Spectra and curves along a line can have even steps too, but not in a unit of time."""
    attributes = item.attrs
    if "start" not in attributes or "delta" not in attributes or getattr(item, "ndim", 0) != 1:
        return False
    return item.dtype.kind in "fiu" and (_text(item, "xunit") or "s") in SECONDS_IN


def _text(dataset: Any, attribute: str) -> str:
    """SIMA stores an attribute either bare or as an array of one."""
    value = next(iter(np.ravel(dataset.attrs.get(attribute, ""))), "")
    return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()


def _series(path: Path, name: str, dataset: Any) -> Series:
    check_size(path, samples=dataset.size)
    if dataset.size and not _is_stored(dataset):
        raise InputError(f"{path}: {shown(name)} was not written in full to this file. Export it again.")
    seconds = SECONDS_IN[_text(dataset, "xunit") or "s"]
    start, step = (seconds * float(_text(dataset, attribute)) for attribute in ("start", "delta"))
    time = even_times(start=start, step=step, count=dataset.size)
    return checked_series(path, name, _text(dataset, "yunit"), time, as_float64(dataset[()]))


def _is_stored(dataset: Any) -> bool:
    """HDF5 reads what was never written as zeros."""
    if dataset.external or dataset.is_virtual:
        return False
    if dataset.chunks:
        return bool(dataset.id.get_num_chunks() >= math.ceil(dataset.size / dataset.chunks[0]))
    return bool(dataset.id.get_storage_size())
