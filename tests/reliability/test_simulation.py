"""The surface method, on functions whose long-term answer is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from reliability.surface.residuals import BentGumbel

import longterm
from reliability.checks import Sample, doubts_in_worst_state, doubts_of_exceedances
from reliability.contour_method import SeaState
from reliability.gumbel import Gumbel
from reliability.runs import run_seeds
from reliability.surface.basis import LOG_LOCATION, LOG_RELATIVE_SCALE, Box
from reliability.surface.likelihood import OF_F, OF_G, OF_WARP, Likelihood
from reliability.surface.model import fit_surface
from reliability.surface.warp import PIECES, Warp
from tests.shared import reference
from tests.studies import NORTH_SEA, holds, reference_study

CASES = reference("longterm")["cases"]


def resonant(hs, tp, seed):
    location = 100 * hs * (1 + 0.5 * np.exp(-(((tp - 12) / 3) ** 2)))
    return np.random.default_rng(seed).gumbel(location, 0.07 * location)


def run(case, function, **analysis):
    return longterm.run(reference_study(case, {"kind": "python", "function": function}, **analysis)).to_dict()


@pytest.mark.parametrize(("averaging", "suffix"), [("probability", "F"), ("log", "lnF")])
def test_the_reference_gumbel_response_from_its_runs(averaging, suffix):
    case = CASES["4_gumbel_response"]
    results = run(case, resonant, averaging=averaging)
    assert (results["runs"], results["warnings"]) == (2000, [])
    for level, wanted in zip(results["responses"]["response"]["levels"], case["results"], strict=True):
        contour, value = level["contour"], level["long_term"]
        assert holds(value, wanted[f"long_term_{suffix}"])
        assert np.ptp(value["interval"]) < 0.12 * value["value"]
        assert holds(contour["equivalent_percentile"], wanted[f"percentile_{suffix}"] / 100)
        assert holds(contour["factor"], wanted[f"long_term_{suffix}"] / wanted["median"])
        assert contour["percentiles"]["0.9"]["value"] == approx(wanted["p90"], rel=0.03)
        assert [*contour["worst"].values()] == approx([wanted["worst_Hs"], wanted["worst_period"]], rel=0.05)


def test_negative_responses_and_large_means_beside_each_other():
    def shifted(hs, tp, seed):
        return {"negative": resonant(hs, tp, seed) - 5000, "tension": resonant(hs, tp, seed) + 1e7}

    case = CASES["4_gumbel_response"]
    responses = run(case, shifted, max_runs=1000)["responses"]
    for name, shift in (("negative", -5000), ("tension", 1e7)):
        value = responses[name]["levels"][0]["long_term"]["value"]
        assert value - shift == approx(case["results"][0]["long_term_F"], rel=0.04)
    assert responses["negative"]["levels"][0]["contour"]["factor"] == {"value": None, "interval": None}


def test_a_function_that_ignores_its_seed_gets_the_right_value_and_a_warning():
    def response(hs, tz, seed):
        tp = 1.2796 * tz
        return hs * (4 / (1 + 0.1 * (tp - 25) ** 2) + 1.1 / (1 + 0.05 * (tp - 12.5) ** 2))

    case = CASES["1_deterministic"]
    results = run(case | {"environment": case["environment"] | {"period": "Tp"}}, response, max_runs=600)
    [level], [wanted] = results["responses"]["response"]["levels"], case["results"]
    assert level["long_term"]["value"] == approx(wanted["long_term_F"], rel=case["rtol"])
    assert level["contour"]["median"]["value"] == approx(wanted["contour_max_response"], rel=case["rtol"])
    assert level["contour"]["equivalent_percentile"]["value"] is None
    assert "no short-term scatter" in " ".join(results["warnings"])


@pytest.mark.parametrize(
    "through",
    [lambda x: max(x - 1900, 0), lambda x: max(1900 + 0.02 * x, x)],
    ids=["zero in most seas", "the larger of two places"],
)
def test_a_rising_function_of_a_response_has_that_function_of_its_long_term_value(through):
    case = CASES["4_gumbel_response"]
    results = run(case, lambda hs, tp, seed: through(resonant(hs, tp, seed)), max_runs=1500)
    for level, wanted in zip(results["responses"]["response"]["levels"], case["results"], strict=True):
        estimate, plain = level["long_term"], wanted["long_term_F"]
        assert holds(estimate, through(plain))
        assert through(0.93 * plain) < estimate["value"] < through(1.07 * plain)


def test_the_score_is_the_slope_of_the_likelihood_and_its_square_the_information():
    rng, count = np.random.default_rng(0), 20_000
    hs, tp = rng.uniform(5, 15, count), rng.uniform(8, 18, count)
    place, knots = Box.around(hs, tp).place(hs, tp), np.linspace(-0.3, 0.3, PIECES - 1)
    columns = LOG_LOCATION.columns(*place), LOG_RELATIVE_SCALE.columns(*place)
    weights, none = np.zeros(OF_WARP.start + len(knots)), np.zeros(count)
    weights[[0, 1, OF_G.start]], weights[OF_WARP] = (0.2, 0.5, -2.3), rng.normal(0, 0.1, len(knots))

    def likelihood_of_new_runs():
        warped = columns[0] @ weights[OF_F] + np.log1p(np.exp(-2.3) * rng.gumbel(size=count))
        logs = Warp(knots, weights[OF_WARP]).back(warped)
        return Likelihood(*columns, np.maximum(logs, -0.1), logs > -0.1, knots)

    likelihood, direction = likelihood_of_new_runs(), rng.normal(size=len(weights))
    up, down = (likelihood.log(weights + step * direction, none + 0.1) for step in (1e-7, -1e-7))
    assert (up - down) / 2e-7 == approx(likelihood.score(weights, none + 0.1) @ direction, rel=1e-4)
    scores = np.array([likelihood_of_new_runs().score(weights, none) for _ in range(60)])
    ratio = np.mean(scores**2, axis=0) / np.maximum(np.diag(likelihood.information(weights)), 1e-9)
    assert [ratio[part].mean() for part in (OF_F, OF_G)] == approx([1, 1], abs=0.15)
    assert ratio[OF_WARP][5:].mean() == approx(1, abs=0.3)


@pytest.mark.parametrize(
    "scatter", [lambda rng: 1 + 0.3 * rng.random(), lambda rng: np.exp(0.3 * rng.gumbel())], ids=["uniform", "heavy"]
)
def test_maxima_that_are_not_gumbel_are_warned_of(scatter):
    def maximum(hs, tp, seed):
        return hs * scatter(np.random.default_rng(seed))

    study = {
        "environment": NORTH_SEA,
        "response": {"kind": "python", "function": maximum},
        "analysis": {"q": 0.01, "max_runs": 800},
    }
    assert "are not Gumbel" in " ".join(longterm.run(study).warnings)


def test_the_surface_finds_the_lighter_tail_of_a_gaussian_response():
    rng = np.random.default_rng(0)
    hs, tp = rng.uniform(5, 15, 12_000), rng.uniform(8, 18, 12_000)

    def largest(hs, probability):
        return hs / 4 * np.sqrt(2 * np.log(1100 / -np.log(probability)))

    surface, _ = fit_surface(hs, tp, largest(hs, rng.random(12_000)), draws=50, rng=rng)
    law = surface.short_term(np.array([10.0]), np.array([13.0]))
    assert law.quantile(0.999) == approx([largest(10, 0.999)], rel=0.015)  # Gumbel is 5% higher


@given(st.floats(-3, 3), st.floats(0.01, 0.9999))
def test_the_bent_gumbel_inverts_its_own_quantile(bend, probability):
    law = BentGumbel(3.0, 0.5, bend)
    assert np.exp(law.log_cdf(law.quantile(probability))) == approx(probability, rel=1e-6)
    assert np.all(np.diff(law.log_cdf(np.linspace(-1e3, 1e3, 101))) >= 0)


class Fixed:
    def __init__(self, location):
        self.location = location

    def short_term(self, hs, tp):
        return Gumbel(np.full(len(hs), self.location), 1.0)


def test_the_checks_speak_up_for_a_wrong_surface_and_only_then():
    maxima = np.random.default_rng(1).gumbel(10, 1, 500)
    sample, fit = (
        Sample(hs=maxima, tp=maxima, maxima=maxima, weights=np.full(500, 1 / 500)),
        longterm.fit_gumbel(maxima),
    )

    def doubts(location, p):
        surface = Fixed(location)
        return " ".join(
            [
                *doubts_of_exceedances(sample, surface, 12.0, p),
                *doubts_in_worst_state(SeaState(1, 1), fit, surface, [surface]),
            ]
        )

    assert doubts(10.0, 0.127) == ""
    assert "importance sampling finds" in doubts(10.0, 0.03)
    assert "no run came near" in "".join(doubts_of_exceedances(sample, Fixed(10.0), 25.0, 1e-6))
    for location in (9.0, 11.0):
        assert "runs passed the long-term value" in doubts(location, 0.127)
        assert "fresh runs" in doubts(location, 0.127)


@given(st.integers(0, 2**63), st.integers(0, 5000))
def test_seeds_are_distinct_fit_any_generator_and_do_not_depend_on_the_batch(seed, start):
    seeds = run_seeds(seed, 0, 10_000)
    assert len(set(seeds.tolist())) == 10_000
    assert 0 < seeds.min() < seeds.max() < 2**31
    assert run_seeds(seed, start, 7).tolist() == seeds[start : start + 7].tolist()
