"""Reads a TOML file."""

import re
import tomllib
from pathlib import Path
from typing import Any

from environment.errors import InputError
from environment.files.text import MEGABYTE, read_text


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path, limit_bytes=10 * MEGABYTE)
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip()[:120] if found else ""
        raise InputError(f"{path}: this is not valid TOML: {error}{f': {line}' * bool(line)}. {_fix(line)}") from None


def _fix(line: str) -> str:
    if "\\" in line:
        return "Write paths with forward slashes, or in 'single quotes'."
    if re.search("[\u2018\u2019\u201c\u201d\u00a0\u2212\u2013]", line):
        return "The line has a curly quote, a long dash or a no-break space: type it again in a plain text editor."
    return 'Write key = value once for each key, with "quotes" round text and numbers such as 0.5 or 2.5e6.'
