"""Tables of text, channel names and the transient."""

import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from response.external.series import Series, read_series
from tests.response.external.series import writers
from tests.response.external.series.writers import written

CLEAN = "time,Tension (kN)\n0,1200.5\n0.5,1.125\n1,-3\n"
SAVED = {
    "clean": CLEAN,
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "title": "Run 12, seed 3\n\n" + CLEAN,
    "units-line": "Time Tension\n[s] [kN]\n0 1200.5\n0.5 1.125\n1 -3\n",
    "dashes-for-units": CLEAN.replace("\n", "\n-,-\n", 1),
    "commented-header": "# t Tension [kN]\n0 1.2005D+03\n0.5 1.125\n1 -.3E+01\n",
    "milliseconds": "time_ms,Tension (kN)\n0,1200.5\n500,1.125\n1000,-3\n",
    "index-first": ",T (kN),Tension (kN),Time [s]\n0,1,1200.5,0\n1,1,1.125,0.5\n2,1,-3,1\n",
    "quoted": '"time","Tension (kN)"\n"0","1,200.5"\n"0.5","1.125"\n"1","-3"\n',
    "closing-line": "By FAST\nTime Tension\n(s) (kN)\n0 1200.5\n0.5 1.125\n1 -3\n\nThis output file was closed on\n",
}
REFUSED = {
    "asterisks": ("time,x\n0,1\n1,*****\n2,3\n", "line 3: .*overflowed"),
    "asterisks-first": ("time,x\n0,*****\n1,2\n2,3\n", "line 2: .*overflowed"),
    "windows-nan": ("time,x\n0,1\n1,-1.#IND\n2,3\n", "line 3: .*not a finite"),
    "too-large": ("time,x\n0,1\n1,1e999\n2,3\n", "line 3: .*not a finite"),
    "underscore": ("time,x\n0,1\n1,1_5\n2,3\n", "line 3: .*not a number"),
    "empty-cell": ("time,x\n0,1\n1,\n2,3\n", "line 3: .*empty"),
    "short-row": ("time,x,y\n0,1,1\n1,2,2\n2,3", "line 4: .*cut off"),
    "cut-after-comma": ("time,x,y\n0,1,1\n1,2,2\n2,3,", "line 4: .*cut off"),
    "cut-number": ("time,x\n0,1204.5\n1,1311.25\n2,12", "line 4: .*cut off"),
    "shifted-row": ("time,x,y\n0,1,1\n1,2,5,2\n" + "".join(f"{t},1,1\n" for t in range(2, 30)), "line 3: .*4 cells"),
    "comma": ("time;x\n0;1,195\n1;3,195\n", "ambiguous"),
    "point": ("time;x\n0;987\n1;1.012\n", "ambiguous"),
    "repeated-time": ("time,x\n0,1\n1,2\n1,3\n", "line 4: .*twice"),
    "joined-runs": ("time,x\n0,1\n1,2\ntime,x\n0,1\n1,2\n", "line 5: time goes backwards"),
    "gap": ("time,x\n" + "".join(f"{t},1\n" for t in [*range(60), *range(90, 150)]), "line 62: time jumps"),
    "no-time": ("step,x\n0,1\n1,2\n", "no column of time"),
    "days": ("time (d),x\n0,1\n1,2\n", "no column of time"),
    "two-times": ("time,x,time,y\n0,1,0,1\n1,2,2,2\n", "both"),
    "only-time": ("time\n0\n1\n", "no channel beside time"),
    "only-header": ("time,x\n", "fewer than 2"),
}


def table(folder, content):
    return read_series(written(folder / "run.csv", content))


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_alike_however_saved(way, tmp_path):
    series = table(tmp_path, SAVED[way]).channel("Tension")
    assert (series.unit, series.time.tolist(), series.values.tolist()) == ("kN", [0, 0.5, 1], [1200.5, 1.125, -3])


@pytest.mark.parametrize("fault", REFUSED)
def test_a_fault_is_named(fault, tmp_path):
    content, message = REFUSED[fault]
    with pytest.raises(InputError, match=rf"run\.csv.*{message}"):
        table(tmp_path, content).channel("x")


def test_the_time_column_settles_what_a_comma_means(tmp_path):
    assert table(tmp_path, "time;x\n0,1;1,195\n0,2;3,195\n").channel("x").maximum == 3.195


def test_uneven_steps_and_no_header(tmp_path):
    file = table(tmp_path, "0 1\n0.001 4\n0.002 2\n5 3\n")
    assert (file.names, file.channel("column 2").duration) == (["column 2"], 5)


@given(st.lists(st.floats(-1e9, 1e9).map(lambda number: number + 0.5), min_size=3, max_size=6), st.integers(1, 30))
def test_a_cut_never_makes_a_new_extreme(tmp_path_factory, values, lost):
    text = "time,x\n" + "".join(f"{at},{value:.6e}\n" for at, value in enumerate(values))
    folder = tmp_path_factory.mktemp("run")
    whole = table(folder, text).channel("x")
    try:
        cut = table(folder, text[:-lost]).channel("x")
    except InputError as error:
        assert "run.csv" in str(error)
    else:
        assert whole.minimum <= cut.minimum and cut.maximum <= whole.maximum


def test_names_and_units(tmp_path):
    file = table(tmp_path, "t,Top Tension [kN],F (line 1),M (kNm),M (MNm),Fx,fx\n0,1,2,3,4,5,6\n1,1,2,3,4,5,6\n")
    assert file.names == ["Top Tension", "F (line 1)", "M (kNm)", "M (MNm)", "Fx", "fx"]
    assert [file.channel(name).unit for name in file.names] == ["kN", "", "kNm", "MNm", "", ""]
    asked = [" toptension", "Top Tension [kN]", "Fx", "fx"]
    assert [file.channel(name).maximum for name in asked] == [1, 1, 5, 6]
    with pytest.raises(InputError, match="fits 2 channels: 'Fx', 'fx'"):
        file.channel("FX")
    with pytest.raises(InputError, match="The nearest: 'Top Tension'"):
        file.channel("top tenson")


def test_a_name_that_two_columns_share(tmp_path):
    with pytest.raises(InputError, match="fits 2 channels"):
        table(tmp_path, "time,x,x\n0,1,2\n1,1,2\n").channel("x")


def test_the_end_of_a_path_must_fit_one_channel(tmp_path):
    file = read_series(writers.riflex_binary(tmp_path))
    assert file.channel("element_4/axial force").name == "L1/segment_1/element_4/Axial force"
    with pytest.raises(InputError, match="fits 2 channels"):
        file.channel("Axial force")
    with pytest.raises(InputError, match="has no channel"):
        file.channel("4/Axial force")


@given(st.lists(st.floats(-1e6, 1e6), min_size=2, max_size=20), st.floats(0, 40))
def test_the_transient_is_cut_on_the_files_clock(values, transient):
    series = Series("x", "m", 10.0 + np.arange(len(values)), np.array(values))
    kept = [value for at, value in enumerate(values) if 10 + at >= transient]
    if len(kept) < 2:
        with pytest.raises(InputError, match=r"transient .* runs from 10 to"):
            series.after(transient)
    else:
        cut = series.after(transient)
        assert (cut.maximum, cut.minimum, cut.duration, cut.unit) == (max(kept), min(kept), len(kept) - 1, "m")
