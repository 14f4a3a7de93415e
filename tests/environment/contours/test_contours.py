from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.path import Path
from pytest import approx
from scipy.special import ndtri

from environment.climate import Climate
from environment.contours.contour import draw_contour, is_outside
from environment.models.conditionals import LognormalPeriod
from environment.models.joint import JointModel
from environment.models.marginals import Weibull
from environment.probability import Level
from environment.spectra.shapes import PiersonMoskowitz
from tests.climates import fitted, sampled, swell_and_wind_sea
from tests.shared import reference

METHODS = ("iform", "isorm", "highest-density", "direct-sampling")
CENTURY = Level.from_return_period(100)


def climate_of(joint, states_per_year=2922, resamples=()):
    return Climate(joint=joint, spectrum=PiersonMoskowitz(), states_per_year=states_per_year, resamples=resamples)


@dataclass(frozen=True)
class Binormal:
    """Every method's contour of it is an ellipse of known size."""

    correlation: float = 0.0
    mean_hs: float = 10.0
    kind = "tp"

    def from_normal(self, u1, u2):
        return self.mean_hs + u1, 20 + 2 * (self.correlation * u1 + np.sqrt(1 - self.correlation**2) * u2)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_meets_the_reference(method):
    case = reference("contours")["fixed_model"]
    period = LognormalPeriod(
        kind="tz", log_mean=(0.1, 1.489, 0.1901), log_spread=(0.04, 0.1748, 0.2243), spread_is="sd"
    )
    climate = climate_of(JointModel(hs=Weibull(**case["hs"]), period=period), 8766 / case["state_hours"])
    contour = draw_contour(climate, Level.from_return_period(case["return_period_years"]), method)
    expected = case["contours"][method.replace("-", "_")]
    assert (contour.hs[0], contour.period.max()) == approx((expected["max_hs"], expected["max_tz"]), abs=0.01)


@settings(max_examples=16)
@given(st.sampled_from(METHODS), st.floats(-0.9, 0.9), st.floats(0.1, 1e4))
def test_the_contours_of_a_binormal_are_its_ellipses(method, correlation, years):
    contour, p = (
        draw_contour(climate_of(Binormal(correlation)), Level.from_return_period(years), method),
        1 / 2922 / years,
    )
    x, y = contour.hs - 10, (contour.period - 20) / 2
    radius = -ndtri(p) if method in ("iform", "direct-sampling") else np.sqrt(-2 * np.log(p))
    assert np.sqrt((x**2 - 2 * correlation * x * y + y**2) / (1 - correlation**2)) == approx(radius, rel=0.004)
    assert contour.share_outside == approx(np.exp(-(radius**2) / 2), rel=0.15)
    assert contour.hs.argmax() == 0


@pytest.mark.parametrize("method", METHODS)
def test_a_fitted_models_own_samples_fall_outside_as_often_as_its_contour_says(method):
    joint = fitted(sampled(10, model=swell_and_wind_sea)).model
    contour = draw_contour(climate_of(joint), Level.from_return_period(0.2), method)
    hs, tp = joint.from_normal(*np.random.default_rng(3).standard_normal((2, 200_000)))
    assert is_outside(contour.hs, contour.period, hs=hs, period=tp).mean() == approx(contour.share_outside, rel=0.2)


@pytest.mark.parametrize("years", [0.2, 100])
def test_sea_states_piled_on_a_models_edge_do_not_swell_the_highest_density_contour(years):
    climate = climate_of(fitted(sampled(10, model=swell_and_wind_sea), period="pca").model)
    iform, isorm, densest = (draw_contour(climate, Level.from_return_period(years), m).hs[0] for m in METHODS[:3])
    assert iform < densest < 1.05 * isorm


@given(st.integers(0, 1000))
def test_outside_agrees_with_matplotlib(seed):
    rng, angle = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 30, endpoint=False)
    outline, (hs, period) = rng.uniform(0.3, 1, 30) * [np.cos(angle), np.sin(angle)], rng.uniform(-1, 1, (2, 200))
    inside = Path(outline.T).contains_points(np.column_stack([hs, period]))
    assert np.array_equal(is_outside(*outline, hs=hs, period=period), ~inside)


@pytest.mark.parametrize("method", METHODS)
def test_the_band_lies_between_the_resampled_contours_at_its_confidence(method):
    shifts = 0.5 * ndtri((np.arange(100) + 0.5) / 100)
    climate = climate_of(Binormal(), resamples=tuple(replace(Binormal(), mean_hs=10 + shift) for shift in shifts))
    contour, reach = draw_contour(climate, CENTURY, method, confidence=0.8), 0.5 * ndtri(0.9)
    top, band = contour.hs[0], contour.band
    assert band.max_hs == approx((top - reach, top + reach), abs=0.02)
    assert (band.inner[0].max(), band.outer[0].max()) == approx(band.max_hs, abs=0.03)
    assert not is_outside(contour.hs, contour.period, hs=band.inner[0], period=band.inner[1]).any()
    hs, period = band.outer[:, band.outer[0] > 13]
    assert np.hypot(hs - 10 - reach, (period - 20) / 2) == approx(top - 10, abs=0.03)


def test_design_points_run_from_short_periods_over_the_top():
    contour = draw_contour(climate_of(Binormal()), CENTURY)
    chosen, radius = contour.design_points(5), CENTURY.reliability_index(2922)
    assert contour.hs[chosen] == approx(10 + radius * np.array([0, 0.5**0.5, 1, 0.5**0.5, 0]))
    assert contour.period[chosen] == approx(20 + 2 * radius * np.array([-1, -(0.5**0.5), 0, 0.5**0.5, 1]))
    assert all(0 in contour.design_points(n) and len(set(contour.design_points(n))) == n for n in range(1, 182))
