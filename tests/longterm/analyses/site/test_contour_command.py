import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import longterm
from longterm.examples.synthetic import MODEL
from tests.climates import sampled
from tests.studies import NORTH_SEA

QUICK = ("--return-period", 10, "--resamples", 0)


@pytest.fixture(scope="module")
def frame():
    """Waves come from the west, but for one in five from the east that are half as high."""
    record = sampled(10, correlation=0.8)
    east = np.arange(len(record.hs)) % 5 == 0
    hs = np.where(east, record.hs / 2, record.hs).round(3)
    return pd.DataFrame({"time": record.time, "hs": hs, "tp": record.period.round(3), "mwd": np.where(east, 90, 270)})


@pytest.fixture(scope="module")
def site(frame, tmp_path_factory):
    path = tmp_path_factory.mktemp("site") / "site.csv"
    frame.to_csv(path, index=False)
    return path


@pytest.mark.painted
def test_the_folder_holds_the_design_points_bands_and_report_and_repeats_exactly(command, site):
    options = ("--return-period", 10, "--resamples", 40, "--method", "ISORM", "--method", "direct-sampling")
    found = command("contour", site, *options, "--points", 7, "--out", "first", "--json").json
    assert json.loads(Path("first/contours.json").read_text()) == found
    assert command("contour", site, *options, "--points", 7, "--json").json == found
    points, bands = pd.read_csv("first/design_points.csv"), pd.read_csv("first/contour_bands.csv")
    assert points.method.tolist() == ["isorm"] * 7 + ["direct-sampling"] * 7
    for contour in found["contours"]:
        assert points[points.method == contour["method"]].hs.max() == approx(max(contour["hs"]))
        inner, outer = bands[bands.method == contour["method"]].groupby("edge").hs.max()
        assert inner < contour["max_hs"]["value"] < outer
    page = Path("first/report.html").read_text()
    assert page.count("<img") == 6 and "The model against the record" in page


def test_the_count_outside_is_what_the_model_expects(command, site):
    [outside] = command("contour", site, "--return-period", 0.1, "--resamples", 0, "--json").json["environment"]["fit"][
        "outside"
    ]
    assert outside["count"] == approx(outside["expected"], rel=0.15)
    assert outside["count"] > 500


def test_each_sector_has_its_own_heights_and_its_share_of_the_year(command, site):
    found = command("contour", site, *QUICK, "--by", "sector", "--sectors", 4, "--json").json
    east, west = found["parts"]
    for part, share, size in ((east, 0.2, 0.5), (west, 0.8, 1.0)):
        assert part["environment"]["states_per_year"] == approx(2922 * share)
        true = size * (0.4 + 2.0 * np.log(29220 * share) ** (1 / 1.35))
        assert part["contours"][0]["hs"][0] == approx(true, rel=0.08)
    assert sum("has no contours" in warning for warning in found["warnings"]) == 2
    alone = command("contour", site, *QUICK, "--sector", 45, 135, "--json").json
    assert alone["contours"] == east["contours"]
    assert any("that part alone" in warning for warning in alone["warnings"])


def test_seasons_share_out_the_year(command, site):
    found = command("contour", site, *QUICK, "--by", "season", "--json").json
    assert sum(part["environment"]["states_per_year"] for part in found["parts"]) == approx(2922)
    assert "Dec Jan Feb" in command("contour", site, *QUICK, "--months", "12,1,2").out


def test_the_step_sets_the_years_and_the_duration_sets_the_states(command, site):
    three, one = (command("contour", site, *QUICK, "--state-hours", h, "--json").json["environment"] for h in (3, 1))
    assert (three["states_per_year"], one["states_per_year"]) == (2922, 8766)
    assert (one["hs"], one["fit"]["years"], one["records"]["step_hours"]) == (three["hs"], approx(10), 3)


@pytest.mark.parametrize(
    "fit",
    [
        {},
        {"hs": "exponentiated-weibull", "period": "omae2020"},
        {"hs": "lonowe", "period": "copula"},
        {"period": "pca"},
    ],
    ids=str,
)
def test_a_dataframe_is_fitted_and_the_model_can_be_copied_into_a_study(frame, fit):
    found = longterm.contours({"environment": {"records": frame, "fit": fit}}, return_periods=[10], resamples=40)
    tables = {key: table for key, table in found["environment"].items() if key in ("hs", "period", "pca")}
    [given] = longterm.contours({"environment": json.loads(json.dumps(tables))}, return_periods=[10])["contours"]
    assert [given["hs"], given["period"]] == [found["contours"][0][key] for key in ("hs", "period")]
    low, high = found["contours"][0]["max_hs"]["interval"]
    assert low < given["hs"][0] < high


def test_the_reading_options_reach_the_reader(command, frame):
    frame.assign(hs=frame.hs * 100).set_axis(["when", "a", "b", "c"], axis=1).to_csv("odd.csv", index=False)
    options = ("--time-column", "when", "--hs-column", "a", "--period-column", 3, "--hs-unit", "CM")
    assert "--period-kind" in command("records", "odd.csv", *options).err
    read = command("records", "odd.csv", *options, "--period-kind", "Tz", "--direction-column", "c", "--json").json
    assert (read["max_hs"], read["period_kind"], read["direction_column"][0]) == (approx(frame.hs.max()), "tz", "c")
    keys = {"time_column": "when", "hs_column": "a", "period_column": 3, "hs_unit": "cm", "period_kind": "Tz"}
    found = longterm.contours({"environment": {"records": "odd.csv", "read": keys}}, resamples=0)
    assert found["environment"]["records"]["max_hs"] == read["max_hs"]


def test_a_scatter_table_runs_a_study_with_a_warning_and_no_interval(command, site):
    record = sampled(40)
    table = pd.crosstab(record.hs // 1 + 0.5, record.period // 1 + 0.5).rename_axis("Hs\\Tp")
    table.reindex(index=np.arange(0.5, 16), columns=np.arange(0.5, 40)).to_csv("table.csv")
    assert command("records", "table.csv", "--json").json["total"] == len(record.hs)
    assert "Give it alone" in command("records", "table.csv", site).err
    results = longterm.run({"environment": {"records": "table.csv", "depth": 200}, "response": {"kind": "crest"}})
    level = results.to_dict()["responses"]["crest"]["levels"][0]
    assert level["hs"] == approx(MODEL.hs.from_normal(4.5), rel=0.05)
    assert level["long_term"]["interval"] is None
    assert results.to_dict()["environment"]["fit"]["outside"][0]["count"] < 15
    assert any("no years to resample" in warning for warning in results.warnings)
    assert "Scatter table" in results.write("out").read_text()


@pytest.mark.parametrize("method", ["isorm", "highest-density", "direct-sampling"])
def test_a_study_takes_its_worst_sea_state_from_the_contour_it_names(method):
    study = {"environment": {**NORTH_SEA, "depth": 300}, "response": {"kind": "crest"}, "analysis": {"q": 0.01}}
    named = {**study, "analysis": {"q": 0.01, "contour": method}}
    iform, other = (longterm.run(each).table().iloc[0] for each in (study, named))
    assert other.long_term == iform.long_term
    assert other.worst_hs == approx(longterm.contours(named)["contours"][0]["hs"][0], rel=0.01)
    assert (other.equivalent_percentile < iform.equivalent_percentile - 0.2) == (method != "direct-sampling")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--method", "isrom"), "Did you mean 'isorm'"),
        (("--fit", "gumbel"), "'spliced'"),
        (("--fit", "weibull", "--period-fit", "pca"), "Leave hs out"),
        (("--months", "Dec"), "by number"),
        (("--months", "13"), "months"),
        (("--months", "1,1"), "twice"),
        (("--months", "1", "--by", "season"), "not already narrowed"),
        (("--sector", 10, 10), "two different edges"),
        (("--sector", 0, 20), "only 0 sea states"),
        (("--sectors", 4), "--by sector"),
        (("--by", "year"), "season, month, sector"),
        (("--points", 0), "points must be"),
        (("--resamples", 5), "from 40"),
        (("--out", "run"), "results of a run"),
    ],
)
def test_bad_options_name_their_cause(command, site, options, cause):
    Path("run").mkdir()
    Path("run/results.json").write_text("{}")
    outcome = command("contour", site, *QUICK, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("table", "edit", "cause"),
    [
        ("hs", {"scale": 9.0}, "do not meet"),
        ("hs", {"body_hs": [2.0, 1.0]}, "rising values"),
        ("hs", {"distribution": "lonowe"}, 'body_hs belongs to distribution = "spliced"'),
        ("period", {"median": [3.0, 6.0]}, "log_mean or median"),
        ("period", {"residuals": {"hs": [1, 2], "normal": [0, 1], "values": [[0, 1]]}}, "a row for each"),
    ],
)
def test_a_copied_model_that_was_spoilt_is_refused(frame, table, edit, cause):
    fitted = longterm.contours({"environment": {"records": frame[:3000]}}, return_periods=[1], resamples=0)
    tables = {key: fitted["environment"][key] for key in ("hs", "period")}
    with pytest.raises(longterm.InputError, match=cause):
        longterm.contours({"environment": tables | {table: tables[table] | edit}})


def warnings_of(frame, resamples=0, **keys):
    study = {"environment": {"records": frame, **keys}}
    return " ".join(longterm.contours(study, return_periods=[100], resamples=resamples)["warnings"])


def test_a_false_period_in_a_storm_is_flagged(frame):
    spoilt = frame.assign(tp=8 + frame.hs / 2)
    assert "period_spike" not in longterm.read_records(spoilt).flagged
    spoilt.loc[frame.hs.idxmax(), "tp"] = 35
    assert longterm.read_records(spoilt).flagged["period_spike"] == 1
    assert "a period of 35 s" in warnings_of(spoilt)


def test_a_value_outside_its_own_interval_is_warned_of(frame):
    assert "outside its own interval" in warnings_of(frame.assign(hs=frame.hs.clip(upper=7)), resamples=40)
    assert "outside its own interval" not in warnings_of(frame, resamples=40)


def test_a_part_that_exceeds_the_whole_is_warned_of(frame):
    september = frame.time.dt.month == 9
    cyclones = frame.assign(hs=frame.hs.where(~september, 0.5 + (frame.hs / 2.9) ** 2.2), tp=frame.tp + 3)
    assert "no part can exceed the whole" in warnings_of(cyclones, months=[9])
    assert "no part can exceed the whole" not in warnings_of(cyclones, months=[6])
