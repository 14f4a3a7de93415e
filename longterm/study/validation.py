"""Checks a table of keys, and words what is wrong with it."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from environment.errors import InputError
from longterm.study.table import Table

Keys = TypeVar("Keys", bound=Table)


def validated(keys: type[Keys], data: Any, name: str, *prefix: str) -> Keys:
    try:
        return keys.model_validate(data)
    except ValidationError as error:
        faults = [f"{name}: {_place((*prefix, *fault['loc']))}{_cause(fault)}" for fault in error.errors()[:10]]
        raise InputError("\n".join(faults)) from None


def _place(location: tuple[str | int, ...]) -> str:
    place = "".join(f" (item {part + 1})" if isinstance(part, int) else f".{part}" for part in location)
    return f"{place[1:]}: " if place else ""


def _cause(fault: Mapping[str, Any]) -> str:
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return "this key is missing. Add it."
    message = "must be a table of keys" if fault["type"] in ("model_type", "dict_type") else fault["msg"]
    message = message.replace("Input should be", "must be").replace(" after validation", "")
    hint = " Remove the quotes." if fault["type"] in ("float_type", "int_type", "bool_type") else ""
    if fault["type"] == "float_type" and not re.fullmatch(r"\s*[-+]?[\d_.]+([eE][-+]?\d+)?\s*", str(fault["input"])):
        hint = " Write a plain number such as 2.5e6, in the key's own unit, with no unit or quotes."
    return f"{message}, got {repr(fault['input'])[:80]}.{hint * isinstance(fault['input'], str)}"
