"""The keys that say what to take from the output of an outside simulator."""

from collections.abc import Iterator

from pydantic import Field

from environment.diagnostics import Diagnostic
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.reading.table import NotNegative, OneOrMore, suggestion
from response.external.placeholders import placeholders
from response.external.run_table.columns import require_free
from response.external.series.extremes import Channels


class OutputKeys(SimulatorKeys):
    responses: OneOrMore[str] | None = None
    series: str | None = Field(default=None, min_length=1)
    channels: dict[str, str] = {}
    transient: NotNegative | None = None

    def require_consistent(self) -> None:
        if not self.channels and (needy := self.given("series", "transient")):
            raise ValueError(f'{needy[0]} needs channels, as in channels = {{ moment = "RootMFlp3" }}. Add them.')
        if self.responses and (unlisted := [name for name in self.channels if name not in self.responses]):
            raise ValueError(f"channels names {unlisted[0]!r}, which is not in responses. Add it there.")
        if names := self.names():
            require_free(names)
            self.require_responses(names)

    def names(self) -> list[str] | None:
        return self.responses or list(self.channels) or None

    def require_placeholders(self, *known: str) -> None:
        for name in sorted(placeholders(self.series or "") - set(known)):
            raise ValueError(f"series holds {{{name}}}, which stands for nothing. {suggestion(name, known)}")

    def build_channels(self, seconds: float) -> Channels:
        minima = frozenset(self.minima or ())
        return Channels(by_response=self.channels, minima=minima, transient=self.transient or 0, seconds=seconds)

    def series_conventions(self) -> dict[str, str]:
        ends = {name: "least" if name in (self.minima or ()) else "largest" for name in self.channels}
        start = f"from {self.transient or 0:g} s on"
        return {name: f"the {ends[name]} value of {channel}, {start}" for name, channel in self.channels.items()}

    def check_transient(self) -> Iterator[Diagnostic]:
        if self.channels and self.transient is None:
            yield Diagnostic(
                "transient-not-set",
                "The time series are used from their start. Set response.transient to the seconds to cut, or to 0.",
            )
