"""The [fatigue] table."""

from collections.abc import Iterator
from math import inf
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from environment.common.units import conversion
from environment.errors import InputError
from longterm.study.analysis.keys import MOST_RUNS
from longterm.study.fatigue.block_keys import BlockKeys
from longterm.study.reading.plausible import Plausible, Relative
from longterm.study.reading.table import Number, OneOrMore, Positive, Table, Two, Whole, suggestion
from reliability.fatigue.curves import Curve
from reliability.fatigue.dnv import DETAILS, EDITION, Medium, dnv_curve

Unit = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40)]
STRENGTHS = (1.0, 5000.0)  # MPa: the range that any real material bears for a million cycles lies between these
OWN_KEYS = ("log_a", "m", "range_unit", "amplitude_unit", "knee", "knee_cycles")
FEWEST_RUNS, MOST_CURVES, MOST_BLOCKS = 24, 50, 2000
NAMED_KEYS = ("standard", "detail", "medium")


class CurveKeys(Table):
    """A named curve, or the user's own. The key that gives the unit also says whether it is of range or amplitude."""

    standard: Literal["dnv-rp-c203-2016"] | None = None
    detail: str | None = None
    medium: Medium | None = None
    log_a: Annotated[OneOrMore[Number] | None, Plausible(0.05, 100)] = None
    m: Annotated[OneOrMore[Number] | None, Plausible(1, 25)] = None
    range_unit: Unit | None = None
    amplitude_unit: Unit | None = None
    knee: Annotated[Positive | None, Plausible(0, inf)] = None
    knee_cycles: Annotated[Positive | None, Plausible(1e5, 1e9)] = None
    scale: Positive | None = None  # the curve's units to one of the series, where they are of different kinds
    scf: Annotated[float, Plausible(0.3, 30)] = Field(default=1.0, ge=0.1, le=100)
    thickness_factor: Annotated[float, Plausible(1, 3)] = Field(default=1.0, ge=1, le=10)
    design_factor: Annotated[float, Plausible(1, 50)] = Field(default=1.0, ge=1, le=1000)

    def require_consistent(self) -> None:
        if self.given(*NAMED_KEYS):
            self._check_named()
        else:
            self._check_own()
        self._check_strength()

    def _check_named(self) -> None:
        if own := self.given(*OWN_KEYS):
            raise ValueError(f"a named curve has its own {own[0]}. Remove that, or {', '.join(NAMED_KEYS)}.")
        if not (self.standard and self.detail and self.medium):
            raise ValueError(
                'a named curve needs all three of standard = "dnv-rp-c203-2016", a detail such as "D", and a medium: '
                '"air", "cathodic-protection" or "free-corrosion".'
            )
        if self.detail.upper() not in DETAILS:
            raise ValueError(f"unknown detail '{self.detail}'. {suggestion(self.detail, DETAILS)}")

    def _check_own(self) -> None:
        if not (self.log_a and self.m):
            raise ValueError(f"give log_a and m of N = a / range^m, or name a curve by {', '.join(NAMED_KEYS)}.")
        if len(self.given("range_unit", "amplitude_unit")) != 1:
            raise ValueError(
                'say what log_a was fitted to, by one key: range_unit = "MPa" for stress ranges in MPa, say, or '
                "amplitude_unit if the curve takes amplitudes."
            )
        if self.knee and self.knee_cycles:
            raise ValueError("give knee or knee_cycles, not both.")

    def _check_strength(self) -> None:
        strength, to_mpa = self.build().range_at(1e6), conversion(self.unit, "MPa")
        if to_mpa and not STRENGTHS[0] <= strength * to_mpa <= STRENGTHS[1]:
            raise ValueError(
                f"this curve fails in a million cycles of range {strength * to_mpa:.3g} MPa, as no real material "
                f"does. Check that log_a is to base 10 and for {self.unit}: most curves are published for MPa."
            )

    @property
    def unit(self) -> str:
        return self.range_unit or self.amplitude_unit or "MPa"

    @property
    def name(self) -> str | None:
        return f"{EDITION}, {self.detail.upper()}, {self.medium}" if self.detail else None

    def relative_ranges(self) -> Iterator[Relative]:
        if self.knee and self.log_a and self.m:
            first = Curve(log_a=self.log_a[0], m=self.m[0])
            low, high = (first.range_at(cycles) for cycles in (1e9, 1e4))
            yield Relative("knee", low, high, "its first line", "log_a")

    def build(self) -> Curve:
        """For ranges in `unit`, without any factor."""
        if self.detail and self.medium:
            return dnv_curve(self.detail.upper(), self.medium)
        assert self.log_a and self.m
        knee = self.knee
        if self.knee_cycles:
            knee = Curve(log_a=self.log_a[0], m=self.m[0]).range_at(self.knee_cycles)
        curve = Curve(log_a=self.log_a, m=self.m, knee=knee)
        return curve.scaled(0.5) if self.amplitude_unit else curve

    def factor(self, series_unit: str) -> float:
        """From a series to what the curve takes: the change of unit, the SCF and the thickness factor."""
        converted = conversion(series_unit, self.unit)
        if converted and self.scale:
            raise InputError(
                f"the series is in {series_unit} and the curve in {self.unit}, and Longterm converts between those "
                "itself. Remove scale, and give any other factor as scf."
            )
        if change := converted or self.scale:
            return change * self.scf * self.thickness_factor
        if not series_unit.strip():
            raise InputError(
                f"the curve is in {self.unit}, but the series states no unit. State it, or give scale: the "
                f"{self.unit} that a value of 1 in the series stands for."
            )
        raise InputError(
            f"the series is in {series_unit} and the curve in {self.unit}. Check the curve's unit, or give scale: the "
            f"{self.unit} that 1 {series_unit} causes."
        )

    def for_series(self, series_unit: str) -> Curve:
        """The curve that takes the ranges of a series as they are. It leaves out only the design factor."""
        return self.build().scaled(self.factor(series_unit))


class QuantityKeys(CurveKeys):
    series: str | None = Field(default=None, min_length=1)  # by default, the one named as this table is
    # Only the places between these heights, or on a line between these lengths from its bottom end.
    z: Annotated[Two | None, Plausible(0, 11_000, "m")] = None
    along: Annotated[Two | None, Plausible(0, 20_000, "m")] = None


class FatigueKeys(Table):
    curves: Annotated[dict[str, QuantityKeys], Field(min_length=1, max_length=MOST_CURVES)]
    runs: Whole = Field(default=400, ge=FEWEST_RUNS, le=MOST_RUNS)
    run_hours: Annotated[float | None, Plausible(0.05, 12, "h")] = Field(default=None, ge=0.05, le=24)
    max_hs: Annotated[float | None, Plausible(0.5, 30, "m")] = Field(default=None, ge=0.01, le=60)
    exposure: Annotated[float, Plausible(0.002, 1, "share")] = Field(default=1.0, gt=1e-6, le=1)
    fit_table: bool = False
    sea_states: Annotated[list[BlockKeys], Field(min_length=1, max_length=MOST_BLOCKS)] | None = None

    def require_consistent(self) -> None:
        if not self.sea_states:
            return
        if unused := self.given("max_hs", "fit_table"):
            raise ValueError(f"sea_states are summed as they are listed. Remove {unused[0]}.")
        if all(each.is_regular for each in self.sea_states) and (unused := self.given("runs", "run_hours")):
            raise ValueError(f"each regular wave is run once, to its steady state. Remove {unused[0]}.")
        if (total := sum(each.probability or 0 for each in self.sea_states)) > 1.05:
            raise ValueError(f"the probabilities of sea_states add up to {total:.3g}. Give each as a share of 1.")
        if (total := sum(each.share for each in self.sea_states)) > 2:
            raise ValueError(f"the sea_states last {total:.3g} years. Give yearly_cycles for one year, not for a life.")
