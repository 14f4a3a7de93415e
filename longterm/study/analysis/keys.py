"""The [analysis] table."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from environment.contours.curves import ContourMethod
from environment.probability import Level
from longterm.study.reading.table import Also, OneOrMore, Table, Whole
from longterm.study.reading.toml_file import MOST_DIGITS
from reliability.extremes.gumbel import Method
from reliability.extremes.gumbel_fit import require_fraction
from reliability.long_term.integration import Averaging
from reliability.settings import STORM_BAND, CorrectionSettings, HeightRule, Settings, WaveSettings

MOST_LEVELS, MOST_RUNS = 50, 200_000

_UNDER_ONE = WithJsonSchema({"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1})
Q = Annotated[float, AfterValidator(lambda q: Level.from_q(q).q), _UNDER_ONE]
Years = Annotated[float, AfterValidator(lambda years: Level.from_return_period(years).return_period)]
Fraction = Annotated[float, AfterValidator(lambda value: require_fraction(value, "this")), _UNDER_ONE]


class CorrectionKeys(Table):
    omission: float = Field(default=CorrectionSettings.omission, ge=0, le=0.5)
    factor: float = Field(default=CorrectionSettings.factor, ge=0.5, le=10)
    percentile: Fraction = CorrectionSettings.percentile
    duration_hours: float | None = Field(default=None, ge=0.1, le=1e5)


def _as_table(value: Any) -> Any:
    """True stands for a table of the defaults, and false for none."""
    if not isinstance(value, bool | dict | None):
        raise ValueError(f"must be true, false or a table of keys, got {repr(value)[:80]}.")
    return {} if value is True else None if value is False else value


def _rising(ends: list[float]) -> list[float]:
    if len(ends) != 2 or ends[0] > ends[1]:
        raise ValueError(f"give two numbers, the lower first, got {repr(ends)[:80]}.")
    return ends


def _printable(seed: int) -> int:
    if seed >= 10**MOST_DIGITS:
        raise ValueError(f"must have at most {MOST_DIGITS} digits. Any small whole number, such as 1, will do.")
    return seed


class StormKeys(Table):
    band: Annotated[list[Fraction], AfterValidator(_rising)] = list(STORM_BAND)


class WaveKeys(Table):
    height: HeightRule = WaveSettings.height
    periods: Annotated[list[Annotated[float, Field(ge=1, le=100)]], AfterValidator(_rising)] | None = None

    def build(self) -> WaveSettings:
        return WaveSettings(height=self.height, periods=(self.periods[0], self.periods[1]) if self.periods else None)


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
    design_storm: Annotated[StormKeys | None, BeforeValidator(_as_table), Also("boolean")] = StormKeys()
    design_wave: Annotated[WaveKeys | None, BeforeValidator(_as_table), Also("boolean")] = None
    seed: Annotated[Whole, AfterValidator(_printable)] = Field(default=1, ge=0)

    def require_consistent(self) -> None:
        if self.return_periods:
            self.require_one_of("q", "return_periods")

    def build(self) -> Settings:
        levels = (
            map(Level.from_return_period, self.return_periods) if self.return_periods else map(Level.from_q, self.q)
        )
        others = self.model_dump(exclude={"q", "return_periods", "percentiles", "corrections"})
        others["design_storm"] = tuple(self.design_storm.band) if self.design_storm else None
        others["design_wave"] = self.design_wave.build() if self.design_wave else None
        corrections = CorrectionSettings(**self.corrections.model_dump())
        return Settings(levels=tuple(levels), percentiles=tuple(self.percentiles), corrections=corrections, **others)
