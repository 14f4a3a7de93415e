"""The files and packages that a set of runs turned out to use, and whether they are still the same."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Literal

from longterm.execution.store.database import Database
from longterm.execution.tracking.digests import Stamp, digest, file_digest, package_digest, stamp
from longterm.execution.tracking.folder_files import MOST_FILES, files_under
from longterm.execution.tracking.identity import Identity

# "changed" is an input that changed while runs were made. "own" is a file that the runs write.
Role = Literal["file", "package", "changed", "own", "variable", "place"]
PLACE = "the function's folder"  # no part of the identity, so that the runs of release 0.1, which lack it, are reused


@dataclass(frozen=True)
class Input:
    name: str  # a file's path from the study's folder, so that the folder can move
    role: Role
    digest: str | None = None
    other_path: str | None = None  # where the code may be looking instead, after a move

    def holds(self, folder: Path) -> bool:
        if self.role == "package":
            return package_digest(self.name.rpartition(" ")[2]) == self.digest
        if self.role == "own" and self.digest:  # one that the runs edit, as they left it
            return file_digest(folder / self.name) in (self.digest, None)
        if self.role != "file":
            return self.role != "changed"
        found = {file_digest(path) for path in (folder / self.name, Path(self.other_path or folder / self.name))}
        return found - {None} == {self.digest} - {None}


def stored_inputs(database: Database, number: int) -> dict[str, Input]:
    rows = database.rows("SELECT name, role, digest, other_path FROM inputs WHERE set_id = ?", number)
    inputs = (
        Input(os.fsdecode(name), role, digest, other and os.fsdecode(other)) for name, role, digest, other in rows
    )
    return {each.name: each for each in inputs}


def store_inputs(database: Database, number: int, inputs: list[Input]) -> None:
    if inputs:
        rows = ((number, _as_text(each.name), each.role, each.digest, _as_text(each.other_path)) for each in inputs)
        database.write("INSERT OR REPLACE INTO inputs VALUES (?, ?, ?, ?, ?)", *rows)


def name_of(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


def file_input(path: Path, folder: Path, content: str | None, relative: str | None = None) -> Input:
    name = name_of(path, folder)
    return Input(name, "file", content, relative or (str(path) if name.startswith("../") else None))


def place_of(identity: Identity) -> Input | None:
    """Where a function lies, both from the study's folder and in full, since either folder may move."""
    folder = identity.function_folder
    if folder is None:
        return None
    from_study = os.fsencode(name_of(folder, identity.folder))
    return Input(PLACE, "place", digest(from_study), str(folder))


def is_elsewhere(inputs: dict[str, Input], identity: Identity) -> bool:
    """Whether these inputs are those of a copy of the function in another folder."""
    then, now = inputs.get(PLACE), place_of(identity)
    return bool(then and now and then.digest != now.digest and then.other_path != now.other_path)


def suspects(identity: Identity, *, with_folder: bool) -> dict[Path, Stamp]:
    """Files that the user's code may read unseen. An empty one is a mark or a log to be, and tells it nothing."""
    found = dict(islice(files_under(identity.folder, identity.skipped), MOST_FILES)) if with_folder else {}
    for path in (*identity.named, *identity.declared):
        if os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises where a folder is closed to us)
            found[Path(os.path.normpath(path))] = stamp(path.stat())
    return {path: its_stamp for path, its_stamp in found.items() if its_stamp[0]}


def our_output(files: dict[Path, Stamp]) -> set[Path]:
    """Those to which this process's output is sent."""
    found = set()
    for descriptor in (1, 2):
        with suppress(OSError):
            stream = os.fstat(descriptor)
            found |= {path for path in files if files[path][3] == stream.st_ino and path.stat().st_dev == stream.st_dev}
    return found


def differences(inputs: dict[str, Input], present: list[Path], folder: Path) -> Iterator[str]:
    """A new file counts, unless it is one of a numbered series that the runs write: a stop may have left it."""
    yield from (each.name for each in inputs.values() if not each.holds(folder))
    series = {series_of(each.name) for each in inputs.values() if each.role == "own"}
    names = (name_of(path, folder) for path in present)
    yield from (f"{name} (new)" for name in names if name not in inputs and series_of(name) not in series)


def series_of(name: str) -> str:
    """What names share that differ only in their numbers."""
    return re.sub(r"\d+", "0", name)


def _as_text(name: str | None) -> str | bytes | None:
    """A file's name need not be valid text."""
    return name if name is None or name.isprintable() else os.fsencode(name)
