"""Sea states that were run with several seeds, and whether one of them is the worst on a contour."""

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.contours.curves import Curve, curve
from environment.sea_states import SeaState
from reliability.design_methods.contour_method import short_term_in
from reliability.experiments.coverage import nearest
from reliability.experiments.runs import Sample
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, GumbelFit, all_equal, fit_gumbel
from reliability.long_term.analysis import Analysis
from reliability.settings import Settings

FEWEST_REPEATS = 4
ROUNDING = 0.004  # of Hs and Tp in a table, relative to them
AS_BAD = 0.12  # of the distance from the median to the 90% point


def by_state(sample: Sample) -> dict[SeaState, Array]:
    """The maxima in each sea state, in rising order of the states."""
    order = np.lexsort((sample.tp, sample.hs))
    states, starts = np.unique(np.column_stack([sample.hs, sample.tp])[order], axis=0, return_index=True)
    groups = np.split(sample.maxima[order], starts[1:])
    return {SeaState(*state): maxima for state, maxima in zip(states.tolist(), groups, strict=False)}


def fit_repeats(maxima: Array, settings: Settings) -> GumbelFit | None:
    if len(maxima) < FEWEST_MAXIMA or all_equal(maxima):
        return None
    return fit_gumbel(maxima, method=settings.gumbel_method, confidence=settings.confidence, seed=settings.seed)


def _distances(climate: Climate, contour: Curve, states: list[SeaState]) -> Array:
    """From each sea state to the contour, relative to its Hs and Tp."""
    hs, period = contour.at(np.linspace(-np.pi, np.pi, 4000))
    line = np.log(np.column_stack([hs, climate.peak_period(hs, period)]))
    return nearest(np.log([[state.hs, state.tp] for state in states]), line)


def repeated_worst(analysis: Analysis, sample: Sample, i: int) -> tuple[SeaState, Array | None]:
    """A level's worst sea state, and its maxima if it was repeated.

    A much repeated state on the contour is kept, unless the surface now shows another to be clearly worse.
    """
    settings, top = analysis.settings, analysis.worst(i)
    repeated = {state: maxima for state, maxima in by_state(sample).items() if len(maxima) >= FEWEST_REPEATS}
    if not repeated:
        return top, None
    states, contour = [*repeated], curve(analysis.climate, settings.levels[i], settings.contour)
    median, high = short_term_in(analysis.model, [top]).quantile(np.array([0.5, 0.9]))
    least = median - max(AS_BAD * (high - median), 5e-4 * abs(median))
    medians, seeds = short_term_in(analysis.model, states).quantile(0.5), np.array([*map(len, repeated.values())])
    seeds *= (medians >= least) & (_distances(analysis.climate, contour, states) < ROUNDING)
    if not seeds.any():
        return top, None
    chosen = states[int(np.argmax(np.where(2 * seeds > seeds.max(), medians, -np.inf)))]
    return chosen, repeated[chosen]
