"""No option, command or other warning hides a warning that still holds."""

from dataclasses import replace

import numpy as np
import pytest

import longterm
from environment.diagnostics import Diagnostic
from longterm.study.loading import Study, load_study
from response.validity import Validity
from tests.shared import real_data, reference
from tests.spars import CHAIN, neptune, neptune_on_catenaries
from tests.studies import NORTH_SEA, cylinder, drilling_riser, example, north_sea_states

SHORT = {"duration": 60, "jobs": 1}


def said(warnings, words):
    return [warning for warning in warnings if words in warning]


@pytest.fixture
def coarse_rao(tmp_path):
    """A table in head seas. Heave steps over its resonance at 14 s, and pitch is smooth."""
    heave = {40: 1.0, 25: 1.1, 18: 1.3, 14: 3.0, 11: 0.7, 8: 0.3, 5: 0.1, 2: 0.0}
    rows = ["dof,heading_deg,period_s,amplitude,phase_deg"]
    for period, amplitude in heave.items():
        rows += [f"heave,180,{period},{amplitude},0", f"pitch,180,{period},{min(period / 12, 1) ** 4},-90"]
    path = tmp_path / "coarse.csv"
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def rao_study(path, **keys):
    response = {"kind": "rao", "rao": path, "responses": ["heave"], "rotations": "slope"}
    return {"environment": NORTH_SEA | {"depth": 300}, "response": response | keys, "analysis": {"q": 1e-2}}


def test_a_point_does_not_hide_a_coarse_rao(coarse_rao):
    assert said(longterm.run(rao_study(coarse_rao)).warnings, "too coarse at a peak of heave")
    at_point = longterm.run(rao_study(coarse_rao, point=[160.0, 0.0, 0.0]))
    assert said(at_point.warnings, "too coarse at a peak of heave")


def test_a_point_on_the_wamit_semi_does_not_hide_its_coarse_heave():
    (path,) = real_data("results/wamit/semisub.4")
    response = {"kind": "rao", "rao": path, "heading_deg": 180, "responses": ["heave"], "point": [35.0, -12.0, 28.0]}
    results = longterm.run({"environment": NORTH_SEA | {"depth": 350}, "response": response})
    assert len(said(results.warnings, "too coarse at a peak of heave")) == 2


@pytest.mark.parametrize(
    ("keys", "fix"),
    [
        ({"steady_force": {"force": 4e6}}, "Check that steady_force allows for it too."),
        ({"steady_force": {"force": -4e6}}, "Check that steady_force allows for it too."),
        ({"environment": {"current": {"z": [0, -588], "speed": [1.5, 1.5]}}}, "Allow for it with steady_force."),
    ],
    ids=["wind", "opposing wind", "current"],
)
def test_a_steady_offset_does_not_hide_wave_drift(keys, fix):
    (warning,) = said(longterm.simulate(neptune(**keys), hs=10, tp=18, **SHORT)["warnings"], "wave drift could add")
    assert warning.endswith(fix)
    assert not said(longterm.simulate(neptune(**keys), hs=1.5, tp=18, **SHORT)["warnings"], "wave drift")


def test_every_overstretched_section_of_a_line_is_named():
    sections = [CHAIN | {"length": 550.0, "axial_stiffness": stiffness} for stiffness in (2e7, 1e7)]
    warnings = longterm.inspect(neptune_on_catenaries(mooring={"sections": sections}))["warnings"]
    assert said(said(warnings, "section 1 of a line by"), "section 2 of a line by")


def test_a_coarse_mesh_does_not_hide_a_kink_at_the_touchdown():
    pipe = {"length": 1400, "mass": 150, "diameter": 0.3, "axial_stiffness": 7e8, "bending_stiffness": 1e4}
    line = {"kind": example("flexible-riser")["response"]["kind"], "bottom": {"x": -600}, "top": {"z": -10}}
    structure = load_study({"environment": {"depth": 1000}, "response": line | {"sections": [pipe]}}).structure()
    warnings = list(structure.validity.check_value("curvature", 1.0))
    assert said(warnings, "too sharp") and said(warnings, "kink")


@pytest.mark.parametrize(("period", "words"), [(2.2, "taken as still"), (60, "last value is held"), (12, None)])
def test_a_regular_wave_does_not_hide_the_end_of_the_vessels_rao(period, words):
    found = longterm.simulate(drilling_riser(), wave_height=0.3, wave_period=period)
    warnings = said(found["warnings"], "stops at a period")
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_one_limit_of_the_model_does_not_hide_another_in_listed_waves():
    waves = [{"height": 2.5, "period": 4.5, "yearly_cycles": 6e6}]
    curve = {"log_a": 25, "m": 3, "range_unit": "N"}
    study = cylinder(height=91.0) | {"fatigue": {"sea_states": waves, "curves": {"base_shear": curve}}}
    warnings = longterm.fatigue(study, jobs=1)["warnings"]
    assert said(warnings, "diffraction") and said(warnings, "crests pass the top")


def test_a_poor_fit_does_not_hide_that_the_seeds_are_few(tmp_path):
    hs, tp = north_sea_states(4.5, 0.0)  # on the contour of q = 0.01
    maxima = [*np.linspace(100, 101, 8), *np.linspace(150, 151, 8)]
    rows = [f"{hs},{tp},{seed},{value}" for seed, value in enumerate(maxima, 1)]
    (tmp_path / "runs.csv").write_text("\n".join(["hs,tp,seed,load", *rows, ""]), encoding="utf-8")
    response = {"kind": "external", "runs": tmp_path / "runs.csv"}
    warnings = longterm.run({"environment": NORTH_SEA, "response": response, "analysis": {"q": 1e-2}}).warnings
    assert said(warnings, "not Gumbel") and said(warnings, "16 seeds")


def test_simulate_does_not_hide_a_coarse_rao(coarse_rao):
    assert len(said(longterm.simulate(rao_study(coarse_rao), hs=10, tp=14)["warnings"], "too coarse")) == 1


def test_simulate_does_not_hide_the_end_of_the_vessels_rao():
    assert said(longterm.simulate(drilling_riser(), hs=3, tp=45, **SHORT)["warnings"], "Add longer periods")


def test_simulate_does_not_hide_that_crests_are_outside_their_theory():
    study = {"environment": {"depth": 15}, "response": {"kind": "crest"}}
    assert said(longterm.simulate(study, hs=7, tp=20)["warnings"], "Ursell number")


@pytest.mark.parametrize("pitch_limit", [2, 500], ids=["another limit governs", "no limit is reached"])
def test_an_envelope_does_not_hide_the_coarse_rao_of_a_limit(coarse_rao, pitch_limit):
    study = rao_study(coarse_rao, responses=["heave", "pitch_deg"])
    found = longterm.sweep(study, limits={"heave": 500, "pitch_deg": pitch_limit}, envelope=True)
    assert said(found["warnings"], "too coarse at a peak of heave")


def low_spar():
    """With a freeboard of 10 m, at a site whose high seas are too short to reach the resonance in heave."""
    study = neptune(sections=[{"length": 208.8, "diameter": 21.9, "cd": 0.65, "ca": 0.6}])
    study["environment"] |= reference("hard_tails")["environment"]
    study["analysis"] = {"q": 1e-2, "max_runs": 150, "form": False, "design_storm": False}
    return study


def test_a_resonance_in_low_seas_does_not_hide_water_on_deck_in_high_ones():
    assert len(said(longterm.run(low_spar(), jobs=1).warnings, "the deck goes under")) == 1


def test_a_limit_on_pitch_alone_does_not_hide_water_on_deck():
    found = longterm.sweep(low_spar(), limits={"pitch_deg": 30}, envelope=True, seeds=5, jobs=1)
    assert said(found["warnings"], "the deck goes under")


def test_the_design_wave_gets_the_warnings_of_a_regular_wave():
    study = cylinder(height=95.0) | {"analysis": {"q": 1e-2, "max_runs": 100, "design_wave": True}}
    assert said(said(longterm.run(study, jobs=1).warnings, "the design wave"), "crests pass the top")


def test_a_warning_on_the_contour_does_not_hide_another_in_the_design_storm(monkeypatch):
    study = example("crest") | {"analysis": {"q": 1e-2}}
    contour_tp = longterm.run(study).table().worst_tp[0]

    class Limits(Validity):
        def check_sea(self, state):
            yield Diagnostic("high", f"Hs {state.hs:.3f} m is high.")
            if abs(state.tp - contour_tp) > 1e-6:
                yield Diagnostic("wide", "it diffracts.")

    build = Study.structure
    monkeypatch.setattr(Study, "structure", lambda *study, **keys: replace(build(*study, **keys), validity=Limits()))
    assert said(longterm.run(study).warnings, "design storm") == [
        "crest at q = 0.01: in the design storm, it diffracts."
    ]


def test_one_limit_of_the_model_does_not_hide_another_in_a_climate():
    curve = {"log_a": 25, "m": 3, "range_unit": "N"}
    fatigue = {"runs": 100, "run_hours": 0.17, "curves": {"base_shear": curve}}
    warnings = longterm.fatigue(cylinder(diameter=25.0, height=93.0) | {"fatigue": fatigue}, jobs=1)["warnings"]
    assert said(warnings, "diffraction") and said(warnings, "crests pass the top")


def test_plan_and_sweep_do_not_hide_that_runs_are_too_short(tmp_path):
    external = {"kind": "external", "runs": tmp_path / "runs.csv", "responses": ["load"], "run_hours": 0.05}
    assert said(longterm.plan({"environment": NORTH_SEA, "response": external})["warnings"], "hold few waves")

    def maximum(hs, tp, seed):
        return np.random.default_rng(seed).gumbel(hs)

    study = {"environment": NORTH_SEA, "response": {"kind": "python", "function": maximum, "run_hours": 0.05}}
    found = longterm.sweep(study, {"analysis.seed": [1, 2]}, hs=5, tp=10, seeds=10, jobs=1)
    assert said(found["warnings"], "hold few waves")


def test_a_fault_in_heave_does_not_hide_that_the_unit_of_rotations_is_a_guess(tmp_path):
    rows = ["dof,heading_deg,period_s,amplitude,phase_deg"]
    for period in (20, 10, 5):
        rows += [f"heave,180,{period},1,180", f"pitch,180,{period},1,-90"]
    (tmp_path / "rao.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    study = {"environment": {"depth": 300}, "response": {"kind": "rao", "rao": tmp_path / "rao.csv"}}
    warnings = longterm.inspect(study)["warnings"]
    assert said(warnings, "implausible long-wave limit") and said(warnings, "cannot confirm")
