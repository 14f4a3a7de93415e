"""The runs of a user's function and command that release 0.1 stored."""

import json
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import longterm
from longterm.execution.tracking import identity

# Release 0.1 made it by `longterm.run(written(folder, kind), store=...)`, for each kind.
SAMPLE = Path(__file__).parents[3] / "samples" / "runs-1-own-code.sqlite"
STUDY = """[environment]
hs = { scale = 1.9536, shape = 1.255, location = 0.5026 }
period = { kind = "tp", log_mean = [1.557, 0.403, 0.408], log_variance = [0.005, 0.137, 0.454] }
[analysis]
q = 1e-2
max_runs = 60
form = false
[response]
"""
FILES = {
    "function": {
        "study.toml": STUDY + 'kind = "python"\nfunction = "model.py:maximum"\n',
        "model.py": "import helper\ndef maximum(hs, tp, seed):\n    return helper.GAIN * hs * (1 + seed % 997 / 5e3)\n",
        "helper.py": "GAIN = 3\n",
    },
    "command": {
        "study.toml": STUDY + 'kind = "command"\ncommand = ["solver", "{hs}", "{tp}", "{seed}"]\n',
        "solver": "#!/bin/sh\nawk -v hs=$1 -v seed=$3 'BEGIN { print 3 * hs * (1 + seed % 997 / 5000) }'\n",
    },
}


def written(folder, kind):
    folder.mkdir(parents=True)
    for name, text in FILES[kind].items():
        (folder / name).write_bytes(text.encode())
        (folder / name).chmod(0o755)
    return folder / "study.toml"


def rows(path, query):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(query).fetchall()


@pytest.mark.parametrize("kind", ["function", *["command"] * (os.name == "posix")])
def test_its_runs_are_reused(kind, tmp_path, monkeypatch, caplog):
    (tmp_path / "out").mkdir()
    store = shutil.copy(SAMPLE, tmp_path / "out" / "runs.sqlite")
    before = rows(store, "SELECT * FROM runs")
    parts = json.loads(rows(store, "SELECT identity FROM sets")[0][0])
    monkeypatch.setattr(identity, "package_digest", lambda name: parts[f"the package {name}"])  # as installed then
    caplog.set_level("INFO", "longterm")
    results = longterm.run(written(tmp_path / kind, kind), store=tmp_path / "out")
    assert "Reusing 60 runs" in caplog.text and results.to_dict()["runs"] == 60
    assert rows(store, "SELECT * FROM runs") == before
