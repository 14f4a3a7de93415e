"""Keys that are off by a unit, that contradict each other, or that are ignored."""

import re
from copy import deepcopy
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel

import longterm
from benchmarks.theses import as_deck
from environment.errors import InputError
from longterm.examples import FOLDER
from longterm.study.fatigue.keys import FatigueKeys
from longterm.study.loading import as_toml_types, load_study
from longterm.study.registry import KINDS
from longterm.study.structure import Structure
from longterm.study.structures.riser.given_load_keys import GivenLoadKeys
from tests.lines import CASES, reference_line, steep_wave
from tests.spars import neptune, neptune_on_catenaries, oc3
from tests.studies import checked, cylinder, deep_riser, drilling_riser, example, fatigue_riser, stacked_riser
from tests.turbines import ballasted_sway, plain_tower, sway

BUILT_IN = ("crest", "cylinder", "flexible-riser", "floating-turbine", "oscillator", "rao", "riser", "spar")
RAO = str(FOLDER / "drilling-riser" / "semi_rao.csv")
COLUMN = {"natural_period": 8.5, "damping_ratio": 0.022, "mass": 695e3}
SHORT_CUTS = {
    "equal_area": {"components": 60, "periods": [3, 25]},
    "spool": {"crests": 2, "troughs": 1, "run_up": 60},
}
PIPE = {
    "inner_diameter": 0.495,
    "wall": 0.037,
    "yield_strength": 555e6,
    "tensile_strength": 625e6,
    "corrosion_allowance": 0.003,
    "fabrication_tolerance": 0.1,
    "fabrication_factor": 0.85,
    "ovality": 0.005,
    "youngs_modulus": 207e9,
    "poisson_ratio": 0.3,
}
FACTORS = {
    "functional_factor": 1.1,
    "environmental_factor": 1.3,
    "material_factor": 1.15,
    "safety_class_factor": 1.14,
    "strength_factor": 0.96,
}
LOADS = {
    "functional_moment": 4e5,
    "environmental_moment": 2e6,
    "functional_tension": 2e6,
    "environmental_tension": 3e5,
    "internal_pressure": 20e6,
    "external_pressure": 1e6,
    "incidental_pressure": 22e6,
    "least_internal_pressure": 2e6,
    "stress_factor": 0.8,
}


def edited(study, changes):
    """A copy with these keys, named as in `response.sections.0.mass`. None removes a key."""
    study = deepcopy(as_toml_types(study))
    for path, value in changes.items():
        *tables, key = (int(part) if part.isdigit() else part for part in path.split("."))
        table = study
        for name in tables:
            table = table[name]
        if value is None:
            del table[key]
        else:
            table[key] = value
    return study


def riser_with_all_parts():
    study = checked(stacked_riser(waves={"direction_deg": 20, "spreading": 4}))
    api = {"stress_factor": 0.4, "max_angle_deg": 4, "mean_angle_deg": 2, "tensioners": 4, "reduction_factor": 0.9}
    checks = {"contents_top_z": 30, "lowest_contents_z": -50, "surface_pressure": 5e6, "dnv": FACTORS}
    changes = {
        "response.pipes.x": PIPE | {"contents_density": 1600, "bare_mass": 700},
        "response.checks": checks | {"api": api | {"lower_travel_deg": 10, "upper_travel_deg": 15}},
        "response.stack.springs": [{"z": -135, "stiffness": 5e7}],
        "response.stack.wellhead_z": -132,
    }
    return edited(study, changes)


def riser_of_bare_pipe():
    pipes = {"main": {"outer_diameter": 0.533, "wall": 0.02, "contents_density": 1200}}
    study = edited(deep_riser(), {"response.pipes": pipes})
    return edited(study, {"response.sections.0": {"length": 100, "pipe": "main", "extra_mass": 200}})


def forced_line():
    damping = {"curvature": 0.02, "period": 10}
    study = steep_wave(vessel=None, forced={"surge": 0.5, "heave": 1}, bending="stick", equivalent_damping=damping)
    changes = {"offset": 10, "bottom.z": -350, "top.angle_deg": 8, "top.stiffener.bore": 0.41}
    return edited(study, {"fatigue": None} | {f"response.{key}": value for key, value in changes.items()})


def fatigue_study():
    own = {"log_a": [12.164, 15.606], "m": [3, 5], "range_unit": "MPa", "series": "displacement", "scale": 20}
    blocks = [{"height": 3, "period": 8, "yearly_cycles": 2e6}, {"hs": 2.5, "tp": 9, "probability": 0.5}]
    curves = {"a": own | {"knee": 52.63, "z": [-312, -20]}, "b": own | {"knee_cycles": 1e7, "along": [30, 500]}}
    return oscillator() | {"fatigue": {"curves": curves, "sea_states": blocks}}


def oscillator(**keys):
    return {"response": {"kind": "oscillator", "natural_period": 8, "damping_ratio": 0.05} | keys}


def rao():
    response = {"kind": "rao", "rao": RAO, "heading_deg": 45, "point": [20, 5, 12], "mean": {"heave": 0.5}}
    return {"environment": {"depth": 133}, "response": response}


# Between them, these give every numeric key.
STUDIES = {
    "cylinder": cylinder(**COLUMN, top_mass=4e5, waves=SHORT_CUTS),
    "oscillator": oscillator(),
    "rao": rao(),
    "rao of WAMIT": {"response": {"kind": "rao", "rao": "unread.4", "length_scale": 1.0}},
    "drilling riser": drilling_riser(offset=5),
    "riser with all parts": riser_with_all_parts(),
    "riser of bare pipe": riser_of_bare_pipe(),
    "fatigue riser": fatigue_riser(),
    "flexible riser": edited(steep_wave(), {"fatigue.sea_states": None}),
    "forced line": forced_line(),
    "spar": neptune(
        mass=77.17e6,
        linear_damping=[1e5, 1.3e5, 1e9],
        steady_force={"force": 1e6, "z": 30},
        mooring={"pretension": 2e6, "angle_deg": 30, "turn_deg": 15, "broken": 4},
    ),
    "catenary spar": neptune_on_catenaries(mooring={"lines": None, "azimuths_deg": [60, 180, 300]}),
    "turbine": sway(),
    "fatigue": fatigue_study(),
}
STUDIES = {name: as_toml_types(study) for name, study in STUDIES.items()}

# What passes with no word, by study: a key, and "*" or "/" for 1,000 times more or less.
STIFF_JOINTS = ["lower_joint.stiffness *", "upper_joint.stiffness *"]  # a stress joint, or a clamp
BARRELS = [  # with a diameter of 0, nothing says how large they are
    "sections.2.mass *",  # 11 t/m, as a tension ring has
    "sections.2.bending_stiffness *",  # rigid
    "sections.3.bending_stiffness *",
    "sections.2.bending_stiffness /",  # a 4 in pipe
    "sections.3.bending_stiffness /",
]
JUDGED_PLAUSIBLE = {
    # Wherever 0 is a usual place or direction, so is one close to it. A mean is in the response's own unit.
    "rao": ["heading_deg /", "point /", "mean.heave *", "mean.heave /"],
    "drilling riser": [*BARRELS, *STIFF_JOINTS, "offset /"],
    "riser with all parts": [
        *BARRELS,
        "stack.springs.0.stiffness *",  # a rigid support
        "offset /",
        "offset_direction_deg /",
        "waves.direction_deg /",
        "vessel.point /",
        "vessel.direction_deg /",
        "checks.contents_top_z /",
        "checks.lowest_contents_z /",
    ],
    "riser of bare pipe": [*STIFF_JOINTS, "offset /"],
    "fatigue riser": [*STIFF_JOINTS, "sections.4.bending_stiffness /"],  # from rigid to that of the riser's pipe
    "flexible riser": ["top.z /", "top.stiffener.modulus *"],  # a metal stress joint
    "forced line": ["top.z /", "top.stiffener.modulus *", "top.angle_deg /", "bottom.x /", "bottom.z /", "offset /"],
    "spar": ["steady_force.z /", "mooring.turn_deg /", "mooring.angle_deg /", "mooring.fairlead_height /"],
    "catenary spar": ["mooring.fairlead_height /"],
    "turbine": [f"masses.{at}.height /" for at in (1, 2, 3, 4)],  # ballast at the keel
    "fatigue": [
        *(f"fatigue.curves.{name}.scale {sign}" for name in "ab" for sign in "*/"),  # between any two units
        "fatigue.curves.a.z /",
        "fatigue.curves.b.along /",
        "fatigue.sea_states.0.yearly_cycles /",  # a rare sea; a year that is not filled has its own warning
        "fatigue.sea_states.1.probability /",
    ],
}
# Counts and choices, and values in whatever unit the response has.
WITHOUT_RANGE = {
    "broken",
    "components",
    "crests",
    "failed_tensioners",
    "mean",
    "order",
    "planes",
    "runs",
    "scale",
    "troughs",
}


@pytest.fixture
def warnings_of(monkeypatch):
    """The warnings that a study's keys draw by themselves. No structure is built, which keeps it quick."""
    for kind in BUILT_IN:
        monkeypatch.setattr(KINDS[kind], "build", lambda keys, context: Structure(model={}, units={}))
    return lambda study: longterm.inspect(study)["warnings"]


def numbers(item, path=()):
    """Each numeric key that is not zero, defaults included, as its path, its value and its table's class."""
    if isinstance(item, BaseModel):
        for key, value in item:
            if isinstance(value, BaseModel) and key not in item.model_fields_set:
                continue
            yield from ((place, number, table or type(item)) for place, number, table in numbers(value, (*path, key)))
    elif isinstance(item, dict) or (isinstance(item, list) and item and isinstance(item[0], BaseModel)):
        for key, value in item.items() if isinstance(item, dict) else enumerate(item):
            yield from numbers(value, (*path, str(key)))
    elif any(type(each) in (int, float) and each for each in (item if isinstance(item, list) else [item])):
        yield ".".join(path), item, None


def numbers_of(study):
    loaded = load_study(study)
    return list(numbers({"response": loaded.response, "fatigue": loaded.fatigue}))


def slips(study):
    """Each key a thousand times too large and too small: a label, the key's name, and the study."""
    for path, value, _ in numbers_of(study):
        for sign, factor in (("*", 1e3), ("/", 1e-3)):
            wrong = [each * factor for each in value] if isinstance(value, list) else value * factor
            yield f"{path.removeprefix('response.')} {sign}", path.rpartition(".")[2], edited(study, {path: wrong})


def numeric_fields(table):
    for key, field in table.model_fields.items():
        for kind in set(_types(field.annotation)):
            if kind in (int, float):
                yield table, key
            elif isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from numeric_fields(kind)


def _types(annotation):
    parts = get_args(annotation)
    if not parts and isinstance(annotation, type):
        yield annotation
    for part in parts:
        yield from _types(part)


def all_numeric_fields():
    tables = [*(KINDS[kind] for kind in BUILT_IN), FatigueKeys, GivenLoadKeys]
    return {field for table in tables for field in numeric_fields(table)}


def test_every_physical_key_has_a_range():
    from longterm.study.reading.key_checks import plausible_ranges
    from longterm.study.reading.plausible import UNITS

    ranges = {(table, key): plausible_ranges(table, key) for table, key in all_numeric_fields()}
    assert {key for (_, key), found in ranges.items() if not found} == WITHOUT_RANGE
    assert all(each.low < each.high and each.unit in UNITS for found in ranges.values() for each in found)


def test_the_studies_give_every_numeric_key():
    def declared(table, key):
        return next(base for base in table.__mro__ if key in vars(base).get("__annotations__", ())), key

    found = [(table, path.split(".")) for study in STUDIES.values() for path, _, table in numbers_of(study)]
    tried = {declared(table, key) for table, path in found for key in path[-2:] if key in table.model_fields}
    tried |= {declared(GivenLoadKeys, key) for key in LOADS}
    assert {key for table, key in all_numeric_fields() if declared(table, key) not in tried} == {"planes"}


@pytest.mark.parametrize("name", STUDIES)
def test_a_key_off_by_a_thousand_is_refused_or_named_or_plausible(name, warnings_of, monkeypatch):
    assert warnings_of(STUDIES[name]) == []
    unnamed = {}
    for label, key, study in slips(STUDIES[name]):
        try:
            if not any(key in warning for warning in warnings_of(study)):
                unnamed[label] = study
        except InputError:
            continue
    monkeypatch.undo()
    plausible = JUDGED_PLAUSIBLE.get(name, [])
    assert [label for label in plausible if label not in unnamed] == []
    assert [label for label, study in unnamed.items() if label not in plausible and not refusal(study)] == []


def refusal(study):
    try:
        load_study(study).structure()
    except InputError as error:
        return str(error)
    return ""


@pytest.mark.slow
@pytest.mark.parametrize("name", JUDGED_PLAUSIBLE)
def test_what_is_judged_plausible_can_be_built(name):
    for label, _, study in slips(STUDIES[name]):
        if label in JUDGED_PLAUSIBLE[name]:
            assert refusal(study) == "", label


@pytest.mark.parametrize("key", [*PIPE, *FACTORS, *LOADS, "outer_diameter"])
@pytest.mark.parametrize("factor", [1e3, 1e-3])
def test_an_argument_of_the_pipe_check_off_by_a_thousand_is_refused_or_named(key, factor):
    right = PIPE | FACTORS | LOADS
    if key == "outer_diameter":
        right |= {"inner_diameter": None, "outer_diameter": 0.569}
    assert longterm.check_pipe(**right)["warnings"] == []
    try:
        said = longterm.check_pipe(**right | {key: right[key] * factor})["warnings"]
    except InputError as error:
        said = [str(error)]
    assert any(key in words for words in said)


@pytest.mark.parametrize(
    ("name", "edits", "key", "unit"),
    [
        ("drilling-riser", [("3.2115e9", "3.2115e6")], "response.sections (item 1).bending_stiffness", "kN m²"),
        ("drilling-riser", [("= 1448.0", "= 1.448")], "response.sections (item 1).empty_mass", "tonnes"),
        (
            "cylinder",
            [("cd = 0.7", "cd = 0.7\nnatural_period = 8.5\ndamping_ratio = 0.022\nmass = 695")],
            "response.mass",
            "tonnes",
        ),
    ],
)
def test_riser_units(command, study, name, edits, key, unit):
    path = study(name, *edits)
    (warning,) = command("inspect", path, "--json").json["warnings"]
    assert warning.startswith(key) and f"If it is in {unit}" in warning
    shown = command("inspect", path)
    assert "outside the plausible range" in " ".join((shown.out + shown.err).split())


@pytest.mark.parametrize("study", [drilling_riser(), cylinder(**COLUMN)])
def test_the_right_studies_of_riser_units_draw_no_warning(study):
    assert longterm.inspect(study)["warnings"] == []


@pytest.mark.parametrize(
    ("name", "key", "value", "advice"),
    [
        ("drilling riser", "response.sections.0.length", 375, "in feet, write 114.3"),
        ("drilling riser", "response.sections.0.contents_density", 13.35, "in lb/gal, write 1599"),
        ("drilling riser", "response.sections.0.internal_area", 1924, "in cm², write 0.1924"),
        ("drilling riser", "response.upper_joint.stiffness", 15, "in kN m/deg, write 8.59437e5"),
        ("drilling riser", "response.tensioners.line_tension", 993, "in kN, write 9.93e5"),
        ("riser with all parts", "response.lower_joint.angle_deg", [0.02, 0.05, 0.35], "in radians, write 20.05"),
        ("riser with all parts", "response.checks.surface_pressure", 345, "in bar, write 3.45e7"),
        ("riser with all parts", "response.checks.surface_pressure", 5000, "in psi, write 3.447"),
        ("spar", "response.damping_ratio", 1, "in percent, write 0.01"),
        ("turbine", "response.masses.3.mass", 2190, "in tonnes, write 2.19e6"),
    ],
)
def test_the_likely_unit_is_named(warnings_of, name, key, value, advice):
    (warning,) = warnings_of(edited(STUDIES[name], {key: value}))
    assert advice in warning


def test_the_warning_reaches_every_command(command, study):
    response = 'kind = "oscillator"\nnatural_period = 8.0\ndamping_ratio = 1'
    curve = '[fatigue]\nruns = 24\nrun_hours = 0.1\ncurves.displacement = { log_a = 8, m = 3, range_unit = "m" }\n'
    path = study("crest", ('kind = "crest"', response), ("[analysis]", f"{curve}[analysis]"))
    path.write_text(re.sub(r"(?m)^short_crested.*", "", path.read_text()))
    sea = ("--hs", 4, "--tp", 9)
    for name, *options in (
        ("run",),
        ("inspect",),
        ("fatigue",),
        ("simulate", *sea),
        ("sweep", "--vary", "response.natural_period=7,8", *sea),
    ):
        outcome = command(name, path, *options, "--json")
        assert "response.damping_ratio = 1 is outside" in str(outcome.json), name


def test_a_structure_that_fails_names_the_implausible_key():
    with pytest.raises(InputError, match=r"(?s)compression.*tensioners\.line_tension = 992\.87 .* in kN"):
        longterm.inspect(edited(drilling_riser(), {"response.tensioners.line_tension": 992.87}))


def test_many_slips_take_few_lines(warnings_of):
    section = {"length": 0.2, "mass": 1.4, "bending_stiffness": 2e3, "diameter": 0.6, "external_area": 2500.0}
    study = drilling_riser(sections=[section] * 600, lower_joint={"stiffness": 1}, top_tension=5, stiffness_damping=0.2)
    warnings = warnings_of(study)
    assert len(warnings) == 5 and max(map(len, warnings)) < 300


def test_a_model_at_froude_scale_draws_no_warning(warnings_of):
    scale = 1 / 50
    section = {"length": 214.88 * scale, "diameter": 21.9 * scale}
    study = neptune(
        environment={"depth": 588.2 * scale},
        mooring={"fairlead_height": 92.1 * scale, "fairlead_radius": 10.95 * scale, "stiffness": 28843 * scale**2},
        draft=198.8 * scale,
        centre_of_gravity=94.8 * scale,
        radius_of_gyration=62.33 * scale,
        sections=[section],
    )
    assert warnings_of(study) == []
    assert "in mm" in warnings_of(edited(study, {"response.radius_of_gyration": 1247}))[0]


def test_the_examples_and_reference_systems_draw_no_warning(warnings_of):
    examples = [example(name) for name in ("crest", "cylinder", "drilling-riser", "riser-fatigue", "spar")]
    lines = [reference_line(name) for name, case in CASES.items() if "end_a" in case["inputs"]]
    risers = [as_deck(), deep_riser(), stacked_riser(), checked(drilling_riser())]
    floaters = [neptune_on_catenaries(), oc3(), sway(), ballasted_sway(), plain_tower()]
    for study in (*examples, steep_wave(), *lines, *risers, *floaters):
        assert warnings_of(study) == []


CURRENT = {"z": [0, -100], "speed": [1, 0.5]}
API_ONLY = {"response.checks": {"api": {}}}


@pytest.mark.parametrize(
    ("study", "changes", "key"),
    [
        (example("crest"), {"environment.current": CURRENT}, "environment.current"),
        (rao(), {"environment.current": CURRENT}, "environment.current"),
        (drilling_riser(), {"environment.current.z": [0, -436]}, "environment.current.z"),
        (drilling_riser(), {"response.sections.2.cd": 1.2}, "(item 3).cd"),
        (drilling_riser(offset_direction_deg=90), {"response.offset": None}, "offset_direction_deg"),
        (fatigue_riser(), {"response.pipes.main.bare_mass": 360}, "pipes.main.bare_mass"),
        (fatigue_riser(), {"response.pipes.main.density": 4500}, "pipes.main.density"),
        (checked(drilling_riser()), API_ONLY | {"response.pipes.x.youngs_modulus": 1.1e11}, "youngs_modulus"),
        (checked(drilling_riser()), API_ONLY | {"response.pipes.x.fabrication_tolerance": 0.1}, "tolerance"),
        (STUDIES["riser with all parts"], {"response.checks.dnv.safety_class": "high"}, "dnv.safety_class"),
        (STUDIES["riser with all parts"], {"response.checks.dnv.limit_state": "als"}, "dnv.limit_state"),
        (STUDIES["riser with all parts"], {"response.checks.api.method": "b"}, "api.method"),
        (neptune(steady_force={"z": 30}), {}, "steady_force.z"),
        (
            forced_line(),
            {
                f"response.sections.{at}.{key}": new
                for at in range(3)
                for key, new in (("knees", None), ("bending_stiffness", 3.5e5))
            },
            "equivalent_damping",
        ),
    ],
)
def test_an_ignored_key_is_named(warnings_of, study, changes, key):
    (warning,) = warnings_of(edited(study, changes))
    assert f"{key}: " in warning and "ignored" in warning


def test_a_safety_class_that_the_pipe_check_ignores_is_named():
    keys = PIPE | LOADS | {"safety_class_factor": 1.04}
    assert longterm.check_pipe(**keys)["warnings"] == []
    (warning,) = longterm.check_pipe(**keys, safety_class="high")["warnings"]
    assert warning.startswith("safety_class: ignored")


def test_a_riser_whose_lengths_miss_the_vessel_is_named(warnings_of):
    (warning,) = warnings_of(edited(deep_riser(), {"response.sections.1.length": 85}))
    assert "top at z = -740 m" in warning


@settings(max_examples=40, derandomize=True, deadline=None)
@given(mass=st.floats(1, 1e9), diameter=st.floats(0.1, 30))
def test_following_the_advice_ends_the_warning(mass, diameter):
    def about_mass(mass):
        warnings = load_study(cylinder(**COLUMN | {"mass": mass}, diameter=diameter)).check_ranges()
        return " ".join(warnings)

    for advised in re.findall(r"write ([\d.e-]*\d)", about_mass(mass)):
        assert about_mass(float(advised)) == ""
