"""Other programs' results: unread columns in a table of runs, HAMS's scale, and channels that share a name."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from longterm import InputError
from longterm.study.loading import load_study
from response.external.run_table.reading import read_runs
from response.external.series import read_series
from response.hydro.rao.long_waves import check_long_wave_limit
from response.hydro.rao.reading import read_rao
from tests.response.external.series import writers
from tests.response.hydro import rao_files as made
from tests.shared import real_data

DURATION = Path(__file__).parent / "inputs" / "duration-column"
RUNS = (DURATION / "runs.csv").read_text().splitlines()


@pytest.fixture
def warnings_of(tmp_path):
    """The warnings on the table of runs, with its last column replaced by one that repeats these cells."""

    def read(name, *cells, keys="", environment=""):
        header, *rows = (line.rpartition(",")[0] for line in (DURATION / "runs.csv").read_text().splitlines())
        lines = [f"{header},{name}", *(f"{row},{cells[at % len(cells)]}" for at, row in enumerate(rows))]
        (tmp_path / "runs.csv").write_text("\n".join(lines) + "\n")
        study = (DURATION / "study.toml").read_text().replace("# run_hours = 1", keys)
        (tmp_path / "study.toml").write_text(study.replace("[environment]", f"[environment]\n{environment}"))
        return load_study(tmp_path / "study.toml").structure().warnings

    return read


def test_a_duration_column_that_contradicts_the_study_is_named(command, tmp_path):
    shutil.copytree(DURATION, tmp_path, dirs_exist_ok=True)
    warnings = command("run", "study.toml", "--json").json["warnings"]
    assert any("'run_hours' is '1'" in warning and "set run_hours = 1 " in warning for warning in warnings)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("Duration [s]", 3600),
        ("duration", 3600),
        ("duration", "1 h"),
        ("length_min", 60),
        ("SimTime", "01:00:00"),
        ("TMax", 3600),
        ("hours", 1.0),
        ("storm duration (hrs)", 1),
        ("sim_s", 3600),
    ],
)
def test_a_duration_in_any_spelling_is_held_against_run_hours(warnings_of, name, cell):
    (warning,) = warnings_of(name, cell)
    assert repr(name) in warning and "taken to last 3 h" in warning
    assert not warnings_of(name, cell, keys="run_hours = 1")


def test_runs_of_unequal_length_are_named(warnings_of):
    (warning,) = warnings_of("run_hours", 3, 3, 1)
    assert "lines 4, 7" in warning and "equally long" in warning


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("wave_heading_deg", (0, 45)),
        ("U10", (10, 25)),
        ("Current velocity (m/s)", (0, 1)),
        ("WindSpeed_hub", (8, 12)),
        ("load case", ("intact", "damaged")),
        ("unit", ("N m", "kN m")),
        ("sim_ok", ("TRUE", "TRUE", "FALSE")),
        ("max_iter_reached", ("no", "yes")),
        ("clipped", (0, 0, 1)),
        ("redo", ("", "x")),
        ("probability", (0.1, 0.01)),
        ("exclude", ("", "", "x")),
        ("qc_flag", (0, 0, 1)),
    ],
)
def test_a_column_that_tells_runs_apart_is_named(warnings_of, name, cells):
    (warning,) = warnings_of(name, *cells)
    assert repr(name) in warning
    assert not warnings_of(name, cells[0])


@pytest.mark.parametrize("name", ["wind_force", "cpu_hours", "runtime", "time of max", "Tmax", "host", "wave length"])
def test_other_columns_draw_no_warning(warnings_of, name):
    assert not warnings_of(name, *range(100, 220))


@pytest.mark.parametrize(
    ("name", "wrong", "right", "environment"),
    [
        ("unit", "kN m", "Nm", ""),
        ("MomentUnits", "kN-m", "N.m", ""),
        ("hs_unit", "ft", "metres", ""),
        ("unit of Tp", "Hz", "s", ""),
        ("period type", "Tz", "Tp", ""),
        ("scale", 0.02, 1, ""),
        ("model scale", "1:50", "full", ""),
        ("sim_ok", "FALSE", "TRUE", ""),
        ("depth", 1330, 133, "depth = 133"),
        ("Water depth [ft]", 133, 436, "depth = 133"),
        ("gamma", 1, 3.3, "gamma = 3.3"),
        ("spectrum", "JONSWAP", "PM", 'spectrum = "pierson-moskowitz"'),
    ],
)
def test_a_column_of_one_value_is_held_against_the_study(warnings_of, name, wrong, right, environment):
    (warning,) = warnings_of(name, wrong, environment=environment)
    assert repr(name) in warning
    assert not warnings_of(name, right, environment=environment)


@pytest.mark.parametrize("name", ["depth", "gamma", "current", "wind_unit"])
def test_what_the_study_leaves_open_is_not_contradicted(warnings_of, name):
    assert not warnings_of(name, 2)


@pytest.mark.parametrize("rows", [None, ["4,14,1,71.234", "5,15,2,83.456", "6,17,3,95.678"]], ids=["survey", "swell"])
def test_swapped_hs_and_tp_are_named(tmp_path, rows):
    rows = rows or [",".join(line.split(",")[at] for at in (1, 2, 3, 6)) for line in RUNS[1:]]
    for header, count in (("hs,tp", 0), ("tp,hs", 1)):
        (tmp_path / "runs.csv").write_text("\n".join([f"{header},seed,moment", *rows, ""]))
        assert sum("changed places" in warning for warning in read_runs(tmp_path / "runs.csv").warnings) == count


@pytest.mark.parametrize(
    ("name", "cells", "said"),
    [
        ("speed_kn", (12, 12), "forward speed"),
        ("Froude number", (0.2, 0.2), "forward speed"),
        ("draught", (21, 15), "differs between rows"),
        ("speed_kn", (0, "0.0"), ""),
        ("draught", (21, 21), ""),
    ],
)
def test_an_rao_table_s_speed_and_draught_are_named(tmp_path, name, cells, said):
    (tmp_path / "r.csv").write_text(
        f"period_s,amplitude,{name}\n4,35,{cells[0]}\n12,180,{cells[1]}\n30,60,{cells[1]}\n"
    )
    warnings = read_rao(tmp_path / "r.csv").warnings
    assert [repr(name) in warning and said in warning for warning in warnings] == [True] * bool(said)


def test_weights_that_no_plan_gave_are_named(warnings_of, tmp_path):
    warnings_of("notes", "")
    runs = tmp_path / "runs.csv"
    runs.write_text(runs.read_text().replace("survey,,", ",0.2,", 9).replace("survey,,", ",0.1,"))
    assert "weights" in load_study(tmp_path / "study.toml").structure().warnings[0]


def test_a_value_with_two_commas_shows_that_commas_group_thousands(tmp_path):
    (tmp_path / "runs.csv").write_text('hs,tp,moment\n1.5,8.5,"377,594"\n3.5,9.5,"1,215,225"\n')
    assert read_runs(tmp_path / "runs.csv").table.values["moment"].tolist() == [377594, 1215225]


def hams_file(path, *, length=1.0, first_column=made.PERIODS):
    """The made-up vessel as HAMS writes it. Its motions go as exp(-iwt), under a wave of elevation sin(kx - wt)."""
    lines = []
    for at, frequency in enumerate(first_column):
        for heading in made.HALF:
            for mode, motion in enumerate(made.motions(heading)[:, at], 1):
                solved = -1j * np.conj(motion)
                value = np.conj(solved) / (1025 * 9.80665 * length ** (2 if mode <= 3 else 3))
                numbers = (abs(value), np.angle(value, deg=True), value.real, value.imag)
                lines.append(f"{frequency:14.6E}{heading:14.6E}{mode:6}" + "".join(f"{x:14.6E}" for x in numbers))
    path.write_text("\n".join(lines) + "\n")
    return path


@pytest.mark.parametrize(
    ("name", "file", "keys"),
    [
        ("Buoy.4", {}, {}),
        ("semi.4", {"length": 20.0}, {"length_scale": 20.0}),
        ("semi.4", {"first_column": made.OMEGA}, {"frequency_unit": "rad/s"}),
    ],
)
def test_hams_s_scale_and_phase_are_undone(tmp_path, name, file, keys):
    table = read_rao(hams_file(tmp_path / name, **file), keys, depth=made.DEPTH)
    for at, dof in enumerate(made.DOFS):
        assert table.curves[dof][30][1] == approx(made.motions(30)[at] / (made.K if at > 2 else 1), rel=1e-4)
    assert table.format == "HAMS" and not list(check_long_wave_limit(table, made.DEPTH))


def test_what_a_hams_file_leaves_open_is_named(tmp_path):
    with pytest.raises(InputError, match='frequency_unit = "rad/s"'):
        read_rao(hams_file(tmp_path / "Buoy.4", first_column=made.OMEGA))
    for name, cause in (("Buoy.4", "HAMS's reference length"), ("semi.4", "If HAMS wrote")):
        table = read_rao(hams_file(tmp_path / name, length=20.0), depth=made.DEPTH)
        assert cause in next(check_long_wave_limit(table, made.DEPTH))


def test_hams_s_own_cylinder_follows_long_waves():
    table = read_rao(*real_data("results/hams/Buoy.4"))
    assert table.curves["heave"][0][1][0] == approx(1, abs=0.01)
    assert not list(check_long_wave_limit(table, None))


def with_one_name(writer, folder, values, **options):
    path = writer(folder, values=values, **options)
    for file in folder.iterdir():
        file.write_bytes(file.read_bytes().replace(b"Tension", b"Moment ").replace(b"(kN-m)", b"(kN)  "))
        file.write_bytes(file.read_bytes().replace(b"Moment  [kN]", b"Moment"))
    return read_series(path)


@pytest.mark.parametrize("writer", [writers.outb, writers.openfast_text, writers.csv, writers.direct_access])
def test_a_channel_that_is_written_twice(tmp_path, writer):
    assert with_one_name(writer, tmp_path, writers.VALUES[[0, 0]]).channel("Moment").maximum == 9
    differing = with_one_name(writer, tmp_path, writers.VALUES)
    with pytest.raises(InputError, match="'Moment#1', 'Moment#2'"):
        differing.channel("Moment")
    assert [differing.channel(f"Moment#{number}").maximum for number in (1, 2)] == [9, 2]


def test_an_invalid_copy_of_a_channel_is_passed_over(tmp_path):
    assert (
        with_one_name(writers.outb, tmp_path, writers.VALUES, units=("INVALID", "(kN)")).channel("Moment").maximum == 2
    )


def test_time_may_be_written_twice(tmp_path):
    (tmp_path / "run.out").write_text("Time\tTension\tTime\n(s)\t(kN)\t(s)\n0.0\t3\t0.000E+00\n0.5\t4\t5.000E-01\n")
    assert read_series(tmp_path / "run.out").channel("Tension").maximum == 4
