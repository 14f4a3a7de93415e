"""News of how an analysis is going, which is no part of its results. The command prints it, and Python logs it."""

import logging
from collections.abc import Collection

from environment.errors import first_few

LOG = logging.getLogger("longterm")


def notice(words: str) -> None:
    LOG.info("%s", words)


def listed(names: Collection[str]) -> str:
    return first_few(sorted(names))
