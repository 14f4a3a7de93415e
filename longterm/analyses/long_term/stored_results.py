"""Opens a `results.json` of any release."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from environment.errors import InputError
from environment.io.tables.text import MEGABYTE, read_text
from longterm.analyses.long_term.result import RESULTS_FORMAT
from longterm.output.wording import Document

# Keys that format 1 gained after its first release.
_OF_A_RESPONSE = {"extreme": "maximum"}
_OF_A_LEVEL: Document = {"corrections": {}, "uncertainty": None, "design_storm": None, "design_wave": None}


def open_results(source: object) -> Document:
    """From the file, its folder, or what it holds."""
    name, stored = "the results", source
    if isinstance(source, str | os.PathLike):
        path = Path(source) / "results.json" if Path(source).is_dir() else Path(source)
        name, stored = str(path), _read(path)
    try:
        return _filled(stored, name)
    except (AttributeError, KeyError, TypeError):
        raise InputError(
            f"{name}: this is not what `longterm run` gives. Pass its Results, or the path of its results.json."
        ) from None


def _read(path: Path) -> Any:
    text = read_text(path, limit_bytes=500 * MEGABYTE)
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not valid JSON: {error}. Give the results.json of a run.") from None


def _filled(stored: Any, name: str) -> Document:
    if stored["format"] != RESULTS_FORMAT:
        raise InputError(f"{name}: this Longterm reads format {RESULTS_FORMAT}, not {stored['format']}. Upgrade it.")
    responses: Mapping[str, Document] = stored["responses"]
    return {
        **stored,
        "responses": {
            key: _OF_A_RESPONSE | each | {"levels": [_OF_A_LEVEL | level for level in each["levels"]]}
            for key, each in responses.items()
        },
    }
