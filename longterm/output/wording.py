"""Numbers, units and names as a reader sees them, in every view."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import floor, log10
from typing import Any

Document = dict[str, Any]
PREFIXES = ("", "k", "M", "G")
_PREFIXED = re.compile(r"([kMG]?)(N(?:[ ·.*-]?m)?|N/m|Pa)")
LARGEST_SHOWN = 9999.5  # under a prefix, unless there is no larger one
OF_A_MINIMUM = "For a least value, a percentile is the share of sea states that stay above it."


def _decimals(size: float, significant: int) -> int | None:
    """None where a power of ten reads better."""
    power = floor(log10(float(f"{abs(size):.{significant - 1}e}"))) if size else 0
    return max(significant - 1 - power, 0) if -4 < power < 7 else None


def digits(value: float, significant: int = 4) -> str:
    """
    >>> digits(12345.6), digits(0.5), digits(2.5e9), digits(9.99999)
    ('12346', '0.5000', '2.500e+09', '10.00')
    """
    decimals = _decimals(value, significant)
    return f"{value:.{significant - 1}e}" if decimals is None else f"{value:.{decimals}f}"


@dataclass(frozen=True)
class Shown:
    """A response's unit on a page."""

    unit: str
    per_stored: float = 1.0

    @classmethod
    def of(cls, unit: str, values: Iterable[float | None] | None = None) -> "Shown":
        """A force, moment or stress takes the prefix that leaves the largest of the values at most four figures.

        With no values to go by, newtons become thousands.

        >>> Shown.of("N m", [1.01307e9]).unit, Shown.of("kNm", [-2e4, None]).unit, Shown.of("m", [2e4]).unit
        ('MN m', 'MNm', 'm')
        """
        if not (parts := _PREFIXED.fullmatch(unit)):
            return cls(unit)
        if values is None:
            values = [1e4] if unit in ("N", "N m") else []
        size = max((abs(value or 0) for value in values), default=0)
        stored = PREFIXES.index(parts[1])
        steps = sum(size >= LARGEST_SHOWN * 1000**step for step in range(len(PREFIXES) - 1 - stored))
        return cls(PREFIXES[stored + steps] + parts[2], 1000.0**-steps)

    @classmethod
    def for_response(cls, response: Document) -> "Shown":
        """One unit for all of an analysed response's tables and plots."""
        estimates = [x for level in response["levels"] for x in (level["long_term"], level["contour"]["median"])]
        means = [state["mean"] for state in response.get("sea_states", ())]
        return cls.of(response["unit"], [*(each["value"] for each in estimates), *means])

    def label(self, name: str) -> str:
        return f"{name} ({self.unit})" if self.unit else name

    def number(self, value: float) -> str:
        return digits(value * self.per_stored)

    def quantity(self, value: float) -> str:
        return f"{self.number(value)} {self.unit}".strip()

    def estimate(self, estimate: Document) -> str:
        """The ends have the value's decimals, and all take more where the interval is too narrow to show in four.

        >>> Shown("").estimate({"value": 10.4231, "interval": [9.5321, 11.28]})
        '10.42 (9.53 to 11.28)'
        """
        low, high = estimate["interval"] or (0, 0)
        size, width = abs(estimate["value"] or 0), high - low
        needed = 2 + floor(log10(size / width)) if width > 0 and size else 4
        significant = min(max(4, needed), 12)
        decimals = _decimals(max(size, width / 10) * self.per_stored, significant)
        form = f".{significant - 1}e" if decimals is None else f"z.{decimals}f"
        return with_interval(estimate, lambda value: format(value * self.per_stored, form))


def in_words(value: float, unit: str) -> str:
    """
    >>> in_words(1.668e7, "N"), in_words(1.668e7, ""), in_words(0.0, "m")
    ('16.68 MN', '1.668e+07', '0 m')
    """
    shown = Shown.of(unit, [value])
    return f"{value * shown.per_stored:.4g} {shown.unit}".strip()


def with_interval(estimate: Document, show: Callable[[float], str]) -> str:
    if estimate["value"] is None:
        return "none"
    value, low, high = value_and_ends(estimate)
    return show(value) if low is None else f"{show(value)} ({show(low)} to {show(high)})"


def percentile(estimate: Document) -> str:
    return with_interval(estimate, lambda value: f"{100 * value:.1f}%")


def factor(estimate: Document) -> str:
    return with_interval(estimate, lambda value: f"{value:.3f}")


def value_and_ends(estimate: Document) -> tuple[Any, Any, Any]:
    """The value and the two ends of its interval, each None where there is none."""
    low, high = estimate["interval"] or (None, None)
    return estimate["value"], low, high


def percent(fraction: float | str) -> str:
    """
    >>> percent("0.85"), percent(0.999)
    ('85%', '99.9%')
    """
    return f"{100 * float(fraction):g}%"


def rounded(value: float, significant: int) -> str:
    """
    >>> rounded(12345, 2), rounded(99.499, 3)
    ('12,000', '99.5')
    """
    return f"{float(f'{value:.{significant}g}'):,.10g}"


def sea_state(state: Document) -> str:
    return f"Hs {state['hs']:.1f} m, Tp {state['tp']:.1f} s"


def central_span(quantiles: Document, unit: str) -> str:
    return f"{quantiles['0.05']:.1f} to {quantiles['0.95']:.1f} {unit}"


def level_name(level: Document) -> str:
    years = rounded(level["return_period"], 3)
    return f"q = {level['q']:.3g} ({years} {'year' if years == '1' else 'years'})"


def response_name(name: str, response: Document) -> str:
    return f"least {name}" if response["extreme"] == "minimum" and not name.startswith("least") else name
