"""The keys that every simulator of the user's own has."""

from collections.abc import Collection
from typing import Any

from pydantic import Field

from environment.errors import InputError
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
