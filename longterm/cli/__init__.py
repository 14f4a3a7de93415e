"""The command line: parsing and printing only."""

import sys
from contextlib import suppress
from pathlib import Path

from longterm.name_clash import require_own_packages


def main() -> None:
    if any(map(_names_a_function, sys.argv[1:])) and _has_own_packages():
        from longterm.cli.supervisor import supervise

        sys.exit(supervise(sys.argv[1:]))
    from longterm.cli import app

    app.main()


def _names_a_function(argument: str) -> bool:
    """Whether this may be a study with a user's function. It is a glance, so that other commands lose no time."""
    with suppress(OSError, ValueError):
        path = Path(argument)
        if path.is_file():
            with path.open("rb") as file:
                start = file.read(10_000_000 if path.suffix.lower() == ".toml" else 50_000)
            return b".py:" in start.replace(b"\0", b"")  # UTF-16 too
        return path.is_fifo()  # which cannot be read twice
    return False


def _has_own_packages() -> bool:
    """If not, the command says so."""
    with suppress(ImportError):
        require_own_packages()
        return True
    return False
