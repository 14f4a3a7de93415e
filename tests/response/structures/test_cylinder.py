"""The column against closed forms, a chain of lumped masses, and independent runs."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import linalg, optimize

import longterm
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from tests.studies import cylinder

RHO, G = 1025.0, 9.81
FLEXIBLE = {"natural_period": 8.5, "damping_ratio": 0.03, "mass": 3e5, "top_mass": 2e6}


def in_wave(study, height, period):
    found = longterm.simulate(study, wave_height=height, wave_period=period)["responses"]
    return [found[name]["maxima"][0] for name in ("base_shear", "overturning_moment")]


def root(period, depth):
    return optimize.brentq(lambda k: G * k * np.tanh(k * depth) - (2 * np.pi / period) ** 2, 1e-5, 100)


@settings(max_examples=8)
@given(depth=st.sampled_from([6.0, 30.0, 90.0, 400.0]), period=st.floats(2, 30), is_drag=st.booleans())
def test_inertia_and_drag_meet_their_closed_forms(depth, period, is_drag):
    k, omega, height = root(period, depth), 2 * np.pi / period, 0.5
    kd, diameter = k * depth, 0.01 if is_drag else 2.0  # so thin a pile has next to no inertia
    study = cylinder(diameter=diameter, cd=10.0 * is_drag, ca=0.0, stretching="none", height=depth + 5)
    study["environment"]["depth"] = depth
    if is_drag:
        scale, ratio = RHO * 10 * diameter / 2 * (omega * height / 2) ** 2, 4 * np.exp(-2 * kd) / np.expm1(-2 * kd) ** 2
        shear = scale * (depth / 2 * ratio + 1 / (2 * k * np.tanh(kd)))
        moment = scale * (depth**2 / 4 * ratio + depth / (2 * k * np.tanh(kd)) - 1 / (4 * k**2))
    else:
        scale = RHO * np.pi * diameter**2 / 4 * omega**2 * height / 2 / k
        shear, moment = scale, scale * (depth - np.tanh(kd / 2) / k)
    assert in_wave(study, height, period) == approx([shear, moment], rel=0.005)


def test_wheelers_rule_stretches_the_load_and_its_lever():
    height, period, depth = 24.0, 15.0, 90.0
    k, omega = root(period, depth), 2 * np.pi / period
    h, phase = (np.arange(900) + 0.5) / 10, np.linspace(0, 2 * np.pi, 3601)[:, None]
    speed, stretch = omega * height / 2 * np.cosh(k * h) / np.sinh(k * depth), 1 + height / 2 * np.cos(phase) / depth
    velocity = speed * np.cos(phase) + 0.8
    load = RHO * (0.7 * 3 / 2 * velocity * np.abs(velocity) - 2 * np.pi * 9 / 4 * omega * speed * np.sin(phase))
    study = cylinder(diameter=3.0)
    study["environment"]["current"] = {"z": 0, "speed": 0.8}
    expected = [np.abs((load * lever).sum(axis=1) / 10).max() for lever in (stretch, h * stretch**2)]
    assert in_wave(study, height, period) == approx(expected, rel=0.005)
    assert longterm.inspect(study)["static"]["overturning_moment"] == approx(RHO * 1.05 * 0.64 * 90**2 / 2, rel=1e-6)


def test_a_weightless_uniform_column_has_the_cantilevers_periods():
    study = cylinder(height=90.0, natural_period=5.0, damping_ratio=0.02, mass=RHO * np.pi * 16)
    assert longterm.inspect(study)["periods"][:3] == approx(
        5 * (1.875104 / np.array([1.875104, 4.694091, 7.854757])) ** 2
    )


def lumped_reactions(period, *, natural_period, damping_ratio, mass, top_mass):
    """Per metre of amplitude, from the cantilever's flexibilities and the leaning of each link under its weight."""
    h, displaced = np.append(np.arange(120) + 0.5, 120), RHO * np.pi * 16
    masses, weights = mass + displaced * (h < 90), G * (mass - displaced * (h < 90))
    masses[-1], weights[-1] = top_mass, G * top_mass
    low, high = np.minimum.outer(h, h), np.maximum.outer(h, h)
    bending, links = linalg.inv(low**2 * (3 * high - low) / 6), np.eye(121) - np.eye(121, k=-1)
    leaning = links.T * (np.cumsum(weights[::-1])[::-1] / np.diff(h, prepend=0)) @ links

    def modes(stiffness):
        return linalg.eigh(stiffness * bending - leaning, np.diag(masses))

    squares, shapes = modes(optimize.brentq(lambda x: modes(x)[0][0] - (2 * np.pi / natural_period) ** 2, 1e9, 1e15))
    k, omega = root(period, 90), 2 * np.pi / period
    load = 2 * displaced * omega**2 * np.cosh(k * h) / np.sinh(k * 90) * (h < 90)
    amounts = shapes.T @ load / (squares - omega**2 + 2j * damping_ratio * np.sqrt(squares) * omega)
    elastic = masses * (shapes @ (squares * amounts))
    return np.abs([elastic.sum(), elastic @ h + weights @ shapes @ amounts])


@pytest.mark.parametrize("period", [5.0, 8.5, 16.0])
def test_a_flexible_column_meets_a_chain_of_lumped_masses(period):
    study = cylinder(cd=0.0, stretching="none", **FLEXIBLE)
    assert in_wave(study, 2.0, period) == approx(lumped_reactions(period, **FLEXIBLE), rel=0.006)


def test_drag_on_the_relative_velocity_damps_a_resonance():
    """In a current U it is a dashpot of ρ Cd D U a metre. On a uniform column that adds to every mode alike."""
    mass, period = RHO * np.pi / 4, 6.0
    keys = {"diameter": 1.0, "height": 90.0, "natural_period": period, "mass": mass, "stretching": "none"}
    flowing, still = cylinder(**keys, cd=0.2, damping_ratio=0.01), cylinder(**keys, cd=0.0, damping_ratio=0.01)
    flowing["environment"]["current"] = {"z": 0, "speed": 1.0}
    added = RHO * 0.2 / (2 * 2 * mass * 2 * np.pi / period)
    swing = in_wave(flowing, 0.02, period)[1] - longterm.inspect(flowing)["static"]["overturning_moment"]
    assert swing / in_wave(still, 0.02, period)[1] == approx(0.01 / (0.01 + added) * np.hypot(1, 2 * added), rel=0.01)


@pytest.mark.parametrize(("diameter", "expected"), [(8.0, 9.86e6), (1.0, 2.24e5)])
def test_mean_maxima_meet_independent_runs(diameter, expected):
    found = longterm.simulate(cylinder(diameter=diameter), hs=12, tp=14, seeds=800, duration=1000, jobs=1)
    assert np.mean(found["responses"]["base_shear"]["maxima"]) == approx(expected, rel=0.04)


def test_a_run_is_the_same_in_any_batch_or_process_and_in_its_series():
    model = load_study(cylinder(**FLEXIBLE)).structure(jobs=1, duration=300).model
    hs, tp, seeds = np.linspace(2, 18, 19), np.linspace(6, 20, 19), np.arange(19)
    among, alone = (
        model.simulate(SeaStates(hs, tp), seeds),
        pickle.loads(pickle.dumps(model)).simulate(SeaStates(hs[7:8], tp[7:8]), seeds[7:8]),
    )
    [(_, series)] = model.histories(SeaStates(hs[7:8], tp[7:8]), seeds[7:8], dict)
    for name, values in among.items():
        assert values[7] == alone[name][0] == np.abs(series[name].at(0)).max()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"height": 30.0}, "measured from the seabed"),
        ({"mass": 1e4}, "no effect on a rigid"),
        ({"natural_period": 5.0}, "damping_ratio and mass"),
        ({"natural_period": 60.0, "damping_ratio": 0.02, "mass": 20.0}, "buoyancy alone"),
    ],
)
def test_an_impossible_column_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        longterm.inspect(cylinder(**keys))


@pytest.mark.parametrize(
    ("keys", "said"), [({}, None), ({"diameter": 70.0}, "diffraction"), ({"height": 95.0}, "pass the top")]
)
def test_a_wide_or_low_column_draws_a_warning(keys, said):
    for sea in ({"hs": 8, "tp": 12, "duration": 60}, {"wave_height": 12, "wave_period": 12}):
        warnings = longterm.simulate(cylinder(**keys), **sea)["warnings"]
        assert [said in each for each in warnings] == [True] * bool(said)


def test_a_further_variable_reaches_each_batch_with_its_own_run(monkeypatch):
    simulator = load_study(cylinder()).structure(jobs=1, duration=60).model
    states = SeaStates(np.array([2.0, 3.0, 4.0]), np.array([12.0, 6.0, 13.0]), wind_speed=np.array([5.0, 7.0, 9.0]))
    series, winds = simulator._series, {}

    def noted(band, batch, seeds):
        winds.update(zip(seeds.tolist(), batch["wind_speed"].tolist(), strict=True))
        return series(band, batch, seeds)

    monkeypatch.setattr(simulator, "_series", noted)
    simulator.simulate(states, np.array([10, 11, 12]))
    assert winds == {10: 5.0, 11: 7.0, 12: 9.0}
