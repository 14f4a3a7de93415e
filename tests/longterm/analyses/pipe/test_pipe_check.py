import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from longterm import InputError, check_pipe
from tests.longterm.output.test_formats import assert_within, sample

# Dashtizadeh (2014), Appendix B, which has no strength factor and adds the whole dynamic tension to the static.
SCRIPT = {
    "inner_diameter": 0.495,
    "wall": 0.037,
    "yield_strength": 555e6,
    "tensile_strength": 621e6,
    "strength_factor": 1.0,
    "environmental_moment": 3249e3,
    "functional_tension": 2439e3,
    "environmental_tension": 2512e3,
    "internal_pressure": 1600 * 9.81 * 34.57,
    "external_pressure": 101325 + 1025 * 9.81 * 34.57,
}
PLAIN = {"inner_diameter": 0.495, "grade": "X80", "environmental_moment": 3e6}


def flags(arguments):
    return [word for key, value in arguments.items() for word in ("--" + key.replace("_", "-"), value)]


def test_the_utilisation_of_dashtizadeh(command):
    outcome = command("pipe", *flags(SCRIPT), "--json")
    assert outcome.json["utilisation"] == approx(0.9456, abs=5e-5)
    assert outcome.json == check_pipe(**SCRIPT)
    assert "counts twice" in outcome.err
    assert_within(sample("pipe-1.json"), outcome.json)
    assert all(words in command("pipe", *flags(SCRIPT)).out for words in ("0.9456", "35.31 mm", "October 2010"))


@pytest.mark.parametrize(
    ("fy", "fu", "moment", "dynamic", "static", "solved", "published"),
    [
        (448, 531, 3244, 2515, 2441.8, 41.59, 41.8),
        (555, 621, 3219, 2511, 2438, 35.04, 35.4),
        (690, 760, 3193, 2507, 2434.3, 28.87, 28.9),
    ],
)
def test_the_walls_of_dashtizadeh(fy, fu, moment, dynamic, static, solved, published):
    steel = {"wall": None, "yield_strength": fy * 1e6, "tensile_strength": fu * 1e6}
    loads = {"environmental_moment": moment, "environmental_tension": dynamic, "functional_tension": static}
    found = check_pipe(**SCRIPT | steel | {key: 1e3 * value for key, value in loads.items()})
    assert 1e3 * found["least_wall"] == approx(solved, abs=0.005)
    assert 1e3 * found["least_wall"] == approx(published, rel=0.015)
    assert found["utilisation"] == approx(1)


def test_the_least_wall_against_bursting_has_a_closed_form():
    found = check_pipe(
        outer_diameter=0.3239,
        grade="x65",
        internal_pressure=30e6,
        safety_class="High",
        corrosion_allowance=0.003,
        fabrication_tolerance=0.125,
    )
    t1 = 0.3239 / (4 / np.sqrt(3) * 0.96 * 450e6 / (1.15 * 1.26 * 33e6) + 1)
    assert found["least_wall"] == approx((t1 + 0.003) / 0.875)
    assert (found["governing_check"], found["pipe"]["outer_diameter"]) == ("burst", approx(0.3239))


def test_a_least_wall_past_the_formulas_is_warned_of_beside_a_sound_one():
    assert check_pipe(**PLAIN, wall=0.04)["warnings"] == []
    found = check_pipe(**PLAIN | {"environmental_moment": 5e5}, wall=0.04)
    (warning,) = found["warnings"]
    assert f"least wall has a D/t of {0.495 / found['least_wall'] + 2:.1f}" in warning


def test_an_emptied_pipe_is_checked_at_its_least_pressure():
    deep = PLAIN | {"wall": 0.03, "external_pressure": 20e6}
    emptied = check_pipe(**deep, internal_pressure=21e6, least_internal_pressure=0)
    assert emptied["utilisations"] == check_pipe(**deep)["utilisations"] | {"burst": emptied["utilisations"]["burst"]}


def test_limit_states_and_classes_scale_pure_bending():
    def utilisation(**keys):
        return check_pipe(**PLAIN, wall=0.04, **keys)["utilisation"] / check_pipe(**PLAIN, wall=0.04)["utilisation"]

    assert utilisation(limit_state="als") == approx(1 / 1.3)
    assert utilisation(limit_state="sls") == approx(1 / 1.3 / 1.15)
    assert utilisation(safety_class="low") == approx(1.04 / 1.14)
    assert utilisation(strength_factor=1, material_factor=np.float64(1.15)) == approx(0.96)


@given(
    moment=st.floats(1e5, 3e6),
    tension=st.floats(-5e6, 5e6),
    inside=st.floats(0, 40e6),
    outside=st.floats(0, 30e6),
    stress_factor=st.sampled_from([None, 0.67]),
)
def test_the_least_wall_passes_and_a_thinner_one_fails(moment, tension, inside, outside, stress_factor):
    keys = PLAIN | {"environmental_moment": moment, "functional_tension": tension, "stress_factor": stress_factor}
    keys |= {"internal_pressure": inside, "external_pressure": outside}
    found = check_pipe(**keys)
    assert 1 - 1e-6 < max(found["utilisations"].values()) <= 1
    assert any("fails" in words for words in check_pipe(**keys, wall=0.99 * found["least_wall"])["warnings"])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"environmental_moment": 3e9}, "no wall is thick enough"),
        ({"environmental_moment": 3249}, "N m and Pa"),
        ({"internal_pressure": 35}, "in MPa, write 3.5e7"),
        ({"environmental_moment": 3249, "internal_pressure": 16e6}, "in kN m, write 3.249e6"),
        ({"functional_tension": -2439, "wall": 0.037}, "in kN, write -2.439e6"),
    ],
)
def test_loads_in_the_wrong_units_get_a_warning(command, change, words):
    outcome = command("pipe", *flags(PLAIN | change))
    assert outcome.code == 0
    assert words in outcome.err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"grade": "X85"}, "Choose from: X42"),
        ({"grade": None}, "Give the pipe a grade"),
        ({"yield_strength": 5e8}, "either grade"),
        ({"grade": None, "yield_strength": 555, "tensile_strength": 621}, "555e6"),
        ({"grade": None, "yield_strength": 6e8, "tensile_strength": 5e8}, "Swap them"),
        ({"inner_diameter": None}, "give inner_diameter or outer_diameter"),
        ({"inner_diameter": None, "outer_diameter": 0.1, "wall": 0.06}, "no bore"),
        ({"wall": 37}, "wall: must be less"),
        ({"wall": 0.01, "corrosion_allowance": 0.01}, "leave nothing"),
        ({"environmental_moment": 0}, "no load"),
        ({"environmental_moment": float("nan")}, "environmental_moment: must be"),
        ({"safety_class": "medium"}, "'normal'"),
        ({"internal_pressure": 2e6, "incidental_pressure": 1e6}, "must lie"),
    ],
)
def test_bad_input_is_refused_with_its_cause(change, words):
    with pytest.raises(InputError, match=words):
        check_pipe(**PLAIN | change)
