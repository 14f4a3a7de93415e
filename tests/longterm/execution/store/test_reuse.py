"""Which changes keep the runs, and which never do."""

import csv
import logging
import os
import py_compile
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest

import longterm
from tests.longterm.projects import STUDY, Project

SOLVER = """#!/bin/sh
echo $$ >> "$1/calls.txt"
echo done > "$1/run_$4.txt"
[ $(($4 % 20)) = 0 ] && [ -z "$LICENCE" ] && exit 3
echo "Time (s),Force (kN)" > out.csv
awk -v hs=$2 -v seed=$4 '{ print "0,0\\n10800," $1 * hs * (1 + seed % 997 / 5000) }' "$1/deck.inp" >> out.csv
"""
COMMAND = """kind = "command"
command = ["solver", "{study}", "{hs}", "{tp}", "{seed}"]
series = "out.csv"
channels = { force = "Force" }
transient = 0
"""
posix = pytest.mark.skipif(os.name != "posix", reason="needs a shell")


class Enough(BaseException):
    pass


def first_step(study, store, **options):
    """Stops at the first report of progress, and gives its count: 1 for a function's first new run."""

    def stop(done, total):
        raise Enough(done)

    with pytest.raises(Enough) as stopped:
        longterm.run(study, store=store, progress=stop, **options)
    return stopped.value.args[0]


def reuses(project, **options):
    before = len(project.callers())
    first_step(project.study, project.out, **options)
    return len(project.callers()) == before


@pytest.fixture
def solver(project):
    project.edit("study.toml", 'kind = "python"\nfunction = "model.py:maximum"', COMMAND)
    project.write("solver", SOLVER)
    project.write("deck.inp", "3\n")
    project.write("calls.txt", "0\n")
    (project.folder / "solver").chmod(0o755)
    return project


def test_other_percentiles_and_levels_reuse_the_runs(project, undisturbed):
    assert project.run() == (undisturbed, 60)
    project.edit("study.toml", "q = 1e-2", 'q = 1e-2\npercentiles = 0.7\naveraging = "log"')
    results, made = project.run()
    assert (made, list(results["responses"]["response"]["levels"][0]["contour"]["percentiles"])) == (0, ["0.7"])
    project.edit("study.toml", "q = 1e-2", "q = 2e-2")
    near, made = project.run()
    assert made == 0 and any("are reused" in warning for warning in near["warnings"])
    project.edit("study.toml", "q = 2e-2", "q = 1e-5")
    rare, made = project.run()
    assert 0 < made <= 20 and rare["runs"] == 60 + made
    project.edit("study.toml", "q = 1e-5", "q = 2e-2")
    assert project.run() == (near, 0)


CHANGES = {
    "function": ("model.py", "0.1)", "0.2)"),
    "lazy-module": ("helper.py", "2", "3"),
    "data-file": ("drag.dat", "3", "4"),
    "climate": ("study.toml", "1.9536", "1.96"),
    "spectrum": ("study.toml", "[environment]", "[environment]\ngamma = 2.0"),
    "run-length": ("study.toml", "[response]", "[response]\nrun_hours = 1"),
    "seed": ("study.toml", "[analysis]", "[analysis]\nseed = 2"),
    "declared": ("mesh/a.h5", "1", "2"),
    "named": ("hull.nc", "1", "2"),
}


@pytest.mark.parametrize(("name", "old", "new"), CHANGES.values(), ids=CHANGES)
def test_a_change_makes_the_runs_again_and_undoing_it_finds_them(project, name, old, new, caplog):
    project.edit("study.toml", "[response]", '[response]\ndepends_on = "mesh/*.h5"')
    project.edit("model.py", "HERE =", 'READ_BY_A_LIBRARY = "hull.nc"\nHERE =')
    project.write("mesh/a.h5", "1")
    project.write("hull.nc", "1")
    text, _ = (project.folder / name).read_text(), reuses(project)
    project.edit(name, old, new)
    caplog.set_level(logging.INFO, "longterm")
    assert not reuses(project) and "not reused" in caplog.text
    project.write(name, text)
    assert reuses(project)


def test_wording_a_move_and_other_files_keep_the_runs_but_fresh_does_not(project, tmp_path):
    project.edit("study.toml", "[response]", '[response]\ndepends_on = "*.dat"')
    project.write("parts/__init__.py", "")
    project.edit("model.py", "import helper", "import helper, parts")
    project.edit("model.py", "HERE =", f"TOO_LONG_FOR_A_FILE = {'ø' * 200!a}\nHERE =")
    assert not reuses(project)
    project.edit("study.toml", "scale = 1.9536, shape = 1.255", "shape = 1255e-3, scale = 1.9536")
    project.edit("study.toml", "[environment]", 'title = "New"\r\n[environment]  # the sea\r\nstate_hours = 3')
    project.write("notes.txt", "to do")
    moved = Project(shutil.move(project.folder, tmp_path / "moved"))
    assert reuses(moved) and not reuses(moved, fresh=True)


def test_a_module_edited_within_a_second_is_not_served_stale(project):
    def value():
        return longterm.simulate(project.study, hs=5, tp=10)["responses"]["response"]["maxima"][0]

    before, status = value(), (project.folder / "helper.py").stat()
    project.write("helper.py", "GAIN = 4")
    os.utime(project.folder / "helper.py", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert value() == 2 * before and "helper" not in sys.modules


def test_what_worker_processes_import_and_read_counts(project):
    project.edit("model.py", "import helper", "helper = __import__('hel' + 'per')")
    first_step(project.study, project.out, jobs=2)
    assert reuses(project)
    for name in ("helper.py", "drag.dat"):
        text = (project.folder / name).read_text()
        project.write(name, text + "0")
        assert not reuses(project)
        project.write(name, text)


def test_an_installed_package_counts_by_its_version(project, tmp_path, monkeypatch):
    packages = Project(tmp_path / "site-packages")
    packages.write("solverlib.py", "")
    packages.write("solverlib-1.dist-info/METADATA", "Name: solverlib\nVersion: 1\n")
    monkeypatch.syspath_prepend(packages.folder)
    project.edit("model.py", "import helper", "import helper, solverlib")
    assert [reuses(project), reuses(project)] == [False, True]
    packages.edit("solverlib-1.dist-info/METADATA", "Version: 1", "Version: 2")
    assert not reuses(project)


def test_an_edit_while_runs_are_made_is_told_and_those_runs_are_never_reused(project):
    results, _ = project.run(progress=lambda done, total: done == 30 and project.write("drag.dat", "3.1"))
    assert any("drag.dat changed while" in warning for warning in results["warnings"])
    assert not reuses(project)
    project.write("drag.dat", "3")
    assert not reuses(project)


@posix
def test_a_function_that_starts_a_program_depends_on_the_folder_but_not_on_its_output(project):
    project.write("deck", "1")
    project.edit(
        "model.py",
        "    random.seed",
        "    os.system(f'cd {HERE}; echo {seed} > result'); open(HERE / 'result').close()\n    random.seed",
    )
    assert not any("changed" in warning for warning in project.run()[0]["warnings"]) and reuses(project)
    project.write("deck", "2")
    assert not reuses(project)


def test_code_that_may_differ_from_its_file_is_never_stored(project, monkeypatch):
    monkeypatch.syspath_prepend(project.folder)
    monkeypatch.setitem(sys.modules, "helper", None)
    del sys.modules["helper"]
    import_module("helper").GAIN = 5
    assert any("helper was imported before" in warning for warning in project.run()[0]["warnings"])
    study = tomllib.loads(STUDY) | {"response": {"kind": "python", "function": lambda hs, tp, seed: hs + seed / 2**31}}
    assert any("function object" in warning for warning in longterm.run(study, store=project.out).warnings)
    assert not project.out.exists()


def test_the_riser_depends_on_its_rao_by_content(study, caplog):
    path = study("drilling-riser", ("[environment]", "[environment]\nstate_hours = 0.1"))
    project = Project(path.parent)
    caplog.set_level(logging.INFO, "longterm")

    def said():
        caplog.clear()
        first_step(project.study, project.out, jobs=1)
        return caplog.text

    assert said() == ""
    rao = (project.folder / "semi_rao.csv").rename(project.folder / "vessel.csv")
    project.edit("study.toml", '"semi_rao.csv"', '"vessel.csv"')
    assert "Reusing" in said()
    rao.write_text(rao.read_text() + "\n")
    assert "not reused" in said()


def test_records_count_by_their_values(project, study):
    record = study("hindcast").with_name("synthetic_hindcast.csv")
    lines = record.read_text().splitlines()[:6000]
    project.write("study.toml", '[environment]\nrecords = "sea.csv"\n' + STUDY[STUDY.index("[response]") :])
    outcomes = []
    for text in ("\n".join(lines), "\r\n".join(lines), "\n".join(lines[:-1])):
        project.write("sea.csv", text)
        outcomes.append(reuses(project))
    assert outcomes == [False, True, False]


@posix
def test_a_command_resumes_past_its_logs_keeps_its_units_and_tries_failures_again(solver, monkeypatch):
    first, made = solver.run(jobs=2)
    failed = len(first["failed_runs"])
    assert (made, first["responses"]["force"]["unit"]) == (60, "kN") and failed
    assert not any("changed" in warning for warning in first["warnings"])
    solver.write("run_1.txt", "left by a run that was killed")
    solver.write("slurm-7.out", "the job's output")
    assert solver.run() == (first, failed)
    solver.edit("study.toml", "q = 1e-2", "q = 2e-2")
    other, _ = solver.run()
    assert (other["failed_runs"], other["responses"]["force"]["unit"]) == (first["failed_runs"], "kN")
    monkeypatch.setenv("LICENCE", "1")
    mended = longterm.run(solver.study, store=solver.out)
    assert mended.to_dict()["failed_runs"] == []
    with mended.write(solver.out).with_name("runs.csv").open() as table:
        assert len(list(csv.DictReader(table))) == 60
    assert reuses(solver)


@posix
@pytest.mark.parametrize("name", ["deck.inp", "solver", "new/override.inp", "../outside.inp"])
def test_a_commands_program_and_any_input_beside_it_count(solver, name, monkeypatch, caplog):
    monkeypatch.setenv("LICENCE", "1")
    solver.write("../outside.inp", "1")
    solver.edit("study.toml", '"{seed}"', '"{seed}", "--deck={study}/../outside.inp"')
    (solver.folder / "calls.txt").unlink()
    assert first_step(solver.study, solver.out) == 1
    path = solver.folder / name
    solver.write(name, (path.read_text() if path.exists() else "") + "# more\n")
    caplog.set_level(logging.INFO, "longterm")
    first_step(solver.study, solver.out)
    assert f"has changed: {'the program' if name == 'solver' else name}" in caplog.text


@posix
def test_a_deck_edited_while_a_command_runs_is_not_taken_for_a_log(solver):
    results, _ = solver.run(
        progress=lambda done, total: done in (24, 30, 40, 50) and solver.write("deck.inp", f"3.0{done}")
    )
    assert any(warning.startswith("deck.inp changed while") for warning in results["warnings"])


def test_depends_on_must_name_something(project):
    project.edit("study.toml", "[response]", '[response]\ndepends_on = ["drag.dat", "dreg.dat"]')
    with pytest.raises(longterm.InputError, match=r"depends_on names .*dreg\.dat"):
        project.run()


def test_a_changed_variable_that_the_function_names_is_warned_of(project, monkeypatch, caplog):
    monkeypatch.setenv("MISCHIEF", "1")
    assert not reuses(project)
    monkeypatch.setenv("UNNAMED", "1")
    assert reuses(project) and not caplog.text
    monkeypatch.setenv("MISCHIEF", "2")
    assert reuses(project) and "names $MISCHIEF, which has changed" in caplog.text


UNSEEN = {
    "program outside": ("", 'subprocess.check_output([HERE.parent / "solver"])', "../solver", "#!/bin/sh\necho 3"),
    "its argument": ("", 'subprocess.check_output(["cat", "deck"], cwd=HERE.parent)', "../deck", "3"),
    "in quotes": ("", """subprocess.check_output('cat "a deck"', shell=True, cwd=HERE.parent)""", "../a deck", "3"),
    "after chdir": ("os.chdir(HERE)", 'subprocess.check_output("cat de?k", shell=True)', "deck", "3"),
    "in a pool": ("import concurrent.futures", "3", "legs/leg1", "3"),
    "opened to update": ("", '(HERE / ("de" + "ck")).open("r+").read()', "deck", "3"),
    "compiled module": (
        'import importlib.util as u; s = u.spec_from_file_location("hull", HERE / "lib" / ("hull" + ".py"))\n'
        "hull = u.module_from_spec(s); s.loader.exec_module(hull)",
        "hull.GAIN",
        "lib/hull.py",
        "GAIN = 3",
    ),
}


@posix
@pytest.mark.parametrize(("setup", "gain", "name", "text"), UNSEEN.values(), ids=UNSEEN)
def test_what_a_function_reads_by_other_means_counts(tmp_path, monkeypatch, setup, gain, name, text):
    monkeypatch.chdir(tmp_path)
    project = Project.new(tmp_path / "riser")
    project.study = project.study.relative_to(tmp_path)
    project.write(name, text)
    (project.folder / name).chmod(0o755)
    if name.endswith(".py"):
        py_compile.compile(project.folder / name)
    project.edit("model.py", "\ndef maximum", f"import subprocess\n{setup}\ndef maximum")
    project.edit("model.py", "helper.GAIN", f"float({gain})")

    def reused():
        os.chdir(tmp_path)
        return reuses(project)

    assert [reused(), reused()] == [False, True]
    project.write(name, text + "0")
    assert not reused()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_a_library_that_is_compiled_again_counts(project):
    def compiled(gain):
        arguments = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", project.folder / "libhull.so"]
        subprocess.run(arguments, input=f"int gain() {{ return {gain}; }}", text=True, check=True)

    project.edit("model.py", "\ndef maximum", 'import ctypes\nctypes.CDLL(HERE / ("libhull" + ".so"))\ndef maximum')
    compiled(1)
    assert [reuses(project), reuses(project)] == [False, True]
    compiled(2)
    assert not reuses(project)


def test_a_persons_edit_to_a_deck_that_the_function_edits_counts(project):
    project.write("deck", "drag coefficient 1\nHs 0")
    edit = '(HERE / "deck").write_text((HERE / "deck").read_text().split("Hs")[0] + f"Hs {hs}")'
    project.edit("model.py", "time.sleep(0)", edit)
    assert project.run()[1] == 60 and reuses(project)
    project.edit("deck", "coefficient 1", "coefficient 2")
    assert not reuses(project)


@posix
@pytest.mark.slow
def test_files_of_each_run_that_an_earlier_study_left_are_output(solver, monkeypatch):
    monkeypatch.setenv("LICENCE", "1")
    solver.edit("solver", "echo done >", "sleep 0.02; echo $$ >")
    solver.run()
    results, made = solver.run(store=solver.folder / "other")
    assert made == 60 and "mix two structures" not in " ".join(results["warnings"])
    assert solver.run(store=solver.folder / "other") == (results, 0)
