import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import longterm
from environment.sea_states import SeaStates
from longterm.examples.synthetic import MODEL
from longterm.folder.writing import RESULT_FILES
from longterm.study.loading import load_study
from tests.shared import real_data, reference
from tests.studies import holds

FILES = {
    "results.json",
    "report.html",
    "design_values.csv",
    "methods.csv",
    "contours.csv",
    "contour_bands.csv",
    "design_points.csv",
    "exceedance.csv",
    "contributions.csv",
    "runs.csv",
    "study_keys.csv",
    "file_hashes.csv",
    *(f"figure_{name}.csv" for name in ("record", "outside", "hs_quantiles", "period_quantiles", "extreme_hs")),
    *(f"figure_{name}.csv" for name in ("oscillators", "worst_sea_state", "gumbel_paper", "design_wave")),
}
SMALL = ("max_runs = 8000", "max_runs = 200")
SHORT = ("[environment]", "[environment]\nstate_hours = 0.2"), ("q = [1e-2, 1e-4]", "q = 1e-2")


def rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def recorded(path, pattern):
    """Puts a record in place of the study's own model."""
    files = [file.as_posix() for file in real_data(pattern)]
    path.write_text(re.sub(r"# records.*?(?=\[response\])", f"records = {files}\n", path.read_text(), flags=re.S))
    return path


@pytest.mark.painted
def test_the_demo(command, study, monkeypatch):
    """With an eighth of its runs, so its intervals are up to √8 times the 4% of `benchmarks/speed.py study`."""
    short = study("drilling-riser", ("max_runs = 8000", "max_runs = 1000"))
    monkeypatch.setattr("longterm.examples.FOLDER", short.parents[1])
    outcome = command("demo")
    assert {path.name for path in Path("longterm-demo").glob("[!.]*")} == FILES | {"runs.sqlite"}
    assert RESULT_FILES == FILES
    assert "Matching percentile" in outcome.out
    assert str(Path("longterm-demo/report.html").resolve()) in outcome.out
    results = json.loads(Path("longterm-demo/results.json").read_text())
    assert len(rows("longterm-demo/runs.csv")) == results["runs"] == 1000
    # By brute-force importance sampling: benchmarks/riser_check.py
    brute = {"moment": [7.006e6, 8.515e6], "lower_angle_deg": [6.646, 8.975], "upper_angle_deg": [8.861, 11.45]}
    for name, values in brute.items():
        levels = results["responses"][name]["levels"]
        assert [level["q"] for level in levels] == [1e-2, 1e-4]
        for level, value in zip(levels, values, strict=True):
            assert holds(level["long_term"], value)
            assert np.ptp(level["long_term"]["interval"]) < 0.04 * 8**0.5 * value


def test_run_prints_what_it_stores_and_every_file_agrees(command, study):
    results = command("run", study("crest"), "--out", "out", "--json").json
    assert results == json.loads(Path("out/results.json").read_text())
    levels = results["responses"]["crest"]["levels"]
    assert [float(row["long_term"]) for row in rows("out/design_values.csv")] == [
        level["long_term"]["value"] for level in levels
    ]
    curve = {float(row["value"]): float(row["q"]) for row in rows("out/exceedance.csv")}
    assert [curve[level["long_term"]["value"]] for level in levels] == approx([1e-2, 1e-4], rel=1e-4)
    assert max(float(row["hs"]) for row in rows("out/contours.csv")) == approx(levels[1]["hs"])
    assert sum(float(row["share"]) for row in rows("out/contributions.csv")) == approx(2, abs=0.01)
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert page.count('src="data:image/png') == 8
    assert not re.search(r"https?:|<script", page)
    assert f"{levels[0]['long_term']['value']:.2f}" in page


@pytest.mark.parametrize("function", [None, "np.random.seed(seed); return hs * (1 + 0.1 * np.random.gumbel())"])
def test_the_jobs_and_the_folder_do_not_change_the_results(command, study, function):
    path = study("crest", function=function) if function else study("drilling-riser", SMALL, *SHORT)
    for jobs in (1, 2):
        assert command("run", path, "--out", f"out{jobs}", "--jobs", jobs).code == 0
    assert Path("out1/results.json").read_bytes() == Path("out2/results.json").read_bytes()


def test_the_hindcast_example_finds_the_model_that_made_it(command, study):
    path = study("hindcast")
    assert "Synthetic" in path.with_name("synthetic_hindcast.csv").read_text()[:20]
    fitted = command("run", path, "--json").json["responses"]["crest"]["levels"]
    period = {"kind": "tp", "log_mean": MODEL.period.log_mean, "log_variance": MODEL.period.log_spread}
    exact = {"environment": {"depth": 110, "hs": vars(MODEL.hs), "period": period}, "response": {"kind": "crest"}}
    table = longterm.run(exact | {"analysis": {"return_periods": [1, 100]}}).table()
    for level, truth in zip(fitted, table.itertuples(), strict=True):
        for estimate, value in ((level["long_term"], truth.long_term), (level["contour"]["factor"], truth.factor)):
            assert estimate["interval"][0] < value < estimate["interval"][1]


@pytest.mark.slow
def test_the_riser_on_nora10(command, study):
    results = command("run", recorded(study("drilling-riser", SMALL), "metocean/nora10/*.txt"), "--json").json
    assert results["environment"]["records"]["used"] == 64280
    likely, rare = (level["long_term"] for level in results["responses"]["moment"]["levels"])
    assert 4.9e6 < likely["interval"][0] < likely["value"] < likely["interval"][1] < rare["interval"][1]


def test_the_crest_on_a_buoy_record_agrees_with_a_sum_over_its_rows(command, study):
    path = study("crest", ("q = [1e-2, 1e-4]", "return_periods = [1]"), ("133.0", "48.0"))
    [level] = command("run", recorded(path, "metocean/ndbc-44014/*.gz"), "--json").json["responses"]["crest"]["levels"]
    record = longterm.read_records(real_data("metocean/ndbc-44014/*.gz"))
    law = load_study(path).structure().model["crest"].short_term(SeaStates(record.hs, record.period))
    low, high = (2920 * np.mean(-np.expm1(law.log_cdf(level["long_term"]["value"] * f))) for f in (1.02, 0.98))
    assert low < 1 < high


def test_records_and_contours(command, study):
    folder = study("hindcast").parent
    found = command("records", folder / "*.csv", "--json").json
    assert (found["rows"], found["used"], found["dropped"], found["period_kind"], found["step_hours"]) == (
        43824,
        43824,
        {},
        "tp",
        3,
    )
    direct = command(
        "contour", folder / "synthetic_hindcast.csv", "--return-period", 1, "--return-period", 100, "--json"
    ).json
    assert direct["contours"] == command("contour", folder / "study.toml", "--json").json["contours"]
    assert max(direct["contours"][0]["hs"]) == approx(MODEL.hs.from_normal(3.396), rel=0.05)
    assert "43,824" in command("records", folder / "*.csv").out
    assert f"{direct['contours'][1]['hs'][0]:.2f} (" in command("contour", folder / "study.toml").out


def test_gumbel(command):
    wanted = reference("gumbel")
    Path("maxima.csv").write_text("\n".join(map(str, ["moment", *wanted["sample"]])))
    found = command("gumbel", "maxima.csv", "--percentile", 0.9, "--method", "ml", "--json").json
    assert found["percentiles"]["0.9"]["value"] == approx(wanted["fits"]["likelihood"]["p90"], rel=1e-5)
    assert re.search(r"Percentile 90% +3986 \(379\d to 432\d\)", command("gumbel", "maxima.csv").out)


def test_inspect_and_simulate(command, study):
    path = study("drilling-riser")
    assert "6.257" in command("inspect", path).out
    assert "lower_angle_deg" in command("simulate", path, "--wave-height", 10, "--wave-period", 12).out
    few, more = (
        command("simulate", path, "--hs", 8, "--tp", 12, "--seeds", n, "--duration", 600, "--json").json
        for n in (3, 20)
    )
    assert few["responses"]["moment"]["maxima"] == more["responses"]["moment"]["maxima"][:3]
    assert more["simulated_seconds"] == 12_000


def test_simulating_a_distribution_model_samples_it():
    case = reference("waves")["forristall"]["cases"][1]
    crest = {"environment": {"depth": case["d"], "gamma": 3.3}, "response": {"kind": "crest"}}
    maxima = longterm.simulate(crest, hs=case["Hs"], tp=case["Tp"], seeds=4000)["responses"]["crest"]["maxima"]
    assert np.quantile(maxima, [0.5, 0.9]) == approx([case["max_median"], case["max_p90"]], rel=0.01)
    oscillator = {"response": {"kind": "oscillator", "natural_period": 8, "damping_ratio": 0.05}}
    assert longterm.simulate(oscillator, wave_height=2, wave_period=8)["responses"]["displacement"]["maxima"] == approx(
        [10]
    )


def test_a_users_prints_stay_out_of_the_json(command, study):
    body = "print('hi'); __import__('os').write(1, b'ho'); return hs + np.random.default_rng(seed).gumbel()"
    assert command("run", study("crest", function=body), "--json").json["runs"] == 120


def test_examples_are_listed_and_an_edited_one_is_never_overwritten(command, study):
    assert all(name in command("example").out for name in ("drilling-riser", "crest", "hindcast"))
    path = study("crest", ("133.0", "90.0"))
    assert command("example", "crest", path.parent).code == 2
    assert "90.0" in path.read_text()


def test_help_loads_no_heavy_library():
    heavy = {"numpy", "numba", "pandas", "matplotlib"}
    script = f"import sys, longterm.cli.app; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_a_clash_of_package_names_is_named(tmp_path):
    (tmp_path / "reliability.py").write_text("")
    done = subprocess.run([sys.executable, "-m", "longterm", "example"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2
    assert "virtual environment" in done.stderr
    assert "Traceback" not in done.stderr
