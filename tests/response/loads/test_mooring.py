"""Catenaries and systems of lines, against MoorPy's figures, closed forms and quadrature."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from environment.common.jit import kernel
from response.loads.mooring.catenary import Catenary, Segment
from response.loads.mooring.layout import lines_of
from response.loads.mooring.pull import mooring_loads
from response.loads.mooring.system import CatenaryMooring, SpringMooring
from response.time_domain.lanes import LANES, load, store
from response.time_domain.rows import rows
from tests.shared import reference

CASES = reference("mooring")["cases"]
OC3 = CatenaryMooring(
    azimuths_deg=(0.0, 120.0, 240.0),
    fairlead_radius=5.2,
    fairlead_z=-70.0,
    line=Catenary((Segment(length=902.2, weight=698.333, axial_stiffness=384.243e6),)),
    anchor_radius=853.87,
    depth=320.0,
)
CHAIN = Catenary((Segment(length=410.0, weight=1706.125, axial_stiffness=8.5e8),))


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


segments = st.builds(Segment, length=decades(1, 3.3), weight=decades(0.5, 3.7), axial_stiffness=decades(7.5, 10))
lines = st.lists(segments, min_size=1, max_size=3).map(tuple).map(Catenary)


def integrated(line, h, v):
    """The span and the rise, by following the tension down from the fairlead."""
    span = rise = 0.0
    for each in reversed(line.segments):
        hanging = np.clip(v / each.weight, 0, each.length)

        def slope(lift, along, each=each):
            return (h if along else lift) * (1 / np.hypot(h, lift) + 1 / each.axial_stiffness) / each.weight

        ends = (v - each.weight * hanging, v)
        span += quad(slope, *ends, args=(True,))[0] + (each.length - hanging) * (1 + h / each.axial_stiffness)
        rise += quad(slope, *ends, args=(False,))[0]
        v -= each.weight * each.length
    return span, rise


@given(line=lines, h=decades(-2, 1.5), v=decades(-1.5, 1.5))
def test_the_forces_are_found_again_from_the_shape_that_they_give(line, h, v):
    h, v = h * line.weight, v * line.weight
    assert line.forces(*integrated(line, h, v)) == approx((h, v), rel=1e-4)


@given(line=lines, rise=st.floats(0.01, 1.05))
def test_from_slack_to_taut_the_pull_only_grows(line, rise):
    h, v = line.forces(np.linspace(0, 1.1, 60) * line.length, rise * line.length)
    assert np.all(np.diff(h) >= -1e-9 * line.weight) and np.all(np.diff(v) >= -1e-6 * v[1:])
    assert h[-1] > h[0]


def test_the_hanging_chain_meets_the_reference():
    expected = CASES["hanging_chain"]["statics"]
    h, v = CHAIN.forces(385.0, 90.0)
    assert (h, v) == approx((expected["end_b"]["H"], expected["end_b"]["V"]), rel=1e-5)
    assert CHAIN.on_seabed(v) == approx(expected["length_on_seabed"], rel=1e-5)


def test_a_slack_line_hangs_straight_down():
    h, v = CHAIN.forces(100.0, 90.0)
    assert h < 1e-3 and v == approx(8.5e8 * (np.sqrt(1 + 2 * 1706.125 * 90 / 8.5e8) - 1))


def test_an_anchor_lifts_at_the_tension_of_the_closed_form():
    stiff = Catenary((Segment(length=400.0, weight=1000.0, axial_stiffness=1e15),))
    assert stiff.lifting_tension(100.0) == approx(1000 * (400**2 + 100**2) / (2 * 100))
    assert stiff.lifting_tension(401.0) == stiff.weight


@given(count=st.integers(3, 20), angle=st.floats(0, 80))
def test_even_springs_have_the_stiffness_of_the_closed_form(count, angle):
    azimuths = tuple(17 + 360 * np.arange(count) / count)
    mooring = SpringMooring(
        azimuths_deg=azimuths, fairlead_radius=0, fairlead_z=-50, line_stiffness=1e4, pretension=1e6, angle_deg=angle
    )
    cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    level, upright = count * 1e4 * cosine**2 / 2, count * 1e4 * sine**2
    tilting = level * 50**2 + count * 1e6 * sine * 50
    assert np.diag(mooring.stiffness(np.zeros(6))) == approx([level, level, upright, tilting, tilting, 0], abs=1)


@kernel
def loads_in_lanes(lines, motions, loads, tensions, outside):
    found = mooring_loads(lines, load(motions, 0), load(motions, 1), load(motions, 2), tensions, outside)
    for axis in range(3):
        store(loads, axis, found[axis])


def by_kernel(mooring, poses):
    laid_out, row = lines_of(mooring, poses[0] * [0, 1, 0, 1, 0, 1])
    motions, loads, tensions, outside = rows(3), rows(3), rows(len(laid_out.arms)), rows(1)
    motions[:] = poses[:, ::2].T
    loads_in_lanes(laid_out, motions, loads, tensions, outside)
    return loads.T, tensions[row].T, outside[0] > 0


SHALLOW = CatenaryMooring(
    azimuths_deg=(30.0, 150.0, 200.0), fairlead_radius=4, fairlead_z=-10, line=CHAIN, anchor_radius=400, depth=60
)
SPRINGS = SpringMooring(
    azimuths_deg=(10.0, 100.0, 260.0),
    fairlead_radius=9,
    fairlead_z=-60,
    line_stiffness=3e4,
    pretension=2e6,
    angle_deg=40,
)


@pytest.mark.parametrize(("mooring", "reach"), [(OC3, 60), (SHALLOW, 15), (SPRINGS, 30)])
@settings(max_examples=5)
@given(seed=st.integers(0, 2**31))
def test_the_kernel_has_the_nonlinear_loads_from_slack_to_taut(mooring, reach, seed):
    poses = np.random.default_rng(seed).uniform(-1, 1, (LANES, 6)) * [reach, 0, reach / 3, 0, 0.3, 0]
    poses[:, 1::2] = 2.0, 0.02, -0.03
    loads, tensions, is_outside = by_kernel(mooring, poses)
    exact = mooring.tensions(poses)
    assert not is_outside.any()
    assert np.all(np.abs(tensions - exact) < 2e-3 * exact.max(axis=1, keepdims=True))
    size = exact.max(axis=1, keepdims=True) * [1, 1, -mooring.fairlead_z]
    assert np.all(np.abs(loads - mooring.loads(poses)[:, ::2]) < 3e-3 * size)


def test_a_lane_that_leaves_the_table_is_marked_and_spares_the_others():
    poses = np.zeros((LANES, 6))
    poses[1:7, 0], poses[7:9, 2] = (-120, 1e9, -1e30, np.inf, np.nan, -100), (61, -61)
    _, tensions, is_outside = by_kernel(OC3, poses)
    assert np.flatnonzero(is_outside).tolist() == [1, 2, 3, 4, 7, 8]
    assert tensions[9:] == approx(CASES["oc3_hywind"]["fairlead"]["tension"], rel=3e-4)
