"""Rainflow counting, curves, and the closed form of the damage."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from environment.errors import InputError
from reliability.fatigue.curves import Curve
from reliability.fatigue.damage import miner, weibull_damage
from reliability.fatigue.dnv import DETAILS, dnv_curve
from reliability.fatigue.rainflow import rainflow
from tests.shared import reference

ANGLE_N = {"log_a": [7.3369, 8.2650], "m": [2.9939, 5.0238]}
whole_numbers = st.lists(st.integers(-6, 6), max_size=60)


def by_range(cycles):
    counts = Counter()
    for size, count in zip(cycles.ranges.tolist(), cycles.counts.tolist(), strict=True):
        counts[size] += count
    return counts


def four_point(series):
    """Another rule, which gives the same count of each range."""
    levels = [value for index, value in enumerate(series) if index == 0 or value != series[index - 1]]
    inner = [b for a, b, c in zip(levels, levels[1:], levels[2:], strict=False) if (b - a) * (c - b) < 0]
    counts, kept = Counter(), []
    for point in levels[:1] + inner + levels[1:][-1:]:
        kept.append(point)
        while len(kept) > 3 and abs(kept[-2] - kept[-3]) <= min(abs(kept[-1] - kept[-2]), abs(kept[-3] - kept[-4])):
            counts[abs(kept[-2] - kept[-3])] += 1
            del kept[-3:-1]
    for start, end in pairwise(kept):
        counts[abs(end - start)] += 0.5
    return counts


def test_the_astm_example():
    case = reference("fatigue")["rainflow"]
    cycles = rainflow(case["series"])
    assert np.column_stack([cycles.ranges, cycles.means, cycles.counts]).tolist() == case["range_mean_count"]
    assert sorted(map(list, by_range(cycles).items())) == case["range_count"]


@given(whole_numbers)
def test_counts_are_those_of_the_four_point_rule(series):
    assert by_range(rainflow(series)) == four_point(series)


@given(whole_numbers)
def test_cycles_cover_the_whole_path_whatever_the_flat_stretches(series):
    cycles = rainflow(np.repeat(series, 3))
    assert 2 * cycles.ranges @ cycles.counts == np.abs(np.diff(series)).sum()
    assert by_range(cycles) == by_range(rainflow(series))


@pytest.mark.parametrize(
    ("series", "words"),
    [
        ([0, 1, np.nan, 2], "sample 3"),
        ([np.inf], "sample 1"),
        (np.ma.array([0, 9, 1], mask=[0, 1, 0]), "sample 2"),
        ([[0, 1], [1, 0]], "one column"),
        (3.0, "one series"),
        (["a", "b"], "real numbers"),
        ([1j, 2], "real numbers"),
    ],
)
def test_what_is_no_series_is_refused(series, words):
    with pytest.raises(InputError, match=words):
        rainflow(series)


def test_miner_sum_of_a_sine():
    series = 50 * np.cos(np.linspace(0, 200 * np.pi, 2001))
    assert miner(rainflow(series), Curve(log_a=12, m=3)) == pytest.approx(100 * 100**3 / 1e12)


@pytest.mark.parametrize(
    ("largest", "shape", "cycles", "damage"), [(5.99, 1.06, 723_725, 0.009278), (5.67, 1.11, 157_990, 0.003201)]
)
def test_the_closed_form_damages_of_stange(largest, shape, cycles, damage):
    found = weibull_damage(largest_range=largest, shape=shape, cycles=cycles, **ANGLE_N)
    assert found == pytest.approx(damage, rel=0.02)


@given(st.floats(0.6, 3), st.floats(0.1, 10), st.sampled_from([ANGLE_N, {"log_a": 7.0, "m": 3.5}]))
def test_the_closed_form_is_the_integral(shape, scale, lines):
    curve = Curve(**lines)
    edges = np.log(sorted([scale * 1e-3, curve.knee or scale, scale * 80 ** (1 / shape)]))
    total = 0.0
    for low, high in pairwise(edges):
        sizes = np.exp(np.linspace(low, high, 2001))
        density = stats.weibull_min.pdf(sizes, shape, scale=scale)
        total += integrate.simpson(density * sizes / curve.cycles_to_failure(sizes), x=np.log(sizes))
    assert weibull_damage(cycles=1e6, shape=shape, scale=scale, **lines) == pytest.approx(1e6 * total, rel=1e-6)


@pytest.mark.parametrize("detail", DETAILS)
def test_dnv_lines_cross_at_the_standards_knees(detail):
    for medium, cycles in (("air", 1e7), ("cathodic-protection", 1e6)):
        curve = dnv_curve(detail, medium)
        assert curve.cycles_to_failure(curve.knee) == pytest.approx(cycles, rel=0.015)


@pytest.mark.parametrize(("detail", "limit"), [("B1", 106.97), ("C", 73.10), ("F1", 36.84), ("W3", 21.05)])
def test_dnv_fatigue_limits(detail, limit):
    assert dnv_curve(detail, "air").range_at(1e7) == pytest.approx(limit, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"log_a": [8.265, 7.3369], "m": [5, 3]}, "must rise"),
        ({"log_a": 1.46e12, "m": 3}, "logarithm"),
        ({"log_a": 12, "m": -3}, "exponent"),
        ({"log_a": 12, "m": [3, 5]}, "one of each"),
        ({"log_a": 12, "m": 3, "knee": 50}, "no knee"),
        ({**ANGLE_N, "knee": 1e6}, "cross at a range of 2.86"),
    ],
)
def test_a_curve_that_cannot_be_meant_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        Curve(**keys)
