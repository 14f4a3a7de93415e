"""Copies of a study, each with some keys changed."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from environment.errors import InputError
from longterm.analyses.sweep import Values
from longterm.analyses.sweep.places import with_value
from longterm.analyses.sweep.values import plain
from longterm.analyses.sweep.view import values_name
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
            data = with_value(data, key, value, self._checked)
        try:
            return Variant(values, data, check_study(data, self.name, self.folder))
        except InputError as error:
            bare = [key for key in values if key.partition(".")[0] not in ("response", "environment", "analysis")]
            hint = " Start each key with its table, as in response.offset." * bool(bare)
            raise InputError(f"with {values_name(plain(values))}: " * bool(values) + f"{error}{hint}") from None

    @cached_property
    def _checked(self) -> Study | None:
        with suppress(InputError):  # the sweep may bring the very key that it lacks
            return check_study(self.data, self.name, self.folder)
        return None
