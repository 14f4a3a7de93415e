"""Every warning is a diagnostic with a stable code, in every document, and alike ones are merged by that code."""

import ast
import json
import re
from pathlib import Path

import numpy as np
import pytest

import longterm
from environment.diagnostics import Diagnostic, of_document
from longterm.output.diagnostics import across_variants, arranged, failed_checks, is_about
from longterm.output.utilisation import Utilisation, check_utilisations
from tests.studies import NORTH_SEA

ROOT = Path(__file__).parents[2]
CODE = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")


def test_every_diagnostic_in_the_source_has_a_literal_code():
    calls = {}
    for package in ("longterm", "environment", "response", "reliability"):
        for path in (ROOT / package).rglob("*.py"):
            text = path.read_text("utf-8")
            if "Diagnostic(" in text and path != ROOT / "environment/diagnostics.py":
                for node in ast.walk(ast.parse(text)):
                    if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Diagnostic"):
                        calls[f"{path.relative_to(ROOT)}:{node.lineno}"] = node.args[0] if node.args else None
    assert len(calls) > 100
    codes = {place: code.value if isinstance(code, ast.Constant) else "" for place, code in calls.items()}
    assert [place for place, code in codes.items() if not CODE.fullmatch(code) or code == "unnamed"] == []


def with_warnings(part):
    """Each table that has `warnings`, at any depth."""
    if isinstance(part, dict) and "warnings" in part:
        yield part
    if isinstance(part, dict | list):
        for inner in part.values() if isinstance(part, dict) else part:
            yield from with_warnings(inner)


def assert_diagnosed(document, responses=()):
    """Gives the diagnostics at the top, by their codes."""
    for part in with_warnings(json.loads(json.dumps(document))):
        diagnostics = part["diagnostics"]
        assert part["warnings"] == [each["message"] for each in diagnostics if each["severity"] == "warning"]
        for each in diagnostics:
            assert each.keys() == {"code", "severity", "message", "responses"}
            assert CODE.fullmatch(each["code"]), each
            assert each["code"] not in ("unnamed", "stored-without-code"), each
            assert each["severity"] in ("note", "warning")
            assert isinstance(each["responses"], list)
            assert set(each["responses"]) <= set(responses), each
            for name in responses:
                if each["message"].startswith((f"{name}: ", f"{name} at q = ")):
                    assert name in each["responses"], each
    return {each["code"]: each for each in document["diagnostics"]}


def maxima(hs, tp, seed):
    noise = 1 + 0.05 * np.random.default_rng(seed).gumbel()
    return {"utilisation": hs * noise / 4, "gap": (30 - hs) * noise, "whole": round(hs * noise / 4)}


RESPONSES = ("utilisation", "gap", "whole")
STUDY = {
    "environment": NORTH_SEA | {"current": {"z": 0, "speed": 1.0}},
    "response": {"kind": "python", "function": maxima},
    "analysis": {"q": 0.01, "max_runs": 60, "form": False, "design_storm": False, "confidence": 0.4},
}


@pytest.fixture(scope="module")
def results():
    return longterm.run(STUDY)


def test_run(results):
    codes = assert_diagnosed(results.to_dict(), RESPONSES)
    assert next(iter(codes)) == "utilisation-above-one"
    assert codes["utilisation-above-one"]["responses"] == ["utilisation"]
    assert codes["undeclared-minimum"]["responses"] == ["gap"]
    assert {"confidence-low", "current-ignored"} <= codes.keys()
    assert results.warnings == results.to_dict()["warnings"]


def test_simulate_and_inspect():
    codes = assert_diagnosed(longterm.simulate(STUDY, hs=15, tp=6, seeds=3), RESPONSES)
    assert {"utilisation-above-one", "sea-too-steep"} <= codes.keys()
    oscillator = {
        "environment": NORTH_SEA,
        "response": {"kind": "oscillator", "natural_period": 8, "damping_ratio": 1e-4},
    }
    assert "key-implausible" in assert_diagnosed(longterm.inspect(oscillator))


@pytest.mark.parametrize(
    "request_",
    [
        {"vary": {"environment.depth": [20, 300]}, "hs": 15, "tp": 6, "seeds": 5, "limits": {"gap": 1e6}},
        {"solve": {"environment.depth": (100, 300)}, "hs": 15, "tp": 6, "seeds": 5, "limits": {"gap": 1}},
        pytest.param({"vary": {"analysis.seed": [1, 2]}}, marks=pytest.mark.slow),
    ],
    ids=["sea state", "solve", "long term"],
)
def test_a_sweep_and_its_rows(request_):
    document = longterm.sweep(STUDY, **request_)
    codes = assert_diagnosed(document, RESPONSES)
    assert len(codes) > 1
    assert all(row["diagnostics"] for row in document["rows"])


def test_fatigue():
    def history(hs, tp, seed):
        time = np.arange(0, 20.001 * tp, tp / 6)
        return time, {"stress": 1e8 * hs * np.cos(2 * np.pi * time / tp + seed)}

    curve = {"series": "stress", "log_a": 12.2, "m": 3.0, "range_unit": "MPa"}
    response = {"kind": "python", "series": history, "units": {"stress": "Pa"}, "run_hours": 0.1}
    fatigue = {"runs": 24, "curves": dict.fromkeys("abc", curve)}
    codes = assert_diagnosed(
        longterm.fatigue({"environment": NORTH_SEA, "response": response, "fatigue": fatigue}), "abc"
    )
    assert codes["life-under-a-year"]["responses"] == ["a", "b", "c"]
    assert codes["life-under-a-year"]["message"].startswith("a, b, c: the life")


def test_plan_and_a_table_of_runs(tmp_path):
    values = np.random.default_rng(1).gumbel(5, 1, 20)
    rows = "".join(f"9,12,{seed},{x}\n" for seed, x in enumerate([0, *values], 1))
    (tmp_path / "runs.csv").write_text(f"hs,tp,seed,a\n{rows}9,12,99,failed\n")
    study = {"environment": NORTH_SEA, "response": {"kind": "external", "runs": str(tmp_path / "runs.csv")}}
    for document in (longterm.run(study).to_dict(), longterm.plan(study, runs=3)):
        assert assert_diagnosed(document, "a")["missing-value-code"]["responses"] == ["a"]


def test_the_commands_that_take_no_structure(command, tmp_path):
    rng = np.random.default_rng(1)
    series = np.convolve(rng.normal(size=3000), np.hanning(6), "valid")
    (tmp_path / "run.csv").write_text("time,utilisation\n" + "".join(f"{i / 2},{x}\n" for i, x in enumerate(series)))
    (tmp_path / "maxima.csv").write_text("utilisation\n" + "\n".join(map(str, rng.uniform(1, 2, 200))))
    hours = np.arange("2001-01-01T00", "2003-01-01T00", 6, dtype="datetime64[h]")
    hs = 0.3 + 2 * rng.weibull(1.5, len(hours))
    tp = (5 + hs) * rng.lognormal(0, 0.1, len(hours))
    rows = "".join(f"{when}:00,{h:.2f},{t:.2f}\n" for when, h, t in zip(hours, hs, tp, strict=True))
    (tmp_path / "waves.csv").write_text(f"time,hs,tp\n{rows}2003-01-01T00:00,99,99\n")
    (tmp_path / "site.toml").write_text('[environment]\nrecords = "waves.csv"\n')
    for line in (
        "gumbel maxima.csv",
        "extremes run.csv --method weibull",
        "compare run.csv run.csv",
        "contour site.toml --resamples 0",
        "pipe --inner-diameter 0.5 --grade X65 --wall 0.005 --environmental-moment 3e6",
    ):
        assert assert_diagnosed(command(*line.split(), "--json").json, ["utilisation"]), line
    assert_diagnosed(command("records", "waves.csv", "--json").json)
    assert_diagnosed(command("seeds", "--cov", 0.1, "--precision", 0.05, "--json").json)


def about(name, text, code="off", level=""):
    return Diagnostic(code, f"{name}{level}: {text}").about(name)


def test_only_those_of_one_code_and_level_are_merged():
    same = [about(name, "5% off.") for name in "ab"]
    others = [about("c", "5% off.", code="other"), about("d", "5% off.", level=" at q = 0.01")]
    merged, *rest = arranged([*same, *others], "abcd")
    assert (merged, merged.code, merged.responses) == ("a, b: 5% off.", "off", ("a", "b"))
    assert rest == others


def test_a_diagnostic_of_many_responses_counts_them_and_still_lists_each():
    names = [f"line {number}: tension" for number in range(13)]
    [merged] = arranged([about(name, "slack.", level=" at q = 0.01") for name in names], names)
    assert (merged, merged.responses) == ("all 13 responses at q = 0.01: slack.", tuple(names))
    assert is_about(merged, names[3], 0.01)
    assert not is_about(merged, names[3], 1e-4)
    assert not is_about(merged, "line 3", 0.01)


def test_failed_checks_come_first_and_notes_last_and_none_is_too_long():
    given = [Diagnostic("aside", "a note.", "note"), Diagnostic("long", "word " * 9000)]
    given += check_utilisations([Utilisation("burst", 1.2), Utilisation("collapse", 0.9, (0.8, 1.1))])
    shown = arranged(given)
    assert [each.code for each in shown] == ["utilisation-above-one", "utilisation-interval-above-one", "long", "aside"]
    assert len(shown[2]) <= 1200
    assert [each[:18] for each in failed_checks(shown)] == ["The check fails: b", "The check may fail"]


def test_a_sweep_names_the_variants_unless_all_gave_the_diagnostic():
    every, some = Diagnostic("every", "deep."), about("a", "slack.")
    variants = [(f"x = {x}", [every, some] if x else [every]) for x in range(5)]
    first, second = across_variants(variants)
    assert first == every
    assert (second, second.responses) == ("with x = 1; x = 2; x = 3 and 1 more: a: slack.", ("a",))


def test_results_stored_without_diagnostics_still_open_and_plot(results, tmp_path):
    from matplotlib.figure import Figure

    stored = results.to_dict()
    for part in list(with_warnings(stored)):
        del part["diagnostics"]
    (tmp_path / "results.json").write_text(json.dumps(stored))
    axes = Figure().subplots()
    longterm.plots.long_term_curve(tmp_path, response="utilisation", ax=axes)
    assert axes.lines
    assert of_document(stored) == stored["warnings"] != []
