"""Where the tests find reference values, and real data that may not be shipped."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).parents[2] / "shared" / "data"


def reference(name):
    return json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def real_data(pattern):
    """The files under the data folder that match, in name order. Skips the test where there are none."""
    paths = sorted(DATA.glob(pattern))
    if not paths:
        pytest.skip(f"real data is not shipped with the project: ../shared/data/{pattern} is absent")
    return paths
