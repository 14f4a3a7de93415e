"""A campaign that is stopped and goes on, or that builds on another's runs."""

from dataclasses import replace

import numpy as np
import pytest

from environment.probability import Level
from environment.sea_states import SeaStates
from longterm.analyses.site.analysis import build_site
from longterm.study.loading import load_study
from reliability.experiments.campaign import Campaign, check_reuse
from reliability.experiments.ledger import Ledger
from reliability.experiments.runs import SAMPLING, WORST_STATE, Cases
from reliability.settings import Settings
from tests.studies import NORTH_SEA

SETTINGS = Settings(levels=(Level.from_q(1e-2),), max_runs=90)


class Drag:
    def simulate(self, states, seeds, finished=None):
        return {"x": states.hs**2 * np.array([np.random.default_rng(seed).gumbel(1, 0.1) for seed in seeds])}


@pytest.fixture(scope="module")
def climate():
    return build_site(load_study({"environment": NORTH_SEA}), SETTINGS.levels).climate


@pytest.fixture(scope="module")
def earlier(climate):
    return Campaign(climate, Drag(), SETTINGS).run()


def table(runs):
    return np.column_stack([runs.cases.states.hs, runs.cases.states.tp, runs.seeds, runs.values["x"]]).tolist()


@pytest.mark.parametrize("precision", [None, 0.3])
def test_it_goes_on_from_any_batch_to_the_same_runs(climate, precision):
    settings, whole = replace(SETTINGS, precision=precision, sampling_runs=7), Ledger()
    runs = Campaign(climate, Drag(), settings, ledger=whole).run()
    assert [batch.cases.purposes[0] for batch in whole.batches[-2:]] == [WORST_STATE, SAMPLING]
    assert (len(runs) < 97) if precision else (len(runs) == 97)
    for kept in range(1, len(whole.batches) + 1):
        assert table(Campaign(climate, Drag(), settings, ledger=Ledger(batches=whole.batches[:kept])).run()) == table(
            runs
        )


@pytest.mark.parametrize(
    ("change", "new"),
    [
        ({"levels": (Level.from_q(2e-2),)}, 0),
        ({"levels": (Level.from_q(1e-4),)}, 30),
        ({"levels": (Level.from_q(0.63),)}, 30),
        ({"max_runs": 150}, 60),
        ({"max_runs": 92}, 0),
        ({"max_runs": 400, "precision": 0.9}, 0),
        ({"sampling_runs": 20}, 20),
    ],
    ids=["a near q", "a rarer q", "a far likelier q", "more runs", "two more", "a loose precision", "sampling"],
)
def test_earlier_runs_count_and_only_what_lacks_is_made(climate, earlier, change, new):
    settings, ledger = replace(SETTINGS, **change), Ledger(earlier=earlier, served=SETTINGS.levels)
    runs = Campaign(climate, Drag(), settings, ledger=ledger).run()
    assert len(runs) == 90 + new
    assert table(runs)[:90] == table(earlier)
    assert len(set(runs.seeds)) == len(runs)
    assert "90 of the runs" in next(check_reuse(ledger))


def test_a_top_up_reaches_the_rarer_contour(climate, earlier):
    rare = Level.from_q(1e-6)
    ledger = Ledger(earlier=earlier, served=SETTINGS.levels)
    runs = Campaign(climate, Drag(), replace(SETTINGS, levels=(rare,)), ledger=ledger).run()
    needed = climate.joint.marginal_hs(rare.reliability_index(climate.states_per_year))
    assert earlier.cases.states.hs.max() < 0.99 * needed < runs.cases.states.hs.max()


def test_sampling_runs_that_lost_their_weights_are_made_again(climate, earlier):
    left = Cases.of(SAMPLING, SeaStates(np.full(5, 9.0), np.full(5, 12.0)))
    ledger = Ledger(earlier=earlier.with_more(left, np.arange(5), {"x": np.full(5, 81.0)}), served=SETTINGS.levels)
    assert len(Campaign(climate, Drag(), replace(SETTINGS, sampling_runs=8), ledger=ledger).run()) == 90 + 5 + 8
