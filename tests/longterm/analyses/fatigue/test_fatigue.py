"""`longterm fatigue`, on each kind of simulator."""

import csv
import json
import sys
import tomllib
from math import gamma
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import longterm
from environment.spectra.shapes import PiersonMoskowitz
from longterm.analyses.fatigue.places import between_directions, carried_over
from longterm.examples import FOLDER
from longterm.study.fatigue.keys import CurveKeys
from reliability.experiments.runs import run_seeds
from reliability.fatigue.counting import count_run
from reliability.fatigue.curves import Curve
from response.protocols import Place
from tests.fatigue_cases import long_term_mean
from tests.longterm.output.test_formats import assert_within, sample
from tests.studies import NORTH_SEA, holds

YEAR = 365.25 * 86400
SN = {"log_a": 12.0, "m": 3.0, "range_unit": "MPa"}
TABLE = "Hs (m)\\Tp (s),6-8,8-10,10-12\n0-2,300,200,0\n2-4,100,250,50\n4-6,0,60,40\n"
CELLS = [(1, 7, 0.3), (1, 9, 0.2), (3, 7, 0.1), (3, 9, 0.25), (3, 11, 0.05), (5, 9, 0.06), (5, 11, 0.04)]
MODEL = """import numpy as np

def history(hs, tp, seed):
    time = np.linspace(0, 1800, 7201)
    return time, {"stress": 5e6 * hs * np.cos(2 * np.pi * time / tp)}
"""
SOLVER = """import sys
hs, tp, seed = map(float, sys.argv[1:])
if FAILS:
    sys.exit("diverged")
turns = round(3600 / tp)
rows = (f"{1800 * at / turns},{5 * hs * (-1) ** at}\\n" for at in range(turns + 1))
open("out.csv", "w").write("Time [s],S [MPa]\\n" + "".join(rows))
"""


def sine_rate(hs, tp):
    """Of `MODEL`, on `SN`."""
    return (10 * hs) ** 3 / 1e12 / tp


def over_cells(rate, cells=CELLS):
    return YEAR * sum(share * rate(hs, tp) for hs, tp, share in cells)


def sine(hs, tp, seed):
    time = np.arange(0, 100.001 * tp, tp / 40)
    return time, {"stress": 5e6 * hs * np.cos(2 * np.pi * time / tp)}


def sine_study(environment=NORTH_SEA, series=sine, curve=SN, **keys):
    response = {"kind": "python", "series": series, "units": {"stress": "Pa"}}
    return {
        "environment": environment,
        "response": response,
        "fatigue": {"runs": 60, "curves": {"stress": curve}} | keys,
    }


@pytest.fixture
def scatter(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    return {"records": tmp_path / "table.csv"}


def damage(document, name="stress"):
    return document["responses"][name]["yearly_damage"]


def warned(document, words):
    return any(words in warning for warning in document["warnings"])


def test_a_function_over_a_joint_model_meets_the_integral():
    document = longterm.fatigue(sine_study(runs=200, max_hs=7, exposure=0.25))
    truth, states = long_term_mean(sine_rate, 7), document["responses"]["stress"]["sea_states"]
    assert holds(damage(document), 0.25 * 2920 * 10800 * truth)
    assert damage(document)["interval"][1] < 1.04 * damage(document)["value"]
    below = np.sum(states["damage_shares"][: states["hs_edges"].index(4.0)])
    assert below == approx(long_term_mean(sine_rate, 4) / truth, abs=0.02)
    assert document["warnings"] == []


def test_a_scatter_table_is_summed_over_its_cells(scatter):
    document = longterm.fatigue(sine_study(scatter, curve=SN | {"scf": 2, "design_factor": 10}, runs=200))
    found = document["responses"]["stress"]
    assert damage(document)["value"] == approx(8 * over_cells(sine_rate), rel=0.02)
    assert found["life_years"]["value"] == approx(1 / damage(document)["value"])
    assert found["design_life_years"]["value"] == approx(0.1 / damage(document)["value"])
    assert found["sea_states"]["damage_shares"][2][1] == approx(
        over_cells(sine_rate, CELLS[5:6]) / over_cells(sine_rate), rel=0.05
    )
    assert warned(document, "highest class of Hs")


def test_a_table_of_tz_is_run_at_its_tp_and_a_limit_cuts_a_class(tmp_path):
    (tmp_path / "tz.csv").write_text(TABLE.replace("Tp", "Tz"))
    study = sine_study({"records": tmp_path / "tz.csv", "spectrum": "pierson-moskowitz"}, runs=200, max_hs=5)
    cells = [(hs, tz / 0.7104, p) if hs < 5 else (4.5, tz / 0.7104, p / 2) for hs, tz, p in CELLS]
    document = longterm.fatigue(study)
    assert damage(document)["value"] == approx(over_cells(sine_rate, cells), rel=0.02)
    assert document["climate"]["share_below_max_hs"] == approx(0.95)


@pytest.mark.parametrize("kind", ["oscillator", "rao"])
def test_a_narrow_band_response_meets_the_closed_form(kind, scatter, tmp_path):
    omega = np.linspace(0.2, 3, 1401)
    gain = 1 / np.abs(1 - (omega / 0.8) ** 2 + 2j * 0.02 * omega / 0.8)
    response = {"kind": "oscillator", "natural_period": 2 * np.pi / 0.8, "damping_ratio": 0.02}
    if kind == "rao":
        rows = (f"displacement,{each},{size},0\n" for each, size in zip(omega, gain, strict=True))
        (tmp_path / "rao.csv").write_text("response,omega_rad_s,amplitude,phase_deg\n" + "".join(rows))
        response = {"kind": "rao", "rao": tmp_path / "rao.csv"}

    def narrow_band(hs, tp):
        spectrum = PiersonMoskowitz().density(omega, hs, tp) * gain**2
        m0, m2 = (np.trapezoid(spectrum * omega**order, omega) for order in (0, 2))
        return np.sqrt(m2 / m0) / (2 * np.pi) * (2 * np.sqrt(2 * m0)) ** 3 * gamma(2.5) / 1e12

    keys = {"runs": 120, "run_hours": 2, "curves": {"displacement": SN | {"scale": 1.0}}}
    study = {"environment": scatter | {"spectrum": "pierson-moskowitz"}, "response": response, "fatigue": keys}
    document = longterm.fatigue(study, jobs=2)
    assert damage(document, "displacement")["value"] == approx(over_cells(narrow_band), rel=0.08)
    assert kind == "rao" or longterm.fatigue(study, jobs=1) == document


def test_a_record_widens_the_interval(tmp_path):
    study = longterm.write_example("hindcast", tmp_path)
    environment = tomllib.loads(study.read_text())["environment"]
    files = str(tmp_path / environment["records"])
    document = longterm.fatigue(sine_study(environment | {"records": files}, runs=100))
    record, found = longterm.read_records(files), document["responses"]["stress"]
    assert holds(damage(document), YEAR * sine_rate(record.hs, record.period).mean())
    assert damage(document)["interval"][1] > found["interval_from_runs"][1]


def command_study(tmp_path, scatter, fails):
    (tmp_path / "solver.py").write_text(SOLVER.replace("FAILS", fails))
    response = {"kind": "command", "series": "out.csv", "channels": {"stress": "S"}, "transient": 0, "run_hours": 0.5}
    response["command"] = [sys.executable, "-S", str(tmp_path / "solver.py"), "{hs}", "{tp}", "{seed}"]
    return sine_study(scatter, runs=32) | {"response": response}


def test_a_command_gives_series_in_their_own_unit_and_one_failure_is_borne(tmp_path, scatter):
    document = longterm.fatigue(command_study(tmp_path, scatter, f"seed == {run_seeds(1, 20, 1)[0]}"), jobs=2)
    assert document["failed_runs"] == 1 and warned(document, "diverged")
    assert damage(document)["value"] == approx(over_cells(sine_rate), rel=0.15)
    assert document["responses"]["stress"]["unit"] == "MPa"


@pytest.mark.parametrize(("above", "words"), [(4, "runs failed, which is too many.*diverged"), (0, "first 5 runs")])
def test_a_command_that_fails_often_is_refused(tmp_path, scatter, above, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.fatigue(command_study(tmp_path, scatter, f"hs > {above}"))


def external_study(tmp_path, environment, states):
    for run, (hs, tp, *_) in enumerate(states):
        turns = np.arange(round(3600 / tp) + 1)
        rows = np.column_stack([1800 * turns / turns[-1], 5 * hs * (-1.0) ** turns * (1 + 0.01 * (run >= len(CELLS)))])
        np.savetxt(tmp_path / f"{run}.csv", rows, delimiter=",", header="Time [s],S [MPa]", comments="")
    rows = (f"{hs},{tp},{run + 1},{run}.csv\n" for run, (hs, tp, *_) in enumerate(states))
    (tmp_path / "runs.csv").write_text("hs,tp,seed,file\n" + "".join(rows))
    keys = {"runs": tmp_path / "runs.csv", "channels": {"stress": "S"}, "transient": 0, "run_hours": 0.5}
    return sine_study(environment) | {"response": {"kind": "external", **keys}}


def test_the_users_own_runs_stand_for_their_cells(tmp_path, scatter):
    document = longterm.fatigue(external_study(tmp_path, scatter, [*CELLS, (9, 15)]))
    assert damage(document) == {"value": approx(over_cells(sine_rate), rel=2e-3), "interval": None}
    assert warned(document, "no cell has two runs") and warned(document, "1 runs lie outside")
    twice = damage(longterm.fatigue(external_study(tmp_path, scatter, CELLS * 2)))
    assert twice["value"] == approx(over_cells(sine_rate) * (1 + 1.01**3) / 2, rel=2e-3) and twice["interval"]


def test_own_runs_that_leave_cells_bare_or_have_no_weights(tmp_path, scatter):
    assert warned(longterm.fatigue(external_study(tmp_path, scatter, CELLS[1:])), "1 filled cells")
    assert warned(
        longterm.fatigue(external_study(tmp_path, scatter, [(hs - 0.5, tp) for hs, tp, _ in CELLS])), "off the"
    )
    with pytest.raises(longterm.InputError, match=r"have no run.*\(5, 9\), \(5, 11\)"):
        longterm.fatigue(external_study(tmp_path, scatter, CELLS[:5]))
    with pytest.raises(longterm.InputError, match="no weights in a joint model"):
        longterm.fatigue(external_study(tmp_path, NORTH_SEA, CELLS))


def write_study(folder, model=MODEL, name="stress"):
    (folder / "model.py").write_text(model)
    (folder / "table.csv").write_text(TABLE)
    (folder / "study.toml").write_text(
        'title = "<b>Weld</b>"\n[environment]\nrecords = "table.csv"\n'
        '[response]\nkind = "python"\nseries = "model.py:history"\nrun_hours = 0.5\nunits = { stress = "Pa" }\n'
        f'[fatigue]\nruns = 40\nmax_hs = 6\n[fatigue.curves."{name}"]\nseries = "stress"\n'
        'standard = "dnv-rp-c203-2016"\ndetail = "D"\nmedium = "air"\n'
    )
    return folder / "study.toml"


@pytest.mark.painted
def test_the_command_writes_what_it_prints_and_keeps_format_1(command, tmp_path):
    document = command("fatigue", write_study(tmp_path, name="=weld"), "--out", "out", "--json").json
    assert json.loads(Path("out/fatigue.json").read_text()) == document
    assert_within(sample("fatigue-1.json"), document)
    page = Path("out/fatigue.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Weld" in page and page.count("data:image/png") == 4
    (summary,) = csv.DictReader(Path("out/fatigue.csv").read_text().splitlines())
    assert (summary["response"], float(summary["yearly_damage"])) == ("'=weld", damage(document, "=weld")["value"])
    runs = csv.DictReader(Path("out/fatigue_runs.csv").read_text().splitlines())
    hourly = sum(float(run["weight"]) * float(run["'=weld_damage_per_hour"]) for run in runs)
    assert hourly * YEAR / 3600 == approx(damage(document, "=weld")["value"])
    assert "Life, years" in command("fatigue", "study.toml").out


def test_a_series_function_alone_gives_maxima_too(tmp_path):
    study = write_study(tmp_path)
    assert longterm.simulate(study, hs=3, tp=9)["responses"]["stress"]["maxima"] == [15e6]
    study.write_text(study.read_text().replace("run_hours = 0.5", ""))
    with pytest.raises(longterm.InputError, match="last 1800 s, not 10800 s"):
        longterm.simulate(study, hs=3, tp=9)


@pytest.mark.parametrize("winter_kept", [1.0, 0.6])
def test_gaps_in_the_stormy_months_are_warned_of(winter_kept, tmp_path, monkeypatch):
    monkeypatch.setattr("longterm.analyses.fatigue.climate.RESAMPLES", 0)
    rng, time = np.random.default_rng(1), np.arange("2001", "2006", 3, dtype="datetime64[h]")
    is_winter = time.astype("datetime64[M]").astype(int) % 12 < 3
    hs = (0.3 + rng.weibull(2, len(time))) * np.where(is_winter, 3, 1.5)
    tp = 5 * hs**0.4 * rng.lognormal(0.2, 0.1, len(time))
    kept = ~is_winter | (np.arange(len(time)) < winter_kept * len(time))
    rows = (f"{at}:00,{h:.2f},{t:.2f}\n" for at, h, t in zip(time[kept], hs[kept], tp[kept], strict=True))
    (tmp_path / "record.csv").write_text("time,hs,tp\n" + "".join(rows))
    warnings = longterm.fatigue(sine_study({"records": tmp_path / "record.csv"}))["warnings"]
    said = [float(each.partition("would do about ")[2][:4]) for each in warnings if "Covered evenly" in each]
    rates = sine_rate(hs, tp)
    assert said == approx([rates.mean() / rates[kept].mean()] * (winter_kept < 1), abs=0.03)


def test_a_resultant_loses_damage_and_is_warned_of(scatter):
    def both(hs, tp, seed):
        time, series = sine(hs, tp, seed)
        return time, series | {"resultant": np.abs(series["stress"])}

    study = sine_study(scatter, both, curves={"stress": SN, "weld": SN | {"series": "resultant"}})
    study["response"]["units"]["resultant"] = "Pa"
    found = longterm.fatigue(study)
    signed, folded = (each["yearly_damage"]["value"] for each in found["responses"].values())
    assert folded == approx(signed / 4)
    assert [warning.partition(":")[0] for warning in found["warnings"] if "has no sign" in warning] == ["weld"]


def test_the_riser_example_in_brief():
    study = tomllib.loads((FOLDER / "riser-fatigue" / "study.toml").read_text(encoding="utf-8"))
    study["response"]["vessel"]["rao"] = FOLDER / "riser-fatigue" / "semi_rao.csv"
    study["fatigue"] |= {"runs": 24, "run_hours": 0.05}
    study["fatigue"]["curves"]["foot"] = study["fatigue"]["curves"]["stress"] | {"series": "stress", "z": [-312, -311]}
    found = longterm.fatigue(study)["responses"]
    damages = np.array(found["lower_angle_deg"]["by_direction"]["yearly_damage"])
    # In one plane the angle goes as the cosine of the direction, and the damage as a power of that between the slopes.
    assert 0.5**2.52 <= damages[2] / damages[0] <= 0.5**1.49 and damages[4] < 1e-20
    assert found["foot"]["yearly_damage"]["value"] == approx(found["stress"]["by_height"]["yearly_damage"][0])


@pytest.mark.parametrize("worst", [0.0, 30.0, 170.0])
def test_the_peak_between_two_planes_is_estimated(worst):
    planes = 22.5 * np.arange(8)
    damages = np.abs(np.cos(np.radians(planes - worst))) ** 5
    found = between_directions([Place(None, plane) for plane in planes], damages)
    assert found == approx(1 / damages.max() - 1, abs=0.015)


def test_counts_at_other_heights_are_interpolated():
    series = np.array([[0.0, size] for size in (2, 6, 10, 30)])
    count = count_run(series, 4, 1.0, Curve(log_a=0, m=1))
    own = [Place(0.0, 0.0), Place(0.0, 90.0), Place(4.0, 0.0), Place(4.0, 90.0)]
    moved = carried_over(count, own, [Place(1.0, 0.0), Place(4.0, 90.0), Place(2.0, 90.0)])
    assert moved.damage == approx([2, 15, 9]) and moved.cycles.sum(axis=1) == approx([0.5] * 3)


@pytest.mark.parametrize(
    ("keys", "unit", "size"),
    [
        (SN, "Pa", 1e8),
        (SN, "N/mm^2", 100),
        (SN | {"range_unit": "ksi"}, "MPa", 689.476),
        (SN | {"range_unit": "deg"}, "rad", np.radians(100)),
        ({"log_a": 12.0, "m": 3.0, "amplitude_unit": "MPa"}, "kPa", 2e5),
        (SN | {"scale": 0.5, "scf": 2.0, "thickness_factor": 1.25}, "kN m", 80),
    ],
)
def test_a_curve_meets_its_series_in_any_unit(keys, unit, size):
    assert CurveKeys.model_validate(keys).for_series(unit).cycles_to_failure(size) == approx(1e6, rel=1e-5)


def giving(values):
    return lambda hs, tp, seed: (np.arange(1000.0), {"stress": values(hs, np.arange(1000.0), seed)})


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (lambda hs, time, seed: 1e6 * hs * np.sin(time), "sampled too coarsely"),
        (lambda hs, time, seed: 0 * time, "no cycles"),
        (lambda hs, time, seed: 1e9 * hs * np.sin(time / 9), "low-cycle"),
        (lambda hs, time, seed: hs * np.sin(time / 9), "next to nothing"),
        (lambda hs, time, seed: np.exp(hs) * np.sin(time / 9), "once in a thousand years"),
        (
            lambda hs, time, seed: 10.0 ** np.random.default_rng(seed).normal(6) * hs * np.sin(time / 9),
            "a few runs do most",
        ),
    ],
    ids=["coarse", "still", "huge", "tiny", "edge", "bursts"],
)
def test_doubtful_results_are_warned_of(values, words):
    assert warned(longterm.fatigue(sine_study(series=giving(values))), words)


def test_a_burst_that_only_the_survey_met_is_warned_of():
    sizes = iter([1e9, *[1e6] * 59])
    study = sine_study(series=giving(lambda hs, time, seed: next(sizes) * np.sin(time / 9)))
    assert warned(longterm.fatigue(study), "gave far more damage than the others")


def test_damage_in_breaking_seas_is_warned_of():
    assert warned(longterm.fatigue(sine_study(NORTH_SEA | {"depth": 10})), "would break in 10 m")


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (sine_study() | {"fatigue": None}, "this table is missing"),
        (sine_study(curve={"log_a": 12, "m": 3}), "range_unit"),
        (sine_study(curve=SN | {"range_unit": "Pa"}), "as no real material"),
        (sine_study(curve=SN | {"scale": 1e-6}), "Remove scale"),
        (sine_study(curve=SN | {"range_unit": "deg"}), "the series is in Pa and the curve in deg"),
        (sine_study(curve=SN | {"series": "stres"}), "Did you mean 'stress'"),
        (sine_study(curve=SN | {"z": [0, 1]}), "Remove z"),
        (sine_study(curve={"detail": "D"}), "all three"),
        (sine_study(max_hs=0.2), "hardly ever"),
        (sine_study(run_hours=1), "Leave this key out"),
        (sine_study(series=lambda hs, tp, seed: 1.0), "Return the times"),
        (sine_study(series=lambda hs, tp, seed: ([0, 20], [1, np.nan])), "NaN"),
        (sine_study(series=lambda hs, tp, seed: ([0, 20, 10], [1, 2, 3])), "do not rise"),
        (sine_study(series=lambda hs, tp, seed: ([0, 1], {"stress": [1, 2]})), "lasts only 1 s"),
        (sine_study() | {"response": {"kind": "python", "series": sine}}, "states no unit"),
        (sine_study() | {"response": {"kind": "python", "function": sine}}, "Add series"),
        (sine_study(NORTH_SEA | {"depth": 99}) | {"response": {"kind": "crest"}}, '"crest" gives none'),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_input_is_named(study, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.fatigue(study)
