import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from longterm import InputError
from longterm.analyses.sweep.limits import read_limits
from longterm.analyses.sweep.values import assignments, combinations, listed, usual_spelling
from longterm.analyses.sweep.variants import Original
from longterm.study.loading import read_study
from tests.studies import deep_riser


def changed(key, value, study=None):
    original = Original(*read_study(study or deep_riser()))
    before = copy.deepcopy(original.data)
    variant = original.variant({usual_spelling(key): value})
    assert original.data == before
    return variant.study


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0,5,−10,+2.5e3,.5", [0, 5, -10, 2500.0, 0.5]),
        ("-10:10:5", [-10, -5, 0, 5, 10]),
        ("0.03:0.01:-0.01,1", [0.03, 0.02, 0.01, 1]),
        ("X65, X80,'1',\"a,b\"", ["X65", "X80", "1", "a,b"]),
        ("true,false", [True, False]),
        ("a.py:f,2020-01-01", ["a.py:f", "2020-01-01"]),
        ("{z=[0,-9],speed=[1,0]},[]", [{"z": [0, -9], "speed": [1, 0]}, []]),
    ],
)
def test_values_are_read_as_typed(text, values):
    assert repr(listed("key", text)) == repr(values)


@pytest.mark.parametrize("text", ["0:10", "0..10", "0:10:3", "0:10:0", "0:10:-1", "0:1e9:1", "1,,2", "1,", "[1,2"])
def test_doubtful_values_are_refused(text):
    with pytest.raises(InputError, match="key: "):
        listed("key", text)


@given(st.integers(-9999, 9999), st.integers(1, 999), st.integers(1, 50))
@settings(max_examples=30)
def test_a_range_holds_the_decimals_that_one_would_type(start, step, count):
    typed = [f"{(start + at * step) / 1000:.3f}" for at in range(count + 1)]
    assert listed("key", f"{typed[0]}:{typed[-1]}:{step / 1000}") == list(map(float, typed))


@given(st.text("ab01.,:=<>[]{}'\"-e* \n", max_size=14))
@settings(max_examples=150)
def test_any_text_is_read_or_refused(text):
    for read in (lambda: listed("key", text), lambda: assignments(text, "", ""), lambda: read_limits(text)):
        try:
            assert read()
        except InputError as error:
            assert str(error).endswith(".")


def test_keys_make_a_grid_or_change_together():
    lists = {"a": [1, 2], "b": [3, 4], "c": [5]}
    assert [[*each.values()] for each in combinations(lists, together=True)] == [[1, 3, 5], [2, 4, 5]]
    assert [(each["a"], each["b"]) for each in combinations(lists, together=False)] == [(1, 3), (1, 4), (2, 3), (2, 4)]
    with pytest.raises(InputError, match="a has 2, b has 3"):
        combinations({"a": [1, 2], "b": [1, 2, 3]}, together=True)
    with pytest.raises(InputError, match="1,000,000 combinations"):
        combinations({key: [*range(100)] for key in "abc"}, together=False)


@pytest.mark.parametrize("key", ["response.sections.2.cd", "response.sections[2].cd", "response.sections (item 2).cd"])
def test_items_count_as_in_the_messages(key):
    assert [section.cd for section in changed(key, 0.7).response.sections] == [1, 0.7, 1]
    with pytest.raises(InputError, match=r"with response.sections.2.cd = -1: .*sections \(item 2\).cd"):
        changed(key, -1)


def test_all_items_inline_tables_and_defaults_can_be_changed():
    assert [section.ca for section in changed("response.sections.all.ca", 0.5).response.sections] == [0.5] * 3
    assert changed("environment.current.speed.2", 0).environment.current.speed == [1.2, 0, -0.2, 0.1]
    assert changed("response.vessel.heading_deg", 180).response.vessel.heading_deg == 180
    assert changed("analysis.corrections.factor", 1.3).analysis.corrections.factor == 1.3
    current = changed("environment.current.speed.1", 0.5, {"response": {"kind": "crest"}}).environment.current
    assert (current.z, current.speed) == ([0], [0.5])


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("response.sections.0.cd", "from 1 to 3"),
        ("response.sections.cd", "or 'all'"),
        ("response.offset.x", "one value"),
        ("response.ofset", "Did you mean 'offset'"),
        ("offset", "response.offset"),
        ("response..offset", "no key"),
    ],
)
def test_a_wrong_key_is_named(key, words):
    with pytest.raises(InputError, match=words):
        changed(key, 1)
