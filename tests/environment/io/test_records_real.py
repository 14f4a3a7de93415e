import json

import numpy as np
import pytest

from environment.errors import InputError
from environment.io.records import ReadOptions, read_records
from environment.io.records.names import find_hs, is_wave_name
from environment.io.records.times import find_time, read_time
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import read_table
from tests.shared import real_data

NDBC = "ndbc-44014/44014h*.txt.gz"
NORA10 = "nora10/NORA_test.txt"
NORA3 = "nora3/NORA3_wind_wave_lon1.32_lat53.324_20000101_20001231.csv"
WITHOUT_PERIOD = "ec-benchmark/D.txt"
GRIDS = ["era5/ERA5_DutchCoast.nc", "copernicus-marine/CMEMS_DutchCoast_2017-10-*.nc"]
RECORDS = [
    "ec-benchmark/A.txt",
    "ec-benchmark/B.txt",
    "ec-benchmark/C.txt",
    "coastdat/coastDat2_oneyear.csv",
    NORA10,
    NORA3,
    "era5/ERA5_lon109.94_lat15.51_20000101_20101231.csv",
    "wpto/single_year_hindcast_multiparam.csv",
    "wpto/multiparm.csv",
    "spotter/spotter_20210929.csv",
    NDBC,
    "ndbc-realtime/46097.txt",
    *GRIDS,
]
REFUSED = {
    WITHOUT_PERIOD: "no column of wave period",
    "ndbc-not-sea-states/46002c2016.txt": "no column of significant wave height.*WSPD",
    "ndbc-not-sea-states/data.txt": "no column of significant wave height",
}


@pytest.fixture(scope="module")
def facts():
    entries = json.loads(real_data("expected.json")[0].read_text(encoding="utf-8"))
    return {key.removeprefix("metocean/"): entry for key, entry in entries.items() if key.startswith("metocean/")}


def read(pattern, **options):
    return read_records(real_data(f"metocean/{pattern}"), ReadOptions(**options))


def position(point):
    return point and (point["latitude"], point["longitude"])


def assert_times_and_heights(time, hs, expected):
    moments = [str(time[at]) for at in (0, hs.argmax(), -1)]
    assert moments == [expected[name] for name in ("first_time", "max_hs_time", "last_time")]
    # The expected means and steps include the rows with a zero.
    tolerance = 1e-4 + expected.get("valid_rows_with_zero_hs_or_period", 0) / hs.size
    share = np.mean(np.diff(time) / np.timedelta64(1, "h") == expected["time_step_hours"])
    assert share == pytest.approx(expected["share_of_steps_at_time_step"], abs=tolerance)
    assert hs.max() == pytest.approx(expected["max_hs"], abs=1e-4)
    assert hs.mean() == pytest.approx(expected["mean_hs"], rel=tolerance)


def test_every_entry_has_a_test(facts):
    assert set(facts) == {*RECORDS, *REFUSED}


@pytest.mark.parametrize("pattern", RECORDS)
def test_real_records_match_independent_counts(facts, pattern):
    expected = facts[pattern]
    record = read(pattern, position=position(expected.get("point")))
    dropped = {
        "missing": expected["missing_rows"],
        "repeated_time": expected["duplicate_times_dropped"],
        "zero": expected["valid_rows_with_zero_hs_or_period"],
    }
    assert record.dropped == {reason: count for reason, count in dropped.items() if count}
    assert (record.rows, record.hs.size) == (expected["rows"], expected["valid_rows"] - dropped["zero"])
    for name in ("hs_column", "period_column", "period_kind", "longest_gap_hours"):
        assert getattr(record, name) == expected[name]
    assert (record.step_hours, len(record.files)) == (expected["time_step_hours"], expected.get("files", 1))
    assert record.position == position(expected.get("point"))
    assert_times_and_heights(record.time, record.hs, expected)
    extremes = [record.period[record.hs.argmax()], record.period.max()]
    assert extremes == pytest.approx([expected["period_at_max_hs"], expected["max_period"]], abs=1e-4)
    assert record.period.mean() == pytest.approx(expected["mean_period"], rel=1e-4 + dropped["zero"] / record.hs.size)
    if "distinct_period_values" in expected:
        assert np.unique(record.period).size == expected["distinct_period_values"]
    if "valid_years_of_data" in expected:
        assert record.hs.size * record.step_hours / 8766 == pytest.approx(expected["valid_years_of_data"], abs=0.02)
    # Hurricanes, and calms rounded to 0.1 m, are among these.
    assert record.flagged == {}


def test_ndbc_with_its_average_period(facts):
    expected, record = facts[NDBC]["with_APD_as_period"], read(NDBC, period_kind="tz")
    assert (record.period_column, record.period_kind, record.hs.max()) == ("APD", "tz", expected["max_hs"])
    assert record.hs.size == expected["valid_rows"] - expected["valid_rows_with_zero_hs_or_period"]
    means = [record.hs.mean(), record.period.mean()]
    assert means == pytest.approx([expected["mean_hs"], expected["mean_period"]], rel=1e-3)


def test_ndbc_year_by_year(facts):
    for name, expected in facts[NDBC]["per_file"].items():
        if expected["valid_rows"]:
            record = read(f"ndbc-44014/{name}")
            valid = record.rows - record.dropped.get("missing", 0) - record.dropped.get("repeated_time", 0)
            assert {"rows": record.rows, "valid_rows": valid} == expected
        else:
            with pytest.raises(InputError, match=f"no row has a usable.*{expected['rows']} missing"):
                read(f"ndbc-44014/{name}")


def test_the_times_and_heights_of_a_file_without_a_period(facts):
    expected = facts[WITHOUT_PERIOD]
    table = read_table(real_data(f"metocean/{WITHOUT_PERIOD}")[0], limit_bytes=10**8)
    heights, dates = table.columns([find_hs(table, ReadOptions()).position, find_time(table)["date"]])
    assert (heights.name, len(heights.cells)) == (expected["hs_column"], expected["rows"])
    time = read_time({"date": dates}).astype(np.int64).astype("datetime64[s]")
    assert_times_and_heights(time, to_numbers(heights), expected)


@pytest.mark.parametrize(("pattern", "cause"), REFUSED.items())
def test_real_files_without_sea_states_are_refused(pattern, cause):
    with pytest.raises(InputError, match=cause):
        read(pattern)


@pytest.mark.parametrize("pattern", GRIDS)
def test_real_grids_need_a_position_at_sea(facts, pattern):
    with pytest.raises(
        InputError, match="{latitudes} x {longitudes} cells.*--position".format(**facts[pattern]["grid"])
    ):
        read(pattern)
    with pytest.raises(InputError, match=r"land.*nearest sea cell"):
        read(pattern, position=position(facts[pattern]["land_point"]))


@pytest.mark.parametrize(("pattern", "wind"), [(NORA10, "D10"), (NORA3, "wind_direction_10m")])
def test_storm_seas_come_from_where_the_wind_does(pattern, wind):
    record = read(pattern)
    table = read_table(real_data(f"metocean/{pattern}")[0], limit_bytes=10**8, is_known=is_wave_name)
    apart = record.direction_deg - to_numbers(table.columns([table.names.index(wind)])[0])
    assert np.cos(np.radians(apart[record.hs > 2 * record.hs.mean()])).mean() > 0.8


def test_two_models_agree_on_the_direction_of_a_storm():
    era5, copernicus = (read(pattern, position=(54, 4)) for pattern in GRIDS)
    assert era5.direction_deg[np.isin(era5.time, copernicus.time)] == pytest.approx(copernicus.direction_deg, abs=15)
