"""The tables that give a joint model by its parameters, and those tables for a model that was fitted."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field
from scipy.special import ndtri

from environment.climate import Joint
from environment.models.components import PrincipalComponents
from environment.models.conditionals import Conditional, CopulaPeriod, LognormalPeriod, Residuals
from environment.models.marginals import ExponentiatedWeibull, HsDistribution, LoNoWe, Spliced, Weibull
from environment.spectra.periods import PeriodKind
from longterm.study.reading.table import Number, Positive, Table, Three, Two

_LONOWE = ("location", "log_mean", "log_sd", "threshold")
# Each distribution, and its keys besides scale and shape. Only location may be left out.
_DISTRIBUTIONS: dict[str, tuple[Any, tuple[str, ...]]] = {
    "weibull": (Weibull, ("location",)),
    "lonowe": (LoNoWe, _LONOWE),
    "exponentiated-weibull": (ExponentiatedWeibull, ("exponent",)),
    "spliced": (Spliced, (*_LONOWE, "body_hs", "body_exceedance")),
}
_SPREADS = ("log_variance", "log_sd", "log_sd_hyperbolic")
SteepnessFactor = Annotated[float, Field(ge=0.5, le=100)]


class HsKeys(Table):
    distribution: Literal["weibull", "lonowe", "exponentiated-weibull", "spliced"] = "weibull"
    scale: Positive
    shape: float = Field(ge=0.2, le=20)
    location: Number = 0.0
    exponent: Annotated[float, Field(ge=0.01, le=1e4)] | None = None
    log_mean: Number | None = None
    log_sd: Positive | None = None
    threshold: Positive | None = None
    body_hs: list[Positive] | None = None
    body_exceedance: list[Annotated[float, Field(gt=0, lt=1)]] | None = None

    def require_consistent(self) -> None:
        own = _DISTRIBUTIONS[self.distribution][1]
        for name, (_, keys) in _DISTRIBUTIONS.items():
            if foreign := [key for key in self.given(*keys) if key not in own]:
                raise ValueError(f'{foreign[0]} belongs to distribution = "{name}". Remove it, or choose that.')
        if missing := [key for key in own if getattr(self, key) is None]:
            raise ValueError(f'distribution = "{self.distribution}" needs {", ".join(missing)}. Add those missing.')
        if isinstance(model := self.build(), Spliced):
            _require_whole(model)

    def build(self) -> HsDistribution:
        distribution, keys = _DISTRIBUTIONS[self.distribution]
        return distribution(**_tuples(self.model_dump(include={"scale", "shape", *keys})))


def _rises(values: Sequence[float]) -> bool:
    return len(values) > 1 and bool(np.all(np.diff(values) > 0))


def _require_whole(model: Spliced) -> None:
    hs, exceedance = model.body_hs, model.body_exceedance
    if not (len(hs) == len(exceedance) and _rises(hs) and _rises(exceedance[::-1])):
        raise ValueError("give two or more rising values in body_hs, and a falling one for each in body_exceedance.")
    first, last = -ndtri([exceedance[0], exceedance[-1]])
    ends = np.log([hs[0], hs[-1], hs[-1]])
    meeting = model.log_mean + model.log_sd * first, np.log(np.maximum(model.tail.from_normal(last), 1e-9))
    if not np.allclose([*meeting, np.log(model.threshold)], ends, rtol=0, atol=0.02):
        raise ValueError(
            "the parts of the spliced model do not meet. The lognormal must pass through the body's first point, and "
            "the Weibull through its last, which is the threshold. Copy the whole table as it was fitted."
        )


class ResidualKeys(Table):
    hs: list[Positive]
    normal: list[Number]
    values: list[list[Number]]

    def require_consistent(self) -> None:
        fits = len(self.values) == len(self.hs) and all(len(row) == len(self.normal) for row in self.values)
        if not (fits and all(map(_rises, (self.hs, self.normal, *self.values)))):
            raise ValueError("give values a row for each hs and a column for each normal. Each list must rise.")

    def build(self) -> Residuals:
        return Residuals(hs=tuple(self.hs), normal=tuple(self.normal), values=np.array(self.values))


class CopulaKeys(Table):
    log_mean: Number
    log_sd: Positive
    correlation: float = Field(gt=-1, lt=1)


class PeriodKeys(Table):
    kind: PeriodKind
    log_mean: Three | None = None
    median: Two | None = None
    log_variance: Three | None = None
    log_sd: Three | None = None
    log_sd_hyperbolic: Three | None = None
    residuals: ResidualKeys | None = None
    copula: CopulaKeys | None = None
    steepness_factor: SteepnessFactor | None = None

    def require_consistent(self) -> None:
        if self.copula:
            if others := self.given("log_mean", "median", *_SPREADS, "residuals"):
                raise ValueError(f"copula is a whole model of the period. Remove it, or {others[0]}.")
            return
        self.require_one_of("log_mean", "median")
        self.require_one_of(*_SPREADS)
        [spread] = self.given(*_SPREADS)
        b1, b2, b3 = getattr(self, spread)
        if b1 < 0 or b1 + b2 <= 0 or b3 < 0:
            form = "b1 + b2 / (1 + b3 hs)" if self.log_sd_hyperbolic else "b1 + b2 exp(-b3 hs)"
            raise ValueError(
                f"{spread} is {form}, and must stay positive and bounded: it needs b1 >= 0, b1 + b2 > 0 and b3 >= 0. "
                "Check the sign of b3, which some sources give without the minus."
            )
        if self.log_mean and not 0 <= self.log_mean[2] <= 3:
            raise ValueError("log_mean is a1 + a2 hs**a3, with a3 from 0 to 3. Check the order of the three.")
        if self.median and (min(self.median) < 0 or max(self.median) == 0):
            raise ValueError("median is a1 + a2 sqrt(hs/g) in seconds, so neither may be negative, nor both zero.")

    def build(self, hs: HsDistribution) -> Conditional:
        if self.copula:
            return CopulaPeriod(kind=self.kind, hs=hs, **self.copula.model_dump())
        [spread] = self.given(*_SPREADS)
        return LognormalPeriod(
            kind=self.kind,
            log_mean=tuple(self.log_mean or self.median or ()),
            log_spread=tuple(getattr(self, spread)),
            spread_is=spread.removeprefix("log_"),  # type: ignore[arg-type]
            residuals=self.residuals.build() if self.residuals else None,
        )


class ComponentKeys(Table):
    kind: PeriodKind
    angle: float = Field(ge=0, le=np.pi / 2)
    first_mean: float = Field(ge=0.1, le=100)
    first_shape: float = Field(ge=0.1, le=1e7)
    second_mean: Two
    second_sd: Three
    steepness_factor: SteepnessFactor | None = None

    def build(self) -> PrincipalComponents:
        return PrincipalComponents(**_tuples(self.model_dump()))


def tables_of(joint: Joint) -> dict[str, Any]:
    """The tables of [environment] that give this model."""
    if isinstance(joint, PrincipalComponents):
        return {"pca": _lists(asdict(joint))}
    name = next(name for name, (distribution, _) in _DISTRIBUTIONS.items() if isinstance(joint.hs, distribution))
    period = joint.period
    table: dict[str, Any] = {"kind": period.kind}
    if isinstance(period, CopulaPeriod):
        table["copula"] = {key: getattr(period, key) for key in CopulaKeys.model_fields}
    else:
        table["log_mean" if len(period.log_mean) == 3 else "median"] = period.log_mean
        table[f"log_{period.spread_is}"] = period.log_spread
        table["residuals"] = _lists(asdict(period.residuals)) if period.residuals else None
    table["steepness_factor"] = joint.steepness_factor
    return {"hs": {"distribution": name, **_lists(asdict(joint.hs))}, "period": _lists(table)}


def _tuples(table: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in table.items()}


def _lists(table: dict[str, Any]) -> dict[str, Any]:
    return {key: np.asarray(value).tolist() for key, value in table.items() if value is not None}
