"""The contour method, and its comparison with the long-term value."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array, Values
from environment.contours.curves import Curve
from environment.sea_states import SeaState, SeaStates
from reliability.estimate import Bootstrap, Estimate
from reliability.protocols import DistributionModel, ShortTerm

Limits = tuple[float, float]  # the least and the largest value that a response can take
NO_LIMITS = (-np.inf, np.inf)
PLOTTED_PERCENTILES = np.exp(-np.exp(-np.linspace(-2, 7, 19))).tolist()


def states_on(climate: Climate, contour: Curve, angles: Array) -> SeaStates:
    """The sea states at these angles round a contour."""
    hs, period = contour.at(angles)
    return SeaStates(hs, climate.peak_period(hs, period))


def worst_sea_state(climate: Climate, model: DistributionModel, contour: Curve) -> SeaState:
    """The point of the contour with the largest median."""
    centre = 0.0
    for half_width, points in ((np.pi, 361), (np.pi / 180, 41)):
        angles = centre + np.linspace(-half_width, half_width, points)
        states = states_on(climate, contour, angles)
        worst = np.argmax(model.short_term(states).quantile(0.5))
        centre = angles[worst]
    return states.rows()[worst]


@dataclass(frozen=True, eq=False)
class AlongContour:
    """The median maximum in sea states all round a contour."""

    hs: Array
    tp: Array
    median: Array


def along_contour(climate: Climate, model: DistributionModel, contour: Curve, limits: Limits) -> AlongContour:
    states = states_on(climate, contour, np.linspace(-np.pi, np.pi, 360, endpoint=False))
    medians = np.ravel(model.short_term(states).quantile(0.5))
    return AlongContour(states.hs, states.tp, np.clip(medians, *limits))


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The worst sea state's distribution, and where the long-term value falls in it.

    All are None where the runs cannot give them.
    """

    percentiles: dict[float, Estimate | None]
    long_term: Estimate | None = None
    median: Estimate | None = None
    distribution: dict[float, Estimate] = field(default_factory=dict)  # at `PLOTTED_PERCENTILES`
    equivalent_percentile: Estimate | None = None  # None too where the maxima have no scatter
    factor: Estimate | None = None  # None too where the median is not positive


@dataclass(frozen=True)
class WorstCase:
    """A long-term value and the distribution in the worst sea state, of the best model and of each ensemble member."""

    long_term: Bootstrap[Array]
    distribution: Bootstrap[ShortTerm]
    limits: Limits

    def percentile(self, fraction: Values) -> Bootstrap[Array]:
        return self.distribution.map(lambda each: np.clip(each.quantile(fraction), *self.limits))

    def percentiles(self, fractions: Sequence[float]) -> dict[float, Estimate]:
        columns = self.percentile(np.array(fractions)).columns()
        return {fraction: each.estimate() for fraction, each in zip(fractions, columns, strict=True)}

    @property
    def has_positive_median(self) -> bool:
        median = self.percentile(0.5)
        return bool(np.all(median.value > 0) and np.all(median.replicates > 0))


def compare(case: WorstCase, percentiles: Sequence[float], *, scatters: bool) -> Comparison:
    median = case.percentile(0.5)
    equivalent = None
    if scatters:
        equivalent = case.distribution.combine(case.long_term, lambda each, x: np.exp(each.log_cdf(x))).estimate()
    return Comparison(
        long_term=case.long_term.estimate(),
        median=median.estimate(),
        percentiles={**case.percentiles(percentiles)},
        distribution=case.percentiles(PLOTTED_PERCENTILES),
        equivalent_percentile=equivalent,
        factor=(case.long_term / median).estimate() if case.has_positive_median else None,
    )
