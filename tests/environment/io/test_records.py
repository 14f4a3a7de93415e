import gzip
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from environment.io.records import ReadOptions, read_records


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")

    def read_texts(*texts, **options):
        paths = [folder / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_records(paths, ReadOptions(**options))

    return read_texts


def hourly(*rows, header="time,hs,tp"):
    start = datetime(2020, 1, 1)
    return "\n".join([header, *(f"{start + timedelta(hours=hour)},{row}" for hour, row in enumerate(rows)), ""])


def times(record):
    return [str(time)[:16] for time in record.time]


def test_ndbc_eras_join_into_one_record(read):
    record = read(
        "#YY MM DD hh mm WVHT DPD APD TIDE\n#yr mo dy hr mn m sec sec ft\n"
        "2019 03 04 06 50 MM MM MM MM\n2019 03 04 05 50 4.0 13 6.0 MM\n",
        gzip.compress(b"YY MM DD hh WVHT DPD APD\n93 01 02 03 01.00 10.00 05.00\n", mtime=0),
        "YYYY MM DD hh WVHT DPD APD TIDE\n2000 01 01 00 2.00 11.00 5.00\n2000 12 31 23 3.00 12.00 5.00 99.00\n",
        "YYYY MM DD hh mm WVHT DPD APD TIDE\n2005 01 01 00 00 99.00 99.00 99.00 99.00\n",
    )
    assert times(record) == ["1993-01-02T03:00", "2000-01-01T00:00", "2000-12-31T23:00", "2019-03-04T05:50"]
    assert (record.hs.tolist(), record.period.tolist()) == ([1, 2, 3, 4], [10, 11, 12, 13])
    assert (record.rows, record.dropped, record.period_kind) == (6, {"missing": 2}, "tp")
    assert (record.hs_column, record.period_column, record.time.dtype) == ("WVHT", "DPD", "datetime64[s]")
    assert record.files == ("0.txt", "1.txt", "2.txt", "3.txt")
    assert "3.txt: adds no usable row." in record.warnings


def test_nora10_gives_the_total_sea(read):
    record = read(
        " NORA10 DATA\n LATITUDE: 60.00, LONGITUDE: 2.00\n  TOTAL SEA  WIND SEA  SWELL\n"
        "YEAR M D H W10 HS TP TM DIRP DIRM HS TP DIRP HS TP DIRP\n"
        "1980 2 29 18 9.0 5.0 11.2 8.0 10. 20. 3.0 7.0 2. 4.0 13.0 3.\n"
        "1980 2 29 21 9.0 5.5 12.3 8.0 10. 20. 3.0 7.0 2. 4.0 13.0 3."
    )
    assert (record.hs.tolist(), record.period.tolist(), record.step_hours) == ([5, 5.5], [11.2, 12.3], 3)
    assert record.warnings == ()


@pytest.mark.parametrize(
    ("text", "hs", "kind"),
    [
        ("hs,tp\n2,9", 2, "tp"),
        ("Te,Tz,Tp,HM0\n7,6,9,2", 2, "tp"),
        ("te,tm02,swh\n7,9,2", 2, "tz"),
        ("significant_wave_height_0,energy_period_0\n2,9", 2, "te"),
        ("hs_swell,tp_swell,hs,tp\n1,15,2,9", 2, "tp"),
        ("Hs (swell),Hs (m),Tp\n1,2,9", 2, "tp"),
        ("Significant wave height (Hs) [m];Wave period (Tz)\n2,5;9", 2.5, "tz"),
        ("Hs (ft)  Tp (s)\n10  9", 3.048, "tp"),
        ("hs_cm,tp_s\n99,9", 0.99, "tp"),
        ("H_s in feet,T_p\n10,9", 3.048, "tp"),
        ("hs,tp\nft,s\n10,9", 3.048, "tp"),
        ("#WVHT DPD\n#ft sec\n10 9", 3.048, "tp"),
    ],
)
def test_columns_and_units(read, text, hs, kind):
    record = read(text)
    assert (record.hs.tolist(), record.period.tolist(), record.period_kind) == ([pytest.approx(hs)], [9], kind)
    assert record.time is None and record.step_hours is None


@pytest.mark.parametrize(
    ("header", "stamp"),
    [
        ("time (YYYY-MM-DD-HH)", "2020-01-31-18"),
        ("Timestamp", "2020-01-31T18:00:00Z"),
        ("time", "2020-01-31 19:30:00+01:30"),
        ("time", "2020/01/31 13:00 UTC-5"),
        ("time", "31.01.2020 18:00"),
        ("time", "1/31/2020 6:00 PM"),
        ("time", "31-Jan-2020 18:00:00"),
        ("time", "2020013118"),
        ("time", "202001311800"),
        ("Epoch Time", "1580493600"),
        ("time", "1580493600000"),
        ("date,time", "2020-01-31,18:00"),
        ("date,time", "20200131,1800"),
        ("date,hour", "31/01/2020,18"),
        ("year,month,day,time", "2020,1,31,18:00"),
        ("", "2020-01-31 18:00"),
        ("site,Zeit", "A,2020-01-31 18:00"),
    ],
)
def test_spellings_of_time(read, header, stamp):
    assert times(read(f"{header},hs,tp\n{stamp},2.0,9.0\n")) == ["2020-01-31T18:00"]


def test_month_and_minute_in_shuffled_columns(read):
    assert times(read("mm hh DD MM YY hs tp\n10 18 05 03 2020 2 9")) == ["2020-03-05T18:10"]
    assert times(read("yyyy mm dd HH MM hs tp\n2020 03 05 18 10 2 9")) == ["2020-03-05T18:10"]


def test_a_date_and_its_clock_may_be_parted_by_the_separator(read):
    assert times(read("time hs tp\n2020-01-31 18:00 2.0 9.0\n")) == ["2020-01-31T18:00"]


def test_day_and_month_are_settled_by_another_row_or_the_header(read):
    assert times(read("date,hs,tp\n01/02/2020,2,9\n13/02/2020,2,9\n"))[0] == "2020-02-01T00:00"
    assert times(read("date,hs,tp\n01/02/2020,2,9\n01/13/2020,2,9\n"))[0] == "2020-01-02T00:00"
    assert times(read("date (MM/DD/YYYY),hs,tp\n01/02/2020,2,9\n")) == ["2020-01-02T00:00"]


@pytest.mark.parametrize("code", ["99.00", "MM", "999", "9999", "-999", "-9.99", "NaN", "", "99.90000153", "9.97e36"])
def test_missing_value_codes(read, code):
    record = read(hourly("9.99,12", f"{code},9", f"2,{code}"))
    assert (record.hs.tolist(), record.dropped) == ([9.99], {"missing": 2})


def test_each_row_is_dropped_for_its_first_reason(read):
    rows = ["99,9", "0,9", "-1,9", "45,15", "2,60", "12,2", "2,9", "2,9", "2,9"]
    record = read(hourly(*rows), hourly("3,9", "4,9"))
    expected = {"missing": 1, "repeated_time": 1, "zero": 1, "negative": 1, "out_of_range": 2, "too_steep": 1}
    assert (record.dropped, record.hs.tolist()) == (expected, [3, 2, 2, 2])


def test_a_hurricane_is_kept_without_a_warning(read):
    record = read(hourly("9,12", "14,14", "19.5,16", "23,17", "15,15", "0.1,33"))
    assert (record.dropped, record.warnings, record.hs.max()) == ({}, (), 23)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (hourly("1,9", "9.99,9", "1,9"), "9.99 m at 2020-01-01T01:00:00"),
        (hourly("1,9", header="time (CET),hs,tp"), "taken as UTC"),
        (hourly("1,9,2", header="time,hs,tp,hm0"), "used 'hs', not 'hm0'"),
        ("time,hs,tp\n0,1,9\n3,1,9\n", "holds no dates"),
        ("time,hs,tp\n2020-01-01,1,9\n2020-01-01,2,9\n", "with other values"),
        ("time,hs,tp\n" + "".join(f"2020-01-01 {hour:02}:00,1,9\n" for hour in (0, 1, 2, 3, 6, 9)), "60% of the"),
    ],
)
def test_doubts_are_reported(read, text, warning):
    assert warning in " ".join(read(text).warnings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hs,period\n2,9", "'period' does not say.*--period-kind tp"),
        ("Hs,T (s)\n2,9", "does not say which period"),
        ("hs,wind\n2,9", "no column of wave period"),
        ("2,9\n3,9", "no column of significant wave height"),
        ("hs (fathoms),tp\n2,9", "fathoms"),
        ("hs,tp (Hz)\n2,0.1", "hz"),
        ("hs (m),tp\nft,s\n2,9", "m and ft"),
        ("Wave heights in feet\nhs,tp\n2,9", "not in metres"),
        ("time hs tp\n# ft s\n2020-01-01 2 9", "not in metres"),
        ("hs,tp,hs,tp\n2,9,1,5", "more than one column"),
        ("hs,tp\n", "no rows"),
        ("hs,tp\n99,99\n0,9", "1 missing, 1 zero"),
        ("hs,tp\n250,9\n180,8\n25,12", "impossibly high"),
        ("tp,hs\n1.5,9\n2,10", "steep"),
        ("hs,tp\n2,9\n2.x,9", "line 3.*not a number"),
        ("hs,tp\n2,9\n#VALUE!,9", "line 3.*not a number"),
        ("date,hs,tp\n01/02/2020,2,9", "line 2.*day/month or month/day"),
        ("date,hs,tp\n13/02/2020,2,9\n02/14/2020,2,9", "line 3.*order"),
        ("date,hs,tp\n13/02/20,2,9", "line 2.*four-digit year"),
        ("date,hs,tp\n2021-02-29,2,9", "line 2"),
        ("YY MM DD hh WVHT DPD\n93 02 29 00 2 9", "line 2.*past the end"),
        ("YY MM DD hh WVHT DPD\n93 13 01 00 2 9", "line 2.*month"),
        ("YY MM DD hh WVHT DPD APD\n93 01 01 00 2 9 5\n93 01 01 01 2 1", "line 3.*cut off"),
        ("date,hs,tp\n" + "".join(f"2020-01-01,{1 + hour / 10},9\n" for hour in range(24)), "include the hour"),
    ],
)
def test_refusals_name_the_file_and_cause(read, text, message):
    with pytest.raises(InputError, match=rf"0\.txt.*{message}"):
        read(text)


def test_files_that_do_not_belong_together(read):
    with pytest.raises(InputError, match=r"1\.txt: its period is Tz"):
        read("hs,tp\n2,9", "hs,tz\n2,7")
    with pytest.raises(InputError, match=r"1\.txt: has no times"):
        read(hourly("2,9"), "hs,tp\n2,9")
    with pytest.raises(InputError, match=r"No file"):
        read()


@given(st.lists(st.tuples(st.integers(0, 23), st.sampled_from([99, 0, -1, 0.5, 2.25, 14])), max_size=10))
def test_every_row_is_accounted_for(read, rows):
    lines = [f"2020-01-01 {hour:02}:00,{hs},12" for hour, hs in rows]
    record = read("\n".join(["time,hs,tp", *lines, "2020-01-02 00:00,1,12"]))
    first = dict(reversed([row for row in rows if row[1] != 99]))
    assert record.hs.tolist() == [hs for _, hs in sorted(first.items()) if hs > 0] + [1]
    assert record.rows == len(rows) + 1 == record.hs.size + sum(record.dropped.values())
    assert (np.diff(record.time) > np.timedelta64(0, "s")).all()


@given(at=st.integers(0, 75), cut=st.integers(0, 5), junk=st.text('019-.,;:e" \n#x', max_size=4))
def test_a_damaged_file_gives_sea_states_or_a_message(read, at, cut, junk):
    text = hourly("2.5,9.5", "3.5,10.5")
    try:
        record = read(text[:at] + junk + text[at + cut :])
    except InputError as error:
        assert "0.txt" in str(error)
    else:
        assert ((record.hs > 0) & (record.hs <= 30)).all()


@pytest.mark.parametrize(
    ("text", "options", "kind"),
    [
        ("Site 7\nBølge;Periode\n2;9", {"hs_column": "bølge", "period_column": "Periode", "period_kind": "tp"}, "tp"),
        ("5,2,9\n", {"hs_column": "2", "period_column": "3", "period_kind": "te"}, "te"),
        ("hs,tp,hs,tp\n1,5,2,9", {"hs_column": "3", "period_column": "4"}, "tp"),
        ("hs,tp,hs_swell,tp_swell\n3,5,2,9", {"hs_column": "hs_swell", "period_column": "tp_swell"}, "tp"),
        ("WVHT DPD APD\n2 12 9", {"period_kind": "tz"}, "tz"),
        ("swh,mwp\n2,9", {"period_kind": "te"}, "te"),
        ("hs,swell period,period\n2,15,9", {"period_kind": "tp"}, "tp"),
        ("hs,tp\n200,9", {"hs_unit": "cm"}, "tp"),
        ("Heights in cm\nhs,tp\n200,9", {"hs_unit": "cm"}, "tp"),
        ("H (cm),tp\n200,9", {"hs_column": "H", "hs_unit": "cm"}, "tp"),
        ("H_cm_buoy,tp\n200,9", {"hs_column": "H_cm_buoy"}, "tp"),
        ("H (buoy 2),tp\n2,9", {"hs_column": "1", "hs_unit": "m"}, "tp"),
    ],
)
def test_options_choose_columns_kinds_and_units(read, text, options, kind):
    record = read(text, **options)
    assert (record.hs.tolist(), record.period.tolist(), record.period_kind) == ([2], [9], kind)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("time,sent,hs,tp\n2021-01-01 00:00,2020-02-01 18:00,2,9", {"time_column": "sent"}),
        ("date,time,hs,tp\n2020-02-01,18:00,2,9", {"time_column": "date"}),
        ("Dato;Kl;hs;tp\n01.02.2020;18:00;2;9", {"time_column": "Dato,Kl", "day_first": True}),
        ("date,H,tp\n2020-02-01 18:00,2.5,9", {"hs_column": "H"}),
        ("time,hs,tp\n02/01/2020 18:00,2,9", {"day_first": False}),
        ("2020-02-01 18:00,2,9\n", {"hs_column": "2", "period_column": "3", "period_kind": "tp"}),
        ("2020 2 1 18 2 9\n", {"time_column": "1,2,3,4", "hs_column": "5", "period_column": "6", "period_kind": "tp"}),
    ],
)
def test_options_settle_the_time(read, text, options):
    assert times(read(text, **options)) == ["2020-02-01T18:00"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("hs,tp\n2,9", {"hs_column": "H"}, "no column 'H'.*--hs-column.*'hs', 'tp'"),
        ("hs,tp\n2,9", {"hs_column": "3"}, "position from 1 to 2"),
        ("hs,tp\n2,9", {"hs_column": "tp"}, "is the period Tp"),
        ("hs,tp\n2,9", {"period_column": "hs"}, "is a wave height"),
        ("a,b\n2,9", {"hs_column": "a", "period_column": "a", "period_kind": "tp"}, "a column of its own"),
        ("hs,hs,tp\n2,3,9", {"hs_column": "hs"}, "position: 1 or 2"),
        ("hs,x\n2,9", {"period_column": "x"}, "does not say which period"),
        ("hs,tp\n2,9", {"period_column": "tp", "period_kind": "tz"}, "is Tp, against --period-kind tz"),
        ("hs,tp,T\n2,9,12", {"period_kind": "tz"}, "no column is named as Tz"),
        ("hs,T,period\n2,9,12", {"period_kind": "tz"}, "may be 'T' or 'period'"),
        ("hs (m),tp\n2,9", {"hs_unit": "ft"}, "marked as 'm', against --hs-unit ft"),
        ("hs (fathoms),tp\n2,9", {"hs_column": "hs", "hs_unit": "m"}, "fathoms"),
        ("hs,f (Hz)\n2,0.1", {"period_column": "f", "period_kind": "tp"}, "hz"),
        ("date,hs,tp\n01/13/2020,2,9", {"day_first": True}, "line 2.*--day-first"),
        ("date (DD/MM/YYYY),hs,tp\n01/02/2020,2,9", {"day_first": False}, "line 2.*--month-first"),
        ("n,hs,tp\n1,2,9", {"time_column": "n"}, "line 2.*is not a date"),
        ("hs,tp,wind_dir\n2,9,10", {"direction_column": "wind_dir"}, "the wind's direction"),
    ],
)
def test_options_that_do_not_fit_the_file(read, text, options, message):
    with pytest.raises(InputError, match=rf"0\.txt.*{message}"):
        read(text, **options)


@pytest.mark.parametrize(
    "options",
    [{"period_kind": "tm"}, {"hs_unit": "yd"}, {"day_first": "no"}, {"position": (110, 15)}, {"position": (5,)}],
)
def test_impossible_options(options):
    with pytest.raises(InputError, match=next(iter(options))):
        ReadOptions(**options)


def test_an_option_without_effect_is_reported(read):
    warnings = read("hs,tp\n2,9", position=(60, 2), sheet="A").warnings
    assert [warning.split()[0] for warning in warnings] == ["--position", "--sheet"]


@pytest.mark.parametrize(
    ("header", "cells", "degrees", "is_assumed"),
    [
        ("WDIR,MWD", "10,99", 99, False),
        ("Pdir,thq_swell,thq", "1,2,270", 90, False),
        ("peak direction,mean_wave_direction", "1,360", 0, True),
        ("wave direction (going to)", "10", 190, False),
        ("wave direction (deg from north)", "10", 10, True),
        ("wave direction (relative to north)", "10", 10, True),
        ("thq (coming from)", "10", 10, False),
        ("mean_wave_direction_0 (Cartesian)", "0", 270, False),
        ("mwd (rad)", "3.14159265", 180, False),
    ],
)
def test_directions_are_where_the_waves_come_from(read, header, cells, degrees, is_assumed):
    record = read(f"hs,tp,{header}\n2,9,{cells}")
    assert (record.direction_deg.tolist(), record.direction_is_assumed) == ([pytest.approx(degrees)], is_assumed)
    assert ("does not say" in record.direction_column) == is_assumed


@pytest.mark.parametrize("name", ["wind_direction", "dir", "swell direction", "Mean direction (wind)"])
def test_other_directions_are_not_taken(read, name):
    assert read(f"hs,tp,{name}\n2,9,10").direction_deg is None


def test_bad_directions_cost_no_row(read):
    cells = ["999", "MM", "1x", "-99", "", "inf", "99"]
    record = read(hourly(*(f"2,9,{cell}" for cell in cells), header="time,hs,tp,mwd"), "time,hs,tp\n2019-01-01,1,9")
    np.testing.assert_array_equal(record.direction_deg, [np.nan] * 7 + [99])
    assert read("hs,tp,mwd\n" + "2,9,10.25\n" * 30 + "2,9,1").hs.size == 31


@given(
    moments=st.lists(st.datetimes(datetime(1900, 1, 1), datetime(2100, 1, 1)), min_size=1, max_size=5),
    form=st.sampled_from(
        ["%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d-%b-%Y %H:%M:%S", "%Y%m%d%H%M%S"]
    ),
)
def test_any_time_reads_back(read, moments, form):
    text = "time,hs,tp\n" + "".join(f"{moment:{form}},2,9\n" for moment in moments)
    record = read(text, day_first=not form.startswith("%m"))
    assert record.time.tolist() == sorted({moment.replace(microsecond=0) for moment in moments})
