import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from environment.io.records import read_records
from environment.storms.peaks import fit_storms, peak_rows, storm_of_rows
from tests.shared import real_data, reference


@given(st.lists(st.tuples(st.integers(1, 200), st.floats(0.1, 20)), min_size=1, max_size=60, unique_by=lambda r: r[1]))
def test_a_peak_is_the_highest_within_two_days(rows):
    hours, hs = np.cumsum([step for step, _ in rows]).astype(float), np.array([height for _, height in rows])
    expected = [height for hour, height in zip(hours, hs, strict=True) if height == hs[abs(hours - hour) <= 48].max()]
    assert hs[peak_rows(hours, hs)].tolist() == sorted(expected, reverse=True)


def test_a_storm_with_a_flat_top_counts_once():
    assert peak_rows(np.arange(0.0, 18, 3), np.array([1, 5, 5, 4, 5, 1.0])).tolist() == [1]


def test_sea_states_between_two_storms_belong_to_the_larger():
    hours, hs = np.arange(0.0, 240, 24), np.array([1, 2, 3, 5, 3, 4, 7, 3, 2, 1.0])
    peaks = peak_rows(hours, hs)
    assert peaks.tolist() == [6, 3]
    assert storm_of_rows(hours, peaks).tolist() == [-1, 1, 1, 1, 0, 0, 0, 0, 0, -1]


def storms(seed):
    """Thirty years of ten storms each."""
    peaks = stats.genpareto.rvs(-0.1, 4.0, 1.5, size=300, random_state=seed)
    return fit_storms(200.0 * np.arange(300), peaks, 30, 0.95)


def test_the_fit_is_scipys_maximum_likelihood():
    fit = storms(1)
    shape, _, scale = stats.genpareto.fit(fit.peaks, floc=fit.threshold)
    assert (len(fit.peaks), fit.shape, fit.scale) == approx((120, shape, scale), abs=0.01)
    assert fit.hs(100)[0] == approx(stats.genpareto.isf(1 / 400, shape, fit.threshold, scale), rel=0.005)
    assert fit.hs(0.2) is None


def test_the_interval_holds_the_true_level():
    true = stats.genpareto.isf(1 / 1000, -0.1, 4.0, 1.5)
    levels = np.array([storms(seed).hs(100) for seed in range(60)])
    assert np.sum((levels[:, 1] < true) & (true < levels[:, 2])) >= 52
    assert np.median(levels[:, 2] / levels[:, 1]) < 1.5


def test_too_few_storms_give_no_fit():
    assert fit_storms(200.0 * np.arange(40), np.linspace(1, 5, 40), 1, 0.95) is None


def test_nora10_meets_pyextremes():
    record, expected = read_records(real_data("metocean/nora10/*.txt")), reference("peers")["pyextremes_2.6.1_nora10"]
    fit = fit_storms(3.0 * np.arange(len(record.hs)), record.hs, 22, 0.95)
    assert (fit.threshold, len(fit.peaks)) == approx((expected["threshold"], expected["count"]))
    assert {years: fit.hs(int(years))[0] for years in expected["hs"]} == approx(expected["hs"], abs=0.02)
