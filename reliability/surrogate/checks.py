"""Checks of a fitted surface against the runs themselves.

The surfaces here are of one run, whatever its length.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import bdtr, bdtrc, ndtri, pdtr, pdtrc

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState, SeaStates
from reliability.estimate import Estimate
from reliability.experiments.runs import Sample
from reliability.extremes.gumbel_fit import distances_of_fit
from reliability.protocols import DistributionModel

ALARM = 0.001  # a study makes dozens of checks, so 5% would cry wolf
WORST_FIT = 1.8  # Anderson–Darling's statistic, which residuals of the right distribution pass less often than that
MORE = "The long-term value and its interval are in doubt: make more runs, and look for jumps among them."


def check_exceedances(sample: Sample, surface: DistributionModel, x: float) -> Iterator[Diagnostic]:
    """Do runs pass x as often as the surface says?"""
    if x in sample.maxima:  # it is the response's own limit
        return
    count = int(np.sum(sample.maxima > x))
    expected = float(-np.expm1(surface.short_term(sample.states).log_cdf(x)).sum())
    if pdtr(count, expected) < ALARM or (count and pdtrc(count - 1, expected) < ALARM):
        yield Diagnostic(
            "exceedance-count",
            f"{count} runs passed the long-term value, where the fitted surface expects {expected:.1f}. {MORE}",
        )
    elif x > sample.maxima.max() + np.ptp(sample.maxima) / 3:
        yield Diagnostic(
            "tail-extrapolated",
            f"no run came near the long-term value (the nearest was {sample.shown(sample.maxima.max())}), so it rests "
            "on the assumed shape of the tail and may be well off. Make more runs.",
        )


def check_sampling(sample: Sample, sampled: Estimate | None, value: Estimate) -> Iterator[Diagnostic]:
    """Does importance sampling's wide interval meet the surface's?"""
    if not (sampled and sampled.interval and value.interval):
        return
    if sampled.interval[0] > value.interval[1] or sampled.interval[1] < value.interval[0]:
        yield Diagnostic(
            "importance-sampling-disagrees",
            f"importance sampling, which assumes no distribution, gives {sample.shown(sampled.value)} where the "
            f"surface gives {sample.shown(value.value)}, and their intervals do not meet. {MORE}",
        )


def check_median(
    sample: Sample, state: SeaState, maxima: Array, surface: DistributionModel, draws: DistributionModel
) -> Iterator[Diagnostic]:
    """Do the repeats in one sea state fall on each side of the surface's median as often as its draws allow?"""
    median = surface.short_term(SeaStates.of(state)).quantile(0.5).item()
    chance = np.exp(draws.short_term(SeaStates.of(state)).log_cdf(median))
    below = int(np.sum(maxima <= median))
    as_few = bdtr(below, len(maxima), chance).mean()
    as_many = bdtrc(below - 1, len(maxima), chance).mean()
    if min(as_few, as_many) < ALARM:
        yield Diagnostic(
            "worst-state-misfit",
            f"runs in the worst sea state have a median of {sample.shown(float(np.median(maxima)))}, where the "
            f"surface expects {sample.shown(median)}. It may miss a sharp feature: make more runs.",
        )


def check_residuals(log_cdf: Array) -> Iterator[Diagnostic]:
    """Do the runs scatter about the surface as its distribution says? `log_cdf` is of each run in its own sea state."""
    if len(log_cdf) < 50:
        return
    rarest = np.log(max(-np.expm1(log_cdf.max()), 1e-300) * len(log_cdf))
    if distances_of_fit(np.sort(log_cdf))[1] > WORST_FIT or rarest < np.log(ALARM):
        yield Diagnostic(
            "surface-residuals",
            "the maxima are not Gumbel, nor of any law that the surface can take. All intervals may be too short. "
            "Look at the Gumbel plot, and check the value with analysis.sampling_runs.",
        )


def is_bent(bend: float, error: float) -> bool:
    return bool(abs(bend) > -ndtri(2 * ALARM) * error)


def check_width(sample: Sample, value: Estimate) -> Iterator[Diagnostic]:
    if value.half_width > 0.4 * max(abs(value.value), float(np.ptp(sample.maxima)) / 2):
        yield Diagnostic(
            "wide-interval",
            "the interval is so wide that the value says little. Design on its severe end, or make more runs.",
        )
