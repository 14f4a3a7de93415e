"""A Gumbel fit to a sample of maxima: how uncertain it is, and how well it fits.

The estimators follow a shift and a change of unit, so their errors on standard Gumbel samples of the same size stand
for their errors on any. One simulation of those samples gives the intervals and the p-values.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from reliability.estimate import Estimate
from reliability.extremes.gumbel import Gumbel, Method, estimate

IntervalMethod = Literal["pivot", "monte-carlo"]
FEWEST_MAXIMA = 3
LONG_CONVERSION = 4.0  # times the length of a run
POOR_FIT = 0.01  # a p-value
LARGEST_SIMULATED = 2000  # beyond this size errors shrink as 1/√n, and the tests' null distributions have settled


@dataclass(frozen=True)
class FitTest:
    statistic: float
    p_value: float


@dataclass(frozen=True, kw_only=True)
class GumbelFit:
    maxima: Array  # ascending
    method: Method
    confidence: float
    distribution: Gumbel
    draws: Gumbel  # parameter pairs whose spread is the uncertainty
    kolmogorov_smirnov: FitTest
    anderson_darling: FitTest

    @property
    def location(self) -> Estimate:
        return Estimate.from_draws(self.distribution.location, np.asarray(self.draws.location), self.confidence)

    @property
    def scale(self) -> Estimate:
        return Estimate.from_draws(self.distribution.scale, np.asarray(self.draws.scale), self.confidence)

    @property
    def is_poor(self) -> bool:
        """Whether the Anderson–Darling test rejects the Gumbel distribution."""
        return self.anderson_darling.p_value < POOR_FIT

    def percentile(self, fraction: float) -> Estimate:
        require_fraction(fraction, "a percentile")
        return Estimate.from_draws(self.distribution.quantile(fraction), self.draws.quantile(fraction), self.confidence)

    def over(self, runs: float) -> "GumbelFit":
        """The fit for the maximum in a time this many runs long. The maxima and the tests stay those of the runs."""
        return replace(self, distribution=self.distribution.over(runs), draws=self.draws.over(runs))


def check_conversion(ratio: float) -> Iterator[Diagnostic]:
    """A warning of a long conversion. `ratio` is the duration asked for over the length of a run."""
    if not 1 / LONG_CONVERSION <= ratio <= LONG_CONVERSION:
        yield Diagnostic(
            "duration-conversion",
            f"the duration is {ratio:.3g} times the length of a run. So long a conversion rests on the form of the "
            "distribution beyond the runs' extremes, which the intervals take as right. Use runs nearer that length.",
        )


def require_choice(value: str, choices: Any, name: str) -> None:
    if value not in get_args(choices):
        raise InputError(f"unknown {name} '{value}'. Choose from {', '.join(get_args(choices))}.")


def require_fraction(value: float, name: str) -> float:
    if not 0 < value < 1:
        hint = f" For {value:g}%, write {value / 100:g}." if 1 < value < 100 else ""
        raise InputError(f"{name} is a fraction between 0 and 1, got {value:g}.{hint}")
    return value


def fit_gumbel(
    maxima: ArrayLike,
    *,
    method: Method = "moments",
    interval: IntervalMethod = "pivot",
    confidence: float = 0.95,
    seed: int = 1,
) -> GumbelFit:
    """Fit a Gumbel distribution to the maxima of independent runs in one sea state.

    Parameters
    ----------
    maxima : array_like
        Three or more, in any one unit. For minima, pass their negatives.
    method : {"moments", "ml", "lsq", "lsq-y", "pwm"}
        Moments, maximum likelihood, least squares in x or in the reduced variate, or probability-weighted moments.
    interval : {"pivot", "monte-carlo"}
        The pivot's intervals are exact (Lawless, 1978). "monte-carlo" refits samples drawn from the fit.
    confidence : float
        Of the intervals, as a fraction.
    seed : int
        Of the simulation that gives the intervals and the p-values.

    Returns
    -------
    GumbelFit
        Its `location`, `scale` and `percentile(p)` are estimates in the maxima's unit, each with an interval.
        `kolmogorov_smirnov` and `anderson_darling` test the fit.

    Examples
    --------
    >>> fit = fit_gumbel([3195, 4109, 3657, 3831, 3839, 3158])
    >>> round(fit.percentile(0.9).value)
    4129
    """
    require_choice(method, Method, "method")
    require_choice(interval, IntervalMethod, "interval")
    ordered = _checked(maxima)
    fitted = estimate(ordered, method)
    location, scale, null_ks, null_ad = _standard_fits(len(ordered), method, seed)
    if interval == "pivot":
        draws = Gumbel(fitted.location - fitted.scale * location / scale, fitted.scale / scale)
    else:
        draws = Gumbel(fitted.location + fitted.scale * location, fitted.scale * scale)
    ks, ad = distances_of_fit(fitted.log_cdf(ordered))
    return GumbelFit(
        maxima=ordered,
        method=method,
        confidence=require_fraction(confidence, "confidence"),
        distribution=fitted,
        draws=draws,
        kolmogorov_smirnov=FitTest(float(ks), float(np.mean(null_ks >= ks))),
        anderson_darling=FitTest(float(ad), float(np.mean(null_ad >= ad))),
    )


def _checked(maxima: ArrayLike) -> Array:
    try:
        values = np.asarray(maxima, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the maxima must be one list of numbers ({error}).") from None
    if values.ndim != 1 or not np.isfinite(values).all():
        raise InputError("the maxima must be one list of finite numbers. Remove or repeat the runs that failed.")
    if len(values) < FEWEST_MAXIMA:
        raise InputError(f"a fit needs at least {FEWEST_MAXIMA} maxima, got {len(values)}. Run more seeds.")
    if all_equal(values):
        raise InputError(
            f"all {len(values)} maxima are equal ({values[0]:g}), so they have no scatter to fit. "
            "Give each run its own seed."
        )
    return np.sort(values)


def all_equal(values: Array) -> bool:
    """True where the values differ by rounding alone."""
    return bool(np.ptp(values) <= 1e-14 * np.abs(values).max())


@lru_cache(maxsize=8)
def _standard_fits(size: int, method: Method, seed: int) -> Array:
    """Rows of location, scale and the two distances, for many standard Gumbel samples of this size."""
    simulated = min(size, LARGEST_SIMULATED)
    count = int(np.clip(5_200_000 // simulated, 10_000, 200_000))
    rng, rows, chunk = np.random.default_rng(seed), [], 100_000 // simulated
    for _ in range(-(-count // chunk)):
        samples = np.sort(rng.gumbel(size=(chunk, simulated)))
        fits = estimate(samples, method)
        standardised = (samples - np.asarray(fits.location)[:, None]) / np.asarray(fits.scale)[:, None]
        rows.append([fits.location, fits.scale, *distances_of_fit(Gumbel(0.0, 1.0).log_cdf(standardised))])
    location, scale, ks, ad = np.hstack([np.array(row) for row in rows])
    shrink = np.sqrt(simulated / size)
    return np.array([location * shrink, 1 + (scale - 1) * shrink, ks * shrink, ad])


def distances_of_fit(log_cdf: Array) -> tuple[Array, Array]:
    """The Kolmogorov–Smirnov and Anderson–Darling statistics, from ln F at ascending samples."""
    size = log_cdf.shape[-1]
    rank, cdf = np.arange(1, size + 1), np.exp(log_cdf)
    log_survival = np.log(np.maximum(-np.expm1(log_cdf), 1e-300))
    ks = np.maximum(rank / size - cdf, cdf - (rank - 1) / size).max(axis=-1)
    return ks, -size - (log_cdf + log_survival[..., ::-1]) @ (2 * rank - 1) / size
