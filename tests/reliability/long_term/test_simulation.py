"""The surface method, on functions whose long-term answer is known."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import log_ndtr

import longterm
from environment.sea_states import SeaState, SeaStates
from reliability.estimate import Estimate
from reliability.experiments.runs import Cases, Runs, Sample, run_seeds
from reliability.extremes.gumbel import Gumbel
from reliability.long_term.ensemble import solve
from reliability.long_term.importance_sampling import ImportanceSampling
from reliability.surrogate import checks
from reliability.surrogate.basis import LOG_LOCATION, Box
from reliability.surrogate.bent_gumbel import BentGumbel, bent
from reliability.surrogate.fit import fit_surface
from reliability.surrogate.likelihood import BEND, OF_F, OF_G, OF_WARP, Likelihood
from reliability.surrogate.warp import PIECES, Warp
from tests.shared import reference
from tests.studies import NORTH_SEA, by_plain_sum, holds, reference_study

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
    assert results["runs"] == 2000
    [steep] = results["warnings"]  # the reference model's own worst sea state is just past the steepness limit
    assert "q = 0.0001" in steep and "steeper than real seas get" in steep
    for level, wanted in zip(results["responses"]["response"]["levels"], case["results"], strict=True):
        contour, value = level["contour"], level["long_term"]
        assert holds(value, wanted[f"long_term_{suffix}"])
        assert np.ptp(value["interval"]) < 0.12 * value["value"]
        assert holds(contour["equivalent_percentile"], wanted[f"percentile_{suffix}"] / 100)
        assert holds(contour["factor"], wanted[f"long_term_{suffix}"] / wanted["median"])
        assert contour["percentiles"]["0.9"]["value"] == approx(wanted["p90"], rel=0.03)
        assert [*contour["worst"].values()] == approx([wanted["worst_Hs"], wanted["worst_period"]], rel=0.08)
        assert level["methods"]["gumbel_surface"]["value"] == approx(wanted[f"long_term_{suffix}"], rel=0.025)
        assert level["uncertainty"]["runs"] == approx(np.ptp(value["interval"]) / 2)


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
    states = SeaStates(hs, tp)
    place, knots = Box.around(states).place(states), np.linspace(-0.3, 0.3, PIECES - 1)
    columns = LOG_LOCATION.columns(*place)
    weights, none = np.zeros(OF_WARP.start + len(knots)), np.zeros(count)
    weights[[0, 1, OF_G.start, BEND]], weights[OF_WARP] = (0.2, 0.5, -2.3, -0.4), rng.normal(0, 0.1, len(knots))

    def likelihood_of_new_runs():
        warped = columns @ weights[OF_F] + np.log1p(np.exp(-2.3) * bent(rng.gumbel(size=count), -0.4))
        logs = Warp(knots, weights[OF_WARP]).back(warped)
        return Likelihood.of(place, np.maximum(logs, -0.1), logs > -0.1, knots)

    likelihood, direction = likelihood_of_new_runs(), rng.normal(size=len(weights))
    up, down = (likelihood.log(weights + step * direction, none + 0.1) for step in (1e-7, -1e-7))
    assert (up - down) / 2e-7 == approx(likelihood.score(weights, none + 0.1) @ direction, rel=1e-4)
    scores = np.array([likelihood_of_new_runs().score(weights, none) for _ in range(60)])
    ratio = np.mean(scores**2, axis=0) / np.maximum(np.diag(likelihood.information(weights)), 1e-9)
    assert [ratio[part].mean() for part in (OF_F, OF_G)] == approx([1, 1], abs=0.15)
    assert ratio[OF_WARP][5:].mean() == approx(1, abs=0.3)
    assert ratio[BEND] == approx(1, abs=0.5)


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

    fit = fit_surface(SeaStates(hs, tp), largest(hs, rng.random(12_000)), rng)
    assert fit.bend[0] == approx(-0.5, abs=3 * fit.bend[1])
    distribution = fit.best.short_term(SeaStates(np.array([10.0]), np.array([13.0])))
    assert distribution.quantile(0.999) == approx([largest(10, 0.999)], rel=0.015)  # Gumbel is 5% higher


@given(st.floats(-3, 3), st.floats(0.01, 0.9999))
def test_the_bent_gumbel_inverts_its_own_quantile(bend, probability):
    distribution = BentGumbel(3.0, 0.5, bend)
    assert np.exp(distribution.log_cdf(distribution.quantile(probability))) == approx(probability, rel=1e-6)
    assert np.all(np.diff(distribution.log_cdf(np.linspace(-1e3, 1e3, 101))) >= 0)


class Fixed:
    def __init__(self, location):
        self.location = location

    def short_term(self, states):
        return Gumbel(np.full(len(states.hs), self.location), 1.0)


def sample_of(maxima, hs=None, weights=None):
    ones = np.ones(len(maxima))
    hs, weights = ones if hs is None else hs, ones if weights is None else weights
    return Sample(name="x", sign=1.0, states=SeaStates(hs, ones), maxima=maxima, weights=weights)


def test_the_checks_speak_up_for_a_wrong_surface_and_only_then():
    maxima = np.random.default_rng(1).gumbel(10, 1, 500)
    sample = sample_of(maxima)

    def messages(location, p):
        surface = Fixed(location)
        return " ".join(
            [
                *checks.check_exceedances(sample, surface, 12.0),
                *checks.check_sampling(
                    sample, ImportanceSampling(sample, surface, 12.0, p).value(0.99), Estimate(12.0, (11.9, 12.1))
                ),
                *checks.check_median(sample, SeaState(1, 1), maxima, surface, surface),
                *checks.check_residuals(Gumbel(location, 1.0).log_cdf(maxima)),
            ]
        )

    assert messages(10.0, 0.127) == ""
    assert all("importance sampling, which" in messages(10.0, p) for p in (0.04, 0.3))
    assert "no run came near" in "".join(checks.check_exceedances(sample, Fixed(10.0), 25.0))
    for location in (9.0, 11.0):
        for words in ("runs passed the long-term value", "runs in the worst sea state", "nor of any law"):
            assert words in messages(location, 0.127)


def test_importance_sampling_holds_a_normal_sum_though_the_surface_is_wrong():
    """With Hs standard normal and the maximum Hs plus another, the exact value is √2 times the normal quantile."""

    class Skewed:
        def short_term(self, states):
            return SimpleNamespace(log_cdf=lambda x: log_ndtr((x - states.hs - 0.5) / 0.9))

    rng, p, truth = np.random.default_rng(0), 1e-4, np.sqrt(2) * 3.719016
    found = []
    for _ in range(200):
        hs = rng.normal(2.0, 1.0, 8000)
        sample = sample_of(hs + rng.normal(size=8000), hs, np.exp(2.0 - 2.0 * hs))
        found.append(ImportanceSampling(sample, Skewed(), truth, p).value(0.95))
    assert found.count(None) < 10  # the largest run may weigh too much to bound the value
    found = [each for each in found if each]
    assert np.mean([each.value for each in found]) == approx(truth, rel=0.005)
    assert np.mean([each.interval[0] < truth < each.interval[1] for each in found]) > 0.92
    assert np.mean([each.half_width for each in found]) < 0.1 * truth
    assert ImportanceSampling(sample_of(hs[:20]), Skewed(), truth, p).value(0.95) is None


def test_runs_for_sampling_alone_agree_with_the_reference_and_stay_out_of_the_fit():
    case = CASES["4_gumbel_response"] | {"results": CASES["4_gumbel_response"]["results"][:1]}
    plain, checked = (run(case, resonant, max_runs=200, sampling_runs=runs, form=False) for runs in (0, 20_000))
    [before], [level] = (results["responses"]["response"]["levels"] for results in (plain, checked))
    assert (level["long_term"], checked["runs"]) == (before["long_term"], 20_200)
    sampled = level["methods"]["importance_sampling"]
    assert holds(sampled, case["results"][0]["long_term_F"])
    assert np.ptp(sampled["interval"]) < 0.05 * sampled["value"]


def test_runs_stop_at_the_precision_or_say_that_the_budget_ended_first():
    case = CASES["4_gumbel_response"]
    reached, short = (run(case, resonant, precision=0.08, max_runs=budget, form=False) for budget in (5000, 80))
    widths = [v["uncertainty"]["runs"] / v["long_term"]["value"] for v in reached["responses"]["response"]["levels"]]
    assert 0.05 < max(widths) <= 0.08
    assert reached["runs"] < 2000
    assert "precision" not in " ".join(reached["warnings"])
    assert (short["runs"], "short of the precision of 8.0%" in " ".join(short["warnings"])) == (80, True)


def test_minima_mirror_maxima_exactly():
    def both(sign):
        def function(hs, tp, seed):
            return sign * resonant(hs, tp, seed)

        response = {"kind": "python", "function": function, "minima": ["response"] if sign < 0 else None}
        study = reference_study(CASES["4_gumbel_response"], response, max_runs=150)
        return longterm.run(study).to_dict()["responses"]["response"]

    most, least = both(1), both(-1)
    assert (most["extreme"], least["extreme"]) == ("maximum", "minimum")
    assert least["curve"]["value"] == [-x for x in most["curve"]["value"]]
    for high, low in zip(most["levels"], least["levels"], strict=True):
        for pick in (
            lambda level: level["long_term"],
            lambda level: level["contour"]["percentiles"]["0.9"],
            lambda level: level["corrections"]["duration"],
            lambda level: level["methods"]["inverse_form"],
        ):
            assert pick(low)["value"] == -pick(high)["value"]
            assert (pick(low)["interval"] or []) == [-end for end in reversed(pick(high)["interval"] or [])]
        assert low["contour"]["equivalent_percentile"] == high["contour"]["equivalent_percentile"]
        assert low["corrections"]["percentile"]["error"] == high["corrections"]["percentile"]["error"]


@pytest.mark.parametrize("spoilt", [{150}, {20, 100, 200, 290}])
def test_runs_that_stopped_early_are_named_and_do_not_lower_the_value(spoilt):
    calls, case = iter(range(300)), CASES["4_gumbel_response"]

    def maximum(hs, tp, seed):
        """Half of a low run. Half of a very high one can pass for an ordinary run."""
        return (
            min(resonant(hs, tp, s) for s in (seed, seed + 1)) / 2 if next(calls) in spoilt else resonant(hs, tp, seed)
        )

    found = run(case, maximum, max_runs=300, seed=2, form=False)
    assert f"{len(spoilt)} run(s) gave far milder a value" in found["warnings"][0]
    for level, wanted in zip(found["responses"]["response"]["levels"], case["results"], strict=True):
        assert holds(level["long_term"], wanted["long_term_F"])


def test_no_result_passes_a_limit_of_the_response():
    def limited(hs, tp, seed):
        return {"deck": max(resonant(hs, tp, seed) - 2000, 0), "line": max(2200 - resonant(hs, tp, seed), 0)}

    response = {"kind": "python", "function": limited, "minima": "line"}
    results = longterm.run({"environment": NORTH_SEA, "response": response, "analysis": {"max_runs": 300}})
    table = results.table().set_index(["response", "q"])
    assert (table.filter(regex="long_term|median|^percentile") >= 0).all(axis=None)
    assert table.loc[("line", 1e-4), "long_term"] == 0
    assert "runs differ from 0" in next(warning for warning in results.warnings if warning.startswith("deck"))
    assert any("runs stop at 0" in warning for warning in results.warnings if warning.startswith("line"))


def test_no_draw_rises_far_over_a_floor_where_many_runs_lie_on_it():
    rng = np.random.default_rng(1)
    hs, tp = rng.uniform(1, 12, 300), rng.uniform(3, 24, 300)
    maxima = np.maximum(hs * np.exp(-((18 / tp) ** 4)) * rng.gumbel(1, 0.07, 300) - 0.5, 0)
    assert not maxima[tp < 10].any() and np.count_nonzero(tp < 10) > 80
    draws = fit_surface(SeaStates(hs, tp), maxima, rng, rough=True).draw(400, rng)
    assert draws.short_term(SeaStates(np.array([2.0, 6, 11]), np.array([3.5, 4, 5]))).quantile(0.5).max() < 0.05


def test_coarsely_rounded_maxima_are_warned_of():
    results = run(CASES["4_gumbel_response"], lambda *case: round(resonant(*case) / 200), max_runs=150, form=False)
    assert "different values" in " ".join(results["warnings"])
    assert "stop at" not in " ".join(results["warnings"])


def test_a_slip_in_minima_is_refused():
    response = {"kind": "python", "function": resonant, "minima": ["tension"]}
    with pytest.raises(longterm.InputError, match="minima names 'tension', which is no response"):
        longterm.run({"environment": NORTH_SEA, "response": response})


def test_short_runs_give_the_value_of_whole_sea_states():
    def half_an_hour(hs, tp, seed):
        return resonant(hs, tp, seed) - np.log(6) * 7 * hs * (1 + 0.5 * np.exp(-(((tp - 12) / 3) ** 2)))

    case = CASES["4_gumbel_response"]
    response = {"kind": "python", "function": half_an_hour, "run_hours": 0.5}
    results = longterm.run(reference_study(case, response, max_runs=1500, form=False)).to_dict()
    level, wanted = results["responses"]["response"]["levels"][0], case["results"][0]
    assert results["run_hours"] == 0.5
    assert holds(level["long_term"], wanted["long_term_F"])
    assert level["long_term"]["value"] == approx(wanted["long_term_F"], rel=0.04)  # unconverted, it is 11% low
    assert level["contour"]["median"]["value"] == approx(wanted["median"], rel=0.03)


def test_a_narrow_resonance_in_low_seas_is_found():
    def size(hs, tp):
        return hs * (1 + 2.5 * np.exp(-(((tp - 7) / 0.5) ** 2)))

    def maximum(hs, tp, seed):
        return size(hs, tp) * (1 + 0.08 * np.random.default_rng(seed).gumbel())

    study = {"environment": NORTH_SEA, "response": {"kind": "python", "function": maximum}}
    results = longterm.run(study | {"analysis": {"q": 0.01, "max_runs": 300, "form": False}}).to_dict()
    [level] = results["responses"]["response"]["levels"]
    assert level["contour"]["worst"]["tp"] == approx(7.05, abs=0.2)
    assert holds(level["long_term"], by_plain_sum(lambda hs, tp: Gumbel(size(hs, tp), 0.08 * size(hs, tp)), 0.01))


@given(st.lists(st.floats(-1e3, 1e3), min_size=1, max_size=5), st.floats(1e-3, 1e3), st.sampled_from([1, 3]))
def test_many_roots_are_found_at_once_from_any_guess(roots, reach, power):
    found = solve(lambda x: np.clip(np.array(roots) - x, -9, 9) ** power * 50, 0.0, reach)
    assert found == approx(roots, abs=0.03 + 1e-3 * reach)


@given(st.integers(0, 2**32), st.integers(0, 50))
def test_new_seeds_pass_over_those_that_are_taken(seed, deleted):
    kept = run_seeds(seed, deleted, 100)
    runs = Runs(cases=Cases.of("", SeaStates(np.ones(100), np.ones(100))), seeds=kept)
    assert len({*kept.tolist(), *runs.next_seeds(seed, 70).tolist()}) == 170


@given(st.integers(0, 2**63), st.integers(0, 5000))
def test_seeds_are_distinct_fit_any_generator_and_do_not_depend_on_the_batch(seed, start):
    seeds = run_seeds(seed, 0, 10_000)
    assert len(set(seeds.tolist())) == 10_000
    assert 0 < seeds.min() < seeds.max() < 2**31
    assert run_seeds(seed, start, 7).tolist() == seeds[start : start + 7].tolist()
