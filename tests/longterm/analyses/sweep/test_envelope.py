import numpy as np
import pytest
from pytest import approx
from scipy import stats

from environment.climate import Climate
from environment.models.components import PrincipalComponents
from environment.models.given_hs import peak_periods, share_below
from environment.sea_states import SeaStates
from environment.spectra.shapes import Jonswap
from longterm import sweep
from response.analytic.crest import Crest
from response.waves.sea import Current, Sea
from tests.longterm.analyses.sweep.known import HS, Y90, function, known, period, root, share
from tests.studies import NORTH_SEA, holds, north_sea_states


def envelope(study, limits, vary=(), **asked):
    found = sweep(study, vary, envelope=True, limits=limits, **asked)
    return [row["envelope"] for row in found["rows"]], " ".join(found["warnings"])


@pytest.mark.painted
def test_the_limiting_hs_falls_with_offset_to_either_side(tmp_path):
    rows, warnings = envelope(known(), {"load": 6}, "response.offset=-7,-2,0,4", out=tmp_path)
    assert rows[0]["hs"] == rows[0]["share_of_time"] == {"value": 0, "interval": None}
    for row, offset in zip(rows[1:], (2, 0, 4), strict=True):
        hs = (6 - offset) / (1 + 0.1 * Y90)
        assert holds(row["hs"], hs)
        assert np.ptp(row["hs"]["interval"]) < 0.25 * hs
        assert holds(row["share_of_time"], HS.cdf(hs))
        assert row["share_below_hs"]["value"] == approx(HS.cdf(row["hs"]["value"]), rel=1e-3)
    assert not warnings
    assert (tmp_path / "sweep.html").read_text(encoding="utf-8").count("<img") == 2
    assert (tmp_path / "sweep.csv").read_text().count("limiting_hs") == 4


def test_long_periods_govern_a_response_that_grows_with_them():
    (found,), _ = envelope(function(lambda hs, tp, seed: hs * tp), {"response": 50})
    hs = root(lambda hs: hs * period(hs).ppf(0.975) - 50)
    assert (found["hs"]["value"], found["tp"]) == approx((hs, 50 / hs), rel=1e-3)
    assert found["hs"]["interval"] is None
    assert found["share_of_time"]["value"] == approx(share(lambda hs: period(hs).cdf(50 / hs)), abs=3e-3)


def test_a_response_that_falls_again_stops_at_its_first_crossing():
    (found,), _ = envelope(function(lambda hs, tp, seed: np.exp(-(((hs - 3) / 2) ** 2))), {"response": np.exp(-0.25)})
    assert found["hs"]["value"] == approx(2, rel=1e-3)
    assert found["share_below_hs"]["value"] == approx(HS.cdf(2), abs=1e-3)
    assert found["share_of_time"]["value"] == approx(HS.cdf(2) + HS.sf(4), abs=0.01)


@pytest.mark.parametrize(
    ("limits", "hs", "governing"),
    [
        ({"load": 5, "gap": 7}, 3, "gap"),
        ({"load": 2, "gap": 7, "burst": 1}, 2, "load"),
        ({"gap": 7, "burst": 0.4}, 0, "burst"),
    ],
)
def test_the_first_limit_to_be_met_governs(limits, hs, governing):
    (found,), _ = envelope(known(scatter=0), limits)
    assert (found["hs"]["value"], found["governing"]) == (approx(hs, rel=1e-4), governing)


def test_a_limit_that_is_never_met_is_warned_of():
    (found,), warnings = envelope(known(), {"load": 90})
    assert (found["governing"], found["hs"]["value"]) == (None, approx(HS.isf(1 / 292_000), rel=1e-3))
    assert "no limit is reached up to the 100-year Hs" in warnings


def test_a_crest_meets_a_plain_sum_over_the_site():
    study = {"environment": NORTH_SEA | {"depth": 100}, "response": {"kind": "crest"}}
    (found,), _ = envelope(study, {"crest": 5}, percentiles=[0.8])
    crest = Crest(sea=Sea(depth=100, spectrum=Jonswap(None), current=Current(z=(0,), speed=(0,)), duration=10_800))
    hs = root(
        lambda hs: crest.short_term(SeaStates(np.full(2, hs), period(hs).ppf([0.025, 0.975]))).quantile(0.8).max() - 5
    )
    assert found["hs"]["value"] == approx(hs, rel=1e-3)
    u1, u2 = (u.ravel() for u in np.meshgrid(np.arange(-5, 5, 0.02), np.arange(-4, 4, 0.1)))
    allowed = crest.short_term(SeaStates(*north_sea_states(u1, u2))).quantile(0.8) <= 5
    expected = np.average(allowed, weights=stats.norm.pdf(u1) * stats.norm.pdf(u2))
    assert found["share_of_time"] == {"value": approx(expected, abs=5e-4), "interval": None}


def test_principal_components_give_the_periods_of_their_own_samples():
    joint = PrincipalComponents(
        kind="tp", angle=1.2, first_mean=9.0, first_shape=150.0, second_mean=(-0.5,), second_sd=(0.2, 0.06)
    )
    hs, tp = joint.from_normal(*np.random.default_rng(1).normal(size=(2, 400_000)))
    climate, scores = Climate(joint=joint, spectrum=Jonswap(None), states_per_year=2920), np.array([-1.96, 0, 1.96])
    sampled = np.quantile(tp[np.abs(hs - 3) < 0.05], stats.norm.cdf(scores))
    assert peak_periods(climate, np.array([3.0]), scores)[0] == approx(sampled, rel=0.015)
    assert share_below(joint, 3.0) == approx(np.mean(hs < 3), abs=3e-3)
