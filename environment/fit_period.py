"""The fit of the lognormal period to classes of Hs."""

import numpy as np

from environment.arrays import Array
from environment.errors import InputError
from environment.joint import LognormalPeriod
from environment.lines import best_line
from environment.periods import PeriodKind

FEWEST_IN_CLASS = 20
HALF_WEIGHT = 50  # a class of this many states counts half
LEAST_VARIANCE = 0.001
POWERS = np.linspace(0.02, 1.0, 99)  # above 1 the period would run away in the extrapolation
DECAYS = np.geomspace(0.02, 20, 80)  # over the mean Hs of the highest class


def fit_period(sums: Array, kind: PeriodKind) -> LognormalPeriod:
    """`sums` has a column for each class of Hs, ascending, and rows of the sums of 1, Hs, ln T and ln² T."""
    count, hs, first, second = _merge_sparse(sums)
    if len(count) < 4:
        raise InputError(
            "Hs takes too few different values to fit how the period follows it. Check that the right column holds Hs."
        )
    # A class counts by its Hs and hardly by its size, or the far commoner calms would decide the fit.
    hs, mean, weight = hs / count, first / count, hs / (count + HALF_WEIGHT)
    a1, a2, best = best_line(hs ** POWERS[:, None], mean, weight)
    log_mean = (a1, a2, float(POWERS[best]))
    variance = np.maximum((second - first * mean) / (count - 1), LEAST_VARIANCE)
    # Dividing by the variance keeps the small ones of high seas from being lost beside the large ones of calms.
    b1, b2, best = best_line(np.exp(-DECAYS[:, None] * hs / hs[-1]), variance, weight / variance, least=LEAST_VARIANCE)
    return LognormalPeriod(kind=kind, log_mean=log_mean, log_spread=(b1, b2, float(DECAYS[best] / hs[-1])))


def _merge_sparse(sums: Array) -> Array:
    """Joins neighbouring classes, from the top down, until each holds enough sea states."""
    starts, held = [], 0
    for index, count in reversed(list(enumerate(sums[0].tolist()))):
        held += count
        if held >= FEWEST_IN_CLASS:
            starts.append(index)
            held = 0
    return np.add.reduceat(sums, [0, *starts[-2::-1]], axis=1)
