"""Numbers and findings as a reader sees them, in the terminal and in the report alike."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import floor, log10
from typing import Any

from longterm.output.utilisation import failed_checks

Document = dict[str, Any]
PREFIXES = ("", "k", "M", "G")
_PREFIXED = re.compile(r"([kMG]?)(N(?:[ ·.*-]?m)?|N/m|Pa)")
LARGEST_SHOWN = 9999.5  # under a prefix, unless there is no larger one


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
        size = 1e4 * (unit in ("N", "N m")) if values is None else max((abs(x or 0) for x in values), default=0)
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
        significant, (low, high) = 4, estimate["interval"] or (0, 0)
        if high > low and estimate["value"]:
            significant = min(max(4, 2 + floor(log10(abs(estimate["value"]) / (high - low)))), 12)
        decimals = _decimals(max(abs(estimate["value"] or 0), (high - low) / 10) * self.per_stored, significant)
        form = f".{significant - 1}e" if decimals is None else f"z.{decimals}f"
        return with_interval(estimate, lambda value: format(value * self.per_stored, form))


def in_words(value: float, unit: str) -> str:
    """
    >>> in_words(1.668e7, "N"), in_words(1.668e7, ""), in_words(0.0, "m")
    ('16.68 MN', '1.668e+07', '0 m')
    """
    shown = Shown.of(unit, [value])
    return f"{value * shown.per_stored:.4g} {shown.unit}".strip()


def with_interval(estimate: Document, show: Any) -> str:
    if estimate["value"] is None:
        return "none"
    interval = estimate["interval"]
    return show(estimate["value"]) + (f" ({show(interval[0])} to {show(interval[1])})" if interval else "")


def percentile(estimate: Document) -> str:
    return with_interval(estimate, lambda value: f"{100 * value:.1f}%")


def factor(estimate: Document) -> str:
    return with_interval(estimate, lambda value: f"{value:.3f}")


def check_rows(document: Document) -> list[tuple[str, str]]:
    return [(name, f"{value:.3f}{', fails' * (value > 1)}") for name, value in document["checks"].items()]


def level_name(level: Document) -> str:
    years = float(f"{level['return_period']:.3g}")
    return f"q = {level['q']:.3g} ({years:,.10g} year{'s' * (years != 1)})"


def level_rows(level: Document, shown: Shown) -> dict[str, str]:
    """One column of the summary table, by row heading."""
    contour, shares, worst = level["contour"], level["contributions"], level["contour"]["worst"]
    rows = {
        "Long-term value": shown.estimate(level["long_term"]),
        "Matching percentile": percentile(contour["equivalent_percentile"]),
        "Factor on the median": factor(contour["factor"]),
        "Worst sea state": f"Hs {worst['hs']:.1f} m, Tp {worst['tp']:.1f} s" if worst else "none",
        "Contour median": shown.estimate(contour["median"]),
        **{f"Contour {100 * float(p):g}%": shown.estimate(value) for p, value in contour["percentiles"].items()},
        "Marginal Hs": f"{level['hs']:.2f} m",
    }
    for name, unit in (("hs", "m"), ("tp", "s")) if shares else ():
        rows[f"90% of exceedances, {name.capitalize()}"] = (
            f"{shares[name]['0.05']:.1f} to {shares[name]['0.95']:.1f} {unit}"
        )
    return rows


def response_name(name: str, response: Document) -> str:
    return f"least {name}" if response["extreme"] == "minimum" and not name.startswith("least") else name


def headlines(results: Document) -> Iterator[str]:
    """A line for each response and level, after any failed check."""
    yield from failed_checks(results["warnings"])
    for name, response in results["responses"].items():
        shown = Shown.for_response(response)
        for level in response["levels"]:
            unit = "" if level["long_term"]["value"] is None else shown.unit
            value = f"{shown.estimate(level['long_term'])} {unit}".strip()
            matching = percentile(level["contour"]["equivalent_percentile"])
            yield f"{response_name(name, response)} at {level_name(level)}: {value}; matching percentile {matching}"


def interval_note(results: Document) -> str:
    """What the intervals allow for and what they do not, and how the runs were taken."""
    fit, responses = results["environment"]["fit"], results["responses"].values()
    has_long_term = any(response["curve"]["q"] for response in responses)
    sources = [f"the {results['runs']} runs"] * bool(results["runs"])
    sources += ["the length of the record"] * bool(fit and fit["resamples"] and has_long_term)
    notes = ["There are no intervals: the joint model and the response are both taken as exact."]
    if sources:
        notes = [
            f"Brackets are {100 * results['confidence']:g}% intervals. They allow for {' and '.join(sources)}, "
            "but not for errors in the form of the joint model or the structure's model."
        ]
    if has_long_term:
        averaged = "F" if results["averaging"] == "probability" else "ln F"
        notes.append(f"The long-term value averages {averaged} over sea states.")
    run, state = results["run_hours"], results["environment"]["state_hours"]
    if run != state:
        notes.append(
            f"Runs last {run:.4g} h. Their distribution is raised to the power {state / run:.4g} for sea states of "
            f"{state:g} h, which takes successive stretches as independent."
        )
    if any(response["extreme"] == "minimum" for response in responses):
        notes.append("For a least value, a percentile is the share of sea states that stay above it.")
    return " ".join(notes)
