"""Minima that are not declared, and maxima that are declared as minima."""

import sys

import numpy as np
import pytest

import longterm
from tests.studies import NORTH_SEA

FALLS = r'falls as Hs grows.*minima = \["response"\] in \[response\]'


def load(hs, tp, seed):
    return 100 * hs * (1 + 0.07 * np.random.default_rng(seed).gumbel())


def study(response, **analysis):
    analysis = {"q": 0.01, "max_runs": 60, "form": False, "design_storm": False, **analysis}
    return {"environment": NORTH_SEA, "response": response, "analysis": analysis}


def said(study, command=longterm.run):
    """The first warning, or the error."""
    try:
        found = command(study)
    except longterm.InputError as error:
        return str(error)
    return "".join((found["warnings"] if isinstance(found, dict) else found.warnings)[:1])


def table(path, function, **keys):
    rng = np.random.default_rng(1)
    hs = rng.uniform(1, 13, 60)
    tp = (5 + 2.5 * np.sqrt(hs)) * rng.lognormal(0, 0.2, 60)
    rows = (f"{h},{t},{seed},{function(h, t, seed)}\n" for seed, (h, t) in enumerate(zip(hs, tp, strict=True), 1))
    path.write_text("hs,tp,seed,response\n" + "".join(rows))
    return study({"kind": "external", "runs": str(path), **keys})


@pytest.mark.parametrize("mean", [0, pytest.param(5000, marks=pytest.mark.slow)])
def test_a_function_that_gives_minima_is_told_how_to_declare_them(mean):
    response = {"kind": "python", "function": lambda hs, tp, seed: mean - load(hs, tp, seed)}
    warnings = longterm.run(study(response, max_runs=100)).warnings
    assert "falls as Hs grows" in warnings[0]
    assert 'minima = ["response"] in [response]' in warnings[0]
    assert "use the seed" not in " ".join(warnings)


def test_an_analysis_that_stops_names_the_minima_first():
    response = {"kind": "python", "function": lambda hs, tp, seed: -100 * hs}
    with pytest.raises(longterm.InputError, match=f"{FALLS}.*then stopped"):
        longterm.run(study(response, averaging="log"))


@pytest.mark.slow
def test_a_command_that_prints_minima_is_told_so():
    code = "import random, sys; print(900 - 9 * float(sys.argv[1]) * random.Random(sys.argv[2]).uniform(1, 1.3))"
    command = [sys.executable, "-S", "-c", code, "{hs}", "{seed}", "{tp}"]
    assert "falls as Hs grows" in said(study({"kind": "command", "command": command}))


@pytest.mark.parametrize("command", [longterm.run, longterm.plan])
def test_a_table_of_minima_is_told_so(tmp_path, command):
    assert "falls as Hs grows" in said(table(tmp_path / "runs.csv", lambda *case: 5000 - load(*case)), command)


def test_maxima_that_are_declared_as_minima_are_told_so():
    response = {"kind": "python", "function": load, "minima": "response"}
    assert "declared a minimum but rises as Hs grows" in said(study(response))


def test_declared_minima_draw_no_such_warning(tmp_path):
    right = table(tmp_path / "runs.csv", lambda *case: 5000 - load(*case), minima=["response"])
    assert "as Hs grows" not in said(right, longterm.plan)


@pytest.mark.slow
@pytest.mark.parametrize(
    "right",
    [
        lambda hs, tp, seed: load(hs, tp, seed) / (1 + ((tp - 4) / 0.5) ** 2),
        lambda hs, tp, seed: load(hs, tp, seed) * np.exp(-((hs / 3) ** 2)),
        lambda hs, tp, seed: load(hs, tp, seed) - 9000,
        lambda hs, tp, seed: load(1, tp, seed),
    ],
    ids=["resonance at short periods", "work that stops in high seas", "negative maxima", "no bearing of Hs"],
)
def test_right_maxima_draw_no_such_warning(right):
    assert "as Hs grows" not in said(study({"kind": "python", "function": right}))
