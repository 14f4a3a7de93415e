import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import longterm
from environment.errors import InputError
from environment.levels import Level
from environment.marginals import LoNoWe, Weibull
from tests.shared import reference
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


def test_iform_meets_virocon():
    case = reference("contours")["fixed_model"]
    environment = {
        "state_hours": case["state_hours"],
        "hs": {key: case["hs"][key] for key in ("scale", "shape", "location")},
        "period": {"kind": "tz", "log_mean": [0.1, 1.489, 0.1901], "log_sd": [0.04, 0.1748, 0.2243]},
    }
    [contour] = longterm.contours({"environment": environment}, return_periods=[case["return_period_years"]])[
        "contours"
    ]
    expected = case["contours"]["iform"]
    assert max(contour["hs"]) == approx(expected["max_hs"], abs=expected["tolerance_hs"])
    assert max(contour["period"]) == approx(expected["max_tz"], abs=expected["tolerance_tz"])


def test_the_example_site_meets_the_points_of_its_source():
    contours = longterm.contours(drilling_riser(), return_periods=[1, 10, 100, 10_000])["contours"]
    assert [contour["hs"][0] for contour in contours] == approx([11.8, 14.5, 17.0, 21.9], abs=0.055)
    assert [contour["period"][0] for contour in contours] == approx([16.1, 17.7, 19.2, 22.1], abs=0.1)
