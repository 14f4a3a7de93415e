"""Sea states that were run with several seeds, and whether one of them is the worst on a contour."""

import numpy as np

from environment.common.arrays import Array
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.contour_method import states_on
from reliability.experiments.coverage import log_hs_tp, nearest
from reliability.experiments.runs import Sample
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, GumbelFit, all_equal, fit_gumbel
from reliability.long_term.analysis import Analysis
from reliability.settings import Settings

FEWEST_REPEATS = 4
ROUNDING = 0.004  # of Hs and Tp in a table, relative to them
AS_BAD = 0.12  # of the distance from the median to the 90% point


def fit_repeats(maxima: Array, settings: Settings) -> GumbelFit | None:
    if len(maxima) < FEWEST_MAXIMA or all_equal(maxima):
        return None
    return fit_gumbel(maxima, method=settings.gumbel_method, confidence=settings.confidence, seed=settings.seed)


def repeated_worst(analysis: Analysis, sample: Sample, i: int) -> tuple[SeaState, Array | None]:
    """A level's worst sea state, and its maxima if it was repeated.

    A much repeated state on the contour is kept, unless the surface now shows another to be clearly worse.
    """
    worst = analysis.worst(i)
    repeated = [state for state, maxima in sample.by_state.items() if len(maxima) >= FEWEST_REPEATS]
    if not repeated:
        return worst, None
    states = SeaStates.of(*repeated)
    median, high = analysis.model.short_term(SeaStates.of(worst)).quantile(np.array([0.5, 0.9]))
    margin = max(AS_BAD * (high - median), 5e-4 * abs(median))
    medians = analysis.model.short_term(states).quantile(0.5)
    line = states_on(analysis.climate, analysis.contour(i), np.linspace(-np.pi, np.pi, 4000))
    is_on_contour = nearest(log_hs_tp(states), log_hs_tp(line)) < ROUNDING
    seeds = np.array([len(sample.by_state[state]) for state in repeated])
    seeds *= is_on_contour & (medians >= median - margin)
    if not seeds.any():
        return worst, None
    chosen = repeated[np.argmax(np.where(2 * seeds > seeds.max(), medians, -np.inf))]
    return chosen, sample.by_state[chosen]
