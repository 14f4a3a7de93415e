"""Direct-access `.ts` files: equal records of 32-bit numbers, for a header, the time and each channel in turn."""

from pathlib import Path

from environment.common.arrays import Array
from environment.errors import InputError
from response.external.series.binary import as_float64, cut_off, read_numbers, size_of
from response.external.series.key_files import read_key
from response.external.series.series import Series, check_size, checked_series
from response.external.series.series_file import SeriesFile


def read_direct_access(path: Path) -> SeriesFile:
    size = size_of(path)
    key, lines = read_key(path, f"{path.stem}.key")
    names = _names(key, lines)[1:]
    samples, claimed = read_numbers(path, "<i4", offset=0, count=2).tolist()
    check_size(path, samples=samples, channels=len(names))
    _check_records(path, key, size=size, samples=samples, claimed=claimed, named=len(names) + 2)

    def record(number: int) -> Array:
        return as_float64(read_numbers(path, "<f4", offset=4 * samples * number, count=samples))

    def load(position: int) -> Series:
        return checked_series(path, names[position], "", record(1), record(position + 2))

    return SeriesFile(path, "direct-access", names, load)


def _names(key: Path, lines: list[str]) -> list[str]:
    """The first is that of the time."""
    names = [name for name in map(str.strip, lines) if name and not name.startswith(("**", "'"))]
    if not names or names[-1].casefold() != "end":
        raise InputError(f"{key}: does not close with END, so it may be cut off. Copy it again, or add that line.")
    return names[:-1]


def _check_records(path: Path, key: Path, *, size: int, samples: int, claimed: int, named: int) -> None:
    """Some writers claim one record too few, so the key file has the last word."""
    if samples < 2:
        raise InputError(f"{path}: its header gives {samples} time steps. Check that it is a direct-access file.")
    stored, rest = divmod(size, 4 * samples)
    if (stored, rest) == (named, 0) and claimed <= stored:
        return
    if stored < claimed or (rest and stored < named):
        needed = 4 * samples * max(claimed, named)
        raise cut_off(path, f"it has {size:,} bytes, where its header and key file call for {needed:,}")
    raise InputError(
        f"{path}: has room for {size / (4 * samples) - 2:.10g} channels, but {key.name} names {named - 2}. "
        "One of them is cut off or damaged, or they are from different runs: copy both again."
    )
