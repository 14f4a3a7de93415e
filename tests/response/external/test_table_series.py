import numpy as np
import pytest
from numpy.testing import assert_array_equal

from environment.errors import InputError
from longterm.study.loading import load_study

TABLE = "run,hs,tp,seed\n1,8.5,12,11\n2,9.25,13,12\n3,9.25,13,13\n"


@pytest.fixture(autouse=True)
def _in_a_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "runs.csv").write_text(TABLE)
    (tmp_path / "out").mkdir()


@pytest.fixture
def write(tmp_path):
    def write(name, peak=7.25, end=46, unit="kN"):
        """The start-up is larger, both ways, than all that follows."""
        values = {1: 99, 2: -99, 20: peak, 30: -peak}
        rows = "".join(f"{time},{values.get(time, 1.5)}\n" for time in range(end + 1))
        (tmp_path / "out" / name).write_text(f"Time (s),Force ({unit})\n{rows}")

    return write


def structure(**keys):
    response = {"kind": "external", "series": "out/{run}.csv", "channels": {"top": "Force"}, "transient": 10}
    response = {key: value for key, value in (response | {"run_hours": 0.01} | keys).items() if value is not None}
    return load_study({"response": response}).structure()


def test_extremes_after_the_transient(write):
    write("1.csv"), write("3.csv", 8.75)
    found = structure(channels={"top": "Force", "slack": "Force"}, minima="slack")
    assert_array_equal(list(found.model.values.values()), [[7.25, np.nan, 8.75], [-7.25, np.nan, -8.75]])
    assert (found.units, found.model.failures, found.warnings) == ({"top": "kN", "slack": "kN"}, {}, ())


@pytest.mark.parametrize(
    ("pattern", "name"),
    [
        ("{run:03d}", "001"),
        ("{seed}", "11"),
        ("{hs}_{tp}", "8.5_12"),
        ("{hs}_{tp}", "8.50_12.00"),
        ("{hs}_{tp}", "8.5_12.0"),
    ],
)
def test_patterns(write, pattern, name):
    write(f"{name}.csv")
    assert_array_equal(structure(series=f"out/{pattern}.csv").model.values["top"], [7.25, np.nan, np.nan])


def test_a_column_of_files_beside_typed_values(write, tmp_path):
    write("a.csv")
    (tmp_path / "runs.csv").write_text("hs,tp,file,top,b\n8,12,out\\a.csv,5,1.5\n9,12,gone.csv,6.5,2.5\n9,13,,,\n")
    found = structure(series=None, responses=["top", "b"])
    assert_array_equal(list(found.model.values.values()), [[7.25, 6.5, np.nan], [1.5, 2.5, np.nan]])
    assert "line 2 differ from those of the time series" in found.warnings[0]


def test_short_and_spoilt_runs_fail(write):
    write("1.csv"), write("2.csv", end=40), write("3.csv", peak=np.nan)
    table = structure().model
    assert_array_equal(table.values["top"], [7.25, np.nan, np.nan])
    assert "line 3: " in table.failures[1] and "stops early: it lasts 30 s" in table.failures[1]
    assert "3.csv" in table.failures[2]


def test_a_channel_that_no_file_has_is_an_error(write):
    write("1.csv"), write("2.csv"), write("3.csv")
    with pytest.raises(InputError, match=r"none of the 3.*no channel 'Forc'"):
        structure(channels={"top": "Forc"})


def test_runs_in_other_units_are_refused(write):
    write("1.csv"), write("2.csv", unit="N")
    with pytest.raises(InputError, match=r"'kN' in .*1.csv, but 'N' in .*2.csv"):
        structure()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"run_hours": None}, "set run_hours = 0.01;"),
        ({"units": {"top": "N"}}, "not converted"),
        ({"series": "out/{hs}.csv"}, "lines 3, 4.*twice"),
        ({"series": "out/{sed}.csv"}, "Did you mean 'seed'"),
        ({"series": "out/1.csv"}, "differ from run to run"),
        ({"series": "out/{hs:03d}.csv"}, "cannot show"),
        ({"series": None}, "no column 'file'"),
        ({"channels": None}, "needs channels"),
        ({"responses": ["other"]}, "not in responses"),
    ],
)
def test_bad_keys(write, keys, message):
    write("1.csv"), write("9.25.csv")
    with pytest.raises(InputError, match=message):
        structure(**keys)


def test_a_forgotten_transient_and_misnamed_files_are_pointed_out(write):
    write("case_1.csv")
    names, transient = structure(transient=None).warnings
    assert "holds case_1.csv" in names and "response.transient" in transient
