import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from environment.io.records import read_records


@pytest.fixture
def sea():
    """Two years of hourly states that rise and fall as storms do."""
    generator = np.random.default_rng(1)
    time = pd.date_range("2001-01-01", "2002-12-31 23:00", freq="h")
    hs = np.exp(0.4 + 0.4 * lfilter([0.14], [1, -0.99], generator.normal(size=time.size)))
    return pd.DataFrame({"hs": hs, "tp": 6 + 2 * hs + generator.random(time.size)}, index=time).round(2)


@pytest.mark.parametrize("decimals", [1, 2])
def test_a_sound_record_raises_no_doubt(sea, decimals):
    record = read_records([sea.round({"hs": decimals, "tp": decimals - 1})])
    assert (record.flagged, record.warnings, record.coverage, record.longest_gap_hours) == ({}, (), 1, 1)


@pytest.mark.parametrize(
    ("rows", "values", "reason", "message"),
    [
        ([100], [12, 14], "spike", "12 m at 2001-01-05T04:00:00 is far above"),
        ([100, 101], [[12, 14], [13, 14]], "spike", "13 m at 2001-01-05T05:00:00"),
        ([0], [12, 14], "spike", "12 m at 2001-01-01T00:00:00"),
        ([100, 900, *range(2000, 2008)], [9.99, 14], "repeated_value", "9.99 m.*missing value. 10 rows"),
        (list(range(100, 400)), [1.52, 9], "stuck", "1.52 m at 2001-01-05T04:00:00.*stuck"),
    ],
)
def test_faults_are_flagged_and_kept(sea, rows, values, reason, message):
    sea.iloc[rows] = values
    record = read_records([sea])
    assert (record.flagged, record.dropped) == ({reason: len(rows)}, {})
    assert pd.Series(record.warnings).str.contains(message).tolist() == [True]


def test_a_steep_state_is_warned_of_only_where_it_is_high(sea):
    for row, warnings in ((sea.hs.idxmin(), 0), (sea.hs.idxmax(), 1)):
        steep = sea.copy()
        steep.loc[row, "tp"] = np.sqrt(2 * np.pi * sea.hs[row] / 9.81 / 0.12)
        record = read_records([steep])
        assert (record.flagged, len(record.warnings)) == ({"steep": 1}, warnings)


def test_a_code_is_found_without_times(sea):
    sea.iloc[[5, 500, 5000]] = [25.5, 20]
    assert read_records([sea.reset_index(drop=True)]).flagged == {"repeated_value": 3}


def test_gaps_and_missing_seasons(sea):
    record = read_records([sea[sea.index.month < 10]])
    assert record.longest_gap_hours == 92 * 24 + 1
    assert record.coverage == pytest.approx(2 * 273 / (365 + 273))
    assert "from 2001-09-30 to 2002-01-01" in record.warnings[0]
    assert "month(s) 10, 11, 12" in record.warnings[1]


def test_a_change_of_step_is_no_gap(sea):
    assert read_records([sea[:8760:3], sea[8760:]]).coverage == pytest.approx(1, abs=1e-3)
