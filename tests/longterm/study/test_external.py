"""Plan, fill and run, with the runs made outside."""

import csv
import io
import runpy
import sys
import tomllib

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import longterm
from reliability.extremes.gumbel import Gumbel
from tests.studies import NORTH_SEA, by_plain_sum, holds, north_sea_states

BETA = 4.497  # of the contour at q = 0.01


def size(hs, tp):
    return 100 * hs * (1 + 0.5 * np.exp(-(((tp - 12) / 3) ** 2)))


def solver(hs, tp, seed):
    return size(hs, tp) * (1 + 0.07 * np.random.default_rng(seed).gumbel())


@pytest.fixture
def outside(tmp_path):
    def study(response=(), **analysis):
        keys = {"kind": "external", "runs": tmp_path / "runs.csv", "responses": ["moment"], **dict(response)}
        return {"environment": NORTH_SEA, "response": keys, "analysis": {"q": 0.01, "form": False, **analysis}}

    return study


def fill_in_a_spreadsheet(path, *, leave=(), fail=()):
    """Fills the empty cells, adds notes, sorts, and saves as Excel does in much of Europe."""
    text = path.read_bytes().decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text), delimiter=";" if ";" in text else ","))
    for row in rows:
        row.update({key: row[key].replace(",", ".") for key in ("hs", "tp", "weight", "moment")})
        if not row["moment"] and int(row["run"]) not in leave:
            moment = solver(float(row["hs"]), float(row["tp"]), int(row["seed"]))
            row["moment"], row["notes"] = "crashed" if int(row["run"]) in fail else f"{moment:.1f}", "kjørt; på natt"
        for key in ("hs", "tp", "weight", "moment"):
            row[key] = f"{float(row[key]):.6G}".replace(".", ",") if row[key][:1].isdigit() else row[key]
    saved = io.StringIO()
    writer = csv.DictWriter(saved, dict.fromkeys([*rows[0], "notes"]), delimiter=";")
    writer.writeheader()
    writer.writerows(sorted(rows, key=lambda row: row["tp"]))
    path.write_bytes(saved.getvalue().encode("utf-8-sig"))
    return path.read_bytes()


def test_plan_fill_and_run_twice_with_a_spreadsheet_in_between(outside, tmp_path):
    study, table = outside(), tmp_path / "runs.csv"
    truth = by_plain_sum(lambda hs, tp: Gumbel(size(hs, tp), 0.07 * size(hs, tp)), 0.01)
    assert len(longterm.plan(study)["added"]) == 60
    waiting = longterm.plan(study)
    assert (waiting["added"], waiting["waiting"]) == ([], 60)

    saved = fill_in_a_spreadsheet(table, leave=[7], fail=[3, 4])
    results = longterm.run(study)
    first = results.to_dict()
    assert (first["runs"], len(first["failed_runs"]), len(first["missing_runs"])) == (57, 2, 1)
    assert "2 of 60 runs failed" in results.warnings[0]
    assert "1 of 60 runs have no result" in results.warnings[1]
    for run in first["failed_runs"]:
        assert "crashed" in saved.decode().splitlines()[run["line"] - 1]
    results.write(tmp_path)  # the results have a runs.csv of their own
    assert table.read_bytes() == saved

    second_plan = longterm.plan(study, runs=300)
    assert table.read_bytes().startswith(saved)
    assert len(table.read_bytes().splitlines()) == 361
    saved = fill_in_a_spreadsheet(table)
    second = longterm.run(study).to_dict()
    assert (second["runs"], len(second["failed_runs"]), second["missing_runs"]) == (358, 2, [])
    assert table.read_bytes() == saved

    before, after = (each["responses"]["moment"]["levels"][0] for each in (first, second))
    assert holds(before["long_term"], truth)
    assert holds(after["long_term"], truth)
    assert after["uncertainty"]["runs"] < 0.7 * before["uncertainty"]["runs"]
    assert after["uncertainty"]["runs"] / truth == approx(second_plan["expected_half_width"], rel=0.5)
    assert before["uncertainty"]["more_runs"][0]["runs"] == 114


def test_plans_repeat_the_worst_state_and_end_at_the_budget_with_runs_for_sampling(outside, tmp_path):
    study, sizes = outside(max_runs=200, sampling_runs=3000), []
    while (plan := longterm.plan(study))["added"]:
        sizes.append(len(plan["added"]))
        fill_in_a_spreadsheet(tmp_path / "runs.csv")
    assert (sizes, "max_runs" in plan["reason"]) == ([60, 60, 80, 3000], True)
    [level] = longterm.run(study).to_dict()["responses"]["moment"]["levels"]
    assert level["contour"]["gumbel"]["count"] == 19
    truth = by_plain_sum(lambda hs, tp: Gumbel(size(hs, tp), 0.07 * size(hs, tp)), 0.01)
    assert holds(level["methods"]["importance_sampling"], truth)
    stormier = study | {"environment": NORTH_SEA | {"hs": NORTH_SEA["hs"] | {"scale": 2.1}}}
    assert "weights do not suit this study" in " ".join(longterm.run(stormier).warnings)
    assert longterm.plan(outside(precision=0.2, max_runs=9000))["reason"] == "the runs have reached analysis.precision"


def test_a_response_that_always_fails_neither_stops_the_aiming_nor_breaks_the_budget(outside, tmp_path):
    study, table, purposes = outside({"responses": ["moment", "angle"]}, max_runs=100), tmp_path / "runs.csv", []
    rows = ["hs,tp,seed,moment,angle"]
    for _ in range(3):
        table.write_text("\n".join(rows) + "\n")
        added = longterm.plan(study)["added"]
        rows += [f"{c['hs']},{c['tp']},{c['seed']},{solver(c['hs'], c['tp'], c['seed'])},NaN" for c in added]
        purposes += [case["purpose"] for case in added]
    assert (len(purposes), "aimed" in purposes) == (100, True)
    assert "100 of 100 runs failed for angle" in longterm.run(study).warnings[0]


def write_runs(path, states, seeds):
    cases = [state for state in zip(*states, strict=True) for _ in range(seeds)]
    rows = [(hs, tp, solver(hs, tp, seed)) for seed, (hs, tp) in enumerate(np.round(cases, 2).tolist())]
    path.write_text("Hs,Tp,moment\n" + "".join(f"{hs},{tp},{x}\n" for hs, tp, x in rows))
    return np.array(rows)


def on_contour(angles, radius=BETA):
    return north_sea_states(radius * np.cos(angles), radius * np.sin(angles))


def test_runs_on_one_contour_give_the_contour_method_and_no_more(outside, tmp_path):
    rows = write_runs(tmp_path / "runs.csv", on_contour(np.linspace(-1.3, 1.0, 13)), 20)
    results = longterm.run(outside({"run_hours": 1.0}, q=[0.01, 1e-4]))
    run, other = results.to_dict()["responses"]["moment"]["levels"]
    assert "lie only on a contour, so there is no long-term value" in results.warnings[0]
    assert run["long_term"] == run["contour"]["equivalent_percentile"] == {"value": None, "interval": None}
    worst = rows.reshape(13, 20, 3)[rows[:, 2].reshape(13, 20).mean(axis=1).argmax()]
    assert [*run["contour"]["worst"].values()] == worst[0, :2].tolist()
    scale = worst[:, 2].std(ddof=1) * np.sqrt(6) / np.pi
    wanted = worst[:, 2].mean() + scale * (2.250367 + np.log(3) - np.euler_gamma)
    assert run["contour"]["percentiles"]["0.9"]["value"] == approx(wanted)
    assert (other["contour"]["worst"], other["contour"]["median"]["value"]) == (None, None)
    assert "no run lies on this contour" in results.warnings[-1]
    assert "raised to the power 3" in results.write(tmp_path / "out").read_text()
    assert {case["purpose"] for case in longterm.plan(outside())["added"]} == {"survey"}


@pytest.mark.parametrize(
    ("states", "seeds", "words"),
    [
        (on_contour(np.array([-0.4])), 30, "all 30 runs are in one sea state"),
        (on_contour(np.linspace(-1, 1, 40), radius=3.5), 1, "only on a contour"),
        (([5, 9, 12, 7], [9, 12, 15, 14]), 10, "40 runs in 4 sea states are too few"),
        ((np.linspace(3, 18, 20), np.full(20, 14.0)), 3, "along one line"),
        ((np.full(20, 9.0), np.linspace(9, 18, 20)), 3, "along one line"),
    ],
    ids=["one state", "another contour", "few", "one period", "one height"],
)
def test_runs_that_cannot_give_a_long_term_value_give_none(outside, tmp_path, states, seeds, words):
    write_runs(tmp_path / "runs.csv", states, seeds)
    results = longterm.run(outside())
    response = results.to_dict()["responses"]["moment"]
    assert words in results.warnings[0]
    assert response["levels"][0]["long_term"]["value"] is None
    assert sum(state["runs"] for state in response["sea_states"]) == len(states[0]) * seeds
    if "one sea state" in words:
        assert response["sea_states"][0]["return_period"] == approx(100, rel=0.05)
        assert "nothing shows that it is the worst" in results.warnings[1]


def test_runs_on_many_contours_fill_the_sea_states_between(outside, tmp_path):
    years = np.geomspace(0.1, 1e4, 6)
    radii = np.repeat(stats.norm.isf(1 / (2920 * years)), 20)
    write_runs(tmp_path / "runs.csv", on_contour(np.linspace(-1.4, 1.2, 120).reshape(20, 6).T.ravel(), radii), 1)
    study = outside() | {"analysis": {"return_periods": years, "form": False}}
    assert all(level["long_term"]["value"] for level in longterm.run(study).to_dict()["responses"]["moment"]["levels"])


def test_a_grid_of_high_seas_alone_is_told_what_it_may_miss(outside, tmp_path):
    hs, tp = np.meshgrid([11, 13, 15, 17], [15, 16, 17, 18, 19])
    write_runs(tmp_path / "runs.csv", (hs.ravel(), tp.ravel()), 4)
    assert "no run lies anywhere near" in " ".join(longterm.run(outside()).warnings)


def test_the_example_runs_as_it_comes_and_after_another_round(command, tmp_path):
    study = longterm.write_example("external", tmp_path)
    study.write_text(study.read_text().replace("q = [1e-2, 1e-4]", "q = 1e-2"))
    assert "Added 120 runs" in command("plan", study).out
    assert len(command("run", study, "--json").json["missing_runs"]) == 120
    runpy.run_path(str(study.with_name("solver.py")), run_name="__main__")
    done = command("run", study)
    assert (done.code, "least tension (kN)" in done.out, "the 240 runs" in " ".join(done.out.split())) == (
        0,
        True,
        True,
    )


def test_what_cannot_be_planned_or_run_is_refused(command, study, tmp_path):
    assert 'Set kind = "external"' in command("plan", study("crest")).err
    path = study("external")
    assert "from 1 to" in command("plan", path, "--runs", 0).err
    assert "`longterm plan` says which" in command("simulate", path, "--hs", 5, "--tp", 9).err
    path.with_name("runs.csv").unlink()
    refused = command("run", path)
    assert (refused.code, "holds no finished run" in refused.err) == (2, True)


def test_no_result_replaces_the_table(outside, tmp_path):
    write_runs(tmp_path / "contours.csv", on_contour(np.array([0.0])), 5)
    before = (tmp_path / "contours.csv").read_bytes()
    with pytest.raises(longterm.InputError, match="a result would replace it"):
        longterm.run(outside({"runs": tmp_path / "contours.csv"})).write(tmp_path)
    assert (tmp_path / "contours.csv").read_bytes() == before


@pytest.mark.parametrize("failing", [0.1, 0.8])
def test_a_command_that_fails_now_and_then_is_reported_and_one_that_mostly_fails_is_stopped(tmp_path, failing):
    (tmp_path / "model.py").write_text(
        "import sys\n"
        "hs, tp, seed = map(float, sys.argv[1:])\n"
        f"if seed % 1000 < {1000 * failing} and tp > 7: sys.exit('diverged')\n"
        "print(hs * (1 + seed % 97 / 500))\n"
    )
    arguments = [sys.executable, "-S", str(tmp_path / "model.py"), "{hs}", "{tp}", "{seed}"]
    study = tomllib.loads("[analysis]\nq = 0.01\nmax_runs = 70\nform = false")
    study |= {"environment": NORTH_SEA, "response": {"kind": "command", "command": arguments}}
    if failing > 0.5:
        with pytest.raises(longterm.InputError, match=r"most runs fail.*diverged"):
            longterm.run(study, jobs=2)
        return
    results = longterm.run(study, jobs=2).to_dict()
    assert results["runs"] + len(results["failed_runs"]) == 70
    assert results["failed_runs"]
    assert all("diverged" in run["reason"] and run["seed"] % 1000 < 100 for run in results["failed_runs"])
    assert "runs failed" in results["warnings"][0]
    assert results["responses"]["response"]["levels"][0]["long_term"]["value"] == approx(15.2 * 1.11, rel=0.06)
