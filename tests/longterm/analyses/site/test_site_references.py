"""Fits to real records, against other packages and against the records themselves."""

import numpy as np
import pytest
from pytest import approx

import longterm
from tests.shared import real_data, reference


def buoy(name, years, **fit):
    environment = {"records": real_data(f"metocean/ec-benchmark/{name}.txt"), "state_hours": 1, "fit": fit}
    return longterm.contours({"environment": environment}, return_periods=years, resamples=0)


def tips(contour):
    return {"max_hs": contour["hs"][0], "tz_at_max_hs": contour["period"][0], "max_tz": max(contour["period"])}


@pytest.mark.parametrize("name", "ABC")
def test_the_omae2020_fit_meets_virocon_and_its_miss_is_warned_of(name):
    case = reference("contours")["omae2020_hs_tz"]
    expected, within = case["datasets"][name], case["tolerance"]
    found = buoy(name, [1, 20, 50], hs="exponentiated-weibull", period="omae2020", steepness_limit=False)
    hs, period, fit = (found["environment"][key] for key in ("hs", "period", "fit"))
    assert {key: hs[key] for key in expected["hs"]} == approx(expected["hs"], rel=within["parameters_relative"])
    assert [*period["median"], *period["log_sd_hyperbolic"]] == approx(
        [*expected["mu"].values(), *expected["sigma"].values()],
        rel=within["parameters_relative"],
        abs=within["sigma_a_absolute"],
    )
    for contour, points in zip(found["contours"], expected["iform_by_return_period_years"].values(), strict=True):
        assert tips(contour) == approx(points, abs=within["max_hs_m"])
    misses = reference("fidelity")["datasets"][name]["virocon_error_percent"]["get_OMAE2020_Hs_Tz"]
    assert 100 * np.array(fit["fidelity"]["error"]) == approx(misses, abs=1)
    assert any("parts from its record" in warning for warning in found["warnings"])


@pytest.mark.parametrize("name", "ABC")
def test_the_principal_components_meet_mhkit(name):
    [contour] = buoy(name, [20], period="pca", steepness_limit=False)["contours"]
    assert tips(contour) == approx(reference("peers")["mhkit_1.1.2_pca_20_years"][name], abs=0.05)


def test_the_default_model_is_true_to_the_records():
    case, errors = reference("fidelity"), []
    for name, expected in case["datasets"].items():
        found = buoy(name, [100])
        bank = found["environment"]["fit"]["fidelity"]
        assert bank["natural_periods"] == case["natural_periods"]
        assert bank["record"] == approx(expected["record"], rel=0.003)
        assert found["contours"][0]["hs"][0] > 1.1 * found["environment"]["records"]["max_hs"]
        assert not any("parts from its record" in warning for warning in found["warnings"])
        errors += (np.divide(bank["model"], expected["record"]) - 1).tolist()
    assert np.sqrt(np.mean(np.square(errors))) < 0.04
    assert np.abs(errors).max() < 0.12


def test_a_study_of_an_oscillator_gives_the_value_that_the_check_does():
    fitted = buoy("B", [1])["environment"]
    environment = {"state_hours": 1, "spectrum": "pierson-moskowitz", "hs": fitted["hs"], "period": fitted["period"]}
    response = {"kind": "oscillator", "natural_period": 20, "damping_ratio": 0.1}
    results = longterm.run({"environment": environment, "response": response, "analysis": {"return_periods": [1]}})
    assert results.table().long_term[0] == approx(fitted["fit"]["fidelity"]["model"][-1], rel=0.002)
