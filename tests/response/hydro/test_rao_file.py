import json
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from environment.errors import InputError
from response.hydro.rao.long_waves import check_long_wave_limit
from response.hydro.rao.reading import read_rao
from tests.response.hydro import rao_files as made
from tests.shared import real_data

HEADER = ["dof", "heading_deg", "omega_rad_s", "amplitude", "phase_deg"]
ROWS = [
    ["heave", "0", "0.2", "1.000", "0"],
    ["heave", "0", "0.8", "0.500", "90"],
    ["heave", "0", "0.8", "0.5", "-270"],
    ["Pitch", "22.5", "0.3", "2.125", "180"],
    ["pitch", "22.5", "0.6", "0.250", "-90"],
]
CLEAN = "\n".join(",".join(row) for row in [HEADER, *ROWS]) + "\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rao") / "vessel.csv"

    def read_text(text, **given):
        path.write_text(text, encoding="utf-8")
        return read_rao(path, given, depth=made.DEPTH)

    return read_text


@given(rows=st.permutations(ROWS), order=st.permutations(range(5)), european=st.booleans())
def test_any_order_gives_the_same_curves(read, rows, order, european):
    text = "\n".join(",".join(row[at] for at in order) for row in [HEADER, *rows])
    table = read(text.replace(",", ";").replace(".", ",") if european else text)
    assert table.name == "vessel.csv"
    assert {dof: list(curves) for dof, curves in table.curves.items()} == {"heave": [0], "pitch": [22.5]}
    np.testing.assert_allclose(table.curves["heave"][0], [[0.2, 0.8], [1, 0.5j]])
    np.testing.assert_allclose(table.curves["pitch"][22.5], [[0.3, 0.6], [-2.125, -0.25j]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "heave,0,0.2,1.1,0", "line 7.*line 2 with another value"),
        (CLEAN + "heaving,0,0.4,1,0", "line 7.*surge, sway"),
        (CLEAN + "heave,0,0.4,-1,0", "line 7.*negative"),
        (CLEAN + "heave,0,-0.4,1,0", "line 7.*negative"),
        (CLEAN + "heave,0,0.4,1,nan", "line 7.*finite"),
        (CLEAN + "heave,0,0.4,1", "line 7.*cut off"),
        (CLEAN + "heave,10,0.4,1,0", "line 7.*one frequency only"),
        (CLEAN.replace("omega_rad_s", "wavelength"), "no column is named omega_rad_s"),
        (CLEAN.replace("omega_rad_s", "frequency"), "add frequency_unit"),
        (CLEAN.replace("omega_rad_s", "omega_hz"), "no known unit"),
        (CLEAN.replace("phase_deg", "phase"), "no known unit"),
        (CLEAN.replace("heading_deg", "heading_rad"), "no known unit"),
        (CLEAN.replace("amplitude", "amplitude [kN/m]"), "not the unit of a motion"),
        ("period_s,amplitude [kN/ft]\n5,1\n9,2\n", "not per metre of wave amplitude"),
        ('period_s,amplitude\n5,"1,350"\n9,"2,180"\n', "line 2.*decimals or thousands"),
        ("response,period_s,amplitude\nM,5,1\nm,9,2\n", "line 3.*also spelt"),
        ("response,period_s,amplitude,unit\nM,5,1,kN/m\nM,9,2,N/m\n", "line 3.*one unit"),
        (CLEAN.replace("phase_deg", "phase_deg\n-,deg,Hz,-,deg"), "omega_rad_s in Hz"),
        (",".join(HEADER), "no rows"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=rf"vessel\.csv.*{message}"):
        read(text)


TWO = {"angles": (0, 90)}
STATED = ("RAOResponseUnits=degrees", "RAOWaveUnit=amplitude", "RAOPhaseConvention=leads")
WAMIT = made.wamit(**TWO)
TEXT = made.orcaflex_text(settings=STATED, rotations="deg/m", **TWO)
YAML = made.orcaflex_yaml(**TWO)
BAD = {
    "wamit, cut in a row": (WAMIT[:-40], {}, "line 216.*cut off"),
    "wamit, cut after a row": (WAMIT[: WAMIT.rindex("\n", 0, -1) + 1], {}, "11 of its 12 rows.*cut off"),
    "wamit, cut in a number": (WAMIT[: WAMIT.index("\n") - 1], {}, "cut off"),
    "wamit, forces": (" WAMIT Numeric Output -- Filename  hull.3\n" + WAMIT, {}, "holds no motions"),
    "wamit, overruled": (WAMIT, {"phase": "lag"}, "fixed by the format"),
    "wamit, edited": (WAMIT.replace("9.8", "5.8", 1), {}, "do not match the real and imaginary"),
    "text, cut": (TEXT[:-300], {}, "no End line.*cut off"),
    "text, open": (made.orcaflex_text(**TWO), {}, "add phase = .*, and rotations = "),
    "text, overruled": (TEXT, {"rotations": "slope"}, "stated in the file"),
    "text, no length scale": (TEXT, {"length_scale": 2.0}, "length_scale has no meaning"),
    "text, unknown setting": (TEXT.replace("RAOWaveUnit", "WaveUnit"), {}, "line 3.*no known setting"),
    "text, unknown value": (TEXT.replace("=leads", "=ahead"), {}, "line 4.*leads, lags"),
    "text, unknown column": (TEXT.replace("RZA", "YAW"), {}, "line 9.*'YAW' is unknown"),
    "text, no direction": (TEXT.replace("Direction 90\n", ""), {}, "no direction"),
    "text, loads": (TEXT.replace("Displacement", "Load"), {}, "Load RAOs are not motions"),
    "text, two draughts": (TEXT.replace("Transit", "Deep", 1), {}, 'draught to one of "Deep", "Transit"'),
    "yaml, cut in a row": (YAML[:-60], {}, "not valid YAML.*cut off"),
    "yaml, cut after a row": (YAML[: YAML.rindex("                - [")], {}, "cut off"),
    "yaml, unknown draught": (YAML, {"draught": "Transit"}, "no draught named 'Transit'.*Semi/Survival"),
    "yaml, user's units": (YAML.replace(": SI", ": User"), {}, "no LengthUnits"),
    "yaml, twice": (YAML.replace("Length: 100", "Symmetry: None"), {}, "Symmetry is given twice"),
    "yaml, deep": ("VesselTypes: " + "[" * 200, {}, "nested"),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_file_is_refused_with_its_cause(read, case):
    text, keys, message = BAD[case]
    with pytest.raises(InputError, match=rf"vessel\.csv.*{message}"):
        read(text, **keys)


@given(text=st.sampled_from([WAMIT, TEXT, YAML]), share=st.floats(0, 1))
def test_a_file_cut_anywhere_is_refused_or_keeps_only_true_values(read, text, share):
    whole = read(text)
    try:
        table = read(text[: int(share * len(text))])
    except InputError as error:
        assert "vessel.csv" in str(error)
        return
    for dof, curves in table.curves.items():
        for heading, (omega, values) in curves.items():
            assert values == approx(whole.curves[dof][heading][1][: len(omega)])
            assert text is WAMIT or len(omega) == len(made.OMEGA)


def test_a_csv_that_ends_within_its_last_curve_is_doubted(read):
    text = made.csv(**TWO)
    assert not read(text).warnings
    assert "may be cut off" in read(text[: text.rindex("yaw")]).warnings[0]


@pytest.mark.parametrize("separator", [",", ";", "\t", " "], ids=repr)
@pytest.mark.parametrize("text", [WAMIT, TEXT], ids=["wamit", "orcaflex"])
def test_a_spreadsheet_may_save_it_again(read, text, separator):
    again = "Hull 3, run 2\n" + "\n".join(separator.join(line.split()) for line in text.split("\n"))
    again = again if separator == "," else again.replace(".", ",")
    np.testing.assert_array_equal(read(again).curves["pitch"][0], read(text).curves["pitch"][0])


def test_a_csv_states_its_conventions_in_its_header(read):
    text = made.csv(phase="lag", rotations="deg/m", frequency="period_s", **TWO).split("\n", 1)[1]
    table = read("DOF,Heading (°),Wave period [s],Amplitude [m/m or deg/m],Phase lag [deg]\n" + text)
    assert table.curves["pitch"][0][1] == approx(made.motions(0)[4] / made.K)
    assert table.conventions["rotations"].source == table.conventions["phase"].source == "stated in the file"


def test_orcaflex_rows_for_zero_and_infinite_periods(read):
    limits = "RZP\n0 0 0 0 0 0 0 0 0 0 0 0 0\nInfinity 1 -90 0 0 1 0 0 0 0 0 0 0\n"
    table = read(TEXT.replace("RZP\n", limits))
    assert table.curves["heave"][0][0] == approx([0, *made.OMEGA])
    assert table.curves["pitch"][0][0] == approx(made.OMEGA)


def test_a_draught_is_chosen_by_name(read):
    deep = made.orcaflex_text(draught="Deep sea", rotations="deg/m", angles=[45])
    assert read(TEXT + deep, draught="deep sea").headings == [45]


def test_what_is_left_unread_draws_a_warning(read):
    vessel = "Vessels:\n  - Name: Rig\n    VesselType: Semi\n    Length: 120\n...\n"
    assert "not scaled" in read(YAML.replace("...\n", vessel)).warnings[0]
    table = read(WAMIT.replace("     6 ", "     7 "))
    assert "modes above 6" in table.warnings[0] and "yaw" not in table.curves


def test_the_manual_s_files_read(read):
    page = (Path(__file__).parents[3] / "docs/reference/rao.md").read_text(encoding="utf-8")
    motions, tension, marked = (read(text) for kind, text in re.findall(r"```(\w*)\n(.*?)```", page, re.S) if not kind)
    assert list(motions.curves) == ["heave"] and tension.units == {"tension": "kN"}
    assert marked.headings == [180] and not list(check_long_wave_limit(marked, made.DEPTH))


@pytest.mark.parametrize("name", ["wamit/semisub.4", "wamit/tanker.4", "hams/Buoy.4"])
def test_real_files(name):
    expected = json.loads(real_data("expected.json")[0].read_text(encoding="utf-8"))
    expected = expected.get("files", expected)[f"results/{name}"]
    table = read_rao(*real_data(f"results/{name}"), depth=made.DEPTH)
    omega, heave = table.curves["heave"][180]
    if name.startswith("hams"):  # the expected values are the file's own
        heave = 1j * heave / (1025 * 9.80665)
    found = {
        "channels": len(table.curves),
        "samples": len(omega),
        "periods": len(omega),
        "rows": sum(len(curve[0]) for curves in table.curves.values() for curve in curves.values()),
        "headings": len(table.headings),
        "heading_range_deg": [table.headings[0], table.headings[-1]],
        "period_range_s": list(2 * np.pi / omega[[-1, 0]]),
        "max": abs(heave).max(),
        "min": abs(heave).min(),
        "period_at_max_s": 2 * np.pi / omega[abs(heave).argmax()],
        "amplitude_at_longest_period": abs(heave[0]),
        "phase_at_longest_period_deg": np.angle(heave[0], deg=True),
    }
    assert found == {key: approx(value, rel=1e-6) for key, value in expected.items() if key != "channel"}
    assert not list(check_long_wave_limit(table, made.DEPTH))
