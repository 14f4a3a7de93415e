"""What Windows does differently, as far as it can be arranged on any system."""

import json
import os
import subprocess
import sys

from tests.longterm.projects import Project

SPAWNING = """
import multiprocessing, warnings
multiprocessing.set_start_method("spawn")
warnings.filterwarnings("error", category=EncodingWarning, module="longterm|environment|response|reliability")
from longterm.cli import main
main()
"""


def test_a_study_runs_with_a_code_page_spawned_workers_and_accents_in_its_folder(tmp_path, undisturbed):
    project = Project.new(tmp_path / "Ålesund prøve [1]")
    title = "Łódź, Bølgehøyde ≥ 5 m"
    project.study.write_text(f'title = "{title}"\n{project.study.read_text("utf-8")}', "utf-8-sig", newline="\r\n")
    done = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", SPAWNING, "run", project.study, "--jobs", "2"],
        cwd=project.folder,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert r"\u0141ód\u017a, Bølgehøyde \u2265 5 m" in done.stdout.decode("cp1252")
    out = project.folder / "longterm-results"
    results = json.loads((out / "results.json").read_bytes())
    assert (results["title"], results["responses"]) == (title, undisturbed["responses"])
    assert title in (out / "report.html").read_text(encoding="utf-8")
