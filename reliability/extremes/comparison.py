"""The five methods for the extreme in one sea state, fitted to the same runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import log

import numpy as np

from environment.common.arrays import Array
from reliability.estimate import Estimate
from reliability.extremes.acer import fit_acer
from reliability.extremes.gev import fit_gev
from reliability.extremes.gumbel_fit import FEWEST_MAXIMA, all_equal, fit_gumbel
from reliability.extremes.peak_fits import fit_pot, fit_weibull
from reliability.extremes.peaks import Peaks, Run
from reliability.extremes.tail import Tail, TailFit, Unsuited

METHODS = ("gumbel", "gev", "weibull", "pot", "acer")
SAME_LENGTH = 1.02


@dataclass(frozen=True, kw_only=True)
class Request:
    """Percentiles of the maximum in `duration`."""

    duration: float
    percentiles: Sequence[float]
    confidence: float = 0.95
    conditioning: int | None = None  # ACER's k; by default from the memory of the peaks
    seed: int = 1

    def extrapolation(self, recorded: float) -> float:
        """The return period of the highest percentile, over the time recorded."""
        return self.duration / -log(max(self.percentiles)) / recorded


@dataclass(frozen=True)
class MethodFit:
    fit: TailFit
    percentiles: dict[float, Estimate]


@dataclass(frozen=True)
class Comparison:
    peaks: Peaks
    conditioning: int
    answers: dict[str, MethodFit]
    left_out: dict[str, str]  # with the reason

    def at(self, fraction: float) -> dict[str, Estimate]:
        """One percentile by each method."""
        return {method: answer.percentiles[fraction] for method, answer in self.answers.items()}


def compare(runs: Sequence[Run], request: Request, methods: Sequence[str]) -> Comparison:
    peaks, seed = Peaks.of(runs), request.seed
    conditioning = request.conditioning or peaks.memory + 1
    fits: dict[str, Callable[[], TailFit]] = {
        "gumbel": lambda: _gumbel(_maxima(runs), peaks.duration / len(runs), seed),
        "gev": lambda: fit_gev(_maxima(runs), run_duration=peaks.duration / len(runs), seed=seed),
        "weibull": lambda: fit_weibull(peaks, seed=seed),
        "pot": lambda: fit_pot(peaks, seed=seed),
        "acer": lambda: fit_acer(peaks, conditioning=conditioning, seed=seed),
    }
    answers, left_out = {}, {}
    for method in methods:
        try:
            answers[method] = answer(fits[method](), request)
        except Unsuited as reason:
            left_out[method] = str(reason)
    return Comparison(peaks, conditioning, answers, left_out)


def answer(fit: TailFit, request: Request) -> MethodFit:
    duration, confidence = request.duration, request.confidence
    return MethodFit(fit, {p: fit.percentile(p, duration=duration, confidence=confidence) for p in request.percentiles})


def same_length(runs: Sequence[Run]) -> bool:
    return max(run.duration for run in runs) <= SAME_LENGTH * min(run.duration for run in runs)


def _maxima(runs: Sequence[Run]) -> Array:
    if not same_length(runs):
        raise Unsuited("the runs differ in length, so their extremes do not share a distribution.")
    return np.array([run.values.max() for run in runs])


def _gumbel(maxima: Array, run_duration: float, seed: int) -> TailFit:
    """The fit of `fit_gumbel`, as a tail of shape 0."""
    if len(maxima) < FEWEST_MAXIMA:
        raise Unsuited(f"it needs at least {FEWEST_MAXIMA} runs, got {len(maxima)}.")
    if all_equal(maxima) or np.sum(maxima == maxima.max()) > max(1, len(maxima) / 3):
        raise Unsuited("the runs tie at their extreme, as in a regular wave or at a limit such as a slack line.")
    fit = fit_gumbel(maxima, seed=seed)
    best = Tail(anchor=fit.distribution.location, rate=1 / run_duration, scale=fit.distribution.scale, shape=0.0)
    draws = replace(best, anchor=fit.draws.location, scale=fit.draws.scale)
    return TailFit(best=best, draws=draws, count=len(maxima), holds_below_anchor=True)
