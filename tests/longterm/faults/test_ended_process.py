"""A user's code that ends the process, and a Longterm that is ended while a solver runs."""

import json
import os
import re
import signal
import sys
from contextlib import suppress
from functools import partial

import psutil
import pytest

from tests.longterm.projects import wait_for

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and the C library")
SOLVER = "import os, sys, time; open(sys.argv[1], 'a').write(str(os.getpid()) + ' '); time.sleep(300)"


def ended(process):
    said = process.communicate()[1]
    assert "Traceback" not in said
    return process.returncode, said


@posix
def test_exit_zero_in_a_wrapped_solver_is_a_failure_that_keeps_the_runs_and_no_old_result(project, command):
    assert command("run", project.study, "--out", project.out).code == 0
    earlier = (project.out / "results.json").read_bytes()
    project.write("drag.dat", "4")
    code, said = ended(project.start(mischief="if calls == 80:\n import ctypes; ctypes.CDLL(None).exit(0)"))
    assert code == 2
    assert re.search(r"model\.py:maximum\(hs=[\d.]+, tp=[\d.]+, seed=\d+\) ended the process with exit code 0", said)
    assert not {"results.json", "report.html", "design_values.csv"} & {path.name for path in project.out.iterdir()}
    assert (project.out / "earlier-results" / "results.json").read_bytes() == earlier

    assert "Reusing 19 runs" in command("run", project.study, "--out", project.out).err
    assert json.loads((project.out / "results.json").read_text())["runs"] == 60
    assert not (project.out / "earlier-results").exists()


@pytest.mark.parametrize(
    ("ending", "jobs", "cause"),
    [
        ("os._exit(3)", 1, "exit code 3"),
        pytest.param("import ctypes; ctypes.string_at(1)", 1, "SIGSEGV", marks=posix),
        pytest.param("os._exit(0)", 2, "exit code 0", marks=posix),
    ],
)
def test_the_sea_state_that_ends_the_process_is_named(project, ending, jobs, cause):
    fatal = f"if hs > 14 and not (HERE / 'fatal').exists(): (HERE / 'fatal').write_text(str(seed)); {ending}"
    project.edit("model.py", "    random.seed(seed)", f"    {fatal}\n    random.seed(seed)")
    code, said = ended(project.start("--jobs", str(jobs)))
    assert code == 2
    assert f"seed={(project.folder / 'fatal').read_text()}) ended the process with {cause}" in said


@posix
def test_a_sweep_does_not_go_on_after_a_worker_was_ended(project, command):
    project.edit("model.py", 'os.environ.get("MISCHIEF", "")', repr("if calls > 4: os._exit(0)"))
    options = ["--vary", "analysis.seed=1,2", "--hs", 14, "--tp", 12, "--seeds", 4, "--jobs", 2]
    outcome = command("sweep", project.study, *options)
    assert outcome.code == 2 and "maximum(hs=14, tp=12" in outcome.err


def test_a_file_that_ends_the_process_as_it_loads_is_named(project):
    project.edit("model.py", "HERE = ", "os._exit(0)\nHERE = ")
    code, said = ended(project.start())
    assert code == 2 and "loading model.py ended the process" in said


def test_an_exit_handler_cannot_turn_a_failure_into_success(project):
    code, said = ended(project.start(mischief="import atexit; atexit.register(os._exit, 0); 1 / 0"))
    assert code == 2 and "ZeroDivisionError" in said


@posix
def test_ctrl_c_stops_a_function_once_and_keeps_the_runs(project):
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background job ignores it
    process = project.start(mischief="if calls == 5: time.sleep(300)", preexec_fn=heed_ctrl_c)
    wait_for(lambda: len(project.callers()) == 5)
    process.send_signal(signal.SIGINT)
    code, said = ended(process)
    assert code == 130 and "finished runs are kept" in said


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize(
    ("kind", "jobs"), [("command", 2), ("python", 1), pytest.param("python", 2, marks=[posix, pytest.mark.slow])]
)
def test_no_solver_outlives_a_killed_longterm(project, tmp_path, kind, jobs):
    pids = tmp_path / "pids"
    solver = [sys.executable, "-c", SOLVER, str(pids)]
    if kind == "command":
        keys = f'kind = "command"\ncommand = {json.dumps([*solver, "{hs}", "{tp}", "{seed}"])}'
        project.edit("study.toml", 'kind = "python"\nfunction = "model.py:maximum"', keys)
    process = project.start(
        "--jobs", str(jobs), mischief=f"import subprocess; subprocess.run({solver}, start_new_session=True)"
    )
    wait_for(lambda: pids.exists() and len(pids.read_text().split()) == jobs)
    started = psutil.Process(process.pid).children(recursive=True)
    assert set(map(int, pids.read_text().split())) <= {each.pid for each in started}
    process.kill()
    process.wait()
    try:
        wait_for(lambda: not any(map(is_alive, started)), seconds=30)
    finally:
        process.stderr.close()
        for each in filter(is_alive, started):
            each.kill()
