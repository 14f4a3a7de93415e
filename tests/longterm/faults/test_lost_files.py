"""No file that Longterm did not write is replaced, and no earlier result passes for that of a failed run."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

import longterm

SAMPLES = Path(__file__).parents[2] / "samples"
QUICK = ("q = [1e-2, 1e-4]", "q = 1e-2\nform = false")
MINE = "hs,tp,seed,moment\n12.0,14.0,1,8.1e6\n"


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.fixture
def crest(study):
    return study("crest", QUICK)


@pytest.fixture
def results(crest, command):
    assert command("run", crest, "--out", "out").code == 0
    return Path("out")


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["run"], "runs.csv"),
        (["run"], "methods.csv"),
        (["run"], "report.html"),
        (["run"], "results.json"),
        (["contour"], "contours.csv"),
        (["fatigue"], "fatigue_runs.csv"),
        (["sweep", "--vary", "environment.depth=100,200"], "sweep.csv"),
        (["compare", "other.csv"], "comparison.csv"),
    ],
)
def test_a_file_of_the_user_is_never_replaced(crest, command, tmp_path, arguments, name):
    Path(name).write_text(MINE)
    before = contents(tmp_path)
    outcome = command(arguments[0], crest, *arguments[1:], "--out", ".")
    assert outcome.code == 2 and f"{name} is not known as a file that Longterm wrote" in outcome.err
    assert contents(tmp_path) == before


def test_nor_from_python_nor_by_the_schema(crest, command, tmp_path):
    for name in ("runs.csv", "settings.json"):
        Path(name).write_text(MINE)
    before = contents(tmp_path)
    with pytest.raises(longterm.InputError, match=r"runs\.csv is not known as a file that Longterm wrote"):
        longterm.run(crest).write(tmp_path)
    assert command("schema", "settings.json").code == 2
    assert contents(tmp_path) == before
    assert [command("schema", "study.json").code for _ in range(2)] == [0, 0]


def test_a_result_that_was_edited_or_is_of_a_later_format_stays(crest, command, results):
    table = (results / "runs.csv").read_text()
    (results / "runs.csv").write_text(table + "mine,12,14,1,9.1\n")
    before = contents(results)
    assert "runs.csv has changed since Longterm wrote it" in command("run", crest, "--out", results).err
    assert contents(results) == before

    (results / "runs.csv").write_bytes(table.replace("\n", "\r\n").encode())  # as git may check it out
    document = json.loads((results / "results.json").read_text())
    assert command("run", crest, "--out", results).code == 0

    (results / "results.json").write_text(json.dumps(document | {"format": 99}))
    before = contents(results)
    assert "format 99" in command("run", crest, "--out", results).err
    assert contents(results) == before


def test_a_folder_without_its_manifest_is_known_as_release_0_1_left_it(crest, command, results):
    for path in results.glob(".*"):
        path.unlink()
    shutil.copy(SAMPLES / "results-1.json", results / "results.json")
    for path in results.iterdir():
        os.utime(path, (1e9, 1e9))
    os.utime(results / "methods.csv", (1e9 + 600, 1e9 + 600))
    assert "methods.csv is not known" in command("run", crest, "--out", results).err
    (results / "methods.csv").unlink()
    assert command("run", crest, "--out", results).code == 0


@pytest.mark.parametrize(
    ("arguments", "document"),
    [
        (["run"], "results.json"),
        (["contour"], "contours.json"),
        (["sweep", "--vary", "environment.gamma=2,3", "--hs", "9", "--tp", "12"], "sweep.json"),
    ],
)
def test_earlier_results_are_set_aside_when_a_command_fails(crest, command, arguments, document):
    def attempt():
        return command(arguments[0], crest, *arguments[1:], "--out", "out")

    assert attempt().code == 0
    Path("out", "notes.txt").write_text("mine")
    before, text = contents("out"), crest.read_text()
    crest.write_text(text.replace("depth =", "detph ="))
    outcome = attempt()
    left = {path.name for path in Path("out").glob("[!.]*")}
    assert left - {"runs.csv"} == {"earlier-results", "notes.txt"}  # a study that cannot be read may own that table
    assert outcome.code == 2 and "earlier-results" in outcome.err
    assert Path("out", "earlier-results", document).read_bytes() == before[Path("out", document)]
    crest.write_text(text)
    assert attempt().code == 0
    assert contents("out") == before


def test_series_that_a_later_simulation_does_not_write_stay(study, command):
    cylinder = study("cylinder")
    options = ["--hs", "5", "--tp", "10", "--duration", "100", "--series", "--out", "out"]
    assert command("simulate", cylinder, *options, "--seeds", "2").code == 0
    Path("out", "series_measured.csv").write_text("time [s],tension [N]\n0,1\n")
    before = contents("out")
    assert re.search(r"earlier simulation: series_\d+\.csv\.$", command("simulate", cylinder, *options).err)
    assert contents("out") == before
    written = Path(command("simulate", cylinder, *options, "--json").json["files"][0])
    written.write_text(MINE)
    assert command("simulate", cylinder, *options).code == 2
    assert written.read_text() == MINE


def test_an_unlisted_series_is_replaced_only_by_one_with_its_columns(study, command):
    arguments = ["simulate", study("cylinder"), "--tp", "10", "--duration", "100", "--series", "--out", "out", "--json"]
    written = Path(command(*arguments, "--hs", "5").json["files"][0])
    Path("out", ".longterm-files.json").unlink()
    assert command(*arguments, "--hs", "6").code == 0
    Path("out", ".longterm-files.json").unlink()
    written.write_text("time [s],tension [N]\n0,1\n")
    assert command(*arguments, "--hs", "6").code == 2


def test_a_drive_that_does_not_exist_is_named(crest, command, monkeypatch):
    if os.name == "nt":
        out = next(f"{letter}:\\results" for letter in "QRSTUVW" if not Path(f"{letter}:\\").exists())
    else:
        out = "results"
        monkeypatch.setattr(os.path, "lexists", lambda path: False)
    outcome = command("run", crest, "--out", out)
    assert outcome.code == 2 and "there is no drive" in outcome.err
