"""The spar against closed forms, and its time domain against its frequency domain."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.linalg import expm
from scipy.optimize import brentq

from environment.sea_states import SeaState, SeaStates
from longterm.study.loading import load_study
from response.structures.spar.linear import gaussian_drag, in_regular_wave
from response.structures.spar.neglected import drift_coefficients, mathieu_heave
from response.structures.spar.simulator import SparSimulator
from response.waves.kinematics import Band
from tests.spars import neptune, neptune_on_catenaries, oc3

RHO, G, DRAFT, DEPTH, RADIUS = 1025.0, 9.81, 198.8, 588.2, 10.95
AREA, LUMP = np.pi * RADIUS**2, RHO * 2 / 3 * np.pi * RADIUS**3
MASS = RHO * AREA * DRAFT
CURRENT = {"current": {"z": [0.0, -200.0], "speed": [0.8, 0.2]}}


def built(study, duration=None, jobs=1):
    return load_study(study).structure(jobs=jobs, duration=duration).model


def runs(count, hs, tp):
    return SeaStates(np.full(count, float(hs)), np.full(count, float(tp))), np.arange(count)


def wavenumber(omega):
    return brentq(lambda k: G * k * np.tanh(k * DEPTH) - omega**2, 1e-7, 1)


@pytest.mark.parametrize("period", [14, 20, 26, 28.8, 32, 60])
def test_the_heave_rao_meets_its_closed_form(period):
    omega, k, stiffness = 2 * np.pi / period, wavenumber(2 * np.pi / period), RHO * G * AREA
    force = stiffness * np.cosh(k * (DEPTH - DRAFT)) / np.cosh(k * DEPTH)
    force -= LUMP * omega**2 * np.sinh(k * (DEPTH - DRAFT)) / np.sinh(k * DEPTH)
    rao = force / (stiffness - (MASS + LUMP) * omega**2 + 0.04j * omega * np.sqrt(stiffness * (MASS + LUMP)))
    spar = built(neptune(heave_cd=0.0))
    assert in_regular_wave(spar.floater, height=2, period=period).motions[1, 0] == approx(rao, rel=1e-6)
    assert spar.regular(2.0, period)[0]["heave"] == approx(abs(rao), rel=2e-3)


@pytest.mark.parametrize("period", [6, 9, 14, 22])
def test_surge_and_pitch_of_a_free_column_meet_their_closed_form(period):
    """With its weight at mid-draft, the two motions of that point are uncoupled."""
    sections = [{"length": 214.88, "diameter": 2 * RADIUS, "cd": 0.0, "ca": 1.0}]
    mooring = {"fairlead_height": DRAFT / 2, "fairlead_radius": 0.0}
    spar = built(neptune(sections=sections, centre_of_gravity=DRAFT / 2, mooring=mooring, damping_ratio=0.0))
    omega, k = 2 * np.pi / period, wavenumber(2 * np.pi / period)
    top, keel, scale = k * DEPTH, k * (DEPTH - DRAFT), RHO * omega**2 / np.sinh(k * DEPTH)
    force = 2 * AREA * scale * (np.sinh(top) - np.sinh(keel)) / k
    moment = 2 * AREA * scale * (DRAFT / 2 * (np.sinh(top) + np.sinh(keel)) / k - (np.cosh(top) - np.cosh(keel)) / k**2)
    moment += AREA * RADIUS**2 / 4 * scale * np.cosh(keel)
    pitch = moment / (RHO * G * AREA * RADIUS**2 / 4 - omega**2 * MASS * (62.33**2 + DRAFT**2 / 12))
    surge = force / (3 * 28843.18 - omega**2 * 2 * MASS) + pitch * DRAFT / 2
    linear = in_regular_wave(spar.floater, height=0.02, period=period).motions[::2, 0]
    assert linear == approx([1j * surge, 1j * pitch], rel=1e-5)
    found = spar.regular(0.02, period)[0]
    assert (found["surge"], np.radians(found["pitch_deg"])) == approx((abs(surge) / 100, abs(pitch) / 100), rel=5e-3)


def test_the_static_state_meets_its_closed_form():
    spar = built(neptune(steady_force={"force": 1e6, "z": 30.0}, mooring={"pretension": 2e6, "fairlead_radius": 0.0}))
    fairlead, righting = DRAFT - 92.1, G * (MASS * (DRAFT / 2 - 94.8) + RHO * AREA * RADIUS**2 / 4)
    pitch, moved = 1e6 * (30 + fairlead) / righting, 1e6 / (3 * 28843.18)
    expected = [moved + fairlead * pitch, 0, np.degrees(pitch), 2e6 + 28843.18 * moved]
    assert list(spar.static().values()) == approx(expected, rel=1e-3)


def test_a_broken_spring_sends_the_hull_straight_away_from_it():
    """Five springs have a stiffness of 2k along the sixth."""
    floater = built(neptune(mooring={"pretension": 2e6, "broken": 2, "fairlead_radius": 0.0})).floater
    assert floater.pose == approx(np.array([-0.5, -np.sqrt(0.75), 0, 0, 0, 0]) * 2e6 / (2 * 28843.18), abs=1e-5)


@pytest.mark.parametrize(
    "study",
    [neptune(), neptune_on_catenaries(environment=CURRENT, mooring={"broken": 3}), oc3(damping_ratio=0.02)],
    ids=["springs", "broken catenary in a current", "stepped hull"],
)
def test_time_and_frequency_domain_agree_in_a_mild_sea(study):
    structure = load_study(study).structure(jobs=1)
    spectra = structure.spectra(SeaState(2.0, 14.0))
    names = ("surge", "heave", "pitch_deg", f"line_tension_{spectra['line']}")

    def moments(histories):
        return [(series.mean(), series.var()) for series in (histories[name].at(0) for name in names)]

    found = np.mean([each for _, each in structure.series.histories(*runs(16, 2, 14), moments)], axis=0)
    for (mean, variance), linear in zip(found, spectra["responses"].values(), strict=True):
        assert np.sqrt(variance) == approx(linear["standard_deviation"], rel=0.03)
        assert mean == approx(linear["mean"], rel=5e-3, abs=0.2 * linear["standard_deviation"])


@given(mean=st.floats(-3, 3), deviation=st.floats(0.05, 3))
def test_linearised_drag_is_the_gaussian_average(mean, deviation):
    u = mean + deviation * np.linspace(-9, 9, 4001)
    weights = stats.norm.pdf(u, mean, deviation) * (u[1] - u[0])
    expected = weights @ (np.abs(u) * u), weights @ (2 * np.abs(u))
    assert gaussian_drag(np.array(mean), np.array(deviation)) == approx(expected, rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(("hs", "tp"), [(4, 8), (12, 14), (18, 24)])
def test_a_finer_step_moves_no_maximum(hs, tp):
    spar = built(neptune_on_catenaries(), duration=1200)
    ((band, schedule, _),) = spar._alike(runs(8, hs, tp)[0])
    cases = runs(8, hs, tp)
    coarse, fine = (spar._batch(band, replace(schedule, substeps=count), *cases) for count in (schedule.substeps, 8))
    assert schedule.substeps == 2
    for name, static in spar.static().items():
        assert coarse[name] - static == approx(fine[name] - static, rel=3e-3, abs=1e-5 + 2e-5 * static), name


@pytest.mark.parametrize(("keys", "hs", "tp"), [({}, 4, 10), ({}, 6, 24), ({"damping_ratio": 0.0}, 15, 21)])
def test_the_start_leaves_no_trace_in_the_maxima(keys, hs, tp):
    """The same waves, with the run begun an hour sooner."""
    spar = built(neptune(environment=CURRENT, **keys), duration=4500)
    ((band, schedule, _),) = spar._alike(runs(8, hs, tp)[0])
    series, stepper, first = (
        spar._series(band, *runs(8, hs, tp)),
        spar._stepper(band),
        schedule.keep[0],
    )
    late = stepper.largest(series[:, 7200:].copy(), 8, replace(schedule, keep=(first, first + 900)))
    early = stepper.largest(series, 8, replace(schedule, keep=(first + 3600, first + 4500)))
    for name, rest in spar.static().items():
        assert late[name] - rest == approx(early[name] - rest, rel=0.02), name


def test_in_calm_water_a_loaded_spar_stays_where_it_is():
    spar = built(oc3(environment=CURRENT, steady_force={"force": 8e5, "z": 90.0}), duration=600)
    found = spar.simulate(*runs(1, 1e-6, 10))
    assert {name: each[0] for name, each in found.items()} == approx(spar.static(), rel=2e-4)


@pytest.fixture(scope="module")
def moored():
    return built(neptune_on_catenaries(environment=CURRENT), duration=300)


@settings(max_examples=5)
@given(hs=st.floats(0.5, 18), tp=st.floats(9, 25), seed=st.integers(0, 2**31), place=st.integers(0, 19))
def test_a_run_has_the_same_bits_in_any_batch_and_after_pickling(moored, hs, tp, seed, place):
    alone = moored.simulate(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]))
    heights, periods, seeds = np.linspace(2, 20, 20), np.linspace(7, 22, 20), np.arange(20)
    heights[place], periods[place], seeds[place] = hs, tp, seed
    copy = pickle.loads(pickle.dumps(moored))
    copy.jobs = 2
    assert isinstance(copy, SparSimulator) and len(pickle.dumps(moored)) < 3000
    among = copy.simulate(SeaStates(heights, periods), seeds)
    assert {name: x[0] for name, x in alone.items()} == {name: x[place] for name, x in among.items()}


def test_series_are_signed_and_hold_the_maxima(moored):
    maxima = moored.simulate(*runs(1, 8, 10))
    ((_, series),) = moored.histories(*runs(1, 8, 10), lambda all: {name: each.at(0) for name, each in all.items()})
    assert series["heave"].min() < series["heave"].mean() < series["heave"].max() and series["pitch_deg"].min() < 0
    assert {name: np.abs(series[name]).max() for name in maxima} == approx(
        {n: x[0] for n, x in maxima.items()}, rel=3e-3
    )
    assert max(series[f"line_tension_{line}"].max() for line in range(1, 7)) == approx(
        maxima["line_tension"][0], rel=1e-4
    )
    assert series["line_tension_4"].mean() > series["line_tension_3"].mean() > series["line_tension_1"].mean()


def test_a_small_buoy_takes_shorter_steps_and_stays_stable():
    buoy = neptune(
        sections=[{"length": 9.0, "diameter": 0.5, "cd": 1.2}],
        draft=6.0,
        centre_of_gravity=2.0,
        radius_of_gyration=2.0,
        mooring={"fairlead_height": 3.0, "fairlead_radius": 0.25, "stiffness": 50.0},
    )
    spar = built(buoy, duration=300)
    ((band, schedule, _),) = spar._alike(runs(2, 3, 9)[0])
    cases = runs(2, 3, 9)
    found, fine = (spar._batch(Band(0), replace(schedule, substeps=n), *cases) for n in (schedule.substeps, 128))
    assert band == Band(0) and 2 < schedule.substeps < 128
    assert np.array([*found.values()]) == approx(np.array([*fine.values()]), rel=3e-3)


def test_the_drift_force_has_its_limits_in_long_and_short_waves():
    ka, coefficients = drift_coefficients()
    assert coefficients[0] == approx(5 * np.pi**2 / 16 * ka[0] ** 3, rel=0.01)
    assert coefficients[-1] == approx(2 / 3, rel=0.03)


@pytest.mark.parametrize("ratio", [0.5, 0.46])
def test_pitch_grows_just_above_the_heave_of_the_mathieu_warning(ratio):
    """By Floquet's multipliers of the three motions, with the pitch stiffness varied by the heave."""
    floater = built(neptune()).floater
    period, per_mass = ratio * floater.period_of(2), np.linalg.inv(floater.inertia)

    def growth(heave):
        cycle = np.eye(6)
        for phase in 2 * np.pi * (np.arange(60) + 0.5) / 60:
            stiffness = floater.stiffness - np.diag([0, 0, G * MASS * heave / 2 * np.cos(phase)])
            rates = np.block([[np.zeros((3, 3)), np.eye(3)], [-per_mass @ stiffness, -per_mass @ floater.damping]])
            cycle = expm(rates * period / 60) @ cycle
        return np.abs(np.linalg.eigvals(cycle)).max()

    limit = mathieu_heave(floater, period)
    assert growth(0.9 * limit) < 1 < growth(1.1 * limit)
