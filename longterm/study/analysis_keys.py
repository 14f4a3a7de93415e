"""The [analysis] table."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from environment.contours.curves import ContourMethod
from environment.levels import Level
from longterm.study.table import OneOrMore, Table, Whole
from reliability.gumbel import Method
from reliability.gumbel_fit import require_fraction
from reliability.quadrature import Averaging
from reliability.settings import CorrectionSettings, Settings

MOST_LEVELS, MOST_RUNS = 50, 200_000

Q = Annotated[float, AfterValidator(lambda q: Level.from_q(q).q)]
Years = Annotated[float, AfterValidator(lambda years: Level.from_return_period(years).return_period)]
Fraction = Annotated[float, AfterValidator(lambda value: require_fraction(value, "this"))]


class CorrectionKeys(Table):
    omission: float = Field(default=CorrectionSettings.omission, ge=0, le=0.5)
    factor: float = Field(default=CorrectionSettings.factor, ge=0.5, le=10)
    percentile: Fraction = CorrectionSettings.percentile
    duration_hours: float | None = Field(default=None, ge=0.1, le=1e5)


class AnalysisKeys(Table):
    q: Annotated[OneOrMore[Q], Field(max_length=MOST_LEVELS)] = [1e-2, 1e-4]
    return_periods: Annotated[OneOrMore[Years], Field(max_length=MOST_LEVELS)] | None = None
    percentiles: Annotated[OneOrMore[Fraction], Field(max_length=MOST_LEVELS)] = [0.85, 0.9, 0.95]
    averaging: Averaging = "probability"
    contour: ContourMethod = "iform"
    confidence: Fraction = 0.95
    gumbel_method: Method = "moments"
    max_runs: Whole = Field(default=2000, ge=1, le=MOST_RUNS)
    precision: Fraction | None = None
    sampling_runs: Whole = Field(default=0, ge=0, le=MOST_RUNS)
    form: bool = True
    corrections: CorrectionKeys = CorrectionKeys()
    seed: Whole = Field(default=1, ge=0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.return_periods:
            self.require_one_of("q", "return_periods")
        return self

    def build(self) -> Settings:
        levels = (
            map(Level.from_return_period, self.return_periods) if self.return_periods else map(Level.from_q, self.q)
        )
        others = self.model_dump(exclude={"q", "return_periods", "percentiles", "corrections"})
        corrections = CorrectionSettings(**self.corrections.model_dump())
        return Settings(levels=tuple(levels), percentiles=tuple(self.percentiles), corrections=corrections, **others)
