"""FORM, SORM and the corrections to the contour method, against closed forms."""

from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

import longterm
from environment.climate import Climate
from environment.probability import Level
from environment.sea_states import SeaStates
from reliability.long_term.analysis import analyse_distribution
from reliability.long_term.form import inverse_form_and_sorm
from reliability.settings import CorrectionSettings, Settings
from tests.studies import NORTH_SEA, drilling_riser

LEVEL = Level.from_q(1e-2)
BETA = stats.norm.isf(-np.log1p(-1e-2) / 2920)


class Plane:
    """A climate whose Hs and period are the standard normal values themselves, plus 20."""

    states_per_year, resamples, joint = 2920, (), property(lambda self: self)
    extreme_hs = Climate.extreme_hs

    def from_normal(self, u1, u2):
        return u1 + 20, u2 + 20

    def sea_states(self, u1, u2):
        return SeaStates(*self.from_normal(u1, u2))

    def peak_period(self, hs, period):
        return period

    def marginal_hs(self, u):
        return u + 20

    def variant(self, draw):
        return self


@dataclass
class Normal:
    mean: np.ndarray
    sd: float

    def log_cdf(self, x):
        return special.log_ndtr((x - self.mean) / self.sd)

    def quantile(self, probability):
        return self.mean + self.sd * special.ndtri(probability)


@dataclass
class Paraboloid:
    curvature: float
    sd: float

    def short_term(self, states):
        return Normal(states.hs + self.curvature * (states.tp - 20) ** 2 / 2, self.sd)


@pytest.mark.parametrize("sd", [0.01, 0.5, 2.0])
@pytest.mark.parametrize("curvature", [0.0, -0.4, 0.08])
def test_form_is_exact_on_a_plane_and_sorm_follows_breitung_on_a_paraboloid(curvature, sd):
    found, size = inverse_form_and_sorm(Plane(), Paraboloid(curvature, sd), LEVEL), np.hypot(1, sd)
    assert found["inverse_form"] == approx(20 + size * BETA, abs=1e-3)
    p = stats.norm.sf(BETA)
    index = optimize.brentq(lambda b: stats.norm.sf(b) / np.sqrt(1 - b * curvature / size) - p, 3, 6)
    assert found["inverse_sorm"] == approx(20 + size * index, abs=0.01)

    def exceedance(x):
        return integrate.quad(lambda u: stats.norm.pdf(u) * stats.norm.sf((x - curvature * u**2 / 2) / size), -9, 9)[0]

    assert found["inverse_sorm"] == approx(20 + optimize.brentq(lambda x: np.log(exceedance(x) / p), 1, 15), abs=0.03)


def test_sorm_gives_no_value_where_the_limit_is_as_round_as_the_sphere():
    class Ring:
        def short_term(self, states):
            return Normal(np.hypot(states.hs - 20, states.tp - 20), 0.3)

    assert inverse_form_and_sorm(Plane(), Ring(), LEVEL)["inverse_sorm"] is None


def test_the_four_corrections_and_their_matching_settings_on_a_plane():
    sd, asked = 0.5, CorrectionSettings(omission=0.1, factor=1.1, percentile=0.85, duration_hours=12)
    settings = Settings(levels=(LEVEL,), corrections=asked, form=False)
    found = analyse_distribution(Plane(), Paraboloid(0.0, sd), settings).levels[0].corrections
    x, median = 20 + np.hypot(1, sd) * BETA, 20 + BETA
    fraction = stats.norm.cdf(x, median, sd)
    wanted = {
        "inflated_contour": (20 + BETA / np.sqrt(0.9), sd**2 / (1 + sd**2)),
        "factor": (1.1 * median, x / median),
        "percentile": (stats.norm.ppf(0.85, median, sd), fraction),
        "duration": (stats.norm.ppf(0.5**0.25, median, sd), 3 * np.log(0.5) / np.log(fraction)),
    }
    assert found.keys() == wanted.keys()
    for name, (value, matching) in wanted.items():
        assert (found[name].value.value, found[name].matching) == approx((value, matching), rel=1e-3)
        assert found[name].error.value == approx(value / x - 1, abs=1e-4)


def test_each_correction_at_its_matching_setting_has_no_error():
    def corrections(**keys):
        response = {"kind": "oscillator", "natural_period": 9.0, "damping_ratio": 0.1}
        study = {"environment": NORTH_SEA, "response": response, "analysis": {"q": 0.01, "corrections": keys}}
        return longterm.run(study).to_dict()["responses"]["displacement"]["levels"][0]["corrections"]

    usual = corrections()
    keys = zip(("omission", "factor", "percentile", "duration_hours"), usual.values(), strict=True)
    matched = corrections(**{key: each["matching_setting"] for key, each in keys})
    assert all(abs(each["error"]["value"]) > 0.005 for each in usual.values())
    assert [each["error"]["value"] for each in matched.values()] == approx([0] * 4, abs=1e-4)


@pytest.mark.slow
def test_on_the_drilling_riser_the_surface_and_importance_sampling_agree():
    study = drilling_riser()
    study["analysis"] |= {"q": 0.63, "max_runs": 150, "sampling_runs": 700, "form": False}
    for response in longterm.run(study).to_dict()["responses"].values():
        [level] = response["levels"]
        (low, high), sampled = level["long_term"]["interval"], level["methods"]["importance_sampling"]
        assert sampled["interval"][0] < high
        assert low < sampled["interval"][1] < 1.15 * sampled["value"]


@pytest.mark.slow
def test_the_interval_of_a_record_and_a_simulator_splits_into_its_sources(tmp_path):
    def maximum(hs, tp, seed):
        return hs * (1 + 0.08 * np.random.default_rng(seed).gumbel())

    record = longterm.write_example("hindcast", tmp_path).with_name("synthetic_hindcast.csv")

    def level(**fit):
        study = {"environment": {"records": record, "fit": fit}, "response": {"kind": "python", "function": maximum}}
        results = longterm.run(study | {"analysis": {"q": 0.01, "max_runs": 300, "form": False}})
        return results.to_dict()["responses"]["response"]["levels"][0]

    usual = level()
    sources, whole = usual["uncertainty"], np.ptp(usual["long_term"]["interval"]) / 2
    assert np.hypot(sources["runs"], sources["record"]) == approx(whole, rel=0.12)
    assert (sources["largest"], sources["record"] > 2 * sources["runs"]) == ("record", True)
    assert sources["more_runs"][-1]["half_width"] > 0.85 * whole
    other = sources["models"]["fit.hs = weibull"]
    assert other == approx(level(hs="weibull")["long_term"]["value"], abs=sources["runs"])
    assert sources["model"] >= abs(other - usual["long_term"]["value"]) > 0
