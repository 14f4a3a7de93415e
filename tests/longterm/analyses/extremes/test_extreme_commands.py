import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import longterm
from tests.reliability.extremes.test_extremes import sea
from tests.shared import real_data, reference

GUMBEL = reference("gumbel")


def column(values, name="maxima.csv"):
    Path(name).write_text("\n".join(map(str, ["moment", *values])))
    return name


def series(name, values, header="time (s),tension (kN)"):
    """A sample every 0.5 s, from values 0.25 s apart."""
    rows = np.column_stack([np.arange(len(values)) / 4, values])[::2]
    np.savetxt(name, rows, fmt="%.4f", delimiter=",", header=header, comments="")
    return name


def top(document):
    estimate = document["percentiles"]["0.9"]
    return np.array([estimate["value"], *estimate["interval"]])


def mirrored(document):
    return -top(document)[[0, 2, 1]]


@pytest.mark.parametrize("case", GUMBEL["seeds_needed"]["cases"], ids=lambda case: str(case["target"]))
def test_the_seeds_needed_meet_the_reference(command, case):
    wanted = approx(case["n"], rel=GUMBEL["seeds_needed"]["rtol"])
    fitted = command("gumbel", column(GUMBEL["sample"]), "--precision", case["target"], "--json").json
    needed = fitted["seeds_needed"]["0.9"]
    assert needed["value"] == wanted
    assert needed["interval"][0] < needed["value"] < needed["interval"][1]
    cov = stats.variation(GUMBEL["sample"], ddof=1)
    guessed = command("seeds", "--cov", cov, "--precision", case["target"], "--json").json
    assert guessed["seeds_needed"]["0.9"]["value"] == wanted


def test_a_guess_and_a_fit_need_the_same_seeds_for_converted_minima(command):
    options = "--minima", "--run-duration", 3600, "--duration", 10_800, "--precision", 0.1
    needed = command("gumbel", column(GUMBEL["sample"]), *options, "--json").json["seeds_needed"]["0.9"]["value"]
    assert f" {needed} " in command("seeds", "--cov", stats.variation(GUMBEL["sample"], ddof=1), *options).out


def test_minima_mirror_maxima(command):
    high = command("gumbel", column(GUMBEL["sample"]), "--json").json
    low = command("gumbel", column(-np.array(GUMBEL["sample"])), "--minima", "--json").json
    assert (low["location"]["value"], low["scale"]) == (-high["location"]["value"], high["scale"])
    assert (mirrored(low), mirrored(low["gev"])) == (approx(top(high)), approx(top(high["gev"])))
    assert "stay above" in command("gumbel", "maxima.csv", "--minima").out


def test_three_runs_end_to_end_stay_below_a_level_with_the_cube_of_the_chance(command):
    lengths = "--run-duration", 3600, "--duration", 10_800
    short = command("gumbel", column(GUMBEL["sample"]), "--json").json
    long = command("gumbel", "maxima.csv", *lengths, "--percentile", 0.729, "--json").json
    for converted, plain in ((long, short), (long["gev"], short["gev"])):
        estimate = converted["percentiles"]["0.729"]
        assert [estimate["value"], *estimate["interval"]] == approx(top(plain))
    assert (long["run_duration"], long["duration"], long["warnings"], short["duration"]) == (3600, 10_800, [], None)
    assert "from runs of 3600 s to 10800 s" in command("gumbel", "maxima.csv", *lengths).out
    assert "18 times" in command("gumbel", "maxima.csv", "--run-duration", 600, "--duration", 10_800).err


def test_the_warning_shows_what_a_heavy_tail_does(command):
    law = stats.genextreme(-0.35, 100, 10)
    path = column(law.ppf((np.arange(100) + 0.5) / 100))
    found = command("gumbel", path, "--percentile", 0.99, "--json").json
    gumbel, gev = (fit["percentiles"]["0.99"] for fit in (found, found["gev"]))
    assert gev["value"] == approx(law.ppf(0.99), rel=0.02)
    assert gumbel["value"] < 0.9 * gev["value"]
    assert f"level at {gev['value']:.1f}" in found["warnings"][0]


def test_a_few_maxima_get_no_gev(command):
    assert "Left out gev" in command("gumbel", column(GUMBEL["sample"][:5])).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("gumbel maxima.csv --duration 10800", "needs --run-duration"),
        ("gumbel maxima.csv --run-duration 0", "time in seconds"),
        ("gumbel maxima.csv --precision 5", "write 0.05"),
        ("seeds --cov 9 --precision 0.02", "write 0.09"),
        ("seeds --cov 0.09 --precision 1e-12", "no number of seeds"),
        ("seeds --cov 0.09 --precision 0.02 --percentile 1", "between 0 and 1"),
        ("seeds --cov 0.09 --precision 0.02 --method mle", "Choose from"),
        ("extremes a.csv --method gpd", "Choose from"),
        ("extremes a.csv --duration nan", "time in seconds"),
        ("extremes a.csv --transient 4000", "a.csv"),
        ("extremes a.csv --conditioning 0", "whole number"),
        ("extremes a.csv --channel tensoin", "tension"),
        ("extremes b*.csv", "no file matches"),
    ],
)
def test_bad_input_names_its_cause(command, arguments, words):
    column(GUMBEL["sample"])
    series("a.csv", sea(0)[:400])
    outcome = command(*arguments.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert words in outcome.err


def test_extremes_cuts_the_transient_and_mirrors_minima(command):
    for seed in range(3):
        values = np.r_[np.full(400, 15.0 + seed), sea(seed)]
        series(f"up{seed}.csv", values)
        series(f"down{seed}.csv", -values)
    high = command("extremes", "up*.csv", "--transient", 100, "--duration", 10_800, "--json").json
    low = longterm.extremes("down*.csv", transient=100, duration=10_800, minima=True)
    assert [file["value"] for file in high["files"]] == approx([sea(seed)[::2].max() for seed in range(3)], abs=1e-4)
    assert (list(high["methods"]), list(high["left_out"])) == (["gumbel", "weibull", "pot", "acer"], ["gev"])
    assert (high["unit"], high["run_duration"], high["warnings"]) == ("kN", 3599.5, [])
    for method, found in high["methods"].items():
        assert mirrored(low["methods"][method]) == approx(top(found))
    path = column([file["value"] for file in high["files"]])
    by_column = command("gumbel", path, "--run-duration", 3599.5, "--duration", 10_800, "--json").json
    assert top(high["methods"]["gumbel"]) == approx(top(by_column))
    shown = command("extremes", "up*.csv", "--duration", 10_800)
    assert "Converted from runs of 3699.5 s" in shown.out
    assert "--transient" in shown.err


SECOND_FILES = {
    "same run": lambda: series("b.csv", sea(0)),
    "differ in length": lambda: series("b.csv", sea(1)[:7000]),
    "differ in unit": lambda: series("b.csv", 1000 * sea(1), "time (s),tension (N)"),
    "one sea state": lambda: series("b.csv", 2 * sea(1)),
    "name differs": lambda: series("b.csv", sea(1), "time (s),shear (kN)"),
    "spike": lambda: series("b.csv", sea(1) + 12 * (np.arange(14_400) == 7000)),
}


@pytest.mark.parametrize("words", SECOND_FILES)
def test_a_second_file_that_does_not_belong_is_named(command, words):
    found = command("extremes", series("a.csv", sea(0)), SECOND_FILES[words](), "--json").json
    assert any(words in warning for warning in found["warnings"])
    assert found["runs"] == (1 if words == "same run" else 2)
    assert bool(found["methods"]) == (words != "differ in unit")


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        (sea(0), ["--duration", 86_400], "So long an extrapolation"),
        (sea(0, 14_400)[::4], [], "samples, so peaks fall between"),
        (sea(0) - sea(0).min() + 0.01, ["--minima", "--duration", 36_000], "goes slack"),
        (np.ones(400), [], "no method suits"),
    ],
    ids=["long", "coarse", "slack", "constant"],
)
def test_one_file_that_cannot_bear_the_question(command, values, options, words):
    outcome = command("extremes", series("a.csv", values), *options)
    assert outcome.code == 0
    assert words in outcome.err


def test_methods_that_disagree_are_named(command):
    """A second mechanism adds one large event to each run, which ACER cannot see in three runs."""
    for seed in range(3):
        series(f"{seed}.csv", np.where(np.arange(14_400) == 2000 * (seed + 1), 9 + 0.1 * seed, sea(seed)))
    assert "the methods disagree" in command("extremes", "?.csv").err


def test_several_channels_are_listed(command):
    Path("a.csv").write_text("time,surge,heave\n0,1,2\n1,2,3\n2,1,1\n")
    assert command("extremes", "a.csv", "--json").json["channels"] == ["surge", "heave"]
    assert "--channel" in command("extremes", "a.csv").out
    with pytest.raises(longterm.InputError, match="Name the channel"):
        longterm.extremes("a.csv")


def test_a_real_mooring_line():
    path = real_data("results/direct-access-ts/simo_p_out.ts")[0]
    wanted = json.loads(real_data("expected.json")[0].read_text())
    wanted = next(group for group in (wanted, *wanted.values()) if "results/direct-access-ts/simo_p_out.ts" in group)
    found = longterm.extremes(path, channel="Tension_1_qs", transient=200)
    largest = wanted["results/direct-access-ts/simo_p_out.ts"]["max"]
    assert found["files"][0]["value"] == approx(largest)
    assert list(found["methods"]) == ["weibull", "pot", "acer"]
    assert all(largest < top(method)[0] < 1.5 * largest for method in found["methods"].values())
    slack = longterm.extremes(path, channel="Tension_1_qs", transient=200, minima=True)
    assert "too few groups" in slack["left_out"]["acer"]


def test_one_real_run_in_two_formats_counts_once():
    found = longterm.extremes(real_data("results/openfast/AOC_WSt.out*"), channel="RootMFlp3")
    assert [file["used"] for file in found["files"]] == [True, False]
