import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from environment.spectra.shapes import Jonswap
from response.waves.kinematics import LEAD, TAPS, Band, ProfileBasis, Sampling, interpolation_taps
from response.waves.linear import wavenumber
from response.waves.sea import Current
from tests.response.structures.unreduced import wheeler


@given(st.floats(0.02, 15), st.floats(1, 5000))
def test_the_wavenumber_solves_the_dispersion_relation(omega, depth):
    k = wavenumber(omega, depth)
    assert 9.81 * k * np.tanh(k * depth) == approx(omega**2, rel=1e-10)


def test_wheeler_maps_the_surface_to_zero_and_keeps_the_seabed():
    assert wheeler(np.array([7.0, -50.0, -21.5]), 7.0, 50.0) == approx([0, -50, -25])


@pytest.mark.parametrize("depth", [15.0, 133.0, 3000.0])
def test_the_few_series_give_the_velocity_at_every_depth(depth):
    basis, omega, z = (
        ProfileBasis.fitted(depth, Band(0)),
        np.array([0.2, 0.5, 1.0]),
        -(np.linspace(0, 1, 50) ** 3) * depth,
    )
    k = wavenumber(omega, depth)
    exact = omega * np.cosh(k * (z[:, None] + depth)) / np.sinh(k * depth)
    assert np.abs((basis.polynomials(z) @ basis.transfer(omega) - exact) / exact[0]).max() < 0.005


def test_the_sea_is_gaussian_with_the_right_variance_and_its_own_scatter():
    sampling = Sampling.covering(3600, Band(0))
    assert sampling.samples * sampling.band.step >= 3600
    trains = [sampling.waves(Jonswap(3.3), hs=8.0, tp=12.0, seed=seed) for seed in range(16)]
    [elevation] = sampling.synthesise(trains, np.ones((1, len(trains[0].omega)), complex))
    assert 4 * elevation.std() == approx(8.0, rel=0.025)
    assert stats.kurtosis(elevation, axis=None, fisher=False) == approx(3.0, abs=0.15)
    assert 0.015 < elevation.std(axis=0).std() / 2 < 0.06  # fixed amplitudes would give none


def test_in_the_lower_half_of_the_band_interpolation_matches_the_sum_of_waves():
    sampling = Sampling.covering(200, Band(0))
    waves = sampling.waves(Jonswap(3.3), hs=8.0, tp=12.0, seed=1)
    waves.amplitude[waves.omega > sampling.band.highest / 2] = 0
    series = sampling.synthesise([waves], np.ones((1, len(waves.omega)), complex))[0, :, 0]
    t = (100 + np.arange(4) / 4) * sampling.band.step
    for order, taps in enumerate(interpolation_taps(sampling.band.step, 4)):
        exact = (np.exp(1j * np.outer(t, waves.omega)) @ (waves.amplitude * (1j * waves.omega) ** order)).real
        assert taps @ series[100 : 100 + TAPS] == approx(exact, abs=0.002)
    assert series[LEAD] == approx(waves.amplitude.sum().real, abs=1e-4)


@given(st.dictionaries(st.integers(-300, 0), st.floats(-2, 2), min_size=1, max_size=6), st.floats(0, 400))
def test_the_hinges_are_the_current_profile(profile, below):
    current = Current(z=tuple(map(float, profile)), speed=tuple(profile.values()))
    surface, hinges = current.as_hinges()
    assert surface + hinges[:, 1] @ np.minimum(below, hinges[:, 0]) == approx(current.at(-below), abs=1e-9)
