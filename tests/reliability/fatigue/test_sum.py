"""The long-term sum of damage, on rates whose answer is known."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from reliability.estimate import Estimate
from reliability.fatigue.counting import class_edges, count_run
from reliability.fatigue.curves import Curve
from reliability.fatigue.damage import miner
from reliability.fatigue.design import broad_chances, draw
from reliability.fatigue.rainflow import rainflow
from reliability.fatigue.ranges import range_distribution
from reliability.fatigue.states import States, in_classes
from reliability.fatigue.summation import widened
from reliability.fatigue.tally import Tally
from tests.fatigue_cases import RATES, campaign, long_term_mean, north_sea

CURVE = Curve(log_a=[7.3369, 8.2650], m=[2.9939, 5.0238])


@pytest.fixture(scope="module")
def states():
    return north_sea(step=0.2)


@pytest.mark.parametrize(("name", "max_hs"), [("Hs^10", None), ("Hs^10", 5.0), ("resonance at 8 s", None)])
def test_the_lattice_holds_the_integral(name, max_hs):
    states, rate = north_sea(max_hs), RATES[name]
    assert states.probability @ rate(states.hs, states.tp) == approx(long_term_mean(rate, max_hs or 40), rel=3e-3)


def test_repeats_are_unbiased_and_their_intervals_hold(states):
    rate = RATES["Hs^10"]
    found = [campaign(states, rate, runs=60, seed=seed).rate for seed in range(40)]
    value, low, high = np.array([[each.value, *each.interval] for each in found]).T / long_term_mean(rate)
    assert value.mean() == approx(1, abs=0.035)
    assert np.mean((low < 1) & (high > 1)) >= 0.85
    assert np.median(high - low) < 0.35


def test_a_resonance_at_a_rare_period_is_found(states):
    rate = RATES["resonance at 22 s"]
    found, parts = campaign(states, rate, runs=400, seed=1), states.probability * rate(states.hs, states.tp)
    assert found.rate.value == approx(parts.sum(), rel=0.08)
    assert found.state_shares.sum() == approx(1)
    assert found.state_shares[states.tp > 19].sum() == approx(parts[states.tp > 19].sum() / parts.sum(), abs=0.03)


def test_the_interval_allows_for_taking_the_worst_of_many_equal_places(states):
    found = campaign(states, RATES["Hs^3"], runs=100, seed=2, scatter=0.5, places=300)
    truth = long_term_mean(RATES["Hs^3"])
    assert found.rate.interval[0] < truth < found.rate.value / 1.1
    assert found.selection_bias == approx(1 - truth / found.rate.value, abs=0.1)


@settings(max_examples=25)
@given(st.lists(st.tuples(st.floats(0.1, 20), st.floats(2, 30), st.floats(1e-9, 1)), min_size=1), st.integers(2, 41))
def test_the_strata_of_any_states_hold_all_their_probability(rows, runs):
    hs, tp, probability = np.array(rows).T
    states = States(hs=hs, tp=tp, period=tp, probability=probability, at_edge=hs < 0)
    design = draw(states, broad_chances(states), np.arange(runs), np.random.default_rng(1), bands=3)
    assert np.bincount(design.pieces.state, design.pieces.probability, len(hs)) == approx(probability, rel=1e-3)
    assert (design.weights > 0).all() and np.bincount(design.strata).min() >= 2


@pytest.mark.parametrize("kind", [np.float32, np.float64, np.int64])
def test_the_fused_count_is_rainflow_and_miner(kind):
    series = (3 * np.random.default_rng(1).standard_normal((2, 500))).astype(kind)
    count = count_run(series, 2, 100.0, CURVE)
    assert count.damage == approx([miner(rainflow(row), CURVE) for row in series], rel=1e-9)
    assert count.cycles.sum(axis=1).tolist() == [rainflow(row).counts.sum() for row in series]
    assert (count.least, count.largest) == (series.min(), series.max())


def test_the_damage_between_samples_is_estimated():
    phase = 2 * np.pi * np.arange(20_000) / 24.37
    count = count_run([np.sin(phase)], 1, 1.0, Curve(log_a=0, m=5))
    assert count.missed == approx(1 - count.damage[0] / (phase[-1] / (2 * np.pi) * 2**5), rel=0.15)


def test_the_order_in_which_runs_finish_changes_no_digit(states):
    design = draw(states, broad_chances(states), np.arange(12), np.random.default_rng(1), bands=1)
    counts = [count_run(np.random.default_rng(at).normal(size=(3, 99)), 3, 77.7, CURVE) for at in range(12)]
    tallies = [Tally(design, io.BytesIO()) for _ in range(2)]
    for tally, order in zip(tallies, (range(12), reversed(range(12))), strict=True):
        for at in order:
            tally.add(at, counts[at])
    assert np.array_equal(*(tally.cycle_rates(1) for tally in tallies))
    assert np.array_equal(*(tally.sums(design.weights[None]) for tally in tallies))


def test_weibull_ranges_give_their_own_parameters_back():
    cycles = -1e6 * np.diff(stats.weibull_min.sf(class_edges(CURVE), 1.1, scale=0.6))
    fit = range_distribution(cycles, CURVE).weibull
    assert (fit.shape, fit.scale, fit.largest_range) == approx((1.1, 0.6, 0.6 * np.log(1e6) ** (1 / 1.1)), rel=1e-3)


def test_the_errors_of_runs_and_climate_add_in_squares():
    ratios = np.exp(0.04 / 1.96 * stats.norm.ppf(np.linspace(0, 1, 4001)[1:-1]))
    wide = widened(Estimate(1.0, (np.exp(-0.03), np.exp(0.03))), ratios, 0.95)
    assert np.log(wide.interval) == approx([-0.05, 0.05], rel=0.01)


def test_the_lattice_gives_each_class_of_hs_its_own_share():
    states, edges = north_sea(step=0.05), np.arange(1, 9.1, 0.5)
    exact = np.diff(stats.weibull_min.cdf(edges, 1.255, 0.5026, 1.9536))
    assert (states.probability @ in_classes(states.hs, states.hs_width, edges))[1:-1] == approx(exact[1:-1], rel=0.01)
