"""A utilisation above 1 is the first thing said, alike warnings are one, and no method is called safe."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import longterm
from tests.studies import NORTH_SEA, checked, drilling_riser

ROOT = Path(__file__).parents[3]
ONE_LEVEL = ("q = [1e-2, 1e-4]", "q = [1e-2]\nform = false\ndesign_storm = false")
SAFE = re.compile(r"\b(un)?safe\b(?!-inline)", re.IGNORECASE)


def own(name, gain, **keys):
    """A study of one response, which is about `gain` times Hs."""

    def maximum(hs, tp, seed):
        return {name: gain * hs * (1 + 0.05 * np.random.default_rng(seed).gumbel())}

    response = {"kind": "python", "function": maximum, **keys}
    return {
        "environment": NORTH_SEA,
        "response": response,
        "analysis": {"q": 0.01, "max_runs": 60, "form": False, "design_storm": False},
    }


def page_text(path):
    body = path.read_text("utf-8").partition("</h1>")[2]
    return " ".join(re.sub(r"<[^>]*>", " ", body).split())


def test_a_failed_check_is_said_first_and_nothing_is_called_safe(command, study, tmp_path):
    function = "return {'Utilization': hs * np.random.default_rng(seed).gumbel(9) / 100}"
    outcome = command("run", study("crest", ONE_LEVEL, function=function), "--out", "out")
    results = json.loads((tmp_path / "out/results.json").read_text("utf-8"))
    value = results["responses"]["Utilization"]["levels"][0]["long_term"]["value"]
    words = f"he check fails: Utilization is {value:.3f} ("
    report = page_text(tmp_path / "out/report.html")
    assert outcome.code == 0
    assert outcome.out.startswith(f"T{words}")
    assert report.startswith(f"T{words}")
    assert results["warnings"][0].startswith(f"t{words}")
    assert "conservative" in report
    assert not SAFE.search(outcome.out + outcome.err + report)


def test_an_interval_that_reaches_above_1_is_said_and_one_below_is_not():
    passing = longterm.run(own("utilisation", 0.01))
    found = passing.to_dict()["responses"]["utilisation"]["levels"][0]["long_term"]
    assert "check" not in repr(passing)
    between = (found["value"] + found["interval"][1]) / 2
    assert repr(longterm.run(own("utilisation", 0.01 / between))).startswith("The check may fail: utilisation is 0.9")


def test_a_table_with_no_long_term_value_says_that_its_runs_fail(tmp_path):
    values = np.random.default_rng(1).gumbel(1.2, 0.05, 20)
    (tmp_path / "runs.csv").write_text(
        "hs,tp,seed,util\n" + "".join(f"9,12,{i},{x}\n" for i, x in enumerate(values, 1))
    )
    study = {"environment": NORTH_SEA, "response": {"kind": "external", "runs": str(tmp_path / "runs.csv")}}
    assert longterm.run(study).warnings[0].startswith("the check fails: util is 1.")


@pytest.mark.parametrize(
    ("name", "unit", "gain", "fails"),
    [
        ("unity_check", "-", 0.3, True),
        ("utilisation", "%", 30, True),
        ("utilisation", "%", 3, False),
        ("utilisation_pct", "", 3, False),
        ("depth_of_utilisation", "m", 3, False),
        ("utility_load", "", 3, False),
    ],
)
def test_a_sweep_names_the_variant_that_fails(name, unit, gain, fails):
    functions = [own(name, each)["response"]["function"] for each in (gain / 10, gain)]
    found = longterm.sweep(own(name, 1, units={name: unit}), {"response.function": functions}, hs=5, tp=9)
    said = [warning for warning in found["warnings"] if "the check" in warning]
    assert said == found["warnings"][:fails]
    assert len(said) == fails
    assert [any("the check" in each for each in row["warnings"]) for row in found["rows"]] == [False, fails]


@pytest.mark.slow
def test_a_long_term_sweep_says_it_once_and_first(command, study, tmp_path):
    path = study("crest", ONE_LEVEL, function="return {'utilisation': hs * np.random.default_rng(seed).gumbel(9)}")
    outcome = command("sweep", path, "--vary", "analysis.max_runs=60,61", "--out", "out")
    assert outcome.out.startswith("The check fails: utilisation is")
    assert outcome.err.count("the check fails") == 1
    assert page_text(tmp_path / "out/sweep.html").startswith("The check fails")


@pytest.mark.slow
def test_a_static_check_of_a_riser_is_said_first():
    study = checked(drilling_riser())
    study["response"]["checks"]["surface_pressure"] = 9e7
    found = longterm.sweep(study, "response.offset=0,1", wave_height=1, wave_period=9)
    assert re.match(r"the check fails: .*burst_utilisation is", found["warnings"][0])


def test_a_pipe_that_fails_says_so_first(command):
    pipe = "pipe", "--inner-diameter", 0.5, "--grade", "X65", "--wall", 0.02, "--environmental-moment"
    assert command(*pipe, 4e6).out.startswith("The check fails: combined_loading utilisation is")
    assert "fails" in command(*pipe, 4e6, "--json").json["warnings"][0]
    assert "fail" not in command(*pipe, 5e5).out


def test_a_damage_above_1_in_a_comparison_is_said_first(tmp_path):
    time = np.arange(0, 2000, 0.5)
    series = time, 100 * np.sin(time) * (1 + 0.1 * np.sin(time / 50))
    found = longterm.compare(series, series, log_a=8, m=3, out=tmp_path)
    assert found["warnings"][0].startswith("the check fails: the damage of the measured series is")
    assert page_text(tmp_path / "comparison.html").startswith("The check fails")


def test_extremes_of_a_utilisation_say_it_first(command, tmp_path):
    values = np.random.default_rng(1).gumbel(1.1, 0.05, 30)
    (tmp_path / "maxima.csv").write_text("utilisation\n" + "\n".join(map(str, values)))
    assert command("gumbel", "maxima.csv").out.startswith("The check fails: utilisation is 1.")
    series = np.convolve(np.random.default_rng(1).normal(size=20_000), np.hanning(12), "valid") / 5
    (tmp_path / "run.csv").write_text("time,utilisation\n" + "".join(f"{i / 2},{x}\n" for i, x in enumerate(series)))
    assert command("extremes", "run.csv", "--method", "weibull").out.startswith("The check fails: utilisation is")


@pytest.mark.slow
def test_alike_warnings_are_one_that_lists_the_responses(tmp_path):
    def rounded(hs, tp, seed):
        x = hs * np.random.default_rng(seed).gumbel(9)
        return {"a": round(x / 20), "b": round(x / 25), "c": round(x / 30), "fine": x}

    study = own("", 1, function=rounded)
    study["analysis"]["max_runs"] = 120
    results = longterm.run(study)
    [number] = [at for at, warning in enumerate(results.warnings, 1) if "different values" in warning]
    assert re.match(r"a, b, c: the runs have only \d+ to \d+ different values", results.warnings[number - 1])
    assert results.write(tmp_path).read_text("utf-8").count(f'href="#warning-{number}"') == 3


def test_a_warning_of_every_response_is_given_once(tmp_path):
    rows = (f"9,12,{seed},{x},{2 * x}\n" for seed, x in enumerate(np.random.default_rng(1).gumbel(5, 1, 20), 1))
    (tmp_path / "runs.csv").write_text("hs,tp,seed,a,b\n" + "".join(rows))
    study = {"environment": NORTH_SEA, "response": {"kind": "external", "runs": str(tmp_path / "runs.csv")}}
    [warning] = [each for each in longterm.run(study).warnings if "in one sea state" in each]
    assert warning.startswith("a, b: ")


@settings(derandomize=True, max_examples=100)
@given(st.lists(st.tuples(st.sampled_from("abcd"), st.text("01.,-+e% x:", max_size=8)), max_size=8))
def test_merging_leaves_every_response_its_number_of_warnings(drawn):
    from environment.diagnostics import Diagnostic
    from longterm.output.diagnostics import arranged, is_about

    merged = arranged([Diagnostic("any", f"{name}: {words}").about(name) for name, words in drawn], set("abcd"))
    for name in "abcd":
        assert sum(is_about(each, name, 0.01) for each in merged) == sum(each == name for each, _ in drawn)


def test_no_page_notebook_or_message_calls_a_method_safe():
    patterns = "README.md", "docs/**/*.md", "notebooks/*.ipynb", "longterm/**/*.py", "longterm/**/*.j2"
    files = [path for pattern in patterns for path in ROOT.glob(pattern)]
    said = {path.name: SAFE.search(re.sub(r".*thread.*", "", path.read_text("utf-8"))) for path in files}
    assert [name for name, found in said.items() if found] == []


def test_simulate_says_first_that_a_run_fails(command, study):
    path = study("crest", function="return {'utilisation': hs / 4}")
    outcome = command("simulate", path, "--hs", 5, "--tp", 9, "--seeds", 3)
    assert outcome.out.startswith("The check fails: utilisation is 1.250 in the worst of 3 runs")
    assert "check" not in command("simulate", path, "--hs", 3, "--tp", 9).out


def test_inspect_says_first_that_a_static_check_fails():
    study = checked(drilling_riser())
    study["response"]["checks"]["surface_pressure"] = 9e7
    assert re.match(r"the check fails: .*burst_utilisation is", longterm.inspect(study)["warnings"][0])


def test_fatigue_says_first_that_the_factored_damage_is_above_1(tmp_path):
    def history(hs, tp, seed):
        time = np.arange(0, 100.001 * tp, tp / 40)
        return time, {"stress": 1e7 * hs * np.cos(2 * np.pi * time / tp)}

    def fatigue(design_factor):
        curve = {"log_a": 12.2, "m": 3.0, "range_unit": "MPa", "design_factor": design_factor}
        response = {"kind": "python", "series": history, "units": {"stress": "Pa"}, "run_hours": 0.1}
        study = {"environment": NORTH_SEA, "response": response, "fatigue": {"runs": 48, "curves": {"stress": curve}}}
        return longterm.fatigue(study, out=tmp_path)

    assert "the check" not in " ".join(fatigue(1)["warnings"])
    failing = fatigue(10)
    damage = failing["responses"]["stress"]["yearly_damage"]["value"]
    words = f"he check fails: one year's damage of stress times the design factor 10 is {10 * damage:.3f}"
    assert failing["warnings"][0].startswith(f"t{words}")
    assert page_text(tmp_path / "fatigue.html").startswith("The check fails")
