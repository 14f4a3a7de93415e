"""A flexible line at rest, against MoorPy, the elastica and the thesis."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import j0, y0

import longterm
from environment.common.constants import GRAVITY
from response.structures.flexible_riser.chain import Chain
from response.structures.flexible_riser.equilibrium import Pose, equilibrium
from response.structures.flexible_riser.line import Bending, End, Line, Section
from tests.lines import CASES, cone, line_study, pulled_aside, reference_line, steep_wave, weightless

JUMPER = CASES["low_langley_jumper"]


def forces(line):
    return [line[end][way] for end in ("bottom", "top") for way in ("horizontal", "vertical")]


def expected_forces(statics):
    return [statics[end][way] for end in ("end_a", "end_b") for way in "HV"]


@pytest.mark.parametrize("name", ["hanging_chain", "lazy_wave", "low_langley_jumper"])
def test_a_line_without_bending_meets_moorpy(name):
    expected = CASES[name].get("statics") or JUMPER["computed"]["statics_without_bending"]
    found, close = longterm.inspect(reference_line(name, has_bending=False)), {"rel": expected["rel_tol"] / 4}
    assert forces(found["line"]) == approx(expected_forces(expected), **close)
    assert found["line"]["on_seabed"] == approx(expected["length_on_seabed"], **close)
    assert found["static"]["top_tension"] == approx(expected["end_b"]["tension"], **close)
    assert found["static"]["bottom_tension"] == approx(expected["end_a"]["tension"], **close)
    if name == "lazy_wave":
        nodes = found["line"]["nodes"]
        for turn, kind in zip(found["line"]["turns"], ("hog", "sag"), strict=True):
            assert {way: turn[way] for way in "xz"} == approx(expected[kind], abs=0.1) and turn["kind"] == kind
        for along, place in zip((200, 310), expected["junctions"], strict=True):
            assert [np.interp(along, nodes["along"], nodes[way]) for way in "xz"] == approx(place, abs=0.05)


def test_bending_brings_the_jumper_to_its_published_forces():
    """Without it the horizontal force is 0.6% higher."""
    found = longterm.inspect(reference_line("low_langley_jumper"))
    assert forces(found["line"]) == approx(expected_forces(JUMPER["published"]["static"]), rel=1e-3)


def test_the_steep_wave_meets_the_tensions_of_its_thesis():
    found = longterm.inspect(steep_wave())
    tensions = [found["static"][f"{name}_tension"] for name in ("top", "least", "bottom")]
    assert tensions == approx([935e3, 40e3, 305e3], rel=0.02) and not found["warnings"]


def elastica_tip(load):
    """Of a unit cantilever under a dead load PL²/EI across it. Bisshopp and Drucker (1945)."""

    def integral(tip, of):
        def integrand(u):  # with angle = tip − u², which removes the singularity
            return 2 * u * of(tip - u * u) / np.sqrt(2 * load * (np.sin(tip) - np.sin(tip - u * u)))

        return quad(integrand, 0, np.sqrt(tip))[0]

    tip = brentq(lambda tip: integral(tip, np.ones_like) - 1, 0.01, 1.56)
    return integral(tip, np.cos), integral(tip, np.sin)


@pytest.mark.parametrize("load", [1.0, 3.0, 10.0])
def test_a_cantilever_under_a_large_end_load_meets_the_elastica(load):
    section = Section(length=10, mass=1, area=0, diameter=0.1, axial_stiffness=1e10, bending=Bending(slopes=(1e5,)))
    line = Line(sections=(section,), bottom=End(z=0, is_clamped=True), top=End(x=10, z=0), depth=100)
    along, loads = np.linspace(0, 10, 31), np.zeros((31, 2))
    loads[-1, 1] = load * 1e5 / 10**2
    straight = Pose(Chain(line, along), np.outer(along, [1, 0]), np.zeros(2))
    bent = equilibrium(straight, np.zeros(30), lambda position: loads, free=slice(2, None))
    assert bent.position[-1] / 10 == approx(elastica_tip(load), rel=2e-3)


def test_a_chain_that_hangs_almost_taut_has_the_periods_of_irvine():
    """The antisymmetric modes of a shallow cable are those of a string. Irvine (1981)."""
    section = {"length": 200.2, "mass": 50, "diameter": 0.1, "axial_stiffness": 1e11, "bending_stiffness": 0}
    response = {"kind": "flexible-riser", "sections": [section], "bottom": {"x": -200, "z": -50}, "top": {"z": -50}}
    found = longterm.inspect({"environment": {"depth": 100}, "response": response})
    speed = np.sqrt(found["line"]["top"]["horizontal"] / (50 + 1025 * np.pi * 0.05**2))
    assert found["periods"][0] == approx(200 / speed, rel=0.005)
    assert found["periods"][1] == approx(400 / speed / 2.86, rel=0.01)  # the first symmetric one, if it cannot stretch


@settings(max_examples=8)
@given(
    span=st.floats(0.35, 0.95),
    lift=st.floats(0, 2.2),
    first=st.floats(20, 250),
    stiffness=st.sampled_from([0.0, 1e5, 5e6]),
    current=st.floats(-0.5, 0.5),
    way=st.sampled_from([-1, 1]),
)
def test_any_shape_is_found_with_no_guess_and_carries_its_weight(span, lift, first, stiffness, current, way):
    """Free-hanging, lazy and steep waves. Effective tension grows with height by the weight in water."""
    bare = {"mass": 150.0, "diameter": 0.3, "axial_stiffness": 7e8, "bending_stiffness": stiffness}
    weight, length = 150 - 1025 * np.pi * 0.15**2, first + 460
    buoyant = bare | {"length": 110.0, "external_area": (150 - weight * (1 - lift)) / 1025}
    x = (length - 290) + span * (np.sqrt(length**2 - 290**2) - (length - 290))
    sections = [bare | {"length": first}, buoyant, bare | {"length": 350.0}]
    response = {"kind": "flexible-riser", "sections": sections, "bottom": {"x": way * x}, "top": {"z": -10.0}}
    environment = {"depth": 300.0, "current": {"z": [0.0], "speed": [current]}}
    nodes = longterm.inspect({"environment": environment, "response": response})["line"]["nodes"]
    along, z, tension, curvature = (np.array(nodes[name]) for name in ("along", "z", "tension", "curvature"))
    per_metre = 9.81 * weight * (1 - lift * (np.abs((along[1:] + along[:-1]) / 2 - first - 55) < 55))
    kept = tension + stiffness * curvature**2 / 2 - np.append(0, np.cumsum(per_metre * np.diff(z)))
    assert np.ptp(kept) < 0.01 * tension.max() and z.min() > -300.01


@pytest.mark.parametrize(
    ("first", "diameters"), [(5e6, None), (1e5, (1.0, 0.35)), (1e5, (1.2, 0.8))], ids=["step", "cone", "blunt cone"]
)
def test_curvature_at_a_clamp_and_at_a_step_in_stiffness_is_that_of_a_continuous_rod(first, diameters):
    base, tip = diameters or (0.3, 0.3)
    stiffener = {"length": 3.0, "base_diameter": base, "tip_diameter": tip, "modulus": 1.5e8}
    bottom = {"x": 0, "clamped": True, "angle_deg": 10} | ({"stiffener": stiffener} if diameters else {})
    sections = [weightless(3, bending_stiffness=first), weightless(197, bending_stiffness=1e5)]
    line = longterm.inspect(line_study(300, sections, bottom, {"z": -99.4}))["line"]
    across, up = forces(line)[2:]
    along, x, curvature = (np.array(line["nodes"][name]) for name in ("along", "x", "curvature"))
    near, far = pulled_aside(
        np.hypot(across, up),
        np.radians(10) + np.arctan2(across, up),
        [0, 3, 25],
        lambda span, distance, moment: moment / (1e5 if span else first + cone(stiffener, distance)),
    )
    assert [curvature[0], *curvature[along == 3], curvature.max()] == approx(
        [near[0], far[0], max(*near, *far)], rel=0.02
    )
    assert x[1] > 0  # a plumb line's angles are positive along the waves


def test_a_plumb_line_has_the_tensions_of_hooke_and_the_period_of_bessel():
    section = {"length": 89.99, "mass": 150, "diameter": 0.3, "axial_stiffness": 7e8, "bending_stiffness": 0}
    found, water = longterm.inspect(line_study(100, [section], {"x": 0}, {"z": -10})), 1025 * np.pi * 0.15**2
    weight = GRAVITY * (150 - water)
    tensions = 7e8 * 0.01 / 89.99 + weight * 89.99 * np.array([-0.5, 0.5])
    low, high = 2 * np.sqrt((150 + water) * tensions) / weight
    omega = brentq(lambda w: j0(w * low) * y0(w * high) - j0(w * high) * y0(w * low), 0.3, 0.9)
    assert [found["static"][f"{end}_tension"] for end in ("bottom", "top")] == approx(tensions, rel=1e-4)
    assert found["periods"][0] == approx(2 * np.pi / omega, rel=1e-3)
    assert "0.01 m shorter than the distance between its ends" in found["warnings"][0]


def test_a_length_with_too_much_buoyancy_floats_as_one_hog():
    pipe = {"mass": 150.0, "diameter": 0.3, "axial_stiffness": 7e8, "bending_stiffness": 1e5}
    sections = [pipe | {"length": 120}, pipe | {"length": 100, "diameter": 0.7}, pipe | {"length": 80}]
    line = longterm.inspect(line_study(50, sections, {"x": -260}, {"z": 5}))["line"]
    draft = 0.7 * 150 / (1025 * np.pi * 0.35**2)  # the wet share grows evenly over the diameter
    assert np.interp(170, line["nodes"]["along"], line["nodes"]["z"]) == approx(0.35 - draft, abs=0.005)
    assert [turn["kind"] for turn in line["turns"]] == ["hog", "sag"]
