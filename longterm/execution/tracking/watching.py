"""Sees which files and packages some Python code uses, through the interpreter's audit events."""

import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any, TypeVar

from longterm.execution.tracking.digests import file_digest
from longterm.study.external.simulator_keys import CodeKeys
from response.external.function.imports import dependencies_of
from response.external.function.installed import is_installed
from response.external.function.module_space import PACKAGE_EVENT

Function = TypeVar("Function", bound=Callable[..., Any])
_STARTS = {"subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn", "os.fork", "os.startfile"}
_LISTS = {"os.listdir", "os.scandir"}
_EVENTS = frozenset({"open", "os.rename", "os.mkdir", "ctypes.dlopen", PACKAGE_EVENT, *_STARTS, *_LISTS})
_SEPARATORS = re.compile(r"""[\s=,;<>"']+""")  # between the paths in a command line
_QUOTED = re.compile(r"""(["'])(.+?)\1""")
_SYSTEM = tuple(
    os.path.normcase(os.path.expanduser(os.path.expandvars(f"{folder}/")))  # noqa: PTH111  (Path raises without a home)
    for folder in ("/proc", "/sys", "/etc", "~/.cache/matplotlib", "~/.matplotlib", "%LOCALAPPDATA%/matplotlib")
)


@dataclass(frozen=True)
class Reading:
    digest: str | None  # None for a file that was sought in vain
    relative: str | None  # the path as given, where it started at the working folder


@dataclass
class Seen:
    read: dict[Path, Reading] = field(default_factory=dict)
    listed: set[Path] = field(default_factory=set)
    written: set[Path] = field(default_factory=set)
    edited: set[Path] = field(default_factory=set)  # those among them that were read first
    packages: set[str] = field(default_factory=set)
    starts_programs: bool = False  # which read files unseen


class _Watch:
    def __init__(self) -> None:
        self.seen = Seen()
        self._made: set[Path] = set()
        self._handed: set[Path] = set()  # to code that may read them or write them

    def hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == PACKAGE_EVENT:
            self.seen.packages.add(arguments[0])
        elif event in _STARTS:
            self.seen.starts_programs = True
            self._hand_over(_named_files(event, arguments))
        elif event == "ctypes.dlopen":
            self._hand_over([_absolute(arguments[0] or ".")])
        elif not isinstance(given := arguments[event == "os.rename"], int):
            path = _absolute(given or ".")
            if event == "open" and path.parent.name == "__pycache__" and path.suffix == ".pyc":
                self._hand_over([Path(source_from_cache(path))])  # which an import then does not open
            elif _is_the_users(path):
                self._hear_of(path, event, arguments)

    def _hear_of(self, path: Path, event: str, arguments: tuple[Any, ...]) -> None:
        flags = arguments[2] if event == "open" else 0
        if event == "os.mkdir":
            if not path.exists():
                self._made.add(path)
        elif flags & os.O_RDWR and not flags & (os.O_TRUNC | os.O_APPEND) and path.is_file():
            self._hand_over([path])
        elif event == "os.rename" or flags & (os.O_WRONLY | os.O_RDWR | os.O_CREAT):
            if path in self.seen.read and path not in self.seen.written and not flags & os.O_APPEND:
                self.seen.edited.add(path)
            self.seen.written.add(path)
        elif self._is_scratch(path):
            return
        elif event in _LISTS:
            self.seen.listed.add(path)
        elif path not in self.seen.read and not path.is_dir():
            given, content = os.fsdecode(arguments[0]), file_digest(path)
            if content or arguments[1]:  # os.open gives no mode, and its path may start at another folder
                self.seen.read[path] = Reading(content, None if Path(given).is_absolute() else given)

    def _is_scratch(self, path: Path) -> bool:
        return path in self._made or not self._made.isdisjoint(path.parents)

    def _hand_over(self, paths: Iterable[Path]) -> None:
        for path in paths:
            if _is_the_users(path) and os.path.isfile(path) and not self._is_scratch(path):  # noqa: PTH113
                self._handed.add(path)
                self.seen.read.setdefault(path, Reading(file_digest(path), None))

    def close(self) -> None:
        """What the code wrote is no input, and a scratch file that is gone again needs no mention."""
        seen = self.seen
        seen.written |= {path for path in self._handed if file_digest(path) != seen.read[path].digest}
        seen.read = {
            path: reading
            for path, reading in seen.read.items()
            if path not in seen.written and (reading.digest is None or os.path.lexists(path))
        }
        seen.written = set(filter(os.path.lexists, seen.written))
        seen.edited &= seen.written


def possible_paths(arguments: list[str]) -> set[str]:
    """Each argument of a command, and each part of one, as in --deck=hull.inp.

    A shell's command is one argument with quotes in it, and so is every command on Windows.

    >>> {"my hull.inp", "my sea.dat"} <= possible_paths(['solve "my hull.inp" "--waves=my sea.dat"'])
    True
    """
    words = [*arguments, *(found[2] for word in arguments for found in _QUOTED.finditer(word))]
    return {*words, *(part for word in words for part in (*_SEPARATORS.split(word), word.partition("=")[2]))}


def _named_files(event: str, arguments: tuple[Any, ...]) -> list[Path]:
    """The program that is started, and whatever in its command line may be a file."""
    if event not in ("subprocess.Popen", "os.posix_spawn", "os.system"):
        return []
    line, folder = arguments[event != "os.system"], arguments[2] if event == "subprocess.Popen" else None
    whole = [os.fsdecode(word) for word in (line if isinstance(line, list | tuple) else [line])]
    words = possible_paths(whole)
    program = shutil.which(whole[0]) or shutil.which(whole[0].partition(" ")[0])
    found = [program or "", *(os.path.join(os.fsdecode(folder or "."), word) for word in words)]  # noqa: PTH118
    return list(map(_absolute, found))


def _absolute(path: str | bytes) -> Path:
    return Path(os.path.abspath(os.fsdecode(path)))  # noqa: PTH100  (it also folds "..", and follows no link)


_watches: list[_Watch] = []


@contextmanager
def watching() -> Iterator[Seen]:
    """Sees every thread, since the code may start its own. The result is whole once the block has ended."""
    _install()
    watch = _Watch()
    _watches.append(watch)
    try:
        yield watch.seen
    finally:
        _watches.remove(watch)
        watch.close()


@cache
def _install() -> None:
    """An audit hook cannot be removed, so there is one, and none until it is needed."""
    sys.addaudithook(_audit)


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if not _watches or event not in _EVENTS:
        return
    caller = sys._getframe().f_back
    is_import = caller and "importlib" in caller.f_globals.get("__name__", "")
    if _is_our_own_look(caller) or (event in _LISTS and is_import):
        return
    with suppress(OSError, TypeError, ValueError, IndexError):  # a faulty call will raise in its own words
        for watch in tuple(_watches):
            watch.hear(event, arguments)


_unwatched = [_audit.__code__, dependencies_of.__code__, CodeKeys.dependencies.__code__]


def unwatched(function: Function) -> Function:
    """Marks a function of Longterm's own, whose use of files no watch is to see."""
    _unwatched.append(function.__code__)
    return function


def _is_our_own_look(frame: FrameType | None) -> bool:
    """Whether Longterm itself is reading the user's files, for their digests, imports or `depends_on`."""
    while frame and frame.f_code not in _unwatched:
        frame = frame.f_back
    return frame is not None


def _is_the_users(path: Path) -> bool:
    is_system = os.path.normcase(f"{path}/").startswith(_SYSTEM)
    return not (is_system or is_installed(str(path)) or "__pycache__" in path.parts)
