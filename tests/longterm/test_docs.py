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
from longterm.study.registry import KINDS

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PACKAGES = ("longterm", "environment", "response", "reliability")
PAGES = [ROOT / "README.md", *sorted(page for page in DOCS.rglob("*.md") if page.parent.name != "tools")]
# These make an environment or need other machines. `.ci/installs` and the cluster's own tests cover them.
ELSEWHERE = re.compile(r"\bvenv\b|\bpip\b|\bdask\b|--scheduler|\.ci/")


def name_of(page):
    return page.relative_to(ROOT).with_suffix("").as_posix().removeprefix("docs/")


@pytest.fixture(scope="module")
def reference():
    """The names of the script that makes the reference."""
    return runpy.run_path(str(DOCS / "tools/reference.py"))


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


# The blocks of the page on a new structure are files, which study/test_new_structure.py writes and runs.
RUNNABLE = [page for page in PAGES if blocks(page, "sh", "python") and page.stem != "new-structure"]


@pytest.mark.parametrize("page", RUNNABLE, ids=name_of)
def test_a_page_runs_as_written(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed, names = follow(page, monkeypatch)
    if page.stem == "python":
        assert Path("my-study/results/report.html").is_file()
        assert names["results"].table().long_term[0] == approx(2162, rel=0.06)
    if page.stem == "tutorial":
        assert float(re.search(r"base_shear \(kN\) +1 +([\d.]+)", printed)[1]) == approx(569, rel=0.005)


def test_the_index_names_every_page():
    named = re.findall(r"\]\((\S+\.md)\)", (DOCS / "README.md").read_text(encoding="utf-8"))
    assert sorted([*named, "README.md"]) == sorted(page.relative_to(DOCS).as_posix() for page in PAGES[1:])


@pytest.mark.parametrize("page", PAGES, ids=name_of)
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


def test_every_page_and_module_that_is_named_exists():
    files = [path for folder in ("benchmarks", "notebooks", *PACKAGES) for path in (ROOT / folder).rglob("*")]
    sources = "".join(path.read_text(encoding="utf-8") for path in files if path.suffix in (".py", ".ipynb", ".toml"))
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES if page.stem != "new-structure")
    named = re.findall(r"\bdocs/[\w/-]+\.\w+", sources)
    named += re.findall(rf"(?<![\w/])(?:{'|'.join(PACKAGES)}|benchmarks|tests|docs)/[\w/.]*[\w/]", manual)
    assert len(named) > 30
    assert sorted({name for name in named if not any(ROOT.glob(f"{name.rstrip('/')}*"))}) == []


def test_the_committed_reference_is_what_the_code_gives(reference):
    committed = {page.name: page.read_text(encoding="utf-8") for page in reference["FOLDER"].glob("*.md")}
    made = reference["pages"]()
    stale = [name for name in made.keys() | committed.keys() if made.get(name) != committed.get(name)]
    assert not stale, "Run: python docs/tools/reference.py"


def test_every_option_that_a_page_names_exists(reference):
    options = set(re.findall(r"--[a-z-]+", reference["pages"]()["commands.md"]))
    prose = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = set(re.findall(r"`(--[a-z-]+)", prose))
    of_other_programs = {"--help", "--hard", "--peer", "--host", "--ntasks", "--memory-limit"}
    assert len(named) > 40
    assert named - options == of_other_programs


def test_every_code_that_the_page_on_warnings_names_exists(reference):
    named = re.findall(r"`([a-z]+(?:-[a-z]+)+)`", (DOCS / "reference/warnings.md").read_text(encoding="utf-8"))
    listed = reference["pages"]()["diagnostics.md"]
    assert named and [code for code in named if f"| `{code}` |" not in listed] == []


def test_each_key_has_its_type_default_range_and_meaning(reference):
    page = reference["pages"]()["keys.md"]
    cylinder = page.split("## `[response]` of cylinder")[1]
    assert "| `diameter` | number 0.01 to 200 | required | 0.05 to 100 m | For [Morison" in cylinder
    assert "| `design_storm` | [table](#analysisdesign_storm) or `true`, `false` | `true` |" in page
    rows = [line.split(" | ") for line in page.splitlines() if line.startswith("| `") and "`kind`" not in line]
    unexplained = [key for key, kind, _, unit, meaning in rows if not (unit or meaning.strip(" |") or "table" in kind)]
    assert not unexplained, "Explain these in docs/tools/meanings.md"


def test_a_diagnostic_is_read_from_its_call(reference):
    source = """
def check_width(width):
    why = "It diffracts."
    yield Diagnostic("too-wide", f"{width:.1f} m is too wide. {why}").about("shear")
    yield Diagnostic("wide", message="it is " + describe(width), severity="note")
"""
    assert sorted(reference["diagnostics"](source)) == [
        ("too-wide", "warning", "… m is too wide. It diffracts."),
        ("wide", "note", "it is …"),
    ]


def test_no_diagnostic_hides_its_code_from_the_reference():
    modules = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    computed = re.compile(r'(?<!class )\bDiagnostic\((?!\s*("[a-z0-9-]+",|\*\*))')
    assert [str(path) for path in modules if computed.search(path.read_text(encoding="utf-8"))] == []


def test_every_work_that_is_cited_is_in_the_bibliography():
    bibliography = (DOCS / "theory/bibliography.md").read_text(encoding="utf-8")
    files = [*PAGES, *(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))]
    text = " ".join(" ".join(path.read_text(encoding="utf-8").split()) for path in files)
    citation = r"([A-Z][a-zäéü]+(?: et al\.)?)(?:'s)?(?: \(|, )((?:19|20)\d\d)[);]"
    cited = {f"{author} ({year})" for author, year in re.findall(citation, text)}
    assert len(cited) > 50
    assert sorted(each for each in cited if each not in bibliography) == []


def test_the_design_wave_s_table_names_each_kind_once():
    table = (DOCS / "theory/design-methods.md").read_text(encoding="utf-8").split("| Kind | Wave |")[1]
    kinds = re.findall(r"`([\w-]+)`", table.split("\n\n")[0])
    assert sorted(kinds) == sorted(KINDS)
