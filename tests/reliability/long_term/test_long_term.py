"""Quadrature and the contour method against the reference cases."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import special

import longterm
from environment.errors import InputError
from environment.probability import Level
from longterm.analyses.site.analysis import build_site
from longterm.output import documents
from longterm.study.loading import load_study
from reliability.extremes.gumbel import Gumbel
from reliability.long_term.analysis import Settings, analyse_distribution
from reliability.long_term.integration import integrate
from tests.shared import reference
from tests.studies import NORTH_SEA, reference_study

CASES = reference("longterm")["cases"]
AVERAGINGS = [("probability", "F"), ("log", "lnF")]
BUILT_IN = {
    "2_axtreme_crest": ({"kind": "crest"}, {"depth": 110}),
    "5_crest_fixed_gamma": ({"kind": "crest"}, {"depth": 110, "gamma": 3.3}),
    **{
        f"3_oscillator_wn_{natural}": (
            {"kind": "oscillator", "natural_period": 2 * np.pi / natural, "damping_ratio": 0.05},
            {"spectrum": "pierson-moskowitz"},
        )
        for natural in (1, 1.5, 2, 2.5, 4)
    },
}


@dataclass
class Formula:
    distribution: object

    def short_term(self, states):
        return self.distribution(states.hs, states.tp)


def climate_of(study):
    return build_site(load_study(study), []).climate


def analyse(case, distribution, averaging="probability"):
    study = reference_study(case, None, averaging=averaging)
    settings = load_study(study).analysis.build()
    result = analyse_distribution(climate_of(study), Formula(distribution), settings)
    return documents.response(result, "", 1.0, settings)["levels"]


def assert_meets(levels, case, suffix, *, period_over_tp=1.0):
    for level, wanted in zip(levels, case["results"], strict=True):
        contour, worst = level["contour"], level["contour"]["worst"]
        found = [
            level["long_term"]["value"],
            level["hs"],
            contour["median"]["value"],
            contour["percentiles"]["0.9"]["value"],
        ]
        assert found == approx(
            [wanted[key] for key in (f"long_term_{suffix}", "contour_max_Hs", "median", "p90")], rel=case["rtol"]
        )
        assert (worst["hs"], worst["tp"] * period_over_tp) == approx(
            (wanted["worst_Hs"], wanted["worst_period"]), rel=case["rtol_worst_Hs_and_period"]
        )
        assert 100 * contour["equivalent_percentile"]["value"] == approx(
            wanted[f"percentile_{suffix}"], abs=case["atol_percentile_points"]
        )
        assert contour["factor"]["value"] == approx(found[0] / found[2])
        assert level["long_term"]["interval"] is None


@pytest.mark.parametrize(("averaging", "suffix"), AVERAGINGS)
@pytest.mark.parametrize("name", BUILT_IN)
def test_crests_and_oscillators(name, averaging, suffix):
    response, environment = BUILT_IN[name]
    results = longterm.run(reference_study(CASES[name], response, environment=environment, averaging=averaging))
    [found] = results.to_dict()["responses"].values()
    ratio = (1.25 * np.pi) ** -0.25 if "oscillator" in name else 1.0
    assert_meets(found["levels"], CASES[name], suffix, period_over_tp=ratio)


@pytest.mark.parametrize(("averaging", "suffix"), AVERAGINGS)
def test_a_gumbel_response(averaging, suffix):
    def distribution(hs, tp):
        location = 100 * hs * (1 + 0.5 * np.exp(-(((tp - 12) / 3) ** 2)))
        return Gumbel(location, 0.07 * location)

    assert_meets(analyse(CASES["4_gumbel_response"], distribution, averaging), CASES["4_gumbel_response"], suffix)


def test_a_response_with_no_scatter():
    case = CASES["1_deterministic"]
    as_tp = case | {"environment": case["environment"] | {"period": "Tp"}}  # the formula has its own Tp/Tz

    def distribution(hs, tz):
        tp = 1.2796 * tz
        return Gumbel(hs * (4 / (1 + 0.1 * (tp - 25) ** 2) + 1.1 / (1 + 0.05 * (tp - 12.5) ** 2)), 1e-9)

    [level], [wanted] = analyse(as_tp, distribution), case["results"]
    assert level["long_term"]["value"] == approx(wanted["long_term_F"], rel=case["rtol"])
    assert level["contour"]["median"]["value"] == approx(wanted["contour_max_response"], rel=case["rtol"])
    assert [*level["contour"]["worst"].values()] == approx([wanted["worst_Hs"], wanted["worst_period"]], rel=0.02)


@settings(max_examples=10)
@given(st.floats(-8, -1.5))
def test_when_the_response_is_hs_itself_the_long_term_value_is_its_quantile(exponent):
    climate, p = climate_of({"environment": NORTH_SEA}), 10.0**exponent
    long_term = integrate(climate, Formula(lambda hs, tp: Gumbel(hs, 1e-9)), "probability", rarest=p)
    assert long_term.value(p) == approx(0.5026 + 1.9536 * (-np.log(p)) ** (1 / 1.255), rel=5e-4)


def test_the_curve_and_the_contributions_follow_from_the_same_integral():
    climate, level = climate_of({"environment": NORTH_SEA}), Level.from_q(1e-2)
    result = analyse_distribution(climate, Formula(lambda hs, tp: Gumbel(hs, 1e-9)), Settings(levels=(level,)))
    x, q = result.curve
    assert q == approx(-np.expm1(-2920 * np.exp(climate.joint.hs.log_survival(x))), rel=0.01)
    shares, p = result.levels[0].contributions, level.per_state(2920)
    assert shares.hs_points == approx(
        climate.joint.hs.from_normal(-special.ndtri(p * np.array([0.95, 0.5, 0.05]))), rel=2e-3
    )
    assert shares.shares.sum() == approx(1, abs=0.003)


def test_the_domain_widens_until_it_holds_the_integrand():
    """Under ln F averaging, a Gumbel of fixed scale on an exponential Hs has a closed form that lies far out."""
    climate = climate_of({"environment": NORTH_SEA | {"hs": {"scale": 1.0, "shape": 1.0}}})
    long_term = integrate(climate, Formula(lambda hs, tp: Gumbel(hs, 1.15)), "log", rarest=1e-4)
    assert long_term.value(1e-4) == approx(1.15 * np.log(1 / (1 - 1 / 1.15) / -np.log1p(-1e-4)), rel=1e-3)
    with pytest.raises(InputError, match="does not settle"):
        integrate(climate, Formula(lambda hs, tp: Gumbel(hs, 0.9)), "log", rarest=1e-4)
