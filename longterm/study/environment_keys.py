"""The [environment] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from environment.constants import HOURS_PER_YEAR
from environment.joint import LognormalPeriod
from environment.marginals import HsDistribution, LoNoWe, Weibull
from environment.periods import PeriodKind
from environment.spectra import Jonswap, PiersonMoskowitz, Spectrum, Torsethaugen
from longterm.study.table import Number, OneOrMore, Positive, Table, Three
from response.sea import Current


class HsKeys(Table):
    distribution: Literal["weibull", "lonowe"] = "weibull"
    scale: Positive
    shape: float = Field(ge=0.2, le=20)
    location: Number = 0.0
    log_mean: Number | None = None
    log_sd: Positive | None = None
    threshold: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = self.given("log_mean", "log_sd", "threshold")
        if self.distribution == "weibull" and given:
            raise ValueError(f'{given[0]} belongs to distribution = "lonowe". Remove it, or choose that.')
        if self.distribution == "lonowe" and len(given) < 3:
            raise ValueError('distribution = "lonowe" needs log_mean, log_sd and threshold. Add those missing.')
        self.build()
        return self

    def build(self) -> HsDistribution:
        parameters = self.model_dump(exclude={"distribution"}, exclude_none=True)
        return Weibull(**parameters) if self.distribution == "weibull" else LoNoWe(**parameters)


class PeriodKeys(Table):
    kind: PeriodKind
    log_mean: Three
    log_variance: Three | None = None
    log_sd: Three | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one_of("log_variance", "log_sd")
        b1, b2, b3 = self.build().log_spread
        if b1 < 0 or b1 + b2 <= 0 or b3 < 0:
            raise ValueError(
                f"{self.given('log_variance', 'log_sd')[0]} is b1 + b2 exp(-b3 hs), and must stay positive and "
                "bounded: it needs b1 >= 0, b1 + b2 > 0 and b3 >= 0. Check the sign of b3, which some sources give "
                "without the minus."
            )
        if not 0 <= self.log_mean[2] <= 3:
            raise ValueError("log_mean is a1 + a2 hs**a3, with a3 from 0 to 3. Check the order of the three.")
        return self

    def build(self) -> LognormalPeriod:
        (a1, a2, a3), (b1, b2, b3) = self.log_mean, self.log_variance or self.log_sd or []
        spread_is: Literal["variance", "sd"] = "variance" if self.log_variance else "sd"
        return LognormalPeriod(kind=self.kind, log_mean=(a1, a2, a3), log_spread=(b1, b2, b3), spread_is=spread_is)


class CurrentKeys(Table):
    z: OneOrMore[Number]
    speed: OneOrMore[Annotated[float, Field(ge=-10, le=10)]]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.z) != len(self.speed) or len(set(self.z)) != len(self.z):
            raise ValueError("give one speed for each z, and no z twice.")
        if max(self.z) > 0:
            raise ValueError(f"z points up from still water, so a depth of {max(self.z):g} m is z = {-max(self.z):g}.")
        return self

    def build(self) -> Current:
        return Current(z=tuple(self.z), speed=tuple(self.speed))


class FitKeys(Table):
    hs: Literal["lonowe", "weibull"] = "lonowe"


class EnvironmentKeys(Table):
    depth: Annotated[float, Field(ge=1, le=11_000)] | None = None
    state_hours: float = Field(default=3.0, ge=0.1, le=24)
    states_per_year: Positive | None = None
    spectrum: Literal["jonswap", "pierson-moskowitz", "torsethaugen"] = "jonswap"
    gamma: Annotated[float, Field(ge=1, le=7)] | None = None
    current: CurrentKeys = CurrentKeys(z=[0.0], speed=[0.0])
    records: OneOrMore[str] | None = None
    fit: FitKeys = FitKeys()
    hs: HsKeys | None = None
    period: PeriodKeys | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.gamma is not None and self.spectrum != "jonswap":
            raise ValueError('gamma belongs to spectrum = "jonswap". Remove it, or choose that.')
        if self.records and (self.hs or self.period):
            raise ValueError("give records, or the tables hs and period, not both.")
        if self.given("fit") and not self.records:
            raise ValueError("fit applies to records. Remove it, or give records.")
        if self.yearly_states * self.state_hours > 1.01 * HOURS_PER_YEAR:
            raise ValueError(
                f"states_per_year = {self.states_per_year:g} sea states of state_hours = {self.state_hours:g} do not "
                "fit in a year. Mend one, or leave states_per_year out."
            )
        return self

    @property
    def yearly_states(self) -> float:
        return self.states_per_year or HOURS_PER_YEAR / self.state_hours

    def build_spectrum(self) -> Spectrum:
        if self.spectrum == "jonswap":
            return Jonswap(self.gamma)
        return Torsethaugen() if self.spectrum == "torsethaugen" else PiersonMoskowitz()
