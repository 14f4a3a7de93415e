from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import signal, stats

from reliability.extremes import checks
from reliability.extremes.acer import conditional_counts, fit_acer
from reliability.extremes.comparison import METHODS, Request, compare
from reliability.extremes.gev import fit_gev
from reliability.extremes.gumbel import Gumbel
from reliability.extremes.gumbel_fit import fit_gumbel
from reliability.extremes.peak_fits import fit_pot, fit_weibull
from reliability.extremes.peaks import Peaks, Run, global_peaks
from reliability.extremes.seeds import seeds_needed
from reliability.extremes.tail import Unsuited

HOUR = Request(duration=3600, percentiles=[0.9])


@cache
def sea(seed, seconds=3600):
    """Gaussian, of unit variance, with a flat spectrum from 0.05 to 0.15 Hz."""
    rng, frequency = np.random.default_rng(seed), np.fft.rfftfreq(4 * seconds, 0.25)
    band = (frequency > 0.05) & (frequency <= 0.15)
    waves = band * (rng.normal(size=len(band)) + 1j * rng.normal(size=len(band)))
    return np.fft.irfft(waves) * 2 * seconds / np.sqrt(band.sum())


def runs(count, change=lambda x: x):
    return [Run(change(sea(seed)), 3600) for seed in range(count)]


def independent(heights):
    """Peaks a second apart."""
    return Peaks([heights], len(heights), 0.0, 0.1)


def level(fit, duration, fraction=0.9):
    return fit.percentile(fraction, duration=duration, confidence=0.95)


@pytest.mark.parametrize("power", [1, 2], ids=["gaussian", "drag"])
def test_every_method_meets_rices_formula(power):
    upcrossings = 10_800 * np.sqrt((0.15**3 - 0.05**3) / 0.3)
    known = np.sqrt(2 * np.log(upcrossings / -np.log(0.9))) ** power
    found = compare(
        runs(60, lambda x: x * np.abs(x) ** (power - 1)), Request(duration=10_800, percentiles=[0.9]), METHODS
    )
    assert tuple(found.answers) == METHODS
    for answer in found.answers.values():
        estimate = answer.percentiles[0.9]
        assert estimate.interval[0] < known < estimate.interval[1]
        assert estimate.value == approx(known, rel=0.06 * power)


@pytest.mark.parametrize("shape", [-0.3, 0.0, 0.3])
def test_gev_matches_scipy(shape):
    maxima = stats.genextreme.rvs(-shape, 50, 4, size=80, random_state=1)
    fit, wanted = fit_gev(maxima), stats.genextreme.fit(maxima, -shape, loc=50, scale=4)
    assert fit.best.shape == approx(-wanted[0], abs=2e-3)
    assert level(fit, 3).value == approx(stats.genextreme.ppf(0.9 ** (1 / 3), *wanted), rel=1e-3)


def test_gev_intervals_hold_on_a_heavy_tail():
    law = stats.genextreme(-0.2)
    intervals = np.array([level(fit_gev(maxima), 1).interval for maxima in law.rvs((60, 30), random_state=2)])
    assert np.mean((intervals[:, 0] < law.ppf(0.9)) & (law.ppf(0.9) < intervals[:, 1])) > 0.87


def test_pot_matches_scipy():
    peaks = independent(1 + stats.genpareto.rvs(0.1, size=3000, random_state=1))
    fit, heights = fit_pot(peaks), peaks.declustered()
    excess = heights[heights > fit.best.anchor] - fit.best.anchor
    wanted = stats.genpareto.fit(excess, floc=0)
    assert level(fit, 3000).value == approx(
        fit.best.anchor + stats.genpareto.isf(-np.log(0.9) / len(excess), *wanted), rel=1e-3
    )


def test_weibull_matches_scipys_censored_fit():
    heights = stats.weibull_min.rvs(1.5, 1.0, 2.0, size=1000, random_state=1)
    fit = fit_weibull(independent(heights))
    above = heights > fit.best.anchor
    censored = stats.CensoredData(heights[above], left=np.full(np.sum(~above), fit.best.anchor))
    wanted = stats.weibull_min.fit(censored, 1.5, loc=1.0, scale=2.0)
    assert level(fit, 1000).value == approx(stats.weibull_min.ppf(0.9**0.001, *wanted), rel=3e-3)


def test_conditioning_counts_a_group_of_peaks_once():
    """Each height lasts three peaks, so there are a third as many independent ones."""
    peaks = independent(np.repeat(stats.rayleigh.rvs(size=30_000, random_state=1), 3))
    for conditioning, count in ((1, 300), (2, 100)):
        found = level(fit_acer(peaks, conditioning=conditioning), 300).value
        assert found == approx(stats.rayleigh.ppf(0.9 ** (1 / count)), rel=0.015)


@given(st.lists(st.lists(st.integers(0, 5), min_size=1, max_size=12), min_size=1, max_size=3), st.integers(1, 5))
def test_the_conditional_counts_follow_their_definition(heights, k):
    peaks = Peaks([np.array(run, float) for run in heights], 1.0, 0.0, 1.0)
    wanted = [
        sum(x > eta and all(y <= eta for y in run[max(j - k + 1, 0) : j]) for run in heights for j, x in enumerate(run))
        for eta in range(5)
    ]
    assert conditional_counts(peaks, np.arange(5.0), k, blocks=2).sum(axis=0).tolist() == wanted


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=40))
def test_there_is_one_global_peak_in_each_spell_above_the_mean(values):
    spells = "".join(str(value) if value > 0 else " " for value in values).split()
    assert global_peaks(np.array(values, float), 0.0).tolist() == [int(max(spell)) for spell in spells]


@settings(max_examples=8)
@given(st.floats(-1e4, 1e4), st.floats(-9, 9))
def test_every_answer_follows_a_shift_and_a_change_of_unit(shift, exponent):
    unit = 10.0**exponent
    plain, moved = (compare(runs(10, change), HOUR, METHODS) for change in (lambda x: x, lambda x: (x + shift) * unit))
    for method in METHODS:
        wanted, found = (one.answers[method].percentiles[0.9] for one in (plain, moved))
        assert np.array([found.value, *found.interval]) / unit - shift == approx(
            [wanted.value, *wanted.interval], rel=2e-3
        )


@given(st.floats(0.05, 50), st.floats(-2, 8))
def test_a_longer_run_raises_the_distribution_to_a_power(ratio, x):
    assert Gumbel(1.0, 2.0).over(ratio).log_cdf(x) == approx(ratio * stats.gumbel_r.logcdf(x, 1, 2))


@pytest.mark.parametrize(
    "change",
    [np.zeros_like, lambda x: np.minimum(x, 2), lambda x: np.sin(np.arange(len(x)) * np.pi / 20)],
    ids=["constant", "at a limit", "regular"],
)
def test_series_with_no_tail_are_not_fitted(change):
    assert tuple(compare(runs(10, change), HOUR, METHODS).left_out) == METHODS


def test_a_level_below_the_fitted_tail_is_refused():
    with pytest.raises(Unsuited, match="longer duration"):
        level(fit_weibull(Peaks.of(runs(1))), 10, 0.5)


def test_a_resonance_has_a_longer_memory():
    numerator, denominator = signal.iirpeak(0.1, Q=50, fs=4)
    ringing = Peaks.of(runs(10, lambda x: signal.lfilter(numerator, denominator, x)))
    assert Peaks.of(runs(10)).memory <= 2 < 10 < ringing.memory


def test_the_seeds_needed_give_the_width_asked_for():
    count = seeds_needed(0.9, variate=3.0, method="pwm", confidence=0.9)
    fits = [fit_gumbel(np.arange(size), method="pwm", confidence=0.9) for size in (count - 2, count + 1)]
    fewer, more = (np.ptp(fit.percentile(np.exp(-np.exp(-3))).interval) / 2 / fit.scale.value for fit in fits)
    assert more < 0.9 < fewer


def test_each_doubt_sees_its_own_fault_and_none_in_good_runs():
    good, time = runs(10), np.linspace(0, 1, len(sea(0)))
    assert not any(check(good) for check in (checks.repeats, checks.starts_unsettled, checks.drifts, checks.differ))
    assert checks.starts_unsettled(runs(1, lambda x: x + 12 * np.exp(-100 * time)))
    assert checks.drifts(runs(3, lambda x: x + time))
    assert checks.drifts(runs(3, lambda x: x * (1 + time)))
    assert checks.differ([*good, Run(1.4 * sea(11), 3600)])
    assert checks.repeats([Run(sea(3)[:7200].round(2), 1800), *good]) == {0: 4}


def test_a_run_that_stopped_at_once_does_not_make_the_others_repeats():
    assert set(checks.repeats([*runs(10), Run(sea(20)[:2], 0.5)])) <= {10}


@given(st.lists(st.integers(-9, 9) | st.integers(-(10**9), 10**9), min_size=10, max_size=40, unique=True))
def test_gev_gives_finite_ordered_answers_on_awkward_samples(maxima):
    estimate = level(fit_gev(np.array(maxima, float)), 1)
    assert -np.inf < estimate.interval[0] <= estimate.value <= estimate.interval[1] < np.inf
