"""The contour method alone, for runs that do not reach far enough for a long-term value."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from environment.common.arrays import Array
from environment.sea_states import SeaState
from reliability.design_methods.comparison import Unavailable
from reliability.design_methods.contour_method import DRAWN_AT, Comparison
from reliability.estimate import Estimate
from reliability.experiments.coverage import ON_CONTOUR, RunCoverage
from reliability.experiments.repeats import by_state, fit_repeats
from reliability.extremes.gumbel_fit import DOUBTFUL_FIT, GumbelFit
from reliability.long_term.analysis import marginal_hs
from reliability.results import LevelResult, ResponseResult, StateResult
from reliability.settings import Settings

ENOUGH_SEEDS = 20  # Haver and Winterstein (2009)
MOST_STATES = 50  # that are listed


def analyse_contour_runs(reach: RunCoverage, shortfall: str) -> ResponseResult:
    settings, name, groups = reach.settings, reach.sample.name, by_state(reach.sample)
    radii = np.hypot(*reach.points.T) if groups else np.empty(0)
    states = [
        _state(state, maxima, 1 / (reach.climate.states_per_year * float(ndtr(-radius))), settings)
        for (state, maxima), radius in zip(groups.items(), radii, strict=True)
    ]
    warnings = [
        f"{name}: {shortfall}, so there is no long-term value and no matching percentile. The contour method is all "
        "that can be given: the choice of its percentile stays a guess, and its values have no known probability of "
        "exceedance. `longterm plan` adds the runs that a long-term value needs."
    ]
    levels = []
    for i, level in enumerate(settings.levels):
        distances = reach.from_contour(level) if groups else np.empty(0)
        on = [state for state, distance in zip(states, distances, strict=True) if distance < ON_CONTOUR]
        worst = max(on, key=lambda each: (each.fit is not None, each.mean), default=None)
        levels.append(
            LevelResult(
                level=level,
                hs=marginal_hs(reach.climate, settings, i),
                worst=worst.state if worst else None,
                comparison=_comparison(worst.fit if worst else None, settings),
                fit=worst.fit if worst else None,
                storm=Unavailable(f"{shortfall}, so no surface is fitted.") if settings.design_storm else None,
            )
        )
        doubts = _doubts(worst, on, distances[states.index(worst)] if worst else 0.0)
        warnings += [f"{name} at q = {level.q:.3g}: {doubt}" for doubt in doubts]
    listed = sorted(states, key=lambda each: -each.mean)[:MOST_STATES]
    return ResponseResult(levels=tuple(levels), states=tuple(listed), warnings=tuple(warnings))


def _state(state: SeaState, maxima: Array, years: float, settings: Settings) -> StateResult:
    fit = fit_repeats(maxima, settings)
    percentiles = _comparison(fit, replace(settings, percentiles=(0.5, *settings.percentiles)), drawn_at=[]).percentiles
    mean = float(maxima.mean())
    return StateResult(state=state, return_period=years, runs=len(maxima), mean=mean, percentiles=percentiles, fit=fit)


def _comparison(fit: GumbelFit | None, settings: Settings, drawn_at: list[float] = DRAWN_AT) -> Comparison:
    if fit is None:
        return Comparison(percentiles=dict.fromkeys(settings.percentiles))
    whole = fit.over(settings.runs_per_state)
    percentiles: dict[float, Estimate | None] = {p: whole.percentile(p) for p in settings.percentiles}
    distribution = {p: whole.percentile(p) for p in drawn_at}
    return Comparison(median=whole.percentile(0.5), percentiles=percentiles, distribution=distribution)


def _doubts(worst: StateResult | None, on: list[StateResult], distance: float) -> Iterator[str]:
    if worst is None:
        yield "no run lies on this contour, so nothing can be said at this level."
        return
    if distance > ON_CONTOUR / 4:
        yield f"the worst sea state is a little off this contour, on IFORM's of {worst.return_period:.3g} years."
    if len(on) == 1:
        yield "only one sea state on this contour was run, so nothing shows that it is the worst."
    elif max(each.mean for each in on) > worst.mean:
        other = max(on, key=lambda each: each.mean).state
        yield f"Hs {other.hs:g} m, Tp {other.tp:g} s may be worse, but has too few seeds to fit. Run more there."
    elif worst.fit:
        yield (
            f"the worst of {len(on)} sea states was chosen by the same runs that are fitted, which errs on the severe "
            "side. A worse one may lie between or beyond them."
        )
    if worst.fit is None:
        yield "the worst sea state has too few different maxima to give a percentile. Run more seeds there."
        return
    if worst.fit.anderson_darling.p_value < DOUBTFUL_FIT:
        yield "the maxima in the worst sea state are not Gumbel. `longterm gumbel` shows the effect on a percentile."
    if worst.runs < ENOUGH_SEEDS:
        yield f"{worst.runs} seeds in the worst sea state say little of its tail. Run {ENOUGH_SEEDS} or more."
