"""Studies that are killed, interrupted, run twice at once, or short of space."""

import json
import logging
import os
import sqlite3
from contextlib import closing

import pytest

import longterm
from tests.longterm.projects import Project, wait_for

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, fork and resource limits")


@posix
def test_a_killed_study_goes_on_though_an_orphan_lives_and_writes_the_same_files(project, command, tmp_path):
    orphan = "[time.sleep(0.05) for _ in range(4000) if not (HERE / 'done').exists()]; os._exit(0)"
    process = project.start(mischief=f"if calls == 40:\n if not os.fork(): {orphan}\n os.kill(os.getpid(), 9)")
    with process.stderr:  # which the orphan keeps open
        assert process.wait() == 2
    outcome = command("run", project.study, "--out", project.out)
    project.write("done", "")
    assert (outcome.code, len(project.callers())) == (0, 61)
    assert "Reusing 39 runs" in outcome.err and "--fresh" in outcome.err and "Waiting" not in outcome.err
    whole = longterm.run(Project.new(tmp_path / "other").study).write(tmp_path / "whole").parent
    assert [file.name for file in whole.iterdir() if file.read_bytes() != (project.out / file.name).read_bytes()] == []


def test_ctrl_c_and_a_passing_fault_keep_the_runs(project, command, monkeypatch, undisturbed):
    monkeypatch.setenv(
        "MISCHIEF", "if calls == 5: raise OSError('no licence')\nif calls == 30: raise KeyboardInterrupt"
    )
    failed, stopped = (command("run", project.study, "--out", project.out) for _ in range(2))
    assert (failed.code, stopped.code) == (2, 130)
    assert "no licence" in failed.err and "finished runs are kept" in stopped.err
    counts = []
    assert project.run(progress=lambda done, total: counts.append(done)) == (undisturbed, 32)
    assert (counts[0], counts[-1]) == (24, 60)


@posix
def test_a_second_process_waits_and_then_reuses(project, undisturbed, caplog):
    first = project.start(mischief="while calls == 10 and not (HERE / 'go').exists(): time.sleep(0.02)")
    try:
        wait_for(lambda: len(project.callers()) == 10)
        caplog.set_level(logging.INFO, "longterm")
        caplog.handler.addFilter(release := lambda record: project.write("go", "") or True)
        results, _ = project.run()
        caplog.handler.removeFilter(release)
    finally:
        project.write("go", "")
        first.communicate()
    assert "Waiting" in caplog.messages[0] and "Reusing 60 runs" in caplog.messages[-1]
    assert (first.returncode, len(project.callers())) == (0, 60) and str(os.getpid()) not in project.callers()
    assert results == undisturbed == json.loads((project.out / "results.json").read_text())


@posix
def test_a_full_disk_is_named_and_costs_only_the_last_run(project, undisturbed):
    process = project.start(
        mischief="import resource\nif calls == 30: resource.setrlimit(resource.RLIMIT_FSIZE, (9999,) * 2)"
    )
    _, said = process.communicate()
    assert process.returncode == 2 and "disk may be full" in said and "Traceback" not in said
    with closing(sqlite3.connect(project.out / "runs.sqlite")) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert project.run() == (undisturbed, 31)


def test_no_folder_is_made_for_bad_input_or_without_a_simulator(project, study):
    project.edit("study.toml", "max_runs = 60", "max_runs = 5")
    with pytest.raises(longterm.InputError, match="too few"):
        project.run(store=project.out / "deeper")
    longterm.run(study("crest", ("q = [1e-2, 1e-4]", "q = 1e-2\nform = false")), store=project.out)
    assert not project.out.exists()
