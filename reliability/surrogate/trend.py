"""Whether the extremes of a set of runs get milder as Hs grows, which those of the wrong side do."""

import numpy as np

from environment.common.arrays import Array
from reliability.experiments.runs import Sample

FEWEST_RUNS = 8
CLEAR = 4.0  # standard errors
STRONG = 0.5  # as a rank correlation
SEVEREST_SHARE = 0.1


def eases_with_hs(sample: Sample) -> bool:
    """Whether the runs get clearly milder all the way up in Hs.

    A resonance at short periods, or a response that grows until the work stops, also makes high seas the mild ones.
    So the fall must hold at a given Tp, and the runs must not rise on the way to the severest.
    """
    hs, tp, maxima = sample.states.hs, sample.states.tp, sample.maxima
    correlation, score = _rank_trend(hs, maxima)
    if correlation > -STRONG or score > -CLEAR:
        return False
    if sample.sign > 0 and maxima.max() < 0:  # all negative: it is enough that they do not rise at a given Tp
        return _rank_trend(hs, maxima, tp)[1] < CLEAR / 2
    severest = maxima >= np.quantile(maxima, 1 - SEVEREST_SHARE)
    calmer = hs <= np.median(hs[severest])
    rises_first = _rank_trend(hs[calmer], maxima[calmer], tp[calmer])[1] > CLEAR / 2
    return _rank_trend(hs, maxima, tp)[1] < -CLEAR and not rises_first


def _rank_trend(hs: Array, maxima: Array, tp: Array | None = None) -> tuple[float, float]:
    """Spearman's correlation with Hs, and the same in standard errors. With `tp`, a cubic in its rank is taken off."""
    if len(hs) < FEWEST_RUNS:
        return 0.0, 0.0
    basis = np.ones((len(hs), 1)) if tp is None else np.vander(_ranks(tp), 4)
    ranks = np.column_stack([_ranks(hs), _ranks(maxima)])
    residuals = ranks - basis @ np.linalg.lstsq(basis, ranks, rcond=None)[0]
    if residuals.std(axis=0).min() < 1e-6:
        return 0.0, 0.0
    correlation = float(np.corrcoef(residuals.T)[0, 1])
    freedom = len(hs) - basis.shape[1] - 1
    return correlation, correlation * (freedom / max(1 - correlation**2, 1e-12)) ** 0.5


def _ranks(values: Array) -> Array:
    """Ranks from 0 to 1. Equal values share their mean rank."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - counts / 2)[which] / len(values)
