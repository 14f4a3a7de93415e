"""S-N and angle-N curves."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, isfinite, log10

import numpy as np
from numpy.typing import ArrayLike

from environment.common.arrays import Array
from environment.errors import InputError

LARGEST_STEP = 1.25  # in cycles, between the two lines at a given knee; published constants are rounded


@dataclass(frozen=True, kw_only=True, init=False)
class Curve:
    """N = a / range^m, on one line or two. The first line holds from the knee up, and the second below it.

    `log_a` is to base 10. The knee is a range, and lies where the lines cross unless it is given. A curve knows no
    unit: ranges must come in the one that `log_a` was fitted to.

    >>> curve = Curve(log_a=[7.3369, 8.2650], m=[2.9939, 5.0238])
    >>> round(curve.knee, 2), round(float(curve.cycles_to_failure(10.0)))
    (2.87, 22029)
    """

    log_a: tuple[float, ...]
    m: tuple[float, ...]
    knee: float  # 0 with one slope

    def __init__(
        self, *, log_a: float | Sequence[float], m: float | Sequence[float], knee: float | None = None
    ) -> None:
        intercepts, slopes = _numbers(log_a, "log_a"), _numbers(m, "m")
        _check_lines(intercepts, slopes)
        for name, value in (("log_a", intercepts), ("m", slopes), ("knee", _knee(intercepts, slopes, knee))):
            object.__setattr__(self, name, value)

    def cycles_to_failure(self, ranges: ArrayLike) -> Array:
        sizes = np.asarray(ranges, dtype=float)
        if not (sizes >= 0).all():
            raise InputError("a range runs from trough to peak, so it cannot be negative or NaN.")
        line = np.where(sizes >= self.knee, 0, -1)
        with np.errstate(divide="ignore", over="ignore"):
            return 10 ** (np.take(self.log_a, line) - np.take(self.m, line) * np.log10(sizes))

    def range_at(self, cycles: float) -> float:
        """The constant range that breaks the part in this many cycles."""
        upper, lower = (_power((self.log_a[line] - log10(cycles)) / self.m[line]) for line in (0, -1))
        return upper if upper >= self.knee else min(lower, self.knee)

    def scaled(self, factor: float) -> "Curve":
        """The curve for a quantity that, times `factor`, is the one that this curve takes."""
        log_a = [each - m * log10(factor) for each, m in zip(self.log_a, self.m, strict=True)]
        return Curve(log_a=log_a, m=self.m, knee=self.knee / factor or None)


def _power(exponent: float) -> float:
    return inf if exponent > 300 else 10**exponent


def _numbers(given: float | Sequence[float], name: str) -> tuple[float, ...]:
    try:
        numbers = tuple(float(each) for each in np.atleast_1d(given).tolist())
    except (TypeError, ValueError):
        numbers = ()
    if len(numbers) not in (1, 2) or not all(map(isfinite, numbers)):
        raise InputError(f"{name} is one number, or two for a curve of two slopes, got {given!r}.")
    return numbers


def _check_lines(log_a: tuple[float, ...], m: tuple[float, ...]) -> None:
    if len(log_a) != len(m):
        raise InputError(f"there are {len(log_a)} of log_a and {len(m)} of m. Give one of each for every slope.")
    if not all(1 <= slope <= 30 for slope in m):
        raise InputError(f"m is the exponent in N = a / range^m, from 1 to 30 and often 3 or 5, got {list(m)}.")
    if max(map(abs, log_a)) > 1000:
        raise InputError(f"log_a is the logarithm of a to base 10, such as 12.164, got {list(log_a)}.")
    if len(m) == 2 and m[0] >= m[1]:
        raise InputError(
            f"m = {list(m)} must rise: the first line is for large ranges, and the second, with the larger m, for "
            "small ones. Give log_a and m in that order."
        )


def _knee(log_a: tuple[float, ...], m: tuple[float, ...], given: float | None) -> float:
    if len(m) == 1:
        if given:
            raise InputError("a curve of one slope has no knee. Leave it out, or give two of log_a and m.")
        return 0.0
    crossing = _power((log_a[1] - log_a[0]) / (m[1] - m[0]))
    if not 0 < crossing < inf:
        raise InputError(f"the lines of log_a = {list(log_a)} and m = {list(m)} cross at no real range. Check them.")
    if given is None:
        return crossing
    if not (given > 0 and abs(log10(given) - log10(crossing)) * (m[1] - m[0]) <= log10(LARGEST_STEP)):
        raise InputError(
            f"the two lines cross at a range of {crossing:.4g}, far from the knee at {given:.4g}. Check log_a and m, "
            "or leave the knee out."
        )
    return float(given)
