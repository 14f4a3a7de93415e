import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from pytest import approx

import longterm
from environment.diagnostics import Diagnostic
from longterm import plots
from longterm.analyses.long_term.inputs import as_toml, inputs_of
from longterm.analyses.long_term.view.answer import answer, overall, warnings_of
from longterm.analyses.long_term.view.assumptions import structure_notes
from longterm.examples import FOLDER, titles
from longterm.output.wording import Shown
from longterm.study.external.simulator_keys import SimulatorKeys
from longterm.study.loading import load_study
from longterm.study.registry import KINDS
from longterm.study.structure import ResponseKeys, Source, Structure

SAMPLES = Path(__file__).parents[3] / "samples"


def estimate(value=None, *ends):
    return {"value": value, "interval": list(ends) or None}


def response(value, customary, error, matching=(0.9, 0.8, 0.9612), extreme="maximum"):
    correction = {"setting": 0.9, "value": customary, "error": estimate(*error)}
    contour = {
        "median": estimate(),
        "equivalent_percentile": estimate(*matching),
        "percentiles": {"0.9": estimate(7.0)},
    }
    level = {"q": 0.01, "long_term": estimate(*value), "contour": contour, "corrections": {"percentile": correction}}
    return {"unit": "N", "extreme": extreme, "levels": [level]}


CASES = {
    "is conservative here. It gives 10.50 MN, 5.0% (2.0% to 8.0%) above the design value.": response(
        (1e7, 9e6, 1.1e7), 1.05e7, (0.05, 0.02, 0.08)
    ),
    "is unconservative here. It gives 95.00 N, 5.0% (2.0% to 8.0%) below the design value. "
    "A percentile of 96.2% or": response((100, 90, 110), 95, (-0.05, -0.08, -0.02)),
    "is unconservative here. It gives 105.0 N, 5.0% above the design value.": response(
        (100,), 105, (-0.05,), extreme="minimum"
    ),
    "cannot tell whether the customary 90% is conservative here. It gives 103.0 N, 3.0% above the design value, "
    "but may be anything from 0.1% unconservative to 6.0% conservative.": response(
        (100, 90, 110), 103, (0.03, -0.001, 0.06)
    ),
    "is conservative here. It gives -30.00 N, 32.00 N (20.00 N to 40.00 N) below": response(
        (2, -50, 50), -30, (16, 10, 20), extreme="minimum"
    ),
    "do not scatter. The customary 90% gives the same value.": response((5,), 5, (0,), (None,)),
    "percentile is over 99.9% (99.0% to over 99.9%).": response((9, 8, 10), 6, (-0.3, -0.4, -0.2), (0.9999, 0.99, 1)),
    "No margin can be stated": response((0,), 1, (None,)),
    "no design value, so nothing shows whether a customary percentile is conservative here. "
    "The contour method gives 7.000 N at 90%": response((None,), None, (None,)),
}


@pytest.mark.parametrize("words", CASES)
def test_the_verdict_says_no_more_than_the_interval_shows(words):
    assert words in "".join(map(str, answer(CASES[words]["levels"][0], CASES[words], 0.95)))


def test_the_first_sentence_counts_the_verdicts():
    assert overall({"responses": CASES}).endswith(
        "is unconservative in 3 and conservative in 3. In 3 the results cannot tell."
    )
    messages = [("x", ": one"), ("x", " at q = 0.0001: two"), ("xx", ": three"), ("x", " at q = 0.01: four")]
    warnings = [Diagnostic("some-cause", name + rest).about(name) for name, rest in messages]
    assert warnings_of("x", {"q": 0.01}, warnings) == [1, 4]


@pytest.mark.parametrize(
    ("fraction", "verdict", "side"), [(0.5, "unconservative", "below"), (0.99, "conservative", "above")]
)
def test_the_margin_is_that_of_the_percentile_in_the_worst_sea_state(fraction, verdict, side):
    study = tomllib.loads((FOLDER / "crest/study.toml").read_text("utf-8"))
    study["analysis"] = {"q": 0.01, "percentiles": fraction, "corrections": {"percentile": fraction}, "form": False}
    crest = longterm.run(study).to_dict()["responses"]["crest"]
    [level] = crest["levels"]
    value = level["contour"]["percentiles"][str(fraction)]["value"]
    margin = abs(value / level["long_term"]["value"] - 1)
    words = f"{fraction:.0%} is {verdict} here. It gives {value:.2f} m, {margin:.1%} {side} the design value."
    assert words in "".join(map(str, answer(level, crest, 0.95)))


@given(st.floats(1, 9e12), st.sampled_from([1, -1]), st.sampled_from(["N", "N m", "kNm", "kN-m", "Pa", "MPa"]))
def test_a_prefix_keeps_the_quantity_and_leaves_four_figures(size, sign, unit):
    prefixes = {"k": 1e3, "M": 1e6, "G": 1e9}
    value = sign * size / prefixes.get(unit[0], 1)
    number, shown = Shown.of(unit, [value]).quantity(value).split(" ", 1)
    assert float(number) * prefixes.get(shown[0], 1) == approx(sign * size, rel=5.1e-4)
    assert abs(float(number)) < 1e4 and shown.lstrip("kMG") == unit.lstrip("kMG")


@pytest.mark.parametrize("unit", ["m", "deg", "1/m", "m/s2", "mN", "Nm2", ""])
def test_other_units_are_left_alone(unit):
    assert Shown.of(unit, [1e9]) == Shown(unit)


@given(st.floats(allow_nan=False, allow_infinity=False) | st.text(st.characters(categories=["L", "P", "S", "Z"])))
def test_a_listed_value_reads_back_exactly(value):
    assert tomllib.loads(f"x = {as_toml(value)}")["x"] == value


def flat(place, value):
    if isinstance(value, list) and isinstance(value[0], dict):
        value = dict(enumerate(value, 1))
    if not isinstance(value, dict):
        return {place: np.ravel(value).tolist()}
    return {key: leaf for name, item in value.items() for key, leaf in flat(f"{place}.{name}", item).items()}


@pytest.mark.parametrize("name", titles())
def test_the_inputs_of_each_example_are_all_listed_and_its_kind_has_assumptions(name, tmp_path):
    path = FOLDER / name / "study.toml"
    written = tomllib.loads(path.read_text("utf-8"))
    inputs = inputs_of(load_study(path), Structure(model={}, units={}), path)
    listed = {
        place: leaf
        for key in inputs.keys
        if key.is_given
        for place, leaf in flat(f"{key.table}.{key.name}", tomllib.loads(f"x = {key.text}")["x"]).items()
    }
    tables = ("environment", "response", "analysis")
    assert listed == {key: leaf for table in tables for key, leaf in flat(table, written.get(table, {})).items()}
    assert {file.name for file in inputs.files} == {
        file.name for file in path.parent.iterdir() if file.suffix in (".toml", ".csv")
    }
    assert [note for note in structure_notes(inputs.study) if not isinstance(note, Source)]


def test_the_assumptions_follow_the_kind_and_its_keys():
    built_in = [keys for keys in KINDS.values() if not issubclass(keys, SimulatorKeys)]
    assert all(keys.assumptions is not ResponseKeys.assumptions for keys in built_in)
    study = tomllib.loads((FOLDER / "drilling-riser/study.toml").read_text("utf-8"))
    linear = str([*structure_notes(load_study(study))])
    study["response"] |= {"waves": {"order": 2}}
    second = str([*structure_notes(load_study(study))])
    assert "Wheeler" in linear and "Sharma" not in linear
    assert "Sharma" in second and "Wheeler" not in second


@pytest.mark.parametrize("name", ["results-1.json", "results-1-record.json"])
def test_stored_results_of_format_1_still_plot(name):
    stored = next(iter(json.loads((SAMPLES / name).read_text("utf-8"))["responses"].values()))
    curve, matching = Figure().subplots(2)
    plots.long_term_curve(SAMPLES / name, ax=curve), plots.matching_percentile(SAMPLES / name, ax=matching)
    assert list(curve.lines[0].get_ydata()) == stored["curve"]["q"]
    assert matching.lines[0].get_ydata()[0] == approx(
        100 * stored["levels"][0]["contour"]["equivalent_percentile"]["value"]
    )


def test_stored_contours_still_plot():
    stored = json.loads((SAMPLES / "contours-1.json").read_text("utf-8"))
    assert max(plots.contours(stored, ax=Figure().subplots()).lines[0].get_ydata()) == max(stored["contours"][0]["hs"])


def test_a_gumbel_fit_is_a_straight_line_through_its_location():
    fit = longterm.fit_gumbel(np.random.default_rng(1).gumbel(5, 1, 30))
    x, y = plots.gumbel_fit(fit, ax=Figure().subplots()).lines[0].get_data()
    assert x == approx(fit.location.value + fit.scale.value * y)
