"""Tells installed code from the user's own."""

import os
import sys
import sysconfig
from pathlib import Path

OUR_PACKAGES = ("environment", "longterm", "reliability", "response")
HOME = Path(__file__).parents[3]
_FOLDERS = (
    sysconfig.get_path("stdlib"),
    sysconfig.get_path("platstdlib"),
    Path(sys.base_prefix, "DLLs"),  # the compiled part of the standard library, on Windows
    *(HOME / name for name in OUR_PACKAGES),
)
_PREFIXES = tuple(os.path.normcase(f"{folder}{os.sep}") for folder in _FOLDERS)


def is_installed(path: str) -> bool:
    """Whether a file is part of Python, of Longterm, or of a package that has a version."""
    path = os.path.normcase(path)
    parts = path.split(os.sep)  # noqa: PTH206
    return path.startswith(_PREFIXES) or "site-packages" in parts or "dist-packages" in parts
