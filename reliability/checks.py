"""Checks of a fitted surface against the runs themselves. Each yields a doubt only where it finds one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr, bdtrc, ndtr, pdtr, pdtrc

from environment.arrays import Array
from reliability.contour_method import SeaState, short_term_in
from reliability.gumbel_fit import GumbelFit
from reliability.seam import DistributionModel
from reliability.surface.residuals import l_moments

ALARM = 0.001  # a study makes dozens of checks, so 5% would cry wolf
GUMBEL_L_SKEWNESS, L_SKEWNESS_VARIANCE = 0.1699, 0.2326  # the variance is this over the sample's size


@dataclass(frozen=True, kw_only=True)
class Sample:
    """Runs drawn from a known density. A weight is the sea state's probability over the runs expected in it."""

    hs: Array
    tp: Array
    maxima: Array
    weights: Array


def doubts_of_exceedances(sample: Sample, surface: DistributionModel, x: float, p: float) -> Iterator[str]:
    """Do runs pass x as often as the surface says, and does importance sampling give x no more than probability p?

    Importance sampling assumes no distribution. It is heard only when high, as it runs low until a rare run comes.
    """
    above = sample.maxima > x
    count, expected = int(above.sum()), float(-np.expm1(surface.short_term(sample.hs, sample.tp).log_cdf(x)).sum())
    weights = sample.weights[above]
    fix = "The long-term value and its interval are in doubt: raise analysis.max_runs, and look for jumps in runs.csv."
    if pdtr(count, expected) < ALARM or (count and pdtrc(count - 1, expected) < ALARM):
        yield f"{count} runs passed the long-term value, where the fitted surface expects {expected:.1f}. {fix}"
    elif x > sample.maxima.max() + np.ptp(sample.maxima) / 3:
        yield (
            f"no run came near the long-term value (the largest was {sample.maxima.max():.4g}), so it rests on the "
            "assumed shape of the tail and may be well off. Raise analysis.max_runs."
        )
    elif weights.sum() - 3 * np.linalg.norm(weights) > p:
        yield f"importance sampling finds the long-term value {weights.sum() / p:.1f} times as likely as asked. {fix}"


def doubts_in_worst_state(
    state: SeaState, fit: GumbelFit | None, surface: DistributionModel, draws: Sequence[DistributionModel]
) -> Iterator[str]:
    if fit is None:
        yield (
            "the maxima in the worst sea state are all equal, so the response is taken to have no short-term "
            "scatter and no percentile matches. If it should be random, use the seed."
        )
        return
    skewness = (l_moments(fit.maxima)[2] - GUMBEL_L_SKEWNESS) / np.sqrt(L_SKEWNESS_VARIANCE / len(fit.maxima))
    if ndtr(-skewness) < ALARM:
        yield (
            "the maxima in the worst sea state are not Gumbel, but have a heavier tail. The long-term value and the "
            "high percentiles may be too low, and their intervals too short. Look at the Gumbel plot."
        )
    elif fit.anderson_darling.p_value < 2 * ALARM:
        yield (
            f"the maxima in the worst sea state are not Gumbel (Anderson-Darling {fit.anderson_darling.statistic:.2f})"
            ", so the contour percentiles are approximate and all intervals may be too short. Look at the Gumbel plot."
        )
    median = short_term_in(surface, [state]).quantile(0.5).item()
    chance = np.exp([short_term_in(draw, [state]).log_cdf(median).item() for draw in draws])
    below, runs = int(np.sum(fit.maxima <= median)), len(fit.maxima)
    if min(np.mean(bdtr(below, runs, chance)), np.mean(bdtrc(below - 1, runs, chance))) < ALARM:
        yield (
            f"fresh runs in the worst sea state have a median of {np.median(fit.maxima):.4g}, where the fitted "
            f"surface expects {median:.4g}. It may miss a sharp feature: raise analysis.max_runs."
        )
