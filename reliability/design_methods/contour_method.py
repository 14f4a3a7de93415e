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

NO_LIMITS = (-np.inf, np.inf)  # of a response
DRAWN_AT = np.exp(-np.exp(-np.linspace(-2, 7, 19))).tolist()


def worst_sea_state(climate: Climate, model: DistributionModel, contour: Curve) -> SeaState:
    """The point of the contour with the largest median."""
    centre = 0.0
    for half_width, points in ((np.pi, 361), (np.pi / 180, 41)):
        angle = centre + np.linspace(-half_width, half_width, points)
        hs, period = contour.at(angle)
        tp = climate.peak_period(hs, period)
        best = int(np.argmax(model.short_term(SeaStates(hs, tp)).quantile(0.5)))
        centre = angle[best]
    return SeaState(float(hs[best]), float(tp[best]))


@dataclass(frozen=True, eq=False)
class AlongContour:
    """The median maximum in sea states all round a contour."""

    hs: Array
    tp: Array
    median: Array


def along_contour(
    climate: Climate, model: DistributionModel, contour: Curve, limits: tuple[float, float] = NO_LIMITS
) -> AlongContour:
    hs, period = contour.at(np.linspace(-np.pi, np.pi, 360, endpoint=False))
    tp = climate.peak_period(hs, period)
    return AlongContour(hs, tp, np.clip(np.ravel(model.short_term(SeaStates(hs, tp)).quantile(0.5)), *limits))


def short_term_in(model: DistributionModel, states: Sequence[SeaState]) -> ShortTerm:
    return model.short_term(
        SeaStates(np.array([state.hs for state in states]), np.array([state.tp for state in states]))
    )


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The worst sea state's distribution, and where the long-term value falls in it.

    All are None where the runs cannot give them.
    """

    percentiles: dict[float, Estimate | None]
    long_term: Estimate | None = None
    median: Estimate | None = None
    distribution: dict[float, Estimate] = field(default_factory=dict)  # percentiles at `DRAWN_AT`, for a plot
    equivalent_percentile: Estimate | None = None  # None too where the maxima have no scatter
    factor: Estimate | None = None  # None too where the median is not positive


@dataclass(frozen=True)
class Rows:
    """A long-term value and the distribution in the worst sea state: the best of each, or a row for each variant."""

    value: Array
    worst: ShortTerm
    limits: tuple[float, float] = NO_LIMITS

    def at(self, fraction: Values) -> Array:
        """A percentile in the worst sea state."""
        return np.clip(self.worst.quantile(fraction), *self.limits)


@dataclass(frozen=True)
class Estimator:
    """Each variant's value and distribution stay together, so an error common to both cancels."""

    best: Rows
    drawn: Rows | None
    confidence: float

    def of(self, quantity: Callable[[Rows], Array]) -> Estimate:
        return Estimate.around(quantity(self.best), quantity(self.drawn) if self.drawn else None, self.confidence)

    def percentiles(self, fractions: Sequence[float]) -> dict[float, Estimate]:
        best = np.ravel(self.best.at(np.array(fractions))).tolist()
        drawn = self.drawn.at(np.array(fractions)).T if self.drawn else [None] * len(fractions)
        return {p: Estimate.around(x, xs, self.confidence) for p, x, xs in zip(fractions, best, drawn, strict=True)}

    @property
    def has_positive_median(self) -> bool:
        return all(np.all(rows.at(0.5) > 0) for rows in (self.best, self.drawn) if rows)


def compare(estimator: Estimator, percentiles: Sequence[float], *, scatters: bool) -> Comparison:
    return Comparison(
        long_term=estimator.of(lambda rows: rows.value),
        median=estimator.of(lambda rows: rows.at(0.5)),
        percentiles={**estimator.percentiles(percentiles)},
        distribution=estimator.percentiles(DRAWN_AT),
        equivalent_percentile=estimator.of(lambda rows: np.exp(rows.worst.log_cdf(rows.value))) if scatters else None,
        factor=estimator.of(lambda r: r.value / r.at(0.5)) if estimator.has_positive_median else None,
    )
