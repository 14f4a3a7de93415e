"""The riser against OpenSees, closed forms, and its source."""

import numpy as np
import pytest
from pytest import approx

import longterm
from longterm.study.loading import load_study
from response.structures.riser.tensioners import Tensioners
from tests.shared import reference
from tests.studies import drilling_riser, reference_riser

CASES = reference("riser")["cases"]


def maxima(document):
    found = {name: response["maxima"][0] for name, response in document["responses"].items()}
    return found["moment"], np.radians(found["lower_angle_deg"]), np.radians(found["upper_angle_deg"])


def expected(case):
    return approx(
        (case["max_abs_moment"], case["max_abs_bottom_angle"], case["max_abs_top_angle"]), rel=case["rel_tol"]
    )


@pytest.mark.parametrize("case", CASES.values())
def test_periods_and_statics(case):
    study, static = reference_riser(case["inputs"], loaded=True), case["static"]
    found = longterm.inspect(study)
    assert found["periods"][:5] == approx(case["periods"]["values"], rel=case["periods"]["rel_tol"])
    assert list(found["static"].values()) == approx(
        [static["max_abs_moment"], np.degrees(static["bottom_angle"]), np.degrees(static["top_angle"])],
        rel=static["rel_tol"],
    )
    simulator, z = load_study(study).structure().model, np.array(static["profile"]["z"])
    beam, state = simulator.beam, simulator.beam.static(simulator.sea.current)
    for name, profile in (("x", beam.shapes(z) @ state), ("moment", beam.read_out(z)[2:] @ state)):
        wanted = static["profile"][name]
        assert profile == approx(wanted, abs=static["rel_tol"] * np.abs(wanted).max())
    tension = case["bottom_effective_tension"]
    assert beam.riser.tension(z[:1]) == approx([tension["value"]], rel=tension["rel_tol"])


@pytest.mark.parametrize("case", CASES.values())
def test_a_regular_wave(case):
    wave = case["inputs"]["dynamic"]["wave"]
    found = longterm.simulate(reference_riser(case["inputs"]), wave_height=wave["height"], wave_period=wave["period"])
    assert maxima(found) == expected(case["wave"])


@pytest.mark.parametrize("case", CASES.values())
def test_the_envelopes_in_a_regular_wave(case):
    wave, wanted, study = case["inputs"]["dynamic"]["wave"], case["wave"], reference_riser(case["inputs"])
    found = longterm.simulate(study, wave_height=wave["height"], wave_period=wave["period"], envelope=True)["envelope"]
    for ours, theirs in (("displacement_x", "x_half_range"), ("moment_x", "moment_half_range")):
        half_range, profile = np.subtract(found[ours]["greatest"], found[ours]["least"]) / 2, wanted["profile"]
        at_stations = np.interp(profile["z"], found[ours]["z"], half_range)
        assert at_stations == approx(profile[theirs], abs=wanted["rel_tol"] * max(profile[theirs]))


def test_vessel_surge_in_still_water(tmp_path):
    case, height = CASES["A"], 1e-4
    surge = case["inputs"]["dynamic"]["surge"]
    rows = "".join(f"surge,0,{omega},{2 * surge['amplitude'] / height},-90\n" for omega in (0.1, 3))
    (tmp_path / "rao.csv").write_text("dof,heading_deg,omega_rad_s,amplitude,phase_deg\n" + rows)
    study = reference_riser(case["inputs"], vessel={"rao": tmp_path / "rao.csv"})
    assert maxima(longterm.simulate(study, wave_height=height, wave_period=surge["period"])) == expected(case["surge"])


def test_lines_that_meet_on_the_axis():
    study, variant = reference_riser(CASES["C"]["inputs"]), CASES["C"]["lateral_spring_variant"]
    study["response"]["tensioners"] |= {"ring_end": [0, 0, 19.759], "vessel_end": [2.165, 1.866, 30.589]}
    assert longterm.inspect(study)["periods"][:5] == approx(variant["periods"], rel=1e-3)
    assert maxima(longterm.simulate(study, wave_height=15, wave_period=13)) == expected(
        variant["wave"] | {"rel_tol": 0.005}
    )


def test_tensioner_stiffness_is_the_curvature_of_the_lines_length():
    ring, vessel = np.array([0.8, 0.7, 20.0]), np.array([3.0, 2.6, 31.0])

    def energy(x, slope, surge, tilt):
        def turned(arm, angle):
            return np.array([arm * np.cos(angle), 0, -arm * np.sin(angle)])

        total = 0
        for side in (1, -1):
            lower = turned(side * ring[0], slope) + np.array([x, *ring[1:]])
            upper = turned(side * vessel[0], tilt) + np.array([surge + tilt * vessel[2], *vessel[1:]])
            total += 2 * 1e6 * np.linalg.norm(upper - lower)
        return total

    steps = 1e-4 * np.eye(4)
    second = [
        [energy(*(a + b)) - energy(*(a - b)) - energy(*(b - a)) + energy(*(-a - b)) for a in steps] for b in steps
    ]
    lines = Tensioners(lines=4, line_tension=1e6, ring_end=ring, vessel_end=vessel)
    assert lines.stiffness() == approx(np.array(second) / 4e-8, rel=1e-3)


@pytest.mark.parametrize("length", [30, 1000, 3000])
def test_the_periods_of_a_weightless_pinned_beam(length):
    section = {"length": length, "mass": 700, "effective_weight": 0, "bending_stiffness": 2e8, "diameter": 0.5}
    riser = {"kind": "riser", "bottom_z": -length, "top_tension": 3e6, "sections": [section]}
    k = np.pi * np.arange(1, 11) / length
    omega = np.sqrt((2e8 * k**4 + 3e6 * k**2) / (700 + 1025 * np.pi / 16))
    found = longterm.inspect({"environment": {"depth": length}, "response": riser})
    assert found["periods"] == approx(2 * np.pi / omega, rel=1e-3)


def test_weights_derived_from_areas_give_the_reference_riser():
    study = drilling_riser()
    assert longterm.inspect(study)["periods"][:5] == approx(CASES["C"]["periods"]["values"], rel=2e-4)


@pytest.mark.slow
def test_the_screening_states_of_dashtizadeh():
    states = [(11.8, 16.1), (11.3, 14.4), (11.3, 17.3), (10.6, 13.1), (10.6, 17.7)]
    runs = [longterm.simulate(drilling_riser(), hs=hs, tp=tp, seeds=1024, duration=1080) for hs, tp in states]
    moments = np.array([run["responses"]["moment"]["maxima"] for run in runs]) / 1e3
    means = moments.mean(axis=1)
    assert means == approx([3579, 3509, 3276, 3632, 3245], rel=0.2)
    assert means == approx([3856, 4086, 3775, 4179, 3629], rel=0.03)  # an independent planar model
    lead = moments[3] - np.delete(moments, 3, axis=0)
    assert np.all(lead.mean(axis=1) > 4 * lead.std(axis=1) / np.sqrt(1024))
