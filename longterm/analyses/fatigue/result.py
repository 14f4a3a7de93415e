"""The result of a fatigue analysis for one quantity, in damage a year."""

from dataclasses import dataclass, replace

import numpy as np

from environment.common.arrays import Array
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.runs import Quantity, RunBatch
from reliability.estimate import Estimate
from reliability.fatigue.ranges import Ranges, range_distribution
from reliability.fatigue.summation import Summation, widened


@dataclass(frozen=True, kw_only=True)
class FatigueResult:
    quantity: Quantity
    summation: Summation
    damage: Estimate  # with all that is known of its uncertainty
    from_runs: Estimate  # with the runs' alone
    by_place: Array
    ranges: Ranges | None


def fatigue_results(batch: RunBatch, exposure: Exposure, confidence: float) -> dict[str, FatigueResult]:
    return {name: _result(batch.quantities[name], each, exposure, confidence) for name, each in batch.sums.items()}


def _result(quantity: Quantity, found: Summation, exposure: Exposure, confidence: float) -> FatigueResult:
    damage = from_runs = found.rate.times(exposure.seconds)
    if exposure.variants and found.trend:
        fitted, *refits = map(found.trend.total, exposure.variants)
        damage = widened(from_runs, np.maximum(np.array(refits) / (fitted or 1.0), 1e-9), confidence)
    ranges = range_distribution(found.cycle_rates * exposure.seconds, quantity.curve)
    if ranges and any(each.is_regular for each in exposure.blocks):
        ranges = replace(ranges, weibull=None)  # each wave gives one range, which is no distribution to fit
    return FatigueResult(
        quantity=quantity,
        summation=found,
        damage=damage,
        from_runs=from_runs,
        by_place=found.by_place * exposure.seconds,
        ranges=ranges,
    )


def quantile(values: Array, shares: Array, fraction: float) -> float:
    """The least value at or below which this fraction of the damage is done."""
    order = np.argsort(values, kind="stable")
    below = np.cumsum(shares[order])[:-1]
    position = np.searchsorted(below, fraction * shares.sum())
    return float(values[order[position]])


def class_limits(shares: Array, exposure: Exposure) -> tuple[Array, Array]:
    """Of Hs and period: the table's own, or round ones that part the bulk of the damage in about ten."""
    if exposure.table:
        return exposure.table.hs_edges, exposure.table.period_edges
    return _round_limits(exposure.states.hs, shares), _round_limits(exposure.states.period, shares)


def _round_limits(values: Array, shares: Array) -> Array:
    """From 0 to past all but a millionth of the damage."""
    span = quantile(values, shares, 0.98) - quantile(values, shares, 0.02)
    top = quantile(values, shares, 1 - 1e-6)
    step = next((step for step in (0.1, 0.25, 0.5, 1.0, 2.0) if span <= 14 * step and top < 80 * step), 5.0)
    return np.round(step * np.arange(np.ceil(top / step) + 1), 9)
