import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import longterm
from environment.errors import InputError
from environment.models.components import PrincipalComponents
from environment.models.conditionals import CopulaPeriod, LognormalPeriod
from environment.models.joint import JointModel
from environment.models.marginals import ExponentiatedWeibull, LoNoWe, Weibull
from environment.probability import Level
from environment.steepness import limiting_hs, limiting_period
from tests.studies import drilling_riser

# The body and the tail meet at 2.9 m, to the digits given.
LONOWE = {"log_mean": 0.77, "log_sd": 0.6565, "threshold": 2.9, "scale": 2.691, "shape": 1.503}


@given(st.floats(0.5, 5), st.floats(0.6, 3), st.floats(0, 1), st.floats(-3, 9))
def test_weibull_matches_scipy_far_into_the_tail(scale, shape, location, u):
    weibull = Weibull(scale=scale, shape=shape, location=location)
    hs = weibull.from_normal(u)
    assert hs == approx(stats.weibull_min.isf(stats.norm.sf(u), shape, location, scale), rel=1e-9)
    assert weibull.to_normal(hs) == approx(u, abs=1e-6)


def test_lonowe_is_lognormal_below_and_weibull_above():
    model, u = LoNoWe(**LONOWE), np.linspace(-5, 8, 2000)
    hs = model.from_normal(u)
    assert hs[u < 0.4] == approx(stats.lognorm.ppf(stats.norm.cdf(u[u < 0.4]), 0.6565, scale=np.exp(0.77)))
    assert hs[u > 0.5] == approx(stats.weibull_min.isf(stats.norm.sf(u[u > 0.5]), 1.503, scale=2.691))
    assert np.all(np.diff(hs) >= 0)
    assert model.to_normal(hs) == approx(u, abs=0.01)


def test_a_variance_given_for_log_sd_is_noticed():
    with pytest.raises(InputError, match="do not meet"):
        LoNoWe(**LONOWE | {"log_sd": 0.6565**2})


@given(st.floats(1e-7, 0.99))
def test_q_and_the_return_period_are_one_level(q):
    level = Level.from_q(q)
    assert Level.from_return_period(level.return_period).q == approx(q, rel=1e-12)
    assert 1 - np.exp(-2920 * level.per_state(2920)) == approx(q, rel=1e-6)


def test_the_example_site_meets_the_points_of_its_source():
    contours = longterm.contours(drilling_riser(), return_periods=[1, 10, 100, 10_000])["contours"]
    assert [contour["hs"][0] for contour in contours] == approx([11.8, 14.5, 17.0, 21.9], abs=0.055)
    assert [contour["period"][0] for contour in contours] == approx([16.1, 17.7, 19.2, 22.1], abs=0.1)


@given(st.floats(0.05, 3), st.floats(0.5, 3), st.floats(0.5, 50), st.floats(-3, 6))
def test_the_exponentiated_weibull_matches_scipy(scale, shape, exponent, u):
    model = ExponentiatedWeibull(scale=scale, shape=shape, exponent=exponent)
    hs = model.from_normal(u)
    assert hs == approx(stats.exponweib.ppf(stats.norm.cdf(u), exponent, shape, scale=scale), rel=1e-5)
    assert model.to_normal(hs) == approx(u, abs=1e-6)
    assert model.to_normal(model.from_normal(15.0)) == approx(15.0)


def test_the_copula_has_its_lognormal_period_and_its_rank_correlation():
    marginal = Weibull(scale=2.0, shape=1.4)
    period = CopulaPeriod(kind="tp", log_mean=2.0, log_sd=0.3, correlation=0.6, hs=marginal)
    hs, tp = JointModel(hs=marginal, period=period).from_normal(*np.random.default_rng(1).standard_normal((2, 50_000)))
    assert (np.log(tp).mean(), np.log(tp).std()) == approx((2.0, 0.3), abs=0.004)
    assert stats.spearmanr(hs, tp).statistic == approx(6 / np.pi * np.arcsin(0.6 / 2), abs=0.01)


@pytest.mark.parametrize("shape", [5.0, 120.0, 5000.0])
def test_the_principal_components_have_an_inverse_gaussian_and_the_hs_of_their_samples(shape):
    model = PrincipalComponents(
        kind="tz", angle=1.1, first_mean=6.0, first_shape=shape, second_mean=(-0.5, 0.0), second_sd=(0.1, 0.02, 0.002)
    )
    u = np.array([-0.5, 0, 2, 5])
    hs, period = model.from_normal(u, 0.0)
    first = stats.invgauss.isf(stats.norm.sf(u), 6.0 / shape, scale=shape)
    assert hs * np.cos(1.1) + period * np.sin(1.1) == approx(first, rel=1e-4)
    sampled = model.from_normal(*np.random.default_rng(2).standard_normal((2, 400_000)))[0]
    assert model.marginal_hs(u[:3]) == approx(np.quantile(sampled, stats.norm.cdf(u[:3])), rel=0.015)


@pytest.mark.parametrize(
    ("kind", "period", "steepness"), [("tz", 4, 1 / 10), ("tz", 14, 1 / 15), ("tp", 8, 1 / 15), ("tp", 15, 1 / 25)]
)
def test_the_limiting_steepness_is_that_of_its_source(kind, period, steepness):
    hs = steepness * 9.81 * period**2 / (2 * np.pi)
    assert (limiting_hs(period, kind), limiting_period(hs, kind)) == approx((hs, period))


def flat_period(median, factor):
    period = LognormalPeriod(kind="tp", log_mean=(np.log(median), 0.0, 1.0), log_spread=(0.04, 0.0, 0.0))
    return JointModel(hs=Weibull(scale=2.5, shape=1.4), period=period, steepness_factor=factor)


@given(st.floats(4, 14), st.floats(1, 2), st.floats(-4, 7))
def test_no_sea_state_passes_the_steepness_limit_and_the_period_keeps_its_spread(median, factor, u1):
    hs, period = flat_period(median, factor).from_normal(np.full(33, u1), np.linspace(-8, 8, 33))
    assert np.all(hs <= 1.0001 * factor * limiting_hs(period, "tp"))
    assert np.all(np.diff(period) >= 0)
    assert np.log(period[18] / period[14]) > 0.7 * 2 * 0.2


def test_the_limit_truncates_the_lognormal():
    u2 = np.linspace(-3, 3, 7)
    hs, period = flat_period(9.0, 1.0).from_normal(np.ones(7), u2)
    cut = np.log(limiting_period(hs[0], "tp") / 9.0) / 0.2
    assert -3 < cut < -1
    assert period == approx(9.0 * np.exp(0.2 * stats.truncnorm.ppf(stats.norm.cdf(u2), cut, np.inf)), rel=1e-3)
