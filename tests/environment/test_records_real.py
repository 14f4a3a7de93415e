import json

import pytest

from environment.errors import InputError
from environment.records import read_records
from tests.shared import real_data


@pytest.mark.parametrize(
    "pattern",
    [
        "ec-benchmark/A.txt",
        "ec-benchmark/B.txt",
        "ec-benchmark/C.txt",
        "coastdat/coastDat2_oneyear.csv",
        "nora10/NORA_test.txt",
        "nora3/NORA3_wind_wave_lon1.32_lat53.324_20000101_20001231.csv",
        "era5/ERA5_lon109.94_lat15.51_20000101_20101231.csv",
        "wpto/single_year_hindcast_multiparam.csv",
        "wpto/multiparm.csv",
        "spotter/spotter_20210929.csv",
        "ndbc-44014/44014h*.txt.gz",
        "ndbc-realtime/46097.txt",
    ],
)
def test_real_records_match_independent_counts(pattern):
    expected = json.loads(real_data("expected.json")[0].read_text(encoding="utf-8"))[f"metocean/{pattern}"]
    record = read_records(real_data(f"metocean/{pattern}"))
    dropped = {
        "missing": expected["missing_rows"],
        "repeated_time": expected["duplicate_times_dropped"],
        "zero": expected["valid_rows_with_zero_hs_or_period"],
    }
    assert record.dropped == {reason: count for reason, count in dropped.items() if count}
    assert (record.rows, record.hs.size) == (expected["rows"], expected["valid_rows"] - dropped["zero"])
    for name in ("hs_column", "period_column", "period_kind"):
        assert getattr(record, name) == expected[name]
    assert record.step_hours == expected["time_step_hours"]
    highest = record.hs.argmax()
    moments = [str(record.time[at]) for at in (0, highest, -1)]
    assert moments == [expected[name] for name in ("first_time", "max_hs_time", "last_time")]
    extremes = [record.hs[highest], record.period[highest], record.period.max()]
    assert extremes == pytest.approx(
        [expected[name] for name in ("max_hs", "period_at_max_hs", "max_period")], abs=1e-4
    )
    # The expected means include the rows with a zero.
    tolerance = 1e-4 + dropped["zero"] / record.hs.size
    means = [record.hs.mean(), record.period.mean()]
    assert means == pytest.approx([expected["mean_hs"], expected["mean_period"]], rel=tolerance)


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("ec-benchmark/D.txt", "no column of wave period"),
        ("ndbc-not-sea-states/46002c2016.txt", "no column of significant wave height.*WSPD"),
        ("ndbc-not-sea-states/data.txt", "no column of significant wave height"),
        ("ndbc-44014/44014h2013.txt.gz", "no row has a usable"),
        ("era5/*.nc", "NetCDF"),
        ("copernicus-marine/*.nc", "NetCDF"),
    ],
)
def test_real_files_without_readable_sea_states_are_refused(pattern, cause):
    paths = real_data(f"metocean/{pattern}")
    with pytest.raises(InputError, match=cause):
        read_records(paths)
