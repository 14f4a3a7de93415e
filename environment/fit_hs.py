"""Fits of the distribution of Hs that follow its upper tail.

Nearly all sea states are mild, so maximum likelihood fits the mild ones. These fits match quantiles instead, spaced
evenly in the logarithm of the exceedance. They are weighted by its square root: halfway from equal weights, which let
one storm steer the fit, to the likelihood's, which ignore storms.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from environment.arrays import Array
from environment.errors import InputError
from environment.lines import best_line
from environment.marginals import LoNoWe, Weibull

TAIL_SHARE = 0.2
FEWEST_ABOVE = 3  # sea states above the highest quantile that is matched
SHAPES = np.geomspace(0.4, 5.0, 1500)


@dataclass(frozen=True)
class Histogram:
    """How many sea states lie below each of some ascending values of Hs."""

    hs: Array
    below: Array

    @property
    def states(self) -> float:
        return float(self.below[-1])

    def exceeded_by(self, share: Array) -> Array:
        return np.interp((1 - share) * self.states, self.below, self.hs)


def fit_weibull(histogram: Histogram) -> Weibull:
    """Weighted least squares on the quantiles of the highest fifth of the sea states."""
    exceedance = np.geomspace(TAIL_SHARE, FEWEST_ABOVE / histogram.states, 60)
    hs, weight = histogram.exceeded_by(exceedance), np.sqrt(exceedance)
    if hs[-1] - hs[0] < 0.05 * hs[0]:
        raise InputError(
            f"the highest fifth of the sea states all have Hs near {hs[0]:.3g} m, so there is no tail to fit. "
            "Check that the right column holds Hs, and that the sensor was not stuck or capped."
        )
    # Hs is never negative. A location below zero would also let the tail bend down on the word of a few storms.
    location, scale, best = best_line((-np.log(exceedance)) ** (1 / SHAPES[:, None]), hs, weight, least=0.0)
    return Weibull(scale=scale, shape=float(SHAPES[best]), location=location)


def fit_lonowe(histogram: Histogram) -> LoNoWe:
    """The tail of `fit_weibull`, on a lognormal that meets it and matches the quantiles below."""
    tail, meeting = fit_weibull(histogram), float(-ndtri(TAIL_SHARE))
    threshold = float(tail.from_normal(meeting))
    exceedance = np.linspace(0.98, TAIL_SHARE, 40)
    u, hs = -ndtri(exceedance) - meeting, histogram.exceeded_by(exceedance)
    log_sd = max(float((hs**2 * u) @ np.log(hs / threshold) / (hs**2 @ u**2)), 0.01)
    return LoNoWe(
        log_mean=float(np.log(threshold) - log_sd * meeting),
        log_sd=log_sd,
        threshold=threshold,
        scale=tail.scale,
        shape=tail.shape,
        location=tail.location,
    )
