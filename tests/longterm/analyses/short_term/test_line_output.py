"""Fatigue, series and pictures of the flexible riser, from its example."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

import longterm
from longterm.examples import FOLDER

WAVE = {"height": 28.0, "period": 14.0}


def example(**changes):
    study = tomllib.loads((FOLDER / "flexible-riser/study.toml").read_text(encoding="utf-8"))
    study["response"] |= {"vessel": {"rao": FOLDER / "flexible-riser/semi_rao.csv"}, "fineness": 0.5} | changes
    return study


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, wave = tmp_path_factory.mktemp("line"), {f"wave_{key}": value for key, value in WAVE.items()}
    document = longterm.simulate(example(), **wave, series=True, envelope=True, at=[565, 0], out=folder)
    return document, {path.stem: pd.read_csv(path) for path in folder.glob("*.csv")}


def test_series_envelopes_and_loops_name_places_by_length(files):
    document, tables = files
    series, envelope, loops = tables["series_regular"], tables["envelope"], tables["loops"]
    assert series["tension_along_565 [N]"].equals(series["top_tension [N]"])
    top = envelope.query("quantity == 'tension' and along == 565").iloc[0]
    assert (top.z, top.greatest) == approx((21.4, series["top_tension [N]"].max()))
    loop = loops[loops["along [m]"] == 565].merge(series, on="time [s]")
    assert loop["curvature [1/m]"].to_numpy() == approx(loop["top_curvature [1/m]"].to_numpy())
    assert np.ptp(loop["time [s]"]) == approx(120, abs=0.5)
    assert tables["shape"].iloc[0, :3].tolist() == approx([0, -141.7, -355])
    assert sum(name.endswith(".png") for name in document["files"]) == 3


def test_the_plots_draw_the_tables_on_given_axes(files):
    (document, tables), (first, second, third) = files, Figure().subplots(3)
    (at_rest,) = (each for each in longterm.plots.line_shape(document, ax=first).lines if each.get_label() == "At rest")
    assert at_rest.get_xydata() == approx(tables["shape"][["x [m]", "z [m]"]].to_numpy())
    mean = longterm.plots.line_envelope(document, "moment", ax=second).lines[0].get_ydata()
    assert 1e3 * mean == approx(tables["envelope"].query("quantity == 'moment'")["mean"].to_numpy())
    assert longterm.plots.line_loop(document, ax=third).get_title() == "565.0 m along, z = 21.4 m"
    with pytest.raises(longterm.InputError, match="envelope=True"):
        longterm.plots.line_loop({"line": document["line"]})


@pytest.mark.parametrize(("opening", "notes"), [(0.0, ["No loop: one slope,\nof 8,800 kN m²"]), (2e3, [])])
def test_a_loop_that_never_opens_says_so(opening, notes):
    phase = np.linspace(0, 2 * np.pi, 33)
    curvature = 0.06 + 0.01 * np.cos(phase)
    loop = {"along": 1.0, "z": 0.0, "curvature": curvature, "moment": 8.8e6 * curvature - opening * np.sin(phase)}
    axes = longterm.plots.line_loop({"line": {"nodes": {}}, "loops": [loop]}, ax=Figure().subplots())
    assert [each.get_text() for each in axes.texts] == notes


def test_fatigue_counts_the_armour_s_range_and_warns_of_overbending_anywhere(files):
    curve = {"log_a": 15.1, "m": 4, "range_unit": "MPa", "along": [565, 565]}
    fatigue = {"sea_states": [WAVE | {"yearly_cycles": 100}], "curves": {"armour_4": curve}}
    document = longterm.fatigue(example(least_radius=12.0) | {"fatigue": fatigue})
    stress = files[1]["series_regular"]["armour_4_along_565_0deg [Pa]"][-64:] / 1e6
    by_direction = document["responses"]["armour_4"]["by_direction"]["yearly_damage"]
    assert by_direction[0] == approx(100 * np.ptp(stress) ** 4 / 10**15.1, rel=0.01)
    assert "no curve counts armour_1, armour_2, armour_3, and" in " ".join(document["warnings"])
    overbent = [each for each in document["warnings"] if "past its least_radius" in each]
    assert [each.split(":")[0] for each in overbent] == ["curvature, in the wave of 28 m and 14 s"]


def test_fatigue_warns_of_compression_in_a_wave_that_does_little_damage():
    waves = [{"height": 20, "period": 7, "yearly_cycles": 1e-3}, {"height": 2, "period": 7, "yearly_cycles": 4e6}]
    fatigue = {"sea_states": waves, "curves": {"top_tension": {"log_a": 15, "m": 3, "range_unit": "kN"}}}
    document = longterm.fatigue(example(vessel=None, forced={"heave": 1.0}) | {"fatigue": fatigue})
    assert "least_tension, in the wave of 20 m and 7 s: the line is in compression" in " ".join(document["warnings"])


def test_a_height_is_refused_as_a_place_on_a_line():
    with pytest.raises(longterm.InputError, match="give the length from its bottom end, 0 to 565 m"):
        longterm.simulate(example(), hs=1, tp=10, duration=10, series=True, at=-300)
