"""A simplified method's design value, compared with the long-term value."""

from dataclasses import dataclass

import numpy as np

from reliability.estimate import Bootstrap, Estimate


@dataclass(frozen=True)
class MethodComparison:
    value: Estimate
    ratio: Estimate | None = None  # to the long-term value; None where that is unknown, or may be zero
    error: Estimate | None = None  # over the long-term value's size; below zero where unconservative


@dataclass(frozen=True)
class Unavailable:
    """Why a method gives no value."""

    reason: str


def compare_with_long_term(design: Bootstrap[float], long_term: Bootstrap[float] | None) -> MethodComparison:
    """Ratio of a simplified method's design value to the long-term value.

    The replicates are paired, so errors that the two share cancel.

    >>> compare_with_long_term(Bootstrap(-5.0, None, 0.95), Bootstrap(-4.0, None, 0.95)).error
    Estimate(value=-0.25, interval=None)
    """
    sign = np.sign(long_term.value) if long_term else 0.0
    if long_term is None or not np.all(sign * long_term.replicates > 0):
        return MethodComparison(design.estimate())
    ratio = design / long_term
    error = ratio.map(lambda x: sign * (x - 1))
    return MethodComparison(value=design.estimate(), ratio=ratio.estimate(), error=error.estimate())
