"""The manual's example of a new structure, run as it stands on the page."""

import re
import sys
import tomllib
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import longterm
from longterm.analyses.long_term.view.assumptions import structure_notes
from longterm.study.loading import load_study
from longterm.study.registry import KINDS
from longterm.study.schema import study_schema
from tests.longterm.analyses.sweep.known import HS, period
from tests.studies import NORTH_SEA

PAGE = (Path(__file__).parents[3] / "docs/guides/new-structure.md").read_text("utf-8")
GAIN = 2 * 1025 * 9.81 * np.pi * 6.0**2 / 4  # N/m
TZ_OVER_TP = (5 * np.pi / 4) ** -0.25  # of the Pierson–Moskowitz spectrum


@pytest.fixture
def study(tmp_path, monkeypatch):
    for name, code in re.findall(r"```python\n# (\S+)\n(.*?)```", PAGE, re.S):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(code, "utf-8")
    for folder in ("response/structures", "longterm/study/structures"):
        package = import_module(folder.replace("/", "."))
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(tmp_path / folder)])
    monkeypatch.setitem(KINDS, "pile", import_module("longterm.study.structures.pile_keys").PileKeys)
    (table,) = re.findall(r"```toml\n(.*?)```", PAGE, re.S)
    yield tomllib.loads(table) | {"environment": NORTH_SEA | {"depth": 1000, "spectrum": "pierson-moskowitz"}}
    for name in [name for name in sys.modules if ".structures.pile" in name]:
        del sys.modules[name]


def long_term_shear(q):
    hs = np.arange(0.525, 25, 0.05)[:, None]
    normal = np.arange(-6, 6, 0.1)
    weights = 0.05 * HS.pdf(hs) * 0.1 * stats.norm.pdf(normal)
    waves = 10800 / (TZ_OVER_TP * period(hs).ppf(stats.norm.cdf(normal)))

    def excess(amplitude):
        exceedance = -np.expm1(-waves * np.exp(-8 * (amplitude / hs) ** 2))
        return NORTH_SEA["states_per_year"] * np.sum(weights * exceedance) + np.log1p(-q)

    return GAIN * optimize.brentq(excess, 5, 30)


def test_a_study_of_it_gives_the_closed_form(study):
    results = longterm.run(study | {"analysis": {"q": 1e-2, "design_wave": True}})
    (level,) = results.to_dict()["responses"]["base_shear"]["levels"]
    assert level["long_term"]["value"] == approx(long_term_shear(1e-2), rel=2e-3)
    wave = level["design_wave"]
    assert wave["value"] == approx(GAIN * wave["height"]["value"] / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("depth", "tp", "codes"), [(1000, 12, []), (1000, 4, ["morison-diffraction"]), (40, 12, ["not-deep-water"])]
)
def test_its_limits_reach_the_results(study, depth, tp, codes):
    study["environment"]["depth"] = depth
    assert [each["code"] for each in longterm.simulate(study, hs=1, tp=tp)["diagnostics"]] == codes


def test_the_schema_and_the_report_know_it(study):
    assert "pile" in study_schema()["properties"]["response"]["properties"]["kind"]["enum"]
    assert "The pile is rigid, stands in deep water, and takes no drag." in structure_notes(load_study(study))
