"""Jitted pieces that read a kernel's series between their samples."""

from typing import NamedTuple

from environment.common.jit import part
from response.time_domain.lanes import Lanes, broadcast, entry, load, store
from response.waves.kinematics import TAPS, Single


class Instant(NamedTuple):
    series: Single  # [series, sample, lane]
    taps: Single  # of `interpolation_taps`
    sample: int
    substep: int


@part
def require_samples(series: Single, samples: int) -> None:
    """`load` checks no index, so a kernel must not step past the end of its series."""
    if samples + TAPS > series.shape[1] + 1:
        raise ValueError("the series are shorter than the run")


@part
def derivative_of(now: Instant, which: int, order: int) -> Lanes:
    first = which * now.series.shape[1] + now.sample
    taps = now.taps[order, now.substep]
    total = broadcast(0.0)
    for tap in range(TAPS):
        total = total + entry(taps, tap) * load(now.series, first + tap)
    return total


@part
def value_of(now: Instant, which: int) -> Lanes:
    return derivative_of(now, which, 0)


@part
def read_terms(now: Instant, first: int, values: Single, rates: Single) -> None:
    """Fills `values` and `rates` from as many series as `values` has rows, starting with series `first`."""
    for term in range(len(values)):
        store(values, term, value_of(now, first + term))
        store(rates, term, derivative_of(now, first + term, 1))
