import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from response.external.command.printed import printed_result

LOG = st.lists(st.sampled_from(["Solving", "dt = 0.05", "a = 7", "12", '{"step": 3}', "50%\r", "{", ""]), max_size=6)
NUMBER = st.floats(-1e300, 1e300)


@given(LOG, NUMBER, NUMBER, st.sampled_from(["pairs", "json", "indented"]), st.sampled_from([None, ["a", "b"]]))
def test_the_result_is_found_after_any_log(log, a, b, form, names):
    indent = 2 if form == "indented" else None
    text = f"\na={a!r}\r\n b = {b!r}" if form == "pairs" else json.dumps({"a": a, "b": b}, indent=indent)
    assert printed_result("\n".join([*log, text, ""]), names) == {"a": a, "b": b}


@pytest.mark.parametrize(
    ("output", "names", "result"),
    [
        ("step 1\n 1.5E+03 \n\n", None, {"response": 1500}),
        ("2.5", ["a"], {"a": 2.5}),
        ("dt = 0.05\nmode = fast\na = 2", ["a"], {"a": 2}),
        ('{"a": 2, "host": "x"}', ["a"], {"a": 2}),
    ],
)
def test_results(output, names, result):
    assert printed_result(output, names) == result


@pytest.mark.parametrize(
    ("output", "names", "message"),
    [
        ("", None, "printed nothing"),
        ("a = 2\nFinished in 3 s", ["a"], "ends with 'Finished"),
        ("98\n99\n100", None, "several bare numbers"),
        ("a = 2\n100", ["a"], "then the bare number"),
        ("1,5", None, "ends with '1,5'"),
        ("2.5", ["a", "b"], "for 2 responses"),
        ("t = 10800", ["a"], "without a"),
        ("t = 1\nt = 2", None, "more than once"),
        ("dt = 0.1\nSolving\nt = 10800", None, "Name the results"),
        ("a = 2\nb = ****", None, "b as '\\*"),
        ('{"level": "info"}', None, "not a plain number"),
        ('{"a": true}', ["a"], "not a plain number"),
    ],
)
def test_a_log_is_not_taken_for_a_result(output, names, message):
    with pytest.raises(InputError, match=message):
        printed_result(output, names)
