"""Messages that blamed the wrong cause or had no bound, and study files past any real size."""

import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import longterm
from tests.studies import example

LONGEST = 3200
LONG = "x" * 200_000


def refusal(command, *arguments):
    outcome = command(*arguments)
    assert outcome.code == 2
    assert len(outcome.err) < LONGEST
    return outcome.err


PAST_LIMITS = {
    "dots": ("a." * 3000 + "a = 1", "32 levels"),  # 50,000 took gigabytes
    "quoted dots": ("[" + '"a" . ' * 3000 + "a]", "32 levels"),
    "brackets": ("a = " + "[" * 5000, "32 levels"),
    "braces": ("a = " + "{a = " * 5000, "32 levels"),
    "digits": ("analysis.seed = " + "7" * 5000, "300 characters"),
    "hexadecimal digits": ("analysis.seed = 0x" + "f" * 5000, "300 characters"),
    "values": ("analysis.q = [" + "2," * 100_001 + "]", "limit of 100,000"),
}


@pytest.mark.parametrize("case", PAST_LIMITS)
def test_a_study_past_a_limit_is_refused_by_its_line(command, case):
    text, words = PAST_LIMITS[case]
    Path("study.toml").write_text(f"format = 1\n{text}\n")
    error = refusal(command, "run", "study.toml")
    assert "study.toml: line 2" in error
    assert words in error


def test_a_huge_number_from_python_or_a_sweep_is_refused(command, study):
    for key in ("seed", "max_runs", "confidence"):
        with pytest.raises(longterm.InputError, match=f"analysis.{key}"):
            longterm.run(example("crest") | {"analysis": {key: 10**5000}})
    assert "cannot read" in refusal(command, "sweep", study("crest"), "--vary", f"analysis.q=[{'7' * 5000}]")


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.sampled_from(["." * 40, "[" * 40, "7" * 400, '"', "'", "\\\\", '\\"', "#", " ", "\n"]), max_size=6))
def test_the_limits_do_not_apply_to_text_or_comments(parts):
    from longterm.study.reading.toml_file import parse_toml

    inside = "".join(parts)
    for quote in ('"', "'", '"""', "'''"):
        text = f"# {inside.replace(chr(10), '')}\na = {quote}{inside}{quote}\nb = [{'1.5, ' * 50}]"
        try:
            expected = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            continue
        assert parse_toml(text) == expected


LONG_EDITS = {
    "key": ("depth =", f'"{LONG}" ='),
    "kind": ('kind = "crest"', f'kind = "{LONG}"'),
    "words": ('kind = "crest"', f'kind = "{"a b " * 50_000}"'),
    "lines": ('kind = "crest"', 'kind = "' + "a\\n" * 50_000 + '"'),
    "function": ('kind = "crest"', f'kind = "python"\nfunction = "{LONG}"'),
    "path": ('kind = "crest"', f'kind = "external"\nruns = "{LONG}"'),
    "table twice": ("[analysis]", f'["{LONG}"]\n["{LONG}"]'),
}


@pytest.mark.parametrize("case", LONG_EDITS)
def test_an_error_is_short_whatever_the_study_holds(command, study, case):
    path = study("crest", LONG_EDITS[case])
    assert "study.toml" in refusal(command, "run", path)
    with pytest.raises(longterm.InputError) as caught:
        longterm.run(path)
    assert len(str(caught.value)) < LONGEST


def test_an_error_is_short_whatever_a_function_raises(command, study):
    error = refusal(command, "run", study("crest", function="raise RuntimeError('no licence; ' * 40_000)"))
    assert "RuntimeError: no licence" in error
    assert "model.py, line 4" in error


@pytest.mark.parametrize("arguments", [(LONG,), (f"--{LONG}",), ("simulate", "study.toml", "--seeds", LONG)], ids=len)
def test_an_error_is_short_whatever_the_command_line_holds(command, arguments):
    assert "Error" in refusal(command, *arguments)


def test_errors_past_the_first_ten_are_counted():
    with pytest.raises(longterm.InputError, match="and 30 more"):
        longterm.run(example("crest") | {"analysis": {"q": [2.0] * 40}})


@pytest.mark.parametrize("seeds", [0, 123456789, 10**400], ids=["none", "many", "past a float"])
def test_seeds_out_of_range_are_not_told_about_units(command, study, seeds):
    error = refusal(command, "simulate", study("crest"), "--hs", 5, "--tp", 10, "--seeds", seeds)
    assert "number of runs" in error
    assert "m and s" not in error


ESCAPED = {
    "data/nora10.txt": ("hindcast", '"synthetic_hindcast.csv"', r'"data\nora10.txt"'),
    "data/b*.txt": ("hindcast", '"synthetic_hindcast.csv"', r'["a.txt", "data\b*.txt"]'),
    "vessel/rao.csv": ("drilling-riser", '"semi_rao.csv"', r'"vessel\rao.csv"'),
    "out/table.csv": ("crest", 'kind = "crest"', 'kind = "external"\n' + r'runs = "out\table.csv"'),
    "src/f.py:maximum": ("crest", 'kind = "crest"', 'kind = "python"\n' + r'function = "src\f.py:maximum"'),
    "bin/run.py": ("crest", 'kind = "crest"', 'kind = "command"\n' + r'command = ["python", "bin\run.py", "{hs}"]'),
}


@pytest.mark.parametrize("mended", ESCAPED)
def test_a_backslash_in_a_path_is_named(command, study, mended):
    name, old, new = ESCAPED[mended]
    error = refusal(command, "run", study(name, (old, new)))
    assert "backslash" in error
    assert f'as in "{mended}"' in error


def test_a_backslash_in_a_path_from_python_is_named():
    with pytest.raises(longterm.InputError, match=r'backslash.*"studies/test\.toml"'):
        longterm.run("studies\test.toml")
    with pytest.raises(longterm.InputError, match=r"environment\.records.*backslash"):
        longterm.contours({"environment": {"records": "data\nora10.txt"}})


CAUSES = {
    "Markdown fence": ("format = 1", "```toml\nformat = 1"),
    "already given": ("gamma = 3.3", "gamma = 3.3\ngamma = 2"),
    "decimal point and no commas": ("depth = 133.0", "depth = 133,0"),
    "digit on each side": ("depth = 133.0", "depth = 133."),
    "number alone": ("depth = 133.0", "depth = 133 m  # see C:\\site"),
    "small letters": ("seed = 1", "form = False"),
    "closing bracket": ("[0.85, 0.9, 0.95]", "[0.85, 0.9, 0.95"),
    "true or false, with no quotes": ("seed = 1", 'form = "no"'),
    "plain number such as 2000": ("seed = 1", 'max_runs = "2,000"'),
}


@pytest.mark.parametrize("words", CAUSES)
def test_a_slip_of_typing_is_told_its_own_cause(command, study, words):
    assert words in refusal(command, "run", study("crest", CAUSES[words]))


def test_a_path_given_from_python_gets_the_hint_about_backslashes():
    with pytest.raises(longterm.InputError, match=r"forward slashes, as in \"data/nora10\.txt\""):
        longterm.read_records("data\nora10.txt")
