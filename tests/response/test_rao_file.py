import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from environment.errors import InputError
from response.rao_file import read_rao

HEADER = ["dof", "heading_deg", "omega_rad_s", "amplitude", "phase_deg"]
ROWS = [
    ["heave", "0", "0.2", "1.000", "0"],
    ["heave", "0", "0.8", "0.500", "90"],
    ["heave", "0", "0.8", "0.5", "-270"],
    ["Pitch", "22.5", "0.3", "2.125", "180"],
    ["pitch", "22.5", "0.6", "0.250", "-90"],
]
CLEAN = "\n".join(",".join(row) for row in [HEADER, *ROWS]) + "\n"


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("rao") / "vessel.csv"

    def read_text(text):
        path.write_text(text, encoding="utf-8")
        return read_rao(path)

    return read_text


@given(rows=st.permutations(ROWS), order=st.permutations(range(5)), european=st.booleans())
def test_any_order_gives_the_same_curves(read, rows, order, european):
    text = "\n".join(",".join(row[at] for at in order) for row in [HEADER, *rows])
    table = read(text.replace(",", ";").replace(".", ",") if european else text)
    assert table.name == "vessel.csv"
    assert {dof: list(curves) for dof, curves in table.curves.items()} == {"heave": [0], "pitch": [22.5]}
    np.testing.assert_allclose(table.curves["heave"][0], [[0.2, 0.8], [1, 0.5j]])
    np.testing.assert_allclose(table.curves["pitch"][22.5], [[0.3, 0.6], [-2.125, -0.25j]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "heave,0,0.2,1.1,0", "line 7.*line 2 with another value"),
        (CLEAN + "heaving,0,0.4,1,0", "line 7.*surge, sway"),
        (CLEAN + "heave,0,0.4,-1,0", "line 7.*negative"),
        (CLEAN + "heave,0,-0.4,1,0", "line 7.*negative"),
        (CLEAN + "heave,0,0.4,1,nan", "line 7.*finite"),
        (CLEAN + "heave,0,0.4,1", "line 7.*cut off"),
        (CLEAN + "heave,10,0.4,1,0", "line 7.*one frequency only"),
        (CLEAN.replace("omega_rad_s", "period_s"), "no column is named omega_rad_s"),
        (CLEAN.replace("phase_deg", "phase_deg\n-,deg,Hz,-,deg"), "omega_rad_s in Hz"),
        (",".join(HEADER), "no rows"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=rf"vessel\.csv.*{message}"):
        read(text)
