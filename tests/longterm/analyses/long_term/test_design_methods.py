"""The design storm and the design wave, against closed forms and sums that use none of the product's."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, optimize, stats

import longterm
from benchmarks.known_simulators import CLIMATE
from environment.diagnostics import Diagnostic
from environment.models.components import PrincipalComponents
from environment.probability import Level
from longterm.output.figures import painting
from longterm.study.structures.rao_keys import RaoKeys
from longterm.study.structures.wave_keys import OscillatorKeys
from reliability.design_methods.design_storm import period_band
from reliability.design_methods.design_wave import PeriodSearch
from reliability.long_term import analysis
from response.analytic.crest import HighestCrest
from response.validity import Validity
from tests.longterm.output.test_formats import assert_within, sample
from tests.studies import NORTH_SEA, by_plain_sum, holds, north_sea_states

INDEX = stats.norm.isf(-np.log1p(-0.01) / 2920)
HS, BAND = north_sea_states(INDEX, stats.norm.ppf([0.05, 0.95]))
TZ = 1 / (1.25 * np.pi) ** 0.25  # over Tp, for Pierson and Moskowitz
SITE = NORTH_SEA | {"spectrum": "pierson-moskowitz"}


def oscillator(period=15.0, damping=0.1, site=SITE, **analysis):
    response = {"kind": "oscillator", "natural_period": period, "damping_ratio": damping}
    return {"environment": site, "response": response, "analysis": {"q": 0.01, "form": False, **analysis}}


def level_of(study):
    results = longterm.run(study).to_dict()
    return next(iter(results["responses"].values()))["levels"][0], " ".join(results["warnings"])


def gain(period, natural=15.0, damping=0.1):
    return 1 / np.hypot(1 - (natural / period) ** 2, 2 * damping * natural / period)


def with_structure(monkeypatch, **changes):
    build = OscillatorKeys.build
    monkeypatch.setattr(OscillatorKeys, "build", lambda self, context: replace(build(self, context), **changes))


def test_an_oscillator_in_the_design_storm():
    def quantile(tp, p):
        def density(w):
            x = w * tp / (2 * np.pi)
            return 5 / 16 * HS**2 * tp / (2 * np.pi) * x**-5 * np.exp(-1.25 / x**4) * gain(2 * np.pi / w) ** 2

        m0, m2 = (integrate.quad(lambda w, n=n: w**n * density(w), 0.05, 20, points=[0.42])[0] for n in (0, 2))
        return np.sqrt(2 * m0 * np.log(10800 / (2 * np.pi) * np.sqrt(m2 / m0) / -np.log(p)))

    tp = optimize.minimize_scalar(lambda tp: -quantile(tp, 0.5), bounds=BAND, method="bounded").x
    level, _ = level_of(oscillator())
    storm = level["design_storm"]
    assert storm["tp_band"] == approx(BAND)
    assert storm["worst"] == approx({"hs": HS, "tp": tp}, rel=3e-3)
    assert storm["median"]["value"] == approx(quantile(tp, 0.5), rel=1e-3)
    assert storm["percentiles"]["0.9"]["value"] == approx(quantile(tp, 0.9), rel=1e-3)
    assert storm["expected"]["value"] == approx(quantile(tp, (np.arange(20_000) + 0.5) / 20_000).mean(), rel=1e-3)
    assert storm["median"]["ratio"] == {
        "value": storm["median"]["value"] / level["long_term"]["value"],
        "interval": None,
    }
    assert level["design_wave"] is None


def test_the_crest_in_a_design_storm_of_one_period_and_no_design_wave():
    asked = {"q": 0.01, "form": False, "design_storm": {"band": [0.5, 0.5]}, "design_wave": True}
    level, warnings = level_of(
        {"environment": SITE | {"depth": 5000}, "response": {"kind": "crest"}, "analysis": asked}
    )
    tp = north_sea_states(INDEX, 0.0)[1]
    steepness = 2 * np.pi * HS / (9.81 * (0.7718 * tp) ** 2)
    crest = stats.weibull_min(2 - 1.7912 * steepness, scale=(0.3536 + 0.2568 * steepness) * HS)
    waves = 10800 / (TZ * tp)
    assert level["design_storm"]["median"]["value"] == approx(crest.ppf(0.5 ** (1 / waves)), rel=1e-3)
    mean = integrate.quad(lambda x: 1 - crest.cdf(x) ** waves, 0, 40)[0]
    assert level["design_storm"]["expected"]["value"] == approx(mean, rel=1e-3)
    assert level["design_wave"]["value"] is None
    assert "takes no regular wave" in level["design_wave"]["reason"] and "no design wave" in warnings


def test_the_band_among_principal_components_is_that_of_a_sample():
    joint = PrincipalComponents(
        kind="tp", angle=1.2, first_mean=9.0, first_shape=150.0, second_mean=(-1.0, 0.05), second_sd=(0.2, 0.06)
    )
    climate = replace(CLIMATE, joint=joint, states_per_year=20)
    hs, band = period_band(climate, Level.from_return_period(1), (0.05, 0.95))
    heights, periods = joint.from_normal(*np.random.default_rng(1).standard_normal((2, 2_000_000)))
    assert band == approx(np.quantile(periods[np.abs(heights - hs) < 0.03], [0.05, 0.95]), rel=0.01)


@pytest.mark.parametrize(("rule", "scale", "shape"), [("forristall", 0.681, 2.126), ("rayleigh", 0.5**0.5, 2.0)])
def test_the_design_wave_on_an_oscillator(rule, scale, shape):
    height = by_plain_sum(lambda hs, tp: HighestCrest(scale * hs, shape, 10800 / (TZ * tp)), 0.01)
    wave = level_of(oscillator(design_wave={"height": rule}))[0]["design_wave"]
    assert wave["height"]["value"] == approx(height, rel=3e-4)
    assert wave["period_band"] == approx(np.sqrt([6.5 * height, 11 * height]), rel=3e-4)
    assert wave["period"] == approx(15 / np.sqrt(1 - 2 * 0.1**2), abs=0.03)
    assert wave["value"] == approx(height / 2 / (2 * 0.1 * np.sqrt(1 - 0.1**2)), rel=5e-4)


def test_norsoks_height_at_given_periods_and_a_warning_that_it_would_break():
    level, warnings = level_of(oscillator(5.0, design_wave={"height": "NORSOK", "periods": [9, 12]}))
    assert level["design_wave"]["period"] == 9
    assert level["design_wave"]["value"] == approx(1.9 * HS / 2 * gain(9, 5))
    assert "would break at 9.0 s" in warnings


@given(st.floats(10, 20), st.floats(1e-3, 0.5))
def test_the_search_finds_any_resonance(natural, damping):
    search = PeriodSearch(lambda period: {"x": gain(period, natural, damping)}, (12.0, 17.0))
    search.run(["x"], [natural])
    assert search.worst("x")[1] == approx(gain(np.linspace(12, 17, 200_001), natural, damping).max(), rel=1e-3)


def test_a_breaking_wave_costs_only_its_period(monkeypatch):
    def stokes(height, period):
        if period < 14:
            raise longterm.InputError("it would break.")
        return {"displacement": height / period}, 1.0

    with_structure(monkeypatch, stokes=stokes)
    level, warnings = level_of(oscillator(design_wave={"height": "norsok", "periods": [12, 17]}))
    assert level["design_wave"]["theory"] == "stokes"
    assert level["design_wave"]["value"] == approx(1.9 * HS / 14, rel=3e-3)
    assert "no response at some periods from 12.0 to 14.0 s" in warnings
    level, _ = level_of(oscillator(design_wave={"periods": [10, 13]}))
    assert level["design_wave"]["reason"] == "no period gave a response: it would break."


def test_no_failure_loses_the_study(monkeypatch, tmp_path):
    whole = level_of(oscillator())[0]["long_term"]
    with_structure(monkeypatch, stokes=lambda height, period: 1 / 0)
    monkeypatch.setattr(analysis, "design_storm", lambda *arguments: 1 / 0)
    results = longterm.run(oscillator(design_wave=True))
    assert results.to_dict()["responses"]["displacement"]["levels"][0]["long_term"] == whole
    assert sum("ZeroDivisionError" in warning for warning in results.warnings) == 2
    assert results.table().design_storm_median.isna().all()


def test_a_least_value_in_the_design_wave_and_storm(tmp_path):
    rows = "".join(f"tension,0,{period},{period / 10},0\n" for period in np.arange(1.0, 60.0, 0.5))
    (tmp_path / "rao.csv").write_text("response,heading_deg,period_s,amplitude,phase_deg\n" + rows)
    response = {"kind": "rao", "rao": tmp_path / "rao.csv", "mean": {"tension": 100.0}}
    study = oscillator(design_wave={"height": "norsok", "periods": [12, 16]}) | {"response": response}
    most, least = level_of(study)[0], level_of(study | {"response": response | {"minima": "tension"}})[0]
    assert least["design_wave"]["value"] == approx(100 - 1.9 * HS / 2 * 1.6)
    median = least["design_storm"]["median"]
    assert median["value"] == approx(200 - most["design_storm"]["median"]["value"])
    assert median["error"]["value"] == approx(1 - median["value"] / least["long_term"]["value"])


@pytest.mark.parametrize(("mean", "places"), [(100.0, []), (5.0, ["tension at q", "the design wave at q"])])
def test_a_least_value_is_judged_with_its_own_sign(mean, places, tmp_path, monkeypatch):
    class Taut(Validity):
        def check_value(self, name, value):
            return [Diagnostic("slack-line", f"slack at {value:.1f}")] * bool(value < 0)

    build = RaoKeys.build
    monkeypatch.setattr(RaoKeys, "build", lambda *given: replace(build(*given), validity=Taut()))
    rows = "".join(f"tension,0,{period},1,0\n" for period in np.arange(1.0, 60.0, 0.5))
    (tmp_path / "rao.csv").write_text("response,heading_deg,period_s,amplitude,phase_deg\n" + rows)
    response = {"kind": "rao", "rao": tmp_path / "rao.csv", "mean": {"tension": mean}, "minima": "tension"}
    results = longterm.run(oscillator(design_wave={"height": "norsok"}) | {"response": response}).to_dict()
    said = [warning for warning in results["warnings"] if "slack" in warning]
    assert [warning.partition(" =")[0] for warning in said] == places
    assert all(warning.endswith(f"{mean - 1.9 * HS / 2:.1f}") for warning in said[1:])


def test_a_simulators_least_value_comes_from_the_surface_at_no_cost():
    def least(hs, tp, seed):
        return 500 - hs * tp * (1 + 0.05 * np.random.default_rng(seed).gumbel())

    response = {"kind": "python", "function": least, "minima": "response"}
    study = oscillator(max_runs=60) | {"response": response}
    level, _ = level_of(study)
    storm, size = level["design_storm"], HS * BAND[1]
    assert storm["worst"]["tp"] == approx(BAND[1])
    assert holds(storm["median"], 500 - size * (1 + 0.05 * stats.gumbel_r.median()))
    assert holds(storm["expected"], 500 - size * (1 + 0.05 * np.euler_gamma))
    assert holds(storm["percentiles"]["0.9"], 500 - size * (1 + 0.05 * stats.gumbel_r.ppf(0.9)))
    assert level_of(oscillator(max_runs=60, design_storm=False) | {"response": response})[0] == level | {
        "design_storm": None
    }


@pytest.mark.parametrize(("reach", "words"), [(3.2, "its values are an extrapolation"), (2.0, "no design storm")])
def test_runs_that_stop_short_of_the_storm(reach, words, tmp_path):
    rng = np.random.default_rng(2)
    hs, tp = north_sea_states(rng.uniform(0, reach, 80), rng.uniform(-2, 2, 80))
    rows = np.column_stack([hs, tp, np.arange(1, 81), hs * (1 + 0.1 * rng.gumbel(size=80))])
    np.savetxt(tmp_path / "runs.csv", rows, "%.6g", ",", header="hs,tp,seed,x", comments="")
    level, warnings = level_of(oscillator() | {"response": {"kind": "external", "runs": tmp_path / "runs.csv"}})
    assert words in warnings
    assert (level["design_storm"]["median"]["value"] is None) == (reach < 3)


@pytest.mark.painted
def test_every_output_from_a_record(command, study, monkeypatch):
    draw = painting.figure_png  # the other plots take seconds, and have tests of their own
    monkeypatch.setattr(painting, "figure_png", lambda each: draw(each) if "the design wave" in each.caption else b"")
    response = 'kind = "oscillator"\nnatural_period = 2.0\ndamping_ratio = 0.5'
    edits = ('kind = "crest"', response), ("[1, 100]", "100\nform = false\ndesign_wave = { periods = [15, 15] }")
    outcome = command("run", study("hindcast", *edits), "--out", "out")
    level = json.loads(Path("out/results.json").read_text())["responses"]["displacement"]["levels"][0]
    assert_within(sample("design-methods-1.json"), level)
    wave = level["design_wave"]
    assert wave["interval"] == approx(np.multiply(wave["height"]["interval"], gain(15, 2, 0.5) / 2))
    assert np.ptp(wave["ratio"]["interval"]) < 0.2 * np.ptp(wave["interval"]) / wave["value"]  # the record cancels
    with Path("out/methods.csv").open() as file:
        ratios = {row["method"]: row["ratio"] for row in csv.DictReader(file)}
    assert float(ratios["design_storm_expected"]) == level["design_storm"]["expected"]["ratio"]["value"]
    assert f"×{wave['ratio']['value']:.2f}" in outcome.out
    assert f"{wave['ratio']['value']:.3f} (" in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"design_wave": "yes"}, "true, false or a table"),
        ({"design_wave": {"periods": [18, 12]}}, "the lower first"),
        ({"design_wave": {"hieght": "norsok"}}, "Did you mean 'height'"),
        ({"design_storm": {"band": [5, 95]}}, "design_storm.band"),
    ],
)
def test_bad_keys(keys, words):
    with pytest.raises(longterm.InputError, match=words):
        longterm.run(oscillator(**keys))
