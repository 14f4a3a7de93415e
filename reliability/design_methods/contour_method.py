"""The contour method, and its comparison with the long-term value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array, Values
from environment.contours.curves import Curve
from environment.sea_states import SeaState, SeaStates
from reliability.estimate import Estimate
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
    """A long-term value and the distribution in the worst sea state: the best of each, or a row for each member."""

    value: Array
    distribution: ShortTerm
    limits: Limits = NO_LIMITS

    def percentile(self, fraction: Values) -> Array:
        return np.clip(self.distribution.quantile(fraction), *self.limits)

    def median(self) -> Array:
        return self.percentile(0.5)

    def equivalent_percentile(self) -> Array:
        return np.exp(self.distribution.log_cdf(self.value))

    def factor(self) -> Array:
        return self.value / self.median()


@dataclass(frozen=True)
class Estimator:
    """Intervals from an ensemble. Each member's value and distribution stay together, so their shared error cancels."""

    best: WorstCase
    members: WorstCase | None
    confidence: float

    def of(self, quantity: Callable[[WorstCase], Array]) -> Estimate:
        draws = quantity(self.members) if self.members else None
        return Estimate.around(quantity(self.best), draws, self.confidence)

    def percentiles(self, fractions: Sequence[float]) -> dict[float, Estimate]:
        at = np.array(fractions)
        values = np.ravel(self.best.percentile(at))
        draws = self.members.percentile(at).T if self.members else [None] * len(at)
        return {p: Estimate.around(values[i], draws[i], self.confidence) for i, p in enumerate(fractions)}

    @property
    def has_positive_median(self) -> bool:
        return all(np.all(case.median() > 0) for case in (self.best, self.members) if case)


def compare(estimator: Estimator, percentiles: Sequence[float], *, scatters: bool) -> Comparison:
    return Comparison(
        long_term=estimator.of(lambda case: case.value),
        median=estimator.of(WorstCase.median),
        percentiles={**estimator.percentiles(percentiles)},
        distribution=estimator.percentiles(PLOTTED_PERCENTILES),
        equivalent_percentile=estimator.of(WorstCase.equivalent_percentile) if scatters else None,
        factor=estimator.of(WorstCase.factor) if estimator.has_positive_median else None,
    )
