"""Find and read the key file that names the channels of another file."""

from contextlib import suppress
from pathlib import Path

from environment.errors import InputError
from environment.io.tables.text import MEGABYTE, read_text

_LIMIT_BYTES = 50 * MEGABYTE


def read_key(path: Path, name: str) -> tuple[Path, list[str]]:
    """The key file of this name in the folder of `path`, and its lines."""
    key = _find_key(path, name)
    if key is None:
        raise InputError(
            f"{path}: its key file {name}, which names the channels, is missing. Put it in the same folder."
        )
    return key, read_text(key, limit_bytes=_LIMIT_BYTES).split("\n")


def _find_key(path: Path, name: str) -> Path | None:
    """Files that came from Windows may differ in letter case."""
    with suppress(OSError, ValueError):
        if path.with_name(name).exists():
            return path.with_name(name)
        alike = [other for other in path.parent.iterdir() if other.name.casefold() == name.casefold()]
        # Where "A.ts" stands beside "a.ts", "a.key" is not its key.
        twins = [other for other in path.parent.iterdir() if other.name.casefold() == path.name.casefold()]
        if len(alike) == len(twins) == 1:
            return alike[0]
    return None
