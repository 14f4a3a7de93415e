import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.records import ReadOptions, read_records

TIME = pd.date_range("2020-01-31 18:30", periods=3, freq="h")
PLAIN = pd.DataFrame({"hs": [2.1, np.nan, 3], "tp": [9, 10, 11]}, index=TIME)


@pytest.mark.parametrize(
    "frame",
    [
        PLAIN,
        PLAIN[::-1],
        PLAIN.reset_index(names="when"),
        PLAIN.tz_localize("UTC").tz_convert("Asia/Kolkata"),
        PLAIN.convert_dtypes(),
        PLAIN.astype(np.float32),
        PLAIN.astype("category"),
        PLAIN.fillna(99),
        PLAIN.assign(hs=["2,1", None, 3]),
        PLAIN.assign(tp=pd.to_timedelta([9, 10, 11], unit="s")),
        PLAIN.assign(year=2020, month=1, day=31, hour=TIME.hour),
        PLAIN.assign(time=TIME.time).set_axis(TIME.normalize()),
        PLAIN.assign(site="A").set_index("site", append=True),
        PLAIN.set_axis(TIME.strftime("%d.%m.%Y %H:%M")),
        PLAIN.set_axis(TIME - pd.Timedelta(microseconds=3)),
        PLAIN.set_axis(pd.Index(TIME.tz_localize("UTC").tz_convert("Europe/Oslo"), dtype=object)),
        (PLAIN * [100, 1]).set_axis(pd.MultiIndex.from_tuples([("Hs", "cm"), ("Tp", "s")]), axis=1),
    ],
)
def test_frames_of_any_make_read_the_same(frame):
    before = frame.copy(deep=True)
    record = read_records([frame])
    assert (record.hs.tolist(), record.period.tolist(), record.dropped) == ([2.1, 3], [9, 11], {"missing": 1})
    assert record.time.tolist() == TIME[::2].tolist()
    pd.testing.assert_frame_equal(frame, before)


def test_columns_without_names_count_from_one():
    options = ReadOptions(hs_column="1", period_column="2", period_kind="tp")
    assert read_records([pd.DataFrame([[2, 9, 4]])], options).hs.tolist() == [2]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PLAIN.assign(hs=[1, "high", 2]), "DataFrame 1, row 2: 'high' in 'hs' is not a number"),
        (PLAIN.assign(hs=True), "row 1.*not a number"),
        (PLAIN[:0], "no rows"),
        (pd.DataFrame(), "no column of significant wave height"),
        (PLAIN.hs, "from a Series"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        read_records([source])


@given(st.lists(st.floats(0.01, 8) | st.sampled_from([np.nan, 99, -999, 0]), max_size=8))
def test_a_frame_reads_as_its_csv_does(tmp_path_factory, heights):
    frame = pd.DataFrame({"hs": [1, *heights], "tp": 12}, pd.date_range("2020", periods=len(heights) + 1, freq="3h"))
    frame.to_csv(path := tmp_path_factory.getbasetemp() / "frame.csv")
    direct, saved = read_records([frame]), read_records([path])
    assert direct.hs.tolist() == saved.hs.tolist() == [hs for hs in frame.hs if 0 < hs < 99]
    assert (direct.time.tolist(), direct.dropped) == (saved.time.tolist(), saved.dropped)
