import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import longterm
from longterm import InputError, sweep
from longterm.analyses.sweep.outcomes import Figure
from reliability.estimate import Estimate
from reliability.extremes.common_seeds import Statistic
from tests.longterm.analyses.sweep.known import Y90, function, known, result
from tests.longterm.output.test_formats import assert_within, sample
from tests.studies import NORTH_SEA, holds

SEA = {"hs": 5, "tp": 10}
OSCILLATOR = {
    "environment": NORTH_SEA | {"spectrum": "pierson-moskowitz"},
    "response": {"kind": "oscillator", "natural_period": 8, "damping_ratio": 0.1},
}


def gain(omega, natural_period):
    ratio = omega * natural_period / (2 * np.pi)
    return 1 / np.sqrt((1 - ratio**2) ** 2 + (0.2 * ratio) ** 2)


def test_an_oscillator_in_a_regular_wave_follows_its_gain():
    rows = sweep(OSCILLATOR, {"response.natural_period": np.array([5, 10])}, wave_height=2, wave_period=10)["rows"]
    first, second = (result(row, "displacement", "steady") for row in rows)
    assert (first["value"], second["value"]) == approx((gain(np.pi / 5, 5), 5))
    assert second["change"] == {"value": approx(5 - gain(np.pi / 5, 5)), "interval": None}


def test_an_oscillator_in_a_sea_state_meets_rice():
    omega, peak = np.linspace(0.1, 20, 40_000), np.pi / 5
    density = 5 / 16 * 25 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4) * gain(omega, 6) ** 2
    m0, m2 = (integrate.trapezoid(density * omega**order, omega) for order in (0, 2))
    waves, x = 1800 / (2 * np.pi) * np.sqrt(m2 / m0), np.linspace(0, 40, 4000)
    (row,) = sweep(OSCILLATOR, "response.natural_period=6", **SEA, duration=1800)["rows"]
    expected = np.sqrt(2 * m0 * np.log(waves / -np.log(0.9)))
    assert result(row, "displacement", "percentile")["value"] == approx(expected, rel=1e-3)
    mean = integrate.trapezoid(1 - np.exp(-waves * np.exp(-(x**2) / (2 * m0))), x)
    assert result(row, "displacement", "mean")["value"] == approx(mean, rel=1e-3)


def test_the_seeds_are_those_of_simulate_and_a_change_is_paired():
    first, second, third = sweep(known(), {"response.wall": [1, 0.8, 1]}, **SEA)["rows"]
    assert first["maxima"]["load"] == longterm.simulate(known(), **SEA, seeds=32)["responses"]["load"]["maxima"]
    paired = stats.ttest_rel(second["maxima"]["load"], first["maxima"]["load"]).confidence_interval()
    assert result(second, "load", "mean")["change"]["interval"] == approx(list(paired))
    fit, found = longterm.fit_gumbel(first["maxima"]["load"]).percentile(0.9), result(first, "load", "percentile")
    assert [found["value"], *found["interval"]] == approx([fit.value, *fit.interval])
    assert holds(result(second, "load", "percentile")["change"], 0.25 * 5 * (1 + 0.1 * Y90))
    assert result(third, "load", "percentile")["change"] == {"value": 0, "interval": None}


def test_a_least_value_mirrors_a_largest():
    _, row = sweep(known(), "response.wall=1,0.8", **SEA, limits=["gap>=4", "load=9"])["rows"]
    load, gap = result(row, "load", "percentile"), result(row, "gap", "percentile")
    assert [gap["value"], *gap["interval"]] == approx(10 - np.array([load["value"], *load["interval"][::-1]]))
    assert gap["change"]["interval"] == approx(-np.array(load["change"]["interval"][::-1]))
    assert row["limits"] == {"gap": "exceeded", "load": "met"}


def test_short_runs_are_raised_to_a_whole_sea_state():
    found = sweep(known(run_hours=0.3), "response.wall=1", **SEA)
    assert holds(result(found["rows"][0], "load", "percentile"), 5 * (1 + 0.1 * (Y90 + np.log(10))))
    assert holds(result(found["rows"][0], "load", "mean"), 5 * (1 + 0.1 * (np.euler_gamma + np.log(10))))
    assert "power 10" in found["warnings"][0]


@pytest.mark.parametrize("shared", [1.0, 0.7])
def test_the_interval_of_a_change_holds_the_truth_as_often_as_it_says(shared):
    rng, statistic = np.random.default_rng(1), Statistic(fraction=0.9)
    one, other = rng.normal(size=(2, 200, 8))
    before, after = (
        stats.gumbel_r.ppf(stats.norm.cdf(x)) for x in (one, shared * one + (1 - shared**2) ** 0.5 * other)
    )
    ends = np.array([statistic.change(a, 1.5 * b).interval for a, b in zip(before, after, strict=True)])
    assert 0.91 < np.mean((ends[:, 0] < Y90 / 2) & (ends[:, 1] > Y90 / 2)) <= 1


def test_failed_runs_drop_their_pairs():
    before, after, mean = np.array([1, 2, np.nan, 4, 9]), np.array([2, 4, 8, 7, np.nan]), Statistic(fraction=None)
    assert mean.change(before, after).value == approx(2)
    assert mean.of(before[:3]) is None


def test_the_long_term_is_that_of_run_with_paths_from_the_study(study):
    path = study("drilling-riser")
    site = path.read_text().partition("[response]")[0].replace('"torsethaugen"', '"jonswap"')
    response = '[response]\nkind = "rao"\nrao = "semi_rao.csv"\nresponses = "heave"\nheading_deg = 90\n'
    path.write_text(f"{site}{response}[analysis]\nq = 0.01\nform = false\n")
    before, after = sweep(path, "response.heading_deg=0,90")["rows"]
    (level,) = longterm.run(path).to_dict()["responses"]["heave"]["levels"]
    first, found = result(before, "heave", "long_term"), result(after, "heave", "long_term")
    assert found["value"] == approx(level["long_term"]["value"])
    assert found["change"]["value"] == approx(found["value"] - first["value"]) != 0
    assert result(after, "heave", "contour")["value"] == approx(level["contour"]["percentiles"]["0.9"]["value"])


def test_long_term_errors_add_in_squares():
    before, after = (
        Figure(response="x", statistic="long_term", found=found)
        for found in (Estimate(10, (5, 13)), Estimate(20, (16, 32)))
    )
    assert after.change_from(before) == Estimate(10, (5, 23))


def test_an_impossible_value_loses_no_other():
    found = sweep(known(), "response.wall=-1,1,2", **SEA)
    assert found["warnings"] == ["response.wall = -1 gave no result: study: response: the wall has no steel."]
    assert result(found["rows"][2], "load", "mean")["change"]["value"] < 0
    with pytest.raises(InputError, match="no steel"):
        sweep(known(), "response.wall=-1,0", **SEA)


def test_every_variant_is_checked_before_the_first_run():
    calls = []
    with pytest.raises(InputError, match=r"with response\.run_hours = -1"):
        sweep(function(lambda *case: calls.append(case)), "response.run_hours=1,-1", **SEA)
    assert not calls


def test_warnings_name_the_values_that_gave_them():
    warnings = sweep(known(), ["response.wall=1,0.01", "response.paint=grey,wet"], hs=9, tp=5)["warnings"]
    for words in (
        "the sea state Hs 9 m, Tp 5 s is steeper",
        "with response.wall = 1, response.paint = wet; response.wall = 0.01, response.paint = wet: wet paint",
        "response.paint = wet: load: far too large",
        "the static check burst fails, at 50",
        "no result changes with response.paint",
    ):
        assert sum(words in warning for warning in warnings) == 1, words
    assert not any("changes with response.wall" in warning for warning in warnings)


def test_one_flat_response_is_named():
    functions = [lambda hs, tp, seed, k=k: {"a": k * hs, "b": hs} for k in (1, 2)]
    warnings = sweep(function(None), {"response.function": functions}, **SEA)["warnings"]
    assert warnings == ["these do not change with response.function: b."]


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"vary": "environment.hs.scale=1,2", **SEA}, "no bearing on one sea state"),
        ({"vary": "analysis.max_runs=100,200", "envelope": True, "limits": "load=1"}, "no bearing"),
        ({"vary": "environment.gamma=1,2", "wave_height": 1, "wave_period": 9}, "no bearing on one regular wave"),
        ({"wave_height": 1, "wave_period": 9}, "only irregular seas"),
        ({"hs": 5}, "both --hs and --tp"),
        ({"seeds": 8}, "analysis.max_runs"),
        ({"seeds": 2, **SEA}, "from 3"),
        ({"vary": (), **SEA}, "nothing to sweep"),
        ({"vary": ["response.wall=1", "response.wall=2"]}, "twice"),
        ({"limits": "lode=1", **SEA}, "Did you mean 'load'"),
        ({"limits": "load>=1", **SEA}, "only an upper limit"),
        ({"limits": "load=nan", **SEA}, "a number"),
        ({"limits": "load=1"}, "Add --q"),
        ({"limits": "load=1", "percentiles": [0.5, 0.9], **SEA}, "one percentile"),
        ({"percentiles": [90], **SEA}, "write 0.9"),
        ({"envelope": True}, "needs a limit"),
        ({"envelope": True, "limits": "burst=1"}, "a limit on a response"),
        ({"solve": "response.wall=1:2", "limits": "load=1", **SEA}, "set the same value"),
        ({"solve": "response.rivets=0:8", "limits": "load=1", **SEA}, "valid integer"),
        ({"solve": "response.offset=1:1", "limits": "load=1", **SEA}, "two different numbers"),
    ],
)
def test_a_senseless_request_is_refused(asked, words):
    with pytest.raises(InputError, match=words):
        sweep(known(), **{"vary": "response.wall=1,2"} | asked)


@pytest.mark.painted
def test_the_command_writes_its_files_and_keeps_text_as_text(command):
    Path("s.toml").write_text('title = "<b>"\n[response]\nkind = "known"\n')
    vary = "--vary", "response.paint==1+1,<i>$_$", "--vary", "response.wall=1,2", "--together"
    shown = command("sweep", "s.toml", *vary, "--hs", 5, "--tp", 10, "--limit", "load=4", "--out", "out")
    assert "exceeded" in shown.out
    assert "<i>$_$" in shown.out
    stored = json.loads(Path("out/sweep.json").read_text())
    assert stored == command("sweep", "s.toml", *vary, "--hs", 5, "--tp", 10, "--limit", "load=4", "--json").json
    line = next(csv.DictReader(Path("out/sweep.csv").read_text().splitlines()))
    assert (line["response.paint"], float(line["value"])) == ("'=1+1", stored["rows"][0]["results"][0]["value"])
    page = Path("out/sweep.html").read_text(encoding="utf-8")
    assert (page.count("<img"), page.count("<b>"), page.count("<i>")) == (2, 0, 0)
    assert command("sweep", "s.toml", "--vary", "response.wall").code == 2


def of_format_1(out=None):
    asked = {"vary": "response.offset=1,2", "limits": "load=8", "seeds": 8, "out": out}
    return {
        "sea_state": sweep(known(), **asked, **SEA),
        "solve": sweep(known(), **asked, **SEA, solve="response.wall=0.5:2"),
        "envelope": sweep(known(), **asked, envelope=True),
        "long_term": sweep(OSCILLATOR, "response.natural_period=8", q=0.01),
    }


def test_sweeps_hold_all_of_format_1():
    assert_within(sample("sweep-1.json"), of_format_1())
