"""Statistics of the maxima in one sea state, and how they change between two structures run on the same seeds."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import stdtrit

from environment.common.arrays import Array
from reliability.estimate import Estimate
from reliability.extremes.gumbel import Gumbel, Method, estimate, plotting_positions, reduced_variate
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, all_equal, fit_gumbel
from reliability.protocols import ShortTerm

GUMBEL_MEAN = float(np.exp(-np.exp(-np.euler_gamma)))  # the percentile at which it lies
JACKKNIFE_GROUPS = 32
LARGEST_SIMULATED = 128  # a larger sample takes this one's critical value, which is slightly on the wide side


@dataclass(frozen=True, kw_only=True)
class Statistic:
    """A percentile of the maximum in a time `runs_per_state` runs long, or with no `fraction` its mean.

    Failed runs are NaN, and are left out. The result is None where too few remain.
    """

    fraction: float | None
    method: Method = "moments"
    confidence: float = 0.95
    runs_per_state: float = 1.0

    def of(self, maxima: Array) -> Estimate | None:
        maxima = maxima[np.isfinite(maxima)]
        if len(maxima) < FEWEST_MAXIMA:
            return None
        if all_equal(maxima):
            return Estimate(float(maxima[0]))
        if self._is_plain_mean:
            return self._mean(maxima)
        fit = estimate(np.sort(maxima), self.method)
        value, low, high = (fit.location + fit.scale * _variates(self, len(maxima))).tolist()
        return Estimate(value, (low, high))

    def change(self, before: Array, after: Array) -> Estimate | None:
        """Run i of each had the same seed, so the scatter that they share cancels."""
        both = np.isfinite(before) & np.isfinite(after)
        before, after = before[both], after[both]
        if len(before) < FEWEST_MAXIMA:
            return None
        if all_equal(after - before):
            return Estimate(float(after[0] - before[0]))
        if self._is_plain_mean:
            return self._mean(after - before)
        value = float(self.fitted(after) - self.fitted(before))
        error = _jackknife_error(self.fitted_without_each(after) - self.fitted_without_each(before))
        return Estimate.plus_minus(value, error * _critical_value(self, min(len(before), LARGEST_SIMULATED)))

    def exact(self, distribution: ShortTerm) -> float:
        """The statistic of a known distribution in one sea state."""
        if self.fraction is not None:
            return float(np.ravel(distribution.quantile(self.fraction))[0])
        variate = np.linspace(-3.5, 25, 600)
        density = np.exp(-variate - np.exp(-variate))
        return float(np.average(distribution.quantile(np.exp(-np.exp(-variate))), weights=density))

    def in_gumbel(self, run: Gumbel) -> Array:
        return run.over(self.runs_per_state).quantile(self.fraction or GUMBEL_MEAN)

    def fitted(self, samples: Array) -> Array:
        """The statistic of a Gumbel fit to each sample along the last axis."""
        with np.errstate(invalid="ignore", divide="ignore"):
            values = self.in_gumbel(estimate(np.sort(samples), self.method))
        return np.where(np.ptp(samples, axis=-1) > 0, values, samples[..., 0])

    def fitted_without_each(self, samples: Array) -> Array:
        """A row for each group of runs left out."""
        count = samples.shape[-1]
        groups = np.array_split(np.arange(count), min(count, JACKKNIFE_GROUPS))
        return np.array([self.fitted(np.delete(samples, group, axis=-1)) for group in groups])

    @property
    def _is_plain_mean(self) -> bool:
        return self.fraction is None and self.runs_per_state == 1

    def _mean(self, x: Array) -> Estimate:
        t = stdtrit(len(x) - 1, (1 + self.confidence) / 2)
        return Estimate.plus_minus(x.mean(), t * x.std(ddof=1) / np.sqrt(len(x)))


def _jackknife_error(without_each: Array) -> Array:
    return np.sqrt((len(without_each) - 1) * without_each.var(axis=0))


@lru_cache(maxsize=256)
def _variates(statistic: Statistic, count: int) -> Array:
    """The statistic and the ends of its interval, in fitted scales above the fitted location: alike for any sample."""
    fit = fit_gumbel(reduced_variate(plotting_positions(count)), method=statistic.method)
    found = Estimate.around(statistic.in_gumbel(fit.distribution), statistic.in_gumbel(fit.draws), statistic.confidence)
    return (np.array([found.value, *found.bounds]) - fit.distribution.location) / fit.distribution.scale


@lru_cache(maxsize=256)
def _critical_value(statistic: Statistic, count: int) -> float:
    """The critical value in jackknife errors, on Gumbel samples. Student's t is too small for so skewed a fit."""
    samples = np.random.default_rng(count).gumbel(size=(2000, count))
    errors = statistic.fitted(samples) - statistic.in_gumbel(Gumbel(0.0, 1.0))
    ratios = np.abs(errors) / _jackknife_error(statistic.fitted_without_each(samples))
    return float(np.quantile(ratios, statistic.confidence))
