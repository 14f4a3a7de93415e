from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from longterm.study.structures.riser.check_keys import CheckKeys
from longterm.study.structures.riser.pipe_keys import PipeKeys
from response.structures.riser.tensioners import Tensioners
from tests.response.structures.test_riser_codes import X80, riser, section

RISER = riser(section(120))
ANGLES = {
    "lower_angle_deg": np.array([3.0, 1, 1, 1]),
    "upper_angle_deg": np.array([1.0, 5, 1, 1]),
    "lower_mean_angle_deg": np.array([0.0, 0, 1, 0]),
    "upper_mean_angle_deg": np.array([0.0, 0, 0, 0.8]),
}


def build(model=RISER, **keys):
    return CheckKeys.model_validate(keys).build(model)


def test_a_grade_gives_the_least_strengths_and_the_given_diameter_stays():
    pipe = PipeKeys(outer_diameter=0.5334, wall=0.02, contents_density=0, grade="x65").build()
    assert (pipe.inner_diameter, *pipe.strengths()) == approx((0.4934, 450e6, 535e6))
    assert PipeKeys(inner_diameter=0.5, wall=0.02, contents_density=0).build().yield_strength is None


def test_drilling_limits_the_greatest_and_the_mean_angle_of_both_joints():
    assert build(api={}).derived(ANGLES)["api_angle_utilisation"] == approx([3 / 4, 5 / 4, 1 / 2, 0.8 / 2])


def test_not_drilling_allows_nine_tenths_of_each_joints_travel():
    checks = build(api={"mode": "non-drilling", "lower_travel_deg": 10, "upper_travel_deg": 15})
    assert checks.derived(ANGLES)["api_angle_utilisation"] == approx([3 / 9, 5 / 13.5, 1 / 9, 1 / 9])
    assert (checks.api.stress_factor, build(api={}).api.stress_factor) == (0.67, 0.4)
    assert build(api={"method": "B"}).api.stress_factor == 0.67


def test_the_line_tension_of_dashtizadeh():
    """Table 6.6: 1.5 times an effective weight of 1985.74 kN, on three lines of four."""
    lines = Tensioners(lines=4, line_tension=992.87e3, ring_end=(0, 0, 0), vessel_end=(0, 0, 10))
    model = riser(replace(section(100, replace(X80, contents_density=1025)), weight_in_water=19857.4), top_tension=2e6)
    model = replace(model, top_tension=0.0, tensioners=lines)
    checks = build(model, api={"weight_factor": 1.5, "reduction_factor": 1})
    assert checks.static(model) == approx({"api_tension_utilisation": 1})
    assert checks.conventions(model)["Least top tension"].startswith(f"{4 * 992_870} N")


def test_too_little_tension_and_an_unknown_count_of_tensioners_are_warned_of():
    model = replace(RISER, top_tension=8e5)
    [unknown] = build(model, api={}).check_riser(model)
    [low] = build(model, api={"tensioners": 4}).check_riser(model)
    assert "checks.api.tensioners" in unknown
    assert "times the top tension" in low


def test_the_conventions_name_the_editions_and_what_is_unchecked():
    said = build(dnv={"safety_class": "high"}, api={}).conventions(RISER)
    assert all(words in said["DNV check"] for words in ("October 2010", "1.26", "0.96"))
    assert "1993" in said["API check"]
    assert all(code in said["Not checked against a source"] for code in ("DNV", "API"))


@pytest.mark.parametrize(
    ("model", "keys", "words"),
    [
        (RISER, {}, "no code is named"),
        (riser(section(120, None)), {"dnv": {}}, "no pipe"),
        (riser(section(9), section(99, replace(X80, yield_strength=None))), {"dnv": {}}, "section 2"),
        (RISER, {"dnv": {"safety": "low"}}, "safety_class"),
        (RISER, {"dnv": {}, "lowest_contents_z": 50}, "above the contents' top"),
        (RISER, {"dnv": {}, "contents_top_z": -500}, "under the riser's bottom"),
        (RISER, {"api": {}, "lowest_contents_z": -50}, "only the collapse check"),
        (RISER, {"api": {"mode": "non-drilling"}}, "lower_travel_deg"),
        (RISER, {"api": {"tensioners": 1}}, "leaves none"),
    ],
)
def test_bad_keys_are_refused_with_their_cause(model, keys, words):
    with pytest.raises(ValueError, match=words):
        build(model, **keys)
