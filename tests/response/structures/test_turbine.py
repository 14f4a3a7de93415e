"""The floating turbine against closed forms and its float64 reference."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import eigh

from environment.sea_states import SeaState, SeaStates
from longterm.study.loading import load_study
from response.structures.turbine.field import WaveField
from response.time_domain.lanes import LANES
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import TAPS, Band
from response.waves.linear import random_waves, wavenumber
from tests.response.structures.turbine_reference import NAMES, Reference, frequencies, in_kernel
from tests.turbines import ballasted_sway, plain_tower, refined, sway

G, RHO = 9.81, 1025.0
AREA, DRAFT, LEG, TOP, SPRING = np.pi * 16, 80.0, 120.0, 140.0, 2e10 / 120  # of the plain tower
MASS, FIRST, SECOND = (3000 * TOP ** (n + 1) / (n + 1) + 3e6 * 5**n + 2e5 * TOP**n for n in range(3))
TENSION, RIGHTING = G * (RHO * AREA * DRAFT - MASS), G * (RHO * AREA * DRAFT**2 / 2 - FIRST)
# The reference takes fewer steps on a soft leg. That rings among the waves' periods, so it needs more damping.
SOFT_LEG = {"leg": {"length": 50.0, "axial_stiffness": 1e9}, "stiffness_damping": 0.1}


def simulator_of(study, duration=200.0, jobs=1):
    return load_study(study).structure(jobs=jobs, duration=duration).model


def test_an_upright_tower_pulls_with_its_buoyancy_less_its_weight():
    static = simulator_of(plain_tower()).static()
    assert static["cardan_force"] == approx(TENSION / (1 + RHO * G * AREA / SPRING), rel=1e-9)
    assert static["top_displacement"] == static["moment"] == 0


def test_a_cone_displaces_its_own_volume():
    cone = [{"length": 160.0, "diameter": [12.0, 4.0], "mass": 3000.0}]
    stiff = {"length": LEG, "axial_stiffness": 1e13}
    volume = np.pi * DRAFT / 12 * (12**2 + 12 * 8 + 8**2)
    static = simulator_of(plain_tower(sections=cone, leg=stiff)).static()
    assert static["cardan_force"] == approx(G * (RHO * volume - MASS - 20 * 3000), rel=1e-4)


@settings(max_examples=8)
@given(force=st.floats(100, 5000), height=st.floats(0, TOP), speed=st.floats(0, 0.1))
def test_small_steady_loads_give_the_linear_offset_and_moment(force, height, speed):
    current = {"current": {"z": [0.0], "speed": [speed]}}
    static = simulator_of(plain_tower(thrust={"force": force, "height": height}, environment=current)).static()
    drag, above = RHO * 8 * DRAFT * speed**2 / 2, 3000 * 60**2 / 2 + 2e5 * 60
    pitch = (force * height + drag * DRAFT / 2) / RIGHTING
    assert static["top_displacement"] == approx((force + drag) * LEG / TENSION + TOP * pitch, rel=5e-3)
    assert static["moment"] == approx(force * max(height - DRAFT, 0) + G * above * pitch, rel=5e-3)


@settings(max_examples=6)
@given(ca=st.floats(0, 2), across=st.floats(0, 1e6), along=st.floats(0, 1e6))
def test_periods_are_those_of_a_double_pendulum_and_a_spring(ca, across, along):
    total, first, second = (ca * RHO * AREA * DRAFT ** (n + 1) / (n + 1) for n in range(3))
    mass = [[MASS + total + across, FIRST + first], [FIRST + first, SECOND + second]]
    squares = [*eigh(np.diag([TENSION / LEG, RIGHTING]), mass)[0], (SPRING + RHO * G * AREA) / (MASS + along)]
    periods = simulator_of(plain_tower(ca=ca, keel_added_mass=[across, along])).periods()
    assert periods == approx(2 * np.pi / np.sqrt(squares), rel=3e-3)


@pytest.mark.parametrize("period", [3.5, 6.0, 12.0, 20.0])
def test_a_small_wave_gives_the_linear_response(period):
    """A little drag lets the start die out."""
    omega, height = 2 * np.pi / period, 0.2
    k = wavenumber(omega, 200.0).item()
    s = (np.arange(8000) + 0.5) * DRAFT / 8000
    push = 2 * RHO * AREA * G * k * np.cosh(k * (s + LEG)) / np.cosh(k * 200) * height / 2 * DRAFT / 8000
    total, first, second = (RHO * AREA * DRAFT ** (n + 1) / (n + 1) for n in range(3))
    mass = np.array([[MASS + total, FIRST + first], [FIRST + first, SECOND + second]])
    x, pitch = np.linalg.solve(np.diag([TENSION / LEG, RIGHTING]) - omega**2 * mass, [push.sum(), push @ s])
    found = simulator_of(plain_tower()).regular_histories(height, period)
    moment = omega**2 * (3000 * 60**2 / 2 * (x + 120 * pitch) + 2e5 * 60 * (x + TOP * pitch))
    moment += G * (3000 * 60**2 / 2 + 2e5 * 60) * pitch
    keel = RHO * G * AREA * height / 2 * np.cosh(k * LEG) / np.cosh(k * 200)
    whole = round(found["moment"].time[-1] / period) * period
    turn = np.exp(1j * omega * found["moment"].time) * 2 * found["moment"].time[1] / whole
    amplitude = {name: abs(turn @ (each.at(0) - each.at(0).mean())) for name, each in found.items()}
    assert amplitude["top_acceleration"] == approx(omega**2 * abs(x + TOP * pitch), rel=0.015)
    assert amplitude["moment"] == approx(abs(moment), rel=0.015)
    assert amplitude["cardan_force"] == approx(keel, rel=0.015, abs=100)


@pytest.mark.parametrize(("period", "incident"), [(10.0, 229.4e3), (14.0, 203.9e3), (17.0, 138.1e3), (22.0, 33.1e3)])
def test_the_leg_carries_the_pressure_on_the_keel_and_the_cones(period, incident):
    """Capytaine's Froude-Krylov force for each metre of amplitude, from `benchmarks/turbine.py diffraction`."""
    found, _ = simulator_of(sway(thrust=None, keel_added_mass=None)).regular(0.2, period)
    assert (found["cardan_force"] - found["least_tension"]) / 0.2 == approx(incident, rel=0.02)


def released(study, pose, seconds):
    """The extremes and the series of one run in calm water."""
    stepper = simulator_of(study)._stepper(Band(0))
    stepper.afloat.pose = np.array(pose)
    calm = np.zeros((len(stepper.transfer(np.ones(1))), 2 * seconds + TAPS, LANES), np.float32)
    found, series = stepper.record(calm, 1, Schedule(step=0.5, substeps=16, ramp=1.0, keep=(0.0, seconds)))
    return {name: each[0] for name, each in found.items()}, {name: each[:, 0] for name, each in series.items()}


def test_free_decay_keeps_its_energy_without_drag_and_loses_it_with():
    """Released with the leg upright and the tower at 3 degrees. Its mean square motion measures its energy."""

    def kept(cd):
        top = released(plain_tower(cd=cd, ca=0.0), [0, 0, np.radians(3)], 3000)[1]["top_displacement"]
        return np.mean(top[-8000:] ** 2) / np.mean(top[:8000] ** 2)

    assert kept(0.0) == approx(1, abs=0.015)
    assert kept(1.0) < 0.1


def test_a_slack_leg_snaps_with_the_energy_of_the_fall():
    """The tower is pushed down by 0.5 m and let go."""
    found, series = released(plain_tower(stiffness_damping=0.001), [0, -0.5, 0], 3)
    work = TENSION * 0.5 + RHO * G * AREA * 0.5**2 / 2
    assert series["cardan_force"][0] == series["cardan_force"].min() == 0
    assert found["cardan_force"] == approx(TENSION + np.sqrt(2 * SPRING * work - TENSION**2), rel=0.015)


@pytest.mark.parametrize(
    ("hs", "tp", "keys"),
    [
        (21.0, 18.0, {}),
        (5.0, 7.0, {"thrust": {"force": 6e5}, "environment": {"current": {"z": [0.0, -90.0], "speed": [1.0, 0.2]}}}),
    ],
)
def test_the_kernel_follows_the_reference(hs, tp, keys):
    simulator = simulator_of(sway(**SOFT_LEG, **keys))
    band = simulator.band(tp)
    omega = frequencies(band, 60)
    waves = random_waves(simulator.sea.spectrum, omega, hs=hs, tp=tp, seed=2).amplitude
    _, fast, time = in_kernel(simulator, band, [waves], seconds=60, ramp=20, hs=hs, tp=tp)
    slow = Reference(simulator.afloat, omega, waves, ramp=20).run(time)
    for name in NAMES:
        assert np.abs(fast[name][:, 0] - slow[name]).max() < 0.03 * np.ptp(slow[name]), name


@pytest.mark.parametrize("finer", [{"steps": 4}, {"slices": 4}])
def test_step_and_slices_are_converged_on_the_steep_side_of_the_rarest_contour(finer):
    cases = SeaStates(np.repeat([18.9, 15.6, 10.8, 9.0], 4), np.repeat([17.0, 13.9, 9.7, 8.0], 4)), np.arange(16)
    usual = simulator_of(sway()).simulate(*cases)
    with refined(**finer):
        fine = simulator_of(sway()).simulate(*cases)
    for name in NAMES:
        assert 0 < np.abs(usual[name] / fine[name] - 1).max() < 0.025, name


def test_the_state_at_rest_is_one_for_the_reference_and_the_kernel():
    current = {"current": {"z": [0.0, -150.0], "speed": [1.2, 0.3]}}
    simulator = simulator_of(sway(thrust={"force": 9e5}, environment=current))
    afloat, static = simulator.afloat, simulator.static()
    state = np.append(afloat.pose - [0, afloat.draft, 0], np.zeros(3))
    rates, responses = Reference(afloat, np.ones(1), np.zeros(1), ramp=1).solve(0.0, state)
    assert np.abs(rates * [1, 1, 100]).max() < 2e-3
    assert responses[3] == approx(static["moment"], rel=5e-3)
    calm = simulator.simulate(SeaStates(np.array([1e-6]), np.array([12.0])), np.array([0]))
    assert {name: each[0] for name, each in calm.items()} == approx(static, rel=1e-3, abs=1e-3)


@settings(max_examples=10)
@given(depth=st.floats(40, 2000), share=st.floats(0.2, 0.9), pitch=st.floats(-0.3, 0.3), x=st.floats(-30, 30))
def test_the_field_holds_the_pressure_of_storm_waves_where_the_tower_goes(depth, share, pitch, x):
    draft, omega = min(share * depth, 200), np.array([0.25, 0.4, 0.7, 1.1])
    field, z = WaveField.around(draft=draft, pitch=pitch, depth=depth, band=Band(0)), np.linspace(-draft, 0, 9)
    x, k = x + z * np.tan(pitch), wavenumber(omega, depth)
    terms = (field.powers(x, z)[..., None] * [1, 1j]).reshape(len(z), -1).real
    exact = np.cosh(np.outer(z + depth, k)) / np.cosh(k * depth) * np.exp(-1j * np.outer(x, k))
    assert terms @ field.transfer(omega) * 1j * omega == approx(exact, abs=0.015)


@pytest.fixture(scope="module")
def heavy():
    return simulator_of(ballasted_sway())


def test_least_tension_goes_on_smoothly_below_zero(heavy):
    least = heavy.simulate(SeaStates(np.linspace(5, 10.5, 16), np.full(16, 14.0)), np.full(16, 3))["least_tension"]
    assert least[0] > 2e5 > -1e5 > least[-1]
    assert np.diff(least) == approx(np.diff(least).mean(), rel=0.3)


@settings(max_examples=4)
@given(hs=st.floats(0.5, 18), tp=st.floats(9, 20), seed=st.integers(0, 2**31), place=st.integers(0, 19))
def test_a_run_has_the_same_bits_in_any_batch(heavy, hs, tp, seed, place):
    alone = heavy.simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]))
    others = np.insert(np.full(19, 20.0), place, hs), np.insert(np.full(19, 16.0), place, tp)
    among = heavy.simulate(SeaStates(*others), np.insert(np.arange(19), place, seed))
    assert {name: x[0] for name, x in alone.items()} == {name: x[place] for name, x in among.items()}


def test_it_pickles_as_its_inputs(heavy):
    cases, packed = (SeaStates.of(SeaState(9.0, 12.0)), np.array([5])), pickle.dumps(heavy)
    assert len(packed) < 5000
    assert pickle.loads(packed).simulate(*cases) == heavy.simulate(*cases)


def test_the_series_hold_the_maxima():
    simulator, cases = simulator_of(sway()), (SeaStates.of(SeaState(12.0, 14.0)), np.array([1]))
    ((_, series),) = simulator.histories(*cases, lambda run: {name: each.at(0) for name, each in run.items()})
    found = simulator.simulate(*cases)
    assert series["moment"].min() < 0 < series["moment"].max()
    assert series["cardan_force"].min() == approx(found["least_tension"][0], rel=5e-3)
    for name in NAMES:
        assert np.abs(series[name]).max() == approx(found[name][0], rel=5e-3)
