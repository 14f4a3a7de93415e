"""All that is compared of one motion."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from environment.common.arrays import Array
from reliability.fatigue.counting import class_edges
from reliability.fatigue.curves import Curve
from reliability.fatigue.damage import miner
from reliability.fatigue.rainflow import Cycles, rainflow
from reliability.fatigue.ranges import Ranges, range_distribution
from reliability.signals.blocks import Scattered, block_count, blocks
from reliability.signals.directions import CONTROL_PLANES, Ellipse, along
from reliability.signals.filtering import Signal, refined
from reliability.signals.spectrum import Spectrum, welch

COARSE, FINE = 20, 40  # samples in a zero-crossing period: under the first, a series is refined to the second
MOST_REFINEMENT, MOST_REFINED = 8, 20_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Summary:
    """A motion's statistics. Of two components, the cycles are the worst plane's, and the rest of the major axis."""

    signal: Signal
    governing: Array  # the series in that direction
    ellipse: Ellipse | None
    deviation: Scattered
    spectrum: Spectrum
    blocks: int
    refinement: int
    rates: dict[float, Scattered]  # damage a second, by plane
    worst_plane: float
    cycles: Cycles
    ranges: Ranges | None

    @property
    def rate(self) -> Scattered:
        return self.rates[self.worst_plane]


def summarise(signal: Signal, curve: Curve, segment: float) -> Summary:
    ellipse = Ellipse.of(signal.values) if len(signal.values) == 2 else None
    governing = along(signal.values, ellipse.direction_deg if ellipse else 0.0)
    spectrum, count = welch(governing, signal.step, segment), block_count(governing)
    variance = Scattered.among(float(governing.var()), [float(np.mean(each**2)) for each in blocks(governing, count)])
    times = _refinement(spectrum.zero_crossing_period / signal.step, len(governing))
    fine = refined(signal, times).values
    planes = CONTROL_PLANES if ellipse else (0.0,)
    rates = {plane: _rate(along(fine, plane), signal.duration, curve, count) for plane in planes}
    worst = max(rates, key=lambda plane: rates[plane].value)
    cycles, edges = rainflow(along(fine, worst)), class_edges(curve)
    by_class = np.histogram(np.clip(cycles.ranges, edges[0], edges[-1]), edges, weights=cycles.counts)[0]
    return Summary(
        signal=signal,
        governing=governing,
        ellipse=ellipse,
        deviation=variance.power(0.5),
        spectrum=spectrum,
        blocks=count,
        refinement=times,
        rates=rates,
        worst_plane=worst,
        cycles=cycles,
        ranges=range_distribution(by_class, curve),
    )


def _refinement(samples_a_cycle: float, samples: int) -> int:
    wanted = ceil(FINE / samples_a_cycle) if samples_a_cycle < COARSE else 1
    return max(min(wanted, MOST_REFINEMENT, MOST_REFINED // samples), 1)


def _rate(values: Array, seconds: float, curve: Curve, count: int) -> Scattered:
    """The damage rate of the whole series. Its blocks, counted each by itself, give only the scatter."""
    by_block = [miner(rainflow(each), curve) for each in blocks(values, count)]
    return Scattered.among(miner(rainflow(values), curve) / seconds, by_block)
