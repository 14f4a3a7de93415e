import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from longterm import InputError
from longterm.examples import FOLDER
from longterm.study.loading import Study, load_study
from longterm.study.reading.table import Table
from longterm.study.registry import KINDS
from longterm.study.schema import study_schema

STUDIES = [*sorted(FOLDER.glob("*/study.toml")), *sorted((Path(__file__).parents[2] / "samples").glob("study-*.toml"))]


@pytest.fixture(scope="module")
def validator():
    return Draft7Validator(study_schema())


def loads(study):
    try:
        load_study(study)
    except InputError:
        return False
    return True


def tables(written, loaded):
    """The study's tables as written, but for those whose keys are the user's own names."""
    if isinstance(written, dict) and isinstance(loaded, Table | Study):
        yield written
        for key in written.keys() - {"format"}:
            yield from tables(written[key], getattr(loaded, key))
    elif isinstance(written, dict):
        yield from tables(list(written.values()), list(loaded.values()))
    elif isinstance(written, list):
        for pair in zip(written, loaded, strict=True):
            yield from tables(*pair)


@pytest.mark.parametrize("path", STUDIES, ids=lambda path: path.parent.name if path.stem == "study" else path.stem)
def test_a_study_is_valid_until_a_key_in_any_of_its_tables_is_misspelt(validator, path):
    study = tomllib.loads(path.read_text(encoding="utf-8"))
    validator.validate(study)
    found = list(tables(study, load_study(path)))
    assert len(found) >= 4
    for table in found:
        key = next(iter(table), "key")
        table[f"{key}x"] = table.get(key, 1)
        assert not validator.is_valid(study), key
        del table[f"{key}x"]


@pytest.mark.parametrize(
    ("text", "is_valid"),
    [
        ("analysis.q = 1e-2", True),
        ("analysis.q = [1e-2, 1e-4]", True),
        ("analysis.q = []", False),
        ("analysis.q = 100", False),
        ('analysis.q = "1e-2"', False),
        ("analysis.percentiles = [0.85, 90]", False),
        ("analysis.max_runs = 2e3", True),
        ("analysis.max_runs = 2.5", False),
        ("analysis.max_runs = 0", False),
        ("analysis.design_wave = true", True),
        ("analysis.design_storm = false", True),
        ("analysis.design_storm = { band = [0.1, 0.9] }", True),
        ("analysis.design_storm = { bands = [0.1, 0.9] }", False),
        ('analysis.averaging = "mean"', False),
        ('environment = { records = "a.txt", months = 12, read.hs_column = 3 }', True),
        ('environment = { records = ["a.txt"], months = [12, 13] }', False),
        ("environment.records = 3", False),
        ("format = 2", False),
        ("response = {}", False),
        ('response.kind = "raiser"', False),
        ('response = { kind = "crest", natural_period = 8 }', False),
        ('response = { kind = "oscillator", natural_period = 8 }', False),
        ('response = { kind = "oscillator", natural_period = 8, damping_ratio = 0.05 }', True),
        ('response = { kind = "python", function = "model.py:maximum", units.moment = "N m" }', True),
        ('response = { kind = "python", function = "maximum" }', False),
        ('response = { kind = "command", command = ["solver", "{hs}", "{tp}", "{seed}"] }', True),
        ('response = { kind = "command", command = "solver" }', False),
        ('response = { kind = "rao", rao = "vessel.csv", responses = "heave" }', True),
    ],
)
def test_the_schema_agrees_with_the_loader(validator, text, is_valid):
    study = tomllib.loads(text)
    assert (validator.is_valid(study), loads(study)) == (is_valid, is_valid)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_knows_its_own_keys_and_names_a_slip(validator, kind):
    study = {"response": dict.fromkeys([*KINDS[kind].model_fields, "dampnig"], 1) | {"kind": kind}}
    faults = [fault for fault in validator.iter_errors(study) if fault.validator == "additionalProperties"]
    assert [fault.message for fault in faults] == ["Additional properties are not allowed ('dampnig' was unexpected)"]


def test_the_command_prints_or_writes_a_valid_schema(command, study):
    printed = command("schema").json
    Draft7Validator.check_schema(printed)
    assert command("schema", "site/my study.json").out.endswith("#:schema ./my%20study.json\n")
    assert json.loads(Path("site/my study.json").read_bytes()) == printed
    path = study("crest", ("format = 1", "#:schema ./study.schema.json\nformat = 1"))
    assert command("schema", path).code == 2
    assert loads(path)
