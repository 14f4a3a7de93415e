"""What one variant of a study gives: in a sea state, in a regular wave, or in the long term."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import hypot

import numpy as np

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic, of_document
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from longterm.analyses.long_term.analysis import analyse
from longterm.analyses.short_term import analysis as short_term
from longterm.analyses.short_term.checks import check_responses, check_run_length, check_sea_state, check_values
from longterm.analyses.sweep.limits import WrongRequest, check_static_limits, check_unit, require_known
from longterm.analyses.sweep.request import Request
from longterm.execution.executor import Advance, Executor
from longterm.output import documents
from longterm.output.wording import Document
from longterm.study.loading import Study
from longterm.study.structure import Structure
from reliability.estimate import Estimate
from reliability.experiments.runs import run_seeds
from reliability.extremes.common_seeds import Statistic
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, fit_gumbel
from reliability.operability.limit_grid import Limit
from response.external.run_table.table import RunTable

SLIGHT_SCATTER = 0.01  # of the mean; under it, a poor fit does no harm


@dataclass(frozen=True, kw_only=True)
class Figure:
    """One statistic of one response."""

    response: str
    statistic: str  # mean, percentile, steady, long_term or contour
    percentile: float | None = None
    q: float | None = None
    found: Estimate | None
    state: Document | None = None  # the worst on the contour
    runs: Array | None = None  # of a least value, its negative
    method: Statistic | None = None
    sign: float = 1.0

    @property
    def identity(self) -> tuple[str, str, float | None, float | None]:
        return self.response, self.statistic, self.percentile, self.q

    def change_from(self, first: "Figure") -> Estimate | None:
        if not (self.found and first.found):
            return None
        if self.method and self.method == first.method and self.runs is not None and first.runs is not None:
            change = self.method.change(first.runs, self.runs)
            return change.times(self.sign) if change else None
        return _unpaired(first.found, self.found)


def _margins(estimate: Estimate) -> Array:
    """From the value to each end of its interval."""
    return np.subtract(estimate.interval or [estimate.value] * 2, estimate.value)


def _unpaired(before: Estimate, after: Estimate) -> Estimate:
    change = after.value - before.value
    if not (before.interval or after.interval):
        return Estimate(change)
    (a_low, a_high), (b_low, b_high) = _margins(after), _margins(before)
    return Estimate(change, (change - hypot(a_low, b_high), change + hypot(a_high, b_low)))


@dataclass(kw_only=True)
class Outcome:
    structure: Structure
    limits: list[Limit]
    figures: list[Figure] = field(default_factory=list)
    maxima: dict[str, Array] = field(default_factory=dict)
    warnings: list[Diagnostic] = field(default_factory=list)

    @classmethod
    def begun(cls, executor: Executor, request: Request) -> "Outcome":
        structure = executor.structure
        limits = [limit.on(structure) for limit in request.limits]
        if isinstance(structure.model, RunTable) and request.mode != "long_term":
            raise WrongRequest('the runs of kind = "external" are yours to make, so only the long term can be swept.')
        warnings = [*structure.warnings, *check_static_limits(structure.checks, limits)]
        return cls(structure=structure, limits=limits, warnings=warnings)

    def without_model(self) -> "Outcome":
        """Light enough to keep a thousand of."""
        built = self.structure
        return replace(self, structure=Structure(model={}, units=built.units, minima=built.minima, checks=built.checks))

    def check_limit_units(self, request: Request) -> Iterator[Diagnostic]:
        for limit in request.limits:
            results = [each.found.value for each in self.figures if each.found and each.response == limit.name]
            yield from check_unit(limit, results, self.structure.unit(limit.name))

    def excess(self) -> dict[str, Array]:
        """Over each limit."""
        judged = {f.response: f.found for f in self.figures if f.statistic in ("percentile", "steady", "long_term")}
        require_known(self.limits, judged, self.structure.checks)
        judged = {name: Estimate(value) for name, value in self.structure.checks.items()} | judged
        excess = {}
        for limit in self.limits:
            if (found := judged[limit.name]) is None:
                raise InputError(f"the runs give no value of {limit.name} to set against its limit.")
            excess[limit.name] = limit.excess(found)
        return excess


def statistic(study: Study, structure: Structure, request: Request, fraction: float | None) -> Statistic:
    """Of the maximum in `duration`, or else in a whole sea state, however long a run is."""
    hours, analysis = study.environment.state_hours, study.analysis
    is_whole = request.duration in (None, 3600 * hours)
    ratio = hours / (structure.run_hours or hours) if is_whole else 1.0
    method, confidence = analysis.gumbel_method, analysis.confidence
    return Statistic(fraction=fraction, method=method, confidence=confidence, runs_per_state=ratio)


def run_all(executor: Executor, advance: Advance, states: SeaStates, seeds: Integers) -> dict[str, Array]:
    values = executor.simulate(states, seeds, lambda positions, _: advance(len(positions)))
    for name in sorted(executor.structure.minima - set(values)):
        raise InputError(f"minima names '{name}', which is no response. Choose from: {', '.join(values)}.")
    return values


def check_runs(study: Study, structure: Structure, request: Request) -> Iterator[Diagnostic]:
    if failures := structure.failures():
        seed, why = next(iter(failures.items()))
        yield Diagnostic(
            "runs-failed",
            f"runs with {len(failures)} of the seeds failed, and are left out. That with seed {seed}: {why}",
        )
    hours = study.environment.state_hours
    if request.limits and request.duration and request.duration < 3600 * hours:
        yield Diagnostic(
            "limit-on-short-run",
            f"the limits are set against the extreme in {request.duration:g} s. That in a whole sea state of "
            f"{hours:g} h is more severe.",
        )
    if (ratio := statistic(study, structure, request, None).runs_per_state) != 1:
        yield Diagnostic(
            "runs-raised-to-sea-state",
            f"runs last {hours / ratio:.4g} h. Their distribution is raised to the power {ratio:.4g} for sea states of "
            f"{hours:g} h, which takes successive stretches as independent.",
        )
        yield from check_run_length(structure.run_hours, hours)


def in_sea_state(executor: Executor, request: Request, advance: Advance) -> Outcome:
    assert request.hs and request.tp
    study, outcome, state = executor.study, Outcome.begun(executor, request), SeaState(request.hs, request.tp)
    structure, model = outcome.structure, outcome.structure.model
    methods = [statistic(study, structure, request, fraction) for fraction in (None, *request.percentiles)]
    with study.blame("response"):
        if isinstance(model, dict):
            for name, each in model.items():
                distribution = each.short_term(SeaStates.of(state))
                outcome.figures += [_figure(outcome, name, m, Estimate(m.exact(distribution))) for m in methods]
        else:
            seeds = run_seeds(study.analysis.seed, 0, request.seed_count)
            outcome.maxima = run_all(executor, advance, SeaStates.of(*[state] * len(seeds)), seeds)
            for name, values in outcome.maxima.items():
                runs = outcome.structure.sign(name) * values
                outcome.figures += [_figure(outcome, name, method, method.of(runs), runs) for method in methods]
                outcome.warnings += _check_fit(name, runs[np.isfinite(runs)], methods[0])
        outcome.warnings += [*check_runs(study, structure, request), *_check_range(study, outcome, state)]
    return outcome


def _figure(
    outcome: Outcome, name: str, method: Statistic, found: Estimate | None, runs: Array | None = None
) -> Figure:
    return Figure(
        response=name,
        statistic="mean" if method.fraction is None else "percentile",
        percentile=method.fraction,
        found=found.times(outcome.structure.sign(name)) if found else None,
        runs=runs,
        method=method,
        sign=outcome.structure.sign(name),
    )


def _check_fit(name: str, runs: Array, method: Statistic) -> Iterator[Diagnostic]:
    if len(runs) < FEWEST_MAXIMA:
        yield Diagnostic("too-few-runs", f"fewer than {FEWEST_MAXIMA} runs gave {name}, so it has no statistics.")
        return
    scatters = runs.std() > SLIGHT_SCATTER * abs(runs.mean())
    if scatters and fit_gumbel(runs, method=method.method).is_poor:
        yield Diagnostic(
            "gumbel-fit-poor",
            f"the extremes of {name} fit a Gumbel distribution poorly, so its percentiles are doubtful.",
        )


def _check_range(study: Study, outcome: Outcome, state: SeaState) -> Iterator[Diagnostic]:
    structure = outcome.structure
    found = {figure.response: figure.found.value for figure in outcome.figures if figure.found}
    yield from check_sea_state(structure, state, study.environment.depth)
    values = {name: np.append(outcome.maxima.get(name, []), value) for name, value in found.items()}
    yield from check_values(structure, values)
    yield from check_responses(structure, state, found)


def in_regular_wave(executor: Executor, request: Request, advance: Advance) -> Outcome:
    assert request.wave_height and request.wave_period
    outcome = Outcome.begun(executor, request)
    if outcome.structure.regular is None:
        raise WrongRequest("this kind takes only irregular seas. Give --hs and --tp.")
    document = short_term.in_regular_wave(executor, request.wave_height, request.wave_period)
    advance(1)
    steady = {name: response["maxima"][0] for name, response in document["responses"].items()}
    outcome.figures = [Figure(response=name, statistic="steady", found=Estimate(x)) for name, x in steady.items()]
    outcome.warnings += of_document(document)
    return outcome


def in_long_term(executor: Executor, request: Request, advance: Advance) -> Outcome:
    outcome = Outcome.begun(executor, request)
    results = analyse(executor, advance, inherit=False).to_dict()
    for name, response in results["responses"].items():
        outcome.structure.units.setdefault(name, response["unit"])  # a program's are known only once it has run
        outcome.figures += [figure for level in response["levels"] for figure in _at_level(name, level)]
    outcome.warnings += of_document(results)
    return outcome


def _at_level(name: str, level: Document) -> Iterator[Figure]:
    q, contour = level["q"], level["contour"]
    yield Figure(response=name, statistic="long_term", q=q, found=_read(level["long_term"]))
    for fraction, each in contour["percentiles"].items():
        found, worst = _read(each), contour["worst"]
        yield Figure(response=name, statistic="contour", percentile=float(fraction), q=q, found=found, state=worst)


def _read(estimate: Document) -> Estimate | None:
    if estimate["value"] is None:
        return None
    return Estimate(estimate["value"], tuple(estimate["interval"]) if estimate["interval"] else None)


def figure_document(figure: Figure, first: Figure | None) -> Document:
    return {
        "response": figure.response,
        "statistic": figure.statistic,
        "percentile": figure.percentile,
        "q": figure.q,
        "worst": figure.state,
        **documents.estimate(figure.found),
        "change": documents.estimate(figure.change_from(first) if first else None),
    }


MEASURES = {"sea_state": in_sea_state, "regular_wave": in_regular_wave, "long_term": in_long_term}
