import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from environment.errors import InputError
from response.waves.linear import depth_profile, surface_velocity
from response.waves.stokes import HARMONICS, StokesWave, check_regular_wave
from tests.shared import reference

# From raschii 2.0.0: height, period, depth; wavelength, crest, elevation at T/5; and the velocity at the crest, at
# half depth at T/3, and at the seabed under the crest.
RASCHII = [
    (5.0, 10.0, 15.0, 113.4259, 3.145005, 0.1560305, 3.071809, -0.9089851, 1.675014),
    (3.0, 5.0, 20.0, 40.9929, 1.687824, 0.2817701, 2.35903, -0.2019046, 0.1662136),
    (15.0, 13.0, 133.0, 270.9034, 8.190076, 1.672546, 4.298031, -0.3938489, 0.3218087),
    (12.0, 16.0, 45.0, 304.124, 7.151472, 0.7485703, 4.06802, -1.235736, 2.201514),
]


@pytest.mark.parametrize("case", reference("nonlinear_waves")["stokes5"]["cases"], ids=str)
def test_the_reference_waves(case):
    wave = StokesWave(*case[:3])
    assert [wave.wavelength, wave.crest, wave.velocity(np.array([wave.crest])).sum()] == approx(case[3:], rel=1e-6)


@pytest.mark.parametrize("case", RASCHII, ids=lambda case: str(case[:3]))
def test_the_surface_and_the_velocity_are_those_of_raschii(case):
    wave = StokesWave(*case[:3])
    top, middle, seabed = wave.velocity(np.array([wave.crest, -wave.depth / 2, -wave.depth]))
    fifth, third = np.cos(2 * np.pi / 5 * HARMONICS), np.cos(2 * np.pi / 3 * HARMONICS)
    found = [wave.wavelength, wave.crest, wave.elevation @ fifth, top.sum(), middle @ third, seabed.sum()]
    assert found == approx(case[3:], rel=2e-6)


@pytest.mark.parametrize("depth", [8.0, 133.0, 11000.0])
def test_a_low_wave_is_linear(depth):
    wave, omega, z = StokesWave(1e-4, 7.0, depth), np.array([2 * np.pi / 7]), -depth * np.linspace(0, 1, 9) ** 4
    linear = 5e-5 * depth_profile(omega, z, depth) * surface_velocity(omega, depth)
    assert wave.velocity(z)[:, :1] == approx(linear, rel=1e-6, abs=1e-15)


@given(st.floats(0.01, 40), st.floats(1, 30), st.floats(0, 4.05).map(lambda power: 10**power))
def test_any_wave_is_refused_by_name_or_has_its_height_and_a_crest_slower_than_itself(height, period, depth):
    try:
        wave = StokesWave(height, period, depth)
    except InputError as refusal:
        assert "breaking" in str(refusal) or "too shallow" in str(refusal)
        assert list(check_regular_wave(height, period, depth, is_linear=False)) == [str(refusal)]
        return
    assert wave.crest - wave.elevation @ (-1.0) ** HARMONICS == approx(height)
    assert wave.crest >= height / 2
    under_crest = wave.velocity(np.linspace(-depth, wave.crest, 20)).sum(axis=1)
    assert np.all(under_crest >= 0) and under_crest.max() == under_crest[-1] < wave.wavelength / period


@pytest.mark.parametrize(
    ("wave", "cause"),
    [
        ((28, 10, 300), "breaking"),
        ((1e6, 10, 300), "breaking"),
        ((9, 10, 10), "breaking"),
        ((3, 20, 10), "Ursell number of 40"),
        ((6, 10, 12), "secondary crest"),
        ((0, 10, 100), "above zero"),
        ((5, np.nan, 100), "finite"),
    ],
    ids=str,
)
def test_a_wave_outside_the_theory_is_refused(wave, cause):
    with pytest.raises(InputError, match=cause):
        StokesWave(*wave)


@pytest.mark.parametrize("is_linear", [True, False])
@pytest.mark.parametrize("wave", [(10, 10, 133), (15, 13, 133), (30, 15, 100), (20, 13, 70), (1, 4, 11000)], ids=str)
def test_ordinary_waves_raise_no_doubt(wave, is_linear):
    assert not list(check_regular_wave(*wave, is_linear=is_linear))


@pytest.mark.parametrize(
    ("wave", "is_linear", "cause"),
    [
        ((28, 10, 300), True, "is a breaking wave"),
        ((20, 10, 300), True, "near breaking"),
        ((23, 10, 300), False, "near breaking"),
        ((3, 20, 10), True, "too shallow for linear"),
        ((2.2, 10, 8), False, "too shallow for fifth-order"),
    ],
    ids=str,
)
def test_diagnostics_name_their_cause(wave, is_linear, cause):
    [diagnostic] = check_regular_wave(*wave, is_linear=is_linear)
    assert cause in diagnostic
