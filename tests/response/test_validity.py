from math import pi

import pytest

from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from response.loads.validity import check_diffraction
from response.validity import Combined, Validity
from response.waves.validity import check_breaking

WAVELENGTH = 9.81 * 8**2 / (2 * pi)  # at 8 s, in deep water


@pytest.mark.parametrize(("share", "codes"), [(0.199, []), (0.201, ["morison-diffraction"])])
def test_diffraction_begins_at_a_fifth_of_the_wavelength(share, codes):
    found = check_diffraction("hull", lambda distance: share * WAVELENGTH, period=8, depth=1000)
    assert [each.code for each in found] == codes


@pytest.mark.parametrize(("step", "is_warned"), [(0.24, True), (0.26, False)])
def test_a_wide_part_diffracts_only_near_the_surface(step, is_warned):
    found = check_diffraction("hull", lambda distance: 50 if distance > step * WAVELENGTH else 5, period=8, depth=1000)
    assert bool(list(found)) == is_warned


@pytest.mark.parametrize(
    ("hs", "depth", "codes"), [(16, None, []), (18, None, ["sea-too-steep"]), (11, 20, ["sea-depth-limited"])]
)
def test_a_sea_breaks_by_its_steepness_or_the_depth(hs, depth, codes):
    assert [each.code for each in check_breaking(SeaState(hs, 15), depth)] == codes


def test_combined_parts_are_each_asked():
    class Taut(Validity):
        def check_value(self, name, value):
            yield Diagnostic("slack-line", f"{name} is {value}.")

    combined = Combined(Taut(), Validity(), Combined(Taut()))
    assert list(combined.check_value("tension", -1)) == ["tension is -1."] * 2
    assert combined.limits_values and not Combined(Validity()).limits_values


def test_no_check_is_left_out_of_a_combination():
    assert {name for name in vars(Validity) if name.startswith("check_")} <= set(vars(Combined))
