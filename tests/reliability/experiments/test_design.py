"""The short cuts of a fit to many runs, against the plain sums that they stand for."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from environment.sea_states import SeaStates
from reliability.surrogate import design
from reliability.surrogate.basis import LOG_LOCATION, LOG_RELATIVE_SCALE, cosines
from reliability.surrogate.design import DesignMatrix, StandIns
from reliability.surrogate.fit import fit_surface
from reliability.surrogate.warp import PIECES, Warp

SEEDS = st.integers(0, 2**32 - 1)


@given(SEEDS, st.sampled_from([LOG_LOCATION, LOG_RELATIVE_SCALE]))
def test_a_design_acts_as_its_matrix(seed, field):
    rng = np.random.default_rng(seed)
    place = rng.normal(size=(9, 4)), rng.random(9), np.append(rng.random(7), [0, 1])
    found, weights, values = DesignMatrix(field, *place, np.arange(9)), rng.normal(size=field.size), rng.normal(size=9)
    assert cosines(place[2], 80) == approx(np.cos(np.pi * np.outer(place[2], np.arange(1, 81))), abs=1e-12)
    assert found.times(weights) == approx(found.rows @ weights, abs=0.04)
    assert found.transposed_times(values) @ weights == approx(values @ found.times(weights))


@given(SEEDS)
def test_the_summed_slopes_of_a_warp(seed):
    rng = np.random.default_rng(seed)
    warp = Warp(np.sort(rng.normal(size=PIECES - 1)), rng.normal(0, 0.3, PIECES - 1))
    warped, factors = rng.normal(size=(2, 30))
    assert warp.summed_slopes(warped, factors) == approx(factors @ warp.by_log_slopes(warped), abs=1e-8)


@given(SEEDS, st.integers(1, 5000))
def test_a_stand_in_is_close_to_each_run_that_it_stands_for(seed, count):
    by_hs, by_tp = np.random.default_rng(seed).beta(20, 20, (2, count))
    found = StandIns.among(by_hs, by_tp)
    own = found.runs[found.of_each_run]
    assert np.abs(by_hs - by_hs[own]).max() < 1 / 24
    assert np.abs(by_tp - by_tp[own]).max() < 1 / 160
    assert found.counts.sum() == count
    assert count > 600 or own.tolist() == list(range(count))


def runs(count, scatter=0.08):
    rng = np.random.default_rng(0)
    hs, tp = rng.normal(12, 2, count).clip(2), np.exp(rng.normal(2.6, 0.15, count))
    return SeaStates(hs, tp), hs * (1 + 0.5 * np.exp(-((tp - 12) ** 2))) * rng.gumbel(1, scatter, count)


@pytest.mark.parametrize("scatter", [0.08, 0.0])
def test_stand_ins_leave_the_fit_and_its_spread_as_they_are(monkeypatch, scatter):
    def far_tail():
        fit = fit_surface(*runs(3000, scatter), np.random.default_rng(1))
        surfaces = fit.free, fit.draw(2000, np.random.default_rng(2))
        mode, draws = (
            each.short_term(SeaStates(np.array([15.0, 12.0]), np.array([12.0, 16.0]))).quantile(0.99)
            for each in surfaces
        )
        return mode, draws.std(axis=0)

    quick, quick_spread = far_tail()
    monkeypatch.setattr(design, "STAND_INS", 10**6)
    plain, spread = far_tail()
    assert np.all(np.abs(quick - plain) < 0.25 * spread)
    assert quick_spread == approx(spread, rel=0.1)
