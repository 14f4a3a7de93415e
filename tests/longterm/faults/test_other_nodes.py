"""A command that starts with srun makes its runs on a node that cannot see this machine's temporary folder."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

import longterm
from environment.sea_states import SeaStates
from longterm.study.loading import load_study

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the mock srun is a shell script")

# Like SLURM, it goes on in the node's own temporary folder when it cannot enter the working folder.
SRUN = """#!/bin/sh
case $PWD in
    "$LOCAL_TMP"/*) echo "error: couldn't chdir to $PWD: going to /tmp instead" >&2; cd "$NODE_TMP" ;;
esac
while [ "${1#-}" != "$1" ]; do shift; done
exec "$@"
"""
SOLVER = """#!/bin/sh
[ -z "$(ls -A)" ] || { echo "the folder holds another run's files" >&2; exit 1; }
echo "$PWD" >>"$NODE_TMP/../runs.log"
printf 'time,moment\\n0,0\\n5400,%s\\n10800,0\\n' "$1" >out.csv
echo "$1"
"""
HS = np.array([4.0, 5.0, 6.0, 7.0])


def write_program(path, text):
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A study's folder on a cluster's shared disk."""
    for name in ("bin", "local", "node", "study"):
        (tmp_path / name).mkdir()
    write_program(tmp_path / "bin" / "srun", SRUN)
    write_program(tmp_path / "study" / "solver", SOLVER)
    write_program(tmp_path / "study" / "submit.sh", '#!/bin/sh\nexec srun "$(dirname "$0")/solver" "$@"\n')
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "local"))
    monkeypatch.setenv("LOCAL_TMP", str(tmp_path / "local"))
    monkeypatch.setenv("NODE_TMP", str(tmp_path / "node"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    return tmp_path / "study"


def build(folder, *words, keys=""):
    command = json.dumps([*words, "{hs}", "{tp}", "{seed}"])
    (folder / "study.toml").write_text(f'[response]\nkind = "command"\ncommand = {command}\n{keys}')
    return load_study(folder / "study.toml").structure(jobs=2)


def simulate(structure):
    return structure.model.simulate(SeaStates(HS, np.full(HS.size, 12.0)), np.arange(1, HS.size + 1))


def run_folders(folder):
    return [Path(line) for line in (folder.parent / "runs.log").read_text().splitlines()]


@pytest.mark.parametrize("words", [("srun", "--ntasks=1", "{study}/solver"), ("srun", "solver"), ("submit.sh",)])
def test_each_run_has_a_folder_that_the_node_sees_and_none_is_left(folder, words):
    structure = build(folder, *words, keys='series = "out.csv"\nchannels = { moment = "moment" }\n')
    assert simulate(structure)["moment"].tolist() == HS.tolist()
    assert len(set(run_folders(folder))) == HS.size
    assert {path.name for path in folder.iterdir()} == {"solver", "submit.sh", "study.toml"}


def test_a_launcher_that_is_not_on_the_path_counts_too(folder):
    (folder.parent / "bin" / "srun").rename(folder.parent / "mpirun")
    structure = build(folder, str(folder.parent / "mpirun"), "{study}/solver")
    assert simulate(structure)["response"].tolist() == HS.tolist()


def test_off_a_cluster_runs_stay_in_the_temporary_folder(folder, monkeypatch):
    monkeypatch.setenv("PATH", str(folder.parent / "nothing"))
    write_program(folder / "solver", '#!/bin/sh\necho "$PWD" >>"$NODE_TMP/../runs.log"\necho "$1"\n')
    simulate(build(folder, "solver"))
    assert {path.parent for path in run_folders(folder)} == {folder.parent / "local"}


def test_a_study_that_cannot_be_written_to_says_what_the_node_cannot_see(folder, monkeypatch):
    def refuse(path, *arguments, **options):
        raise PermissionError(13, "Permission denied", str(path))

    monkeypatch.setattr(Path, "mkdir", refuse)
    [warning] = build(folder, "srun", "{study}/solver").warnings
    assert "another node cannot see" in warning and "keep" in warning
    assert build(folder, "srun", "{study}/solver", keys='keep = "/shared/runs"').warnings == ()


@pytest.mark.slow
def test_the_runs_files_do_not_keep_the_store_from_reusing_them(folder, study):
    code = 'import sys, random\nopen("scratch.txt", "x")\nprint(float(sys.argv[1]) * (1 + random.random()))\n'
    command = json.dumps(["srun", sys.executable, "-S", "model.py", "{hs}", "{tp}", "{seed}"])
    path = study("crest", ('kind = "crest"', f'kind = "command"\ncommand = {command}'), ("seed = 1", "max_runs = 60"))
    path.with_name("model.py").write_text(code)
    first, second = (longterm.run(path, jobs=2, store=folder / "store").to_dict() for _ in range(2))
    assert first["runs"] == 60 and first["responses"] == second["responses"]
