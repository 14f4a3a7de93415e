"""What users stored with a release must go on working. The samples are never edited; a new format adds new ones."""

import json
from pathlib import Path

from pytest import approx

import longterm

SAMPLES = Path(__file__).parents[2] / "samples"


def assert_within(old, new, place="results"):
    """Keys may be added, but none may go or change its type."""
    assert type(new) is type(old), place
    if isinstance(old, dict):
        for key, value in old.items():
            assert_within(value, new[key], f"{place}.{key}")
    elif isinstance(old, list) and old:
        assert_within(old[0], new[0], f"{place}[0]")


def test_a_format_1_study_gives_results_that_hold_all_of_format_1():
    old = sample("results-1.json")
    new = longterm.run(SAMPLES / "study-1.toml").to_dict()
    assert_within(old, new)
    before, now = (results["responses"]["moment"]["levels"][0]["long_term"] for results in (old, new))
    assert now["value"] == approx(before["value"], abs=before["interval"][1] - before["interval"][0])


def test_a_format_1_riser_with_every_table_keeps_its_meaning():
    found = longterm.inspect(SAMPLES / "study-1-riser.toml")
    kept = (found["periods"][0], found["static"]["wellhead_moment"], found["checks"]["burst_utilisation"])
    assert kept == approx((11.69, 597.3e3, 0.06965), rel=0.005)


def sample(name):
    return json.loads((SAMPLES / name).read_text(encoding="utf-8"))


def test_results_and_contours_from_a_record_hold_all_of_format_1(tmp_path):
    study = longterm.write_example("hindcast", tmp_path)
    results = longterm.run(study)
    assert_within(sample("results-1-record.json"), results.to_dict())
    assert results.write(tmp_path).with_name("contours.csv").read_text().startswith("q,return_period,hs,tp\n")
    assert_within(sample("contours-1.json"), longterm.contours(study, return_periods=[100], resamples=40))


def test_stored_fits_give_their_own_contours_again():
    def contour(stored):
        model = {key: stored["environment"][key] for key in ("hs", "period")}
        return longterm.contours({"environment": model}, return_periods=[100])["contours"][0]

    results, contours = sample("results-1-record.json"), sample("contours-1.json")
    assert contour(results)["hs"][0] == approx(results["responses"]["crest"]["levels"][1]["hs"])
    assert all(contour(contours)[key] == approx(contours["contours"][0][key]) for key in ("hs", "period"))


def test_every_public_name_is_there():
    released = {
        "InputError",
        "Results",
        "contours",
        "extremes",
        "fit_gumbel",
        "inspect",
        "plan",
        "read_records",
        "run",
        "simulate",
        "write_example",
        *("check_pipe", "compare", "fatigue", "rainflow", "sweep", "weibull_damage"),
    }
    assert released <= set(longterm.__all__)
    assert all(callable(getattr(longterm, name)) for name in longterm.__all__)
