"""The limits that a user sets, and whether a result meets them."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isfinite

import numpy as np

from environment.common.arrays import Array
from environment.common.units import conversion, nearest_unit
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from longterm.analyses.sweep.values import Assignments
from longterm.study.reading.table import suggestion
from longterm.study.structure import Structure
from reliability.operability.limit_grid import Limit
from reliability.root_finding import BEST, HIGH, LOW

SIGNS = {"<": 1.0, ">": -1.0}
FAR_OFF, FAR_OFF_ANGLE = 100, 20  # times; a prefix is a factor of 1,000, and a radian one of 57
_AMOUNT = re.compile(r"(?P<number>[-+]?[\d_.]++(?:[eE][-+]?\d+)?+)\s*(?P<unit>(?:[^\W\d]|°).*)?")


class WrongRequest(InputError):
    """No other value of the keys would mend it, so the sweep stops."""


@dataclass(frozen=True)
class AskedLimit:
    name: str
    value: float
    sign: float | None = None  # where the user wrote <= or >=
    unit: str = ""  # where the user wrote one; otherwise the response's own

    def on(self, structure: Structure) -> Limit:
        sign = structure.sign(self.name)
        if self.sign not in (None, sign):
            kind, side = ("largest", "an upper") if sign > 0 else ("least", "a lower")
            raise WrongRequest(
                f"the study gives the {kind} {self.name}, which takes only {side} limit. Write "
                f"--limit {self.name}={self.value:g}, or have the study give the other extreme."
            )
        return Limit(self.name, self.value * self._factor(structure.unit(self.name)), sign)

    def _factor(self, response_unit: str) -> float:
        factor = conversion(self.unit, response_unit, rare=True) if self.unit else 1.0
        if factor:
            return factor
        if response_unit:
            fault = f"{self.name} is in {response_unit}, and Longterm cannot convert between those. Use {response_unit}"
        else:
            fault = f"no unit is known for {self.name}. Check the name, state its unit in response.units, or give none"
        raise WrongRequest(f"--limit is in {self.unit}, but {fault}.")


def read_limits(given: Assignments) -> tuple[AskedLimit, ...]:
    """
    >>> read_limits(["angle_deg=4", "tension >= 100 kN"])[1]
    AskedLimit(name='tension', value=100.0, sign=-1.0, unit='kN')
    """
    texts = [f"{name}={value}" for name, value in given.items()] if isinstance(given, Mapping) else given
    limits = tuple(map(_limit, [texts] if isinstance(texts, str) else texts))
    if len({limit.name for limit in limits}) < len(limits):
        raise InputError("--limit names a response twice. Give each one limit.")
    return limits


def _limit(text: str) -> AskedLimit:
    found = re.fullmatch(r"(.*[^<>=])(<=?|>=?|=)([^<>=]+)", str(text), re.S)
    amount = _AMOUNT.fullmatch(found[3].replace("−", "-").strip()) if found else None
    try:
        if found and amount and isfinite(value := float(amount["number"])):
            return AskedLimit(found[1].strip(), value, SIGNS.get(found[2][0]), amount["unit"] or "")
    except ValueError:
        pass
    raise InputError(f"--limit {text}: write a response and a number in the study's units, as in lower_angle_deg=4.")


def require_known(limits: Sequence[Limit], responses: Collection[str], checks: Collection[str]) -> None:
    for limit in limits:
        if limit.name not in responses and limit.name not in checks:
            choices = suggestion(limit.name, [*responses, *checks])
            raise WrongRequest(f"--limit names '{limit.name}', which is no response or static check. {choices}")


def worst(excess: Mapping[str, Array]) -> Array:
    return np.max(list(excess.values()), axis=0)


def governing(excess: Mapping[str, Array]) -> str:
    return max(excess, key=lambda name: excess[name][BEST])


def verdict(excess: Array) -> str:
    if excess[HIGH] <= 0:
        return "met"
    return "exceeded" if excess[LOW] > 0 else "uncertain"


def check_unit(limit: AskedLimit, results: Sequence[float], unit: str) -> Iterator[Diagnostic]:
    """Warns of a bare number that is far off every result of its response, as it would be in another unit."""
    if limit.unit or limit.value in (0, 1) or not any(results):  # a utilisation may well be far under 1
        return
    ratios = np.abs(results) / abs(limit.value)
    far = FAR_OFF_ANGLE if conversion(unit, "deg") else FAR_OFF
    if ratios.min() <= far and ratios.max() >= 1 / far:
        return
    is_small = ratios.min() > far
    likely = nearest_unit(unit, float(ratios.max()))
    if conversion(unit, "deg") and not likely:
        return
    asked = f"{limit.name}={limit.value:g}"
    fix = f'If it is in {likely}, write --limit "{asked} {likely}"' if likely else "Check the unit of both"
    yield Diagnostic(
        "limit-far-from-result",
        f"--limit {asked} is taken in {unit or 'the unit of the response'}, and is over {far} times "
        f"{'smaller' if is_small else 'larger'} than the result. {fix}.",
    )


def check_static_limits(checks: Mapping[str, float], limits: Sequence[Limit]) -> Iterator[Diagnostic]:
    """Of those that no limit of the user's holds to 1."""
    held = {limit.name for limit in limits if limit.value <= 1}
    for name, value in checks.items():
        if value > 1 and name not in held:
            yield Diagnostic(
                "static-check-not-limited",
                f"the static check {name} fails, at {value:.4g}. Add --limit {name}=1 to make it count.",
            )
