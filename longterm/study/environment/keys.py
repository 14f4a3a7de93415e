"""The [environment] table."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from environment.climate import Joint
from environment.common.constants import HOURS_PER_YEAR
from environment.errors import InputError
from environment.fit.parts import Part
from environment.models.joint import JointModel
from environment.spectra.shapes import Jonswap, PiersonMoskowitz, Spectrum, Torsethaugen
from longterm.study.environment.joint_keys import ComponentKeys, HsKeys, PeriodKeys
from longterm.study.environment.record_keys import FitKeys, Months, ReadKeys, Sector, Source
from longterm.study.environment.sources import WaveData, read_sources
from longterm.study.reading.table import Direction, Number, OneOrMore, Positive, Table
from response.waves.sea import Current


class CurrentKeys(Table):
    z: OneOrMore[Number]
    speed: OneOrMore[Annotated[float, Field(ge=-10, le=10)]]
    direction_deg: OneOrMore[Direction] | None = None

    def require_consistent(self) -> None:
        if len(self.z) != len(self.speed) or len(set(self.z)) != len(self.z):
            raise ValueError("give one speed for each z, and no z twice.")
        if self.direction_deg and len(self.direction_deg) not in (1, len(self.z)):
            raise ValueError("give one direction_deg, or one for each z.")
        if max(self.z) > 0:
            raise ValueError(f"z points up from still water, so a depth of {max(self.z):g} m is z = {-max(self.z):g}.")

    def build(self) -> Current:
        directions = tuple(self.direction_deg * len(self.z))[: len(self.z)] if self.direction_deg else None
        return Current(z=tuple(self.z), speed=tuple(self.speed), direction_deg=directions)


class EnvironmentKeys(Table):
    depth: Annotated[float, Field(ge=1, le=11_000)] | None = None
    state_hours: float = Field(default=3.0, ge=0.1, le=24)
    states_per_year: Positive | None = None
    spectrum: Literal["jonswap", "pierson-moskowitz", "torsethaugen"] = "jonswap"
    gamma: Annotated[float, Field(ge=1, le=7)] | None = None
    current: CurrentKeys = CurrentKeys(z=[0.0], speed=[0.0])
    records: OneOrMore[Source] | None = None
    read: ReadKeys = ReadKeys()
    months: Months | None = None
    sector_deg: Sector | None = None
    fit: FitKeys = FitKeys()
    hs: HsKeys | None = None
    period: PeriodKeys | None = None
    pca: ComponentKeys | None = None

    def require_consistent(self) -> None:
        if self.gamma is not None and self.spectrum != "jonswap":
            raise ValueError('gamma belongs to spectrum = "jonswap". Remove it, or choose that.')
        if self.records and (self.hs or self.period):
            raise ValueError("give records, or the tables hs and period, not both.")
        if self.pca and (self.records or self.hs or self.period):
            raise ValueError("pca is a whole joint model. Give it without records, hs and period.")
        if not self.records and (given := self.given("fit", "read", "months", "sector_deg")):
            raise ValueError(f"{given[0]} applies to records. Remove it, or give records.")
        if self.yearly_states * self.state_hours > 1.01 * HOURS_PER_YEAR:
            raise ValueError(
                f"states_per_year = {self.states_per_year:g} sea states of state_hours = {self.state_hours:g} do not "
                "fit in a year. Mend one, or leave states_per_year out."
            )

    @property
    def yearly_states(self) -> float:
        return self.states_per_year or HOURS_PER_YEAR / self.state_hours

    @property
    def part(self) -> Part:
        sector = (self.sector_deg[0], self.sector_deg[1]) if self.sector_deg else None
        return Part(months=tuple(self.months) if self.months else None, sector_deg=sector)

    def read_records(self, folder: Path) -> WaveData | None:
        return read_sources(self.records, folder, self.read.build()) if self.records else None

    def build_joint(self) -> Joint:
        """The model that the study gives in place of records."""
        if self.pca:
            return self.pca.build()
        if not (self.hs and self.period):
            raise InputError(
                "there is no wave climate. Give records, or both [environment.hs] and [environment.period]."
            )
        hs = self.hs.build()
        return JointModel(hs=hs, period=self.period.build(hs), steepness_factor=self.period.steepness_factor)

    def build_spectrum(self) -> Spectrum:
        if self.spectrum == "jonswap":
            return Jonswap(self.gamma)
        return Torsethaugen() if self.spectrum == "torsethaugen" else PiersonMoskowitz()
