from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from longterm import InputError, fit_gumbel
from reliability.extremes.gumbel import Method, estimate
from tests.shared import reference

REFERENCE = reference("gumbel")
SAMPLE = REFERENCE["sample"]
NAMES = {
    "moments": "moments",
    "ml": "likelihood",
    "lsq": "least_squares_x_on_y",
    "lsq-y": "least_squares_y_on_x",
    "pwm": "weighted_moments",
}


@pytest.mark.parametrize(("method", "name"), NAMES.items())
def test_fits_meet_the_reference(method, name):
    fit, wanted = fit_gumbel(SAMPLE, method=method), REFERENCE["fits"][name]
    found = [fit.location.value, fit.scale.value, *(fit.percentile(p).value for p in (0.85, 0.87, 0.9))]
    assert found == approx([wanted[key] for key in ("a", "b", "p85", "p87", "p90")], rel=REFERENCE["fits"]["rtol"])


def test_the_default_interval_is_the_exact_one():
    wanted = REFERENCE["exact_interval"]
    assert fit_gumbel(SAMPLE).percentile(0.9).interval == approx(wanted["p90_interval"], rel=wanted["rtol"])


def test_monte_carlo_meets_the_reference():
    fit, wanted = fit_gumbel(SAMPLE, interval="monte-carlo"), REFERENCE["monte_carlo"]
    for name, draws in (("a", fit.draws.location), ("b", fit.draws.scale), ("p90", fit.draws.quantile(0.9))):
        assert draws.mean() == approx(wanted[name]["mean"], rel=wanted["rtol"])
        assert draws.std() == approx(wanted[name]["sd"], rel=wanted["rtol_sd"])
    assert fit.percentile(0.9).interval == approx(wanted["p90_range"], rel=wanted["rtol"])


@pytest.mark.parametrize(
    ("interval", "coverage"), [("pivot", 0.95), ("monte-carlo", REFERENCE["monte_carlo"]["true_coverage"])]
)
def test_how_often_each_interval_holds(interval, coverage):
    fit = fit_gumbel(SAMPLE, interval=interval)
    low, high = (np.array(fit.percentile(0.9).interval) - fit.location.value) / fit.scale.value
    fresh = estimate(np.sort(np.random.default_rng(5).gumbel(size=(100_000, 26))), "moments")
    truth = (stats.gumbel_r.ppf(0.9) - fresh.location) / fresh.scale
    assert np.mean((low < truth) & (truth < high)) == approx(coverage, abs=REFERENCE["monte_carlo"]["atol_coverage"])


@pytest.mark.parametrize("method", ["moments", "ml"])
def test_goodness_of_fit_meets_the_reference(method):
    fit, wanted = fit_gumbel(SAMPLE, method=method), REFERENCE["goodness_of_fit"]
    for name, found in (("KS", fit.kolmogorov_smirnov), ("AD", fit.anderson_darling)):
        assert found.statistic == approx(wanted[NAMES[method]][name]["statistic"], rel=wanted["rtol"])
        assert found.p_value == approx(wanted[NAMES[method]][name]["p_value"], abs=wanted["atol_p_value"])


@pytest.mark.parametrize(
    ("size", "wanted"), [*REFERENCE["seeds_needed"]["relative_half_width"].items(), (50_000, 0.00145)]
)
def test_the_interval_narrows_with_the_seeds(size, wanted):
    """The last width is the 200-seed one carried on as 1/sqrt(n)."""
    fit, moments = fit_gumbel(np.random.default_rng(1).gumbel(size=int(size))), REFERENCE["fits"]["moments"]
    width = np.ptp(fit.percentile(0.9).interval) / 2 / fit.scale.value * moments["b"] / moments["p90"]
    assert width == approx(wanted, rel=REFERENCE["seeds_needed"]["rtol"])


@given(st.sampled_from(get_args(Method)), st.integers(3, 60), st.floats(-1e5, 1e5), st.floats(-12, 12))
def test_a_fit_is_unchanged_by_a_shift_or_a_change_of_unit(method, size, shift, exponent):
    sample, unit = np.sort(np.random.default_rng(size).gumbel(size=size)), 10.0**exponent
    plain, moved = estimate(sample, method), estimate((sample + shift) * unit, method)
    assert (moved.location / unit - shift, moved.scale / unit) == approx((plain.location, plain.scale), abs=1e-8)


@given(st.lists(st.integers(-1000, 1000), min_size=3, max_size=40).filter(lambda values: len(set(values)) > 1))
def test_the_likelihood_fit_matches_scipy_on_awkward_samples(values):
    fit = estimate(np.sort(np.array(values, float)), "ml")
    assert (fit.location, fit.scale) == approx(stats.gumbel_r.fit(values), rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("maxima", "cause"),
    [([0.1] * 7, "are equal"), ([1, 2], "at least 3"), ([1, 2, np.nan], "finite"), (["a", "b", "c"], "numbers")],
)
def test_samples_that_cannot_be_fitted(maxima, cause):
    with pytest.raises(InputError, match=cause):
        fit_gumbel(maxima)
