"""Runs each variant of a sweep, so that one that fails loses none of the others."""

from dataclasses import dataclass, field, replace
from math import isnan

from environment.diagnostics import as_keys
from environment.errors import InputError, Outage
from longterm.analyses.sweep.checks import utilisations_of
from longterm.analyses.sweep.envelope import Envelopes
from longterm.analyses.sweep.limits import WrongRequest, verdict
from longterm.analyses.sweep.outcomes import MEASURES, Outcome, figure_document
from longterm.analyses.sweep.request import Request
from longterm.analyses.sweep.solving import Solver
from longterm.analyses.sweep.values import plain
from longterm.analyses.sweep.variants import Original, Variant
from longterm.execution.backend import Backend
from longterm.execution.executor import Advance, Executor
from longterm.output.diagnostics import is_failed_check
from longterm.output.utilisation import check_utilisations
from longterm.output.wording import Document
from response.external.function.workers import ProcessEnded


@dataclass
class Rows:
    """Each change is from the first variant that gave a result."""

    original: Original
    request: Request
    backend: Backend
    advance: Advance
    responses: dict[str, Document] = field(default_factory=dict)
    limits: dict[str, Document] = field(default_factory=dict)
    _first: Outcome | None = None

    def __post_init__(self) -> None:
        self._envelopes = Envelopes(self.request, self.advance)

    def of(self, variant: Variant) -> Document:
        row: Document = {"values": plain(variant.values), "error": None, "results": [], "checks": {}, "limits": {}}
        row |= {"maxima": {}, "solution": None, "envelope": None, "warnings": []}
        task = self._solved if self.request.solve else self._envelope if self.request.envelope else self._measured
        try:
            row |= task(variant)
        except (Outage, ProcessEnded, WrongRequest):
            raise
        except InputError as error:
            row["error"] = str(error)
        failed = check_utilisations(utilisations_of(row, self.responses))
        others = [warning for warning in dict.fromkeys(row["warnings"]) if not is_failed_check(warning)]
        return row | as_keys([*failed, *others])

    def _measured(self, variant: Variant) -> Document:
        outcome = self._measure(variant)
        verdicts = {name: verdict(each) for name, each in outcome.excess().items()}
        first = {figure.identity: figure for figure in self._first.figures} if self._first else {}
        self._first = self._first or outcome
        return {
            "results": [figure_document(figure, first.get(figure.identity)) for figure in outcome.figures],
            "checks": dict(outcome.structure.checks),
            "limits": verdicts,
            "maxima": {name: [None if isnan(x) else x for x in each.tolist()] for name, each in outcome.maxima.items()},
            "warnings": outcome.warnings,
        }

    def _solved(self, variant: Variant) -> Document:
        assert self.request.solve
        key = self.request.solve[0]
        solver = Solver(self.request, lambda x: self._measure(self.original.variant(variant.values | {key: x})))
        solution, warnings = solver.solve()
        return {"solution": solution, "warnings": warnings}

    def _envelope(self, variant: Variant) -> Document:
        executor = Executor(self.backend, variant.study, self.request.duration)
        outcome, envelope = self._envelopes.of(variant, executor)
        outcome.warnings += executor.finish()
        self._describe(outcome)
        return {"envelope": envelope, "checks": dict(outcome.structure.checks), "warnings": outcome.warnings}

    def _measure(self, variant: Variant) -> Outcome:
        analysis = variant.study.analysis.model_copy(update={"percentiles": list(self.request.percentiles)})
        executor = Executor(self.backend, replace(variant.study, analysis=analysis), self.request.duration)
        outcome = MEASURES[self.request.mode](executor, self.request, self.advance)
        outcome.warnings += [*outcome.check_limit_units(self.request), *executor.finish()]
        self._describe(outcome)
        return outcome

    def _describe(self, outcome: Outcome) -> None:
        limited = [limit.name for limit in outcome.limits if limit.name not in outcome.structure.checks]
        for name in [figure.response for figure in outcome.figures] + limited:
            extreme = "maximum" if outcome.structure.sign(name) > 0 else "minimum"
            self.responses.setdefault(name, {"unit": outcome.structure.unit(name), "extreme": extreme})
        for limit in outcome.limits:
            self.limits[limit.name] = {"value": limit.value, "side": "upper" if limit.sign > 0 else "lower"}
