"""The long-term damage rate at the worst place, and how well the runs fix it."""

from dataclasses import dataclass
from math import exp, hypot, log, sqrt

import numpy as np
from scipy.special import stdtrit

from environment.common.arrays import Array, Integers
from reliability.estimate import Estimate, central_interval
from reliability.fatigue.design import Design
from reliability.fatigue.tally import Tally
from reliability.fatigue.trend import Trend


@dataclass(frozen=True, kw_only=True)
class Summation:
    """The long-term damage of one quantity. Rates are in damage a second."""

    rate: Estimate  # at the worst place
    place: int
    by_place: Array
    by_run: Array  # each run's own rate there; NaN if it failed
    shares: Array  # of the damage, by run
    state_shares: Array  # of the damage, by state
    cycle_rates: Array  # by class of range
    selection_bias: float  # at most this share of the rate comes of taking the worst of many places
    missed: float  # the share that falls between the samples of the series
    trend: Trend | None  # None where there is no damage


def sum_damage(tally: Tally, confidence: float) -> Summation:
    """The long-term damage rate at the worst place, with its interval.

    The largest of many noisy sums errs high. A place that half the runs choose and the others judge errs low.
    The first is the value, which is thus conservative, and the interval extends down from the second.
    """
    design, finished = tally.design, tally.seconds > 0
    # Runs are placed to count about equally, so the others speak for a failed one.
    stand_in = len(design) / finished.sum()
    weights = design.weights * finished * stand_in
    first, second = tally.sums(weights * _halves(design.strata, np.flatnonzero(finished)))
    by_place = (first + second) / 2
    place = int(by_place.argmax())
    rate = float(by_place[place])
    crossed = float(first[second.argmax()] + second[first.argmax()]) / 2
    rates = tally.rates(place)
    shares = weights * rates / (rate or 1.0)
    drawn = np.setdiff1d(np.flatnonzero(finished), design.regular)
    spread = _log_half_width(shares[drawn], design.strata[drawn], confidence) if rate and len(drawn) else None
    trend = _trend(design, rates, np.flatnonzero(finished)) if rate else None
    return Summation(
        rate=Estimate(rate, None if spread is None else (min(crossed, rate) * exp(-spread), rate * exp(spread))),
        place=place,
        by_place=by_place,
        by_run=np.where(finished, rates, np.nan),
        shares=shares,
        state_shares=_by_state(design, shares, trend) if trend else np.zeros(len(design.pieces.states)),
        cycle_rates=tally.cycle_rates(place) * stand_in,
        selection_bias=max(1 - crossed / rate, 0.0) if rate else 0.0,
        missed=float(shares @ tally.missed),
        trend=trend,
    )


def _halves(strata: Integers, runs: Integers) -> Array:
    """Two rows of factors on the weights, with a mean of 1. A run without a partner in its stratum serves both."""
    own, sides = strata[runs], np.zeros(len(strata))
    rank, size = np.arange(len(runs)) - np.searchsorted(own, own), np.bincount(own)[own]
    sides[runs] = np.where(rank < size - size % 2, 1 - 2 * (rank % 2), 0)
    return np.array([1 + sides, 1 - sides])


def _log_half_width(shares: Array, strata: Integers, confidence: float) -> float | None:
    """The half-width of ln(rate), from the scatter within strata and Satterthwaite's (1946) degrees of freedom.

    A stratum with one run is taken to scatter as the others do. None where no stratum has two.
    """
    sizes, totals = np.bincount(strata), np.bincount(strata, shares)
    several = sizes > 1
    if not totals[several].any():
        return None
    squares = np.bincount(strata, np.square(shares - totals[strata] / sizes[strata]))
    freedom = sizes[several] - 1
    parts = squares[several] * sizes[several] / freedom
    if parts.sum() < 1e-30:
        return 0.0
    alone = np.square(totals[sizes == 1]).sum() / (np.square(totals[several]) / sizes[several]).sum()
    degrees = 1 / (np.square(parts / parts.sum()) / freedom).sum()
    return min(float(stdtrit(degrees, (1 + confidence) / 2)) * sqrt(parts.sum() * (1 + alone)), 20.0)


def _trend(design: Design, rates: Array, runs: Integers, most: int = 4000) -> Trend:
    runs = np.union1d(runs[:: 1 + len(runs) // most], [rates.argmax()])
    return Trend(design.states.select(runs), rates[runs])


def _by_state(design: Design, shares: Array, trend: Trend) -> Array:
    """Each sea state's share of the damage. The runs give each stratum's, and the trend spreads it within that."""
    pieces, states = design.pieces, design.pieces.states
    parts = pieces.probability * trend.at(states)[pieces.state]
    of_stratum = np.bincount(design.strata, shares) / np.bincount(pieces.stratum, parts)
    return np.bincount(pieces.state, parts * of_stratum[pieces.stratum], len(states)).astype(float)


def widened(rate: Estimate, ratios: Array, confidence: float) -> Estimate:
    """The rate with the record's independent error added. `ratios` are of the damage in the resampled climates."""
    low, high = rate.bounds
    if not low > 0:
        return rate
    below, above = np.log(central_interval(ratios, confidence))
    down = hypot(log(low / rate.value), min(below, 0))
    up = hypot(log(high / rate.value), max(above, 0))
    return Estimate(rate.value, (rate.value * exp(-down), rate.value * exp(up)))
