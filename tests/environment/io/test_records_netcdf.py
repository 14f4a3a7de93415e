import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.records import ReadOptions, read_records

TIME = pd.date_range("2020-01-31", periods=3, freq="3h")
POINT = xr.Dataset({"hs": ("time", [2, 2.5, 3]), "tp": ("time", [9.0, 10, 11])}, {"time": TIME})
PACKED = {"dtype": "int16", "scale_factor": 0.01, "add_offset": 5, "_FillValue": -32767}


def grid(longitudes=(-1.0, 0.0, 1.0)):
    """Hs is 1 to 9 in reading order, from the north-west. The last cell is land."""
    hs = np.tile(np.array([1, 2, 3, 4, 5, 6, 7, 8, np.nan]).reshape(3, 3), (3, 1, 1))
    axes = {"time": TIME, "latitude": [61.0, 60, 59], "longitude": list(longitudes)}
    return xr.Dataset({"hs": (list(axes), hs), "tp": (list(axes), hs + 8)}, axes)


def curved():
    plain = grid().rename(latitude="y", longitude="x")
    lat, lon = xr.broadcast(plain.y, plain.x)
    return plain.assign(lat=lat + 0.01 * lon, lon=lon).drop_vars(["y", "x"])


def stations():
    return grid().stack(station=["latitude", "longitude"]).reset_index("station").transpose()


def described(variable, **attributes):
    return POINT[variable].assign_attrs(attributes)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("netcdf")

    def read_datasets(*datasets, saving=None, **options):
        paths = [folder / f"{number}.nc" for number in range(len(datasets))]
        for path, dataset in zip(paths, datasets, strict=True):
            dataset.to_netcdf(path, **saving or {})
        return read_records(paths, ReadOptions(**options))

    return read_datasets


@pytest.mark.parametrize(
    "dataset",
    [
        POINT,
        POINT.rename(time="valid_time").assign_coords(time=TIME[0]),
        POINT.expand_dims(depth=[0], latitude=[60.0], longitude=[2.0]),
        POINT.assign(lat=("time", [60, 60.001, 60]), lon=("time", [2, 2, 2.001])),
        xr.concat([POINT.where(POINT.hs < 3), (POINT + (POINT.hs < 3)).where(POINT.hs > 2)], "expver"),
        xr.concat([POINT * np.nan, POINT], "DEPTH"),
        POINT.assign(hs=(100 * POINT.hs).assign_attrs(units="cm"), tp=described("tp", units="seconds")),
        POINT.assign_coords(time=("time", 30 + np.arange(3) / 8 - 1e-9, {"units": "days since 2020-01-01"})),
        POINT.assign_coords(time=("time", [1, 4, 7], {"units": "hours since 2020-01-31 00:00 +01:00"})),
        POINT.assign_coords(time=("time", [0, 3, 6], {"units": "hours since 2020-01-31", "calendar": "noleap"})),
        xr.Dataset(
            {
                "swh": (POINT.hs / 2).assign_attrs(standard_name="sea_surface_swell_wave_significant_height"),
                "a": described("hs", standard_name="sea_surface_wave_significant_height"),
                "tp": (POINT.tp / 1000).assign_attrs(long_name="Total precipitation"),
                "b": described("tp", standard_name="sea_surface_wave_zero_upcrossing_period"),
            }
        ),
    ],
)
def test_points_of_any_make_read_the_same(read, dataset):
    record = read(dataset)
    assert (record.hs.tolist(), record.period.tolist(), record.warnings) == ([2, 2.5, 3], [9, 10, 11], ())
    assert record.time.tolist() == TIME.tolist()


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF4"])
def test_a_path_with_accents_is_read_as_windows_needs(tmp_path, monkeypatch, form):
    monkeypatch.setattr("environment.io.records.netcdf._OPENS_ANY_PATH", False)
    grid().to_netcdf(tmp_path / "plain.nc", format=form, engine="netcdf4")
    path = (tmp_path / "plain.nc").rename(tmp_path / "Målinger 北海.nc")
    assert read_records([path], ReadOptions(position=(60, 0))).hs.tolist() == [5, 5, 5]
    path.write_bytes(path.read_bytes()[:-300])  # which Windows allows only once the file is let go
    with pytest.raises(InputError, match="cut off or damaged"):
        read_records([path], ReadOptions(position=(60, 0)))


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4"])
def test_packed_integers_and_fill_values(read, form):
    dataset = grid()
    dataset.hs[1] = np.nan
    record = read(dataset, position=(60, 1), saving={"format": form, "encoding": {"hs": PACKED}})
    assert (record.hs.tolist(), record.dropped) == (pytest.approx([6, 6]), {"missing": 1})


def test_files_of_one_step_join(read):
    record = read(grid().isel(time=2), grid().isel(time=[1]), grid().isel(time=0), position=(60, 1))
    assert (record.time.tolist(), record.position) == (TIME.tolist(), (60, 1))


@pytest.mark.parametrize("dataset", [grid(), grid((359.0, 0, 1)), grid().transpose(), curved(), stations()])
def test_the_cell_is_chosen_by_position(read, dataset):
    assert [read(dataset, position=(59, east)).hs[0] for east in (-1.01, 358.99, 0)] == [7, 7, 8]
    for position, message in [
        (None, "latitudes .* to 61.*--position LAT LON"),
        ((59.05, 0.9), "land.*nearest sea cell is 5. km away.*--position 59 0 "),
        ((63, 0), "outside.*--position 61 0 "),
        ((60, 180), "outside"),
    ]:
        with pytest.raises(InputError, match=rf"0\.nc.*{message}"):
            read(dataset, position=position)


@given(row=st.integers(0, 1), column=st.integers(0, 2), north=st.floats(-0.48, 0.48), east=st.floats(-0.48, 0.48))
def test_any_position_in_a_cell_gives_that_cell(read, row, column, north, east):
    record = read(grid(), position=(61 - row + north, column - 1 + east))
    assert (record.hs[0], record.position) == (1 + 3 * row + column, (61 - row, column - 1))


def test_a_position_past_the_edge_of_a_narrow_cell_is_outside(read):
    with pytest.raises(InputError, match="outside"):
        read(grid(), position=(60, 1.7))


def test_a_distant_point_is_never_taken_quietly(read):
    point = POINT.assign_coords(latitude=60.0, longitude=2.0)
    assert "11 km from the position" in read(point, position=(60.1, 2)).warnings[0]
    assert "was not used" in read(POINT, position=(60, 2)).warnings[0]
    with pytest.raises(InputError, match="outside"):
        read(point, position=(61, 2))
    with pytest.raises(InputError, match="one site at a time"):
        read(point, point.assign_coords(latitude=61.0))


def test_a_month_of_ice_is_missing_data(read):
    frozen = (grid() * np.nan).assign_coords(time=TIME + pd.Timedelta(days=1))
    assert read(frozen, grid(), position=(60, 0)).dropped == {"missing": 3}


@pytest.mark.parametrize(("convention", "degrees"), [("from", [9, 10, 11]), ("to", [189, 190, 191])])
def test_the_standard_name_gives_the_convention(read, convention, degrees):
    record = read(POINT.assign(thq=described("tp", standard_name=f"sea_surface_wave_{convention}_direction")))
    assert (record.direction_deg.tolist(), record.direction_is_assumed) == (degrees, False)


def test_quality_flags_are_pointed_out(read):
    assert "'hs_QC' were not applied" in read(POINT.assign(hs_QC=POINT.hs * 2)).warnings[0]


@pytest.mark.parametrize(
    ("dataset", "message"),
    [
        (POINT.expand_dims(member=2), "2 values at each time, along 'member'"),
        (POINT.drop_vars("time"), "no variable of time"),
        (POINT.assign(hs=described("hs", long_name="Significant height of total swell")), "no column of significant"),
        (POINT.assign(tp=described("tp", standard_name="sea_surface_wave_zero_upcrossing_period")), "which period"),
        (POINT.assign(tp=("other", [9, 10, 11])), "not given at the times"),
        (POINT.assign_coords(time=("time", [0, 1, 2], {"units": "moons since then"})), "cannot be read as times"),
    ],
)
def test_refusals(read, dataset, message):
    with pytest.raises(InputError, match=rf"0\.nc.*{message}"):
        read(dataset)


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("unlimited", [[], ["time"]])
def test_a_cut_file_is_refused(tmp_path, form, unlimited):
    POINT.to_netcdf(path := tmp_path / "cut.nc", format=form, unlimited_dims=unlimited)
    path.write_bytes(path.read_bytes()[:-6])
    with pytest.raises(InputError, match=r"cut\.nc.*cut off"):
        read_records([path])


def test_a_huge_time_dimension_is_refused_unread(tmp_path):
    with netCDF4.Dataset(tmp_path / "huge.nc", "w") as dataset:
        dataset.createDimension("time", 10**11)
        for name in ("time", "hs", "tp"):
            dataset.createVariable(name, "f8", ["time"], zlib=True, chunksizes=[1000])
    with pytest.raises(InputError, match="over the limit of 10,000,000"):
        read_records([tmp_path / "huge.nc"])
