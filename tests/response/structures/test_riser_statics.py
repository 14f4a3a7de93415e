"""The stack, the flex joints and the tensioners against closed forms, and against Stange (2012)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import longterm
from longterm.study.loading import load_study
from response.structures.riser.flex_joint import JointCurve
from response.structures.riser.two_plane.stepper import rest_state
from tests.studies import drilling_riser, fatigue_riser, stacked_riser

WEIGHTLESS = {"mass": 500, "effective_weight": 0, "diameter": 0.5}


def taut(**keys):
    """Uniform tension of 2 MN over 200 m."""
    sections = [WEIGHTLESS | {"length": 200, "bending_stiffness": 2e8}]
    response = {"kind": "riser", "bottom_z": -190, "top_tension": 2e6, "sections": sections}
    return {"environment": {"depth": 200}, "response": response | keys}


def test_the_six_periods_of_the_fatigue_example():
    assert longterm.inspect(fatigue_riser())["periods"][:6] == approx([34.19, 16.34, 10.21, 7.10, 5.25, 4.04], rel=0.03)


def test_the_static_angles_of_stanges_appendix():
    """A curve that is flat from a small angle on applies the appendix's bottom moment, whatever the angle."""
    rows = [(15.24, 1494, 177.31), (274.32, -1836, 177.31), (13.716, 1494, 177.31)]
    rows += [(20.826, 3706, 267.67), (1.2, 3706, 137.7), (10.079, 1418, 177.31)]
    sections = [WEIGHTLESS | {"length": a, "effective_weight": w, "bending_stiffness": 1e6 * b} for a, w, b in rows]
    joint = {"angle_deg": [0.1, 10], "moment": [193_870, 193_870]}
    study = taut(bottom_z=-311, sections=sections, top_tension=950e3, offset=27.38, lower_joint=joint)
    static = longterm.inspect(study | {"environment": {"depth": 325}})["static"]
    assert (static["upper_angle_deg"], static["lower_angle_deg"]) == approx((5.38, 3.00), rel=0.03)


@pytest.mark.parametrize("offset", [1, 6, 20])
@pytest.mark.parametrize("moments", [[2e5, 3e5, 4e5], [1e4, 2e5, 2e7]], ids=["softening", "stiffening"])
def test_a_nonlinear_joint_meets_the_closed_form(offset, moments):
    """Under uniform tension, angle = offset/L - M (λ coth λL - 1/L)/T."""
    study = taut(offset=offset, offset_direction_deg=70, lower_joint={"angle_deg": [0.5, 2, 10], "moment": moments})
    angle = longterm.inspect(study)["static"]["lower_angle_deg"]
    moment = np.interp(angle, [0, 0.5, 2, 10], [0, *moments])
    assert np.radians(angle) + moment * (0.1 / np.tanh(20) - 1 / 200) / 2e6 == approx(offset / 200, rel=1e-4)


@given(
    st.lists(st.tuples(st.floats(1e-3, 0.1), st.floats(0, 1e7)), min_size=1, max_size=5),
    st.floats(0, 0.99),
    st.tuples(st.floats(-1, 1), st.floats(-1, 1)),
)
def test_a_joints_reaction_is_that_of_the_angle_it_leaves(segments, share, free):
    steps, slopes = np.array(segments).T
    angles, moments = np.cumsum([0, *steps]), np.cumsum([0, *(steps * slopes)])
    flexibility = share / (slopes[0] + 1e5)
    reaction = JointCurve(angles=tuple(angles), moments=tuple(moments)).reaction(np.array(free), flexibility)
    angle = free + flexibility * reaction
    size = np.linalg.norm(angle)
    moment = np.interp(size, angles, moments) + slopes[-1] * max(size - angles[-1], 0)
    assert slopes[0] * angle - reaction == approx(moment * angle / max(size, 1e-300), rel=1e-6, abs=1e-2)


def test_a_conductor_in_soil_meets_hetenyi():
    """A shear H at the head of a long beam in uniform soil bends it by 0.3224 H/β at most, and moves it 2Hβ/k."""
    pull, k, stiffness = 1e4, 2e7, 1.5e9
    conductor = WEIGHTLESS | {"length": 50, "bending_stiffness": stiffness}
    stack = {"sections": [conductor], "soil": {"depth": 0, "stiffness": k}}
    study = taut(top_tension=pull, offset=10, stack=stack) | {"environment": {"depth": 190}}
    structure, shear, beta = load_study(study).structure(), pull * 10 / 200, (k / (4 * stiffness)) ** 0.25
    beam = structure.model.beam
    head = beam.shapes(np.array([-190.0])) @ rest_state(beam, structure.model.sea, 1).coordinates
    assert structure.static["stack_moment"] == approx(0.3224 * shear / beta, rel=0.01)
    assert head.item() == approx(2 * shear * beta / k, rel=0.002)


def test_a_rigid_stack_carries_the_joints_moment_and_the_risers_shear():
    bop = {"length": 10, "mass": 2e4, "bending_stiffness": 1e14, "diameter": 2}
    keys = {"offset": 8, "lower_joint": {"stiffness": 5e6}}
    alone, stacked = (longterm.inspect(taut(**keys, **more)) for more in ({}, {"stack": {"sections": [bop]}}))
    moment = 5e6 * np.radians(alone["static"]["lower_angle_deg"])
    assert stacked["static"]["wellhead_moment"] == approx(moment + 10 * (2e6 * 8 + moment) / 200, rel=1e-3)
    assert stacked["static"]["lower_angle_deg"] == approx(alone["static"]["lower_angle_deg"], rel=1e-3)
    assert stacked["periods"][:5] == approx(alone["periods"][:5], rel=1e-3)


def test_a_stack_on_two_springs_tilts_as_a_rigid_bar():
    """The tension, which runs down to the foot, adds T/h to the stiffness against tilting."""
    bar = WEIGHTLESS | {"length": 10, "bending_stiffness": 1e14}
    springs = [{"z": -200, "stiffness": 1e12}, {"z": -190, "stiffness": 1e5}]
    static = longterm.inspect(taut(offset=8, stack={"sections": [bar], "springs": springs, "foot": "free"}))["static"]
    head = 8 * (2e6 / 200) / (1e5 + 2e6 / 10 + 2e6 / 200)
    assert np.radians(static["lower_angle_deg"]) == approx((8 - head) / 200 - head / 10, rel=1e-3)


def test_an_offset_draws_stroke_and_tension():
    static = longterm.inspect(taut(offset=12, heave={"stroke_limit": 5, "stiffness": 1e5}))["static"]
    assert static["stroke"] == approx(12**2 / (2 * 200), rel=1e-4)
    assert (static["top_tension"], static["least_tension"]) == approx((2e6 + 1e5 * 0.36,) * 2, rel=1e-6)


def test_heave_changes_the_tension_by_the_spring_the_dashpot_and_the_lines_slant(tmp_path):
    rows = [f"{dof},0,{omega},{size},0" for dof, size in (("surge", 0), ("heave", 0.8)) for omega in (0.1, 3)]
    (tmp_path / "rao.csv").write_text("\n".join(["dof,heading_deg,omega_rad_s,amplitude,phase_deg", *rows]))
    study = drilling_riser(
        vessel={"rao": tmp_path / "rao.csv"}, heave={"stroke_limit": 3, "stiffness": 3e4, "damping": 8e4}
    )
    del study["environment"]["current"]
    study["response"]["sections"] = [each | {"diameter": 1e-3} for each in study["response"]["sections"]]
    found = longterm.simulate(study, wave_height=10, wave_period=12)
    phase = np.linspace(0, 2 * np.pi, 2000)
    rise, reach = 10.83 + 4 * np.cos(phase), np.hypot(3 - 0.835, 2.642 - 0.776)
    lift = 4 * 992.87e3 * (rise / np.hypot(rise, reach) - 10.83 / np.hypot(10.83, reach))
    change = lift + 3e4 * 4 * np.cos(phase) - 8e4 * 4 * 2 * np.pi / 12 * np.sin(phase)
    static, value = longterm.inspect(study)["static"], {k: v["maxima"][0] for k, v in found["responses"].items()}
    assert value["stroke"] == approx(4, rel=1e-4)
    assert value["top_tension"] - static["top_tension"] == approx(change.max(), rel=1e-3)
    assert value["least_tension"] - static["least_tension"] == approx(change.min(), rel=1e-3)
    assert any("out of stroke" in warning for warning in found["warnings"])


def test_lift_from_the_stroke_acts_as_the_same_lift_from_the_lines():
    def static(line_tension=992.87e3, **keys):
        study = drilling_riser(planes=2, offset=10, **keys)
        study["response"]["sections"][0]["bending_stiffness"] = 4.55e8
        study["response"]["tensioners"]["line_tension"] = line_tension
        return longterm.inspect(study)["static"]

    sprung = static(heave={"stroke_limit": 7, "stiffness": 6e5})
    gained = sprung["top_tension"] - load_study(drilling_riser()).structure().model.beam.riser.tension_range[1]
    plain = static(992.87e3 + gained / 4 * 11.20081 / 10.83)
    assert gained > 2e5
    assert {name: sprung[name] for name in plain} == approx(plain, rel=1e-4)


@pytest.mark.parametrize("gap", [-0.006, -0.003, 0.003, 0.006])
def test_heights_a_few_millimetres_apart_change_nothing(gap):
    def static(gap):
        study = stacked_riser()
        stack, ring = study["response"]["stack"], study["response"]["tensioners"]["ring_end"]
        stack["sections"][1]["length"], stack["wellhead_z"], ring[2] = 30.459 - gap, gap - 133, ring[2] - gap
        return longterm.inspect(study)["static"]

    assert static(gap) == approx(static(0), rel=0.005)


@given(st.floats(20, 120), st.floats(5, 60), st.floats(-189, -100))
def test_the_moment_does_not_jump_where_the_stiffness_does(first, second, bottom):
    """A station that rounding put past a joint would take one section's stiffness and the other's curvature."""
    lengths = ((first, 2e8), (second, 1e11), (210 - first - second, 2e8))
    sections = [WEIGHTLESS | {"length": length, "bending_stiffness": each} for length, each in lengths]
    study = taut(bottom_z=bottom, sections=sections, offset=8, lower_joint={"stiffness": 5e6})
    static = longterm.inspect(study)["static"]
    assert static["moment"] == approx(5e6 * np.radians(static["lower_angle_deg"]), rel=0.01)
