"""Sweeps and fatigue through the executor: stopped, resumed, changed, and on a cluster."""

import ast
import json
import os
import subprocess
import sys

import pytest

import longterm
from longterm.execution.tracking.identity import SIMULATOR_CODE
from response.external.function.installed import HOME
from tests.longterm.projects import Project

SERIES = """
def history(hs, tp, seed):
    import numpy as np
    time = np.linspace(0, 600, 1201)
    return time, {"stress": 1e6 * maximum(hs, tp, seed) * np.cos(2 * np.pi * time / tp)}
"""
FATIGUE = '\n[fatigue]\nruns = 40\n[fatigue.curves.stress]\nlog_a = 12.0\nm = 3.0\nrange_unit = "MPa"\n'
# Each command's options, and the runs that it makes.
ANALYSES = {
    "sweep": (["--vary", "environment.gamma=1,2,3,4", "--hs", "5", "--tp", "10", "--seeds", "10"], 40),
    "fatigue": ([], 40),
}


def with_series(project):
    project.edit("model.py", "\ndef maximum", SERIES + "\ndef maximum")
    project.edit("study.toml", "[response]", '[response]\nseries = "model.py:history"')
    project.edit("study.toml", "form = false", "form = false" + FATIGUE + "scale = 1e-6\n")
    return project


def analysed(project, command, name, *options):
    """The document, and how many runs were made for it."""
    before = len(project.callers())
    outcome = command(name, project.study, *ANALYSES[name][0], "--json", *options)
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out), len(project.callers()) - before


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ANALYSES)
def test_killed_halfway_it_resumes_with_no_run_lost(name, project, command, tmp_path):
    options, runs = ANALYSES[name]
    whole, made = analysed(with_series(Project.new(tmp_path / "other")), command, name)
    assert made == runs
    arguments = [sys.executable, "-m", "longterm", name, with_series(project).study, *options, "--out", project.out]
    mischief = {"MISCHIEF": "if calls == 25: os.kill(os.getpid(), 9)"}
    assert subprocess.run(arguments, env=os.environ | mischief, capture_output=True, check=False).returncode
    assert analysed(project, command, name, "--out", project.out) == (whole, runs - 24)
    assert analysed(project, command, name, "--out", project.out) == (whole, 0)
    assert analysed(project, command, name, "--out", project.out, "--fresh") == (whole, runs)


def test_the_counts_of_another_curve_are_never_reused(project, command):
    first, _ = analysed(with_series(project), command, "fatigue", "--out", project.out)
    project.edit("study.toml", "log_a = 12.0", "log_a = 13.0")
    other, made = analysed(project, command, "fatigue", "--out", project.out)
    damage = [each["responses"]["stress"]["yearly_damage"]["value"] for each in (first, other)]
    assert made == 40 and damage[0] == pytest.approx(10 * damage[1])
    project.edit("study.toml", "log_a = 13.0", "log_a = 12.0")
    assert analysed(project, command, "fatigue", "--out", project.out) == (first, 0)
    assert sorted(path.name for path in project.out.glob("[re]*")) == ["runs.sqlite"]


def test_copies_of_a_function_in_two_folders_share_no_runs(project):
    """Each reads the data beside it, under a name that its code does not spell out."""
    copy = Project.new(project.folder / "copy")
    copy.write("drag.dat", "6")
    vary = {"response.function": ["model.py:maximum", "copy/model.py:maximum", "./model.py:maximum"]}
    for fresh, runs in ((False, 10), (False, 10), (True, 20)):
        rows = longterm.sweep(project.study, vary, hs=5, tp=10, seeds=10, store=project.out, fresh=fresh)["rows"]
        first, second, third = (row["maxima"]["response"] for row in rows)
        assert second == pytest.approx([2 * each for each in first]) and third == first
        assert len(project.callers()) == len(copy.callers()) == runs


@pytest.mark.slow
def test_a_long_term_sweep_does_not_inherit_from_what_the_store_holds(project):
    vary = {"analysis.max_runs": [60, 70]}
    plain = longterm.sweep(project.study, vary)
    assert longterm.sweep(project.study, vary, store=project.out) == plain
    made = len(project.callers())
    assert longterm.sweep(project.study, vary, store=project.out) == plain and len(project.callers()) == made


def test_the_digest_of_the_simulator_holds_all_the_code_that_a_structure_imports():
    assert all((HOME / folder).is_dir() for folder in SIMULATOR_CODE)
    digested = {path for folder in SIMULATOR_CODE for path in (HOME / folder).rglob("*.py")}
    builders = {path for path in digested if "study" not in path.parts or "structures" in path.parts}
    nodes = [node for path in builders for node in ast.walk(ast.parse(path.read_bytes()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module}
    files = {HOME.joinpath(*module.split(".")).with_suffix(".py") for module in modules}
    outside = {path.relative_to(HOME).as_posix() for path in files - digested if path.exists()}
    assert len(builders) > 100 and outside <= {"reliability/protocols.py"}


def test_from_python_an_output_folder_is_no_store(project):
    """A script may change what the store cannot see, such as a variable, between two calls."""
    for _ in range(2):
        longterm.sweep(project.study, {"analysis.seed": [1, 2]}, hs=5, tp=10, seeds=10, out=project.out)
    assert len(project.callers()) == 40 and not (project.out / "runs.sqlite").exists()
