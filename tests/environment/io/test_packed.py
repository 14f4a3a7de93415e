"""The reader of regular tables against the general one: the same cells, numbers, times and refusals."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.records.dates import read_dates
from environment.io.tables import packed
from environment.io.tables.numbers import to_numbers
from environment.io.tables.packed import PackedCells, packed_columns
from environment.io.tables.table import AnyColumn, Column, Table, parse_table

PATH = Path("record.csv")
many = settings(max_examples=max(settings().max_examples, 200))
decimals = st.from_regex(r"-?[0-9]{1,8}(\.[0-9]{0,7})?|-?\.[0-9]{1,15}", fullmatch=True)
odd_numbers = st.text("0123456789.-+e,_/: ", max_size=20) | st.sampled_from(["NaN", "MM", "inf", "0.12345678901234567"])
STAMPS = ("%Y-%m-%d %H:%M:%S", "%Y-%m-%d-%H", "%Y-%m-%dT%H:%MZ", "%Y-%m-%d %H:%M+01:00", "%d.%m.%Y %H:%M", "%Y-%m-%d")
STAMPS += ("%m/%d/%Y %I:%M %p", "%d-%b-%Y %H:%M", "%Y%m%d%H", "%Y-%m-%d %H:%M:%S.%f")


def outcome(read):
    try:
        return repr(read())
    except InputError as error:
        return str(error)


def assert_read_alike(read, cells):
    column = Column(PATH, "a", [cell.strip() for cell in cells], list(range(len(cells))))
    [quick] = packed_columns([f"{cell}|1" for cell in cells], "|", 2, [0])
    general = outcome(lambda: np.asarray(read(column)).tolist())
    assert outcome(lambda: np.asarray(read(replace(column, cells=quick))).tolist()) == general


@many
@given(st.data(), st.sampled_from([",", ";", "\t", " ", "|"]), st.integers(1, 4), st.booleans())
def test_rows_split_into_the_same_cells(data, separator, width, ends_with_newline):
    cell = st.text("12.a \t\x1c", max_size=5) | decimals
    regular = st.lists(cell, min_size=width, max_size=width).map(separator.join)
    rows = data.draw(st.lists(regular, min_size=1, max_size=5))
    for odd in data.draw(st.lists(st.text('1,;| \t"é\xa0\0', max_size=8) | st.just("1" * 50), max_size=2)):
        rows.insert(data.draw(st.integers(0, len(rows))), odd)
    positions = data.draw(st.lists(st.integers(0, width - 1), min_size=1, unique=True))
    table = Table(PATH, ["a"] * width, [], [], separator, rows, list(range(len(rows))), ends_with_newline)
    general = outcome(lambda: [column.cells for column in table.columns(positions)])
    assert outcome(lambda: [list(column.cells) for column in table.long_columns(positions)]) == general


@many
@given(st.lists(decimals, min_size=1, max_size=8))
def test_plain_decimals_are_read_to_the_last_bit(cells):
    values = to_numbers(AnyColumn(PATH, "a", PackedCells(np.array(cells, dtype=bytes)), []))
    assert repr(values.tolist()) == repr([float(cell) for cell in cells])


@many
@given(st.lists(decimals | odd_numbers, min_size=1, max_size=3), st.booleans(), st.booleans())
def test_other_cells_give_the_same_numbers_or_the_same_refusal(cells, allow_missing, may_reach_thousands):
    assert_read_alike(
        lambda column: to_numbers(column, allow_missing=allow_missing, may_reach_thousands=may_reach_thousands), cells
    )


@many
@given(st.data(), st.sampled_from(STAMPS), st.sampled_from([None, True, False]))
def test_stamps_give_the_same_times_or_the_same_refusal(data, spelling, day_first):
    moments = data.draw(st.lists(st.datetimes(datetime(1800, 1, 1), datetime(2300, 1, 1)), min_size=1, max_size=6))
    cells = [moment.strftime(spelling) for moment in moments + moments[:2]]
    for slip in data.draw(st.lists(st.sampled_from([*"0399:/- x", ""]), max_size=2)):
        row, at = data.draw(st.integers(0, len(cells) - 1)), data.draw(st.integers(0, len(cells[0]) - 1))
        cells[row] = cells[row][:at] + slip + cells[row][at + 1 :]
    assert_read_alike(lambda column: read_dates(column, day_first), cells)


@pytest.mark.parametrize("separator", [",", "; ", "   "])
def test_a_regular_table_is_packed_across_batches_of_unlike_cells(monkeypatch, separator):
    monkeypatch.setattr(packed, "_BATCH", 7)
    text = "".join(f"{row**3}{separator}{row}.25\n" for row in range(30))
    cubes, rows = parse_table(PATH, f"a{separator}b\n{text}", None).long_columns([0, 1])
    assert isinstance(cubes.cells, PackedCells)
    assert to_numbers(cubes).tolist() == [row**3 for row in range(30)]
    assert list(rows.cells) == [f"{row}.25" for row in range(30)]


def test_a_packed_table_that_stops_within_its_last_number_is_refused():
    with pytest.raises(InputError, match=r"line 32: '2\.2' in 'b' looks cut off"):
        parse_table(PATH, "a,b\n" + "1,2.25\n" * 30 + "1,2.2", None).long_columns([0, 1])
