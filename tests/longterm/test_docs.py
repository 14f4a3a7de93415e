"""The manual's commands and code run as written, page by page. Only the runs are made cheaper first."""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest
from pytest import approx
from typer.testing import CliRunner

from longterm.cli.app import app

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# These make an environment or need other machines. `.ci/installs` and the cluster's own tests cover them.
ELSEWHERE = re.compile(r"\bvenv\b|\bpip\b|\bdask\b|--scheduler|\.ci/")


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
    return [(language, text) for language, text in found if language in languages]


def cheapen(arguments):
    """Fewer and shorter runs."""
    for study in Path().rglob("*.toml"):
        text = study.read_text(encoding="utf-8")
        if re.search(r'kind = "(riser|cylinder|spar|floating-turbine|flexible-riser)"', text):
            text = re.sub(r"(?m)^(state_hours|states_per_year) = .*\n", "", text)
            text = text if "\nrecords =" in text else text.replace("[environment]", "[environment]\nstate_hours = 0.1")
            text = re.sub(r"(?m)^runs = \d+\nrun_hours = .*", "runs = 40\nrun_hours = 0.1", text)
            text = text.replace("q = [1e-2, 1e-4]", "q = 1e-2")
            study.write_text(re.sub(r"(?m)^max_runs = \d+", "max_runs = 60", text), encoding="utf-8")
    if arguments[0] != "sweep":
        return arguments
    return [*(re.sub(r"(=-?\d+):(\d+):\d+$", r"\1,\2", each) for each in arguments), "--seeds", "8"]


def add_checks(text):
    """The edit that the page on sweeps asks for."""
    study = Path("riser/study.toml")
    edited = study.read_text(encoding="utf-8").replace("contents_density = 1600.0", 'pipe = "main"', 1)
    study.write_text(f"{edited}\n{text}", encoding="utf-8")


def shell(line, monkeypatch):
    program, *arguments = shlex.split(line, comments=True)
    if program == "cd":
        monkeypatch.chdir(*arguments)
    elif program == "python":
        monkeypatch.setattr("sys.argv", arguments)
        runpy.run_path(arguments[0], run_name="__main__")
    else:
        assert program == "longterm", line
        outcome = CliRunner().invoke(app, cheapen(arguments), catch_exceptions=False)
        assert outcome.exit_code == 0, f"{line}\n{outcome.output}"
        if "--out" in arguments:
            assert any(Path(arguments[arguments.index("--out") + 1]).iterdir()), line
        return outcome.stdout
    return ""


def follow(page, monkeypatch):
    """What the page's commands print, and the names that its code leaves."""
    printed, names = [], {}
    for language, text in blocks(page, "sh", "python", "toml"):
        if language == "python":
            exec(text, names)
        elif language == "toml" and (named := re.match(r"# (\S+\.toml)\n", text)):
            Path(named[1]).write_text(text, encoding="utf-8")
        elif language == "toml" and page.stem == "sweep":
            add_checks(text)
        elif language == "sh" and not ELSEWHERE.search(text):
            printed += [shell(line, monkeypatch) for line in re.split(r"\n|&&", text.replace("\\\n", "").strip())]
    return "".join(printed), names


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.stem)
def test_a_page_runs_as_written(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed, names = follow(page, monkeypatch)
    if page.stem == "python":
        assert Path("my-study/results/report.html").is_file()
        assert names["results"].table().long_term[0] == approx(2162, rel=0.06)
    if page.stem == "tutorial":
        assert float(re.search(r"base_shear \(kN\) +1 +([\d.]+)", printed)[1]) == approx(569, rel=0.005)


def test_the_index_names_every_page():
    named = re.findall(r"\]\((\S+\.md)\)", (ROOT / "docs/README.md").read_text(encoding="utf-8"))
    assert sorted([*named, "README.md"]) == sorted(page.name for page in PAGES[1:])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_toml_parses_and_its_links_lead_somewhere(page):
    for _, text in blocks(page, "toml"):
        tomllib.loads(text)
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], anchor
