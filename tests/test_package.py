"""What the wheel and the source package hold. `.ci/installs` goes on to install and run them."""

import re
import shutil
import tarfile
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

import longterm

ROOT = Path(__file__).parents[1]
PACKAGES = ("longterm", "environment", "response", "reliability")
OTHERS = ("tests", "notebooks", "docs", "benchmarks", ".ci")
LEFT_BY_USE = {"__pycache__", ".ipynb_checkpoints", "results", "longterm-results", ".DS_Store"}
STRAY = (
    "response/riser/__pycache__/kernel.step_through-65.py311.nbi",
    "longterm/examples/crest/results/results.json",
    "longterm/examples/crest/longterm-results/runs.sqlite",
    "notebooks/.ipynb_checkpoints/design-value-checkpoint.ipynb",
    "my-riser/study.toml",
)


def files(folder, names, without=LEFT_BY_USE):
    paths = (path.relative_to(folder) for name in names for path in (folder / name).rglob("*") if path.is_file())
    return {path.as_posix() for path in paths if without.isdisjoint(path.parts)}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """From a checkout that has been worked in, and the wheel from the source package, as `python -m build` does."""
    folder = tmp_path_factory.mktemp("built")
    checkout = folder / "checkout"
    for name in (*PACKAGES, *OTHERS):
        shutil.copytree(ROOT / name, checkout / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "mkdocs.yml"):
        shutil.copy(ROOT / name, checkout)
    for name in STRAY:
        (checkout / name).parent.mkdir(parents=True, exist_ok=True)
        (checkout / name).touch()
    with tarfile.open(next(SdistBuilder(str(checkout)).build(directory=str(folder)))) as archive:
        archive.extractall(folder, filter="data")
    source = folder / f"longterm-{longterm.__version__}"
    with zipfile.ZipFile(next(WheelBuilder(str(source)).build(directory=str(folder), versions=["standard"]))) as wheel:
        return files(source, ["."], without=set()), set(wheel.namelist())


def test_the_wheel_holds_the_code_examples_and_templates_and_nothing_else(built):
    held = {name for name in built[1] if ".dist-info/" not in name}
    assert held == files(ROOT, PACKAGES)
    assert {f"{package}/py.typed" for package in PACKAGES} | {"longterm/examples/drilling-riser/semi_rao.csv"} < held
    assert f"longterm-{longterm.__version__}.dist-info/licenses/LICENSE" in built[1]


def test_the_source_package_adds_the_tests_notebooks_and_docs(built):
    top = {"pyproject.toml", "README.md", "LICENSE", ".gitignore", "mkdocs.yml", "PKG-INFO"}
    assert built[0] == files(ROOT, PACKAGES + OTHERS) | top


def test_every_file_can_be_checked_out_and_installed_on_windows(built):
    reserved = re.compile(r'(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)|[<>:"\\|?*]|[. ](/|$)', re.IGNORECASE)
    assert [name for name in built[0] if reserved.search(name) or len(name) > 80] == []
    assert len({name.lower() for name in built[0]}) == len(built[0])


def test_what_the_code_imports_is_declared_with_a_lower_bound():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = [*map(Requirement, project["dependencies"] + project["optional-dependencies"]["cluster"])]
    assert all(str(each.specifier).startswith(">=") for each in declared)
    code = "".join(path.read_text(encoding="utf-8") for name in PACKAGES for path in (ROOT / name).rglob("*.py"))
    imported = set(re.findall(r"^ *(?:from (?=\S+ import )|import )(\w+)", code, re.MULTILINE)) - set(PACKAGES)
    homes = packages_distributions()
    needed = {homes[name][0].lower().replace("_", "-") for name in imported & homes.keys()}
    brought = {"llvmlite", "pydantic-core", "cloudpickle"}  # by numba, pydantic and distributed
    assert {"numpy", "openturns"} <= needed - brought <= {each.name.lower() for each in declared}
