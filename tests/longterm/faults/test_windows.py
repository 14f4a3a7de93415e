"""Faults of Windows. Elsewhere its behaviour is mocked; `.ci/windows` runs these tests on Windows Python."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import environment
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.study.loading import load_study
from response.external import file_lock

IS_WINDOWS = os.name == "nt"
OWN, ON_PATH, STRAY = 1.0, 2.0, 3.0


def write_solver(folder, result):
    path = folder / "solve.bat"
    path.write_text(f"@echo {result}\n" if IS_WINDOWS else f"#!/bin/sh\necho {result}\n")
    path.chmod(0o755)


def solve(folder, program):
    """The result of one run, and the warnings."""
    path = folder / "study.toml"
    path.write_text(f'[response]\nkind = "command"\ncommand = ["{program}", "{{hs}}", "{{tp}}", "{{seed}}"]\n')
    structure = load_study(path).structure()
    results = structure.model.simulate(SeaStates(np.array([5.0]), np.array([10.0])), np.array([1]))
    return results["response"].item(), structure.warnings


@pytest.fixture
def folders(tmp_path, monkeypatch):
    """The study's folder, one on the PATH, and a working folder that holds a stray solve.bat."""
    found = SimpleNamespace(study=tmp_path / "study", on_path=tmp_path / "bin", working=tmp_path / "working")
    for folder in vars(found).values():
        folder.mkdir()
    write_solver(found.working, STRAY)
    monkeypatch.chdir(found.working)
    monkeypatch.setenv("PATH", os.pathsep.join(["", str(found.on_path), os.environ["PATH"]]))
    if not IS_WINDOWS:

        def which(name, path=None):
            places = [os.curdir, *(path or os.environ["PATH"]).split(os.pathsep)]
            files = (Path(place, name).with_suffix(".bat") for place in places)
            return next((str(file) for file in files if file.is_file()), None)

        monkeypatch.setattr(shutil, "which", which)
        monkeypatch.setattr("response.external.command.line.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
        monkeypatch.setenv("PATHEXT", ".exe;.bat")
    return found


@pytest.mark.parametrize("program", ["solve.bat", "solve", "./solve.bat", "{study}/solve"])
def test_the_studys_own_program_runs_and_not_one_in_the_working_folder(folders, program):
    write_solver(folders.study, OWN)
    write_solver(folders.on_path, ON_PATH)
    assert solve(folders.study, program) == (OWN, ())


def test_a_program_on_the_path_comes_before_one_in_the_working_folder(folders):
    write_solver(folders.on_path, ON_PATH)
    assert solve(folders.study, "solve") == (ON_PATH, ())


def test_a_program_found_only_in_the_working_folder_is_named_in_a_warning(folders):
    result, warnings = solve(folders.study, "solve.bat")
    assert result == STRAY
    assert len(warnings) == 1 and str(folders.working / "solve.bat") in warnings[0]


def test_a_path_that_leads_nowhere_is_not_sought_in_the_working_folder(folders):
    with pytest.raises(InputError, match="neither beside the study nor on the PATH"):
        solve(folders.study, "solvers/solve.bat")


def test_a_lock_that_its_last_holder_is_removing_is_waited_for(tmp_path, monkeypatch):
    refusals = [PermissionError(13, "Access is denied")] * 3

    def open_when_removed(*arguments):
        if refusals:
            raise refusals.pop()
        return os.open(*arguments)

    monkeypatch.setattr(file_lock, "os", SimpleNamespace(**vars(os) | {"name": "nt", "open": open_when_removed}))
    with file_lock.locked(tmp_path / "runs.csv"):
        assert (tmp_path / ".runs.csv.lock").exists()


# A folder under Program Files refuses new files, while `os.access` says that it can be written to.
READ_ONLY_INSTALL = """
import os, sys, tempfile, types
from environment.common.jit import kernel

refusals = 0

def refusing_open(path, *arguments):
    global refusals
    if "__pycache__" not in path and "closed" not in path:
        return os.open(path, *arguments)
    refusals += 1
    if refusals > 1000:
        sys.exit("numba keeps trying a folder that it cannot write to")
    raise PermissionError(13, "Access is denied", path)

windows = {"name": "nt", "open": refusing_open}
tempfile._os = types.SimpleNamespace(**{"O_TEMPORARY": 0} | vars(os) | windows)
tempfile.TemporaryFile = tempfile.NamedTemporaryFile  # as on Windows
usual = tempfile.TMP_MAX

@kernel
def double(x):
    return 2 * x

assert refusals and tempfile.TMP_MAX == usual
print(double(21), double.stats.cache_path)
"""


def test_a_read_only_install_compiles_and_keeps_its_cache_elsewhere(tmp_path):
    (tmp_path / "script.py").write_text(READ_ONLY_INSTALL)
    variables = {
        "PYTHONPATH": str(Path(environment.__file__).parents[1]),
        "NUMBA_CACHE_DIR": str(tmp_path / "closed"),
        "XDG_CACHE_HOME": str(tmp_path / "user"),
    }
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    result, cache = done.stdout.strip().split(maxsplit=1)
    assert result == "42" and list(Path(cache).glob("*.nbi"))
