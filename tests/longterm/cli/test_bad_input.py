import copy
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import longterm
from longterm.folder.writing import write_all
from longterm.study.loading import load_study
from tests.studies import drilling_riser

EDITS = [
    ("crest", "depth =", "dept =", ["environment", "unknown key 'dept'", "Did you mean 'depth'"]),
    ("crest", "[analysis]", "[analyses]", ["unknown key 'analyses'", "Did you mean 'analysis'"]),
    ("crest", "q = [1e-2, 1e-4]", "q = 100", ["analysis.q", "got 100", "return_periods"]),
    ("crest", "q = [1e-2, 1e-4]", "q = [0.01]\nreturn_periods = [5]", ["q or return_periods, not both"]),
    ("crest", "[0.85, 0.9, 0.95]", "[90]", ["analysis.percentiles", "write 0.9"]),
    ("crest", "depth = 133.0", 'depth = "133"', ["environment.depth", "Remove the quotes"]),
    ("crest", "depth = 133.0", "depth = nan", ["environment.depth", "finite"]),
    ("crest", "depth = 133.0", "", ["Add depth"]),
    ("crest", "depth = 133.0", "depth = 133,0", ["line 5", "133,0"]),
    ("crest", 'kind = "crest"', 'kind = "crests"', ["response.kind", "Did you mean 'crest'"]),
    ("crest", "0.12, 0.2675", "0.12, -0.2675", ["environment.period", "sign of b3"]),
    ("crest", "scale = 2.2178", "scale = 221.78", ["environment", "which no sea has"]),
    ("crest", "[environment]", "[environment]\nstate_hours = 6", ["do not fit in a year"]),
    ("crest", "format = 1", "format = 2", ["Upgrade Longterm"]),
    ("hindcast", "synthetic_hindcast.csv", "data/*.txt", ["environment.records", "no file matches"]),
    ("drilling-riser", "992.87e3", "500e3", ["in compression", "z = -102.5", "Raise tensioners.line_tension"]),
    ("drilling-riser", "cd = 2.0", "Cd = 2.0", ["response.sections (item 1)", "Did you mean 'cd'"]),
    ("drilling-riser", "depth = 133.0", "depth = 90.0", ["bottom_z", "under the seabed"]),
    ("drilling-riser", "z = [0.0, -133.0]", "z = [0.0, 133.0]", ["environment.current", "z = -133"]),
    ("drilling-riser", "semi_rao.csv", "other.csv", ["other.csv"]),
    ("drilling-riser", "max_runs = 8000", "max_runs = 10", ["max_runs = 10 is too few"]),
]
FUNCTIONS = [
    ("return 1 / 0", ["model.py:maximum(hs=", "seed=", "ZeroDivisionError", "model.py, line 4"]),
    ("raise SystemExit(0)", ["SystemExit"]),
    ("return np.nan if hs > 18 else hs", ["model.py:maximum(hs=", "returned nan", "finite"]),
    ("return np.ones(3)", ["returned array"]),
    ("pass", ["returned None"]),
    ("return 4.2", ["are all equal (4.2)"]),
    ("return {'a': hs} if hs > 10 else {'b': hs}", ["same responses"]),
    ("return (", ["model.py failed on loading", "SyntaxError"]),
]


def assert_refused(command, path, words, *options):
    write_all(Path("out"), {"results.json": b"earlier"})
    outcome = command("run", path, "--out", "out", "--json", *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert [word for word in ["study.toml", *words] if word not in outcome.err] == [], outcome.err
    assert [path.name for path in Path("out").iterdir()] == ["earlier-results"]
    assert Path("out/earlier-results/results.json").read_bytes() == b"earlier"


@pytest.mark.parametrize(("name", "old", "new", "words"), EDITS, ids=[edit[2] for edit in EDITS])
def test_a_bad_study(command, study, name, old, new, words):
    assert_refused(command, study(name, (old, new)), words)


@pytest.mark.parametrize(("function", "words"), FUNCTIONS, ids=[function for function, _ in FUNCTIONS])
def test_a_bad_function(command, study, function, words):
    assert_refused(command, study("crest", function=function), words)


@pytest.mark.parametrize(("function", "words"), [FUNCTIONS[0], ("__import__('os')._exit(1)", ["exit code 1"])])
def test_a_bad_function_in_another_process(command, study, function, words):
    assert_refused(command, study("crest", function=function), words, "--jobs", 2)


def test_a_record_too_short_to_fit(command, study):
    path = study("hindcast")
    record = path.with_name("synthetic_hindcast.csv")
    record.write_text("\n".join(record.read_text().splitlines()[:200]))
    assert_refused(command, path, ["synthetic_hindcast.csv", "too short", "198 usable", "Add more years"])


def test_a_riser_that_buckles_above_its_ring():
    study = drilling_riser()
    study["response"]["sections"][-1]["bending_stiffness"] = 100
    with pytest.raises(longterm.InputError, match="buckles"):
        longterm.inspect(study)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["gumbel", "equal.csv"], "equal.csv: all 4 maxima are equal"),
        (["gumbel", "maxima.csv", "--percentile", "90"], "write 0.9"),
        (["gumbel", "maxima.csv", "--method", "mle"], "Choose from moments, ml"),
        (["run", "absent.toml"], "absent.toml"),
        (["run", "crest/study.toml", "--out", "maxima.csv"], "is a file"),
        (["run", "crest/study.toml", "--jobs", "0"], "jobs must be"),
        (["simulate", "crest/study.toml", "--hs", "5"], "--hs and --tp"),
        (["simulate", "crest/study.toml", "--hs", "nan", "--tp", "9"], "hs must be"),
        (["simulate", "crest/study.toml", "--wave-height", "5", "--wave-period", "9"], "only irregular"),
        (["contour", "maxima.csv"], "--return-period"),
        (["contour", "crest/study.toml", "--return-period", "-1"], "above 0"),
        (["example", "riser"], "drilling-riser"),
    ],
)
def test_bad_arguments(command, study, arguments, words):
    study("crest")
    Path("equal.csv").write_text("5\n5\n5\n5\n")
    Path("maxima.csv").write_text("5\n6\n8\n5.5\n")
    outcome = command(*arguments)
    assert outcome.code == 2
    assert words in outcome.err


@pytest.mark.parametrize("failing_move", range(6))
def test_a_file_that_cannot_be_replaced_leaves_all_as_they_were(tmp_path, monkeypatch, failing_move):
    write_all(tmp_path, {"a": b"old", "b": b"old"})
    before = {file.name: file.read_bytes() for file in tmp_path.iterdir()}
    replace, moves = Path.replace, iter(range(99))

    def locked(source, target):
        if next(moves) == failing_move:
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(longterm.InputError, match="Permission denied"):
        write_all(tmp_path, {"a": b"new", "b": b"new"})
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_reads_the_same_however_it_was_saved(study, encoding):
    path = study("crest", ("Crest height", "Kårstø crest"))
    clean = load_study(tomllib.loads(text := path.read_text()))
    text = text.replace('"jonswap"', '"JONSWAP"').replace('"tp"', '"Tp"').replace('"crest"', '"Crest"')
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert (load_study(path).title, load_study(path).environment) == (clean.title, clean.environment)


def places(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key)
            yield from places(item, (*path, key))


@settings(max_examples=300)
@given(
    st.sampled_from(list(places(drilling_riser()))),
    st.sampled_from([0, -1, 1e-300, 1e300, -1e300, float("inf"), True, "", "x", [], {}, [1], [[1]], 10**30]),
)
def test_no_value_of_any_key_gives_anything_but_a_result_or_a_clear_error(place, value):
    study = table = copy.deepcopy(drilling_riser())
    for key in place[:-1]:
        table = table[key]
    table[place[-1]] = value
    try:
        numbers = [*longterm.inspect(study)["periods"], *longterm.contours(study)["contours"][0]["hs"]]
    except longterm.InputError as error:
        assert str(error).startswith("study: ")
    else:
        assert all(0 < number < 1e6 for number in numbers)
