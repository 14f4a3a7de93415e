"""Decide which rows are sea states."""

import numpy as np

from environment.common.arrays import Array, Mask
from environment.steepness import BREAKING_STEEPNESS, steepness

# Wide on purpose: the worst hurricane and the longest swell must pass.
HIGHEST_HS = 30.0
LONGEST_PERIOD = 40.0
STEEPEST = 1.4 * BREAKING_STEEPNESS


def screen(
    seconds: Array | None, hs: Array, period: Array, *, other_station: Mask, flagged_bad: Mask
) -> tuple[Mask, dict[str, Mask]]:
    """The rows to keep, and those dropped for each reason. A row counts under the first reason that applies."""
    missing = np.isnan(hs) | np.isnan(period) | (False if seconds is None else np.isnan(seconds))
    usable = ~(other_station | missing | flagged_bad)
    faults = {
        "other_station": other_station,
        "missing": missing,
        "quality_flag": flagged_bad,
        "repeated_time": np.zeros_like(missing) if seconds is None else _repeated(seconds, usable),
        "zero": (hs == 0) | (period == 0),
        "negative": (hs < 0) | (period < 0),
        "out_of_range": (hs > HIGHEST_HS) | (period > LONGEST_PERIOD),
        "too_steep": steepness(hs, np.where(period > 0, period, np.nan)) > STEEPEST,
    }
    kept = np.ones_like(missing)
    dropped = {}
    for reason, fault in faults.items():
        dropped[reason] = kept & fault
        kept = kept & ~fault
    return kept, dropped


def _repeated(seconds: Array, present: Mask) -> Mask:
    rows = np.flatnonzero(present)
    repeated = present.copy()
    repeated[rows[np.unique(seconds[rows], return_index=True)[1]]] = False
    return repeated


def count_conflicts(seconds: Array, hs: Array, period: Array, among: Mask) -> int:
    """How many of the rows in `among` repeat a time with other values."""
    present = among & ~np.isnan(seconds + hs + period)
    order = np.flatnonzero(present)[np.argsort(seconds[present], kind="stable")]
    differs = (np.diff(hs[order]) != 0) | (np.diff(period[order]) != 0)
    return int((differs & (np.diff(seconds[order]) == 0)).sum())
