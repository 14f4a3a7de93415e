"""The unit that a simulator declares, against the unit of an S–N curve or a limit."""

import numpy as np
import pytest
from pytest import approx

import longterm
from tests.studies import example

TIME = np.arange(0, 900, 0.25)
SEA = {"hs": 5, "tp": 10, "seeds": 8}
DEPTH = {"environment.depth": [133]}


def fatigue(unit, per_mpa, **curve):
    def history(hs, tp, seed):
        return TIME, {"stress": per_mpa * 10 * hs * np.sin(2 * np.pi * TIME / tp)}

    study = example("crest")
    study["response"] = {"kind": "python", "series": history, "units": {"stress": unit}, "run_hours": 0.25}
    study["fatigue"] = {"runs": 24, "curves": {"stress": {"log_a": 12.164, "m": 3, "range_unit": "MPa", **curve}}}
    return longterm.fatigue(study)


def damage(found):
    return found["responses"]["stress"]["yearly_damage"]["value"]


def moment_study(unit):
    def maximum(hs, tp, seed):
        return {"moment": 400 * hs * np.random.default_rng(seed).gumbel(1, 0.05)}

    study = example("crest")
    study["response"] = {"kind": "python", "function": maximum, "units": {"moment": unit}}
    return study


def of_limits(found):
    return [warning for warning in found["warnings"] if "--limit" in warning]


@pytest.mark.parametrize(("unit", "per_mpa"), [("GPa", 1e-3), ("bar", 10), ("kN/cm^2", 0.1)])
def test_a_series_in_a_rarer_unit_is_converted(unit, per_mpa):
    assert damage(fatigue(unit, per_mpa)) == approx(damage(fatigue("MPa", 1)), rel=1e-6)


def test_a_scale_that_contradicts_the_units_is_named():
    [warning] = [each for each in fatigue("GPa", 1e-3, scale=100)["warnings"] if "scale = 100" in each]
    assert "1 GPa is 1000 MPa" in warning
    assert not [each for each in fatigue("GPa", 1e-3, scale=1000)["warnings"] if "scale" in each]


def test_a_series_declared_a_thousand_times_too_small_is_named():
    assert [each for each in fatigue("kPa", 1)["warnings"] if "series is in kPa" in each and "MPa" in each]


def test_a_limit_with_a_unit_is_converted():
    found = longterm.sweep(moment_study("kN m"), DEPTH, limits="moment<=3 MN m", **SEA)
    assert found["limits"]["moment"]["value"] == approx(3000)
    assert found["rows"][0]["limits"] == {"moment": "met"}
    assert of_limits(found) == []


@pytest.mark.parametrize(("unit", "words"), [("kN m", "in MPa, but moment is in kN m"), ("", "response.units")])
def test_a_limit_that_cannot_be_converted_is_refused(unit, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.sweep(moment_study(unit), DEPTH, limits="moment=300 MPa", **SEA)


@pytest.mark.parametrize(("limit", "likely"), [(3e6, "N m"), (3, "MN m")])
def test_a_bare_limit_in_another_unit_is_named(limit, likely):
    study = moment_study("kN m")
    [warning] = of_limits(longterm.sweep(study, DEPTH, limits={"moment": limit}, **SEA))
    assert "taken in kN m" in warning
    assert f"If it is in {likely}," in warning
    assert of_limits(longterm.sweep(study, DEPTH, limits={"moment": 3000}, **SEA)) == []


def test_an_envelope_names_a_limit_in_another_unit():
    [warning] = of_limits(longterm.sweep(moment_study("kN m"), envelope=True, limits={"moment": 3}, seeds=8))
    assert "If it is in MN m" in warning
