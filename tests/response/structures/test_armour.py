"""Armour stress on made-up histories, against closed forms and the geometry of a bent helix."""

import tomllib
from dataclasses import replace
from math import cos, pi, radians, sin

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import lsq_linear

from environment.errors import InputError
from longterm.examples import FOLDER
from longterm.study.reading.validation import validated
from longterm.study.structures.flexible_riser.armour_keys import ArmourKeys
from response.protocols import History, Place
from response.structures.flexible_riser.armour import Armour, Armoured, Layer, Ring
from tests.lines import stuck_stiffness

KEYS = tomllib.loads((FOLDER / "flexible-riser/study.toml").read_text(encoding="utf-8"))["response"]["armour"]
LIU = ArmourKeys.model_validate(KEYS).build()
LAYER = Layer(radius=0.15, wires=55, width=0.012, thickness=0.005, lay_angle=radians(35))
ONE = Armour(layers=(LAYER,), modulus=2e11, friction=0.1, bore=0.2, outer_diameter=0.35, internal_pressure=0.0)
TENSION = 5e5
STRESS = TENSION / (55 * 0.012 * 0.005 * cos(radians(35)))
FIRST_SLIP = 0.1 * STRESS * sin(radians(35)) / (2e11 * 0.15 * cos(radians(35)) ** 2)  # with one face in contact


def ring(curvature, armour=ONE, layer=LAYER, tension=TENSION, **more):
    curvature = np.array(curvature, float)
    return Ring(armour, layer, tension=np.full(len(curvature), tension), curvature=curvature, z=0.0, **more)


def moment(curvature, armour=ONE, tension=TENSION):
    """Of the friction stress, added up round the pipe."""
    ways, total = np.arange(1, 360, 2.0), 0.0
    for layer in armour.layers:
        each, arm = ring(curvature, armour, layer, tension), layer.area * cos(layer.lay_angle) * layer.radius
        total += arm * np.mean([each.friction_stress(way) * cos(radians(way)) for way in ways], axis=0)
    return total


def test_the_layers_share_the_wall_tension():
    assert ring([0.0]).stress(45.0) == approx([STRESS])
    wall = 935e3 + pi / 4 * ((47.5e6 + 1025 * 9.81 * 100) * 0.2486**2 - 1025 * 9.81 * 100 * 0.401**2)
    rings = [Ring(LIU, each, tension=np.array([935e3]), curvature=np.zeros(1), z=-100.0) for each in LIU.layers]
    stresses = np.array([each.stress(0.0)[0] for each in rings])
    cosines = np.cos(np.radians([44, 44, 42, 42]))
    assert stresses @ (np.array([54, 57, 61, 64]) * 72e-6 * cosines) == approx(wall, rel=1e-4)
    assert np.ptp(stresses / cosines**2) == approx(0, abs=1)


def test_the_moment_sticks_then_slips_to_four_over_pi_times_that_at_first_slip():
    assert ONE.slip_curvature(LAYER, TENSION, 0.0) == approx(FIRST_SLIP)
    half, first, past, full, far = moment(FIRST_SLIP * np.array([0.5, 1, 1.2, pi / 2, 30]))
    assert first == approx(2 * half) == approx(stuck_stiffness(ONE) * FIRST_SLIP)
    assert first < past < 0.98 * 1.2 * first
    assert full == approx(far) == approx(4 / pi * first, rel=1e-3)
    assert far == approx(ONE.friction_moment(TENSION, 0.0), rel=1e-3)


def test_an_inner_layer_is_held_by_the_squeeze_of_those_outside_it_and_by_the_sea():
    thin = tuple(replace(LAYER, radius=0.15 + 1e-9 * step) for step in range(3))
    slips = [replace(ONE, layers=thin).slip_curvature(each, 3 * TENSION, 0.0) for each in thin]
    assert slips == approx(FIRST_SLIP * np.array([5, 3, 1]))
    on_a_wire = 1025 * 9.81 * 200 * 0.012 / LAYER.fill * 0.175 / 0.15  # per metre of it, on each face
    shear = 2e11 * 0.012 * 0.005 * cos(LAYER.lay_angle) ** 2 * sin(LAYER.lay_angle)  # per curvature
    assert ONE.slip_curvature(LAYER, -1e6, -200.0) == approx(0.1 * 2 * on_a_wire / shear, rel=1e-3)


@given(st.floats(0.01, 20), st.floats(-50, 50))
def test_a_cycle_has_the_range_of_stuck_wires_or_of_full_slip_whatever_its_mean(amplitude, mean):
    curvature = FIRST_SLIP * (mean + amplitude * np.cos(np.linspace(0, 4 * pi, 65)))
    stuck = 2e11 * 0.15 * cos(LAYER.lay_angle) ** 2 * FIRST_SLIP
    assert np.ptp(ring(curvature).friction_stress(180.0)[32:]) == approx(2 * stuck * min(amplitude, pi / 2), rel=1e-4)


@pytest.mark.parametrize(("swing", "within"), [(0.0, 1e-5), (0.3, 0.02)])
def test_irregular_slip_is_that_of_a_whole_wire_on_a_rough_bed(swing, within):
    """At each step the wire takes the stress nearest in energy to sticking, of those that friction can hold."""
    time, step = 0.15 * np.arange(150), pi / 60
    curvature = 0.8 * FIRST_SLIP * (np.sin(time) + np.sin(1.3 * time + 2) + np.sin(0.6 * time + 4))
    tension = TENSION * (1 + swing * np.sin(1.1 * time))
    from_neutral, weights = step * np.arange(1, 31), np.sqrt([*[1] * 29, 0.5])
    sums, wire = np.tri(30), [np.zeros(30)]  # in units of the stress at first slip
    for bend, rise in zip(np.diff(curvature, prepend=0) / FIRST_SLIP, step * tension / TENSION, strict=True):
        sticking = wire[-1] + bend * np.sin(from_neutral)
        wire.append(sums @ lsq_linear(weights[:, None] * sums, weights * sticking, (-rise, rise), method="bvls").x)
    found = Ring(ONE, LAYER, tension=tension, curvature=curvature, z=0.0)
    for direction, at in ((0.0, 29), (45.0, 14)):
        expected = 0.1 * STRESS * sin(LAYER.lay_angle) * np.array(wire)[1:, at]
        assert found.friction_stress(direction) == approx(expected, abs=within * np.ptp(expected))


def test_friction_holds_nothing_in_the_static_shape_and_stretches_the_outside_of_a_bend():
    bent = ring([0.07, 0.07 + FIRST_SLIP], relaxed=0.07)
    assert bent.friction_stress(0.0)[0] == 0 < bent.friction_stress(0.0)[1] == -bent.friction_stress(180.0)[1]
    assert not bent.friction_stress(90.0).any()


@pytest.mark.parametrize("direction", [0.0, 0.7, pi / 2, 2.5])
def test_a_wire_bends_as_a_helix_drawn_on_a_torus_does(direction):
    """Its turning, per length of the straight pipe's wire, about the two axes of its section."""

    def turning(curvature, step=1e-4):
        length = step * np.array([-1, 0, 1])
        round_it, bend = direction + length * sin(LAYER.lay_angle) / 0.15, curvature * length * cos(LAYER.lay_angle)
        reach = 0.15 * np.cos(round_it)
        ahead = length * cos(LAYER.lay_angle) * np.sinc(bend / pi) + reach * np.sin(bend)
        points = np.column_stack([reach * np.cos(bend) - bend * ahead / 2, 0.15 * np.sin(round_it), ahead])
        first, second = (each / np.linalg.norm(each) for each in np.diff(points, axis=0))
        normal, turn = np.array([cos(direction), sin(direction), 0]), (second - first) / step
        return np.array([-turn @ normal, turn @ np.cross(first + second, normal) / 2])

    weak, strong = (turning(1e-3) - turning(-1e-3)) / 2e-3
    corners = [LAYER.corner_strain(direction), LAYER.corner_strain(-direction)]
    assert sorted(corners) == approx(sorted(weak * 0.0025 + side * strong * 0.006 for side in (1, -1)), abs=2e-6)


def test_each_layer_has_a_history_at_each_node_and_direction():
    time, places = np.arange(3.0), (Place(z=0.0, along=0.0), Place(z=0.0, along=4.0))
    line = {
        "tension": History(unit="N", time=time, at=lambda node: np.full(3, TENSION * (node + 1)), places=places),
        "curvature": History(unit="1/m", time=time, at=lambda node: node * (0.01 + 1e-4 * time), places=places),
    }
    history = Armoured(None, ONE, np.array([0.0, 0.01])).added_to(line)["armour_1"]
    at = history.places.index(Place(z=0.0, direction_deg=180.0, along=4.0))
    friction, bending = 0.15 * cos(LAYER.lay_angle) ** 2 * 1e-4 * time, 0.0025 * cos(LAYER.lay_angle) ** 4
    assert history.at(at) == approx(2 * STRESS - 2e11 * (friction + bending * (0.01 + 1e-4 * time)))
    assert history.at(3) == approx(np.full(3, STRESS))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"internal_pressure": 47.5}, "is in Pa"),
        ({"internal_pressure": "47.5 MPa"}, "with no unit or quotes"),
        ({"layers": KEYS["layers"][::-1]}, "List the layers from the inside"),
        ({"bore": 0.35}, "bore reaches a diameter of 0.35 m, past layer 1"),
        ({"layers": [KEYS["layers"][0] | {"lay_angle_deg": 0.77}]}, "Give degrees"),
        ({"layers": [KEYS["layers"][0] | {"wires": 108}]}, "cover 179% of the layer"),
        ({"layers": [KEYS["layers"][0] | {"width": 12}]}, r"layers \(item 1\).width"),
    ],
)
def test_slips_of_unit_and_order_are_refused(change, words):
    with pytest.raises(InputError, match=words):
        validated(ArmourKeys, KEYS | change, "study")
