"""Inverse FORM and SORM on OpenTURNS, with the maximum in a sea state as a third variable.

Winterstein et al. (1993); Giske et al. (2018). Both see only the one design point with the largest response.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri_exp

from environment.climate import Climate
from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.probability import Level
from reliability.protocols import DistributionModel
from reliability.settings import Settings

STEP = 0.1  # for differences in standard normal space; wide enough to pass over the kinks of tables
# Longitude round the contour, and latitude toward rarer maxima.
LONGITUDES, LATITUDES = np.meshgrid(np.linspace(-np.pi, np.pi, 145), np.linspace(0, 1.5, 16))
STARTS = np.column_stack([LONGITUDES.ravel(), LATITUDES.ravel()])


def has_openturns() -> bool:
    """Whether OpenTURNS can be loaded. Longterm is installed without it on systems for which it has no wheel."""
    try:
        import openturns  # noqa: F401
    except ImportError:
        return False
    return True


def check_form(settings: Settings) -> Iterator[Diagnostic]:
    """A warning if inverse FORM is asked for and cannot be given."""
    if settings.form and not has_openturns():
        yield Diagnostic(
            "openturns-missing",
            "Inverse FORM and SORM are left out: they need the package openturns, which is not installed or does not "
            "load. No other result depends on it. Install it, or set form = false in [analysis].",
        )


def inverse_form_and_sorm(climate: Climate, model: DistributionModel, level: Level) -> dict[str, float | None]:
    """The response at a level by each method, or nothing without OpenTURNS.

    SORM is None where Breitung's (1984) formula does not hold, or the search does not settle.
    """
    if not has_openturns():
        return {}
    problem, wanted = _Problem(climate, model), level.reliability_index(climate.states_per_year)
    x, point = problem.design_point(wanted)
    found: dict[str, float | None] = {"inverse_form": x, "inverse_sorm": None}
    radius = wanted
    for _ in range(12):
        index = problem.second_order_index(x, point)
        if index is None or not 0.5 < radius + wanted - index < wanted + 2:
            break
        if abs(index - wanted) < 2e-3:
            return found | {"inverse_sorm": x}
        radius += wanted - index
        x, point = problem.design_point(radius)
    return found


@dataclass(frozen=True)
class _Problem:
    climate: Climate
    model: DistributionModel

    def response(self, u: Array) -> Array:
        """The response at rows of standard normal values: Hs, the period, and the maximum."""
        distribution = self.model.short_term(self.climate.sea_states(u[:, 0], u[:, 1]))
        return distribution.quantile(np.clip(ndtr(u[:, 2]), 1e-15, 1 - 1e-15))

    def design_point(self, radius: float) -> tuple[float, Array]:
        """The largest response on the sphere, and its place."""
        import openturns as ot

        coarse = self.response(_on_sphere(STARTS, radius))
        top, span = coarse.max(), np.ptp(coarse) or 1.0
        shortfall = _function(2, lambda angles: (top - self.response(_on_sphere(angles, radius))) / span)
        search = ot.Cobyla(ot.OptimizationProblem(shortfall))
        search.setStartingPoint(STARTS[coarse.argmax()])
        search.setRhoBeg(0.04)
        search.setMaximumAbsoluteError(5e-4)
        search.setCheckStatus(False)
        search.run()
        point = _on_sphere(np.array([search.getResult().getOptimalPoint()]), radius)
        return self.response(point).item(), point[0]

    def second_order_index(self, x: float, point: Array) -> float | None:
        import openturns as ot

        def margin(u: Array) -> Array:
            """The limit state, in the third variable where that counts: a kink in the response then leaves no trace."""
            if point[2] < 0.15 * np.linalg.norm(point):
                return self.response(u) - x
            log_cdf = self.model.short_term(self.climate.sea_states(u[:, 0], u[:, 1])).log_cdf(x)
            return u[:, 2] - ndtri_exp(np.clip(log_cdf, -700, -1e-300))

        limit = _function(3, margin)
        limit.setGradient(ot.CenteredFiniteDifferenceGradient(STEP, limit.getEvaluation()))
        limit.setHessian(ot.CenteredFiniteDifferenceHessian(STEP / 2, limit.getEvaluation()))
        event = ot.ThresholdEvent(ot.CompositeRandomVector(limit, ot.RandomVector(ot.Normal(3))), ot.Greater(), 0.0)
        result = ot.SORMResult(point, event, False)
        if not np.all(1 + np.linalg.norm(point) * np.array(result.getSortedCurvatures()) > 0.02):
            return None
        return float(result.getGeneralisedReliabilityIndexBreitung())


def _on_sphere(angles: Array, radius: float) -> Array:
    longitude, latitude = angles.T
    flat = np.cos(latitude)
    return radius * np.column_stack([flat * np.cos(longitude), flat * np.sin(longitude), np.sin(latitude)])


def _function(inputs: int, rows: Callable[[Array], Array]) -> Any:
    import openturns as ot

    return ot.PythonFunction(inputs, 1, func_sample=lambda sample: rows(np.array(sample))[:, None])
