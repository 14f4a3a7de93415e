"""Equal-area components and SpoolWave."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import longterm
from environment.errors import InputError
from environment.spectra.shapes import Jonswap, PiersonMoskowitz, Torsethaugen
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import LEAD, Band, Sampling
from response.waves.linear import EqualArea
from response.waves.sea import Spool
from response.waves.spool import spooled
from tests.studies import checked, cylinder, drilling_riser

OMEGA = Sampling.covering(10_800, Band(0)).omega


def maxima(study, **sea):
    found = longterm.simulate(study, **{"hs": 12, "tp": 14, "seeds": 5, "duration": 900, "jobs": 1} | sea)
    return np.array([each["maxima"] for each in found["responses"].values()]), found["warnings"]


@given(count=st.integers(2, 3000), hs=st.floats(0.5, 20), tp=st.floats(10, 25), seed=st.integers(0, 2**31))
def test_equal_areas_hold_the_variance_of_their_range(count, hs, tp, seed):
    train = EqualArea(components=count).waves(PiersonMoskowitz(), OMEGA, hs=hs, tp=tp, seed=seed)
    share = np.exp(-1.25 / 5**4) - np.exp(-1.25 * 2**4)
    assert np.sum(np.abs(train.amplitude) ** 2) / 2 == approx(share * hs**2 / 16, rel=1e-4)


@given(hs=st.floats(0.5, 10), tp=st.floats(4, 25))
def test_equal_areas_hold_both_peaks_of_a_mixed_sea(hs, tp):
    train = EqualArea(components=30).waves(Torsethaugen(), OMEGA, hs=hs, tp=tp, seed=1)
    whole = np.trapezoid(Torsethaugen().density(OMEGA, hs, tp), OMEGA)
    assert np.sum(np.abs(train.amplitude) ** 2) / 2 == approx(whole, rel=0.006)


@pytest.mark.parametrize(("count", "published"), [(30, [9.45, 8.80, 8.02, 6.94]), (90, [7.06, 6.62, 6.08, 5.33])])
def test_the_short_components_are_at_binners_periods(count, published):
    train = EqualArea(components=count, periods=(3, 25)).waves(Jonswap(3.3), OMEGA, hs=12, tp=14, seed=1)
    used = np.flatnonzero(train.amplitude)
    assert len(used) == count
    assert np.abs(train.amplitude[used]) == approx(np.sqrt(2 * 9 / count), rel=0.002)
    assert 2 * np.pi / OMEGA[used][-5:-1] == approx(published, rel=0.02)


@given(seed=st.integers(0, 1000), window=st.floats(10, 500), run_up=st.none() | st.floats(10, 900))
def test_the_windows_hold_the_highest_crest_and_the_deepest_trough(seed, window, run_up):
    series = np.random.default_rng(seed).standard_normal((1, 1020, 16)).astype(np.float32)
    whole = Schedule(step=0.5, substeps=4, ramp=50, keep=(100, 500))

    def run(part, schedule):
        kept = part[0, LEAD + schedule.samples[0] : LEAD + schedule.samples[1]]
        return {"crest": kept.max(axis=0), "trough": kept.min(axis=0)}

    found = spooled(series, whole, Spool(crests=1, troughs=2, window=window, run_up=run_up), run, frozenset({"trough"}))
    assert all(np.array_equal(found[name], each) for name, each in run(series, whole).items())


@pytest.mark.parametrize("study", [cylinder, drilling_riser, lambda **keys: drilling_riser(planes=2, **keys)])
def test_one_window_misses_some_extremes_and_many_miss_none(study):
    (whole, quiet), (one, warnings) = maxima(study()), maxima(study(waves={"spool": {"window": 20}}))
    many, _ = maxima(study(waves={"spool": {"crests": 12}}))
    assert many == approx(whole, rel=2e-3)
    assert 0.3 < (one / whole).min() < 0.99 and (one / whole).max() < 1.002
    assert len(warnings) == len(quiet) + 1 and any("waves.spool" in each for each in warnings)


@pytest.mark.parametrize("study", [cylinder, drilling_riser, lambda **keys: drilling_riser(planes=2, **keys)])
def test_many_equal_areas_give_other_waves_of_the_same_sea(study):
    (whole, _), (equal, warnings) = (
        maxima(study(waves=keys), seeds=48) for keys in ({}, {"equal_area": {"components": 900}})
    )
    assert not np.any(equal == whole)
    assert equal.mean(axis=1) == approx(whole.mean(axis=1), rel=0.12)
    assert any("waves.equal_area" in each for each in warnings)


def test_series_come_from_the_whole_run_and_the_user_is_told():
    whole, spooled = (
        longterm.simulate(cylinder(waves=keys), hs=12, tp=14, duration=300, jobs=1, series=True)
        for keys in ({}, {"spool": {"window": 20}})
    )
    np.testing.assert_equal(spooled["series"], whole["series"])
    assert any("Series, envelopes and fatigue ignore it" in each for each in spooled["warnings"])


def test_a_fixed_range_of_periods_draws_a_warning():
    study = cylinder(waves={"equal_area": {"components": 30, "periods": [25, 3]}})
    assert any("outside its periods of 3 to 25 s" in each for each in longterm.inspect(study)["warnings"])


def test_mean_angles_are_refused_in_windows():
    with pytest.raises(InputError, match="need the whole run"):
        longterm.inspect(checked(drilling_riser(waves={"spool": {}})))
