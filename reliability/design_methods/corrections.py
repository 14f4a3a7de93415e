"""Four ways to allow for short-term variability in the contour method, as Dashtizadeh (2014) lists them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from environment.common.arrays import Array
from environment.probability import Level
from reliability.design_methods.contour_method import Estimator, Rows
from reliability.estimate import Estimate
from reliability.long_term.ensemble import Ensemble
from reliability.settings import Settings

STATES_IN_LONG_RUN = 6
INFLATIONS = (0.5, 1.6)  # the range of radii, over the contour's own, in which a match is sought


@dataclass(frozen=True, kw_only=True)
class Correction:
    setting: float
    value: Estimate
    error: Estimate | None  # over the long-term value's size; below zero where unconservative
    matching: float | None  # the setting that gives the long-term value


def corrections(
    estimator: Estimator, best: Ensemble, drawn: Ensemble | None, level: Level, settings: Settings, *, scatters: bool
) -> dict[str, Correction]:
    asked, x, worst = settings.corrections, estimator.best.value.item(), estimator.best.worst
    hours = asked.duration_hours or STATES_IN_LONG_RUN * settings.state_hours
    log_cdf = worst.log_cdf(x).item()
    matches = scatters and -30 < log_cdf < -1e-12

    def correction(
        source: Estimator, setting: float, match: float | None, value: Callable[[Rows], Array]
    ) -> Correction:
        error = source.of(lambda rows: (value(rows) - rows.value) / abs(x)) if x else None
        return Correction(setting=setting, value=source.of(value), error=error, matching=match)

    wider = _inflated(level, best, 1 / np.sqrt(1 - asked.omission))
    inflated = Estimator(
        replace(estimator.best, worst=best.in_worst_state(wider, "iform")),
        replace(estimator.drawn, worst=drawn.in_worst_state(wider, "iform")) if estimator.drawn and drawn else None,
        estimator.confidence,
    )
    found = {"inflated_contour": correction(inflated, asked.omission, _omission(level, best, x), _at(0.5))}
    if estimator.has_positive_median:
        factor = x / worst.quantile(0.5).item()
        found["factor"] = correction(estimator, asked.factor, factor, lambda rows: asked.factor * _at(0.5)(rows))
    fraction, duration = (np.exp(log_cdf), settings.state_hours * np.log(0.5) / log_cdf) if matches else (None, None)
    found["percentile"] = correction(estimator, asked.percentile, fraction, _at(asked.percentile))
    found["duration"] = correction(estimator, hours, duration, _at(0.5 ** (settings.state_hours / hours)))
    return found


def _at(fraction: float) -> Callable[[Rows], Array]:
    return lambda rows: rows.at(fraction)


def _inflated(level: Level, best: Ensemble, ratio: float) -> Level:
    """The level whose IFORM contour has this times the radius."""
    states = best.climates[0].states_per_year
    years = 1 / (states * min(float(ndtr(-ratio * level.reliability_index(states))), 0.09))
    return Level(float(-np.expm1(-1 / years)), years)


def _omission(level: Level, best: Ensemble, x: float) -> float | None:
    """The α₀² at which the largest median on the inflated contour is x."""

    def excess(ratio: float) -> float:
        return best.in_worst_state(_inflated(level, best, ratio), "iform").quantile(0.5).item() - x

    if not excess(INFLATIONS[0]) < 0 < excess(INFLATIONS[1]):
        return None
    return 1 - float(brentq(excess, *INFLATIONS, xtol=1e-5)) ** -2
