"""What a storm is: a peak of Hs that nothing tops within 48 hours, with the sea states of those hours."""

import numpy as np
from scipy.ndimage import maximum_filter1d

from environment.common.arrays import Array, Integers

SEPARATION_HOURS = 48  # on each side of the peak


def peak_rows(hours: Array, hs: Array) -> Integers:
    """The row of each storm's peak, from the largest down. `hours` must ascend."""
    # A long gap is shortened, so that it takes no memory.
    steps = np.minimum(np.diff(np.round(hours)), 2 * SEPARATION_HOURS)
    slots = np.append(0, steps.cumsum()).astype(np.int64)
    hourly = np.zeros(slots[-1] + 1)
    np.maximum.at(hourly, slots, hs)
    highest_near = maximum_filter1d(hourly, 2 * SEPARATION_HOURS + 1)
    rows = np.flatnonzero(hs == highest_near[slots])
    is_apart = np.diff(slots[rows], prepend=-np.inf) > SEPARATION_HOURS  # a tie is one storm
    rows = rows[is_apart]
    return rows[np.argsort(-hs[rows], kind="stable")]


def storm_of_rows(hours: Array, peaks: Integers) -> Integers:
    """For each row, the position in `peaks` of the first storm that holds it, or -1."""
    storms = np.full(len(hours), -1)
    starts = np.searchsorted(hours, hours[peaks] - SEPARATION_HOURS)
    ends = np.searchsorted(hours, hours[peaks] + SEPARATION_HOURS + 1e-6)
    for storm in reversed(range(len(peaks))):
        storms[starts[storm] : ends[storm]] = storm
    return storms
