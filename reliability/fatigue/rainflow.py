"""Rainflow counting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from environment.common.arrays import Array
from environment.errors import InputError


@dataclass(frozen=True)
class Cycles:
    """Rainflow cycles, in the order counted. A count is 1, or 0.5 for a half cycle."""

    ranges: Array  # from trough to peak: twice the amplitude
    means: Array
    counts: Array


def rainflow(series: ArrayLike) -> Cycles:
    """The cycles of a series, by the three-point rule of ASTM E1049. What is left over counts as half cycles.

    Parameters
    ----------
    series : array_like
        Finite values in order of time, in any unit. The time step does not matter.

    Returns
    -------
    Cycles
        Arrays of `ranges` (trough to peak) and `means` in the series' unit, and `counts` of 1 or 0.5.

    Examples
    --------
    >>> cycles = rainflow([0, 3, 1, 2, -1])
    >>> cycles.ranges.tolist(), cycles.counts.tolist()
    ([1.0, 3.0, 4.0], [1.0, 0.5, 0.5])
    """
    values = _checked(series)
    if len(values) < 2:
        return Cycles(np.empty(0), np.empty(0), np.empty(0))
    from reliability.fatigue.kernel import cycles_of

    return Cycles(*cycles_of(values).T.copy())


def _checked(series: ArrayLike) -> Array:
    try:
        if np.iscomplexobj(series):
            raise TypeError
        values: Array = np.ma.filled(np.ma.array(series, dtype=float, order="C", copy=True), np.nan)
    except (TypeError, ValueError):
        raise InputError("rainflow counts a series of real numbers. Pass one list or array of them.") from None
    if values.ndim != 1:
        raise InputError(f"rainflow counts one series, but got an array of shape {values.shape}. Pass one column.")
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        raise InputError(
            f"sample {bad[0] + 1} of the series is {values[bad[0]]}, and cycles cannot be counted across a gap. "
            "Count each unbroken stretch by itself."
        )
    return np.asarray(values)
