"""The two-plane kernel against the planar one, against itself turned, and against the unreduced solution."""

import pickle
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from environment.sea_states import SeaState, SeaStates
from longterm.study.loading import load_study
from response.structures.riser.two_plane.responses import measures_at, stations_for
from response.waves.kinematics import Sampling
from response.waves.linear import WaveTrain, fade_in, wavenumber
from response.waves.second_order import SecondOrder, cutoff, second_order_basis
from response.waves.spreading import deal_directions, spread_directions
from response.waves.stokes import StokesWave
from tests.response.structures.unreduced import linear_drive, solve, summed
from tests.studies import checked, drilling_riser, stacked_riser

pytestmark = pytest.mark.usefixtures("one_blas_thread")


def simulator(study, *, duration=100, jobs=1):
    return load_study(study).structure(jobs=jobs, duration=duration).model


def one_run(riser, hs=10.0, tp=13.0, seed=3):
    return {
        name: each.item() for name, each in riser.simulate(SeaStates.of(SeaState(hs, tp)), np.array([seed])).items()
    }


def waves_and_time(riser, hs, tp, seed):
    end = riser.transient + riser.sea.duration
    waves = Sampling.covering(end, riser.band(tp)).waves(riser.sea.spectrum, hs=hs, tp=tp, seed=seed)
    return waves, 0.04 * np.arange(round(end / 0.04) + 1)


def unreduced(riser, drive, start):
    """The responses, worked out here from the whole history."""
    beam, kept = riser.beam, drive.t >= start
    coordinates, stroke, change = (each[kept] for each in solve(beam, riser.sea, drive))
    z = stations_for(beam.riser, beam.nodes)
    vectors = beam.read_out(z) @ coordinates
    sizes = np.linalg.norm(vectors, axis=2)
    measures = measures_at(beam.riser, z, riser.options.checks)
    found = {name: each.at(sizes[:, 2:], change[:, None]).max() for name, each in measures.items()}
    for joint, name in enumerate(("lower", "upper")):
        found[f"{name}_angle_deg"] = np.degrees(sizes[:, joint].max())
        found[f"{name}_mean_angle_deg"] = np.degrees(np.linalg.norm(vectors[:, joint].mean(axis=0)))
    tension = beam.riser.tension(z[(z > beam.riser.bottom_z) & (z < beam.riser.pulled_z)])
    found |= {"top_tension": tension[-1] + change.max(), "least_tension": tension.min() + change.min()}
    return found | {"stroke": np.abs(stroke).max()}


def assert_close(fast, slow, rel=0.01):
    fast = {name: value for name, value in fast.items() if name != "api_angle_utilisation"}
    assert fast == approx({name: slow[name] for name in fast}, rel=rel)


@pytest.mark.parametrize("keys", [{}, {"offset": -5, "stretching": "none"}], ids=["storm", "offset"])
def test_with_everything_in_one_plane_it_is_the_planar_model(keys):
    planar, full = simulator(drilling_riser(**keys)), simulator(drilling_riser(planes=2, **keys))
    assert type(planar) is not type(full)
    assert one_run(full) == approx(one_run(planar), rel=1e-4)
    assert full.static() == approx(planar.static(), rel=1e-4)
    assert full.regular(15, 13)[0] == approx(planar.regular(15, 13)[0], rel=1e-4)


@pytest.mark.parametrize("turn", [37.3, 180, -261])
def test_turning_everything_together_changes_no_resultant(turn):
    study = stacked_riser(waves={"direction_deg": 20, "spreading": 4})
    turned = deepcopy(study)
    response, current = turned["response"], turned["environment"]["current"]
    for table, key in ((response["waves"], ""), (response["vessel"], ""), (response, "offset_")):
        table[f"{key}direction_deg"] += turn
    current["direction_deg"] = [each + turn for each in current["direction_deg"]]
    assert one_run(simulator(turned)) == approx(one_run(simulator(study)), rel=1e-4)
    response["offset_direction_deg"] -= turn
    assert one_run(simulator(turned))["lower_angle_deg"] != approx(
        one_run(simulator(study))["lower_angle_deg"], rel=0.01
    )


def test_the_whole_stack_in_a_short_crested_sea_meets_the_unreduced_path():
    """That path works in the study's own axes, and the kernel in those of the waves."""
    riser = simulator(checked(stacked_riser(waves={"direction_deg": 20, "spreading": 2}, mean_angles=True)))
    waves, t = waves_and_time(riser, 10.0, 13.0, 3)
    turns = spread_directions(2)[deal_directions(len(waves.omega), 3)]
    drive = linear_drive(riser.beam, riser.sea, waves, t, riser.transient / 2, turns)
    assert_close(one_run(riser), unreduced(riser, drive, riser.transient))


def second_order_drive(riser, hs, tp, seed):
    sea, ramp, (waves, t) = riser.sea, riser.transient / 2, waves_and_time(riser, hs, tp, seed)
    is_long, basis = waves.omega <= cutoff(hs, tp), second_order_basis(sea.depth, riser.band(tp))
    whole = linear_drive(riser.beam, sea, waves, t, ramp)
    pairs = SecondOrder(waves.omega, basis).amplitudes([waves], [cutoff(hs, tp)], None)[..., 0]
    k, levels = wavenumber(waves.omega, sea.depth), -np.expm1(np.linspace(np.log1p(sea.depth), 0, 300))
    linear = waves.omega * waves.amplitude * np.exp(k * levels[:, None])
    linear *= (1 + np.exp(-2 * k * (levels[:, None] + sea.depth))) / (1 - np.exp(-2 * k * sea.depth))
    long = linear * is_long + basis.polynomials(levels) @ pairs[1:]
    rows = np.vstack([pairs[:1], long, long[-1] + 50 * k * waves.omega * waves.amplitude * is_long, linear * ~is_long])
    series = summed(rows, WaveTrain(waves.omega, np.ones(len(k))), t, ramp)
    surface, rates = whole.surface + series[:, 0], np.gradient(series, t, axis=0)

    def water(step, z):
        stretched = (z - surface[step]) / (1 + surface[step] / sea.depth)
        along = [
            np.interp(z, [*levels, 50], each[step, 1:302]) + np.interp(stretched, levels, each[step, 302:])
            for each in (series, rates)
        ]
        return tuple(np.outer(each, [1, 0]) for each in along)

    return replace(whole, surface=surface, water=water)


def test_second_order_waves_meet_the_unreduced_path():
    riser = simulator(drilling_riser(waves={"order": 2}))
    assert_close(one_run(riser, 12.0), unreduced(riser, second_order_drive(riser, 12.0, 13.0, 3), riser.transient))


def test_a_stokes_wave_meets_the_unreduced_path():
    riser, wave, t = simulator(drilling_riser(planes=2)), StokesWave(20, 13, 133), 0.04 * np.arange(13 * 25 * 9 + 1)
    omega, fade = 2 * np.pi / 13 * np.arange(1, 6), fade_in(t, 39)
    first = linear_drive(riser.beam, riser.sea, WaveTrain(omega[:1], wave.elevation[:1] + 0j), t, 39)

    def water(step, z):
        harmonics = fade[step] * wave.velocity(np.minimum(z, wave.crest))
        along = harmonics @ np.cos(omega * t[step]), harmonics @ (-omega * np.sin(omega * t[step]))
        return tuple(np.outer(each, [1, 0]) for each in along)

    drive = replace(first, surface=fade * (np.cos(np.outer(t, omega)) @ wave.elevation), water=water)
    assert_close(riser.regular(20, 13, is_stokes=True)[0], unreduced(riser, drive, 13 * 8))


def test_a_run_is_the_same_whatever_its_batch_its_threads_or_its_process():
    study = checked(stacked_riser(waves={"spreading": 6, "order": 2}))
    rng, riser = np.random.default_rng(0), simulator(study, jobs=2)
    hs, tp, seeds = rng.uniform(3, 12, 20), rng.uniform(11, 18, 20), np.arange(20)
    together, sent = riser.simulate(SeaStates(hs, tp), seeds), pickle.loads(pickle.dumps(riser))
    for at in (0, 7, 19):
        assert one_run(sent, hs[at], tp[at], seeds[at]) == {name: each[at] for name, each in together.items()}


def test_the_series_hold_the_maxima():
    """Series are worked out at every instant, so this also shows that the kernel skips no largest value."""
    riser = simulator(checked(stacked_riser()), duration=300)

    def largest(series):
        def most(name):
            return max(np.abs(series[name].at(at)).max() for at in range(len(series[name].places)))

        found = {name: most(name) for name in ("utilisation", "api_stress_utilisation", "stroke", "top_tension")}
        found["stack_moment"] = most("resultant_moment")
        for name in ("lower_angle_{}deg", "upper_angle_{}deg", "wellhead_moment_{}"):
            x, y = (series[name.format(axis).rstrip("_")].at(0) for axis in ("x_", "y_"))
            found[name.format("").rstrip("_")] = np.hypot(x, y).max()
        return found

    ((_, found),), maxima = (
        riser.histories(SeaStates.of(SeaState(8.0, 13.0)), np.array([3]), largest),
        one_run(riser, 8.0),
    )
    assert found == approx({name: maxima[name] for name in found}, rel=2e-4)


def test_series_are_in_the_axes_of_the_study():
    study = drilling_riser(waves={"direction_deg": 90}, offset=5, offset_direction_deg=180)
    del study["response"]["vessel"], study["environment"]["current"]
    riser = simulator(checked(study))
    series = riser.regular_histories(2, 12)
    x, y = series["lower_angle_x_deg"].at(0), series["lower_angle_y_deg"].at(0)
    assert series["top_x"].at(0) == approx(-5, abs=1e-4)
    assert x.mean() == approx(-riser.static()["lower_angle_deg"], rel=1e-3)
    assert x.std() < 0.01 * y.std()
    assert series["elevation"].at(0)[0] == approx(1, rel=1e-4)
    assert series["lower_angle_deg"].at(2) == approx((x + y) / np.sqrt(2), abs=1e-5)

    at = 16 * 20 + 8  # the fibre towards -x, which a positive curvature in x stretches
    place, (inner, outer) = series["stress"].places[at], (0.495, 0.569)
    moment, tension = (series[name].at(20) for name in ("moment_x", "tension"))
    assert (place.z, place.direction_deg) == (series["tension"].places[20].z, 180)
    by_hand = tension / (np.pi / 4 * (outer**2 - inner**2)) + moment * 32 * outer / (np.pi * (outer**4 - inner**4))
    assert series["stress"].at(at) == approx(by_hand, rel=1e-5)


@pytest.mark.parametrize("n", [1, 2, 4.5, 30, 1000])
def test_the_directions_have_the_moments_of_their_spreading(n):
    theta = np.linspace(-np.pi / 2, np.pi / 2, 20_001)
    density, turns = np.cos(theta) ** n, spread_directions(n)
    assert np.mean(np.sin(turns) ** 2) == approx(np.average(np.sin(theta) ** 2, weights=density), rel=1e-6)
    assert np.mean(np.abs(turns)) == approx(np.average(np.abs(theta), weights=density), rel=0.02)


def test_a_light_spread_sea_shares_its_inertia_load_as_the_spreading_says():
    """With no drag the riser is linear, so the variance across the waves is 1/(n + 1) of that along them."""
    study = drilling_riser(waves={"spreading": 3}, stiffness_damping=0.1, stretching="none")
    del study["response"]["vessel"]
    study["response"]["sections"][0]["cd"] = 0

    def variances(series):
        return [series[f"lower_angle_{axis}_deg"].at(0).var() for axis in "xy"]

    runs = simulator(study, duration=3600).histories(
        SeaStates(np.full(96, 4.0), np.full(96, 10.0)), np.arange(96), variances
    )
    along, across = np.mean([each for _, each in runs], axis=0)
    assert across / along == approx(1 / 4, rel=0.05)


@pytest.mark.parametrize("period", [7, 22, 34, 42])
def test_a_regular_waves_series_keep_time(period):
    elevation = simulator(drilling_riser(planes=2)).regular_histories(2, period)["elevation"]
    assert elevation.at(0) == approx(np.cos(2 * np.pi * elevation.time / period), abs=1e-4)
