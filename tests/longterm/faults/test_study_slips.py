"""Keys of [environment] and [analysis] that contradict each other, are off by a unit, or are ignored."""

import tomllib

import numpy as np
import pytest

import longterm
from longterm.examples import FOLDER
from tests.studies import example

FOOT = 0.3048
CURVE = {"log_a": 12.164, "m": 3, "range_unit": "MPa", "scale": 5}
OSCILLATOR = {"kind": "oscillator", "natural_period": 8, "damping_ratio": 0.05}


def crest(environment=(), analysis=()):
    study = example("crest")
    study["environment"] |= dict(environment)
    study["analysis"] = {"form": False, "design_storm": False, **(dict(analysis) or {"q": 1e-2})}
    return study


def fatigue_study(**environment):
    fatigue = {"runs": 24, "run_hours": 0.2, "curves": {"displacement": CURVE}}
    return crest(environment) | {"response": OSCILLATOR, "fatigue": fatigue}


def one_with(warnings, *words):
    return sum(all(word in warning for word in words) for warning in warnings) == 1


def sea_states(count=3000):
    """Of a mild site, whose heights in feet still pass for metres."""
    rng = np.random.default_rng(1)
    hs = 0.2 + 0.9 * rng.weibull(1.5, count)
    return hs, 5.4 * np.sqrt(hs + 0.1) * rng.lognormal(0, 0.06, count) * hs**-0.15


def scatter_table(path, metres_per_unit=1.0):
    hs, tp = sea_states()
    step = 0.25 if metres_per_unit == 1 else 1
    counts, hs_edges, tp_edges = np.histogram2d(hs / metres_per_unit, tp, [step * np.arange(20), np.arange(2, 15)])
    rows = [["Hs\\Tp", *(f"{low:g}-{low + 1:g}" for low in tp_edges[:-1])]]
    rows += [[f"{low:g}-{low + step:g}", *map("{:g}".format, row)] for low, row in zip(hs_edges, counts, strict=False)]
    path.write_text("\n".join(map(",".join, rows)))
    return path


def on_records(study, path):
    del study["environment"]["hs"], study["environment"]["period"]
    study["environment"]["records"] = path
    return study


def test_a_third_of_a_year_is_named_by_run_and_contour():
    study = crest({"state_hours": 1, "states_per_year": 2920})
    assert one_with(longterm.run(study).warnings, "states_per_year", "state_hours", "a third of a year")
    assert one_with(longterm.contours(study)["warnings"], "a third of a year")


@pytest.mark.parametrize("from_table", [False, True])
def test_a_third_of_a_year_is_named_by_fatigue(tmp_path, from_table):
    study = fatigue_study(state_hours=1, states_per_year=2920)
    if from_table:
        on_records(study, scatter_table(tmp_path / "scatter.csv"))
    assert one_with(longterm.fatigue(study, jobs=1)["warnings"], "a third of a year", "3 times too long")


def test_a_third_of_a_year_is_named_by_an_envelope():
    found = longterm.sweep(crest({"state_hours": 1, "states_per_year": 2920}), envelope=True, limits={"crest": 8})
    assert one_with(found["warnings"], "a third of a year")


def test_no_example_gives_both_keys():
    for path in FOLDER.glob("*/study.toml"):
        keys = tomllib.loads(path.read_text(encoding="utf-8"))["environment"]
        assert not {"state_hours", "states_per_year"} <= keys.keys(), path


def test_a_given_model_in_feet_is_named():
    study = crest({"depth": 436.0, "hs": {"scale": 7.276, "shape": 1.2423}})
    assert one_with(longterm.run(study).warnings, "environment.hs", "55.9 m", "feet", "17.0 m")
    study["analysis"]["q"] = 1e-4
    with pytest.raises(longterm.InputError, match="in feet"):
        longterm.run(study)


def test_a_mild_model_in_feet_is_known_by_its_steepness():
    def warnings(unit):
        period = {"kind": "tz", "median": [2.5, 7 * unit**0.5], "log_sd": [0.05, 0.2, 0.3 * unit]}
        return longterm.contours(crest({"hs": {"scale": 1 / unit, "shape": 1.5}, "period": period}))["warnings"]

    assert warnings(1.0) == []
    assert one_with(warnings(FOOT), "feet")


@pytest.mark.parametrize("unit", [1.0, FOOT], ids=["metres", "feet"])
def test_a_scatter_table_in_feet_is_named(tmp_path, unit):
    study = on_records(fatigue_study(), scatter_table(tmp_path / "scatter.csv", unit))
    for found in (longterm.fatigue(study, jobs=1), longterm.contours(study, resamples=0)):
        assert one_with(found["warnings"], "scatter.csv", "If Hs is in feet") == (unit == FOOT)


def test_a_record_in_feet_is_named(tmp_path):
    hs, tp = sea_states()
    np.savetxt(tmp_path / "buoy.csv", np.c_[hs / FOOT, tp], "%.2f", ",", header="hs,tp", comments="")
    study = on_records(crest(), tmp_path / "buoy.csv")
    assert one_with(longterm.contours(study, resamples=0)["warnings"], "feet", "hs_unit")
    study["environment"]["read"] = {"hs_unit": "ft"}
    assert not one_with(longterm.contours(study, resamples=0)["warnings"], "feet")


def test_a_probability_given_as_a_return_period_is_named(command, study):
    path = study("crest", ("q = [1e-2, 1e-4]", "return_periods = [0.01]"))
    assert one_with(longterm.run(path).warnings, "q = 0.01", "return period of 100")
    assert "q = 0.02 is meant" in command("contour", path, "--return-period", 0.02).err
    swept = longterm.sweep(crest(), {"environment.depth": [133]}, return_period=0.01)
    assert one_with(swept["warnings"], "q = 0.01 is meant")
    assert "If q = 0.0001 is meant" in command("contour", path, "--return-period", 1e-4).err


PERIOD = {"kind": "tp", "log_mean": [1.8868, 0.2587, 0.5]}
SLIPS = {
    "q = 0.01": ({}, {"q": 0.99}),
    "write 0.9": ({}, {"q": 0.01, "percentiles": 0.1}),
    "write 0.95": ({}, {"q": 0.01, "confidence": 0.05}),
    "write 0.005": ({}, {"q": 0.01, "precision": 0.5}),
    "duration_hours": ({}, {"q": 0.01, "corrections": {"duration_hours": 64800}}),
    "20 minutes": ({"state_hours": 20, "states_per_year": None}, {}),
    "50% of a year": ({"states_per_year": 1461}, {}),
    "environment.current: ignored": ({"current": {"z": 0, "speed": 1}}, {}),
    "name them log_variance": ({"period": PERIOD | {"log_sd": [0.005, 0.12, 0.2675]}}, {}),
    "name them log_sd": ({"period": PERIOD | {"log_variance": [0.07, 0.2, 0.2]}}, {}),
    "natural logarithms": ({"period": PERIOD | {"log_mean": [0.82, 0.112, 0.5], "log_sd": [0.03, 0.1, 0.2]}}, {}),
    "longer than storms have": ({"period": PERIOD | {"log_mean": [2.8, 0.26, 0.5], "log_sd": [0.07, 0.1, 0.2]}}, {}),
}


@pytest.mark.parametrize("words", SLIPS)
def test_a_slip_is_named(words):
    assert one_with(longterm.run(crest(*SLIPS[words])).warnings, words)


def test_runs_in_minutes_are_named():
    study = crest(analysis={"q": 0.01, "max_runs": 120})
    study["response"] = {
        "kind": "python",
        "function": lambda hs, tp, seed: hs * np.random.default_rng(seed).gumbel(1, 0.08),
        "run_hours": 20,
    }
    assert one_with(longterm.run(study).warnings, "run_hours", "20 minutes")


@pytest.mark.parametrize(("hours", "words"), [(10800, "10800 seconds, write 3"), (180, "180 minutes, write 3")])
def test_a_sea_state_in_another_unit_is_told_the_hours(hours, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.run(crest({"state_hours": hours}))


def test_usual_choices_draw_no_warning():
    analysis = {"return_periods": [1 / 12, 0.5, 1, 100], "percentiles": [0.05, 0.5, 0.95], "confidence": 0.68}
    assert longterm.run(crest({"state_hours": 1, "states_per_year": 8760}, analysis)).warnings == []
    assert longterm.run(crest({"state_hours": 6, "states_per_year": 1440}, {"q": 0.63})).warnings == []
