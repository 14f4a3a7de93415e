import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.records import ReadOptions, read_records
from environment.io.tables import workbook

MIDNIGHT, ONE = datetime(2020, 1, 31), datetime(2020, 1, 31, 1)
ROWS = [["time", "hs", "tp"], [MIDNIGHT, 2.5, 9], [ONE, 3, 10]]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / "book.xlsx"

    def save(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
        return path

    return save


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [[], [None, 'Waves at the 12" riser'], [], *([None, *row] for row in ROWS)],
        [["time", "Hs\n(cm)", "Tp"], [MIDNIGHT, 250, 9, None, "checked"], [ONE, 300, 10, "=B3*2"]],
        [ROWS[0], [None, "m", "s"], *ROWS[1:], [datetime(2020, 2, 1), "#N/A", 9]],
        [ROWS[0], [datetime(2020, 1, 30, 23, 59, 59, 997000), 2.5, 9], [ONE.replace(microsecond=4000), 3, 10]],
        [
            ["date", "time", "hs", "tp"],
            [date(2020, 1, 31), time(0), 2.5, 9],
            [MIDNIGHT, time(0, 59, 59, 998000), 3, 10],
        ],
        [ROWS[0], ["31.01.2020 00:00", "2,5", "9"], ["31.01.2020 01:00", "3", "10"]],
        [["time;hs;tp"], ["2020-01-31 00:00;2.5;9"], ["2020-01-31 01:00;3;10"]],
    ],
)
def test_sheets_of_any_make_read_the_same(saved, rows):
    record = read_records([saved(Notes=[["Hs", "significant wave height"], ["Tp", "peak period"]], Data=rows)])
    assert (record.time.tolist(), record.hs.tolist(), record.period.tolist()) == ([MIDNIGHT, ONE], [2.5, 3], [9, 10])
    assert record.files == ("book.xlsx, sheet 'Data'",)


def test_one_of_several_records_must_be_chosen(saved):
    path = saved(North=ROWS, South=ROWS[:2])
    assert read_records([path], ReadOptions(sheet="south")).hs.tolist() == [2.5]
    assert dict(workbook.sheets(path, "South")) == {"South": [["time", "hs", "tp"], ["2020-01-31", "2.5", "9"]]}
    with pytest.raises(InputError, match=r"'North', 'South'.*--sheet"):
        read_records([path])
    with pytest.raises(InputError, match=r"no sheet 'East'.*'North'"):
        read_records([path], ReadOptions(sheet="East"))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*ROWS, [ONE, "=B2*2", 9]], "sheet 'Data', row 4.*formula with no saved value"),
        ([ROWS[0], [ONE, "=1+1", "=4+5"]], "row 2.*formula with no saved value"),
        ([*ROWS, [ONE, "#DIV/0!", 9]], "row 4: '#DIV/0!' in 'hs' is not a number"),
        ([["a", "b"], [1, 2]], "no column of significant wave height among 'a', 'b'"),
        ([], "is empty"),
    ],
)
def test_faults_name_their_row(saved, rows, message):
    with pytest.raises(InputError, match=message):
        read_records([saved(Data=rows)])


@pytest.mark.parametrize(("limit", "value"), [("LIMIT_BYTES", 10_000), ("MOST_CELLS", 8)])
def test_limits(saved, monkeypatch, limit, value):
    path = saved(Data=ROWS)
    assert path.stat().st_size < 10_000
    monkeypatch.setattr(workbook, limit, value)
    with pytest.raises(InputError, match="limit of"):
        read_records([path])


def test_a_cell_in_the_far_corner_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "wide.xlsx")
    with pytest.raises(InputError, match="16,384 columns, over the limit"):
        read_records([tmp_path / "wide.xlsx"])


def test_another_archive_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        archive.writestr("data.csv", "hs,tp\n2,9")
    with pytest.raises(InputError, match=r"data\.zip.*unpack it"):
        read_records([tmp_path / "data.zip"])


@given(at=st.floats(0, 1), junk=st.binary(max_size=3))
def test_a_damaged_workbook_gives_its_values_or_a_message(saved, at, junk):
    path = saved(Data=ROWS)
    data = path.read_bytes()
    start = int(at * len(data))
    path.write_bytes(data[:start] + junk + data[start + 3 :])
    try:
        assert read_records([path]).hs.tolist() == [2.5, 3]
    except InputError as error:
        assert "book.xlsx" in str(error)
