from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column, read_table


@pytest.fixture(scope="module")
def table_of(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "table.csv"

    def read(text, *, by_names=True):
        path.write_text(text, encoding="utf-8")
        return read_table(path, limit_bytes=100_000, is_known={"a", "b"}.__contains__ if by_names else None)

    return read


def numbers(*cells, **options):
    return to_numbers(Column(Path("table.csv"), "a", list(cells), list(range(1, len(cells) + 1))), **options).tolist()


@given(
    rows=st.lists(st.tuples(st.floats(-1e6, 1e6), st.floats(-1e6, 1e6)), min_size=1, max_size=6),
    separator=st.sampled_from([",", ";", "\t", " ", "   ", " , ", "; ", "|"]),
    quoted=st.booleans(),
    decimal_comma=st.booleans(),
    titles=st.sampled_from([[], ["Export of a and b"], ["# a, b", ""], ["Site 7", "Depth: 133 m"]]),
)
def test_every_dialect_gives_the_same_numbers(table_of, rows, separator, quoted, decimal_comma, titles):
    # Over rows like "0,5 1,5", a comment that reads as a comma-separated header is ambiguous.
    assume(not (decimal_comma and "# a, b" in titles and separator.isspace()))
    cells = [["a", "b"], *([repr(x).replace(".", "," if decimal_comma else ".") for x in row] for row in rows)]
    quote = '"' if quoted or (decimal_comma and "," in separator) else ""
    lines = [separator.join(quote + cell + quote for cell in row) for row in cells]
    table = table_of("\n".join([*titles, *lines, ""]))
    assert table.names == ["a", "b"]
    assert list(zip(*map(to_numbers, table.columns([0, 1])), strict=True)) == rows
    assert table.lines[0] == len(titles) + 2


@pytest.mark.parametrize("by_names", [True, False])
@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("sep=;\na;b\n1;2\n3;4\n", [3, 4]),
        ("Title;;\n;;\na;b;\n1;2;\n;;\n3;4;\n", [4, 6]),
        ("# a b\n1 2\n# checked\n3 4", [2, 4]),
        ("a,b\n(m),(s)\n1,2\n3,4\n", [3, 4]),
        ("a,b\n1,2\na,b\n3,4\n", [2, 4]),
        ('a,b,note\n1,2,"two\nlines"\n3,4,12" pipe\n', [2, 4]),
    ],
)
def test_rows_keep_their_line_numbers(table_of, text, lines, by_names):
    a, b = table_of(text, by_names=by_names).columns([0, 1])
    assert (a.name, a.cells, b.cells, b.lines) == ("a", ["1", "3"], ["2", "4"], lines)


@pytest.mark.parametrize("text", ['"a b"\n"1 2"\n', '"a,b"\n"1,2"\n', "sep=,\na b\n1 2\n"])
def test_rows_saved_as_single_cells(table_of, text):
    assert [column.cells for column in table_of(text).columns([0, 1])] == [["1"], ["2"]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n,,\n", "is empty"),
        ("a,b,c\n1,2,3\n4,5\n", "line 3.*2 cells, not 3"),
        ("a,b\n1,5,2,5\n", "line 2.*decimal comma"),
        ('a,b,c\n1,2,"x\n3,4,y\n5,6,z"\n', "line 2.*never closed"),
        ("#a b c\n1 2 3\n#b a c\n1 2 3\n", "line 3.*header changes"),
        ("1,2\n3,4\na,b\n5,6\n", "line 1.*above the header"),
        ("a,b\n" + "1.5,12.25\n" * 30 + "1.5,1", "line 32.*cut off"),
    ],
)
def test_broken_tables_are_refused(table_of, text, message):
    with pytest.raises(InputError, match=message):
        table_of(text).columns([0, 1])


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["3,195", "3,5"], [3.195, 3.5]),
        (["3,195", "0,195"], [3.195, 0.195]),
        (["3,195.5", "3,195", "987"], [3195.5, 3195, 987]),
        (["3.195,5", "987,25"], [3195.5, 987.25]),
        (["3 195,5", "3'195"], [3195.5, 3195]),
        (["−1.5", "-.1D+03", "1E2"], [-1.5, -100, 100]),
        (["3.195", "4"], [3.195, 4]),
    ],
)
def test_spellings_of_numbers(cells, values):
    assert numbers(*cells, may_reach_thousands=True) == values


@pytest.mark.parametrize(
    "cell", ["3,195", "3,5", "1_5", "1.2.3", "1 5", "12x", "#DIV/0!", "nan", "inf", "1e999", "", "1e"]
)
def test_a_doubtful_cell_is_an_error_with_its_line(cell):
    with pytest.raises(InputError, match=r"line 2"):
        numbers("2.5", cell, may_reach_thousands=True)


def test_three_decimals_are_ambiguous_only_where_values_may_be_large():
    assert numbers("1,077", "2,250") == [1.077, 2.25]
    for cells in (["1,077", "2,250"], ["1.077", "987"]):
        with pytest.raises(InputError, match=r"line 1.*ambiguous"):
            numbers(*cells, may_reach_thousands=True)
