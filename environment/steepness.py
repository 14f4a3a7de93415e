"""The limiting steepness of a sea state, 2π Hs/(g T²), by DNV-RP-C205. Every check of steepness is made here."""

from functools import cache

import numpy as np

from environment.common.arrays import Array, Mask, Values
from environment.common.constants import GRAVITY
from environment.spectra.periods import PeriodKind

# Two periods, and the limit up to the first and from the second. The source has none for Te, which is near 0.9 Tp.
_LIMITS = {
    "tp": ((8.0, 15.0), (1 / 15, 1 / 25)),
    "tz": ((6.0, 12.0), (1 / 10, 1 / 15)),
    "te": ((0.9 * 8, 0.9 * 15), (1 / 15 / 0.9**2, 1 / 25 / 0.9**2)),
}
# The limit describes the Norwegian shelf. The steepest hours of buoy records reach 1.15 times it, the storms of the
# source's own nautical zones 1.1, and the examples' worst sea states 1.18. Feet make a sea 3.3 times as steep.
WARNING_MARGIN = 1.2
HURRICANE_MARGIN = 1.5  # for one measured sea state, which may be a hurricane's
BREAKING_STEEPNESS = 1 / 7  # of a regular wave (Michell 1893); a sea beyond it is a fault in the data


def steepness(height: Values, period: Values) -> Array:
    """A height over the deep-water wavelength of a period."""
    return 2 * np.pi * height / (GRAVITY * np.square(period))


def is_too_steep(hs: Values, period: Values, kind: PeriodKind = "tp", margin: float = WARNING_MARGIN) -> Mask:
    """Whether a sea state passes the limiting steepness by more than the margin.

    >>> is_too_steep(np.array([16.0, 17.0]), 15.0).tolist()
    [False, True]
    """
    return hs > margin * limiting_hs(period, kind)


def limiting_hs(period: Values, kind: PeriodKind) -> Array:
    """The Hs in m of the steepest sea with this period.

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
