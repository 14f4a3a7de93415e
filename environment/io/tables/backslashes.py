"""Tells a Windows path whose backslash was read as an escape."""

import os
import re

ESCAPES = {"\a": r"\a", "\b": r"\b", "\t": r"\t", "\n": r"\n", "\v": r"\v", "\f": r"\f", "\r": r"\r"}
_CONTROL = re.compile(r"[\x00-\x1f]")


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
