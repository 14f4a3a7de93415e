"""Damage from counted cycles, and from a Weibull distribution of ranges."""

from collections.abc import Sequence
from math import inf, log

import numpy as np

from environment.errors import InputError
from reliability.fatigue.curves import Curve
from reliability.fatigue.rainflow import Cycles


def miner(cycles: Cycles, curve: Curve) -> float:
    """The Miner-Palmgren sum. The ranges are in the curve's unit, and their means have no effect."""
    return float(np.sum(cycles.counts / curve.cycles_to_failure(cycles.ranges)))


def weibull_damage(
    *,
    cycles: float,
    shape: float,
    log_a: float | Sequence[float],
    m: float | Sequence[float],
    scale: float | None = None,
    largest_range: float | None = None,
    knee: float | None = None,
) -> float:
    """The Miner-Palmgren damage of Weibull-distributed ranges. Stange (2012), equations 4.11 and 4.14.

    Parameters
    ----------
    cycles : float
        The number of ranges.
    shape, scale : float
        A range exceeds x with probability exp(-(x/scale)^shape). The scale is a range, not an amplitude, in the
        curve's own unit.
    largest_range : float, optional
        In place of `scale`: the range that is exceeded once in those cycles.
    log_a, m : float or pair of float
        The curve N = a / range^m, with `log_a` to base 10. Pairs give two slopes, the one for large ranges first.
    knee : float, optional
        The range at which the slope changes. By default it is where the two lines cross.

    Returns
    -------
    float
        The damage, which is 1 at failure.

    Examples
    --------
    >>> round(weibull_damage(cycles=1e6, shape=1.0, scale=10.0, log_a=12.0, m=3.0), 6)
    0.006
    """
    from scipy.special import gammainc, gammaincc, gammaln

    curve = Curve(log_a=log_a, m=m, knee=knee)
    _require_positive(cycles=cycles, shape=shape)
    log_scale = _log_scale(scale, largest_range, cycles, shape)
    orders = 1 + np.array(curve.m) / shape
    with np.errstate(over="ignore", divide="ignore"):
        at_knee = np.exp(shape * (np.log(curve.knee) - log_scale))
        shares = np.array([gammaincc(orders[0], at_knee), gammainc(orders[-1], at_knee)])[: len(orders)]
        log_damage_at_scale = np.array(curve.m) * log_scale - np.array(curve.log_a) * log(10)
        logs = log_damage_at_scale + gammaln(orders) + np.log(shares)
        return float(cycles * np.exp(logs).sum())


def _log_scale(scale: float | None, largest_range: float | None, cycles: float, shape: float) -> float:
    if scale is not None and largest_range is None:
        _require_positive(scale=scale)
        return log(scale)
    if scale is not None or largest_range is None:
        raise InputError("give the Weibull scale or the largest_range, and only one of them.")
    _require_positive(largest_range=largest_range)
    if cycles <= 1:
        raise InputError(f"a largest_range needs more than one cycle, got {cycles:g}. Give the scale instead.")
    return log(largest_range) - log(log(cycles)) / shape


def _require_positive(**numbers: float) -> None:
    for name, number in numbers.items():
        if not 0 < number < inf:
            raise InputError(f"{name} must be a finite number above 0, got {number}.")
