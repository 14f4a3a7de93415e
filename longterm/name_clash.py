"""Longterm's lower packages have plain names, which another package or a user's script may have taken."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

MARK = b"Part of Longterm."


@cache
def require_own_packages() -> None:
    for name in ("environment", "response", "reliability"):
        spec = find_spec(name)
        origin = Path(spec.origin) if spec and spec.origin else None
        if origin is None or not origin.is_file() or MARK not in origin.read_bytes():
            raise ImportError(
                f"Longterm has a package named '{name}', but that name leads to {origin or 'nothing'}. An unrelated "
                "package or a file of yours has the same name. Rename the file, or install Longterm in a virtual "
                "environment of its own."
            )
