"""Right input that must be read as it is meant, and draw no warning of a slip."""

import numpy as np
import pytest

import longterm
from tests.studies import example


def record_with(path, header, first, step):
    path.write_text(header + "\n" + "".join(f"{first + row * step},{2 + row / 10},9\n" for row in range(8)))
    return longterm.read_records(path)


@pytest.mark.parametrize(
    ("header", "first", "step"),
    [
        ("time (seconds since 1950-01-01),hs,tp", 2_208_988_800, 10_800),
        ("time,hs,tp\nseconds since 2000-01-01T00:00:00Z,m,s", 631_152_000, 10_800),
        ("time [s since 2000-01-01 01:00 +01:00],hs,tp", 631_152_000, 10_800),
        ("time (seconds since 2000),hs,tp", 631_152_000, 10_800),
        ("time (hours since 1900-01-01 00:00:00.0),hs,tp", 1_051_896, 3),
        ("time (days since 1950-1-1),hs,tp", 25_567, 0.125),
        ("time (seconds since the epoch),hs,tp", 1_577_836_800, 10_800),
        ("time (ms since Unix epoch),hs,tp", 1_577_836_800_000, 10_800_000),
    ],
)
def test_times_are_counted_from_the_date_that_the_header_states(tmp_path, header, first, step):
    record = record_with(tmp_path / "buoy.csv", header, first, step)
    assert record.time[0] == np.datetime64("2020-01-01T00:00")
    assert record.step_hours == 3


@pytest.mark.parametrize("origin", ["deployment", "GPS epoch", "01/02/2000", "2000-13-01"])
def test_seconds_since_an_unclear_date_are_not_unix_time(tmp_path, origin):
    record = record_with(tmp_path / "buoy.csv", f"time (seconds since {origin}),hs,tp", 631_152_000, 10_800)
    assert record.time is None
    assert any("holds no dates" in warning for warning in record.warnings)


def test_points_that_may_mark_thousands_are_not_called_commas(tmp_path, command):
    rows = ["1.215.225", *(f"{377 + row}.594" for row in range(20))]
    (tmp_path / "maxima.csv").write_text("moment\n" + "\n".join(rows) + "\n")
    said = " ".join(command("gumbel", "maxima.csv").err.split())
    assert "'377.594' in 'moment' is ambiguous: the point may mark decimals or thousands, beside '1.215.225'" in said


@pytest.mark.parametrize(
    ("scale", "shape", "log_mean", "log_sd"),
    [
        (1.76, 1.59, [0.7, 0.828, 0.167], [0.07, 0.3449, 0.2073]),
        (1.23, 1.24, [0.7, 0.616, 0.332], [0.07, 0.3204, 0.0054]),
        (3.76, 1.54, [0.7, 1.279, 0.120], [0.07, 0.0636, 0.0006]),
    ],
    ids=["zone 5", "zone 38", "zone 100"],
)
def test_steep_and_high_nautical_zones_of_dnv_are_not_taken_for_feet(scale, shape, log_mean, log_sd):
    study = example("crest")
    study["environment"]["hs"] = {"scale": scale, "shape": shape}
    study["environment"]["period"] = {"kind": "tz", "log_mean": log_mean, "log_sd": log_sd}
    assert longterm.contours(study)["warnings"] == []
