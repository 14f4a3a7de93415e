"""Keeps the results of an earlier run from passing for those of a run that fails."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from fnmatch import fnmatchcase
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec

from environment.diagnostics import Diagnostic, as_keys, of_document
from environment.errors import InputError
from longterm.folder.ownership import MANIFEST, Ownership
from longterm.folder.writing import EARLIER, changing, move_all, require_writable
from longterm.notices import listed

Arguments = ParamSpec("Arguments")
Analysis = Callable[Arguments, dict[str, Any]]


@contextmanager
def replacing(
    folder: Path, patterns: Collection[str], *, always_written: bool = True, inputs: Collection[str] = ()
) -> Iterator[list[str]]:
    """Sets a command's earlier files aside before its work, since a process that is killed cannot do so after.

    They stay aside if the work fails. Once it succeeds, those that it has not written anew come back, and the list
    then holds their names. `inputs` are among the names, but stay in place whoever wrote them.
    """
    require_writable(folder)
    folder = folder.absolute()  # a user's function may change the working folder
    ownership = Ownership(folder)
    present = [name for name in _matching(folder, patterns) if name not in inputs]
    if always_written:
        ownership.require_replaceable(present)
    ours = [name for name in present if always_written or ownership.is_ours(name)]
    if ours:
        Ownership(folder / EARLIER).require_replaceable(ours)
        with changing(folder):
            _adopt(inputs, folder)
            _move(ours, folder, folder / EARLIER)
    restored: list[str] = []
    try:
        yield restored
    except InputError as error:
        if ours:
            error.args = (f"{error}\nThe earlier results are in {folder / EARLIER}.",)
        raise
    if (folder / EARLIER / MANIFEST).exists():
        with changing(folder):
            restored += _restore(folder, patterns)


def replaces(
    patterns: Collection[str], *, always_written: bool = True
) -> Callable[[Analysis[Arguments]], Analysis[Arguments]]:
    """`replacing`, for an analysis that writes to the folder in its keyword `out`."""

    def decorate(analysis: Analysis[Arguments]) -> Analysis[Arguments]:
        @wraps(analysis)
        def guarded(*arguments: Arguments.args, **options: Arguments.kwargs) -> dict[str, Any]:
            out: Any = options.get("out")
            if out is None:
                return analysis(*arguments, **options)
            with replacing(Path(out), patterns, always_written=always_written) as restored:
                document = analysis(*arguments, **options)
            stale = [name for name in restored if _is_series(name)]
            if stale and any(map(_is_series, document.get("files", ()))):
                found = Diagnostic(
                    "earlier-series", f"{out} also holds series of an earlier simulation: {listed(stale)}."
                )
                document |= as_keys([*of_document(document), found])
            return document

        return guarded

    return decorate


def _is_series(file: str) -> bool:
    return Path(file).name.startswith("series_")


def _matching(folder: Path, patterns: Collection[str]) -> list[str]:
    """A plain name is looked up by the file system, which may ignore case."""
    names = {name for name in patterns if "*" not in name and (folder / name).exists()}
    with suppress(OSError):
        entries = os.listdir(folder)  # noqa: PTH208
        names |= {name for name in entries for pattern in patterns if fnmatchcase(name, pattern)}
    return sorted(names)


def _adopt(names: Collection[str], folder: Path) -> None:
    """A table that no manifest lists is known only by the document beside it, which is about to move."""
    ownership = Ownership(folder)
    ownership.record({name: (folder / name).read_bytes() for name in names if ownership.is_ours(name)})
    ownership.save()


def _move(names: list[str], source: Path, target: Path) -> None:
    old, new = Ownership(source), Ownership(target)
    names = [name for name in names if (source / name).exists()]  # another process may have been first
    target.mkdir(exist_ok=True)
    new.record({name: (source / name).read_bytes() for name in names})
    move_all([(source / name, target / name) for name in names])
    new.save()
    old.forget(names)


def _restore(folder: Path, patterns: Collection[str]) -> list[str]:
    earlier = Ownership(folder / EARLIER)
    ours = [name for name in _matching(earlier.folder, patterns) if earlier.is_ours(name)]
    replaced = [name for name in ours if (folder / name).exists()]
    for name in replaced:
        (earlier.folder / name).unlink()
    earlier.forget(replaced)
    _move(ours, earlier.folder, folder)
    with suppress(OSError):  # it holds another command's files, or the user's
        earlier.folder.rmdir()
    return [name for name in ours if name not in replaced]
