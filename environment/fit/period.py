"""Fits of the period's dependence on Hs."""

import numpy as np
from scipy.special import ndtri

from environment.common.arrays import Array, Integers
from environment.common.constants import GRAVITY
from environment.errors import InputError
from environment.fit.cells import Cells
from environment.fit.hs import Histogram
from environment.fit.lines import best_line
from environment.models.conditionals import CopulaPeriod, LognormalPeriod
from environment.models.marginals import HsDistribution

HS_CLASSES = 40
FEWEST_IN_CLASS = 20
HALF_WEIGHT = 50  # a class of this many states counts half
LEAST_VARIANCE = 0.001
POWERS = np.linspace(0.02, 1.0, 99)  # above 1 the period would run away in the extrapolation
DECAYS = np.geomspace(0.02, 20, 80)  # over the mean Hs of the highest class


def fit_lognormal(cells: Cells) -> LognormalPeriod:
    """The dependence functions of DNV-RP-C205, fitted so that they follow the high sea states."""
    count, hs, first, second = _merge_sparse(_sums(cells, (cells.hs / cells.hs.max() * HS_CLASSES - 1e-9).astype(int)))
    _require_classes(len(count), "Check that the right column holds Hs.")
    # A class counts by its Hs and hardly by its size, or the far commoner calms would decide the fit.
    hs, mean, weight = hs / count, first / count, hs / (count + HALF_WEIGHT)
    a1, a2, best = best_line(hs ** POWERS[:, None], mean, weight)
    log_mean = (a1, a2, float(POWERS[best]))
    variance = np.maximum((second - first * mean) / (count - 1), LEAST_VARIANCE)
    # Dividing by the variance keeps the small ones of high seas from being lost beside the large ones of calms.
    decays = np.exp(-DECAYS[:, None] * hs / hs[-1])
    b1, b2, best = best_line(decays, variance, weight / variance, least=LEAST_VARIANCE)
    return LognormalPeriod(kind=cells.kind, log_mean=log_mean, log_spread=(b1, b2, float(DECAYS[best] / hs[-1])))


def fit_omae2020(cells: Cells) -> LognormalPeriod:
    """Haselsteiner et al. (2020): plain least squares on the classes of 0.5 m that hold 50 sea states or more."""
    count, _, first, second = _sums(cells, (2 * cells.hs + 1e-9).astype(int))
    full = np.flatnonzero(count >= 50)
    _require_classes(len(full), "This fit uses classes of 0.5 m: choose another.")
    hs, mean = (full + 0.5) / 2, first[full] / count[full]
    sd = np.sqrt(np.maximum(second[full] / count[full] - mean**2, 1e-6))
    # ln(a1 + a2 x) is a constant plus ln(1 + (a2/a1) x).
    ratios = np.geomspace(1e-3, 1e3, 4000)
    left = mean - np.log1p(ratios[:, None] * np.sqrt(hs / GRAVITY))
    best = int(left.var(axis=1).argmin())
    a1, decays = float(np.exp(left[best].mean())), np.geomspace(1e-3, 30, 2000)
    b1, b2, decay = best_line(1 / (1 + decays[:, None] * hs), sd, np.ones_like(sd), least=0.0)
    return LognormalPeriod(
        kind=cells.kind,
        log_mean=(a1, a1 * float(ratios[best])),
        log_spread=(b1, b2, float(decays[decay])),
        spread_is="sd_hyperbolic",
    )


def fit_copula(cells: Cells, histogram: Histogram, hs: HsDistribution) -> CopulaPeriod:
    """The moments of ln T, and its correlation with the normal score of Hs."""
    log, score = cells.log_period, normal_scores(cells, histogram)
    mean, score = cells.mean(log), score - cells.mean(score)
    sd = np.sqrt(max(cells.mean((log - mean) ** 2), LEAST_VARIANCE))
    correlation = np.clip(cells.mean(log * score) / sd / np.sqrt(cells.mean(score**2)), -0.999, 0.999)
    return CopulaPeriod(kind=cells.kind, log_mean=mean, log_sd=float(sd), correlation=float(correlation), hs=hs)


def normal_scores(cells: Cells, histogram: Histogram) -> Array:
    """The standard normal value that has each cell's rank in Hs."""
    below = np.clip(np.interp(cells.hs, histogram.hs, histogram.below), 0.5, histogram.states - 0.5)
    return ndtri(below / histogram.states)


def _sums(cells: Cells, classes: Integers) -> Array:
    """A column for each class, and rows of the sums of 1, Hs, ln T and ln² T."""
    starts, logs = np.flatnonzero(np.diff(classes, prepend=-1)), cells.count * cells.log_period
    terms = cells.count, cells.count * cells.hs, logs, logs * cells.log_period
    # Neighbouring cells share a class, and summing each such run first is several times as quick.
    return np.array([np.bincount(classes[starts], np.add.reduceat(term, starts)) for term in terms])


def _require_classes(classes: int, fix: str) -> None:
    if classes < 4:
        raise InputError(f"Hs takes too few different values to fit how the period follows it. {fix}")


def _merge_sparse(sums: Array) -> Array:
    """Joins neighbouring classes, from the top down, until each holds enough sea states."""
    starts, held = [], 0
    for index, count in reversed(list(enumerate(sums[0].tolist()))):
        held += count
        if held >= FEWEST_IN_CLASS:
            starts.append(index)
            held = 0
    return np.add.reduceat(sums, [0, *starts[-2::-1]], axis=1)
