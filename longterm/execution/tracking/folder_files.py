"""The files in a study's folder that a user's program may read."""

import os
import re
from collections import deque
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from environment.errors import InputError
from longterm.execution.store import FILE_NAME
from longterm.execution.tracking.digests import Stamp, stamp
from longterm.folder.ownership import MANIFEST
from longterm.folder.writing import EARLIER, FATIGUE_FILES, RESULT_FILES, SWEEP_FILES
from longterm.study.reading.toml_file import read_toml

MOST_FILES = 10_000
_OUTPUT = RESULT_FILES | SWEEP_FILES | FATIGUE_FILES
_NO_INPUT = re.compile(r"\..*|~\$.*|.*~|__pycache__|.*\.log|slurm-.*\.out|nohup\.out|Thumbs\.db", re.IGNORECASE)


def files_under(folder: Path, skipped: Collection[Path] = ()) -> Iterator[tuple[Path, Stamp]]:
    """The nearest first. Results, studies, logs, hidden files and virtual environments are left out."""
    waiting, visited = deque([folder]), set()
    while waiting:
        current = waiting.popleft()
        if current in skipped or (real := current.resolve()) in visited:
            continue
        visited.add(real)
        for entry in _entries(current, is_top=current == folder):
            with suppress(OSError):
                if entry.is_dir():
                    waiting.append(Path(entry))
                elif entry.is_file():
                    path = Path(entry)
                    found = stamp(path.stat())  # on Windows the entry's own has no inode, and may be out of date
                    if not (path.suffix == ".toml" and _is_study(path, found)):
                        yield path, found


def _entries(folder: Path, *, is_top: bool) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as found:
            entries = {entry.name: entry for entry in found}
    except OSError:
        return []
    if not is_top and not {"pyvenv.cfg", "conda-meta"}.isdisjoint(entries):
        return []
    if folder.name == EARLIER and MANIFEST in entries:
        return []
    is_output = FILE_NAME in entries or {"results.json", "report.html"} <= entries.keys()
    return [
        entry
        for name, entry in sorted(entries.items())
        if not _NO_INPUT.fullmatch(name) and not (is_output and (name in _OUTPUT or name.startswith(FILE_NAME)))
    ]


@lru_cache(maxsize=1000)
def _is_study(path: Path, as_of: Stamp) -> bool:
    try:
        response = read_toml(path).get("response")
    except InputError:
        return False
    return isinstance(response, dict) and "kind" in response
