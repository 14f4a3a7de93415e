import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import longterm
from longterm import sweep
from reliability.root_finding import Search
from tests.longterm.analyses.sweep.known import Y90, function, known, result
from tests.longterm.analyses.sweep.test_sweep import OSCILLATOR, SEA
from tests.studies import holds


def solved(study, solve, limits, **asked):
    found = sweep(study, solve=solve, limits=limits, **(asked or SEA))
    return found["rows"][0]["solution"]["crossings"], " ".join(found["warnings"])


def test_the_required_wall_and_its_interval_follow_from_the_load():
    load = result(sweep(known(), "response.wall=1", **SEA)["rows"][0], "load", "percentile")
    (crossing,), warnings = solved(known(), "response.wall=0.6:9", {"load": 2})
    assert crossing["value"] == approx(load["value"] / 2, rel=2e-3)
    assert crossing["interval"] == approx(np.array(load["interval"]) / 2, rel=2e-3)
    assert holds(crossing, 5 * (1 + 0.1 * Y90) / 2)
    assert result(crossing, "load", "percentile")["value"] <= 2
    assert (crossing["safe_side"], crossing["governing"], warnings) == ("above", "load", "")


def test_a_lower_limit_gives_the_same_wall():
    (by_load,), _ = solved(known(), "response.wall=0.6:9", {"load": 2})
    (by_gap,), _ = solved(known(), "response.wall=0.6:9", {"gap": 8})
    assert [by_gap["value"], *by_gap["interval"]] == approx([by_load["value"], *by_load["interval"]], rel=3e-3)


def test_a_static_check_governs_or_is_warned_of():
    (crossing,), warnings = solved(known(), "response.wall=0.1:2", {"load": 20})
    assert crossing["checks"]["burst"] > 1
    assert "the static check burst fails" in warnings
    (crossing,), warnings = solved(known(), "response.wall=0.1:2", {"load": 20, "burst": 1})
    assert (crossing["value"], crossing["interval"], crossing["governing"]) == (approx(0.5, rel=1e-5), None, "burst")
    assert crossing["checks"]["burst"] <= 1
    assert not warnings


def test_both_sides_of_a_resonance_are_found():
    wave = {"wave_height": 2, "wave_period": 10}
    crossings, warnings = solved(OSCILLATOR, "response.natural_period=2:18", "displacement=2", **wave)
    squares = np.sort(np.roots([1, -2 + 0.04, 1 - 1 / 4]))  # of the frequency ratio, where the gain is 2
    assert [each["value"] for each in crossings] == approx(10 * np.sqrt(squares), rel=1e-5)
    assert [each["safe_side"] for each in crossings] == ["below", "above"]
    assert "2 crossings" in warnings


@pytest.mark.parametrize(
    ("solve", "limit", "count", "words"),
    [
        ("response.wall=1:2", 50, 0, "no crossing: the limits are met at all 9"),
        ("response.wall=1:2", 1, 0, "exceeded at all 9 values of response.wall tried from 1 to 2. 2 comes nearest"),
        ("environment.depth=50:90", 1, 0, "does not change what is limited"),
        ("response.wall=-1:9", 2, 1, "response.wall = -1 gave no result"),
        ("response.wall=-1:9", 1e12, 1, "only the last value that gives a result"),
        ("response.wall=0.6:1.05", 6.2, 1, "cut off at a bound"),
    ],
)
def test_what_is_not_one_plain_crossing_is_said(solve, limit, count, words):
    crossings, warnings = solved(known(), solve, {"load": limit})
    assert len(crossings) == count
    assert words in warnings


def test_a_long_term_value_leads_back_to_its_damping():
    study = OSCILLATOR | {"analysis": {"form": False}}
    (level,) = longterm.run(OSCILLATOR | {"analysis": {"form": False, "return_periods": 100}}).table().long_term
    (crossing,), _ = solved(study, "response.damping_ratio=0.095:0.11", {"displacement": level}, return_period=100)
    assert crossing["value"] == approx(0.1, rel=1e-5)


def test_each_value_of_another_key_gets_its_own_solution(tmp_path):
    sweep(known(scatter=0), "response.offset=1,3,99", solve="response.wall=1:9", limits="load=2", **SEA, out=tmp_path)
    lines = [
        x for x in csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines()) if x["statistic"] == "solution"
    ]
    assert [float(line["value"]) for line in lines[:2]] == approx([3, 4], rel=1e-5)
    assert "no crossing" in lines[2]["error"]
    assert "none tried" in (tmp_path / "sweep.html").read_text(encoding="utf-8")


@given(st.floats(1.5, 8), st.sampled_from([-3, -1, 0.5, 2]), st.floats(0.01, 0.15))
@settings(max_examples=40)
def test_a_power_law_is_solved_from_its_safe_side(root, power, width):
    factors = np.array([1, 1 - width, 1 + width])
    (crossing,) = Search(lambda x: factors * (x / root) ** power - 1, np.linspace(1, 12, 9).tolist()).crossings()
    assert (crossing.place.value / root) ** power == approx(1 - 0.01 * width, abs=0.0101 * width)
    assert crossing.is_safe_above == (power < 0)
    assert crossing.place.interval == approx(np.sort(root * factors[1:] ** (-1 / power)), rel=0.01)


def test_a_response_that_the_solved_key_leaves_alone_is_named():
    study = function(lambda hs, tp, seed: {"a": hs + seed % 7, "b": hs}, run_hours=1)
    (_,), warnings = solved(study, "environment.state_hours=0.2:3", {"a": 10.5}, **SEA, seeds=8)
    assert "these do not change with environment.state_hours: b." in warnings
