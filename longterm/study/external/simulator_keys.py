"""The keys that every simulator of the user's own has."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from environment.errors import InputError
from longterm.study.environment.sources import expand
from longterm.study.reading.table import OneOrMore, suggestion
from longterm.study.structure import Context, ResponseKeys


class SimulatorKeys(ResponseKeys):
    units: dict[str, str] = {}
    minima: OneOrMore[str] | None = None
    run_hours: float | None = Field(default=None, ge=1e-3, le=240)

    def shared(self, *, units: dict[str, str] | None = None) -> dict[str, Any]:
        """These keys as a `Structure` takes them. `units` stands in for the study's own."""
        units = self.units if units is None else units
        return {"units": units, "minima": frozenset(self.minima or ()), "run_hours": self.run_hours}

    def run_seconds(self, context: Context) -> float:
        return (self.run_hours or context.environment.state_hours) * 3600

    def asks_other_duration(self, context: Context) -> bool:
        """A context that asks for no duration has that of a sea state."""
        usual = (context.environment.state_hours * 3600, self.run_seconds(context))
        return all(abs(context.duration - seconds) > 1e-6 for seconds in usual)

    def require_responses(self, names: Collection[str]) -> None:
        """A slip in `minima` would have a least value analysed as a largest."""
        for key, listed in (("minima", self.minima or ()), ("units", self.units)):
            for name in listed:
                if name not in names:
                    raise InputError(f"{key} names {name!r}, which is no response. {suggestion(name, names)}")


class CodeKeys(SimulatorKeys):
    """The keys of one that Longterm starts."""

    depends_on: OneOrMore[Annotated[str, Field(min_length=1)]] | None = None

    def dependencies(self, folder: Path) -> list[Path]:
        return [path for pattern in self.depends_on or () for path in expand(pattern, folder)]

    def require_dependencies(self, context: Context) -> None:
        """A slip in a name would leave the real file unwatched."""
        for path in self.dependencies(context.folder):
            if "\0" in str(path) or not os.access(path, os.R_OK):
                raise InputError(
                    f"depends_on names {path}, which cannot be read. Paths are relative to the study file."
                )
