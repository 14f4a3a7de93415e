"""The [response] table of runs that the user makes."""

from pydantic import Field

from longterm.study.simulator_keys import SimulatorKeys
from longterm.study.structure import Context, Structure
from longterm.study.table import OneOrMore
from response.external.reading import read_runs
from response.external.run_columns import require_free
from response.external.units import settled_units


class ExternalKeys(SimulatorKeys):
    runs: str = Field(default="runs.csv", min_length=1)
    responses: OneOrMore[str] | None = None

    def build(self, context: Context) -> Structure:
        require_free(self.responses or ())
        reading = read_runs(context.folder / self.runs, self.responses)
        if reading.table.values:
            self.require_responses(reading.table.values)
        units = settled_units(self.units, reading.units, source=self.runs)
        shared = self.shared() | {"units": units}
        return Structure(model=reading.table, warnings=reading.warnings, **shared)
