"""The limiting steepness of a sea state, 2π Hs/(g T²). DNV-RP-C205."""

from functools import cache

import numpy as np

from environment.common.arrays import Array, Values
from environment.common.constants import GRAVITY
from environment.spectra.periods import PeriodKind

# Two periods, and the limit up to the first and from the second. The source has none for Te, which is near 0.9 Tp.
_LIMITS = {
    "tp": ((8.0, 15.0), (1 / 15, 1 / 25)),
    "tz": ((6.0, 12.0), (1 / 10, 1 / 15)),
    "te": ((0.9 * 8, 0.9 * 15), (1 / 15 / 0.9**2, 1 / 25 / 0.9**2)),
}


def limiting_hs(period: Values, kind: PeriodKind) -> Array:
    """
    >>> round(float(limiting_hs(6.0, "tz")), 2)
    5.62
    """
    return np.interp(period, *_LIMITS[kind]) * GRAVITY * np.square(period) / (2 * np.pi)


def limiting_period(hs: Values, kind: PeriodKind) -> Array:
    """The inverse of `limiting_hs`."""
    return np.exp(np.interp(np.log(hs), *_log_curve(kind)))


@cache
def _log_curve(kind: PeriodKind) -> tuple[Array, Array]:
    period = np.array([1e-4, *np.linspace(*_LIMITS[kind][0], 200), 1e4])
    return np.log(limiting_hs(period, kind)), np.log(period)
