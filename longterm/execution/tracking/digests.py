"""Digests of files, of installed packages and of Longterm's own code."""

import hashlib
import os
import stat
import time
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path

from response.external.function.installed import HOME, OUR_PACKAGES

_SETTLED = 3.0  # seconds, after which even a coarse file system gives another write another time
_owners = cache(metadata.packages_distributions)

Stamp = tuple[int, int, int, int]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def stamp(status: os.stat_result) -> Stamp:
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino


def file_digest(path: Path) -> str | None:
    """Of a file's content or of the names in a folder. None where there is nothing to read."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            return digest(b"\0".join(sorted(os.fsencode(each.name) for each in path.iterdir() if each.name[0] != ".")))
        if not stat.S_ISREG(status.st_mode):  # reading a pipe would take its content from its owner
            return None
        is_settled = time.time() - max(status.st_mtime, status.st_ctime) > _SETTLED
        return _settled_digest(path, stamp(status)) if is_settled else _content_digest(path)
    except (OSError, ValueError):
        return None


def _content_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@lru_cache(maxsize=10_000)
def _settled_digest(path: Path, as_of: Stamp) -> str:
    return _content_digest(path)


@cache
def code_digest(*folders: str) -> str:
    """Of Longterm's own source in these folders, whatever line ends a checkout gave it."""
    files = sorted(
        (path.relative_to(HOME).as_posix(), path) for name in folders for path in (HOME / name).rglob("*.py")
    )
    return digest(b"\0".join(name.encode() + path.read_bytes().replace(b"\r\n", b"\n") for name, path in files))


def package_version(module: str) -> str:
    """Empty where no installed package gives this top-level module."""
    return ", ".join(each.version for each in _distributions(module))


def package_digest(module: str) -> str:
    """A package of one's own is often installed again under its old version, so the installer's list counts too."""
    if module in OUR_PACKAGES:
        return code_digest(*OUR_PACKAGES)
    lines = [line for each in _distributions(module) for line in (each.read_text("RECORD") or "").splitlines()]
    files = sorted(line for line in lines if line.startswith((f"{module}/", f"{module}.")) and "sha256=" in line)
    return digest("\n".join([package_version(module), *files]).encode())


def _distributions(module: str) -> Iterable[metadata.Distribution]:
    if found := next(iter(metadata.distributions(name=module)), None):
        return [found]
    return [each for name in sorted(set(_owners().get(module, ()))) for each in metadata.distributions(name=name)]
