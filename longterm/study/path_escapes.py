r"""Finds a Windows path whose backslash was read as an escape, as the \n is in "data\nora10.txt"."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

PATH_KEYS = ("records", "runs", "rao", "function", "series", "depends_on", "keep")
ESCAPES = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}
_CONTROL = re.compile(r"[\x00-\x1f]")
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


def escape_fault(path: str) -> str | None:
    """What to tell the user of a path that holds a control character, unless a file does have that name."""
    found = _CONTROL.search(path)
    if not found or os.path.lexists(path):
        return None
    typed = _CONTROL.sub(lambda mark: ESCAPES.get(mark[0], rf"\{ord(mark[0]):o}"), path)
    meaning = {"\n": "a line break", "\r": "a line break", "\t": "a tab"}.get(found[0], "a control character")
    return (
        f'"{typed}" holds {meaning}, because a backslash in a string starts an escape. Write the path with '
        f'forward slashes, as in "{typed.replace(chr(92), "/")}".'
    )


def _is_path(place: tuple[str | int, ...], text: str) -> bool:
    key = next((part for part in reversed(place) if isinstance(part, str)), "")
    if key == "command":
        return place[-1] == 0 or _FILE_NAME.fullmatch(text) is not None
    return key in PATH_KEYS
