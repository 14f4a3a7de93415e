"""Checks a table of keys, and words what is wrong with it."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from environment.errors import InputError, shortened
from environment.io.tables.text import escape_fault
from longterm.study.reading.plausible import Location
from longterm.study.reading.table import Table, key_path, walk

Keys = TypeVar("Keys", bound=Table)
MOST_FAULTS, LONGEST_VALUE = 10, 80
PATH_KEYS = ("records", "runs", "rao", "function", "series", "depends_on", "keep")
# An argument of a command may be a script of several lines, so it counts only if it is shaped like a file's name.
_FILE_NAME = re.compile(r"[^ (;]+\.\w{1,5}")


def validated(keys: type[Keys], data: Any, name: str, *prefix: str) -> Keys:
    try:
        table = keys.model_validate(data)
    except ValidationError as error:
        faults = []
        for each in error.errors()[:MOST_FAULTS]:
            faults.append(f"{name}: {_place(prefix + each['loc'])}{_cause(each)}")
        if (others := error.error_count() - MOST_FAULTS) > 0:
            faults.append(f"{name}: and {others:,} more.")
        raise InputError("\n".join(faults)) from None
    # A Windows path's backslash may have been read as an escape, as the \n is in "data\nora10.txt".
    for place, value in walk(data, prefix):
        if isinstance(value, str) and _is_path(place, value) and (fault := escape_fault(value)):
            raise InputError(f"{name}: {_place(place)}{fault}")
    return table


def _is_path(place: Location, text: str) -> bool:
    key = next((part for part in reversed(place) if isinstance(part, str)), "")
    if key == "command":
        return place[-1] == 0 or _FILE_NAME.fullmatch(text) is not None
    return key in PATH_KEYS


def _place(location: Location) -> str:
    return f"{key_path(location)}: " if location else ""


def _cause(fault: Mapping[str, Any]) -> str:
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return "this key is missing. Add it."
    message = "must be a table of keys" if fault["type"] in ("model_type", "dict_type") else fault["msg"]
    message = message.replace("Input should be", "must be").replace(" after validation", "")
    return f"{message}, got {_shown(fault['input'])}.{_hint(fault)}"


def _shown(value: object) -> str:
    try:
        return shortened(repr(value), LONGEST_VALUE)
    except ValueError:  # Python will not print an integer of over 4,300 digits
        return "a number too long to print"


def _hint(fault: Mapping[str, Any]) -> str:
    kind, value = fault["type"], fault["input"]
    if kind == "less_than_equal" and str(fault["loc"][-1]).endswith("_hours"):
        return _hours_hint(value, fault["ctx"]["le"])
    if not isinstance(value, str) or kind not in ("float_type", "int_type", "bool_type"):
        return ""
    if kind == "bool_type":
        return " Write true or false, with no quotes."
    if re.fullmatch(r"\s*[-+]?[\d_.]+([eE][-+]?\d+)?\s*", value):
        return " Remove the quotes."
    example = "2.5e6" if kind == "float_type" else "2000"
    return f" Write a plain number such as {example}, in the key's own unit, with no unit or quotes."


def _hours_hint(value: float, most: float) -> str:
    unit, per_hour = ("seconds", 3600) if value >= 600 else ("minutes", 60)
    if value > most * per_hour:
        return ""
    return f" It is in hours: for {value:g} {unit}, write {value / per_hour:.4g}."
