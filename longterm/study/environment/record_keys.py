"""The keys that say how records are read, and what is fitted to them."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from environment.fit.hs import HsFamily
from environment.fit.joint import PeriodFamily
from environment.io.records import ReadOptions
from environment.io.records.options import HsUnit
from environment.spectra.periods import PeriodKind
from longterm.study.environment.sources import require_source
from longterm.study.reading.table import Also, OneOrMore, Table, Two, Whole


def _distinct(months: list[int]) -> list[int]:
    if len(set(months)) < len(months):
        raise ValueError("a month is given twice. List each month of the season once, as in [12, 1, 2].")
    return months


def _sector(edges: list[float]) -> list[float]:
    if max(map(abs, edges)) > 360 or edges[0] == edges[1]:
        raise ValueError("give two different edges in degrees, clockwise from the first, as in [345, 15].")
    return edges


Source = Annotated[Any, AfterValidator(require_source), WithJsonSchema({"type": "string"})]
Months = Annotated[OneOrMore[Annotated[Whole, Field(ge=1, le=12)]], AfterValidator(_distinct)]
Sector = Annotated[Two, AfterValidator(_sector)]
Name = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value), Also("integer")]


class ReadKeys(Table):
    hs_column: Name | None = None
    period_column: Name | None = None
    direction_column: Name | None = None
    time_column: Name | None = None
    period_kind: PeriodKind | None = None
    hs_unit: HsUnit | None = None
    day_first: bool | None = None
    position: Two | None = None
    station: Name | None = None
    sheet: Name | None = None

    def require_consistent(self) -> None:
        self.build()

    def build(self) -> ReadOptions:
        position = (self.position[0], self.position[1]) if self.position else None
        return ReadOptions(**self.model_dump(exclude={"position"}), position=position)


class FitKeys(Table):
    hs: HsFamily = "spliced"
    period: PeriodFamily = "flexible"
    steepness_limit: bool = True

    def require_consistent(self) -> None:
        if self.period == "pca" and self.given("hs"):
            raise ValueError('period = "pca" is a model of Hs and period together. Leave hs out.')
