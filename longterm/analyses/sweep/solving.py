"""The value of one key at which a variant just meets its limits."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError, Outage
from longterm.analyses.sweep.limits import WrongRequest, governing, verdict, worst
from longterm.analyses.sweep.outcomes import Outcome, figure_document
from longterm.analyses.sweep.request import Request
from longterm.output import documents
from longterm.output.wording import Document
from reliability.root_finding import BEST, Crossing, Search
from response.external.function.workers import ProcessEnded

SCAN, LONG_TERM_SCAN = 9, 5
JUMP = 0.01  # of a limit: a root that stays further from it than this, and than its interval, is a step


def scan(request: Request) -> list[float]:
    assert request.solve
    _, low, high = request.solve
    inner = np.linspace(low, high, LONG_TERM_SCAN if request.mode == "long_term" else SCAN)[1:-1].tolist()
    return [low, *(float(f"{x:.15g}") for x in inner), high]


@dataclass
class Solver:
    request: Request
    measure: Callable[[float], Outcome]
    outcomes: dict[float, Outcome] = field(default_factory=dict)
    errors: dict[float, str] = field(default_factory=dict)

    @property
    def key(self) -> str:
        assert self.request.solve
        return self.request.solve[0]

    def solve(self) -> tuple[Document, list[Diagnostic]]:
        """The answer and its warnings."""
        # A long-term analysis places its own runs at each value, so its result is not smooth enough to chase far.
        is_rough = self.request.mode == "long_term"
        search = Search(self._excess, scan(self.request), closeness=0.25 if is_rough else 0.01)
        crossings = search.crossings()
        if not self.outcomes:
            raise InputError(f"no value of {self.key} gives a result. The first: {next(iter(self.errors.values()))}")
        document = {
            "crossings": [self._crossing(each) for each in crossings],
            "tried": [self._point(x) for x in sorted(search.tried)],
        }
        shown = [self.outcomes[each.place.value] for each in crossings] or [self.outcomes[self._nearest(search)]]
        diagnostics = list(self._check_crossings(search, crossings))
        for outcome in shown:
            diagnostics += outcome.warnings
        return document, diagnostics

    def _excess(self, x: float) -> Array:
        """A value that gives no result counts as past the limits."""
        try:
            outcome = self.measure(x)
            excess = worst(outcome.excess())
        except (Outage, ProcessEnded, WrongRequest):
            raise
        except InputError as error:
            self.errors[x] = str(error)
            return np.full(3, np.inf)
        self.outcomes[x] = outcome.without_model()
        return excess

    def _nearest(self, search: Search) -> float:
        return min(self.outcomes, key=lambda x: abs(search.tried[x][BEST]))

    def _point(self, x: float) -> Document:
        outcome = self.outcomes.get(x)
        return {
            "value": x,
            "error": self.errors.get(x),
            "results": [figure_document(figure, None) for figure in outcome.figures] if outcome else [],
            "checks": dict(outcome.structure.checks) if outcome else {},
            "limits": {name: verdict(each) for name, each in outcome.excess().items()} if outcome else {},
        }

    def _crossing(self, crossing: Crossing) -> Document:
        point = self._point(crossing.place.value)
        excess = self.outcomes[crossing.place.value].excess()
        beyond = self.outcomes[crossing.beyond].excess() if crossing.beyond in self.outcomes else {}
        # Of the limits that are exceeded just beyond, the one that is nearest here.
        passed = {name: excess[name] for name in beyond if beyond[name][BEST] > 0}
        return {
            **documents.estimate(crossing.place),
            "safe_side": "above" if crossing.is_safe_above else "below",
            "governing": governing(passed) if passed else None,
            "results": point["results"],
            "checks": point["checks"],
        }

    def _check_crossings(self, search: Search, crossings: list[Crossing]) -> Iterator[Diagnostic]:
        if not crossings:
            yield self._no_crossing(search)
        if len(crossings) > 1:
            places = " and ".join(f"{each.place.value:.4g}" for each in crossings)
            yield Diagnostic(
                "several-crossings",
                f"the bounds hold {len(crossings)} crossings, at {self.key} = {places}. Narrow them to get one.",
            )
        for each in crossings:
            best, low, high = search.tried[each.place.value]
            where = f"{self.key} = {each.place.value:.4g}"
            if each.beyond in self.errors:
                yield Diagnostic(
                    "crossing-at-last-result",
                    f"no limit is reached at {where}: it is only the last value that gives a result.",
                )
            elif -best > max(JUMP, high - low):
                yield Diagnostic(
                    "response-jumps-past-limit",
                    f"the response jumps past its limit at {where}, so no value meets it exactly.",
                )
            if each.is_open:
                yield Diagnostic(
                    "crossing-interval-at-bound",
                    f"the interval round {where} is cut off at a bound. Widen the bounds, or make more runs.",
                )
        if crossings and (flat := self._flat_responses()):
            yield Diagnostic(
                "response-independent-of-key",
                f"these do not change with {self.key}: {', '.join(flat)}.",
                responses=flat,
            )
        if self.errors:
            x, last = min(self.errors), max(self.errors)
            span = f"{x:.4g} to {last:.4g}" if last > x else f"{x:.4g}"
            yield Diagnostic(
                "variant-failed", f"{self.key} = {span} gave no result, which counts as not allowed: {self.errors[x]}"
            )

    def _flat_responses(self) -> list[str]:
        """A wall that leaves the moment alone, say, has not reached the stiffness."""
        seen = defaultdict(set)
        for outcome in self.outcomes.values():
            for figure in outcome.figures:
                seen[figure.identity].add(figure.found)
        moving = {name for (name, *_), values in seen.items() if len(values) > 1}
        return [name for name in dict.fromkeys(name for name, *_ in seen) if name not in moving]

    def _no_crossing(self, search: Search) -> Diagnostic:
        tried = [search.tried[x] for x in self.outcomes]
        low, *_, high = search.scan
        span = f"all {len(search.scan)} values of {self.key} tried from {low:g} to {high:g}"
        if all(np.array_equal(each, tried[0]) for each in tried) and len(tried) > 1:
            fix = "This key does not change what is limited: solve for another."
        else:
            fix = f"{self._nearest(search):g} comes nearest. Move the bounds, or check the limit's units."
        state = "met" if tried[0][BEST] <= 0 else "exceeded"
        unsure = " The runs leave that uncertain at some." if "uncertain" in map(verdict, tried) else ""
        return Diagnostic(
            "no-crossing", f"the bounds hold no crossing: the limits are {state} at {span}.{unsure} {fix}"
        )
