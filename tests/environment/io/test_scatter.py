import gzip
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from pytest import approx

from environment.errors import InputError
from environment.io.scatter import read_scatter
from tests.shared import real_data

COUNTS = np.array([[12, 30, 9, 0], [4, 51, 27, 3], [0, 8, 16, 5], [0, 0, 2, 1]])
HS, PERIODS = ["0-1", "1-2", "2-3", "3-4"], ["4-6", "6-8", "8-10", "10-12"]
SUMS = ["16", "89", "54", "9"]


def matrix(corner="Hs\\Tp", down=HS, across=PERIODS, cells=COUNTS, *, separator=",", right=(), below=()):
    rows = [[corner, *across], *([label, *row] for label, row in zip(down, cells, strict=True))]
    for column in right:
        rows = [[*row, cell] for row, cell in zip(rows, column, strict=True)]
    return "".join(separator.join(map(str, row)) + "\n" for row in [*rows, *below])


def listing(header="hs,tp,count", row="{h},{t},{n}"):
    cells = [(i, j) for i, j in np.ndindex(COUNTS.shape) if COUNTS[i, j]]
    rows = [row.format(h=i + 0.5, t=5 + 2 * j, n=COUNTS[i, j], i=i, k=i + 1, range=PERIODS[j]) for i, j in cells]
    return "\n".join([header, *rows, ""])


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("scatter") / "site.csv"

    def run(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_scatter(path, **options)

    return run


def assert_is_the_table(table):
    assert table.hs_edges == approx([0, 1, 2, 3, 4])
    assert table.period_edges == approx([4, 6, 8, 10, 12])
    assert table.counts.tolist() == COUNTS.tolist()


DASHED = np.where(COUNTS, COUNTS.astype(str), "-")
SAME = {
    "ranges": matrix(),
    "centres": matrix("Hs (m) / Tp (s)", [0.5, 1.5, 2.5, 3.5], [5, 7, 9, 11]),
    "brackets": matrix(down=["[0,1)", "[1,2)", '"[2, 3)"', "(3.0, 4.0]"]),
    "words": matrix(down=["<1", "1 to 2", "2.0 – 3.0 m", "3<Hs<=4"]),
    "hundredths": matrix(down=["0.00-0.99", "1.00-1.99", "2.00-2.99", "3.00-4"]),
    "upper limits": matrix("Hs upper limit\\Tp", [1, 2, 3, 4]),
    "signs": matrix(down=["<1", "<2", "<3", "<4"]),
    "limits in a title": "Hs and Tp are lower class limits\n" + matrix("", [0, 1, 2, 3], [4, 6, 8, 10]),
    "limits in a note": matrix(down=[1, 2, 3, 4]) + "Hs: upper limits\n",
    "open and single": matrix(down=["<1", 1.5, 2.5, 3.5]),
    "two columns of limits": matrix("Hs from,Hs to\\Tp", ["0,1", "1,2", "2,3", "3,4"]),
    "two rows of limits": "Hs\\Tp,4,6,8,10\n" + matrix("", across=[6, 8, 10, 12]),
    "descending": matrix(down=HS[::-1], across=PERIODS[::-1], cells=COUNTS[::-1, ::-1]),
    "transposed": matrix("Tp\\Hs", PERIODS, HS, COUNTS.T),
    "transposed by title": "Scatter of Tp (rows) and Hs (columns)\n" + matrix("", PERIODS, HS, COUNTS.T),
    "name over the classes": ",Peak period (s),,,\n" + matrix("Significant wave height (m)"),
    "name under the corner": matrix("Tp (s)").replace("\n", "\nHs (m),,,,\n", 1),
    "title": "Lower Bank, 1990-2020, depth 300 ft\nHs-Tp scatter\n\n" + matrix("", [0.5, 1.5, 2.5, 3.5]),
    "empty cells": matrix(cells=np.where(COUNTS, COUNTS.astype(str), "")),
    "decimal commas": matrix(down=["0,5", "1,5", "2,5", "3,5"], separator=";"),
    "centimetres": matrix("Hs [cm]\\Tp", [50, 150, 250, 350]),
    "spaces": matrix("Hs (m) \\ Tp (s)", [0.5, 1.5, 2.5, 3.5], cells=DASHED, separator="  "),
    "spaced ranges": matrix(down=["< 1", "1 - 2", "2 - 3", "3 - 4"], cells=DASHED, separator=" "),
    "spaces, no corner": "Hs and Tp\n" + matrix("", separator=" ", below=[SUMS]),
    "totals": matrix(
        right=[["Sum", 51, 85, 29, 3], ["Cum. %", 30.4, 81, 98.2, 100]],
        below=[["Total", *SUMS, 168], ["Mean Hs", 0.8, 1.3, 1.7, 2.3]],
    ),
    "totals without labels": matrix(
        right=[["", 51, 85, 29, 3], ["", 30.4, 81, 98.2, 100]], below=[["", *SUMS, 168], ["", 0.8, 1.3, 1.7, 2.3]]
    ),
    "totals first": matrix("Hs\\Tp,All", ["0-1,51", "1-2,85", "2-3,29", "3-4,3"]),
    "utf-16": matrix(separator="\t").replace("-", "–").encode("utf-16"),
    "code page": matrix().replace("-", "–").replace("\n", "\r\n").encode("cp1252"),
    "gzip": gzip.compress(matrix().encode(), mtime=0),
    "list": listing(),
    "list with a title": "Site A\n" + listing("# Hs (m) Tp (s) Occurrences", "{h} {t} {n}") + "Total 168\n",
    "list of limits": listing("frequency;HsMin;HsMax;Tp", "{n};{i};{k};{range}"),
    "list with units": listing("Hm0,Tp,N\ncm,s,-", "{h}e+02,{t},{n}"),
    "list with a direction": listing("sector,hs,tp,count", "N,{h},{t},{n}") + "N,0.5,All,51\n,Sum,,168\n",
    "remarks": matrix(right=[["Remarks", "calm", "", "", "storm"]]),
    "large list": listing("hs,tp,probability,note", "{h},{t},{n}," + "x" * 50_000),
}


@pytest.mark.parametrize("name", SAME)
def test_every_layout_gives_the_same_table(read, name):
    table = read(SAME[name])
    assert_is_the_table(table)
    assert (table.period_kind, table.files, table.warnings) == ("tp", ("site.csv",), ())


@pytest.mark.parametrize("name", ["totals", "list", "pasted"])
def test_a_workbook_is_read_and_its_sheet_is_never_guessed(tmp_path, name):
    book, path = Workbook(), tmp_path / "site.xlsx"
    for line in SAME.get(name, matrix()).splitlines():
        cells = [int(cell) if cell.isdigit() else cell for cell in line.split(",")]
        book.active.append([line] if name == "pasted" else [None, *cells])
    book.save(path)
    assert_is_the_table(read_scatter(path))
    book.create_sheet("Notes", 0).append(["From the hindcast"])
    book.save(path)
    assert_is_the_table(read_scatter(path, sheet="Sheet"))
    with pytest.raises(InputError, match=r"'Notes', 'Sheet'. Choose with --sheet"):
        read_scatter(path)


def test_rounded_percent_and_feet(read):
    cells = [[f"{count / 1.68:.1f} %".replace(".", ",") for count in row] for row in COUNTS]
    table = read(matrix("Hs (ft)\\Tz", cells=cells, separator=";", right=[["Sum", "30,4%", "50,6%", "17,3%", "1,8%"]]))
    assert table.counts == approx(COUNTS / 1.68, abs=0.05)
    assert (table.hs_edges[-1], table.period_kind, table.warnings) == (approx(1.2192), "tz", ())


@pytest.mark.parametrize(
    ("content", "edges", "words"),
    [
        (matrix(down=[1, 2, 3, 4]), [0.5, 1.5, 2.5, 3.5, 4.5], "taken as centres"),
        (matrix(down=[0, 1, 2, 3]), [0, 1, 2, 3, 4], "taken as lower limits"),
        (matrix(down=[*HS[:3], ">3"]), [0, 1, 2, 3, 4], "is open and not empty"),
        (matrix(down=[*HS[:3], "4-5"]), [0, 1, 2, 3, 4, 5], "have gaps"),
        (matrix(down=["0-0.9", "1-1.9", "2-2.9", "3-3.9"]), [0, 1, 2, 3, 3.9], "do not meet"),
        (matrix("Hs centre\\Tp", [0.5, 1, 2, 4]), [0.25, 0.75, 1.5, 3, 5], "uneven"),
        (matrix(down=[*HS[:3], "#3-4"]), [0, 1, 2, 3], "line 5, '#3-4 0 0 2 1', was left out"),
        (matrix(""), [0, 1, 2, 3, 4], "does not name Hs"),
        (matrix(cells=COUNTS / 200), [0, 1, 2, 3, 4], "add up to 0.84, not 1"),
        (matrix(cells=COUNTS.cumsum(axis=0)), [0, 1, 2, 3, 4], "not cumulative"),
        (matrix().replace("9,0\n", "9\n"), [0, 1, 2, 3, 4], "end early (line 2)"),
        (listing("hs,tp,count,month", "{h},{t},{n},1\n{h},{t},{n},2"), [0, 1, 2, 3, 4], "added up over 'month'"),
    ],
)
def test_a_doubtful_reading_comes_with_a_warning(read, content, edges, words):
    table = read(content, period_kind="tp")
    assert table.hs_edges == approx(edges)
    assert len(table.warnings) == 1 and words in table.warnings[0]


FAULTS = {
    r"--period-kind tp \(in a study, read.period_kind\)": matrix("Hs\\T"),
    "line 3: '5l' .* not a number": matrix().replace("51", "5l"),
    "line 3: '-51' .* negative": matrix().replace("51", "-51"),
    "line 3: '1.051' .* thousands": matrix().replace("51", "1.051"),
    "line 3: '1,051' .* ambiguous": matrix(separator=";").replace("51", "1,051"),
    "no percent sign": matrix().replace("51", "51%"),
    "line 3: the total is given as '86', but its cells add up to 85": matrix(right=[["Sum", 51, 86, 29, 3]]),
    "line 5: the total is given as '54'": matrix(down=HS[:3], cells=COUNTS[:3], below=[["Sum", *SUMS]]),
    "line 5: .* has no class": matrix(down=[*HS[:3], ""]),
    "line 3: '7' .* has no class": matrix().replace("27,3", "27,3,7"),
    "line 5: 'More' .* not a class": matrix(down=[*HS[:3], "More"]),
    "line 1: '06-Aug' .* dates": matrix(across=["4-6", "06-Aug", "08-Oct", "10-12"]),
    "line 4: .* out of order": matrix(down=[0.5, 15, 2.5, 3.5]),
    "line 4: .* overlaps": matrix(down=["0-1", "1-2.5", "2-3", "3-4"]),
    "line 5: .* has 4 cells, not 5": matrix()[:-3],
    "line 4: .* has 4 cells, not 5": matrix(separator=" ").replace(" 0 8", "   8"),
    "line 6: a second table": matrix() + matrix(),
    "line 1: this heads a scatter table": matrix(across=["4 6", "6 8", "8 10", "10 12"]),
    "line 6: '1' .* has no class": matrix() + ",1\n",
    "marked 'maximum wave'": matrix("Maximum wave height\\Tp"),
    "empty or zero": matrix(cells=0 * COUNTS),
    "impossibly high, long or steep": matrix("Hs\\Tp", PERIODS, HS, COUNTS.T),
    "table is cumulative": "Exceedance\n" + matrix(cells=COUNTS[::-1].cumsum(axis=0)[::-1]),
    "marked 'direction'": matrix("Hs\\Direction"),
    "marked 'kw'": "Output in kW\n" + matrix(),
    "both ft and m": matrix("Hs (m)\\Tp", ["0-1 ft", *HS[1:]]),
    "line 14: .* repeat line 2": listing() + "0.5,5,1\n",
    "line 2: 'n/a' .* not a class": listing().replace("0.5", "n/a", 1),
    "under 'n/a', which is not a class": matrix(across=["n/a", *PERIODS[1:]]),
    "line 14: .* has 2 cells": listing() + "0.5,11",
    "'exceedance probability' is cumulative": listing("hs,tp,exceedance probability"),
    "do not form a grid": "hs,tp,probability\n1.2,6.1,0.5\n2.3,7.7,0.3\n3.1,9.4,0.2\n",
    "rename it 'count'": listing("hs,tp,antall"),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_table_is_refused_with_its_cause(read, message):
    with pytest.raises(InputError, match=f"site.csv.*{message}"):
        read(FAULTS[message])


def test_the_kind_of_period_may_be_given_but_not_overruled(read):
    assert read(matrix("Hs\\Period"), period_kind="te").period_kind == "te"
    with pytest.raises(InputError, match="is Tp, but Tz was asked for"):
        read(matrix(), period_kind="tz")


@pytest.mark.parametrize(
    "content",
    [
        "",
        b"\x89HDF\r\n\x1a\n\0\0",
        b"PK\x03\x04broken",
        "hs,tp\n1,5\n2,6\n3,7\n",
        "hs,tp,dir\n1,5,100\n2,6,110\n3,7,120\n4,8,130\n",
        "id,hs,tp,dir\n,1,5,100\n2,2,6,110\n3,3,7,120\n4,4,8,130\n",
        "n,hs,tp\n1,1,5\n2,2,6\n3,3,7\n",
        "hs,tp,frequency\n1,5,0.2\n2,8,0.125\n3,10,0.1\n",
        "time,hs,tp,count\n0,1,5,9\n1,2,6,9\n2,3,7,9\n",
        ",hs,tp,count\n2001-01-01,1,5,9\n2001-01-02,2,6,9\n2001-01-03,3,7,9\n",
        "Hs and Tp at site 1 2 3\nhs tp dir wind\n1 5 100 4\n2 6 110 5\n3 7 120 6\n",
        "Hs and Tp\n2001-01-01,1,5,100\n2001-01-02,2,6,110\n2001-01-03,3,7,120\n",
    ],
)
def test_other_files_are_not_scatter_tables(read, content):
    assert read(content) is None


def test_what_cannot_be_opened_is_not_a_scatter_table(tmp_path):
    assert [read_scatter(path) for path in (tmp_path, tmp_path / "absent", tmp_path / "a\0")] == [None] * 3


def test_no_real_record_is_a_scatter_table():
    assert [path.name for path in real_data("metocean/*/*") if read_scatter(path)] == []


def test_the_examples_in_the_docs_are_read(read):
    page = (Path(__file__).parents[3] / "docs/reference/scatter.md").read_text(encoding="utf-8")
    tables = [read(block) for block in re.findall(r"```csv\n(.*?)```", page, re.S)]
    assert len(tables) == 2 and tables[0].counts.tolist() == tables[1].counts.tolist()


@given(
    counts=st.lists(st.lists(st.integers(0, 999), min_size=3, max_size=3), min_size=3, max_size=6),
    step=st.sampled_from([0.2, 0.5, 1.0]),
    form=st.sampled_from(["{0:g}-{1:g}", "{0:.2f} to {1:.2f}", "[{0:g},{1:g})", "{2:g}"]),
    separator=st.sampled_from([",", ";", "\t", "|", " "]),
    order=st.sampled_from([1, -1]),
    is_transposed=st.booleans(),
    total=st.sampled_from([None, "", "Total"]),
)
def test_any_matrix_reads_back(read, counts, step, form, separator, order, is_transposed, total):
    counts = np.array(counts) + np.eye(len(counts), 3, dtype=int)
    edges = step * np.arange(len(counts) + 1)
    hs = [form.format(low, low + step, low + step / 2) for low in edges[:-1]][::order]
    parts = ("Hs\\Tp", hs, PERIODS[1:], counts[::order])
    if is_transposed:
        parts = ("Tp\\Hs", PERIODS[1:], hs, counts[::order].T)
    right = [] if total is None else [[total, *parts[3].sum(axis=1)]]
    table = read(matrix(*parts, separator=separator, right=right))
    assert table.hs_edges == approx(edges)
    assert table.counts.tolist() == counts.tolist()


@given(st.sampled_from([text for text in SAME.values() if isinstance(text, str) and len(text) < 999]), st.data())
def test_a_damaged_table_is_sound_or_refused(read, text, data):
    at = data.draw(st.integers(0, len(text)))
    damaged = text[:at] + data.draw(st.text('09.,-<>e "\n%x', max_size=3)) + text[at + data.draw(st.integers(0, 9)) :]
    try:
        table = read(damaged)
    except InputError as error:
        assert "site.csv" in str(error)
    else:
        assert table is None or (
            table.counts.shape == (table.hs_edges.size - 1, table.period_edges.size - 1)
            and all(np.isfinite(e).all() and (np.diff(e) > 0).all() for e in (table.hs_edges, table.period_edges))
        )
