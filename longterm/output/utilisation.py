"""The utilisations in each kind of result, and the check that none is above 1."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from environment.diagnostics import Diagnostic
from longterm.output.wording import Document

MOST_LISTED = 6
_NAME = re.compile(r"utili[sz]ation|(?<![a-z])(util|unity.?check|usage|u[cf])(?![a-z])", re.IGNORECASE)
_PERCENT = re.compile(r"%|(?<![a-z])(per.?cent(age)?|pct)(?![a-z])", re.IGNORECASE)
_NO_UNIT = {"", "-", "–", "1", "none", "ratio", "fraction", "dimensionless"}


@dataclass(frozen=True)
class Utilisation:
    """A load effect over what is allowed, so that 1 is the limit."""

    name: str
    value: float
    interval: Sequence[float] | None = None
    where: str = ""  # as in " at q = 0.01"
    response: str | None = None  # None for a static check

    @property
    def highest(self) -> float:
        return max(self.value, *self.interval) if self.interval else self.value

    def __str__(self) -> str:
        ends = " ({} to {})".format(*map(_figure, self.interval)) if self.interval else ""
        return f"{self.name} is {_figure(self.value)}{ends}{self.where}"


def _figure(value: float) -> str:
    """
    >>> _figure(1.5106), _figure(1.00002), _figure(25000.0)
    ('1.511', '1.00002', '2.5e+04')
    """
    if 1 < value < 1.001:  # three decimals might not show that it is above 1
        return f"{value:.{len(f'{1 / (value - 1):.0f}') + 1}g}"
    return f"{value:.3f}" if abs(value) < 1000 else f"{value:.3g}"


def check_utilisations(utilisations: Iterable[Utilisation]) -> list[Diagnostic]:
    """A warning for those above 1, and one for those whose interval reaches above 1. The worst comes first."""
    worst_first = sorted(utilisations, key=lambda each: each.value, reverse=True)
    diagnostics = []
    if failed := [each for each in worst_first if each.value > 1]:
        fails = Diagnostic("utilisation-above-one", f"the check fails: {_listed(failed)}. The limit is 1.")
        diagnostics.append(fails.about(*_responses(failed)))
    if uncertain := [each for each in worst_first if each.value <= 1 < each.highest]:
        may_fail = Diagnostic(
            "utilisation-interval-above-one",
            f"the check may fail: {_listed(uncertain)}. The interval reaches above the limit of 1.",
        )
        diagnostics.append(may_fail.about(*_responses(uncertain)))
    return diagnostics


def _responses(utilisations: Iterable[Utilisation]) -> Iterable[str]:
    return dict.fromkeys(each.response for each in utilisations if each.response)


def _listed(utilisations: Sequence[Utilisation]) -> str:
    listed = "; ".join(map(str, utilisations[:MOST_LISTED]))
    rest = len(utilisations) - MOST_LISTED
    return f"{listed}; and {rest} more" if rest > 0 else listed


def of_static_checks(checks: Mapping[str, float], where: str = "") -> list[Utilisation]:
    return [Utilisation(name, value, where=where) for name, value in checks.items()]


def of_static_state(static: Mapping[str, float]) -> Iterator[Utilisation]:
    for name, value in static.items():
        for each in of_response(name, "", {"value": value}, " in the static state"):
            yield replace(each, response=None)


def of_response(name: str, unit: str, estimate: Document, where: str = "") -> list[Utilisation]:
    """The estimate as a utilisation, if the response is called one and has no dimension. Otherwise nothing."""
    unit = unit.strip("[]() ").lower()
    if estimate["value"] is None or not _NAME.search(name):
        return []
    if _PERCENT.fullmatch(unit) or (unit in _NO_UNIT and _PERCENT.search(name)):
        limit = 100
    elif unit in _NO_UNIT:
        limit = 1
    else:
        return []
    interval = [end / limit for end in estimate.get("interval") or ()]
    return [Utilisation(name, estimate["value"] / limit, interval or None, where, response=name)]


def of_long_term(responses: Mapping[str, Document]) -> Iterator[Utilisation]:
    """The design values of `run`. Where the runs give none, the worst percentile that they do give stands in."""
    for name, response in responses.items():
        unit = response["unit"]
        stand_ins: list[Utilisation] = []
        for level in response["levels"]:
            where = f" at q = {level['q']:.3g}"
            yield from of_response(name, unit, level["long_term"], where)
            if level["long_term"]["value"] is None:
                stand_ins += of_percentiles(name, unit, level["contour"]["percentiles"], f" on the contour{where}")
        for state in response["sea_states"]:
            where = f" in Hs {state['hs']:g} m, Tp {state['tp']:g} s"
            stand_ins += of_response(name, unit, {"value": state["mean"]}, f" on average{where}")
            stand_ins += of_percentiles(name, unit, state["percentiles"], where)
        yield from worst(stand_ins)


def of_percentiles(name: str, unit: str, percentiles: Mapping[str, Document], where: str = "") -> Iterator[Utilisation]:
    for fraction, estimate in percentiles.items():
        yield from of_response(name, unit, estimate, f" at {100 * float(fraction):g}%{where}")


def worst(utilisations: Iterable[Utilisation]) -> list[Utilisation]:
    """The highest that fails, or else the one whose interval reaches highest. Nothing if there are none."""
    return sorted(utilisations, key=lambda each: (max(each.value, 1), each.highest))[-1:]


def of_runs(responses: Mapping[str, Document]) -> Iterator[Utilisation]:
    """The worst run of each response of `simulate`."""
    for name, response in responses.items():
        maxima = [value for value in response["maxima"] if value is not None]
        where = f" in the worst of {len(maxima)} runs" if len(maxima) > 1 else ""
        yield from of_response(name, response["unit"], {"value": max(maxima, default=None)}, where)


def of_fatigue(responses: Mapping[str, Document]) -> Iterator[Utilisation]:
    """A year's damage times the design factor. A study gives no service life, so one year is all that can be judged."""
    for name, response in responses.items():
        damage, factor = response["yearly_damage"], response["curve"]["design_factor"]
        interval = [factor * end for end in damage["interval"] or ()]
        factored = f" times the design factor {factor:g}" if factor != 1 else ""
        label = f"one year's damage of {name}{factored}"
        yield Utilisation(label, factor * damage["value"], interval or None, response=name)
