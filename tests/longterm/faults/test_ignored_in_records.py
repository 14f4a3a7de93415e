"""A wave record's times, stations, quality flags and kind of period are used, or named in a warning."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from longterm import InputError, read_records

INPUTS = Path(__file__).parent / "inputs"
BUOYS = INPUTS / "erddap-several-stations" / "input.csv"
TIME = pd.date_range("2021-03-14", periods=6, freq="h")
HS = [1.4, 1.5, 1.7, 1.9, 1.8, 1.6]


def sea(**columns):
    return pd.DataFrame({"time": TIME, "hs": HS, "tp": 9.0} | columns)


def saved(frame, path):
    if path.suffix == ".csv":
        frame.to_csv(path, index=False)
    elif path.suffix == ".xlsx":
        frame.to_excel(path, index=False)
    elif path.suffix == ".nc":
        frame.to_xarray().to_netcdf(path)
    return path if path.suffix else frame


def two_buoys(*columns):
    outer = sea(station="Outer", lat=55.1, lon=-9.4)
    bay = sea(station="Bay", lat=54.3, lon=-8.5, time=TIME + pd.Timedelta("8min"), hs=0.7)
    return pd.concat([outer, bay], ignore_index=True)[["time", "hs", "tp", *columns]]


def test_simar_s_spaced_time_is_read(command):
    path = INPUTS / "simar-spaced-time" / "input.csv"
    named = ["--hs-column", "2", "--period-column", "4", "--period-kind", "tp"]
    for options in (named, [*named, "--time-column", "1"], []):
        record = command("records", path, "--json", *options).json
        assert (record["used"], record["step_hours"], record["first_time"]) == (8, 1, "2021-03-04T00:00:00")
        assert (record["period_kind"], record["mean_hs"], record["warnings"]) == ("tp", approx(1.755), [])


@pytest.mark.parametrize(
    "formats",
    [
        {"when": "%Y %m %d %H"},
        {"time": "%Y %m %d %H %M"},
        {"when": "%d %m %Y %H:%M"},
        {"when": "%Y%m%d%H"},
        {"Dato": "%d.%m.%Y", "Kl": "%H:%M"},
        {"date": "%Y-%m-%d", "heure": "%H:%M:%S"},
        {"Fecha": "%Y-%m-%d", "hour": "%H"},
        {"deployed": "2020-01-01", "when": "%Y-%m-%d %H:%M"},
    ],
    ids=str,
)
def test_times_are_found_under_any_name(tmp_path, formats):
    frame = sea(**{name: TIME.strftime(form) for name, form in formats.items()})[[*formats, "hs", "tp"]]
    record = read_records(saved(frame, tmp_path / "sea.csv"))
    assert (record.time.tolist(), record.warnings) == (TIME.tolist(), ())


@pytest.mark.parametrize(
    "column",
    [
        {"when": TIME.strftime("%d/%m/%y %H:%M")},
        {"when": TIME.strftime("%d-%b-%Y %H:%M")},
        {"AA": 2021},
        {"serial": 44269 + np.arange(6) / 24},
        {"elapsed_h": np.arange(6)},
    ],
)
@pytest.mark.parametrize("file", ["sea.csv", "frame"])
def test_a_time_that_is_not_read_is_named(tmp_path, column, file):
    (warning,) = read_records(saved(sea(**column).drop(columns="time"), tmp_path / file)).warnings
    assert f"{next(iter(column))!r} looks like time" in warning


def test_erddap_s_two_buoys_are_refused_and_one_can_be_chosen(command):
    refusal = command("records", BUOYS)
    assert refusal.code and all(word in " ".join(refusal.err.split()) for word in ("Outer Buoy", "Bay", "--station"))
    for options, highest in ((["--station", "bay buoy"], 0.82), (["--position", 55.1, -9.4], 2.04)):
        record = command("records", BUOYS, "--json", *options).json
        assert (record["used"], record["max_hs"], record["step_hours"], record["warnings"]) == (8, highest, 0.5, [])
        assert record["dropped"] == {"other_station": 8}


def test_a_study_chooses_its_station(command, tmp_path):
    rng, count = np.random.default_rng(1), 3000
    time = pd.date_range("2020-01-01", periods=count, freq="3h")
    hs = 0.2 + 2 * rng.weibull(1.5, count)
    outer = pd.DataFrame({"time": time, "hs": hs, "tp": (5 + hs) * rng.lognormal(0, 0.1, count), "station": 46001})
    saved(pd.concat([outer.assign(station=46002, hs=hs / 2), outer]), tmp_path / "buoys.csv")
    environment = '[environment]\nrecords = "buoys.csv"\nread.station = 46001\n'
    Path("study.toml").write_text(f'format = 1\n{environment}[response]\nkind = "crest"\n[analysis]\nq = 0.1\n')
    found = command("contour", "study.toml", "--resamples", 0, "--json").json
    assert found["environment"]["records"]["max_hs"] == approx(hs.max())


@pytest.mark.parametrize("file", ["sea.csv", "sea.xlsx", "sea.nc", "frame"])
@pytest.mark.parametrize(
    ("columns", "choice"), [(["station"], {"station": "Outer"}), (["lat", "lon"], {"position": (55.1, 350.6)})]
)
def test_stations_are_told_apart_in_every_format(tmp_path, file, columns, choice):
    source = saved(two_buoys(*columns), tmp_path / file)
    with pytest.raises(InputError, match=f"over the same time.*--{next(iter(choice))}"):
        read_records(source)
    record = read_records(source, **choice)
    assert (record.hs.tolist(), record.warnings) == (HS, ())


def test_stations_are_told_apart_across_files():
    frames = [frame for _, frame in two_buoys("station").groupby("station")]
    with pytest.raises(InputError, match="'Bay'; 'Outer'"):
        read_records(frames)
    with pytest.raises(InputError, match=r"no station 'Inner'.*'Bay'; 'Outer'"):
        read_records(frames, station="Inner")


@pytest.mark.parametrize("layout", ["contiguous", "indexed", "orthogonal"])
def test_netcdf_s_lists_of_stations(tmp_path, layout):
    rows = two_buoys().to_xarray()
    places = {"lat": ("station", [55.1, 54.3]), "lon": ("station", [-9.4, -8.5])}
    dataset = {
        "contiguous": rows.assign(**places, size=("station", [6, 6], {"sample_dimension": "index"})),
        "indexed": rows.assign(**places, which=("index", [0] * 6 + [1] * 6, {"instance_dimension": "station"})),
        "orthogonal": two_buoys("station").set_index(["station", "time"]).to_xarray().isel(station=[1, 0]),
    }[layout]
    dataset.assign(station_name=("station", np.array([b"Outer", b"Bay"]))).to_netcdf(tmp_path / "sea.nc")
    with pytest.raises(InputError, match=r"2 stations.*--station"):
        read_records(tmp_path / "sea.nc")
    assert read_records(tmp_path / "sea.nc", station="Outer").hs.tolist() == HS


def test_a_buoy_that_was_moved_is_read_with_a_warning_and_one_that_swings_with_none():
    moved = read_records(sea(lat=[55.0] * 3 + [55.5] * 3, lon=-9.0))
    assert moved.hs.tolist() == HS and "2 places 56 km apart" in moved.warnings[0]
    assert not read_records(sea(lat=[55, 55.03, 55, 0, 55.03, 55], lon=[-9, -9, -9, 0, -9, -9])).warnings
    assert not read_records(sea(buoy_id=[1, 1, 1, 2, 2, 2], lat=55.0, lon=-9.0)).warnings


@settings(max_examples=20)
@given(st.permutations(range(12)))
def test_the_order_of_the_rows_does_not_change_the_station(order):
    record = read_records(two_buoys("station", "lat", "lon").iloc[order], position=(55.1, -9.4))
    assert record.hs.tolist() == HS


def test_meds_s_erroneous_rows_are_dropped(command):
    path = INPUTS / "meds-quality-flag" / "input.csv"
    record = command("records", path, "--hs-column", "VCAR", "--json").json
    assert (record["used"], record["max_hs"], record["dropped"]) == (6, 1.97, {"quality_flag": 2})
    assert any("Hs up to 3.4 m" in warning for warning in record["warnings"])
    assert read_records(path, position=(47.1, -55.2)).position == (47.1, -55.2)


@pytest.mark.parametrize(
    ("columns", "doubtful"),
    [
        ({"hs_qc_agg": [1, 4, 2, 3, 9, 1]}, 1),
        ({"Stn Id": "C1", "Q Flag": ["1.0", "4.0E+00", "0", "7", "4", "6"]}, 1),
        ({"waveFlagPrimary": [1, 4, 2, 3, 4, 1], "waveFlagSecondary": [0, 5, 0, 7, 1, 0]}, 1),
        ({"VHM0_QC": [1, 3, 2, 0, 1, 8], "VTPK_QC": [1, 1, 1, 1, 4, 1], "TEMP": 9, "TEMP_QC": 4}, 0),
        ({"quality": ["good", "Bad", "", "suspect", "FAIL", "ok"], "gps_status": "failed"}, 1),
    ],
)
@pytest.mark.parametrize("file", ["sea.csv", "sea.nc"])
def test_known_flags_are_applied(tmp_path, columns, doubtful, file):
    record = read_records(saved(sea(**columns), tmp_path / file))
    assert (record.hs.tolist(), record.dropped) == ([1.4, 1.7, 1.9, 1.6], {"quality_flag": 2})
    assert record.flagged.get("quality_flag", 0) == doubtful
    assert sum("quality flag" in warning for warning in record.warnings) == doubtful


def test_a_netcdf_file_s_own_meanings_come_first(tmp_path):
    def layers(values, empty):
        return ("time", "depth"), np.column_stack([np.full(6, empty), values])

    dataset = xr.Dataset({"VHM0": layers(HS, np.nan), "VTPK": layers([9] * 6, np.nan)}, {"time": TIME})
    dataset["VHM0_QC"] = (*layers([4, 1, 4, 4, 4, 4], 9), {"flag_values": [1, 4], "flag_meanings": "bad good"})
    dataset.to_netcdf(tmp_path / "sea.nc")
    assert read_records(tmp_path / "sea.nc").hs.tolist() == HS[:1] + HS[2:]


@pytest.mark.parametrize("name", ["qc", "Hs_flag", "tpQC", "Quality Code", "is_bad"])
def test_an_unknown_flag_is_named_unless_it_marks_nothing(name):
    for flags in ([0, 0, 1, 0, 0, 0], ["", "", 1, "", "", ""]):
        (warning,) = read_records(sea(**{name: flags})).warnings
        assert f"{name!r} were not applied" in warning and "'1' on 1 row" in warning
    assert not read_records(sea(**{name: 0}, wspd=5, wind_qc=range(6))).warnings


def test_a_bad_row_does_not_hide_a_good_one_of_the_same_time():
    record = read_records([sea(hs=2.0, qc="bad"), sea(qc="good")])
    assert (record.hs.tolist(), record.dropped) == (HS, {"quality_flag": 6})


def test_era5_s_mean_period_is_the_energy_period(command):
    path = INPUTS / "era5-mean-period" / "era5_mwp.nc"
    assert command("records", path, "--json").json["period_kind"] == "te"
    assert "'mwp' is the energy period Te" in read_records(path, period_kind="tz").warnings[0]
    both = sea(mwp=7.0).rename(columns={"hs": "swh", "tp": "pp1d"})
    assert [read_records(both, period_kind=kind).period[0] for kind in (None, "te")] == [9, 7]


@pytest.mark.parametrize(
    ("name", "wrong", "right"),
    [
        ("MeanWavePeriod_Tm02", "tp", "tz"),
        ("MeanWavePeriod_Tm01", "tz", None),
        ("mp1", "tz", None),
        ("Periodo Medio(s)", "tp", "tz"),
        ("mean period", "tp", "te"),
        ("Smoothed peak", "tz", "tp"),
        ("T1/3", "tp", None),
    ],
)
def test_a_period_taken_for_another_kind_is_named(name, wrong, right):
    frame = sea().rename(columns={"tp": name})
    (warning,) = read_records(frame, period_column=name, period_kind=wrong).warnings
    assert name in warning and f"taken as {wrong.title()}" in warning
    assert right is None or not read_records(frame, period_column=name, period_kind=right).warnings


@pytest.mark.parametrize(("label", "count"), [("Tm01", 1), ("mean period", 1), ("period", 0)])
def test_a_scatter_table_s_period_taken_for_another_kind_is_named(tmp_path, label, count):
    (tmp_path / "table.csv").write_text(f"Significant wave height \\ {label},4-6,6-8,8-10\n0-1,10,20,5\n1-2,3,30,12\n")
    warnings = read_records(tmp_path / "table.csv", period_kind="tp").warnings
    assert sum("but was taken as Tp" in warning for warning in warnings) == count


def test_a_description_that_contradicts_the_name_is_pointed_out(tmp_path):
    dataset = sea().to_xarray()
    dataset.tp.attrs["long_name"] = "Mean wave period"
    dataset.to_netcdf(tmp_path / "sea.nc")
    assert "'tp' is a mean period" in read_records(tmp_path / "sea.nc").warnings[0]


@pytest.mark.parametrize("file", ["sea.csv", "sea.xlsx", "frame"])
@pytest.mark.parametrize("name", ["hs_unit", "Units", "WaveHeightUnit"])
def test_a_column_of_units_is_held_against_the_unit_used(tmp_path, file, name):
    source = saved(sea(**{name: "feet"}), tmp_path / file)
    (warning,) = read_records(source).warnings
    assert f"{name!r} says 'feet'" in warning and "--hs-unit ft" in warning
    assert not read_records(source, hs_unit="ft").warnings


def test_mixed_units_and_a_period_s_unit_are_named_but_no_others():
    assert "Convert all heights" in read_records(sea(hs_unit=["m", "ft"] * 3)).warnings[0]
    assert "'tp_unit' says 'Hz'" in read_records(sea(tp_unit="Hz")).warnings[0]
    assert not read_records(sea(hs_unit="m", tp_unit="sec", depth_unit="ft", unit="knots")).warnings
