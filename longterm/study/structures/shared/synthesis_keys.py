"""The keys of `response.waves` that every built-in simulator has."""

from typing import Annotated

from pydantic import Field

from longterm.study.reading.plausible import Plausible
from longterm.study.reading.table import Table, Whole
from response.waves.linear import EqualArea
from response.waves.sea import Spool, Waves

Period = Annotated[float, Field(ge=0.5, le=200), Plausible(0.5, 100, "s")]


class EqualAreaKeys(Table):
    components: Whole = Field(ge=2, le=10_000)
    periods: list[Period] | None = Field(default=None, min_length=2, max_length=2)

    def require_consistent(self) -> None:
        if self.periods and max(self.periods) < 2 * min(self.periods):
            raise ValueError("periods are the shortest and the longest of the waves, in s. Give a wider range.")

    def build(self) -> EqualArea:
        periods = (min(self.periods), max(self.periods)) if self.periods else None
        return EqualArea(components=self.components, periods=periods)


class SpoolKeys(Table):
    crests: Whole | None = Field(default=None, ge=0, le=200)
    troughs: Whole = Field(default=0, ge=0, le=200)
    window: Annotated[float, Plausible(10, 3600, "s")] = Field(default=100.0, ge=10, le=3600)
    run_up: Annotated[float | None, Plausible(10, 3600, "s")] = Field(default=None, ge=10, le=3600)

    def require_consistent(self) -> None:
        if self.crests == 0 and not self.troughs:
            raise ValueError("there is no window to simulate. Give crests or troughs of 1 or more.")

    def build(self) -> Spool:
        crests = int(not self.troughs) if self.crests is None else self.crests
        return Spool(crests=crests, troughs=self.troughs, window=self.window, run_up=self.run_up)


class SynthesisKeys(Table):
    equal_area: EqualAreaKeys | None = None
    spool: SpoolKeys | None = None

    def build(self) -> Waves:
        return Waves(
            equal_area=self.equal_area.build() if self.equal_area else None,
            spool=self.spool.build() if self.spool else None,
        )
