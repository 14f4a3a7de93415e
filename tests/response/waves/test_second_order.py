from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from environment.common.constants import GRAVITY
from environment.errors import InputError
from environment.spectra.shapes import Jonswap
from response.waves.kinematics import Band, ProfileBasis, Sampling
from response.waves.linear import WaveTrain, wavenumber
from response.waves.second_order import SecondOrder, check_second_order, cutoff, second_order_basis
from tests.response.waves.second_order_checks import (
    at_heights,
    plain_sum,
    sharma_dean,
    simulated_crests,
    spread_directions,
    zero_crossing_crests,
)
from tests.shared import reference

OMEGA = 2 * np.pi / 36 * np.arange(1.0, 19)  # the third has a period of 12 s, and the fourth of 9 s
DIFFERENCE, TWICE_LONG, SUM, TWICE_SHORT = 0, 5, 6, 7
STILL_WATER = np.zeros(1)
# From linearwavetheory 2026.7.13.0, for waves of 12 s along x and of 9 s at an angle: depth, angle in degrees, and
# the elevation and both velocities at still water, of the sum and of the difference.
LINEARWAVETHEORY = [
    (40.0, 60, (0.0235492, -0.0106025, -0.00811123), (0.00493246, 0.00155157, -0.0101786)),
    (15.0, 25, (0.195713, 0.14928, 0.0391268), (-0.0513202, -0.0254418, -0.0537049)),
    (300.0, 140, (-0.0126669, 0.00685208, -0.0216387), (0.0340703, 0.0014302, -0.00069197)),
]


def two_waves(long, short, depth, *, angle=None, z=STILL_WATER):
    """The bound waves of a pair, in a basis so rich that it adds no error."""
    basis, amplitude = ProfileBasis(depth, 30.0, 14), np.zeros(len(OMEGA), complex)
    amplitude[2:4] = long, short
    directions = None if angle is None else [angle * (np.arange(len(OMEGA)) == 3)]
    found = SecondOrder(OMEGA, basis).amplitudes([WaveTrain(OMEGA, amplitude)], [2.0], directions)
    return at_heights(found[..., 0], basis, z)


def random_sea(hs, tp, depth, seed, duration=300):
    sampling = Sampling.covering(duration, Band.holding(tp))
    waves = SecondOrder(sampling.omega, second_order_basis(depth, sampling.band))
    return waves, sampling.waves(Jonswap(3.3), hs=hs, tp=tp, seed=seed)


def test_the_reference_pair():
    case = reference("nonlinear_waves")["second_order"]
    expected = np.zeros(len(OMEGA))
    expected[[DIFFERENCE, SUM, TWICE_LONG, TWICE_SHORT]] = case["difference"], case["sum"], *case["self"]
    assert 2 * np.pi / OMEGA[2:4] == approx(case["T"])
    assert two_waves(*case["a"], case["d"])[0] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("depth", [15.0, 40.0])
def test_one_wave_is_a_stokes_wave_of_second_order(depth):
    a, z, k = 1.5 * np.exp(0.7j), np.linspace(-depth, 0, 5), wavenumber(OMEGA[2], depth)
    found, sinh = two_waves(a, 0, depth, z=z), np.sinh(k * depth)
    assert found[0, TWICE_LONG] == approx(
        a**2 * k / 4 * np.cosh(k * depth) * (2 + np.cosh(2 * k * depth)) / sinh**3, 1e-5
    )
    velocity = 0.75 * a**2 * OMEGA[2] * k * np.cosh(2 * k * (z + depth)) / sinh**4
    assert found[1:, TWICE_LONG] == approx(velocity, abs=1e-3 * abs(velocity[-1]))
    assert not np.delete(found, TWICE_LONG, axis=1).any()


@pytest.mark.parametrize(("depth", "degrees", "of_sum", "of_difference"), LINEARWAVETHEORY, ids=["40", "15", "300"])
def test_crossing_waves_are_those_of_linearwavetheory(depth, degrees, of_sum, of_difference):
    found = two_waves(1, 1, depth, angle=np.radians(degrees))
    assert found[:, SUM] == approx(of_sum, rel=1e-3)
    assert found[:, DIFFERENCE] == approx(of_difference, rel=1e-3)


def surface_residuals(scale, angle, depth=25.0):
    """What two waves and their bound waves leave of the exact kinematic and dynamic conditions, on their surface."""
    a, omega = scale * np.array([1.0, 0.7j]), OMEGA[2:4]
    k = wavenumber(omega, depth) * np.exp([0, 1j * angle])  # horizontal vectors are x + iy
    bound = two_waves(*a, depth, angle=angle)[:, [DIFFERENCE, TWICE_LONG, SUM, TWICE_SHORT]]
    mix = np.array([[1, 0], [0, 1], [-1, 1], [2, 0], [1, 1], [0, 2]])
    omega, k = mix @ omega, mix @ k
    along = (bound[1] * k[2:].real + bound[2] * k[2:].imag) / np.abs(k[2:]) ** 2
    phase = np.exp(1j * np.linspace(0, 36, 200, endpoint=False)[:, None] * omega)
    surface, potential = np.append(a, bound[0]) * phase, 1j * np.append(GRAVITY * a / omega[:2], along) * phase
    height, size = surface.real.sum(axis=1), np.abs(k)
    level, rise = (f(size * (height[:, None] + depth)) / np.cosh(size * depth) for f in (np.cosh, np.sinh))
    velocity, slope = (potential * level).imag @ k, surface.imag @ k
    upward = (potential * rise).real @ size
    kinematic = -surface.imag @ omega + (velocity * slope.conj()).real - upward
    dynamic = -(potential * level).imag @ omega + (np.abs(velocity) ** 2 + upward**2) / 2 + GRAVITY * height
    return np.array([kinematic.std(), dynamic.std()])


@pytest.mark.parametrize("degrees", [0, 35, 90, 180])
def test_the_free_surface_conditions_are_met_up_to_the_cube_of_the_amplitude(degrees):
    high, low = (surface_residuals(scale, np.radians(degrees)) for scale in (0.1, 0.05))
    assert high / low == approx(8, rel=0.02)


@given(
    st.sampled_from([(3.0, 8.0, 15.0), (15.0, 16.0, 110.0), (2.0, 9.0, 133.0), (5.0, 9.0, 3000.0), (2.5, 6.0, 133.0)]),
    st.integers(0, 1000),
    st.floats(60, 120),
    st.booleans(),
)
def test_the_fast_sum_is_the_plain_one(state, seed, duration, is_spread):
    (hs, tp, depth), (waves, train) = state, random_sea(*state, seed, duration)
    direction, z = spread_directions(len(train.omega), seed) * is_spread, -depth * np.linspace(0, 1, 8) ** 3
    fast = waves.amplitudes([train], [cutoff(hs, tp)], [direction] if is_spread else None)
    fast = at_heights(fast[..., 0], waves.basis, z)
    exact = plain_sum(train, cutoff(hs, tp), direction, depth, z)[: len(fast)]
    error, size = np.linalg.norm(fast - exact, axis=1), np.linalg.norm(exact, axis=1)
    assert error[0] < 1e-4 * size[0]
    assert error[1:].max() < 0.01 * size[1]


def test_the_close_frequencies_of_a_long_record_survive_single_precision():
    waves, train = random_sea(6.0, 11.0, 20.0, 1, duration=86400)
    peak = np.searchsorted(train.omega, 0.57)
    kept = np.abs(np.arange(len(train.omega)) - peak) < 20
    found = waves.amplitudes([WaveTrain(train.omega, train.amplitude * kept)], [1.0], None)[0, :39, 0]
    omega, a = train.omega[kept], train.amplitude[kept]
    exact = [
        sharma_dean(omega[gap:], 0, omega[:-gap], 0, -1, 20.0, STILL_WATER)[0] @ (a[gap:] * a[:-gap].conj())
        for gap in range(1, 40)
    ]
    assert np.linalg.norm(found - exact) < 1e-3 * np.linalg.norm(exact)


def test_turning_the_sea_turns_the_velocity_and_keeps_the_surface():
    waves, train = random_sea(10.0, 13.0, 133.0, 2)
    planar = waves.amplitudes([train], [1.4], None)[..., 0]
    turned = waves.amplitudes([train], [1.4], [np.full(len(train.omega), 2.0)])[..., 0]
    expected = np.vstack([planar[:1], planar[1:] * np.cos(2.0), planar[1:] * np.sin(2.0)])
    assert np.abs(turned - expected).max() < 1e-4 * np.abs(planar).max()


def test_a_run_is_the_same_in_any_batch_and_thread():
    heights = np.linspace(1, 16, 16)
    waves, _ = random_sea(1.0, 12.0, 133.0, 0)
    trains = [random_sea(hs, 12.0, 133.0, seed)[1] for seed, hs in enumerate(heights)]
    runs = trains, [cutoff(hs, 12.0) for hs in heights], [spread_directions(len(waves.omega), n) for n in range(16)]
    together = waves.amplitudes(*runs)
    with ThreadPoolExecutor(3) as pool:
        alone = list(pool.map(lambda *run: waves.amplitudes(*([each] for each in run)), *runs))
    assert together.dtype == np.complex64 and together.shape == (1 + 2 * waves.basis.terms, len(waves.omega), 16)
    assert np.array_equal(together, np.concatenate(alone, axis=2))


def test_calm_water_and_waves_above_the_cutoff_bind_nothing():
    waves, train = random_sea(10.0, 13.0, 133.0, 2)
    short = WaveTrain(train.omega, train.amplitude * (train.omega > 1.4))
    assert not waves.amplitudes([WaveTrain(train.omega, 0 * train.amplitude), short, train], [1.4, 1.4, 0], None).any()


def test_too_long_a_record_is_refused():
    waves, train = random_sea(2.0, 9.0, 133.0, 0, duration=30 * 3600)
    with pytest.raises(InputError, match=r"too long for second-order waves.* under 27 hours"):
        waves.amplitudes([train], [cutoff(2.0, 9.0)], None)


def test_crests_are_read_between_the_samples():
    assert zero_crossing_crests(3 * np.cos(2 * np.pi * np.arange(161) / 16.1 + 1)) == approx(np.full(10, 3), rel=1e-3)


@pytest.mark.parametrize(
    "case", [case for case in reference("waves")["forristall"]["cases"] if case["dim"] == 2], ids=lambda c: str(c["d"])
)
def test_the_crest_of_one_wave_in_a_thousand_is_forristalls(case):
    # About 75,000 waves give a standard error of 1%. Linear crests are a tenth lower.
    runs = simulated_crests(
        Jonswap(3.3), case["Hs"], case["Tp"], case["d"], seeds=range(300), duration=250 * case["Tm02"]
    )
    crests = np.concatenate([second_order for _, second_order in runs])
    assert np.quantile(crests, 0.999) == approx(case["crest_at_exceedance_0_001"], rel=0.04)


@pytest.mark.parametrize("state", [(15, 16, 110), (10, 13, 40), (5, 9, 300), (21.9, 22.1, 133), (0.1, 3, 20)], ids=str)
def test_ordinary_seas_raise_no_doubt(state):
    assert not list(check_second_order(*state))


def test_shallow_water_is_named():
    [diagnostic] = check_second_order(5, 14, 15)
    assert "Ursell number" in diagnostic and diagnostic.code == "ursell-number"
