"""Fits of the distribution of Hs that follow its upper tail.

Nearly all sea states are mild, so maximum likelihood fits the mild ones. These fits match quantiles instead.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Literal

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from environment.common.arrays import Array
from environment.errors import InputError
from environment.fit.lines import best_line
from environment.models.marginals import ExponentiatedWeibull, HsDistribution, LoNoWe, Spliced, Weibull, log_complement

HsFamily = Literal["spliced", "lonowe", "weibull", "exponentiated-weibull"]
TAIL_SHARE = 0.2
SPLICED_TAIL_SHARE = 0.05
FEWEST_ABOVE = 3  # sea states above the highest quantile that is matched
FEWEST_ABOVE_SPLICE = 8
SHAPES = (0.5, 5.0)
_FIRST_SHAPES, _NEAR_SPLICE = np.geomspace(*SHAPES, 41), np.geomspace(0.5, 2, 11)


@dataclass(frozen=True)
class Histogram:
    """How many sea states lie below each of some ascending values of Hs, and the years that they stand for."""

    hs: Array
    below: Array
    years: float

    @property
    def states(self) -> float:
        return float(self.below[-1])

    def exceeded_by(self, share: Array) -> Array:
        return np.interp((1 - share) * self.states, self.below, self.hs)


def fit_weibull(histogram: Histogram) -> Weibull:
    """Least squares on the highest fifth of the sea states, weighted by the square root of the exceedance.

    That is halfway from equal weights, which let one storm steer the fit, to the likelihood's, which ignore storms.
    """
    return _weibull_tail(histogram, TAIL_SHARE, 0.5)


def _weibull_tail(histogram: Histogram, share: float, weighting: float) -> Weibull:
    exceedance = np.geomspace(share, FEWEST_ABOVE / histogram.states, 60)
    hs = histogram.exceeded_by(exceedance)
    if hs[-1] - hs[0] < 0.05 * hs[0]:
        raise InputError(
            f"the highest {share:.0%} of the sea states all have Hs near {hs[0]:.3g} m, so there is no tail to fit. "
            "Check that the right column holds Hs, and that the sensor was not stuck or capped."
        )
    # Hs is never negative. A location below zero would also let the tail bend down on the word of a few storms.
    shapes = _FIRST_SHAPES
    for _ in range(2):
        candidates = (-np.log(exceedance)) ** (1 / shapes[:, None])
        location, scale, best = best_line(candidates, hs, exceedance**weighting, least=0.0)
        shape = float(shapes[best])
        shapes = np.linspace(shapes[max(best - 1, 0)], shapes[min(best + 1, 40)], 41)
    return Weibull(scale=scale, shape=shape, location=location)


def fit_spliced(histogram: Histogram) -> Spliced:
    """The record's own quantiles up to the level of one sea state a year, and a Weibull tail scaled to meet them.

    The tail takes its shape from the highest twentieth of the sea states, so it rests on many storms, and the record
    sets its height where the record still knows it.
    """
    states = histogram.states
    share = max(SPLICED_TAIL_SHARE, 0.5 / histogram.years, 500 / states)  # a short record has few storms to spare
    fitted = _weibull_tail(histogram, min(share, TAIL_SHARE), 0.75)
    splice = min(max(FEWEST_ABOVE_SPLICE, histogram.years) / states, 0.02)
    near = splice * _NEAR_SPLICE
    ratio = float(np.mean(histogram.exceeded_by(near) / fitted.from_normal(-ndtri(near))))
    tail = Weibull(scale=ratio * fitted.scale, shape=fitted.shape, location=ratio * fitted.location)
    u = np.linspace(max(ndtri(FEWEST_ABOVE_SPLICE / states), -3.5), -ndtri(splice), 30)
    log_hs = np.log(np.maximum(histogram.exceeded_by(ndtr(-u)), 1e-3))
    before, log_hs[-1] = np.log(tail.from_normal(u[-2:]))
    # A step with no rise would put a spike in the density.
    least_rise = 0.3 * (log_hs[-1] - before) * np.arange(len(u))
    log_hs = np.minimum.accumulate((log_hs - least_rise)[::-1])[::-1] + least_rise
    log_sd = float((log_hs[4] - log_hs[0]) / (u[4] - u[0]))
    return Spliced(
        log_mean=float(log_hs[0] - log_sd * u[0]),
        log_sd=log_sd,
        threshold=float(np.exp(log_hs[-1])),
        **asdict(tail),
        body_hs=tuple(np.exp(log_hs).tolist()),
        body_exceedance=tuple(ndtr(-u).tolist()),
    )


def fit_exponentiated_weibull(histogram: Histogram) -> ExponentiatedWeibull:
    """Least squares on all sea states, weighted by Hs². Haselsteiner and Thoben (2020).

    The highest sea states count singly, and the rest in groups of neighbouring ranks.
    """
    _weibull_tail(histogram, TAIL_SHARE, 0.5)  # refuses a record with no tail
    ranks = np.unique(np.round(histogram.states * ndtr(np.linspace(-6, 3.5, 400))))
    exceedance = (ranks[1:] + ranks[:-1]) / 2 / histogram.states
    hs = np.maximum(histogram.exceeded_by(exceedance), 1e-3)
    weight = np.diff(ranks) * hs**2 / (np.diff(ranks) @ hs**2)
    log_hs, exponent = np.log(hs), 10.0
    for spread in (100.0, 1.5, 1.04):
        trials = exponent * np.geomspace(1 / spread, spread, 25)
        reduced = np.log(-log_complement(log_ndtr(-ndtri(exceedance)) / trials[:, None]))
        centred = reduced - (reduced @ weight)[:, None]
        slope = centred @ (weight * log_hs) / (centred**2 @ weight)
        fitted = np.exp(weight @ log_hs + slope[:, None] * centred)
        best = int(np.argmin((fitted - hs) ** 2 @ weight))
        exponent = float(trials[best])
    scale = np.exp(weight @ (log_hs - slope[best] * reduced[best]))
    return ExponentiatedWeibull(scale=float(scale), shape=float(1 / slope[best]), exponent=exponent)


def fit_lonowe(histogram: Histogram) -> LoNoWe:
    """The tail of `fit_weibull`, on a lognormal that meets it and matches the quantiles below."""
    tail, meeting = fit_weibull(histogram), float(-ndtri(TAIL_SHARE))
    threshold = float(tail.from_normal(meeting))
    exceedance = np.linspace(0.98, TAIL_SHARE, 40)
    u, hs = -ndtri(exceedance) - meeting, histogram.exceeded_by(exceedance)
    log_sd = max(float((hs**2 * u) @ np.log(hs / threshold) / (hs**2 @ u**2)), 0.01)
    log_mean = float(np.log(threshold) - log_sd * meeting)
    return LoNoWe(log_mean=log_mean, log_sd=log_sd, threshold=threshold, **asdict(tail))


HS_FITS: dict[HsFamily, Callable[[Histogram], HsDistribution]] = {
    "spliced": fit_spliced,
    "lonowe": fit_lonowe,
    "weibull": fit_weibull,
    "exponentiated-weibull": fit_exponentiated_weibull,
}
