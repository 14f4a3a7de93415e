"""The floating turbine as a user meets it: keys, errors and warnings."""

import numpy as np
import pytest
from pytest import approx

import longterm
from environment.errors import InputError
from environment.sea_states import SeaState
from longterm.study.loading import load_study
from response.structures.turbine import stepper
from tests.turbines import ballasted_sway, plain_tower, sway


def leg(length, stiffness=2e10):
    return {"leg": {"length": length, "axial_stiffness": stiffness}}


def masses(low, high=2e5):
    return {"masses": [{"height": 5.0, "mass": low}, {"height": 140.0, "mass": high}]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (masses(8e6), "would sink: its mass is 8.62e"),
        (masses(4e6), r"no tension in it: it floats freely at a draft of 89.67 m.*less than 110.3 m"),
        (masses(1e6, 1.5e6), "would capsize: about the cardan"),
        ({"thrust": {"force": 6e7}}, r"would (capsize|be pulled under).* at \d+% of the thrust"),
        ({"thrust": {"force": -6e7}}, r"would (capsize|be pulled under).* at \d+% of the thrust"),
        ({"environment": {"current": {"z": [0.0], "speed": [9.0]}}}, "of the thrust and the current"),
        (leg(50.0), "does not pierce the surface.*cannot reach"),
        (leg(0.0), "leg.length"),
        (leg(200.0), "keel out of the water"),
        (leg(120.0, 1e14), "too short to integrate"),
        (masses(3.5015e6), "next to nothing holds it"),
        ({"thrust": {"force": 1e5, "height": 300.0}}, "thrust.height, 300 m, is far above the tower"),
        ({"sections": [{"length": 140.0, "diameter": [8.0, 7.0, 6.0], "mass": 3e3}]}, "diameter"),
    ],
)
def test_a_tower_that_cannot_stand_is_refused_before_any_run(keys, words):
    with pytest.raises(InputError, match=words):
        load_study(plain_tower(**keys)).structure()


def test_the_example_has_the_thesis_s_slow_periods():
    assert load_study(sway()).structure().periods[:2] == approx([80, 30], rel=0.11)


def warnings_of(study, hs, tp):
    return " ".join(longterm.simulate(study, hs=hs, tp=tp, seeds=4, duration=300, jobs=1)["warnings"])


def test_the_thesis_s_sea_state_gives_no_warning():
    assert not warnings_of(sway(), 16.4, 17)


@pytest.mark.parametrize(
    ("study", "hs", "tp", "words"),
    [
        (ballasted_sway(), 15, 14, "least_tension: the leg goes slack"),
        (sway(thrust={"force": 1.8e6}), 21, 22, "the tower tilts by 3"),
        (sway(thrust={"force": 2e6}), 2, 10, "at rest the tower leans"),
        (plain_tower(), 1, 4.2, "diffraction"),
        (plain_tower(**leg(66.0), **masses(5e6, 1e4)), 12, 14, "the top of the tower goes under water"),
        (plain_tower(**leg(920.0), environment={"depth": 1000.0}, cd=3.0), 22, 17, "holds the waves only within"),
    ],
)
def test_it_warns_outside_its_range(study, hs, tp, words):
    assert words in warnings_of(study, hs, tp)


def test_a_regular_wave_is_checked_too():
    structure = load_study(plain_tower(**leg(64.0), **masses(5e6, 1e4))).structure(jobs=1)
    assert "goes under water" in " ".join(structure.validity.check_wave(14.0, 14.0))
    assert not list(structure.validity.check_wave(2.0, 14.0))


def test_a_regular_wave_that_bounces_the_tower_says_so():
    with pytest.raises(InputError, match="the leg goes slack in a wave 22 m high at 14 s"):
        longterm.simulate(ballasted_sway(), wave_height=22, wave_period=14)


def test_a_capsize_is_an_error_in_a_run_and_a_warning_in_a_trial(monkeypatch):
    monkeypatch.setattr(stepper, "CAPSIZED", np.radians(5))
    with pytest.raises(InputError, match="the tower capsized at Hs 16 m"):
        warnings_of(sway(), 16, 17)
    validity = load_study(sway()).structure(jobs=1).validity
    assert "capsizes in some runs" in " ".join(validity.check_sea(SeaState(16.0, 17.0)))


def test_a_long_term_least_tension_below_zero_is_slack():
    """The analysis holds a least value as its negative."""
    structure = load_study(sway()).structure(jobs=1)
    assert "goes slack" in " ".join(structure.check_signed_value("least_tension", 1e3))
    assert not list(structure.check_signed_value("least_tension", -1e3))


def maxima_of(seeds, duration, **waves):
    found = longterm.simulate(sway(waves=waves), hs=16.4, tp=17, seeds=seeds, duration=duration, jobs=1)
    return np.array([each["maxima"] for each in found["responses"].values()])


def test_windows_round_the_highest_waves_hold_most_of_the_whole_run_s_extremes():
    ratios = maxima_of(8, 1800, spool={"crests": 3, "troughs": 3}) / maxima_of(8, 1800)
    assert np.median(ratios, axis=1) == approx(1, abs=0.02)
    assert (ratios != 1).any()


def test_many_components_of_equal_area_give_the_usual_extremes():
    ratios = maxima_of(32, 900, equal_area={"components": 300}).mean(axis=1) / maxima_of(32, 900).mean(axis=1)
    assert ratios == approx(1, abs=0.1)
    assert (ratios != 1).all()
