"""Four ways to allow for short-term variability in the contour method, as Dashtizadeh (2014) lists them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from environment.common.arrays import Array
from environment.probability import Level
from reliability.design_methods.contour_method import WorstCase
from reliability.estimate import Bootstrap, Estimate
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
    case: WorstCase, ensembles: Bootstrap[Ensemble], level: Level, settings: Settings, *, scatters: bool
) -> dict[str, Correction]:
    asked, best = settings.corrections, ensembles.value
    x = case.long_term.value.item()

    def correction(setting: float, matching: float | None, design: Bootstrap[Array]) -> Correction:
        error = design.combine(case.long_term, lambda own, exact: (own - exact) / abs(x)).estimate() if x else None
        return Correction(setting=setting, value=design.estimate(), error=error, matching=matching)

    wider = _inflated(level, best, 1 / np.sqrt(1 - asked.omission))
    inflated = replace(case, distribution=ensembles.map(lambda each: each.in_worst_state(wider, "iform")))
    found = {"inflated_contour": correction(asked.omission, _omission(level, best, x), inflated.percentile(0.5))}
    if case.has_positive_median:
        factor = x / case.distribution.value.quantile(0.5).item()
        found["factor"] = correction(asked.factor, factor, case.percentile(0.5).map(lambda each: asked.factor * each))
    log_cdf = case.distribution.value.log_cdf(x).item()
    can_match = scatters and -30 < log_cdf < -1e-12
    fraction = np.exp(log_cdf) if can_match else None
    found["percentile"] = correction(asked.percentile, fraction, case.percentile(asked.percentile))
    hours = asked.duration_hours or STATES_IN_LONG_RUN * settings.state_hours
    duration = settings.state_hours * np.log(0.5) / log_cdf if can_match else None
    found["duration"] = correction(hours, duration, case.percentile(0.5 ** (settings.state_hours / hours)))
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
