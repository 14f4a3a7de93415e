"""Four ways to allow for short-term variability in the contour method, as Dashtizadeh (2014) lists them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from environment.common.arrays import Array
from environment.probability import Level
from reliability.design_methods.contour_method import Estimator, WorstCase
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
    estimator: Estimator, best: Ensemble, members: Ensemble | None, level: Level, settings: Settings, *, scatters: bool
) -> dict[str, Correction]:
    asked = settings.corrections
    x = estimator.best.value.item()

    def correction(source: Estimator, setting: float, match: float | None, p: float, times: float = 1) -> Correction:
        """The design value is `times` the percentile p in the worst sea state."""

        def value(case: WorstCase) -> Array:
            return times * case.percentile(p)

        error = source.of(lambda case: (value(case) - case.value) / abs(x)) if x else None
        return Correction(setting=setting, value=source.of(value), error=error, matching=match)

    wider = _inflated(level, best, 1 / np.sqrt(1 - asked.omission))
    inflated = replace(estimator, best=replace(estimator.best, distribution=best.in_worst_state(wider, "iform")))
    if estimator.members and members:
        in_worst = members.in_worst_state(wider, "iform")
        inflated = replace(inflated, members=replace(estimator.members, distribution=in_worst))
    found = {"inflated_contour": correction(inflated, asked.omission, _omission(level, best, x), 0.5)}
    if estimator.has_positive_median:
        factor = x / estimator.best.distribution.quantile(0.5).item()
        found["factor"] = correction(estimator, asked.factor, factor, 0.5, times=asked.factor)
    log_cdf = estimator.best.distribution.log_cdf(x).item()
    can_match = scatters and -30 < log_cdf < -1e-12
    fraction = np.exp(log_cdf) if can_match else None
    found["percentile"] = correction(estimator, asked.percentile, fraction, asked.percentile)
    hours = asked.duration_hours or STATES_IN_LONG_RUN * settings.state_hours
    duration = settings.state_hours * np.log(0.5) / log_cdf if can_match else None
    found["duration"] = correction(estimator, hours, duration, 0.5 ** (settings.state_hours / hours))
    return found


def _inflated(level: Level, best: Ensemble, ratio: float) -> Level:
    """The level whose IFORM contour has this times the radius."""
    states = best.climates[0].states_per_year
    exceedance = float(ndtr(-ratio * level.reliability_index(states)))
    years = 1 / (states * min(exceedance, 0.09))
    return Level(float(-np.expm1(-1 / years)), years)


def _omission(level: Level, best: Ensemble, x: float) -> float | None:
    """The α₀² at which the largest median on the inflated contour is x."""

    def excess(ratio: float) -> float:
        return best.in_worst_state(_inflated(level, best, ratio), "iform").quantile(0.5).item() - x

    if not excess(INFLATIONS[0]) < 0 < excess(INFLATIONS[1]):
        return None
    return 1 - float(brentq(excess, *INFLATIONS, xtol=1e-5)) ** -2
