"""How a record covers its span of time: the step, the gaps and the seasons."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Integers
from environment.diagnostics import Diagnostic

Times = NDArray[np.datetime64]

_SEASON_HOURS = 90 * 24
_LEAST_COVERAGE = 0.8


def sampling_of(time: Times | None) -> tuple[float, float, float] | tuple[None, None, None]:
    """The usual step and the longest gap in hours, and the share of the span that has data."""
    if time is None or time.size < 2:
        return None, None, None
    steps = steps_in_hours(time)
    different, counts = np.unique(steps, return_counts=True)
    usual = float(different[counts.argmax()])
    return usual, float(steps.max()), _coverage(steps, usual)


def steps_in_hours(time: Times) -> Array:
    return np.diff(time) / np.timedelta64(1, "h")


def months_of(time: Times) -> Integers:
    """From 1 for January."""
    return time.astype("datetime64[M]").astype(np.int64) % 12 + 1


def _coverage(steps: Array, usual: float) -> float:
    """Each row stands for the usual step. Years that were sampled evenly but less often, up to 6 h, are no gaps."""
    repeats = np.diff(steps, prepend=np.nan, append=np.nan) == 0
    is_even = repeats[:-1] & repeats[1:] & (steps <= 6)
    covered = np.where(is_even | (steps < 1.5 * usual), steps, usual)
    return float((covered.sum() + usual) / (steps.sum() + usual))


def check_sampling(time: Times | None, usual: float | None, coverage: float | None) -> Iterator[Diagnostic]:
    if time is None or usual is None or coverage is None:
        return
    steps = steps_in_hours(time)
    share = np.mean(np.abs(steps - usual) <= 0.1 * usual)
    if share < 0.8:
        yield Diagnostic(
            "uneven-time-steps",
            f"Only {share:.0%} of the time steps are {usual:g} h. "
            "In a fit, each row counts for the time that it stands for.",
        )
    if steps.sum() <= _SEASON_HOURS:  # a few weeks of data are plainly one season, and too short to fit
        return
    at = steps.argmax()
    if steps[at] > _SEASON_HOURS or coverage < _LEAST_COVERAGE:
        start, end = time[at : at + 2].astype("datetime64[D]")
        yield Diagnostic(
            "record-gaps",
            f"The record covers {coverage:.0%} of its span; the longest gap is {steps[at] / 24:.1f} days, from {start} "
            f"to {end}. Check that no severe storm is lost in a gap: instruments often fail in them.",
        )
    by_month = np.bincount(months_of(time) - 1, minlength=12)
    thin = np.flatnonzero(by_month < 0.5 * by_month.mean()) + 1
    if thin.size:
        yield Diagnostic(
            "uneven-seasons",
            f"The record has less than half its share of rows in month(s) {', '.join(map(str, thin))}, so a fit "
            "leans to the other seasons. Use a record that covers the year evenly.",
        )
