import os
import sys
import threading
import time

import numpy as np
import psutil
import pytest
from numpy.testing import assert_array_equal

import longterm
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from response.external.command import process
from response.external.run_table.reading import read_runs

PYTHON = [sys.executable, "-S", "-E"]
COMMAND = [*PYTHON, "model.py", "{hs}", "{tp}", "{seed}", "{duration}", "{study}"]
START = "import os, sys, time\nhs, tp, seed, duration = map(float, sys.argv[1:5])\nstudy = sys.argv[5]\n"
# The run with seed 2 starts a child outside its own process group, and both then hang.
HANGS = """
if seed == 2:
    import subprocess
    child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(300)"], start_new_session=True)
    with open(study + "/pids.new", "w") as file:
        print(os.getpid(), child.pid, file=file)
    os.rename(study + "/pids.new", study + "/pids")
    time.sleep(300)
print(hs)
"""


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def study(code="print(hs)", **keys):
        (tmp_path / "model.py").write_text(START + code)
        return {"response": {"kind": "command", "command": COMMAND, **keys}}

    return study


def run(study, count, *, jobs=None, finished=lambda positions, values: None):
    structure = load_study(study).structure(jobs=jobs)
    seeds = np.arange(1, count + 1)
    return structure.model.simulate(SeaStates(seeds + 0.125, np.full(count, 12.0)), seeds, finished), structure


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def are_dead(pids):
    def is_dead(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return wait_for(lambda: all(is_dead(int(pid)) for pid in pids.read_text().split()))


@pytest.mark.parametrize("jobs", [1, 3])
def test_each_run_has_its_values_an_empty_folder_and_no_input(study, jobs):
    code = "assert not os.listdir() and not sys.stdin.read()\nopen('scratch', 'w').close()\n"
    code, heard = code + "print(f'log\\na = {hs * tp}\\nb = {seed}')", []
    maxima, _ = run(study(code), 3, jobs=jobs, finished=lambda at, values: heard.append((*at, *values["b"])))
    assert {name: values.tolist() for name, values in maxima.items()} == {"a": [13.5, 25.5, 37.5], "b": [1, 2, 3]}
    assert sorted(heard) == [(0, 1), (1, 2), (2, 3)]


def test_a_slow_run_holds_back_no_other(study, tmp_path):
    code = "while seed == 2 and not os.path.exists(study + '/heard-2'): time.sleep(.01)\nprint(seed)"
    maxima, _ = run(study(code, timeout=60), 3, jobs=2, finished=lambda at, _: (tmp_path / f"heard-{at[0]}").touch())
    assert maxima["response"].tolist() == [1, 2, 3]


def test_jobs_run_side_by_side(study):
    code = (
        "open(f'{study}/{seed}.up', 'w').close()\nwhile not os.path.exists(f'{study}/{3 - seed}.up'): time.sleep(.01)"
    )
    assert run(study(code + "\nprint(1)", timeout=60), 2, jobs=2)[0]["response"].tolist() == [1, 1]


def test_no_shell_sees_the_arguments(study):
    odd = "a b; $HOME `x` * {other} {}"
    maxima, _ = run(study(f"print(int(sys.argv[6] == {odd!r}))", command=[*COMMAND, odd]), 1)
    assert maxima["response"] == 1


@pytest.mark.parametrize(
    ("keys", "asked", "seconds"), [({}, None, 10800), ({"run_hours": 1}, None, 3600), ({}, 60, 60)]
)
def test_simulate_passes_the_duration(study, keys, asked, seconds):
    document = longterm.simulate(study("print(duration)", **keys), hs=8, tp=12, duration=asked)
    assert document["responses"]["response"]["maxima"] == [seconds]


def test_failed_runs_give_nan_and_a_reason_and_are_kept(study, tmp_path):
    code = "if seed == 1: sys.exit('no licence')\nprint(['a = 2.25', 'a = nan', 'done', 'b = 1'][int(seed) - 2])"
    maxima, structure = run(study(code, keep="kept"), 5, jobs=2)
    assert_array_equal(maxima["a"], [np.nan, 2.25, np.nan, np.nan, np.nan])
    reasons = structure.failures()
    assert reasons[1] == "it ended with exit code 1. Standard error ends: no licence"
    assert "a as nan" in reasons[3] and "'done'" in reasons[4] and "first run gave a" in reasons[5]
    table = read_runs(tmp_path / "kept/1/runs.csv").table
    assert_array_equal(table.values["a"][np.argsort(table.seeds)], maxima["a"])
    assert sorted(table.seeds[list(table.failures)]) == [1, 3, 4, 5]
    run(study(keep="kept"), 1)
    assert [(tmp_path / f"kept/{use}/run-1/longterm-stdout.txt").read_text() for use in (1, 2)] == ["", "1.125\n"]


def test_a_command_that_always_fails_is_given_up(study, tmp_path):
    (tmp_path / "riser.dat").touch()
    with pytest.raises(InputError, match=r"(?s)first 5 runs.*No such file.*\{study\}/riser.dat"):
        run(study("open(sys.argv[6])", command=[*COMMAND, "riser.dat"]), 1000)


def test_an_echo_of_the_input_is_no_response(study):
    code = "print(f'hs = {hs}\\na = 4')"
    with pytest.raises(InputError, match="responses = "):
        run(study(code), 1)
    assert list(run(study(code, responses="a"), 1)[0]) == ["a"]


def test_only_the_end_of_a_long_output_is_held(tmp_path):
    code = "print('x' * 5_000_000); print(4.5)"
    ending = process.run_program([*PYTHON, "-c", code], tmp_path, timeout=None, stop=threading.Event())
    assert len(ending.stdout) < 1.01 * process.KEPT_BYTES and ending.stdout.split()[-1] == "4.5"


def test_a_timeout_kills_the_whole_tree(study, tmp_path, monkeypatch):
    class Clock:
        """Leaps once the tree stands, however slow the machine is."""

        def monotonic():
            return 1000 * (tmp_path / "pids").exists()

    monkeypatch.setattr(process, "time", Clock)
    maxima, structure = run(study(HANGS, timeout=100), 3)
    assert_array_equal(maxima["response"], [1.125, np.nan, 3.125])
    assert structure.failures() == {2: "it was stopped at the timeout of 100 s"} and are_dead(tmp_path / "pids")


def test_an_interrupt_kills_the_whole_tree(study, tmp_path):
    def interrupt(positions, values):
        wait_for((tmp_path / "pids").exists)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(study(HANGS), 50, finished=interrupt)
    assert are_dead(tmp_path / "pids")


def test_extremes_from_a_time_series(study):
    code = """
with open("out.csv", "w") as file:
    print(f"Time (s),Force ({'N' if seed == 3 else 'kN'})", file=file)
    for t in range(int(duration) + 1 - 9 * (seed == 2)):
        print(t, -99.5 if t < 10 else hs - t, sep=",", file=file)
print("b = 4")
"""
    keys = {"series": "out.csv", "channels": {"a": "Force"}, "transient": 10, "run_hours": 0.01, "minima": "a"}
    maxima, structure = run(study(code, responses=["a", "b"], **keys), 3)
    assert_array_equal([maxima["a"], maxima["b"]], [[1.125 - 46, np.nan, np.nan], [4, np.nan, np.nan]])
    reasons = structure.failures()
    assert structure.units == {"a": "kN"} and "stops early" in reasons[2] and "unit 'N'" in reasons[3]


@pytest.mark.skipif(os.name == "nt", reason="needs a first line that names the interpreter")
def test_a_program_beside_the_study(study, tmp_path):
    program, mapping = tmp_path / "solver", study(command=["solver", "{hs}", "{tp}"])
    program.write_text("#!/bin/sh\necho $2\n")
    program.chmod(0o755)
    maxima, structure = run(mapping, 1)
    assert maxima["response"] == 12 and "no {seed}" in structure.warnings[0]
    program.write_text("#!/no/such/shell\n")
    with pytest.raises(InputError, match=r"its first run.*could not start"):
        run(mapping, 9)
    program.chmod(0o644)
    with pytest.raises(InputError, match="Make it executable"):
        run(mapping, 1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"command": "solver {hs} {tp}"}, "write a list"),
        ({"command": []}, "must pass on"),
        ({"command": ["no-such-solver", "{hs}", "{tp}"]}, "neither beside the study nor on the PATH"),
        ({"command": [*COMMAND, "{Seed}"]}, "Write {seed}"),
        ({"command": [*COMMAND, "{hs:d}"]}, "cannot show"),
        ({"command": ["run.bat", "{hs}&{tp}"]}, "batch file"),
        ({"series": "../out.csv", "channels": {"a": "b"}}, "own folder"),
        ({"channels": {"a": "b"}}, "needs the file"),
        ({"minima": "slack"}, "no response"),
        ({"keep": "model.py"}, "cannot keep runs"),
    ],
    ids=range(10),
)
def test_bad_keys(study, tmp_path, keys, message):
    (tmp_path / "run.bat").touch(0o755)
    with pytest.raises(InputError, match=message):
        run(study(**keys), 1)


def test_a_function_takes_the_same_keys():
    loaded = load_study({"response": {"kind": "python", "function": max, "minima": "response", "run_hours": 1}})
    structure = loaded.structure(duration=3600)
    assert (structure.minima, structure.run_hours) == ({"response"}, 1)
    with pytest.raises(InputError, match="Leave the duration out"):
        loaded.structure(duration=600)
