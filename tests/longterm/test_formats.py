"""What users stored with a release must go on working. The samples are never edited; a new format adds new ones."""

import json
from pathlib import Path

from pytest import approx

import longterm

SAMPLES = Path(__file__).parents[1] / "samples"


def assert_within(old, new, place="results"):
    """Keys may be added, but none may go or change its type."""
    assert type(new) is type(old), place
    if isinstance(old, dict):
        for key, value in old.items():
            assert_within(value, new[key], f"{place}.{key}")
    elif isinstance(old, list) and old:
        assert_within(old[0], new[0], f"{place}[0]")


def test_a_format_1_study_gives_results_that_hold_all_of_format_1():
    old = json.loads((SAMPLES / "results-1.json").read_text(encoding="utf-8"))
    new = longterm.run(SAMPLES / "study-1.toml").to_dict()
    assert_within(old, new)
    before, now = (results["responses"]["moment"]["levels"][0]["long_term"] for results in (old, new))
    assert now["value"] == approx(before["value"], abs=before["interval"][1] - before["interval"][0])


def test_every_public_name_is_there():
    released = {
        "InputError",
        "Results",
        "contours",
        "fit_gumbel",
        "inspect",
        "read_records",
        "run",
        "simulate",
        "write_example",
    }
    assert released <= set(longterm.__all__)
    assert all(callable(getattr(longterm, name)) for name in longterm.__all__)
