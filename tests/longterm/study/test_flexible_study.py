"""What a flexible riser's study refuses, and warns of, before any run."""

import pytest

import longterm
from environment.sea_states import SeaState
from longterm.study.loading import load_study
from tests.lines import line_study, reference_line, steep_wave

SECTION = steep_wave()["response"]["sections"][0] | {"length": 450.0}
STIFFENER = {"length": 6.0, "base_diameter": 1.4, "tip_diameter": 0.45, "modulus": 1.5e8}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"bottom": {"x": -500.0}}, "565 m long and cannot reach"),
        ({"offset": 300.0}, "cannot reach"),
        ({"sections": [SECTION], "bottom": {"x": -20.0}}, "too long to hang clear"),
        ({"bottom": {"x": -141.7, "z": -400.0}}, "bottom.z = -400 m is under the seabed"),
        ({"forced": {"heave": 1.0}}, "both move the top end"),
        ({"top": {"z": 21.4, "stiffener": STIFFENER}}, "stiffener needs a clamped end"),
        ({"top": {"z": 21.4, "clamped": True, "stiffener": STIFFENER | {"tip_diameter": 0.2}}}, "narrows"),
        ({"equivalent_damping": {"curvature": 0.02, "period": 10.0}}, "stands in for the loop"),
        ({"sections": [SECTION | {"knees": [0.012]}]}, "3 slopes and knees has 1"),
        ({"sections": [SECTION | {"knees": [0.031, 0.012]}]}, "knees must rise"),
        ({"sections": [SECTION | {"bending_stiffness": [3.5e5, 9.6e5, 8.8e6]}]}, "must fall"),
    ],
)
def test_a_line_that_cannot_be_is_refused_with_the_cause(keys, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.inspect(steep_wave(**keys))


def test_a_bend_at_rest_past_the_least_radius_is_reported():
    (warning,) = longterm.inspect(steep_wave(least_radius=15.0))["warnings"]
    assert "radius of 11.2 m, past its least_radius of 15 m" in warning


@pytest.mark.parametrize(("stiffness", "curvature", "is_doubted"), [(1e4, 0.018, 1), (1e6, 0.018, 0), (1e6, 0.03, 1)])
def test_a_kink_at_the_touchdown_is_doubted(stiffness, curvature, is_doubted):
    pipe = {"length": 1400, "mass": 150, "diameter": 0.3, "axial_stiffness": 7e8, "bending_stiffness": stiffness}
    structure = load_study(line_study(1000, [pipe], {"x": -600}, {"z": -10})).structure()  # 0.012 1/m at rest
    assert sum("kink" in doubt for doubt in structure.validity.check_value("curvature", curvature)) == is_doubted


def test_a_hog_that_the_waves_may_uncover_is_reported():
    study = reference_line("lazy_wave", top={"z": -1.0})
    study["environment"]["depth"], study["response"]["bottom"] = 90.0, {"x": -570.0}
    study["response"]["sections"][1] |= {"diameter": 0.8}
    structure = load_study(study).structure()
    depth = -structure.line["turns"][0]["z"]
    assert not any("uncover" in doubt for doubt in structure.validity.check_sea(SeaState(0.9 * depth, 14)))
    assert any("uncover the hog" in doubt for doubt in structure.validity.check_sea(SeaState(1.1 * depth, 14)))
