"""A user's function with the files that it needs, for a worker that cannot see the study's folder."""

import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from environment.errors import InputError
from longterm.execution.tracking.digests import package_version
from longterm.execution.tracking.folder_files import MOST_FILES, files_under
from longterm.execution.tracking.identity import Identity
from longterm.execution.tracking.watching import Seen
from longterm.notices import notice
from response.external.function.from_file import FileFunction
from response.external.function.simulator import Maximum

MOST_BYTES = 20_000_000


@dataclass(frozen=True, kw_only=True)
class Bundle:
    function: Maximum
    files: dict[Path, bytes]
    code: list[Path]  # those among the files that are Python's
    versions: dict[str, str]  # of the packages that it imports
    working_folder: Path


def pack(function: Maximum, identity: Identity, built: Seen) -> Bundle:
    if not isinstance(function, FileFunction):
        _require_portable(function)
        return Bundle(function=function, files={}, code=[], versions={}, working_folder=Path.cwd())
    dependencies = function.loaded.dependencies
    code = [*dependencies.files().values()]
    top = identity.folder if function.path.is_relative_to(identity.folder) else function.path.parent
    named = [path for path in identity.named if Path(os.path.normpath(path)).is_relative_to(top)]
    known = [*identity.declared, *built.read, *named]
    rest = [path for path, _ in islice(files_under(top), MOST_FILES)]
    is_whole = len(rest) < MOST_FILES and _size([*known, *rest]) <= MOST_BYTES
    data = [*known, *rest] if is_whole else known if _size(known) <= MOST_BYTES else []
    if not is_whole:
        sent = "its code and the files that it names" if data else "its code"
        notice(
            f"The study's files are over {MOST_BYTES // 10**6} MB, so a worker that cannot see them gets only {sent}."
        )
    return Bundle(
        function=replace(function, import_folders=tuple(dependencies.folders())),
        files=_contents([*data, *code]) | {function.path: function.source},
        code=[function.path, *code],
        versions={name: version for name in {*dependencies.packages} if (version := package_version(name))},
        working_folder=Path.cwd(),
    )


class Unpacked:
    """In place where the worker has the same code at the same paths, and otherwise in a folder that mirrors them."""

    def __init__(self, bundle: Bundle) -> None:
        _require_versions(bundle.versions)
        is_shared = (
            all(map(os.path.lexists, bundle.files))
            and _contents(bundle.code).items() >= {path: bundle.files[path] for path in bundle.code}.items()
        )
        self._mirror = (
            None if is_shared else tempfile.TemporaryDirectory(prefix="longterm-", ignore_cleanup_errors=True)
        )
        self._root = Path(self._mirror.name).resolve() if self._mirror else None
        self._anchors: dict[str, str] = {}
        self.function, self.working_folder = bundle.function, self._here(bundle.working_folder)
        if self._root and isinstance(function := bundle.function, FileFunction):
            self.working_folder.mkdir(parents=True, exist_ok=True)
            for path, content in bundle.files.items():
                self._write(self._here(path), content)
            folders = tuple(map(self._here, function.import_folders))
            self.function = replace(function, path=self._here(function.path), import_folders=folders)

    def close(self) -> None:
        if self._mirror:
            self._mirror.cleanup()

    def as_sent(self, seen: Seen) -> Seen:
        """With the paths that the files have on the machine that sent them."""
        return replace(
            seen,
            read={self._there(path): reading for path, reading in seen.read.items()},
            listed=set(map(self._there, seen.listed)),
            written=set(map(self._there, seen.written)),
            edited=set(map(self._there, seen.edited)),
        )

    def _here(self, path: Path) -> Path:
        if self._root is None:
            return path
        return self._root.joinpath(self._anchors.setdefault(path.anchor, str(len(self._anchors))), *path.parts[1:])

    def _there(self, path: Path) -> Path:
        for anchor, name in self._anchors.items():
            if self._root and path.is_relative_to(self._root / name):
                return anchor / path.relative_to(self._root / name)
        return path

    @staticmethod
    def _write(path: Path, content: bytes) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        path.chmod(0o700)  # it may be a program that the function starts


def _require_portable(function: Maximum) -> None:
    import cloudpickle

    try:
        cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(
            f'the function cannot be sent to a worker: {error}. Name it by its file, as in "model.py:maximum".'
        ) from None


def _require_versions(versions: dict[str, str]) -> None:
    for name, version in sorted(versions.items()):
        if (found := package_version(name)) != version:
            raise InputError(
                f"the function imports {name}, which is at {version} here and {f'at {found}' if found else 'missing'} "
                "on a worker. Install the same on every machine, and start the workers again."
            )


def _size(paths: Iterable[Path]) -> int:
    return sum(path.stat().st_size for path in set(paths) if os.path.isfile(path))  # noqa: PTH113


def _contents(paths: Iterable[Path]) -> dict[Path, bytes]:
    found = {}
    for path in paths:
        with suppress(OSError):
            if path.is_file():
                found[Path(os.path.normpath(path))] = path.read_bytes()
    return found
