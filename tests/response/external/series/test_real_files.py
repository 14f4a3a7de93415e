import json

import numpy as np
import pytest

from environment.errors import InputError
from response.external.series import read_series
from tests.shared import real_data

# Each file, with our name for the channel where expected.json only describes it.
NODE = "Risea63d/segment_2/node_10/displacement in z - direction"
FILES = {
    "direct-access-ts/example.tension.ts": None,
    "direct-access-ts/simo_p_out.ts": None,
    "openfast/AOC_WSt.out": None,
    "openfast/AOC_WSt.outb": None,
    "openfast/DLC1.1_0_NREL5MW_OC3_spar_0.outb": None,
    "openfast/DLC2.3_1.out": None,
    "riflex/n_elmfor.bin": "ML01/segment_1/element_1/Axial force",
    "riflex/sintef_asc_noddis.asc": NODE,
    "riflex/sintef_bin_noddis.bin": NODE,
    "sima/results_SIMA36.h5": None,
    "sima/sintef_noddis.h5": None,
}


def expectations():
    return json.loads(real_data("expected.json")[0].read_text(encoding="utf-8"))


def real(name):
    return real_data(f"results/{name}")[0]


def test_every_time_series_file_is_listed():
    assert {
        name for name, facts in expectations().items() if name.startswith("results/") and "time_step_s" in facts
    } == {f"results/{name}" for name in FILES}


@pytest.mark.parametrize("name", FILES)
def test_meets_the_expected_values(name):
    expected, file = expectations()[f"results/{name}"], read_series(real(name))
    series = file.channel(FILES[name] or expected["channel"])
    assert (len(file.names), series.values.size) == (expected["channels"], expected["samples"])
    assert series.unit == expected.get("unit", "")
    found = [series.maximum, series.minimum, series.time[0], series.time[-1], series.duration / (series.time.size - 1)]
    keys = ["max", "min", "first_time_s", "last_time_s", "time_step_s"]
    assert found == pytest.approx([expected[key] for key in keys], rel=5e-7, abs=1e-7)
    if "column" in expected:
        assert file.channel(f"column {expected['column']}").name == series.name


def test_one_riser_run_reads_alike_in_three_formats():
    names = ["riflex/sintef_asc_noddis.asc", "riflex/sintef_bin_noddis.bin", "sima/sintef_noddis.h5"]
    files = [read_series(real(name)) for name in names]
    for name in files[0].names[::17]:
        text, *others = (file.channel(name.partition("/")[2]).values for file in files)
        np.testing.assert_allclose(others, [text, text], rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize("name", [name for name in FILES if not name.endswith((".out", ".asc"))])
def test_a_cut_binary_file_is_refused(name, tmp_path):
    path = real(name)
    for key in (path.with_suffix(".key"), path.with_name(f"key_{path.stem}.txt")):
        if key.exists():
            (tmp_path / key.name).write_bytes(key.read_bytes())
    data = path.read_bytes()
    for size in (0, 3, 100, len(data) // 2 + 1, len(data) - 4):
        (tmp_path / path.name).write_bytes(data[:size])
        with pytest.raises(InputError, match="cut off"):
            read_series(tmp_path / path.name)
