"""The store's file: its format, its sample, and what is inherited from it."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from environment.errors import InputError
from environment.probability import Level
from environment.sea_states import SeaStates
from longterm.execution.store.campaigns import campaign_for, cases_of, ledger_of, stored_campaigns
from longterm.execution.store.database import Database
from longterm.execution.store.run_set import RunSet
from longterm.execution.tracking.inputs import stored_inputs
from reliability.experiments.ledger import Batch
from reliability.experiments.runs import Cases
from reliability.settings import Settings

SAMPLE = Path(__file__).parents[3] / "samples" / "runs-1.sqlite"
FINITE = st.floats(allow_nan=False, allow_infinity=False)
RUNS = st.lists(
    st.tuples(
        st.floats(1e-3, 60), st.floats(0.5, 100), st.integers(1, 2**31 - 1), FINITE, st.floats(allow_infinity=False)
    ),
    min_size=1,
    max_size=8,
    unique_by=lambda run: run[2],
)


def asking(q, max_runs=100):
    return Settings(levels=(Level.from_q(q),), max_runs=max_runs)


def begin(runs, asked, *, hs, seeds, made=None):
    """A campaign of one batch, which is finished unless only some of its runs are made."""
    campaign = campaign_for(runs, asked)
    ledger = ledger_of(replace(campaign, earlier=batch([], [])), runs.database, None)
    ledger.add(planned := batch([hs] * len(seeds), seeds))
    runs.keep((case, {"values": {"x": hs}}) for case in cases_of(planned)[:made])
    if made is None:
        ledger.finish()


def batch(hs, seeds):
    states = SeaStates(np.array(hs), 2 * np.array(hs))
    return Batch(Cases.of("survey", states, np.ones(len(hs))), np.array(seeds, np.int64))


@settings(max_examples=20)
@given(RUNS, st.text(), st.text())
def test_what_is_stored_comes_back_bit_for_bit(rows, name, unit):
    hs, tp, seeds, values, weights = map(np.array, zip(*rows, strict=True))
    planned = Batch(Cases.of("aimed", SeaStates(hs, tp), weights), seeds)
    outcomes = [{"values": {name: value}, "units": {name: unit}} for value in values.tolist()]
    with TemporaryDirectory() as folder:
        with closing(Database(Path(folder) / "runs")) as database:
            runs = RunSet(database, 1)
            ledger_of(campaign_for(runs, asking(0.01)), database, None).add(planned)
            runs.keep(zip(cases_of(planned), outcomes, strict=True))
        with closing(Database(Path(folder) / "runs")) as database:
            runs = RunSet(database, 1)
            [found] = campaign_for(runs, asking(0.01)).batches
            assert repr([runs.find(case) for case in cases_of(found)]) == repr(outcomes)
            assert runs.find((np.nextafter(hs[0], 0), tp[0], int(seeds[0]))) is None
    assert_array_equal(found.cases.weights, weights)


def test_the_format_1_sample_opens_whole(tmp_path):
    with closing(Database(Path(shutil.copy(SAMPLE, tmp_path)))) as database:
        runs = RunSet(database, 1)
        first, second = stored_campaigns(runs)
        outcomes = [runs.find(case) for case in second.cases()]
        inputs = stored_inputs(database, 1)
    assert [(len(list(each.cases())), each.is_finished) for each in (first, second)] == [(60, True), (80, True)]
    assert (second.served, cases_of(second.earlier)) == ((Level.from_q(0.01),), list(first.cases()))
    assert sum(outcome.get("failure") == "it ended with exit code 3" for outcome in outcomes) == 4
    for (hs, _, seed), outcome in zip(second.cases(), outcomes, strict=True):
        force = pytest.approx(3 * hs * (1 + seed % 997 / 5000), rel=1e-5)
        assert "failure" in outcome or outcome == {"values": {"force": force}, "units": {"force": "kN"}}
    assert [inputs[name].role for name in ("deck.inp", "calls.txt")] == ["file", "own"]


def test_a_campaign_inherits_once_and_only_what_is_sound():
    runs = RunSet(Database(None), 1)
    begin(runs, asking(0.1, 200), hs=1.0, seeds=[1, 2, 3])
    begin(runs, asking(0.01), hs=2.0, seeds=[1, 2, 4])
    begin(runs, asking(0.001), hs=3.0, seeds=[5, 6, 7], made=2)
    small, large = campaign_for(runs, asking(0.2)), campaign_for(runs, asking(0.2, 200))
    assert (small.earlier.seeds.tolist(), small.served) == ([1, 2, 4, 5, 6], (Level.from_q(0.01),))
    assert_array_equal(small.earlier.cases.weights, [1, 1, 1, np.nan, np.nan])
    assert (large.earlier.cases.states.hs.tolist(), large.served) == ([1, 1, 1, 2, 3, 3], (Level.from_q(0.1),))
    begin(runs, asking(0.3), hs=4.0, seeds=[8])
    assert cases_of(campaign_for(runs, asking(0.2)).earlier) == cases_of(small.earlier)


def with_bytes(at, new):
    return lambda content: content[:at] + new + content[at + len(new) :]


SPOILT = {
    "newer": (with_bytes(60, (2).to_bytes(4)), "format 2.*Upgrade Longterm"),
    "another-programs": (with_bytes(68, bytes(4)), "not a store"),
    "text": (lambda content: b"hs,tp\n", "not a store"),
    "cut-short": (lambda content: content[: len(content) // 2], "is damaged"),
    "a-page-lost": (with_bytes(3 * 4096, bytes(4096)), "is damaged"),
}


@pytest.mark.parametrize(("spoil", "words"), SPOILT.values(), ids=SPOILT)
def test_a_file_that_cannot_be_read_is_named_and_left_alone(project, spoil, words):
    project.out.mkdir()
    (project.out / "runs.sqlite").write_bytes(content := spoil(SAMPLE.read_bytes()))
    with pytest.raises(InputError, match=words):
        project.run(fresh=True)
    assert {file.name: file.read_bytes() for file in project.out.iterdir()} == {"runs.sqlite": content}


def test_a_changed_digit_is_found(tmp_path):
    path = Path(shutil.copy(SAMPLE, tmp_path))
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE runs SET outcome = replace(outcome, '1', '7')")
    with closing(Database(path)) as database, pytest.raises(InputError, match="not as it was written"):
        campaign_for(RunSet(database, 1), asking(0.3))


def test_the_log_of_a_deleted_store_does_not_come_back(tmp_path):
    with closing(Database(tmp_path / "runs")) as database:
        begin(RunSet(database, 1), asking(0.1), hs=1.0, seeds=[1])
        shutil.copy(tmp_path / "runs-wal", tmp_path / "new-wal")
    with closing(Database(tmp_path / "new")) as database:
        assert stored_campaigns(RunSet(database, 1)) == []
