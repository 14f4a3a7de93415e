"""What crosses the package's borders: tables of sea states, diagnostics, and paired replicates."""

import numpy as np
from pytest import approx

from environment.probability import Level
from environment.sea_states import SeaState, SeaStates
from reliability.design_methods.comparison import compare_with_long_term
from reliability.estimate import Bootstrap, Estimate
from reliability.experiments.runs import SAMPLING, Cases, Runs
from reliability.fatigue.design import broad_chances, draw
from reliability.fatigue.states import States
from reliability.surrogate.checks import check_width

HS, TP, WIND = np.array([5.0, 2.0, 5.0, 5.0]), np.array([9.0, 7.0, 9.0, 9.0]), np.array([20.0, 8.0, 15.0, 20.0])


def runs_with_wind():
    states = SeaStates(HS, TP, wind_speed=WIND)
    runs = Runs(minima=frozenset({"x"})).with_more(Cases.of("survey", states), np.arange(4), {"x": np.arange(4.0)})
    return runs.with_more(Cases.of(SAMPLING, states.select([1])), np.array([9]), {"x": np.array([7.0])})


def test_runs_keep_a_third_variable_and_tell_sea_states_apart_by_it():
    runs = runs_with_wind()
    assert runs.sample("x", sampling=True).states["wind_speed"].tolist() == [8]
    assert [(state, maxima.tolist()) for state, maxima in runs.sample("x").by_state.items()] == [
        (SeaState(2, 7, (("wind_speed", 8),)), [-1]),
        (SeaState(5, 9, (("wind_speed", 15),)), [-2]),
        (SeaState(5, 9, (("wind_speed", 20),)), [0, -3]),
    ]


def test_a_fatigue_design_keeps_a_third_variable():
    states = States(hs=HS, tp=TP, others={"wind_speed": WIND}, period=TP, probability=np.full(4, 0.25), at_edge=HS < 0)
    design = draw(states, broad_chances(states), np.arange(200), np.random.default_rng(1), bands=2)
    assert set(design.states.rows()) == set(states.rows())
    assert design.weights @ design.states["wind_speed"] == approx(WIND.mean(), rel=0.05)


def test_a_diagnostic_names_its_response_and_keeps_its_code():
    sample = runs_with_wind().sample("x")
    [wide] = sample.attribute(check_width(sample, Estimate(1.0, (0.0, 9.0))), Level.from_q(0.01))
    assert (wide.code, wide.responses) == ("wide-interval", ("x",))
    assert wide.startswith("x at q = 0.01: the interval is so wide")


def test_an_error_that_two_methods_share_cancels_in_their_ratio():
    draws = np.linspace(8, 12, 101)
    long_term = Bootstrap(10.0, draws, 0.9)
    paired = compare_with_long_term(Bootstrap(5.0, draws / 2, 0.9), long_term)
    assert paired.value.interval == approx((4.1, 5.9))
    assert (paired.ratio, paired.error) == (Estimate(0.5, (0.5, 0.5)), Estimate(-0.5, (-0.5, -0.5)))
    assert compare_with_long_term(Bootstrap(5.0, None, 0.9), long_term).ratio.interval == approx((5 / 11.8, 5 / 8.2))


def test_there_is_no_ratio_to_a_long_term_value_that_is_unknown_or_may_be_zero():
    for long_term in (None, Bootstrap(0.0, None, 0.9), Bootstrap(1.0, np.array([-1.0, 3.0]), 0.9)):
        found = compare_with_long_term(Bootstrap(5.0, None, 0.9), long_term)
        assert (found.value, found.ratio, found.error) == (Estimate(5.0), None, None)
