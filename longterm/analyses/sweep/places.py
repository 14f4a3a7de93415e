"""Finds a dotted key in a study's tables and lists, and changes it."""

import re
from typing import Any

from pydantic import BaseModel

from environment.errors import InputError

EVERY_ITEM = "all"


def usual_spelling(key: str) -> str:
    """Items count from 1, as in the messages about a study.

    >>> [usual_spelling(key) for key in ("sections[2].cd", "sections (item 2).cd", "sections.*.cd")]
    ['sections.2.cd', 'sections.2.cd', 'sections.all.cd']
    """
    dotted = re.sub(r"\s*(?:\[([^][]*)\]|\(item (\d+)\))", lambda found: f".{found[1] or found[2] or ''}", key)
    parts = [EVERY_ITEM if part.strip() == "*" else part.strip() for part in dotted.split(".")]
    if not all(parts) or len(parts) > 20:
        raise InputError(f"'{key[:80]}' is no key. Join the table and the key with a dot, as in response.offset.")
    return ".".join(parts)


def with_value(data: dict[str, Any], key: str, value: Any, checked: object = None) -> dict[str, Any]:
    """A changed copy. `checked` is the study as it was read, which holds the defaults of what `data` leaves out."""
    try:
        return _changed(data, key.split("."), value, checked)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def _changed(held: Any, path: list[str], value: Any, checked: Any) -> Any:
    if not path:
        return value
    step, rest = path[0], path[1:]
    if held is None:
        held = _default(checked)
    if isinstance(held, dict):
        inner = checked.get(step) if isinstance(checked, dict) else getattr(checked, step, None)
        return held | {step: _changed(held.get(step), rest, value, inner)}
    if not isinstance(held, list):
        raise InputError(f"what comes before '{step}' is one value, not a table or a list. End the key there.")
    chosen = _chosen(step, len(held))
    inners = checked if isinstance(checked, list) and len(checked) == len(held) else [None] * len(held)
    return [_changed(item, rest, value, inners[at]) if at in chosen else item for at, item in enumerate(held)]


def _default(checked: Any) -> Any:
    if isinstance(checked, BaseModel):
        return checked.model_dump(exclude_unset=True)
    return checked if isinstance(checked, list | int | float | str) else {}


def _chosen(step: str, count: int) -> range:
    if step == EVERY_ITEM and count:
        return range(count)
    if re.fullmatch("[0-9]{1,9}", step) and 1 <= int(step) <= count:
        return range(int(step) - 1, int(step))
    raise InputError(
        f"'{step}' is no item of this list of {count}. Put a number from 1 to {count} there, or '{EVERY_ITEM}', as in "
        "response.sections.1.cd."
    )


def overlap(one: str, other: str) -> bool:
    """True where a value given to one would replace the other's.

    >>> overlap("sections.all.cd", "sections.2.cd"), overlap("sections.1.cd", "sections.2.cd")
    (True, False)
    """
    return all(a == b or EVERY_ITEM in (a, b) for a, b in zip(one.split("."), other.split("."), strict=False))
