"""The riser's keys, its series and envelopes, and its warnings, as a user meets them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import longterm
from tests.studies import drilling_riser, fatigue_riser, stacked_riser

PIPE = {"inner_diameter": 0.5, "wall": 0.02, "contents_density": 1300}
BOP = {"length": 10, "mass": 2e4, "bending_stiffness": 1e10, "diameter": 2}
SEA = ("--hs", 6, "--tp", 11, "--duration", 200)


def warnings(study, **arguments):
    return " ".join(longterm.simulate(study, **arguments)["warnings"])


def test_series_and_envelopes_are_written_and_agree_with_the_maxima(command, study, tmp_path):
    found = command(
        "simulate", study("riser-fatigue"), *SEA, "--seeds", 2, "--series", "--envelope", "--at", -20, "--json"
    )
    document, folder = found.json, tmp_path / "longterm-series"
    tables = [pd.read_csv(folder / f"series_{seed}.csv") for seed in document["seeds"]]
    assert [table["lower_angle_x_deg [deg]"].abs().max() for table in tables] == approx(
        document["responses"]["lower_angle_deg"]["maxima"], rel=1e-4
    )
    assert tables[0]["time [s]"].iloc[[0, -1]].tolist() == approx([0, 200], abs=0.13)
    envelope = pd.read_csv(folder / "envelope.csv").query("quantity == 'resultant_moment' and z > -311.214")
    assert envelope["greatest"].max() == approx(max(document["responses"]["moment"]["maxima"]), rel=1e-4)

    (column,) = tables[0].filter(like="resultant_moment_at_").columns
    nearest = envelope.iloc[(envelope["z"] + 20).abs().argmin()]
    assert float(column.split("_")[-1].split()[0]) == approx(nearest["z"], abs=0.01)
    both = np.concatenate([table[column] for table in tables])
    assert (both.min(), both.mean(), both.max()) == approx(tuple(nearest[["least", "mean", "greatest"]]), rel=1e-4)
    assert (folder / "envelope.png").read_bytes().startswith(b"\x89PNG")


def test_python_gets_the_series_as_arrays():
    found = longterm.simulate(drilling_riser(), hs=4, tp=10, duration=3600, series=True)
    assert 4 * found["series"][str(found["seeds"][0])]["elevation"]["values"].std() == approx(4, rel=0.1)


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["--at", 3], "Add --series"), (["--out", "x"], "Add --series"), (["--series", "--at", 50], "off the structure")],
)
def test_a_bad_request_is_refused(command, study, flags, words):
    outcome = command("simulate", study("drilling-riser"), *SEA, *flags)
    assert (outcome.code, words in outcome.err) == (2, True)


def test_a_kind_without_series_says_so(command, study):
    assert "gives no series" in command("simulate", study("crest"), *SEA[:4], "--series").err


def test_a_section_takes_what_it_lacks_from_its_pipe():
    area, bore = np.pi / 4 * (0.54**2 - 0.5**2), np.pi / 4 * 0.5**2
    by_hand = {"mass": 7850 * area + 90 + 1300 * bore, "bending_stiffness": 207e9 * np.pi / 64 * (0.54**4 - 0.5**4)}
    response = {"kind": "riser", "bottom_z": -120, "top_tension": 2e6, "offset": 3}
    plain, piped = (
        longterm.inspect({"environment": {"depth": 133}, "response": response | keys})
        for keys in (
            {"sections": [{"length": 140, "diameter": 0.54, **by_hand}]},
            {"sections": [{"length": 140, "pipe": "a", "extra_mass": 90}], "pipes": {"a": PIPE}},
        )
    )
    assert (piped["periods"], piped["static"]) == (approx(plain["periods"]), approx(plain["static"]))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"lower_joint": {"angle_deg": [1, 2], "moment": [1e5]}}, "one moment"),
        ({"lower_joint": {"angle_deg": [1, 2]}}, "one moment"),
        ({"lower_joint": {"angle_deg": [2, 1], "moment": [1e5, 2e5]}}, "must rise"),
        ({"lower_joint": {"angle_deg": [0, 1], "moment": [1e4, 2e5]}}, "must rise from 0"),
        ({"lower_joint": {"angle_deg": [1, 2], "moment": [2e5, 1e5]}}, "not a stiffness"),
        ({"lower_joint": {"angle_deg": 1, "moment": 1e5, "stiffness": 1e6}}, "not both"),
        ({"planes": 1, "waves": {"spreading": 2}}, "waves.spreading loads the riser across"),
        ({"planes": 1, "offset": 2, "offset_direction_deg": 90}, "offset_direction_deg loads"),
        ({"waves": {"order": 2}, "stretching": "none"}, "up to the crest"),
        ({"pipes": {"spare": PIPE}}, "no section is made of pipes.spare"),
        ({"sections": [{"length": 140, "pipe": "main"}]}, "Add [response.pipes.main]"),
        ({"sections": [{"length": 140, "mass": 900, "diameter": 0.5}]}, "bending_stiffness is missing"),
        ({"stack": {"sections": [BOP], "soil": {"depth": 0, "stiffness": 1e7}}}, "Add the conductor"),
        ({"stack": {"sections": [BOP], "foot": "free"}}, "nothing holds the stack"),
        ({"stack": {"sections": [BOP], "wellhead_z": -133}}, "off the stack"),
        ({"stack": {"sections": [BOP | {"mass": 2e5, "bending_stiffness": 1e6}]}}, "stack falls over"),
        ({"heave": {"stiffness": 1e5}}, "stroke_limit: this key is missing"),
    ],
)
def test_bad_keys_are_named(keys, words):
    with pytest.raises(longterm.InputError) as error:
        longterm.inspect(drilling_riser(**keys))
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("keys", "words"), [({"heave": {"stroke_limit": 5}}, "no heave"), ({"waves": {"spreading": 2}}, "head")]
)
def test_an_rao_that_lacks_what_the_study_needs_is_refused_before_any_run(tmp_path, keys, words):
    rows = [f"{dof},0,{omega},1,0" for dof in ("surge", "pitch") for omega in (0.1, 3)]
    (tmp_path / "rao.csv").write_text("\n".join(["dof,heading_deg,omega_rad_s,amplitude,phase_deg", *rows]))
    assert longterm.inspect(drilling_riser(vessel={"rao": tmp_path / "rao.csv"}, planes=2))["periods"]
    with pytest.raises(longterm.InputError, match=words):
        longterm.inspect(drilling_riser(vessel={"rao": tmp_path / "rao.csv"}, **keys))


def test_an_ordinary_sea_gets_no_warning():
    assert warnings(stacked_riser(), hs=6, tp=11, duration=200) == ""
    assert warnings(fatigue_riser(waves={"regular": "stokes"}), wave_height=10, wave_period=10) == ""


@pytest.mark.parametrize(
    ("study", "arguments", "words"),
    [
        (drilling_riser(), {"wave_height": 26, "wave_period": 9}, "break"),
        (drilling_riser(), {"hs": 12, "tp": 8, "duration": 100}, "would break"),
        (drilling_riser(offset=35), {"hs": 6, "tp": 11, "duration": 100}, "small angles"),
        (drilling_riser(heave={"stroke_limit": 1}), {"hs": 8, "tp": 14, "duration": 200}, "out of stroke"),
        (
            drilling_riser(heave={"stroke_limit": 9, "stiffness": 8e5}),
            {"wave_height": 12, "wave_period": 14},
            "compression",
        ),
        (drilling_riser(lower_joint={"angle_deg": 1, "moment": 1e4}), {"hs": 8, "tp": 12, "duration": 200}, "curve"),
        (drilling_riser(waves={"order": 2}), {"hs": 10, "tp": 9, "duration": 100}, "steeper than real seas"),
    ],
    ids=["regular", "irregular", "angle", "stroke", "compression", "joint", "second order"],
)
def test_what_lies_outside_the_theory_is_named(study, arguments, words):
    assert words in warnings(study, **arguments)


def test_a_breaking_stokes_wave_is_refused():
    with pytest.raises(longterm.InputError, match="break"):
        longterm.simulate(drilling_riser(waves={"regular": "stokes"}), wave_height=26, wave_period=9)


def test_a_planar_riser_says_when_it_leaves_the_vessels_sway_out():
    study = drilling_riser()
    study["response"]["vessel"]["heading_deg"] = 45
    assert "planes = 2" in longterm.inspect(study)["warnings"][0]
    study["response"]["planes"] = 2
    assert longterm.inspect(study)["warnings"] == []


def test_utilisation_stroke_and_least_tension_get_long_term_values(tmp_path):
    study = drilling_riser(heave={"stroke_limit": 4}, pipes={"a": PIPE | {"grade": "X80"}}, checks={"dnv": {}})
    study["response"]["sections"][0] = {"length": 114.3, "pipe": "a", "extra_mass": 900}
    study["environment"] |= {"state_hours": 0.25, "states_per_year": 2920}
    study["analysis"] = {"return_periods": 1, "max_runs": 120, "form": False, "design_storm": False}
    results = longterm.run(study)
    found, static = results.to_dict(), longterm.inspect(study)
    value = {name: each["levels"][0]["long_term"]["value"] for name, each in found["responses"].items()}
    assert value["utilisation"] > 2 * static["static"]["utilisation"]
    assert value["least_tension"] < static["static"]["least_tension"] - 5e4
    assert any("out of stroke" in warning for warning in found["warnings"])
    assert value["least_tension"] > 0
    assert not any("compression" in warning for warning in found["warnings"])
    assert found["checks"] == static["checks"] != {}
    assert "burst_utilisation" in results.write(tmp_path).read_text(encoding="utf-8")


def test_a_steep_riser_between_stiff_joints_is_named():
    stiff = {"stiffness": 1e11}
    found = longterm.inspect(drilling_riser(offset=40, lower_joint=stiff, upper_joint=stiff))
    assert found["static"]["lower_angle_deg"] < 1
    assert "small angles" in found["warnings"][0]


def test_an_envelope_names_a_stroke_that_runs_out_inside_it():
    study = drilling_riser(heave={"stroke_limit": 0.2})
    found = longterm.sweep(
        study, {"response.offset": [0]}, limits={"moment": 2e6}, envelope=True, seeds=8, duration=100
    )
    assert found["rows"][0]["envelope"]["hs"]["value"] > 3
    assert any("out of stroke" in warning for warning in found["warnings"] + found["rows"][0]["warnings"])
