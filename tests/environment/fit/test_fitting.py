from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.special import ndtr, ndtri

from environment.errors import InputError
from environment.fit.hs import HS_FITS
from environment.fit.joint import fit_joint
from environment.fit.parts import Part
from environment.fit.sample import record_sample, scatter_sample
from environment.fit.spreading import spread_periods
from environment.io.records import read_records
from environment.io.scatter import ScatterTable
from environment.models.conditionals import CopulaPeriod
from environment.models.joint import JointModel
from environment.models.marginals import ExponentiatedWeibull
from environment.steepness import limiting_hs
from longterm.examples.synthetic import MODEL
from tests.climates import YEAR, fitted, sampled, swell_and_wind_sea
from tests.shared import real_data

U1, U2 = np.array([0, 2, 3.4, 4.5, 4.0, 4.0]), np.array([0, 0, 0, 0, -2, 2])


def points(model):
    return np.ravel(model.from_normal(U1, U2))


@pytest.mark.parametrize(("hs", "period"), [("spliced", "flexible"), ("lonowe", "lognormal"), ("weibull", "flexible")])
def test_a_known_model_is_recovered(hs, period):
    fit = fitted(sampled(60), hs=hs, period=period)
    assert points(fit.model) == approx(points(MODEL), rel=0.04)
    assert fit.warnings == ()


def test_an_exponentiated_weibull_and_a_copula_are_recovered():
    marginal = ExponentiatedWeibull(scale=0.8, shape=1.0, exponent=3.0)
    true = JointModel(
        hs=marginal, period=CopulaPeriod(kind="tp", log_mean=2.2, log_sd=0.2, correlation=0.7, hs=marginal)
    )
    fit = fitted(sampled(60, model=true.from_normal), hs="exponentiated-weibull", period="copula")
    assert points(fit.model) == approx(points(true), rel=0.03)
    assert fit.model.period.correlation == approx(0.7, abs=0.005)


def test_the_flexible_period_follows_two_wave_systems_and_carries_them_past_the_record():
    record = sampled(30, model=swell_and_wind_sea)
    u1, u2 = np.meshgrid([0.0, 1.5, 2.5, 5.0], [-1.5, 0.0, 1.5, 2.0])

    def error(period):
        return np.abs(fitted(record, period=period).model.from_normal(u1, u2)[1] / swell_and_wind_sea(u1, u2)[1] - 1)

    assert error("flexible")[:, :3].max() < 0.04
    assert error("flexible")[:, 3].max() < 0.12
    assert error("lognormal").max() > 0.15


@settings(max_examples=12)
@given(st.floats(0.6, 4), st.integers(0, 1000), st.floats(0, 0.97), st.integers(1, 3))
def test_a_fitted_model_rises_with_both_variables_and_stays_finite(years, seed, correlation, decimals):
    record = sampled(years, seed=seed, correlation=correlation)
    fit = fitted(replace(record, hs=record.hs.round(decimals), period=record.period.round(decimals)), resamples=3)
    u = np.linspace(-9, 9, 91)
    for model in (fit.model, *fit.resamples):
        hs, period = model.from_normal(*np.meshgrid(u, u))
        assert np.all(np.diff(hs, axis=1) >= 0) and np.all(np.diff(period, axis=0) >= -1e-9)
        assert np.isfinite(hs + period).all()
        assert model.hs.to_normal(model.hs.from_normal(u)) == approx(u, abs=1e-6)


@pytest.mark.parametrize("family", HS_FITS)
def test_rounding_hs_to_a_decimetre_hardly_moves_the_fit(family):
    record = sampled(20)
    exact, rounded = (fitted(r, hs=family).model.hs for r in (record, replace(record, hs=record.hs.round(1))))
    assert rounded.from_normal(4.5) == approx(exact.from_normal(4.5), rel=0.01)


@settings(max_examples=8)
@given(st.floats(0.2, 2.0), st.integers(0, 100))
def test_the_fit_scales_with_hs(factor, seed):
    record = sampled(3, seed=seed)
    models = (fitted(r, steepness_limit=False).model for r in (record, replace(record, hs=record.hs * factor)))
    (hs, period), (scaled_hs, scaled_period) = (model.from_normal(4.0, 1.0) for model in models)
    assert (scaled_hs / factor, scaled_period) == approx((hs, period), rel=0.03)


@pytest.mark.slow
def test_intervals_hold_on_records_with_storms():
    held, widths = [], []
    for seed in range(24):
        fit = fitted(sampled(15, seed=seed, correlation=0.9), resamples=60, seed=seed)
        low, high = np.quantile([model.hs.from_normal(4.5) for model in fit.resamples], [0.025, 0.975])
        held.append(low < MODEL.hs.from_normal(4.5) < high)
        widths.append(high / low - 1)
    assert sum(held) >= 20
    assert np.median(widths) < 0.45


@pytest.mark.parametrize("pattern", ["nora10/*.txt", "ndbc-44014/*.gz", "ec-benchmark/C.txt"])
def test_the_fit_follows_real_records_goes_past_them_and_keeps_to_the_steepness_limit(pattern):
    record = read_records(real_data(f"metocean/{pattern}"))
    share, default = np.array([1e-1, 1e-2, 1e-3, 10 / len(record.hs)]), fitted(record).model
    for model, tolerance in ((default, 0.03), (fitted(record, hs="lonowe").model, 0.08)):
        assert model.hs.from_normal(-ndtri(share)) == approx(np.quantile(record.hs, 1 - share), rel=tolerance)
        assert model.hs.from_normal(4.5) > record.hs.max()
    hs, period = default.from_normal(np.linspace(0, 5, 50), -5.0)
    assert np.all(hs < 1.3 * limiting_hs(period, record.period_kind))


def test_a_short_record_is_refused_and_a_thin_one_is_warned_of():
    with pytest.raises(InputError, match=r"the record is too short.*Add more years"):
        fitted(sampled(0.3))
    assert "0.8 years of data" in record_sample(sampled(0.8), Part(), 3.0).warnings[0]


@pytest.mark.parametrize("family", HS_FITS)
def test_a_capped_sensor_is_refused(family):
    record = sampled(2)
    with pytest.raises(InputError, match="no tail to fit"):
        fitted(replace(record, hs=np.minimum(record.hs, 2.0)), hs=family)


def test_a_fit_that_misses_the_record_says_so():
    record = sampled(12)
    stepped = replace(record, hs=np.where(record.hs > 5, 12 + record.hs / 100, record.hs))
    assert any("misses the record" in warning for warning in fitted(stepped, hs="lonowe").warnings)


def test_a_tail_too_heavy_for_the_fit_is_warned_of():
    record = sampled(12, model=lambda u1, u2: (ndtr(-u1) ** -0.25, 14 + u2))
    assert any("as heavy as the fit allows" in warning for warning in fitted(record).warnings)


def test_rows_count_for_the_time_that_they_stand_for():
    """The same sea, with each storm's rows logged three times an hour apart."""
    record = sampled(10, correlation=0.97)
    copies = np.where(np.convolve(record.hs > 4, np.ones(9), "same") > 0, 3, 1)
    rows = np.repeat(np.arange(len(copies)), copies)
    time = record.time[rows] + (np.arange(len(rows)) - np.searchsorted(rows, rows)) * np.timedelta64(1, "h")
    dense = record_sample(replace(record, time=time, hs=record.hs[rows], period=record.period[rows]), Part(), 3.0)
    assert dense.histogram.years == approx(10, rel=0.03)
    share = np.array([0.5, 0.1, 0.01])
    assert dense.histogram.exceeded_by(share) == approx(np.quantile(record.hs, 1 - share), rel=0.03)


def test_binned_periods_are_spread_within_their_bins_and_others_are_not():
    record, eras = sampled(5), np.zeros(5 * YEAR, int)
    binned = 1.1 ** np.round(np.log(record.period) / np.log(1.1))
    spread, values = spread_periods(record.hs, binned, eras)
    offsets = np.log(spread / binned) / np.log(1.1)
    assert values == len(set(binned))
    assert np.quantile(offsets, [0.001, 0.25, 0.5, 0.75, 0.999]) == approx([-0.5, -0.25, 0, 0.25, 0.5], abs=0.01)
    assert spread_periods(record.hs, record.period, eras) == (record.period, None)


def test_each_era_is_spread_within_bins_of_its_own():
    record, eras = sampled(4), np.repeat([0, 1], 2 * YEAR)
    ratio = np.where(eras, 1.04, 1.12)
    binned = ratio ** np.round(np.log(record.period) / np.log(ratio))
    offsets = np.log(spread_periods(record.hs, binned, eras)[0] / binned) / np.log(ratio)
    assert [part.std() for part in np.split(offsets, 2)] == approx([12**-0.5] * 2, rel=0.05)


def test_a_season_has_its_calendar_share_and_its_own_sea_states():
    record = sampled(12)
    winter = np.isin(record.time.astype("datetime64[M]").astype(int) % 12, (11, 0, 1))
    sample = record_sample(replace(record, hs=record.hs * np.where(winter, 1, 0.5)), Part(months=(12, 1, 2)), 3.0)
    assert (sample.share, sample.histogram.years) == approx((90.25 / 365.25, 12), rel=1e-3)
    assert fit_joint(sample, resamples=0).model.hs.from_normal(3.0) == approx(MODEL.hs.from_normal(3.0), rel=0.04)


@given(st.floats(0, 360), st.integers(2, 12))
def test_sectors_share_out_every_row_once(start, count):
    direction = np.append(np.arange(0, 360.1, 7.5), np.nan)
    record = replace(sampled(0.1), hs=np.ones(50), direction_deg=direction)
    edges = (round(start) + np.arange(count) * (360 // count)) % 360
    parts = [Part(sector_deg=pair).select(record, np.ones(50)) for pair in zip(edges, np.roll(edges, -1), strict=True)]
    assert sum(rows.astype(int) for rows, *_ in parts).tolist() == [1] * 49 + [0]
    assert sum(share for _, share, _ in parts) == approx(1)


def scatter_of(record, scale=lambda counts: counts):
    counts, *edges = np.histogram2d(record.hs, record.period, (np.arange(0, 20, 0.5), np.arange(0, 40.0)))
    return ScatterTable(
        hs_edges=edges[0], period_edges=edges[1], counts=scale(counts), period_kind="tp", files=("t",), diagnostics=()
    )


def test_a_scatter_table_gives_the_model_of_its_record_in_counts_or_in_percent():
    record = sampled(40)
    counted, shares = (scatter_sample(scatter_of(record, f), 3.0) for f in (np.array, lambda n: 100 * n / n.sum()))
    model = fit_joint(counted).model
    hs, period = fitted(record).model.from_normal(U1, U2)
    assert points(model)[:6] == approx(hs, rel=0.01)
    assert points(model)[6:] == approx(period, rel=0.06)  # classes of a second widen the spread
    assert points(fit_joint(shares).model) == approx(points(model), rel=2e-3)
    assert fit_joint(counted).resamples == ()
    assert ["no years to resample" in warning for warning in counted.warnings] == [True]


def test_a_scatter_table_with_few_digits_is_warned_of_or_refused():
    record = sampled(10)
    coarse = scatter_sample(scatter_of(record, lambda n: (1000 * n / n.sum()).round()), 3.0)
    assert "Rarer storms are missing" in coarse.warnings[1]
    with pytest.raises(InputError, match="too coarse"):
        scatter_sample(scatter_of(record, lambda n: (100 * n / n.sum()).round()), 3.0)


def test_a_coarse_table_takes_its_steepness_from_the_middles_of_its_classes():
    record = sampled(40)
    counts, *edges = np.histogram2d(record.hs, record.period, (np.arange(0, 21.0, 2), np.arange(0, 40.0, 4)))
    table = replace(scatter_of(record), hs_edges=edges[0], period_edges=edges[1], counts=counts)
    assert 1 <= scatter_sample(table, 3.0).steepness_factor < 10


def doubts(record, **part):
    return " ".join(record_sample(record, Part(**part), 3.0).warnings)


def test_a_cap_on_hs_is_warned_of_and_rounding_is_not():
    record = sampled(10, correlation=0.9)
    assert "caps Hs" in doubts(replace(record, hs=np.minimum(record.hs, 8.0)))
    assert doubts(replace(record, hs=(2 * record.hs).round() / 2)) == ""


def test_storms_without_a_direction_are_warned_of_however_few():
    record = sampled(10)
    direction = 360 * np.random.default_rng(0).random(len(record.hs))
    assert doubts(replace(record, direction_deg=direction), sector_deg=(0, 90)) == ""
    direction[record.hs.argmax()] = np.nan
    assert f"up to Hs {record.hs.max():.1f} m" in doubts(replace(record, direction_deg=direction), sector_deg=(0, 90))


@pytest.mark.parametrize("width", [10, 22.5, 30, 45])
def test_a_sector_takes_its_share_of_a_bin_of_directions(width):
    record = sampled(10)
    direction = width * (360 / width * np.random.default_rng(0).random(len(record.hs))).round()
    for sector in ((345, 15), (22.5, 67.5)):
        share = record_sample(replace(record, direction_deg=direction), Part(sector_deg=sector), 3.0).share
        assert share == approx((sector[1] - sector[0]) % 360 / 360, rel=0.06)


def test_rows_without_times_are_taken_in_order_and_sorted_ones_give_no_interval():
    record = replace(sampled(10), time=None, step_hours=None)
    assert "in order of time" in doubts(record)
    order = np.argsort(-record.hs)
    ranked = replace(record, hs=record.hs[order], period=record.period[order])
    assert "sorted by value" in doubts(ranked)
    fit = fitted(ranked, resamples=40)
    assert fit.resamples == ()
    assert points(fit.model) == approx(points(fitted(record).model))
