"""All numba settings."""

import re
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numba

Jitted = Callable[..., Any]
_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from ((?:environment|response|reliability)[\w.]*) import (\([^)]*|.*)", re.MULTILINE)


def kernel(function: Jitted) -> Jitted:
    """Compiles an entry point that releases the GIL.

    numba caches beside the source, or in the user's cache folder if the install is read-only. Where it can write to
    neither it raises, and each process compiles for itself.

    numba looks for changes in the kernel's own file alone, and its cache outlives an upgrade. The cache is named after
    the function, so the name takes a checksum of all that the file imports.
    """
    function.__qualname__ += f"_{_checksum(Path(function.__code__.co_filename)):08x}"
    try:
        with _few_temporary_names():
            return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:
        return numba.njit(nogil=True, error_model="numpy")(function)


def part(function: Jitted) -> Jitted:
    """Compiles a piece of a kernel. Pieces allocate nothing, so reference counting is left out of them."""
    return numba.njit(forceinline=True, error_model="numpy", _nrt=False)(function)


@contextmanager
def _few_temporary_names() -> Iterator[None]:
    """Makes `tempfile` give up soon on a folder that it cannot write to.

    numba tries each place for its cache with a temporary file. On Windows, `tempfile` takes a refusal for a clash of
    names, and tries two billion others (numba issue 8755, CPython issue 66305).
    """
    usual = tempfile.TMP_MAX
    tempfile.TMP_MAX = 20  # type: ignore[misc]
    try:
        yield
    finally:
        tempfile.TMP_MAX = usual  # type: ignore[misc]


def _checksum(file: Path) -> int:
    """Of this file, and of those of Longterm's that it imports at any remove."""
    texts, waiting = {}, [file]
    while waiting:
        if (path := waiting.pop()) in texts or not path.is_file():
            continue
        texts[path] = path.read_text(encoding="utf-8")
        for module, names in _IMPORT.findall(texts[path]):
            place = _ROOT.joinpath(*module.split("."))
            waiting += [place.with_suffix(".py"), place / "__init__.py"]
            waiting += [place / f"{name}.py" for name in re.findall(r"\w+", names) if place.is_dir()]
    return zlib.crc32("".join(texts.values()).encode())
