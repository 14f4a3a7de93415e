r"""Finds a Windows path whose backslash was read as an escape, as the \n is in "data\nora10.txt"."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from environment.io.tables.backslashes import escape_fault

PATH_KEYS = ("records", "runs", "rao", "function", "series", "depends_on", "keep")
# An argument of a command may be a script of several lines, so it counts only if it is shaped like a file's name.
_FILE_NAME = re.compile(r"[^ (;]+\.\w{1,5}")


def escaped_paths(data: Any, place: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], str]]:
    """The place of each such path among a study's keys, and what is wrong with it."""
    if isinstance(data, Mapping):
        for key, value in data.items():
            yield from escaped_paths(value, (*place, key))
    elif isinstance(data, list):
        for index, value in enumerate(data):
            yield from escaped_paths(value, (*place, index))
    elif isinstance(data, str) and _is_path(place, data) and (fault := escape_fault(data)):
        yield place, fault


def _is_path(place: tuple[str | int, ...], text: str) -> bool:
    key = next((part for part in reversed(place) if isinstance(part, str)), "")
    if key == "command":
        return place[-1] == 0 or _FILE_NAME.fullmatch(text) is not None
    return key in PATH_KEYS
