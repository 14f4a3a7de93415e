"""A spar from a study: the OC3 mooring, its balance, its errors and warnings, and its commands."""

import csv
import json

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

import longterm
from longterm.cli.app import app
from longterm.examples import FOLDER
from tests.shared import reference
from tests.spars import CHAIN, neptune, neptune_on_catenaries, oc3

OC3 = reference("mooring")["cases"]["oc3_hywind"]
EXAMPLE = FOLDER / "spar" / "study.toml"
DISPLACED = 1025 * np.pi * 10.95**2  # kg/m
SHORT = {"duration": 60, "jobs": 1}


def test_the_oc3_mooring_meets_every_figure():
    found = longterm.inspect(oc3(), offsets=[each["surge"] for each in OC3["offsets"]])
    rest, close = found["mooring"]["static"], {"rel": OC3["rel_tol"] / 20}
    assert not found["warnings"] and found["static"]["line_tension"] == approx(OC3["fairlead"]["tension"], **close)
    for key, expected in (("horizontal", "H"), ("vertical", "V"), ("tensions", "tension")):
        assert rest[key] == approx([OC3["fairlead"][expected]] * 3, **close)
    assert rest["anchor_uplift"] == [OC3["anchor"]["V"]] * 3
    assert rest["horizontal"][0] == approx(OC3["anchor"]["tension"], **close)
    assert rest["on_seabed"][0] == approx(OC3["length_on_seabed"], **close)
    assert rest["vertical"][0] / (902.2 - rest["on_seabed"][0]) == approx(OC3["wet_weight"], **close)
    assert rest["loads"][2] == approx(OC3["Fz_at_rest"], **close)
    for name, expected in OC3["stiffness"].items():
        assert rest["stiffness"][int(name[1]) - 1][int(name[2]) - 1] == approx(expected, **close)
    for state, expected in zip(found["mooring"]["offsets"], OC3["offsets"], strict=True):
        assert state["loads"][::2] == approx([expected[key] for key in ("Fx", "Fz", "My")], **close)
        assert state["tensions"] == approx(expected["fairlead_tensions"], **close)


def test_a_force_at_the_fairleads_gives_the_oc3_offset():
    expected = OC3["offsets"][1]
    static = longterm.inspect(oc3(steady_force={"force": -expected["Fx"], "z": expected["My"] / expected["Fx"]}))[
        "static"
    ]
    assert (static["surge"], static["line_tension"]) == approx((10, max(expected["fairlead_tensions"])), rel=3e-3)


@pytest.mark.parametrize("broken", [1, 2])
def test_with_one_of_three_lines_broken_the_hull_comes_to_rest_between_the_other_anchors(broken):
    found = longterm.inspect(oc3(mooring={"broken": broken}))
    turn = np.radians(120 * (broken - 1))
    assert found["mooring"]["static"]["pose"][:2] == approx(-853.87 / 2 * np.array([np.cos(turn), np.sin(turn)]), abs=4)
    assert any("not symmetric" in each for each in found["warnings"]) == (broken == 2)


def test_a_mass_is_kept_and_the_draft_that_follows_is_told():
    sloping = {"pretension": 2e6, "angle_deg": 30.0}
    draft = (77.17e6 + 6e6 / 9.81) / DISPLACED
    both, alone = (longterm.inspect(neptune(mass=77.17e6, draft=given, mooring=sloping)) for given in (198.8, None))
    assert f"floats at {draft:.2f} m" in both["warnings"][0] and not alone["warnings"]
    assert both["periods"] == alone["periods"] and f"draft of {draft:.2f} m" in alone["conventions"]["Balance"]
    assert (
        f"mass of {DISPLACED * 198.8 - 6e6 / 9.81:.5g} kg"
        in longterm.inspect(neptune(mooring=sloping))["conventions"]["Balance"]
    )


def line(length, **keys):
    return {"sections": [{"length": length, **CHAIN, **keys}]}


def tendons(length):
    pipe = line(length, mass=600.0, diameter=0.6, axial_stiffness=1.6e10)
    return pipe | {"stiffness": None, "anchor_radius": 10.95, "fairlead_height": 0.0}


def test_tendons_hold_a_light_hull_down_at_the_draft_that_they_reach():
    found = longterm.inspect(neptune(mass=6.9e7, draft=None, mooring=tendons(389.0)))
    tension, own_weight = found["static"]["line_tension"], 9.81 * (600 - 1025 * np.pi * 0.09) * 389
    draft = 588.2 - 389 * (1 + (tension - own_weight / 2) / 1.6e10)
    assert 6 * tension == approx(9.81 * (DISPLACED * draft - 6.9e7), rel=1e-6)


def test_a_fibre_rope_may_stretch_further_than_steel_to_reach_its_anchor():
    rope = line(1070.0, mass=25.0, diameter=0.15, axial_stiffness=2e8)
    assert longterm.inspect(neptune_on_catenaries(mooring=rope))["static"]["line_tension"] == approx(3.15e6, rel=0.02)


REFUSED = {
    "would sink: wholly under water": neptune(mass=9e7),
    "would sink: its draft": neptune(draft=215.0),
    "would sink: its lines pull down": neptune(mooring={"pretension": 2e8, "angle_deg": 80.0}),
    "its mass and the pull of its lines": neptune(mass=8e7, mooring={"pretension": 2e7, "angle_deg": 80.0}),
    "would capsize: .* must be under 99.55 m": neptune(centre_of_gravity=104.0),
    "would capsize: its steady loads heel": neptune(steady_force={"force": 5e7, "z": 30.0}),
    "reaches the seabed: its draft": neptune(environment={"depth": 150.0}),
    "reaches the seabed: in 150 m": neptune(environment={"depth": 150.0}, mass=7e7),
    "too short to reach: they are 900 m": neptune_on_catenaries(mooring=line(900.0)),
    "too short to reach: they are 800 m": neptune_on_catenaries(mooring=line(800.0), mass=7.5e7),
    "too short to reach: they are 1070 m": neptune_on_catenaries(mooring=line(1070.0)),
    "too short to reach: they are 1060 m": neptune_on_catenaries(mooring=line(1060.0), mass=6e7),
    "all but adrift": neptune_on_catenaries(mooring=line(1600.0)),
    "adrift|cannot hold": neptune(mooring={"lines": None, "azimuths_deg": [90.0, 270.0]}),
    "cannot hold": neptune(mooring={"lines": None, "azimuths_deg": [90.0, 270.0]}, steady_force={"force": 1e5}),
    "must sink": neptune_on_catenaries(mooring={"sections": [{"length": 1100.0, **CHAIN, "diameter": 1.0}]}),
    "ca, which is cm less 1": neptune(sections=[{"length": 214.88, "diameter": 21.9, "cm": 1.6}]),
    "there are 6 lines": neptune(mooring={"broken": 7}),
    "the only line is broken": neptune(mooring={"broken": 1, "lines": 1}),
    "give stiffness or sections, not both": neptune(mooring=line(1100.0)),
    "pretension is for springs": neptune_on_catenaries(mooring={"pretension": 1e6}),
    "catenaries need anchor_radius": neptune_on_catenaries(mooring={"anchor_radius": None}),
    "give draft, in m, or mass": neptune(draft=None),
    "height above the keel": neptune(centre_of_gravity=-104.0),
    "fairlead_height is above the hull": neptune(mooring={"fairlead_height": 300.0}),
    "no current across": neptune(environment={"current": {"z": [0.0], "speed": [1.0], "direction_deg": 40.0}}),
}


@pytest.mark.parametrize(("words", "study"), REFUSED.items(), ids=REFUSED)
def test_a_spar_that_cannot_be_is_refused_before_any_run(words, study):
    with pytest.raises(longterm.InputError, match=words):
        longterm.inspect(study)


SHALLOW = {
    "draft": 12.0,
    "centre_of_gravity": 4.0,
    "radius_of_gyration": 8.0,
    "sections": [{"length": 60.0, "diameter": 5.0}],
    "heave_cd": 0.1,
    "mooring": {"fairlead_height": 5.0, "fairlead_radius": 2.5, "stiffness": 1e3},
}
DOUBTFUL = {
    "diffraction": (neptune(), {"hs": 2, "tp": 8.2, **SHORT}),
    "leaves out their diffraction": (neptune(), {"wave_height": 1, "wave_period": 8}),
    "the deck goes under": (neptune(), {"wave_height": 34, "wave_period": 18}),
    "the keel comes out": (neptune(**SHALLOW), {"wave_height": 7, "wave_period": 7.4}),
    "Mathieu": (neptune(), {"wave_height": 5, "wave_period": 35}),
    "the pitch passes 10 degrees": (neptune(steady_force={"force": 5e6, "z": 30.0}), None),
    "pulls its anchor upwards": (oc3(steady_force={"force": -1.3e6, "z": -70.0}), None),
    "would go slack": (neptune(mooring={"pretension": 1e5}, steady_force={"force": 1e6}), None),
    "only by stretching": (neptune_on_catenaries(mooring=line(1085.0)), None),
    "section 1 of a line by": (neptune_on_catenaries(mooring=line(1100.0, axial_stiffness=2e7)), None),
    "no snap load": (neptune(mooring=tendons(389.3)), {"wave_height": 20, "wave_period": 20}),
    "check that mass is in kg": (neptune(mass=77170.0, draft=None), None),
    "wave drift could add": (neptune(), {"hs": 4.6, "tp": 10.7, **SHORT}),
    "still building up": (neptune(damping_ratio=0.0, heave_cd=0.1), {"hs": 1, "tp": 24, **SHORT}),
    "diameter changes 8 m": (oc3(linear_damping=None), {"wave_height": 12, "wave_period": 31}),
    "strike the seabed": (neptune(environment={"depth": 203.0}), {"wave_height": 3, "wave_period": 29}),
}


@pytest.mark.parametrize(("words", "case"), DOUBTFUL.items(), ids=DOUBTFUL)
def test_leaving_the_range_of_the_model_gives_a_warning(words, case):
    study, waves = case
    found = longterm.simulate(study, **waves) if waves else longterm.inspect(study)
    assert any(words in each for each in found["warnings"]), found["warnings"]


def test_ordinary_swell_gives_no_warning():
    assert not longterm.simulate(neptune(), hs=1.5, tp=18, jobs=1)["warnings"]
    assert not longterm.simulate(oc3(), wave_height=6, wave_period=10)["warnings"]


def test_a_run_that_leaves_the_table_of_the_lines_is_an_error():
    with pytest.raises(longterm.InputError, match="left the range of its model"):
        longterm.simulate(neptune_on_catenaries(heave_cd=0.0), wave_height=30, wave_period=28.5)


def test_an_undamped_resonance_has_no_spectrum():
    with pytest.raises(longterm.InputError, match=r"nothing damps the spar's resonance at 28\.8 s"):
        longterm.simulate(neptune(heave_cd=0.0, damping_ratio=0.0), hs=5, tp=20, spectra=True)


def test_spectra_are_shown_and_written(tmp_path):
    command = ["simulate", str(EXAMPLE), "--hs", "9", "--tp", "20", "--duration", "60", "--spectra", "--out"]
    spectra = json.loads(CliRunner().invoke(app, [*command, str(tmp_path), "--json", "--series"]).stdout)["spectra"]
    with (tmp_path / "spectra.csv").open() as file:
        omega, heave = np.array(
            [[row["omega [rad/s]"], row["heave_density [m2 s/rad]"]] for row in csv.DictReader(file)], float
        ).T
    assert np.sqrt(np.trapezoid(heave, omega)) == approx(spectra["responses"]["heave"]["standard_deviation"])
    assert 4 * np.sqrt(np.trapezoid(spectra["wave_density"], omega)) == approx(9, rel=1e-3)
    assert (tmp_path / "spectra.png").read_bytes().startswith(b"\x89PNG") and len(list(tmp_path.glob("series_*"))) == 1


def test_inspect_shows_the_mooring_at_an_offset():
    shown = CliRunner().invoke(app, ["inspect", str(EXAMPLE), "--offset", "-10"]).stdout
    assert "865.3" in shown and "86.53" in shown  # three times a line's stiffness


def test_other_kinds_and_regular_waves_refuse_what_only_a_spar_has():
    crest = FOLDER / "crest" / "study.toml"
    for call, words in (
        (lambda: longterm.simulate(crest, hs=5, tp=10, spectra=True), "leave out --spectra"),
        (lambda: longterm.simulate(EXAMPLE, wave_height=5, wave_period=10, spectra=True), "needs a sea state"),
        (lambda: longterm.inspect(crest, offsets=5), "leave out --offset"),
        (lambda: longterm.inspect(EXAMPLE, offsets=[np.nan]), "--offset takes"),
    ):
        with pytest.raises(longterm.InputError, match=words):
            call()


def test_the_number_of_lines_hardly_changes_the_motion_in_waves():
    found = longterm.sweep(EXAMPLE, "response.mooring.lines=6:20:14", hs=4.6, tp=10.7, seeds=8, duration=600, jobs=1)
    six, twenty = (np.mean(row["maxima"]["surge"]) for row in found["rows"])
    assert twenty == approx(six, rel=0.02) and twenty != six


def test_a_spooled_run_finds_no_more_than_the_whole_one():
    whole, spooled = (
        longterm.simulate(neptune(waves=waves), hs=10, tp=14, seeds=4, duration=1800, jobs=1)["responses"]["surge"]
        for waves in ({}, {"spool": {"crests": 3}})
    )
    ratios = np.divide(spooled["maxima"], whole["maxima"])
    assert 0.8 < ratios.min() <= ratios.max() < 1.01
