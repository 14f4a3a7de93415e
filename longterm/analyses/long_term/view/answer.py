"""The answer in words: the design value, its matching percentile, and whether the customary one is conservative."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Literal

from environment.diagnostics import Diagnostic
from longterm.analyses.long_term.view import tables
from longterm.output.diagnostics import is_about
from longterm.output.model import Span
from longterm.output.wording import Document, Shown, percent

Verdict = Literal["conservative", "unconservative", "undecided"]
LARGEST_SHARE = 0.5  # of the design value. A larger margin says that the value is near zero, and is given in its unit
HIGHEST_ADVISED = 0.995
Words = list[str | Span]


@dataclass(frozen=True)
class Customary:
    """The contour method at the customary percentile, against the long-term value."""

    correction: Document
    long_term: float
    shown: Shown

    @classmethod
    def at(cls, level: Document, shown: Shown) -> "Customary | None":
        correction = level["corrections"].get("percentile", {})
        has_error = correction.get("error", {}).get("value") is not None
        return cls(correction, level["long_term"]["value"], shown) if has_error else None

    @property
    def name(self) -> str:
        return percent(self.correction["setting"])

    @property
    def _errors(self) -> tuple[float, float, float]:
        """The best estimate and the ends of its interval. Below zero is unconservative, for a minimum too."""
        error = self.correction["error"]
        low, high = error["interval"] or (error["value"],) * 2
        return error["value"], low, high

    @property
    def verdict(self) -> Verdict:
        _, low, high = self._errors
        return "conservative" if low >= 0 else "unconservative" if high < 0 else "undecided"

    def _size(self, error: float) -> str:
        if max(map(abs, self._errors)) > LARGEST_SHARE:
            return self.shown.quantity(abs(error * self.long_term))
        return f"{abs(error):.{1 if abs(error) >= 5e-4 else 2}%}"

    def brief(self) -> str:
        error, low, high = self._errors
        if self.verdict == "undecided":
            return "cannot tell"
        return f"{self.verdict} by {self._size(error)}" if low or high else "the same value"

    def words(self, *, is_minimum: bool) -> Words:
        error, low, high = self._errors
        value, customary = self.shown.quantity(self.correction["value"]), f"customary {self.name}"
        if not (low or high):
            return [f"The {customary} gives ", Span("the same value", "strong"), "."]
        side = "above" if (error > 0) != is_minimum else "below"
        if self.verdict == "undecided":
            return [
                "The interval ",
                Span("cannot tell", "strong"),
                f" whether the {customary} is conservative here. It gives {value}, {self._size(error)} {side} the "
                f"design value, but may be anything from {self._size(low)} unconservative to {self._size(high)} "
                "conservative.",
            ]
        near, far = map(self._size, sorted((low, high), key=abs))
        ends = f" ({near} to {far})" * (near != far)
        margin = f"{self._size(error)}{ends} {side} the design value"
        return [f"The {customary} is ", Span(self.verdict, "strong"), f" here. It gives {value}, {margin}."]


def answer(level: Document, response: Document, confidence: float) -> Words:
    shown, is_minimum = Shown.for_response(response), response["extreme"] == "minimum"
    if level["long_term"]["value"] is None:
        return _without_value(level, shown)
    value, _, ends = shown.estimate(level["long_term"]).partition(" (")
    interval = f", with a {percent(confidence)} interval of {ends[:-1]} {shown.unit}".rstrip() if ends else ""
    words: Words = ["The design value is ", Span(f"{value} {shown.unit}".strip(), "strong"), f"{interval}. "]
    matching, customary = level["contour"]["equivalent_percentile"], Customary.at(level, shown)
    words += _matching(matching)
    if customary is None:
        return [*words, "No margin can be stated for the customary percentile, as the design value is zero."]
    words += customary.words(is_minimum=is_minimum)
    if customary.verdict != "conservative" and matching["value"] is not None:
        enough = ceil(1000 * max(matching["interval"] or [matching["value"]])) / 1000
        if enough <= HIGHEST_ADVISED:
            words.append(f" A percentile of {enough:.1%} or more would be conservative.")
    return words


def _matching(estimate: Document) -> Words:
    if estimate["value"] is None:
        return ["No percentile matches it, as the extremes in the worst sea state do not scatter. "]
    ends = " ({} to {})".format(*map(_percent, estimate["interval"])) if estimate["interval"] else ""
    return ["The matching percentile is ", Span(_percent(estimate["value"]), "strong"), f"{ends}. "]


def _percent(fraction: float) -> str:
    return "over 99.9%" if fraction > 0.9995 else "under 0.1%" if fraction < 0.0005 else f"{fraction:.1%}"


def _without_value(level: Document, shown: Shown) -> Words:
    known = {p: each for p, each in level["contour"]["percentiles"].items() if each["value"] is not None}
    values = [f"{shown.estimate(each)} {shown.unit}".strip() + f" at {percent(p)}" for p, each in known.items()]
    return [
        "The runs give ",
        Span("no design value", "strong"),
        ", so nothing shows whether a customary percentile is conservative here.",
        f" The contour method gives {', '.join(values)}, with no known probability of exceedance." * bool(values),
    ]


def overall(results: Document) -> str:
    """One sentence on all responses and levels, where there are several."""
    cases = [Customary.at(level, Shown(response["unit"])) for _, response, level in tables.cases(results)]
    name = next((case.name for case in cases if case), None)
    if len(cases) < 2 or name is None:
        return ""
    counts = Counter(case.verdict if case else "undecided" for case in cases)
    if len(counts) == 1 and "undecided" not in counts:
        every = "both" if len(cases) == 2 else f"all {len(cases)}"
        return f"The customary {name} percentile is {next(iter(counts))} in {every} cases below."
    if len(counts) == 1:
        return f"These results cannot tell whether the customary {name} percentile is conservative, in any case below."
    parts = [f"{verdict} in {counts[verdict]}" for verdict in ("unconservative", "conservative") if counts[verdict]]
    unknown = f" In {counts['undecided']} the results cannot tell." * bool(counts["undecided"])
    return f"Of the {len(cases)} cases below, the customary {name} percentile is {' and '.join(parts)}.{unknown}"


def warnings_of(name: str, level: Document, diagnostics: Sequence[Diagnostic]) -> list[int]:
    """The numbers of the diagnostics that are about this response at this level."""
    return [number for number, each in enumerate(diagnostics, 1) if is_about(each, name, level["q"])]
