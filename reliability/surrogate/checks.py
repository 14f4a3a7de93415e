"""Checks of a fitted surface against the runs themselves. Each yields a doubt only where it finds one.

The surfaces here are of one run, whatever its length.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import bdtr, bdtrc, ndtri, pdtr, pdtrc

from environment.common.arrays import Array
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.contour_method import short_term_in
from reliability.estimate import Estimate
from reliability.experiments.runs import Sample
from reliability.extremes.gumbel_fit import distances_of_fit
from reliability.protocols import DistributionModel

ALARM = 0.001  # a study makes dozens of checks, so 5% would cry wolf
WORST_FIT = 1.8  # Anderson–Darling's statistic, which residuals of the right law pass less often than that
MORE = "The long-term value and its interval are in doubt: make more runs, and look for jumps among them."


def doubts_of_exceedances(sample: Sample, surface: DistributionModel, x: float) -> Iterator[str]:
    """Do runs pass x as often as the surface says?"""
    if x in sample.maxima:  # it is the response's own limit
        return
    count = int(np.sum(sample.maxima > x))
    expected = float(-np.expm1(surface.short_term(SeaStates(sample.hs, sample.tp)).log_cdf(x)).sum())
    if pdtr(count, expected) < ALARM or (count and pdtrc(count - 1, expected) < ALARM):
        yield f"{count} runs passed the long-term value, where the fitted surface expects {expected:.1f}. {MORE}"
    elif x > sample.maxima.max() + np.ptp(sample.maxima) / 3:
        yield (
            f"no run came near the long-term value (the nearest was {sample.shown(sample.maxima.max())}), so it rests "
            "on the assumed shape of the tail and may be well off. Make more runs."
        )


def doubts_of_sampling(sample: Sample, sampled: Estimate | None, value: Estimate) -> Iterator[str]:
    """Does importance sampling's wide interval meet the surface's?"""
    if not (sampled and sampled.interval and value.interval):
        return
    if sampled.interval[0] > value.interval[1] or sampled.interval[1] < value.interval[0]:
        yield (
            f"importance sampling, which assumes no distribution, gives {sample.shown(sampled.value)} where the "
            f"surface gives {sample.shown(value.value)}, and their intervals do not meet. {MORE}"
        )


def doubts_of_median(
    sample: Sample, state: SeaState, maxima: Array, surface: DistributionModel, draws: DistributionModel
) -> Iterator[str]:
    median = short_term_in(surface, [state]).quantile(0.5).item()
    chance, below = np.exp(short_term_in(draws, [state]).log_cdf(median)), int(np.sum(maxima <= median))
    if min(np.mean(bdtr(below, len(maxima), chance)), np.mean(bdtrc(below - 1, len(maxima), chance))) < ALARM:
        yield (
            f"runs in the worst sea state have a median of {sample.shown(float(np.median(maxima)))}, where the "
            f"surface expects {sample.shown(median)}. It may miss a sharp feature: make more runs."
        )


def doubts_of_residuals(log_cdf: Array) -> Iterator[str]:
    """Do the runs scatter about the surface as its law says? `log_cdf` is of each run in its own sea state."""
    if len(log_cdf) < 50:
        return
    rarest = np.log(max(-np.expm1(log_cdf.max()), 1e-300) * len(log_cdf))
    if distances_of_fit(np.sort(log_cdf))[1] > WORST_FIT or rarest < np.log(ALARM):
        yield (
            "the maxima are not Gumbel, nor of any law that the surface can take. All intervals may be too short. "
            "Look at the Gumbel plot, and check the value with analysis.sampling_runs."
        )


def is_bent(bend: float, error: float) -> bool:
    return bool(abs(bend) > -ndtri(2 * ALARM) * error)


def doubts_of_width(sample: Sample, value: Estimate) -> Iterator[str]:
    if value.half_width > 0.4 * max(abs(value.value), float(np.ptp(sample.maxima)) / 2):
        yield "the interval is so wide that the value says little. Design on its severe end, or make more runs."
