"""The atlas's page agrees with its CSV file, and that file with the code, as far as is cheap to check."""

import runpy
from pathlib import Path

import pandas as pd
from pytest import approx

from longterm.examples import FOLDER

ROOT = Path(__file__).parents[1]
SCRIPT = runpy.run_path(str(ROOT / "benchmarks/atlas.py"))
ATLAS = pd.read_csv(ROOT / "docs/validation/atlas.csv")


def test_the_page_holds_every_structure_at_each_site_and_level():
    assert SCRIPT["table"](ATLAS) in (ROOT / "docs/validation/atlas.md").read_text(encoding="utf-8")
    assert set(ATLAS.groupby(["structure", "response"]).size()) == {6}
    examples = {path.parent.name for path in FOLDER.glob("*/study.toml")}
    assert examples - set(ATLAS.structure) == {"external", "hindcast", "riser-fatigue"}


def test_the_crest_s_rows_are_what_the_code_gives():
    rows = pd.DataFrame(SCRIPT["rows_of"]("crest", "Maine"))
    stored = ATLAS.query("structure == 'crest' and site == 'Maine'")
    for column in ("q", "percentile", "long_term", "worst_hs"):
        assert rows[column].to_numpy() == approx(stored[column].to_numpy(), rel=1e-3)
