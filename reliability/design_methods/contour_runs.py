"""The contour method alone, for runs that cover too few sea states for a long-term value."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from reliability.design_methods.comparison import Unavailable
from reliability.design_methods.contour_method import PLOTTED_PERCENTILES, Comparison
from reliability.estimate import Estimate
from reliability.experiments.coverage import ON_CONTOUR, RunCoverage
from reliability.experiments.repeats import fit_repeats
from reliability.extremes.gumbel_fit import GumbelFit
from reliability.results import LevelResult, ResponseResult, StateResult
from reliability.settings import Settings

ENOUGH_SEEDS = 20  # Haver and Winterstein (2009)
MOST_STATES = 50  # that are listed


def analyse_contour_runs(coverage: RunCoverage, shortfall: str) -> ResponseResult:
    climate, settings, sample = coverage.climate, coverage.settings, coverage.sample
    radii = coverage.radii if sample else np.empty(0)
    states = [
        _state(state, maxima, 1 / (climate.states_per_year * float(ndtr(-radius))), settings)
        for (state, maxima), radius in zip(sample.by_state.items(), radii, strict=True)
    ]
    warnings = sample.attribute(check_shortfall(shortfall))
    storm = Unavailable(f"{shortfall}, so no surface is fitted.") if settings.design_storm else None
    levels = []
    for level in settings.levels:
        distances = dict(zip(states, coverage.from_contour(level) if states else [], strict=True))
        on_contour = {state: distance for state, distance in distances.items() if distance < ON_CONTOUR}
        worst = max(on_contour, key=lambda each: (each.fit is not None, each.mean), default=None)
        state, fit = (worst.state, worst.fit) if worst else (None, None)
        hs, comparison = climate.extreme_hs(level), _comparison(fit, settings)
        levels.append(LevelResult(level=level, hs=hs, worst=state, comparison=comparison, fit=fit, storm=storm))
        warnings += sample.attribute(check_worst_state(worst, on_contour), level)
    listed = sorted(states, key=lambda each: -each.mean)[:MOST_STATES]
    return ResponseResult(levels=tuple(levels), states=tuple(listed), warnings=tuple(warnings))


def _state(state: SeaState, maxima: Array, years: float, settings: Settings) -> StateResult:
    fit = fit_repeats(maxima, settings)
    percentiles = _comparison(fit, replace(settings, percentiles=(0.5, *settings.percentiles)), plotted=[]).percentiles
    mean = float(maxima.mean())
    return StateResult(state=state, return_period=years, runs=len(maxima), mean=mean, percentiles=percentiles, fit=fit)


def _comparison(fit: GumbelFit | None, settings: Settings, plotted: list[float] = PLOTTED_PERCENTILES) -> Comparison:
    if fit is None:
        return Comparison(percentiles=dict.fromkeys(settings.percentiles))
    whole = fit.over(settings.runs_per_state)
    percentiles: dict[float, Estimate | None] = {p: whole.percentile(p) for p in settings.percentiles}
    distribution = {p: whole.percentile(p) for p in plotted}
    return Comparison(median=whole.percentile(0.5), percentiles=percentiles, distribution=distribution)


def check_shortfall(shortfall: str) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "no-long-term-value",
        f"{shortfall}, so there is no long-term value and no matching percentile. The contour method is all "
        "that can be given: the choice of its percentile stays a guess, and its values have no known probability of "
        "exceedance. `longterm plan` adds the runs that a long-term value needs.",
    )


def check_worst_state(worst: StateResult | None, on_contour: dict[StateResult, float]) -> Iterator[Diagnostic]:
    """Checks of the worst sea state that was run. `on_contour` holds each one's distance from the contour."""
    if worst is None:
        yield Diagnostic("contour-not-run", "no run lies on this contour, so nothing can be said at this level.")
        return
    if on_contour[worst] > ON_CONTOUR / 4:
        yield Diagnostic(
            "worst-state-off-contour",
            f"the worst sea state is a little off this contour, on IFORM's of {worst.return_period:.3g} years.",
        )
    highest = max(on_contour, key=lambda each: each.mean)
    if len(on_contour) == 1:
        yield Diagnostic(
            "contour-one-state", "only one sea state on this contour was run, so nothing shows that it is the worst."
        )
    elif highest.mean > worst.mean:
        yield Diagnostic(
            "worse-state-unfitted",
            f"Hs {highest.state.hs:g} m, Tp {highest.state.tp:g} s may be worse, but has too few seeds to fit. Run "
            "more there.",
        )
    elif worst.fit:
        yield Diagnostic(
            "worst-state-selection-bias",
            f"the worst of {len(on_contour)} sea states was chosen by the same runs that are fitted, which errs on the "
            "severe side. A worse one may lie between or beyond them.",
        )
    if worst.fit is None:
        yield Diagnostic(
            "worst-state-unfitted",
            "the worst sea state has too few different maxima to give a percentile. Run more seeds there.",
        )
        return
    if worst.fit.is_poor:
        yield Diagnostic(
            "not-gumbel",
            "the maxima in the worst sea state are not Gumbel. `longterm gumbel` shows the effect on a percentile.",
        )
    if worst.runs < ENOUGH_SEEDS:
        yield Diagnostic(
            "few-seeds",
            f"{worst.runs} seeds in the worst sea state say little of its tail. Run {ENOUGH_SEEDS} or more.",
        )
