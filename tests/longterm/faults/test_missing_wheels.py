"""Longterm installs and runs on systems for which a dependency has no wheel."""

import importlib.metadata
import sys
import tomllib
from pathlib import Path

import pytest
import xarray as xr
from packaging.requirements import Requirement

PYPROJECT = Path(__file__).parents[3] / "pyproject.toml"


@pytest.mark.parametrize(
    ("system", "machine", "release", "left_out"),
    [
        ("win32", "ARM64", "11", {"openturns"}),
        ("darwin", "arm64", "21.6.0", {"openturns", "netCDF4"}),  # macOS 12
        ("darwin", "arm64", "22.6.0", {"openturns", "netCDF4"}),
        ("darwin", "x86_64", "21.6.0", {"openturns"}),
        ("darwin", "x86_64", "22.6.0", set()),
        ("darwin", "arm64", "23.0.0", set()),
        ("darwin", "arm64", "25.2.0", set()),
        ("win32", "AMD64", "2022Server", set()),
        ("linux", "x86_64", "5.14.21-150500.55.22.1-default", set()),
        ("linux", "aarch64", "6.1.0-21-arm64", set()),
    ],
)
def test_pip_is_asked_only_for_what_has_a_wheel(system, machine, release, left_out):
    declared = map(Requirement, tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]["dependencies"])
    markers = {"sys_platform": system, "platform_machine": machine, "platform_release": release}
    assert {each.name for each in declared if each.marker and not each.marker.evaluate(markers)} == left_out


def uninstall_openturns(monkeypatch):
    find = importlib.metadata.distribution
    monkeypatch.setitem(sys.modules, "openturns", None)
    monkeypatch.setattr(importlib.metadata, "distribution", lambda name: find(name.replace("openturns", "absent")))


def test_without_openturns_only_form_and_sorm_are_left_out(command, study, monkeypatch, tmp_path):
    unasked = command("run", study("crest", ("seed = 1", "seed = 1\nform = false")), "--json").json
    path = tmp_path / "crest" / "study.toml"
    path.write_text(path.read_text().replace("form = false", ""))
    uninstall_openturns(monkeypatch)
    results = command("run", path, "--json", "--out", "without").json
    assert results["responses"] == unasked["responses"]
    [warning] = results["warnings"]
    assert "openturns" in warning and "form = false" in warning
    assert f"scipy {importlib.metadata.version('scipy')}" in (tmp_path / "without" / "report.html").read_text("utf-8")


def test_without_netcdf4_a_file_that_needs_it_says_so(command, monkeypatch, tmp_path):
    xr.Dataset({"hs": ("time", [1.0, 2.0])}).to_netcdf(tmp_path / "waves.nc", format="NETCDF4")
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    outcome = command("records", "waves.nc")
    assert outcome.code == 2 and "needs the package netCDF4" in " ".join(outcome.err.split())
