"""Signs that time series are not independent runs of one steady sea state."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from environment.common.arrays import Array
from reliability.extremes.peaks import Run

PARTS = 10
CHANCE = 0.001
SAME_RUN = 0.995  # a correlation


def repeats(runs: Sequence[Run]) -> dict[int, int]:
    """Each run that repeats another, with that other. A copy in another format, or a shorter one, is a repeat."""
    alike = _alike(runs)  # over the shortest run of all, which may be too short to settle it
    kept: list[int] = []
    found = {}
    for run in sorted(range(len(runs)), key=lambda at: -runs[at].duration):
        if originals := [other for other in kept if alike[run, other] and _alike([runs[run], runs[other]])[0, 1]]:
            found[run] = originals[0]
        else:
            kept.append(run)
    return found


def starts_unsettled(runs: Sequence[Run]) -> bool:
    """True where the opening of the runs swings further than the rest, by much or in too many of them."""
    swings = np.array([_swings(run.values) for run in runs if len(run.values) >= 40]).reshape(-1, 2)
    opening, rest = swings.T
    return bool(np.any(opening > 2 * rest) or stats.binom.sf(np.sum(opening > rest) - 1, len(swings), 0.05) < CHANCE)


def drifts(runs: Sequence[Run]) -> bool:
    """True where the mean or the spread changes along the runs, by a good deal and by more than chance."""
    means, log_spreads = _part_statistics(runs)
    return any(_trend(parts) > size for parts, size in ((means, 0.5), (log_spreads, 0.3)))


def differ(runs: Sequence[Run]) -> bool:
    """True where the runs differ in mean or spread, by a good deal and by more than their own parts do."""
    return any(
        len(parts) > 1 and np.ptp(parts.mean(axis=-1)) > size and _chance_of_spread(parts) < CHANCE / 10
        for parts, size in zip(_part_statistics(runs), (0.3, 0.15), strict=True)
    )


def _alike(runs: Sequence[Run]) -> NDArray[np.bool_]:
    """For each pair, whether they rise and fall together late in the time that all the runs share.

    Early on, different seeds may share a transient.
    """
    times = np.linspace(0.5, 1, 2000) * min(run.duration for run in runs)
    traces = np.array([np.interp(times, np.linspace(0, run.duration, len(run.values)), run.values) for run in runs])
    traces -= np.median(traces, axis=-1, keepdims=True)  # exactly zero for a constant, which is like nothing
    traces -= traces.mean(axis=-1, keepdims=True)
    traces /= np.maximum(np.linalg.norm(traces, axis=-1, keepdims=True), 1e-300)
    return traces @ traces.T > SAME_RUN


def _swings(values: Array) -> tuple[float, float]:
    opening = len(values) // 20
    departure = np.abs(values - np.median(values))
    return departure[:opening].max(), departure[opening:].max()


def _part_statistics(runs: Sequence[Run]) -> tuple[Array, Array]:
    """The mean and the log deviation of each part of each run, in units of a typical part's deviation."""
    parts = [np.array_split(run.values, PARTS) for run in runs if len(run.values) >= 4 * PARTS]
    means = np.array([[part.mean() for part in run] for run in parts]).reshape(-1, PARTS)
    spreads = np.array([[part.std() for part in run] for run in parts]).reshape(-1, PARTS)
    if not spreads.any():
        return means[:0], spreads[:0]
    return means / spreads.mean(), np.log(np.maximum(spreads / spreads.mean(), 1e-3))


def _trend(parts: Array) -> float:
    """The change from the first part to the last, or 0 where it may be chance."""
    if not len(parts) or np.ptp(parts.mean(axis=0)) < 1e-9:
        return 0.0
    line = stats.linregress(np.linspace(0, 1, PARTS), parts.mean(axis=0))
    return abs(line.slope) if line.pvalue < CHANCE else 0.0


def _chance_of_spread(parts: Array) -> float:
    """One-way analysis of variance. Parts that are all alike within each run leave nothing to chance."""
    return float(stats.f_oneway(*parts).pvalue) if np.ptp(parts, axis=-1).max() > 1e-9 else 0.0
