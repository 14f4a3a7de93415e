"""Turn the labels of a scatter table's classes into contiguous edges."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic
from environment.io.scatter.words import LENGTHS, Mark
from environment.io.tables.table import Column

MOST_CLASSES = 500
_NUMBER = r"(\d{1,9}(?:[.,]\d*)?(?:e[-+]\d\d)?|[.,]\d+)"
_UNIT = re.compile(rf"(?<=\d) ?({'|'.join(LENGTHS)}|s|sec)\b")
_NAME = r"(?:hs|hm0|h|t[pze]?)"
_FORMS = {
    "single": _NUMBER,
    "range": rf"[\[(\]]?{_NUMBER}(?:-+|to|\.\.+|…|;|:|<=?{_NAME}?<=?|-<|to<){_NUMBER}[\])\[]?",
    "below": rf"{_NAME}?(?:<=?|under|below|lessthan|upto){_NUMBER}",
    "above": rf"{_NAME}?(?:>=?|over|above|morethan){_NUMBER}|[\[(]?{_NUMBER}(?:\+|-|-inf[\])]?|andover|ormore)",
}
_PLAIN = str.maketrans({"–": "-", "—": "-", "−": "-", "\u2011": "-", "≤": "<=", "≥": ">="})
_CLOSE = 1e-6


@dataclass(frozen=True, order=True)
class Span:
    """A label's numbers. They are equal for a single number, and one is infinite for an open class."""

    low: float
    high: float


@dataclass(frozen=True)
class Classes:
    edges: Array
    positions: Integers
    """The class of each label."""
    warnings: list[Diagnostic]


def span(label: str) -> Span | None:
    """
    >>> span("0,5 – 1,0 m"), span(">20"), span("Sum")
    (Span(low=0.5, high=1.0), Span(low=20.0, high=inf), None)
    """
    text = _UNIT.sub("", label.casefold()).translate(_PLAIN)
    if len(text) > 60 or re.search(r"\d \d", text):
        return None
    text = re.sub(r"(?<=\d), (?=\d)", "-", text).replace(" ", "")
    for form, pattern in _FORMS.items():
        if match := re.fullmatch(pattern, text):
            numbers = [round(float(number.replace(",", ".")), 9) for number in match.groups() if number]
            low = -math.inf if form == "below" else numbers[0]
            high = math.inf if form == "above" else numbers[-1]
            return Span(low, high) if low < high or form == "single" else None
    return None


def units_in(labels: Sequence[str]) -> list[str]:
    return [unit for label in labels for unit in _UNIT.findall(label.casefold())]


def spans_of(labels: Column) -> list[Span]:
    known = {label: span(label) for label in set(labels.cells)}
    spans = []
    for at, label in enumerate(labels.cells):
        if (found := known[label]) is None:
            raise labels.error(
                at,
                "is not a class. Write a range like 1-2, or a centre like 1.5. "
                "If a spreadsheet turns ranges into dates, format the cells as text.",
            )
        spans.append(found)
    return spans


def read_classes(labels: Column, *, mark: Mark | None, is_sparse: bool) -> Classes:
    """In a sparse table, classes with nothing in them are expected to be left out."""
    spans = spans_of(labels)
    ordered = sorted(set(spans))
    if not 2 <= len(ordered) <= MOST_CLASSES:
        raise labels.error(0, f"is one of {len(ordered)} classes. A scatter table needs 2 to {MOST_CLASSES} each way.")
    reader = _Reader(labels, [spans.index(one) for one in ordered], is_sparse, [])
    lows, highs = reader.limits(np.array([one.low for one in ordered]), np.array([one.high for one in ordered]), mark)
    edges = np.unique(np.round([*lows, *highs], 9))
    if edges.size > len(ordered) + 1 and not is_sparse:
        gaps = f"the classes of {labels.name} have gaps, which were taken as empty. Check for lost ones."
        reader.warnings.append(Diagnostic("scatter-class-gaps", gaps))
    position = dict(zip(ordered, np.searchsorted(edges, np.round(lows, 9)), strict=True))
    return Classes(edges, np.array([position[one] for one in spans]), reader.warnings)


@dataclass
class _Reader:
    labels: Column
    rows: list[int]
    """Where each class, in ascending order, is among the labels."""
    is_sparse: bool
    warnings: list[Diagnostic]

    def limits(self, lows: Array, highs: Array, mark: Mark | None) -> tuple[Array, Array]:
        if np.isinf(lows).all():
            lows, highs = self._around(highs, "upper", from_zero=True)
        elif np.isinf(lows[:-1]).all() and highs[-2] == lows[-1] and np.isinf(highs[-1]):
            lows = np.array([0, *highs[:-1]])
        elif np.isinf(highs).all():
            highs = np.array([*lows[1:], math.inf])
        elif (lows == highs).all():
            lows, highs = self._around(lows, mark or self._likely_mark(lows))
        elif (lows == highs).any():
            lows, highs = self._between_open_ends(lows, highs, mark)
        lows, highs = self._joined(np.maximum(lows, 0), highs.copy())
        if np.isinf(highs[-1]):
            highs[-1] = lows[-1] + highs[-2] - lows[-2]
        if (highs <= lows).any():
            raise self.labels.error(self.rows[int((highs <= lows).argmax())], "is a class of no width. Remove it.")
        return lows, highs

    def _likely_mark(self, values: Array) -> Mark:
        """Limits lie on whole steps and centres halfway. In doubt, the likely reading with the higher values."""
        if _are_whole(values / np.diff(values).min() - 0.5):
            return "centre"
        mark: Mark = "lower" if values[0] == 0 else "centre"
        reading = "lower limits" if mark == "lower" else "centres"
        first = ", ".join(f"{value:g}" for value in values[:3])
        self.warnings.append(
            Diagnostic(
                "scatter-centres-or-limits",
                f"{self.labels.name} {first}, ... could be class centres or limits, and were taken as {reading}. If "
                "that is wrong, every value is off by half a class or more. Write ranges like 1-2, or put 'class "
                "centres', 'upper limits' or 'lower limits' in the label.",
            )
        )
        return mark

    def _around(self, values: Array, mark: Mark, *, from_zero: bool = False) -> tuple[Array, Array]:
        steps = np.diff(values)
        step = steps.min()
        on_grid = _are_whole(steps / step) and (self.is_sparse or _are_whole(values / step - 0.5))
        if on_grid and not from_zero and np.allclose(steps / step, np.round(steps / step)):
            lows = values - {"lower": 0, "centre": 0.5, "upper": 1}[mark] * step
            return lows, lows + step
        if mark == "centre":
            halves = steps / 2
            edges = np.r_[values[0] - halves[0], values[:-1] + halves, values[-1] + halves[-1]]
            if steps.max() > 1.1 * step:
                self.warnings.append(
                    Diagnostic(
                        "scatter-uneven-classes",
                        f"the classes of {self.labels.name} are uneven, so their limits were put halfway between the "
                        "centres. Write ranges like 1-2 to set them.",
                    )
                )
        elif mark == "upper":
            edges = np.array([0 if from_zero else values[0] - steps[0], *values])
        else:
            edges = np.array([*values, values[-1] + steps[-1]])
        return edges[:-1], edges[1:]

    def _between_open_ends(self, lows: Array, highs: Array, mark: Mark | None) -> tuple[Array, Array]:
        """Labels like <2, 2.5, 3.5, >4, where the open classes show what the single numbers are."""
        inner = slice(int(np.isinf(lows[0])), len(lows) - int(np.isinf(highs[-1])))
        marks: list[Mark] = [mark] if mark else ["centre", "upper", "lower"]
        if (lows[inner] == highs[inner]).all() and lows[inner].size > 1:
            for trial in marks:
                low, high = lows.copy(), highs.copy()
                low[inner], high[inner] = self._around(lows[inner], trial)
                if np.allclose(low[1:], high[:-1]):
                    return low, high
        at = self.rows[int((lows == highs).argmax())]
        raise self.labels.error(at, "is a single number that does not fit the other classes. Write all as ranges.")

    def _joined(self, lows: Array, highs: Array) -> tuple[Array, Array]:
        """Closes the gaps of labels like 0.5-0.9, 1.0-1.4, on the side with the round numbers."""
        gaps = lows[1:] - highs[:-1]
        if (gaps < -_CLOSE).any():
            at = self.rows[int(gaps.argmin()) + 1]
            raise self.labels.error(at, "overlaps the class below it. Mend the limits.")
        slight = gaps < np.minimum(0.1, np.min(highs - lows) / 2) + _CLOSE
        if gaps.size > 1 and np.allclose(gaps[1:], gaps[1]) and gaps[1] <= 1 and np.count_nonzero(gaps > _CLOSE) > 1:
            slight |= np.isclose(gaps, gaps[1])
        below, above = highs[:-1][slight], lows[1:][slight]
        sides = [side for side in (below, above) if np.allclose(4 * side, np.round(4 * side))]
        joints = sides[0] if len(sides) == 1 else (below + above) / 2
        highs[:-1][slight] = lows[1:][slight] = joints
        if (gaps[slight] > 0.05).any():
            self.warnings.append(
                Diagnostic(
                    "scatter-classes-joined",
                    f"the classes of {self.labels.name} do not meet, and were joined at {highs[0]:g}, {highs[1]:g}, "
                    "... Write limits that meet, like 1-2 and 2-3, to set them.",
                )
            )
        return lows, highs


def _are_whole(values: Array) -> bool:
    return bool((np.abs(values - np.round(values)) < 0.02).all())
