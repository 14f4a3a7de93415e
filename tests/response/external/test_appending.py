import errno
import gzip
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from environment.errors import InputError
from environment.sea_states import SeaState
from response.external import file_lock
from response.external.run_table import appending
from response.external.run_table.appending import PlannedRun, append_runs
from response.external.run_table.reading import read_runs

OWN = b"hs,tp,seed,a\n8.5,12.5,1,5.25\n"


def add(path, names=("a",), seeds=(11, 12), purposes=("survey", "worst state"), hs=(9.2, 10.25)):
    states = map(SeaState, hs, (13.0, 14.75))
    append_runs(path, names, list(map(PlannedRun, states, seeds, purposes, (np.nan, 1.25e-7))))


@pytest.fixture
def path(tmp_path):
    (tmp_path / "runs.csv").write_bytes(OWN)
    return tmp_path / "runs.csv"


def test_a_new_table_and_a_second_plan(tmp_path):
    path = tmp_path / "new" / "runs.csv"
    add(path, ["a", "b"])
    add(path, ["a", "b"], seeds=(13, 14))
    assert path.read_text().splitlines() == [
        "run,hs,tp,seed,purpose,weight,a,b",
        "1,9.20,13.00,11,survey,,,",
        "2,10.25,14.75,12,worst state,0.000000125,,",
        "3,9.20,13.00,13,survey,,,",
        "4,10.25,14.75,14,worst state,0.000000125,,",
    ]
    assert list(path.parent.iterdir()) == [path]


def test_text_stays_text(tmp_path):
    names = ["=x+1", "bøying, topp"]
    add(tmp_path / "runs.csv", names, purposes=("@home", "-"))
    table = read_runs(tmp_path / "runs.csv").table
    assert (list(table.values), table.purposes) == (names, ("@home", "-"))
    text = (tmp_path / "runs.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeff") and ",'=x+1," in text and ",'@home," in text


@pytest.mark.parametrize(
    ("before", "added"),
    [
        ("Tp;a;Hs;who\r\n12,5;5,25;8;me", "\r\n13,00;;9,20;\r\n14,75;;10,25;\r\n"),
        ("hs;tp;a\n8.5;12.5;5\n", "9.20;13.00;\n10.25;14.75;\n"),
        ("Hs Tp a\n8.5 12.5 5.25\n", "9.20 13.00\n10.25 14.75\n"),
        ('run,hs,tp,a,,\n40,"8,5","12,5",5,,x\n', '41,"9,20","13,00",,,\n42,"10,25","14,75",,,\n'),
        ("hs,tp,a", "\n9.20,13.00,\n10.25,14.75,\n"),
    ],
)
def test_rows_are_written_as_the_user_writes_them(path, before, added):
    path.write_bytes(before.encode())
    add(path)
    assert path.read_bytes() == (before + added).encode()


@given(
    order=st.permutations(range(8)),
    encoding=st.sampled_from(["utf-8", "cp1252", "utf-16-le", "utf-16-be"]),
    style=st.sampled_from([",.", ";,", ";.", "\t,", "\t.", "|.", " ."]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    has_mark=st.booleans(),
    is_ended=st.booleans(),
)
def test_any_dialect_is_kept(tmp_path_factory, order, encoding, style, end, has_mark, is_ended):
    rows = [
        ["Run", "Hs", "Tp", "seed", "purpose", "weight", "a", "notes"],
        ["1", "8.5", "12.5", "1", "survey", "0.5", "5.25", "blåst"],
    ]
    text = end.join(style[0].join(row[at].replace(".", style[1]) for at in order) for row in rows) + end * is_ended
    before = ("\ufeff" * (has_mark and encoding != "cp1252") + text).encode(encoding)
    path = tmp_path_factory.getbasetemp() / "dialect.csv"
    path.write_bytes(before)
    add(path)
    table, after = read_runs(path).table, path.read_bytes()
    assert after.startswith(before) and after.decode(encoding).count(end) == 4
    assert_array_equal(
        [table.states.hs, table.seeds, table.weights, table.values["a"]],
        [[8.5, 9.2, 10.25], [1, 11, 12], [0.5, np.nan, 1.25e-7], [5.25, np.nan, np.nan]],
    )
    assert (table.purposes, table.failures) == (("survey", "survey", "worst state"), {})


@pytest.mark.parametrize("name", ["~$runs.csv", ".~lock.runs.csv#"])
def test_a_table_that_is_open_in_a_spreadsheet(path, name):
    path.with_name(name).touch()
    with pytest.raises(InputError, match="open in a spreadsheet"):
        add(path)
    assert path.read_bytes() == OWN


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_write_that_stops_half_way_is_taken_back(path, monkeypatch, fault, raised):
    def write(stream, data):
        stream.write(data[:9])
        raise fault

    monkeypatch.setattr(appending, "_write", write)
    with pytest.raises(raised):
        add(path)
    assert path.read_bytes() == OWN


def test_what_another_program_adds_meanwhile_is_kept(path, monkeypatch):
    def write(stream, data):
        with path.open("ab") as other:
            other.write(b"7,11,2,4.5\n")
        stream.write(data)

    monkeypatch.setattr(appending, "_write", write)
    with pytest.raises(InputError, match="another program"):
        add(path)
    assert path.read_bytes().startswith(OWN + b"7,11,2,4.5\n")


def test_appends_at_once_take_turns(tmp_path):
    path = tmp_path / "runs.csv"
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda seed: add(path, seeds=(seed, seed + 1)), range(1, 13, 2)))
    assert sorted(read_runs(path).table.seeds) == list(range(1, 13))
    assert [line.split(",")[0] for line in path.read_text().splitlines()[1:]] == list(map(str, range(1, 13)))


def test_a_lock_counts_only_while_it_is_held(path, monkeypatch):
    monkeypatch.setattr(file_lock, "PATIENCE", 0)
    with file_lock.locked(path), pytest.raises(InputError, match="another Longterm"):
        add(path)
    path.with_name(".runs.csv.lock").touch()
    add(path)
    assert len(read_runs(path).table.states) == 3


def test_the_same_plan_is_not_added_twice(path):
    add(path)
    once = path.read_bytes()
    with pytest.raises(InputError, match="there already, on lines 3, 4"):
        add(path)
    assert path.read_bytes() == once


def test_rows_that_do_not_read_back_are_taken_back(path):
    with pytest.raises(InputError, match=r"not added.*at most 60"):
        add(path, hs=(9, 99))
    assert path.read_bytes() == OWN


@pytest.mark.skipif(os.name == "nt", reason="links need rights")
def test_a_link_stays_a_link(path):
    link = path.with_name("link.csv")
    link.symlink_to(path)
    add(link)
    assert link.is_symlink() and len(read_runs(path).table.states) == 3


@pytest.mark.parametrize("data", [b"PK\x03\x04", gzip.compress(OWN, mtime=0)], ids=["workbook", "gzip"])
def test_only_text_is_added_to(path, data):
    path.write_bytes(data)
    with pytest.raises(InputError, match="Save the table as CSV"):
        add(path)
    assert path.read_bytes() == data


def test_a_new_table_needs_names(tmp_path):
    with pytest.raises(InputError, match="responses = "):
        add(tmp_path / "runs.csv", [])
    assert not list(tmp_path.iterdir())
