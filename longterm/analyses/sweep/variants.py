"""Copies of a study, each with some keys changed."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from environment.errors import InputError
from longterm.analyses.sweep.values import EVERY_ITEM, Values, plain
from longterm.analyses.sweep.view.summary import values_name
from longterm.study.loading import Study, check_study


@dataclass(frozen=True)
class Variant:
    values: Values
    data: dict[str, Any]
    study: Study


@dataclass(frozen=True)
class Original:
    data: dict[str, Any]
    name: str
    folder: Path

    def variant(self, values: Values) -> Variant:
        data = self.data
        for key, value in values.items():
            try:
                data = _changed(data, key.split("."), value, self._checked)
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
        try:
            return Variant(values, data, check_study(data, self.name, self.folder))
        except InputError as error:
            tables = {key.partition(".")[0] for key in values}
            are_known = tables <= {"response", "environment", "analysis"}
            hint = "" if are_known else " Start each key with its table, as in response.offset."
            variant = f"with {values_name(plain(values))}: " if values else ""
            raise InputError(f"{variant}{error}{hint}") from None

    @cached_property
    def _checked(self) -> Study | None:
        with suppress(InputError):  # the sweep may bring the very key that it lacks
            return check_study(self.data, self.name, self.folder)
        return None


def _changed(held: Any, path: list[str], value: Any, checked: Any) -> Any:
    """A changed copy. `checked` is that part of the study as it was read, which has the defaults that `held` lacks."""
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
