"""A flexible line in motion. All tests of its kernel are here, so that one process compiles it."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cumulative_trapezoid

import longterm
from environment.common.constants import GRAVITY
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from response.structures.flexible_riser.equilibrium import Pose
from response.structures.flexible_riser.field import Field
from response.structures.flexible_riser.kernel import HEAVE, SURGE, TILT
from response.structures.flexible_riser.simulator import Traces
from response.time_domain.lanes import LANES
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import LEAD, TAPS, Band
from response.waves.linear import wavenumber
from tests.lines import CASES, cone, line_study, loaded, measures, pulled_aside, reference_line, steep_wave, weightless

JUMPER = CASES["low_langley_jumper"]
DYNAMICS = [("hanging_chain", CASES["hanging_chain"]["heave"])] + [
    ("low_langley_jumper", JUMPER["computed"][kind]) for kind in ("surge", "heave", "wave")
]
BARE_CLAMP = {"z": 21.4, "clamped": True}


def driven(study, motions, *, duration, step=0.5):
    """The traces when the top end moves as these functions of time do, in still water."""
    simulator = load_study(study).structure().model
    stepper, time = simulator._stepper(Band(0)), step * (np.arange(round(duration / step) + TAPS) - LEAD)
    series = np.zeros((len(stepper.transfer(np.ones(1))), len(time), LANES), np.float32)
    for row, motion in motions.items():
        series[row, :, 0] = motion(time)
    schedule = Schedule(step=step, substeps=4, ramp=step, keep=(0, duration))
    (record,) = stepper.run(series, 1, schedule, is_recorded=True)[1]
    return Traces(simulator.rest, record, step / 2 * np.arange(len(record)))


@pytest.mark.parametrize(("name", "expected"), DYNAMICS, ids=["chain", "surge", "heave", "wave"])
def test_top_tension_meets_moordyn_and_the_published_extremes(name, expected):
    study, wave = loaded(name, expected["load"])
    found = measures(load_study(study).structure().regular_series(*wave.values())["top_tension"].at(0)[-64:])
    for measure, value in expected["top_tension"].items():
        assert found[measure] == approx(value, rel=expected["rel_tol"][measure] / 3), measure
    if name == "low_langley_jumper":
        published = JUMPER["published"]["top_tension"][expected["load"]["kind"]]
        assert {key: found[key] for key in published} == approx(published, rel=0.025)


@pytest.mark.parametrize("damping", [0.0, 0.2])
def test_a_line_keeps_its_energy_but_for_the_work_of_its_damping(damping):
    study = reference_line("low_langley_jumper", stiffness_damping=damping)
    study["response"]["sections"][0] |= {"cd": 0, "ca": 0, "bending_stiffness": 1.2e5 if damping == 0 else 5e6}

    def pulse(time):
        return np.sin(np.pi * np.clip(time / 40, 0, 1)) ** 4

    traces = driven(study, {SURGE: lambda t: 6 * pulse(t), HEAVE: lambda t: -2 * pulse(t)}, duration=640)
    chain, rest, nodes = traces.rest.chain, traces.rest.pose, range(len(traces.rest.chain.along))
    places = np.array([[traces.x(node), traces.z(node)] for node in nodes]).transpose(2, 0, 1)
    tensions = traces.record[:, 0, 1:-1]

    def stored(position, tension):
        bending = chain.hinges.elastic @ Pose(chain, position, rest.clamps).angles ** 2
        weight = GRAVITY * (chain.mass - chain.displaced)
        return weight @ position[:, 1] + (bending + chain.lengths / chain.axial @ tension**2) / 2

    def energies(at):
        velocity = np.tensordot([1, -8, 0, 8, -1], places[at - 2 : at + 3], 1) / (12 * 0.25)
        return chain.mass @ np.sum(velocity**2, axis=1) / 2, stored(places[at], tensions[at])

    kinetic, potential = np.array([energies(at) for at in range(170, len(places) - 2, 10)]).T
    total = kinetic + potential - stored(rest.position, rest.tension)
    turning = np.gradient(traces.record[170:-2, 1, :-1] * chain.tributary, 0.25, axis=0)
    lost = cumulative_trapezoid(turning**2 @ (damping * chain.hinges.elastic), dx=0.25, initial=0)[::10]
    assert np.ptp(kinetic) > 0.6 * total[0] and (lost[-1] > 0.3 * total[0]) == (damping > 0)
    assert total + lost == approx(total[0], rel=0.005)


@pytest.mark.parametrize(("tilt", "regime"), [(0.02, 0), (0.04, 1), (0.12, 2)])
def test_a_loop_closes_and_has_the_area_of_masings_rule(tilt, regime):
    swing = {TILT: lambda t: tilt * np.sin(np.pi * t / 30), SURGE: lambda t: -21.4 * tilt * np.sin(np.pi * t / 30)}
    traces = driven(steep_wave(top=BARE_CLAMP), swing, duration=241)
    top = len(traces.rest.chain.along) - 1
    curvature, moment = traces.curvature(top)[720:961], traces.moment(top)[720:961]
    amplitude, knees, slopes = np.ptp(curvature) / 2, np.array([0.012, 0.031]), np.array([8.8e6, 9.6e5, 3.5e5])
    path = np.append(0, np.minimum([*knees, amplitude], amplitude))
    backbone = np.append(0, np.cumsum(slopes * np.diff(path)))
    area = 8 * np.trapezoid(backbone, path) - 4 * amplitude * backbone[-1]
    assert np.searchsorted(knees, amplitude) == regime
    assert np.ptp(moment) / 2 == approx(backbone[-1], rel=1e-3) and abs(moment[-1] - moment[0]) < 0.01 * backbone[-1]
    enclosed = np.trapezoid(np.append(moment, moment[0]), np.append(curvature, curvature[0]))
    assert enclosed == approx(area, rel=0.01, abs=1e-4 * amplitude * backbone[-1])


def test_equivalent_damping_loses_what_the_loop_would():
    study = steep_wave(bending="full-slip", equivalent_damping={"curvature": 0.05, "period": 10.0}, stiffness_damping=0)
    chain = load_study(study).structure().model.rest.chain
    loop = 4 * ((8.8e6 - 9.6e5) * 0.012 * 0.038 + (9.6e5 - 3.5e5) * 0.031 * 0.019)
    assert (chain.hinges.viscosity * chain.tributary)[1:] * np.pi * (2 * np.pi / 10) * 0.05**2 == approx(loop)
    at_tip = chain.along[1:] == 559  # where the pipe on one side carries the stiffener's moment too
    assert not chain.hinges.sticking.any() and (chain.hinges.pipe * chain.tributary)[1:][~at_tip] == approx(3.5e5)


@pytest.mark.parametrize("period", [6.0, 10.0, 18.0])
def test_the_wave_field_is_airys_along_the_line(period):
    position = load_study(steep_wave()).structure().model.rest.pose.position
    field, omega = Field.fitted(position, 355.0, Band(0)), np.array([2 * np.pi / period])
    x, z = position[position[:, 1] < 0].T + np.array([[3.0], [0.0]])
    u, w = np.split(field.basis(x + 1j * z) @ field.transfer(omega)[1:, 0], 2)
    k = wavenumber(omega, 355.0)
    size = omega * np.exp(-1j * k * x) / np.sinh(k * 355)
    assert u == approx(size * np.cosh(k * (z + 355)), abs=0.02 * omega[0])
    assert w == approx(1j * size * np.sinh(k * (z + 355)), abs=0.02 * omega[0])


def test_a_run_is_the_same_in_any_batch_and_with_a_finer_mesh_and_step():
    states, seeds = SeaStates(np.array([13.0, 6.0, 15.0]), np.array([14.0, 9.0, 16.0])), np.array([1, 2, 3])
    coarse, fine = (load_study(steep_wave(fineness=each)).structure(duration=200, jobs=1).model for each in (1, 2))
    together, alone = coarse.simulate(states, seeds), coarse.simulate(states.select([2]), seeds[2:])
    for name, values in fine.simulate(states, seeds).items():
        assert together[name][2] == alone[name][0] and together[name] == approx(
            values, rel=0.01, abs=500 * (name != "curvature")
        ), name


def test_in_calm_water_the_line_stays_in_its_static_state():
    study = steep_wave(environment={"current": {"z": [0.0, -355.0], "speed": [1.0, 0.2]}}, offset=15.0)
    found = longterm.simulate(study, hs=1e-3, tp=10, duration=60, jobs=1)["responses"]
    static = longterm.inspect(study)["static"]
    assert {name: each["maxima"][0] for name, each in found.items()} == approx(static, rel=1e-3)


def test_compression_and_bending_past_the_least_radius_are_reported():
    study = reference_line("lazy_wave", forced={"heave": 1.0}, least_radius=25.0, stiffness_damping=0.005)
    for section in study["response"]["sections"]:
        section["bending_stiffness"] = 1e5
    mild, harsh = (longterm.simulate(study, hs=hs, tp=12, duration=200, jobs=1)["warnings"] for hs in (1, 14))
    assert not mild and "is in compression" in " ".join(harsh) and "past its least_radius of 25 m" in " ".join(harsh)


def test_a_step_that_does_not_converge_names_its_sea_state_and_seed():
    study = reference_line("low_langley_jumper", forced={"surge": 100.0, "heave": 100.0})
    with pytest.raises(longterm.InputError, match=r"did not converge at Hs 12 m, Tp 9 s, seed \d+"):
        longterm.simulate(study, hs=12, tp=9, duration=20, jobs=1)


def per_metre_of_wave(samples, height):
    """The complex amplitude in the last period of a regular wave's series."""
    return np.fft.rfft(samples[-64:])[1] / (16 * height)


@pytest.mark.parametrize(("bottom_x", "depth"), [(-150.0, 200.0), (150.0, 40.0)])
def test_a_taut_line_under_a_vessel_in_small_waves_moves_as_the_beam_equation_says(bottom_x, depth, tmp_path):
    """EI v'''' − T v'' − 2 m ω² v = 2 m a, with Airy's a across the line. All of it is a sum of exponentials."""
    omega, surge, heave, pitch = 2 * np.pi / 10, 0.5 * np.exp(-1.2j), 0.3 * np.exp(0.5j), 0.4 * np.exp(1.4j)
    rows = [
        f"{dof},0,{at},{abs(motion)},{np.angle(motion, deg=True)}"
        for dof, motion in (("surge", surge), ("heave", heave), ("pitch", pitch))
        for at in (0.1, 3.0)
    ]
    (tmp_path / "rao.csv").write_text("\n".join(["dof,heading_deg,omega_rad_s,amplitude,phase_deg", *rows]))
    length = np.hypot(bottom_x, depth - 5)
    section = weightless(length / 1.004, axial_stiffness=5e8, bending_stiffness=1e7, cd=0)
    top, vessel = {"z": -5.0, "clamped": True}, {"rao": str(tmp_path / "rao.csv")}
    structure = load_study(line_study(depth, [section], {"x": bottom_x}, top, vessel=vessel)).structure()
    series, (k,) = structure.regular_series(0.02, 10.0), wavenumber(np.array([omega]), depth)

    x, z = np.array([-bottom_x, depth - 5]) / length
    inertia, beam = 2 * section["mass"] / 1.004 * omega**2, np.array([1e7 * (1 + 0.005j * omega), 0, -2e6, 0, 0])
    beam[-1], ways = -inertia, np.array([1, -1])
    driven_rates, free_rates = k * (ways * z - 1j * x), np.roots(beam)
    forcing = inertia * -(1j * z + ways * x) * np.exp(-1j * k * bottom_x) / (2 * np.sinh(k * depth))

    def free(along, order):
        return free_rates**order * np.exp(free_rates * (along - length * (free_rates.real > 0)))

    def forced(along, order):
        return forcing / np.polyval(beam, driven_rates) @ (driven_rates**order * np.exp(driven_rates * along))

    ends = {(0, 0): 0, (0, 2): 0, (length, 0): x * heave - z * (surge - 5 * k * pitch), (length, 1): -k * pitch}
    shares = np.linalg.solve([free(*end) for end in ends], [value - forced(*end) for end, value in ends.items()])
    for node, place in list(enumerate(series["x"].places))[5::10]:
        across, along = x * series["z"].at(node) - z * series["x"].at(node), 1.004 * place.along
        assert per_metre_of_wave(across, 0.02) == approx(free(along, 0) @ shares + forced(along, 0), abs=0.003)
    at_clamp = free(length, 2) @ shares + forced(length, 2)
    assert per_metre_of_wave(series["top_curvature"].at(0), 0.02) == approx(at_clamp, rel=0.02)


def test_a_floating_hose_rides_the_wave_that_is_under_each_part_of_it():
    hose = weightless(150, diameter=0.45, axial_stiffness=1e6, bending_stiffness=1e4)
    structure = load_study(line_study(100, [hose], {"x": -150.6, "z": 0}, {"z": 0})).structure()
    heights, x = structure.regular_series(0.4, 12.0)["z"], np.array(structure.line["nodes"]["x"])
    clear = np.flatnonzero(np.abs(x + 75) < 55)
    wave = np.exp(-1j * wavenumber(np.array([2 * np.pi / 12]), 100.0) * x[clear])
    assert [per_metre_of_wave(heights.at(node), 0.4) for node in clear] == approx(wave, abs=0.01)
    assert "Slamming is left out" in " ".join(structure.validity.check_wave(0.4, 12.0))


@pytest.mark.parametrize(("tilt", "regime"), [(0.04, 0), (0.1, 1), (0.2, 2)])
def test_a_pipe_that_slips_at_a_stiffeners_tip_bends_as_a_continuous_rod(tilt, regime):
    stiffener = {"length": 3.0, "base_diameter": 1.2, "tip_diameter": 0.7, "modulus": 1.5e8}
    knees, slopes = np.array([0, 0.012, 0.031, 1]), [8.8e6, 9.6e5, 3.5e5]
    section = weightless(200, bending_stiffness=slopes, knees=knees[1:3].tolist(), cd=10)
    study = line_study(200.6, [section], {"x": 0}, {"z": 0, "clamped": True, "stiffener": stiffener})
    traces = driven(study, {TILT: lambda t: tilt * np.sin(np.pi / 2 * np.clip(t / 200, 0, 1)) ** 2}, duration=220)
    tip, middle = np.searchsorted(traces.rest.chain.along, [197, 100])
    leaning = np.arctan2(*(each(middle + 1)[-1] - each(middle)[-1] for each in (traces.x, traces.z)))

    def curvature(span, distance, moment):
        moments = np.append(0, np.cumsum(slopes * np.diff(knees))) + np.outer(
            cone(stiffener, distance) * (1 - span), knees
        )
        return np.sign(moment) * (
            np.clip((np.abs(moment)[:, None] - moments[:, :3]) / np.diff(moments), 0, 1) @ np.diff(knees)
        )

    near, far = pulled_aside(traces.tension(middle)[-1], tilt - leaning, [0, 3, 60], curvature)
    assert np.searchsorted(knees[1:], far[0]) == regime
    assert np.abs([traces.curvature(node)[-1] for node in (-2, tip)]) == approx([near[0], far[0]], rel=0.02)
