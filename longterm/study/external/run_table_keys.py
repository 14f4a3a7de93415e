"""The [response] table of runs that the user makes."""

from pydantic import Field

from environment.common.units import settled_units
from longterm.study.external.output_keys import OutputKeys
from longterm.study.structure import Context, Structure
from response.external.file_histories import TableHistories
from response.external.placeholders import placeholders
from response.external.run_table.conditions import Conditions
from response.external.run_table.reading import read_runs
from response.external.run_table.series import TableSeries


class ExternalKeys(OutputKeys):
    runs: str = Field(default="runs.csv", min_length=1)

    def require_consistent(self) -> None:
        super().require_consistent()
        self.require_placeholders("run", "seed", "hs", "tp")
        if self.series and not placeholders(self.series):
            raise ValueError('series must differ from run to run, as in "out/case_{seed}.csv".')

    def build(self, context: Context) -> Structure:
        channels = self.build_channels(self.run_seconds(context))
        series = TableSeries(channels=channels, pattern=self.series, folder=context.folder) if self.channels else None
        study = self._conditions(context, channels.seconds)
        reading = read_runs(context.folder / self.runs, self.names(), series, study=study)
        if reading.table.values:
            self.require_responses(reading.table.values)
        units = settled_units(self.units, reading.units, source=self.series or self.runs)
        return Structure(
            model=reading.table,
            series=TableHistories(table=reading.table, channels=channels, units=units) if series else None,
            conventions=self.series_conventions(),
            warnings=(*reading.warnings, *self.check_transient()),
            **self.shared(units=units),
        )

    def _conditions(self, context: Context, seconds: float) -> Conditions:
        """A default says nothing of another program's runs, so only the keys that are given count."""
        keys = context.environment
        return Conditions(
            seconds=seconds,
            depth=keys.depth,
            gamma=1.0 if keys.spectrum == "pierson-moskowitz" else keys.gamma,
            spectrum=keys.spectrum if keys.given("spectrum", "gamma") else None,
            units=self.units,
        )
