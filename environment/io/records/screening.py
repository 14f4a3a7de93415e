"""Decide which rows are sea states."""

from collections.abc import Iterator

import numpy as np

from environment.common.arrays import Array, Mask
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.steepness import BREAKING_STEEPNESS, steepness

# Wide on purpose: the worst hurricane and the longest swell must pass.
HIGHEST_HS = 30.0
LONGEST_PERIOD = 40.0
STEEPEST = 1.4 * BREAKING_STEEPNESS


def screen(
    seconds: Array | None, hs: Array, period: Array, *, other_station: Mask, flagged_bad: Mask
) -> tuple[Mask, dict[str, Mask]]:
    """The rows to keep, and those dropped for each reason."""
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
    return first_reasons(faults)


def first_reasons(faults: dict[str, Mask]) -> tuple[Mask, dict[str, Mask]]:
    """The rows with no fault, and by reason those whose first fault it is."""
    clear = np.ones_like(next(iter(faults.values())))
    by_reason = {}
    for reason, fault in faults.items():
        by_reason[reason] = clear & fault
        clear = clear & ~fault
    return clear, by_reason


def _repeated(seconds: Array, present: Mask) -> Mask:
    rows = np.flatnonzero(present)
    repeated = present.copy()
    repeated[rows[np.unique(seconds[rows], return_index=True)[1]]] = False
    return repeated


def check_conflicts(
    source: str, seconds: Array, hs: Array, period: Array, among: Mask, kept: int
) -> Iterator[Diagnostic]:
    """Checks the rows in `among` for a time that is repeated with other values."""
    present = among & ~np.isnan(seconds + hs + period)
    order = np.flatnonzero(present)[np.argsort(seconds[present], kind="stable")]
    differs = (np.diff(hs[order]) != 0) | (np.diff(period[order]) != 0)
    conflicts = np.count_nonzero(differs & (np.diff(seconds[order]) == 0))
    problem = f"{conflicts} rows repeat an earlier time with other values"
    if conflicts > max(10, kept / 4):
        raise InputError(f"{source}: {problem}. Give one site at a time, and check that the times include the hour.")
    if conflicts:
        yield Diagnostic("repeated-times", f"{problem}; the first of each time was kept.")


def check_flagged_storms(hs: Array, kept: Mask, flagged: Mask) -> Iterator[Diagnostic]:
    """An automatic test of range or of spikes can fail a true storm."""
    highest_kept = hs[kept].max()
    higher = hs[flagged & (hs > highest_kept) & (hs <= HIGHEST_HS)]
    if higher.size:
        yield Diagnostic(
            "flagged-storm-dropped",
            f"{higher.size} row(s) that the file's quality flag marks as bad were dropped, with Hs up to "
            f"{higher.max():g} m, above the highest kept ({highest_kept:g} m). Check that no true storm is among them.",
        )
