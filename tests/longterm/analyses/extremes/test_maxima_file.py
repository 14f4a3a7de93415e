import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from longterm.analyses.extremes.maxima_file import read_maxima


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("maxima") / "runs.csv"

    def read_text(text, column=None):
        path.write_text(text, encoding="utf-8")
        return read_maxima(path, column=column)

    return read_text


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("moment\n310.5\n420\n", "moment"),
        ("310.5\n\n420", "runs"),
        ("# from the tank\n310.5\n420", "runs"),
        ("Riser study 3\n\nMax moment, kNm\n310.5\n420\n", "Max moment, kNm"),
        ("3h max\n310.5\n420\n", "3h max"),
        ("100-year moment\n310.5\n420\n", "100-year moment"),
        ("moment\nkNm\n310.5\n420\n", "moment"),
        ("moment\n310,5\n420,0\n", "moment"),
        ("Seed;moment\n101;310,5\n57;420\n", "moment"),
        (",moment\n0,310.5\n1,420\n", "moment"),
        ("file,moment,run no\na.dat,310.5,1\nb.dat,420,2\n", "moment"),
        ("1 310.5\n2 420\n", "runs"),
    ],
)
def test_layouts(read, text, name):
    maxima = read(text)
    assert (maxima.name, maxima.values.tolist()) == (name, [310.5, 420])


@given(st.lists(st.floats(1e-3, 1e9), min_size=1, max_size=20), st.sampled_from(["", "tension\n"]))
def test_values_come_back_exactly(read, values, header):
    assert read(header + "\n".join(f"{value:.17e}" for value in values)).values.tolist() == values


def test_one_of_several_columns_must_be_chosen(read):
    text = "seed,Moment,tension\n1,310,55\n2,420,66\n"
    with pytest.raises(InputError, match=r"any of 'Moment', 'tension'. Pass --column"):
        read(text)
    assert read(text, "moment").values.tolist() == [310, 420]
    assert read(text, "3").values.tolist() == [55, 66]
    with pytest.raises(InputError, match=r"no column is named 'shear'.*'tension'"):
        read(text, "shear")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("moment\n", "no numbers"),
        ("moment\n310\nlost\n420", "line 3.*not a number"),
        ("moment\nNaN\n420", "line 2.*not a finite number"),
        ("inf\n420", "line 1.*not a finite number"),
        ("3l0\n420", "line 1.*not a number"),
        ("moment\n#DIV/0!\n420", "line 2"),
        ("moment\nabout 310\n420", "header or a value"),
        ("seed,moment\n1,\n2,420", "line 2"),
        ("moment\n310\n-999", "line 3.*missing value"),
        ("seed,moment\n1,310\n2,420\nmean,365", "line 4.*summary"),
        ("seed\n1\n2", "only counts the runs"),
        ("hs,moment\n11.5,310 kNm\n11.5,420 kNm", "--column"),
        ("0\n310.5\n420.5", "line 1.*pandas"),
        ("moment\n3,195\n4,109", "line 2.*ambiguous"),
        ("3,5\n4,1", "line 1.*ambiguous"),
        ("Moment, kNm\n310,5\n420,5", "line 2.*ambiguous"),
        ("Maxima\n1,3195\n2,4109\n3,3657", "line 2.*ambiguous"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=rf"runs\.csv.*{message}"):
        read(text)
