from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from environment.errors import InputError
from longterm.study.loading import load_study

SAMPLE = Path(__file__).parents[2] / "samples" / "runs-1.csv"
NAN = np.nan


def structure(path, **keys):
    return load_study({"response": {"kind": "external", "runs": path, **keys}}).structure()


@pytest.fixture
def read(tmp_path):
    def read(text, **keys):
        (tmp_path / "runs.csv").write_text(text, encoding="utf-8")
        return structure(tmp_path / "runs.csv", **keys)

    return read


def table_of(values):
    return "hs,tp,seed,a\n" + "".join(f"8.5,12.5,{seed},{value}\n" for seed, value in enumerate(values, 1))


def test_format_1_is_still_read():
    found = structure(SAMPLE, minima="tension", run_hours=1)
    table = found.model
    assert_array_equal(table.states.hs, [9.25, 11.03, 11.03, 8.6, 12.48])
    assert_array_equal(table.states.tp, [12.4, 14.75, 14.75, 9.15, 15.02])
    assert_array_equal(table.seeds, [1330456123, 88120457, 902113876, 415770231, 1764002319])
    assert_array_equal(table.weights, [NAN, NAN, NAN, 1.23456789e-4, 4.21e-5])
    assert_array_equal(table.values["moment"], [2104.37, 2480.91, NAN, 1987.66, NAN])
    assert_array_equal(table.values["tension"], [811.52, 764.08, NAN, NAN, NAN])
    assert table.purposes == ("survey", "survey", "worst state", "importance", "importance")
    assert table.failures == {2: "line 4: moment is 'failed'", 3: "line 5: tension is '#N/A'"}
    assert (table.lines, table.lacks) == ((2, 3, 4, 5, 6), set())
    assert (found.warnings, found.minima, found.run_hours) == ((), {"tension"}, 1)


def test_no_file_is_an_empty_table(tmp_path):
    table = structure(tmp_path / "runs.csv", responses=["a", "b"]).model
    assert (len(table.states), list(table.values)) == (0, ["a", "b"])


def test_a_table_of_the_users_own(read):
    found = read("Riser A\nCase;HS (m);Tp [s];Moment [kNm];Tension (top);Notes\nA;8,5;12;3,195;7,25;fine\nB;9;13\n")
    assert_array_equal(found.model.values["Moment"], [3.195, NAN])
    assert_array_equal(found.model.values["Tension (top)"], [7.25, NAN])
    assert (found.units, found.warnings, found.model.failures) == ({"Moment": "kNm"}, (), {})
    assert (found.model.seeds.tolist(), found.model.lacks) == ([0, 0], {"run", "seed", "purpose", "weight"})


def test_named_responses_leave_other_columns_alone(read):
    found = read("hs,tp,Moment (kN m),cpu,,\n8,12,5.25,77,,see log\n", responses="moment", units={"moment": "kNm"})
    assert ({name: v.tolist() for name, v in found.model.values.items()}, found.units) == (
        {"moment": [5.25]},
        {"moment": "kNm"},
    )


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["About these runs"])
    sheet = book.create_sheet("runs")
    for row in (["Hs", "Tp", "seed", "a"], [8.5, 12, 1330456123, 5.25], [9, 13, 2, "#DIV/0!"], [9, 13, 3]):
        sheet.append(row)
    book.save(tmp_path / "runs.xlsx")
    table = structure(tmp_path / "runs.xlsx").model
    assert_array_equal(table.values["a"], [5.25, NAN, NAN])
    assert (table.seeds[0], table.failures) == (1330456123, {1: "row 3: a is '#DIV/0!'"})


@pytest.mark.parametrize(
    ("cells", "kept", "reason"),
    [
        ("NaN,6.5,", 6.5, "a is 'NaN'"),
        ("#VALUE!,6.5,ok", 6.5, "#VALUE!"),
        ("-1.#IND,6.5,", 6.5, "IND"),
        ("-999,6.5,", 6.5, "code for a missing value"),
        ("9.97e36,6.5,", 6.5, "code for a missing value"),
        ("inf,6.5,", NAN, "a is 'inf'"),
        ("Diverged at 300 s,6.5,", NAN, "Diverged"),
        ("5.5,6.5,FAILED", NAN, "status is 'FAILED'"),
        ("5.5,6.5,dubious", NAN, "not ok or done"),
        (",,timeout", NAN, "timeout"),
    ],
)
def test_failed_runs(read, cells, kept, reason):
    table = read(f"hs,tp,a,b,status\n8,12,5.25,6.25,done\n9,13,{cells}\n").model
    assert_array_equal([table.values["a"], table.values["b"]], [[5.25, NAN], [6.25, kept]])
    assert list(table.failures) == [1] and table.failures[1].startswith("line 3: ") and reason in table.failures[1]


@pytest.mark.parametrize(("name", "good", "bad"), [("converged", "TRUE", "FALSE"), ("exit code", "0", "-11")])
def test_other_columns_that_mark_a_failure(read, name, good, bad):
    table = read(f"hs,tp,a,{name}\n8,12,5.25,{good}\n9,13,6.25,{bad}\n").model
    assert (list(table.values), list(table.failures), np.isnan(table.values["a"][1])) == (["a"], [1], True)


def test_a_failed_run_may_be_made_again(read):
    found = read("hs,tp,seed,a\n8,12,1,failed\n8,12,1,5.25\n")
    assert (found.model.values["a"][1], list(found.model.failures), found.warnings) == (5.25, [0], ())


ERRORS = {
    "'Tz'.*peak period": "Hs,Tz,a\n8,9,5\n",
    "no column hs": "height,tp,seed,a\n8,9,1,5\n",
    "marked as 'ft'": "Hs [ft],Tp,a\n8,9,5\n",
    "both stand for hs": "hs,Hm0,tp,a\n8,8,9,5\n",
    "lines 2, 4.*twice": "hs,tp,seed,a\n8,12,1,5\n8,12,2,6\n8.0,12,1,5\n",
    "line 3.*summary": "run,hs,tp,a\n1,8,12,5\nMean,8,12,5\n",
    "line 3.*is empty": "hs,tp,a\n8,12,5\n,,5\n",
    "line 2.*at most 60 m": "hs,tp,a\n825,12,5\n",
    "line 2.*not a number": "hs,tp,a\n8,12,5.2 kN\n8,12,5\n",
    "line 2.*whole number": "hs,tp,seed,a\n8,12,1.5,5\n",
    "line 2.*may mark thousands": "hs;tp;a\n8,5;12;1.234\n",
    "line 2.*decimals or thousands": 'hs,tp,a\n8.5,12,"1,234"\n',
    "line 2.*3 cells": "hs,tp,a,b\n8,12,5\n",
    "success or failure": "hs,tp,a,status\n8,12,5,1\n",
    "'heading'.*unclear": "hs,tp,heading,a\n8,12,0,5\n",
    "'who'.*unclear": "hs,tp,who,a\n8,12,me,5\n",
    "no response": "hs,tp,seed\n8,12,1\n",
    "format 1, not 2": "# longterm runs, format 2\nhs,tp,a\n8,12,5\n",
}


@pytest.mark.parametrize("message", ERRORS)
def test_bad_tables(read, message):
    with pytest.raises(InputError, match=f"runs.csv.*{message}"):
        read(ERRORS[message])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"responses": ["b"]}, "no column 'b'"),
        ({"responses": ["seed"]}, "cannot name a response"),
        ({"responses": ["moment", "Moment"]}, "cannot name a response"),
        ({"minima": "momnt"}, "Did you mean 'moment'"),
        ({"units": {"moment": "N m"}}, "not converted"),
    ],
)
def test_bad_keys(read, keys, message):
    with pytest.raises(InputError, match=message):
        read("hs,tp,moment [kNm]\n8,12,5\n", **keys)


WARNINGS = {
    "exactly 0 on line 3": table_of([512.25, 0, 498.75]),
    "exactly -999 on line 3": table_of([-1012.25, -999, -898.75]),
    "coarsely rounded": table_of(["2.1E+06", "2.3E+06", "1.9E+06", "2.6E+06", "2.2E+06"]),
    "line 6 is over 50 times": table_of([5.251, 6.127, 5.933, 5.448, 6012.5]),
    "lost digits on lines 2, 3": "hs,tp,seed,a\n8,12,1.33E+09,5.25\n8,12,1.33E+09,6.25\n",
    "not independent": "hs,tp,seed,a\n8,12,1,5.25\n9,12,1,6.25\n",
    "same values, as on lines 2, 3": "hs,tp,a\n8,12,5.25\n8,12,5.25\n",
    "uses its seed": table_of([5.25] * 3),
    "changed places": "hs,tp,a\n14,6,5.25\n",
    "comment sign": "hs,tp,a\n8,12,5.25\n#9,12,6.25\n",
    "speaks of a failure on line 2": "hs,tp,a,notes\n8,12,5.25,crashed half way\n",
    "not done": "hs,tp,a,status\n8,12,5.25,running\n",
    "'heading' differs": "hs,tp,heading,a\n8,12,0,5.25\n8,12,90,6.25\n",
    "weight is 0": "hs,tp,weight,a\n8,12,0.00,5.25\n",
    "planned Hs is a whole": "hs,tp,purpose,a\n" + "".join(f"{hs},12.5,survey,\n" for hs in range(5, 10)),
}


@pytest.mark.parametrize("message", WARNINGS)
def test_doubtful_tables(read, message):
    (warning,) = read(WARNINGS[message], responses="a").warnings
    assert warning.startswith("runs.csv: ") and message in warning


@given(st.integers(0, 1000), st.integers(5, 200), st.sampled_from([".5g", ".6e", ".1f"]))
def test_sound_runs_raise_no_warning(tmp_path_factory, seed, count, spelling):
    cells = [format(value, spelling) for value in np.random.default_rng(seed).gumbel(2400, 200, count)]
    path = tmp_path_factory.getbasetemp() / "sound.csv"
    path.write_text(table_of(cells))
    found = structure(path)
    assert_array_equal(found.model.values["a"], list(map(float, cells)))
    assert [warning for warning in found.warnings if "same values" not in warning or spelling != ".6e"] == []


@given(st.text("0123456789.,;-+eE#\"' \tnaif/", max_size=8), st.integers(0, 4))
def test_a_spoilt_cell_is_never_lost_quietly(tmp_path_factory, cell, position):
    cells = ["9.5", "13.5", "2", "0.5", "6.25"]
    cells[position] = cell
    path = tmp_path_factory.getbasetemp() / "spoilt.csv"
    path.write_text(f"hs,tp,seed,weight,a\n8.5,12.5,1,0.5,5.25\n{','.join(cells)}\n")
    try:
        found = structure(path)
    except InputError as error:
        assert "spoilt.csv" in str(error)
    else:
        assert len(found.model.states) == 2 or found.warnings
