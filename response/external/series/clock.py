"""Times in seconds, from the ways that files state them."""

import numpy as np

from environment.common.arrays import Array

SECONDS_IN = {
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "milliseconds"), 1e-3),
    **dict.fromkeys(("min", "mins", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
}


def even_times(*, start: float, step: float, count: int) -> Array:
    """To the nanosecond, so that a sample meant for the end of the transient does not fall just before it.

    >>> even_times(start=0.0, step=0.3, count=4).tolist()
    [0.0, 0.3, 0.6, 0.9]
    """
    with np.errstate(all="ignore"):
        return np.round(start + step * np.arange(count, dtype=np.float64), 9)
