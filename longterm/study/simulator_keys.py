"""The keys that every simulator of the user's own has."""

from typing import Any

from pydantic import Field

from longterm.study.structure import ResponseKeys
from longterm.study.table import OneOrMore


class SimulatorKeys(ResponseKeys):
    units: dict[str, str] = {}
    minima: OneOrMore[str] | None = None
    run_hours: float | None = Field(default=None, ge=1e-3, le=240)

    def shared(self) -> dict[str, Any]:
        """These keys as a `Structure` takes them."""
        return {"units": self.units, "minima": frozenset(self.minima or ()), "run_hours": self.run_hours}
