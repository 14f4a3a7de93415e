"""Names in braces, such as {hs} or {run:03d}, that stand for a run's own values."""

import re
from collections.abc import Mapping

from environment.errors import InputError

_PLACEHOLDER = re.compile(r"\{(\w+)(?::([^{}]+))?\}")


def placeholders(text: str) -> set[str]:
    return {found[1] for found in _PLACEHOLDER.finditer(text)}


def filled(text: str, values: Mapping[str, float | int | str]) -> str:
    """Any other braces are left alone.

    >>> filled("{run:03d} {hs} {tp} {x} {}", {"run": 7, "hs": 9.25, "tp": 12.0})
    '007 9.25 12 {x} {}'
    """

    def fill(found: re.Match[str]) -> str:
        if found[1] not in values:
            return found[0]
        value = values[found[1]]
        if not found[2]:
            return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
        try:
            return format(value, found[2])
        except ValueError:
            raise InputError(
                f"{found[0]} cannot show {value!r}. Write it as {{{found[1]}}}, or like {{hs:.2f}} or {{seed:010d}}."
            ) from None

    return _PLACEHOLDER.sub(fill, text)
