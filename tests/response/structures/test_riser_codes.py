"""The codes' measures against their formulas, written out as the codes print them."""

import pickle
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from response.structures.riser.codes.api import Api, von_mises
from response.structures.riser.codes.dnv import Dnv, check_pipe_range
from response.structures.riser.codes.given_loads import Loads, utilisations
from response.structures.riser.codes.riser_checks import RiserChecks, contents_pressure
from response.structures.riser.codes.top_tension import TensionRule
from response.structures.riser.pipe import Pipe
from response.structures.riser.section import Section
from response.structures.riser.stack import Stack
from response.structures.riser.structure import Riser
from response.structures.riser.tensioners import Tensioners

G = 9.81
X80 = Pipe(inner_diameter=0.495, wall=0.037, contents_density=1600, yield_strength=555e6, tensile_strength=621e6)
API = Api(stress_factor=0.4, angle_limits={"lower_angle_deg": 4.0}, tension_rule=TensionRule(tensioners=4))
MOMENTS, TENSIONS, CHANGES = st.floats(-5e6, 5e6), st.floats(-1e6, 8e6), st.floats(-2e6, 2e6)


@st.composite
def pipes(draw):
    bore, fy = draw(st.floats(0.15, 0.8)), draw(st.floats(290e6, 830e6))
    return Pipe(
        inner_diameter=bore,
        wall=bore / draw(st.floats(6, 80)),
        contents_density=1200,
        yield_strength=fy,
        tensile_strength=fy * draw(st.floats(1, 1.6)),
        corrosion_allowance=draw(st.floats(0, 1e-3)),
        fabrication_tolerance=draw(st.floats(0, 0.125)),
        fabrication_factor=draw(st.floats(0.85, 1)),
        ovality=draw(st.floats(0, 0.03)),
    )


def burst_pressure(pipe, t):
    return (
        2 / sqrt(3) * 2 * t / (pipe.outer_diameter - t) * 0.96 * min(pipe.yield_strength, pipe.tensile_strength / 1.15)
    )


def collapse_pressure(pipe, t):
    d, f0 = pipe.outer_diameter, max(pipe.ovality, 0.005)
    pel, pp = 2 * 207e9 * (t / d) ** 3 / 0.91, 2 * t / d * 0.96 * pipe.yield_strength * pipe.fabrication_factor
    return brentq(lambda pc: (pc - pel) * (pc**2 - pp**2) - pc * pel * pp * f0 * d / t, 0, min(pel, pp))


def combined_loading(pipe, md, ted, dp):
    d, t, gamma = pipe.outer_diameter, pipe.wall - pipe.corrosion_allowance, 1.14 * 1.15
    pb, fy = burst_pressure(pipe, t), 0.96 * pipe.yield_strength
    qh = dp / pb * 2 / sqrt(3) if dp > 0 else 0
    beta = 0.4 + qh if d / t < 15 else (0.4 + qh) * (60 - d / t) / 45 if d / t < 60 else 0
    alpha = min(1 - beta + beta * pipe.tensile_strength / pipe.yield_strength, 1.2)
    mk, tk = fy * alpha * (d - t) ** 2 * t, fy * alpha * pi * (d - t) * t
    if dp >= 0:
        return gamma * (abs(md) / mk * sqrt(1 - (dp / pb) ** 2) + (ted / tk) ** 2) + (dp / pb) ** 2
    return gamma**2 * (abs(md) / mk + (ted / tk) ** 2) ** 2 + gamma**2 * (dp / collapse_pressure(pipe, t)) ** 2


def one(value):
    return np.array([value], dtype=float)


@pytest.mark.parametrize("side", ["internal", "external"])
@given(pipe=pipes(), moment=MOMENTS, tension=TENSIONS, change=CHANGES, share=st.floats(1e-6, 0.99))
def test_the_measure_is_the_combined_loading_formula(side, pipe, moment, tension, change, share):
    t = pipe.corroded_wall
    dp = share * (burst_pressure(pipe, t) if side == "internal" else -collapse_pressure(pipe, t))
    measure = Dnv().combined_loading(pipe, one(tension), one(dp))
    assert measure.at(moment, change) == approx(combined_loading(pipe, 1.3 * moment, 1.1 * tension + 1.3 * change, dp))
    assert all(np.all(value >= 0) for name, value in vars(measure).items() if name != "tension")


@given(pipe=pipes(), dp=st.floats(1e3, 50e6))
def test_burst_and_collapse_take_the_thinnest_wall(pipe, dp):
    t1 = pipe.wall * (1 - pipe.fabrication_tolerance) - pipe.corrosion_allowance
    both = np.array([dp, -dp])
    assert Dnv().burst(pipe, both) == approx([1.311 * dp / burst_pressure(pipe, t1), 0])
    assert Dnv().collapse(pipe, both) == approx([0, 1.311 * dp / collapse_pressure(pipe, t1)])


@given(pipe=pipes(), mf=MOMENTS, me=MOMENTS, tf=TENSIONS, te=CHANGES, dp=st.floats(-1e6, 1e6))
def test_given_loads_take_the_worst_of_the_four_combinations(pipe, mf, me, tf, te, dp):
    expected = [
        combined_loading(pipe, f * mf + e * me, f * tf + e * te, (2e6 + dp) - 2e6)
        for f in (1.1, 1 / 1.1)
        for e in (1.3, 1 / 1.3)
    ]
    found = utilisations(pipe, loads(mf, me, tf, te, 2e6 + dp, 2e6), Dnv(), None)
    assert found["combined_loading"] == approx(max(expected))


def loads(mf, me, tf, te, inside, outside):
    return Loads(
        functional_moment=mf,
        environmental_moment=me,
        functional_tension=tf,
        environmental_tension=te,
        internal_pressure=inside,
        incidental_pressure=inside,
        least_internal_pressure=inside,
        external_pressure=outside,
    )


def test_a_pressure_past_bursting_fails_whatever_the_moment():
    assert Dnv().combined_loading(X80, one(0), one(1.2 * burst_pressure(X80, X80.wall))).at(1e6) == approx(1.44)


@given(pipe=pipes(), moment=MOMENTS, tension=TENSIONS, inside=st.floats(0, 40e6), outside=st.floats(0, 40e6))
def test_von_mises_bounds_lames_stresses_through_the_wall(pipe, moment, tension, inside, outside):
    a, b = pipe.inner_diameter / 2 + pipe.corrosion_allowance, pipe.outer_diameter / 2
    r, area = np.linspace(a, b, 20), pi * (b**2 - a**2)
    mean, swing = (
        (inside * a**2 - outside * b**2) / (b**2 - a**2),
        (inside - outside) * (a * b / r) ** 2 / (b**2 - a**2),
    )
    true_tension = tension + pi * (inside * a**2 - outside * b**2)
    axial = true_tension / area + np.outer([1, -1], moment * r / (pi / 4 * (b**4 - a**4)))
    radial, hoop = mean - swing, mean + swing
    exact = np.sqrt(((axial - hoop) ** 2 + (hoop - radial) ** 2 + (radial - axial) ** 2) / 2).max()
    [found] = von_mises(pipe, one(tension - 1e5), one(inside - outside)).at(moment, 1e5)
    assert exact - 1 <= found <= exact * b / a + 1


def test_von_mises_is_exact_under_pressure_or_bending_alone():
    a, b = 0.2475, 0.2845
    assert von_mises(X80, one(0), one(1e7)).at(0) == approx(sqrt(3) * 1e7 * b**2 / (b**2 - a**2))
    assert von_mises(X80, one(0), one(0)).at(1e6) == approx(4e6 * b / (pi * (b**4 - a**4)))


def test_the_blowout_preventer_of_dashtizadeh_is_a_thick_x80_tube():
    """Tables 9.9 and 9.10. The tube's size is not given, so it has the areas of the input deck."""
    bore, outer = sqrt(4 * 0.0377 / pi), sqrt(4 * 2.649 / pi)
    body = replace(X80, inner_diameter=bore, wall=(outer - bore) / 2)
    cases = [(4801e3, -1366.78e3, -1503e3), (4955e3, -1097.96e3, -1255e3), (5132e3, -854.81e3, -1011e3)]
    pressures = 1600 * G * 132, 101325 + 1025 * G * 132
    found = [utilisations(body, loads(0, *case, *pressures), Dnv(strength_factor=1), None) for case in cases]
    assert [case["combined_loading"] for case in found] == approx([0.0165, 0.0170, 0.0177], rel=0.01)


def section(length, pipe=X80, *, steel=None, foam=0.0, lift=0.0):
    """`lift` is the foam's net lift in N/m."""
    made_of = pipe or X80
    steel, bore = steel or made_of.empty_mass, made_of.internal_area
    mass = steel + foam + bore * made_of.contents_density
    wet = G * (steel * (1 - 1025 / 7850) + bore * (made_of.contents_density - 1025)) - lift
    return Section(
        length=length,
        mass=mass,
        weight_in_water=wet,
        weight_in_air=G * mass,
        bending_stiffness=4e8,
        diameter=0.6,
        cd=1,
        ca=1,
        pipe=pipe,
    )


def riser(*sections, bottom_z=-100.0, top_tension=3e6, tensioners=None):
    return Riser(bottom_z=bottom_z, sections=sections, top_tension=top_tension, tensioners=tensioners)


def test_the_column_runs_through_sections_with_no_pipe_and_through_other_fluids():
    model = riser(section(10, None), section(40), section(50, replace(X80, contents_density=1000)), section(20, None))
    z = np.array([-100.0, -70, -50, 10, 20])
    assert contents_pressure(model, z, top_z=20) == approx(G * np.array([150e3, 102e3, 70e3, 10e3, 0]))
    assert contents_pressure(model, z, top_z=-60) == approx(G * np.array([64e3, 16e3, 0, 0, 0]))
    assert contents_pressure(model, z, top_z=30)[-1] == approx(G * 10e3)


def test_each_height_gets_its_own_pipe_tension_and_pressures():
    light = replace(X80, wall=0.02, contents_density=200)
    model = riser(section(50, light), section(60, replace(X80, contents_density=200)), section(10, None))
    checks = pickle.loads(pickle.dumps(RiserChecks(dnv=Dnv(), api=API, surface_pressure=3e5)))
    z = np.array([-90.0, -10.0, 5.0, 15.0])
    measures = checks.measures(model, z)
    dp = 3e5 + 200 * G * (20 - z) - 1025 * G * np.array([90, 10, 0, 0])
    ted = 1.1 * model.tension(z) - 1.3e5
    expected = [combined_loading(*at) for at in zip((light, X80, X80), [1.3e6] * 3, ted, dp, strict=False)]
    assert dp[0] < 0 < dp[1]
    assert measures["utilisation"].at(1e6, -1e5) == approx([*expected, 0])
    stress = von_mises(light, model.tension(z[:1]), dp[:1]).at(1e6)[0]
    assert measures["api_stress_utilisation"].at(1e6)[[0, 3]] == approx([stress / (0.4 * 555e6), 0])
    assert checks.names == (*measures, *checks.derived({"lower_angle_deg": one(1)}))


def test_burst_and_collapse_are_found_at_their_worst_places():
    thin = replace(X80, wall=0.0127)
    model = riser(section(1000, thin), section(1020), bottom_z=-2000, top_tension=2e7)
    checks = RiserChecks(dnv=Dnv(), surface_pressure=1e6, lowest_contents_z=-1200)
    assert checks.static(model) == approx(
        {
            "burst_utilisation": 1.311 * (1.1e6 + G * (1600 * 2020 - 1025 * 2000)) / burst_pressure(thin, 0.0127),
            "collapse_utilisation": 1.311 * 1025 * G * 1200 / collapse_pressure(thin, 0.0127),
        }
    )
    [warning] = checks.check_riser(model)
    assert "collapse" in warning


def test_the_least_top_tension_is_the_codes_formula():
    joint = replace(X80, bare_mass=700.0)
    buoyant = section(800, joint, steel=700, foam=400, lift=5000)
    model = riser(
        section(200, joint, steel=700), buoyant, section(20, joint, steel=700), bottom_z=-1000, top_tension=6e6
    )
    ws, bn = 700 * G * (1000 * (1 - 1025 / 7850) + 20), 800 * 5000
    ring = 1.05 * ws - 0.96 * bn + X80.internal_area * G * (1600 * 1020 - 1025 * 1000)
    rule = TensionRule(tensioners=8, failed=2, reduction_factor=0.9)
    assert rule.least_setting(model) == approx(ring * 8 / (0.9 * 6))
    assert rule.utilisation(model) == approx(ring * 8 / (0.9 * 6) / 6e6)
    unsplit = replace(model, sections=tuple(replace(part, pipe=X80) for part in model.sections))
    assert rule.least_ring_tension(unsplit) == approx(ring + 0.09 * 800 * 400 * G * (1 - 1025 / 7850))


def test_the_worst_point_may_lie_above_a_buoyant_length():
    bare = section(50)
    model = riser(section(50, lift=9000), bare)
    plain = TensionRule(tensioners=None, weight_factor=1, buoyancy_factor=1, reduction_factor=1)
    assert plain.least_setting(model) == approx(50 * bare.weight_in_water)


def test_a_stack_is_not_checked_and_changes_no_check():
    alone, checks = riser(section(120)), RiserChecks(dnv=Dnv(), api=API)
    stack = Stack(top_z=-100, seabed_z=-120, sections=(section(20, None, steel=1e4),), is_fixed=True)
    stacked, z = replace(alone, stack=stack), np.array([-110.0, -50.0])
    assert checks.static(stacked) == approx(checks.static(alone))
    for name, measure in checks.measures(stacked, z).items():
        assert measure.at(1e6) == approx([0, *checks.measures(alone, z[1:])[name].at(1e6)])


def test_the_ring_weighs_on_the_lines_and_their_slant_caps_the_reduction_factor():
    lines = Tensioners(lines=4, line_tension=1e6, ring_end=(0, 0, 0), vessel_end=(3, 0, 4), ring_mass=1e4)
    model = riser(section(100), top_tension=1e5, tensioners=lines)
    rule = TensionRule(tensioners=4, weight_factor=1, buoyancy_factor=1)
    ring = 100 * model.sections[0].weight_in_water + G * 1e4 - 1e5
    assert rule.utilisation(model) == approx(ring * 4 / (0.8 * 3) / 4e6)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"wall": 0.01}, "D/t is 51.5"), ({"yield_strength": 600e6}, "600 MPa"), ({"ovality": 0.0}, "0.005 is used")],
)
def test_a_pipe_outside_the_codes_range_is_named(change, words):
    [warning] = check_pipe_range(replace(X80, **change))
    assert words in warning
    assert not list(check_pipe_range(X80))
