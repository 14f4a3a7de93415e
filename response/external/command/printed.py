"""Find the result at the end of what a program printed."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from math import inf

from environment.errors import InputError
from environment.io.tables.table import shown

_NUMBER = r"[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?|nan|inf(?:inity)?)"
_ALONE = re.compile(_NUMBER, re.IGNORECASE)
_PAIR = re.compile(rf"([^\W\d][\w.-]*)\s*=\s*({_NUMBER})", re.IGNORECASE)
_ASSIGNMENT = re.compile(r"[^\W\d][\w.-]*\s*=.*")
_NAME_THEM = 'Name the results in the study, as in responses = ["moment"]'


def printed_result(output: str, names: Sequence[str] | None) -> dict[str, float]:
    """One number, a JSON object, or lines of name = value. With `names`, just those.

    >>> printed_result("Solving\\nmoment = 2.1D3\\nangle = 4\\n", None)
    {'moment': 2100.0, 'angle': 4.0}
    """
    lines = [line.strip() for line in output.replace("\ufeff", "").strip().splitlines()]
    if not lines:
        raise InputError("it printed nothing. Print the result last on standard output")
    if _ALONE.fullmatch(lines[-1]):
        return _lone_number(lines, names)
    result = _json_object(lines) if lines[-1].endswith("}") else _pairs(lines, names)
    if not result:
        raise InputError(
            f"its output ends with {shown(lines[-1])}, not with a number, a JSON object or lines of name = value"
        )
    return {name: _value(result, name, is_named=bool(names)) for name in names or result}


def _number(text: str) -> float:
    return float(text.lower().replace("d", "e"))


def _lone_number(lines: list[str], names: Sequence[str] | None) -> dict[str, float]:
    if names and len(names) > 1:
        raise InputError(f"it printed one number last, for {len(names)} responses. Print name = value for each")
    if len(lines) > 1 and _ALONE.fullmatch(lines[-2]):
        raise InputError("its output ends with several bare numbers. Print the result as name = value")
    if names and any(line.partition("=")[0].strip() == names[0] for line in lines if "=" in line):
        raise InputError(f"it printed {names[0]} by name, and then the bare number {lines[-1]}. Print the result last")
    return {names[0] if names else "response": _number(lines[-1])}


def _json_object(lines: list[str]) -> dict[str, object]:
    starts = [at for at, line in enumerate(lines) if line.startswith("{")]
    for start in reversed(starts[-200:]):
        with suppress(ValueError, RecursionError):
            return json.loads("\n".join(lines[start:]))
    return {}


def _pairs(lines: list[str], names: Sequence[str] | None) -> dict[str, object]:
    """The last unbroken lines of this form. Where the log has that form too, only the names can tell them apart."""
    block = list(takewhile(_ASSIGNMENT.fullmatch, reversed(lines)))[::-1]
    log = lines[: len(lines) - len(block)]
    if block and not names and log and log[-1] and any(map(_ASSIGNMENT.fullmatch, log)):
        raise InputError(f"its log has lines of name = value too, so {shown(block[0])} may be one. {_NAME_THEM}")
    result: dict[str, object] = {}
    for line in block:
        name, value = (part.strip() for part in line.split("=", 1))
        if name in result and name in (names or result):
            advice = "Print a blank line before the results"
            raise InputError(f"it printed {name} more than once at the end. {advice if names else _NAME_THEM}")
        result[name] = _number(value) if _PAIR.fullmatch(line) else value
    return result


def _value(result: dict[str, object], name: str, *, is_named: bool) -> float:
    if name not in result:
        raise InputError(f"its output ends without {name}, and with {shown(', '.join(result))}")
    value = result[name]
    if isinstance(value, bool) or not isinstance(value, int | float):
        advice = "" if is_named else f". {_NAME_THEM}"
        raise InputError(f"it gave {name} as {shown(str(value))}, which is not a plain number{advice}")
    return inf if abs(value) > 1e308 else float(value)
