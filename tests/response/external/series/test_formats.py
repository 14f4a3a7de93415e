"""What holds for every format, and the faults of each binary one."""

import struct
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from environment.errors import InputError
from response.external.series import binary, read_series
from tests.response.external.series import writers
from tests.response.external.series.writers import TIME, VALUES, written

WRITERS = {
    **{f"outb-{number}": partial(writers.outb, format_id=number) for number in (1, 2, 3, 4)},
    "ts": writers.direct_access,
    "bin": writers.riflex_binary,
    "h5": writers.sima,
    "asc": writers.riflex_text,
    "out": writers.openfast_text,
    "csv": writers.csv,
}
QUARTERS = st.integers(-4000, 4000).map(lambda number: number / 4)


def channels(path):
    file = read_series(path)
    return [file.channel(name) for name in file.names]


@pytest.mark.parametrize("kind", WRITERS)
@settings(max_examples=8)
@given(rows=st.lists(st.tuples(QUARTERS, QUARTERS), min_size=2, max_size=12), start=QUARTERS)
def test_what_is_written_is_read(kind, tmp_path_factory, rows, start):
    time, values = start + 0.5 * np.arange(len(rows)), np.array(rows).T
    for series, stored in zip(
        channels(WRITERS[kind](tmp_path_factory.mktemp("run"), time, values)), values, strict=True
    ):
        assert (series.time.tolist(), series.values.tolist()) == (time.tolist(), stored.tolist())
        assert series.time.dtype == series.values.dtype == np.float64


@pytest.mark.parametrize("kind", ["outb-1", "outb-3", "bin"])
def test_rows_are_read_across_blocks(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(binary, "_BLOCK_BYTES", 17 if kind == "outb-1" else 85)
    assert channels(WRITERS[kind](tmp_path))[1].values.tolist() == VALUES[1].tolist()


@pytest.mark.parametrize("kind", ["outb-1", "outb-2", "outb-3", "outb-4", "ts", "bin", "h5"])
def test_every_cut_is_refused(kind, tmp_path):
    path = WRITERS[kind](tmp_path)
    data = path.read_bytes()
    for size in range(0, len(data), 199 if kind == "h5" else 1):
        # RIFLEX does not record how many rows it wrote.
        if not (kind == "bin" and size and size % 20 == 0):
            with pytest.raises(InputError, match=rf"{path.name}: .*cut off"):
                read_series(written(path, data[:size]))


def test_riflex_cut_between_rows_shows_in_its_duration(tmp_path):
    path = writers.riflex_binary(tmp_path)
    assert channels(written(path, path.read_bytes()[:80]))[0].duration == 1.5


@pytest.mark.parametrize("kind", ["outb-1", "outb-4", "ts", "bin"])
@settings(max_examples=25)
@given(place=st.integers(0, 10_000), patch=st.binary(min_size=1, max_size=4))
def test_damage_gives_a_sound_series_or_a_message(kind, tmp_path_factory, place, patch):
    path = WRITERS[kind](tmp_path_factory.mktemp("run"))
    data = path.read_bytes()
    place %= len(data)
    try:
        for series in channels(written(path, data[:place] + patch + data[place + len(patch) :])):
            assert np.isfinite(series.values).all() and (np.diff(series.time) > 0).all()
    except InputError as error:
        assert path.name in str(error)


@pytest.mark.parametrize("kind", ["outb-3", "ts", "bin", "h5", "asc", "out", "csv"])
@pytest.mark.parametrize("bad", [np.nan, -np.inf])
def test_a_bad_value_spoils_only_its_own_channel(kind, bad, tmp_path):
    values = VALUES.copy()
    values[0, 3] = bad
    file = read_series(WRITERS[kind](tmp_path, TIME, values))
    assert file.channel(file.names[1]).minimum == -3
    with pytest.raises(InputError, match=r"(sample 4|line \d+): .*diverged"):
        file.channel(file.names[0])


@pytest.mark.parametrize("kind", WRITERS)
def test_time_that_goes_backwards(kind, tmp_path):
    with pytest.raises(InputError, match=r"time goes backwards, from 2\.5 to 2 s"):
        channels(WRITERS[kind](tmp_path, TIME[::-1]))


@pytest.mark.parametrize("ending", ["outb", "ts", "bin", "h5", "asc", "csv"])
def test_a_missing_file_and_a_folder(ending, tmp_path):
    path = tmp_path / f"run.{ending}"
    with pytest.raises(InputError, match="no such file"):
        read_series(path)
    path.mkdir()
    with pytest.raises(InputError, match="folder"):
        read_series(path)


@pytest.mark.parametrize(("kind", "key"), [("ts", "run.key"), ("bin", "key_run.txt"), ("asc", "key_run.txt")])
def test_key_files(kind, key, tmp_path):
    path = WRITERS[kind](tmp_path)
    text = (tmp_path / key).read_text()
    written(tmp_path / key, text[:-6])
    with pytest.raises(InputError, match="cut off"):
        read_series(path)
    (tmp_path / key).unlink()
    with pytest.raises(InputError, match=f"key file {key}.* is missing"):
        read_series(path)
    written(tmp_path / key.upper(), text.replace("\n", "\r\n").encode("utf-16"))
    assert channels(path)[0].maximum == 9


@pytest.mark.parametrize(("kind", "place"), [("outb-3", 2), ("outb-3", 6), ("ts", 0)])
def test_a_header_that_claims_a_huge_size(kind, place, tmp_path):
    path = WRITERS[kind](tmp_path)
    data = path.read_bytes()
    with pytest.raises(InputError, match=r"claims 2,000,000,000 .* over the limit"):
        read_series(written(path, data[:place] + struct.pack("<i", 2_000_000_000) + data[place + 4 :]))


@pytest.mark.parametrize("kind", ["outb-2", "ts", "bin"])
def test_zeros_after_the_end(kind, tmp_path):
    path = WRITERS[kind](tmp_path)
    with pytest.raises(InputError, match="damaged"):
        channels(written(path, path.read_bytes() + bytes(120)))


def test_openfast_units_and_invalid_channels(tmp_path):
    file = read_series(writers.outb(tmp_path, format_id=4, units=("(kN)", "INVALID")))
    assert file.channel("Tension").unit == "kN"
    with pytest.raises(InputError, match="'Moment' is marked INVALID"):
        file.channel("Moment")


@pytest.mark.parametrize("slope", [0.0, np.nan])
def test_openfast_channel_that_could_not_be_packed(slope, tmp_path):
    path = writers.outb(tmp_path, format_id=2)
    data = path.read_bytes()
    with pytest.raises(InputError, match="'Tension' has no usable scale"):
        channels(written(path, data[:26] + struct.pack("<f", slope) + data[30:]))


def test_direct_access_header_may_count_one_record_too_few(tmp_path):
    path = writers.direct_access(tmp_path, records=3)
    assert channels(path)[1].minimum == -3
    with pytest.raises(InputError, match="cut off"):
        read_series(written(path, path.read_bytes()[:-24]))


def test_riflex_key_of_the_other_format(tmp_path):
    path = writers.riflex_text(tmp_path)
    key = writers.riflex_key(tmp_path, 3)
    with pytest.raises(InputError, match="in column 3, where column 2"):
        read_series(path)
    with pytest.raises(InputError, match="this is a RIFLEX key file"):
        read_series(key)


@pytest.mark.parametrize(
    ("responses", "names"),
    [
        ("DOF 1 = Pull\nDOF 1 = Axial\nDOF 2 = Twist\n", ["Axial", "Twist"]),
        ("DOF 1 = A\nDOF 2 = B\nDOF 1 = C\nDOF 2 = D\n", ["DOF 1", "DOF 2"]),
    ],
)
def test_riflex_responses_are_named_only_where_the_key_settles_it(responses, names, tmp_path):
    path = writers.riflex_binary(tmp_path)
    written(tmp_path / "key_run.txt", responses + "Id segment node\n L1 2 7 2 3 - 4\n")
    assert read_series(path).names == [f"L1/segment_2/node_7/{name}" for name in names]


def test_riflex_wind_turbine_key(tmp_path):
    path = writers.riflex_binary(tmp_path)
    rows = [("' column contents", "unit"), ("1 FORTRAN", ""), ("2 - Time", "s"), ("3 WT1 Thrust", "kN")]
    rows.append(("4 lift blade1 2 5", ""))
    written(tmp_path / "key_run.txt", "".join(f"{label:25}{unit:8}contents\n" for label, unit in rows))
    found = [(series.name, series.unit, series.maximum) for series in channels(path)]
    assert found == [("WT1/Thrust", "kN", 9), ("blade1/segment_2/element_5/lift", "", 2)]


@pytest.mark.parametrize(
    ("options", "unit", "message"),
    [
        ({"shape": (10,)}, "s", "not written in full"),
        ({"shape": (10,), "chunks": (5,)}, "s", "not written in full"),
        ({"shape": (10**11,), "chunks": (5,)}, "s", "over the limit"),
        ({"data": [1.0, 2.0]}, "rad/s", "holds no time series"),
    ],
    ids=["unwritten", "unwritten-chunks", "huge", "spectrum"],
)
def test_hdf5_datasets_that_give_no_series(options, unit, message, tmp_path):
    import h5py

    with h5py.File(tmp_path / "run.h5", "w") as file:
        file.create_dataset("x", dtype="f8", **options).attrs.update(start=0.0, delta=1.0, xunit=unit)
    with pytest.raises(InputError, match=message):
        channels(tmp_path / "run.h5")


def test_hdf5_name_in_a_windows_code_page(tmp_path):
    import h5py

    with h5py.File(writers.sima(tmp_path), "a") as file:
        file.move("Run/L1", "Bøye".encode("cp1252"))
    assert read_series(tmp_path / "run.h5").channel("bøye/tension").maximum == 9


@pytest.mark.parametrize("order", ["h5py, netCDF4", "netCDF4, h5py"])
def test_h5py_and_netcdf4_share_a_process(order, tmp_path):
    """Each brings its own build of the HDF5 library."""
    writers.sima(tmp_path)
    script = f"""
import {order}
from response.external.series import read_series
with netCDF4.Dataset("waves.nc", "w") as file:
    file.createVariable("hs", "f8")[...] = 2.5
with netCDF4.Dataset("waves.nc") as file:
    print(read_series("run.h5").channel("Tension").maximum, file["hs"][...])
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.strip()) == (0, "9.0 2.5"), done.stderr
