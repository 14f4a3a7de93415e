import numpy as np
import pytest
from pytest import approx

from environment.errors import InputError
from longterm.examples import FOLDER
from response.rao_file import RaoTable, read_rao
from response.vessel import Vessel
from response.waves import wavenumber

SEMI = read_rao(FOLDER / "drilling-riser" / "semi_rao.csv")


@pytest.mark.parametrize("heading", [0, 22.5, 45, 90, 135, 180, 270, -45])
def test_in_long_waves_the_vessel_follows_the_water_from_any_heading(heading):
    omega = np.array([0.25])
    displacement, tilt = Vessel(rao=SEMI, heading_deg=heading).transfer(omega, depth=300.0)[:, 0]
    # The elevation is cos(wt - kx): a particle moves as sin(wt), and the surface's normal leans as -k sin(wt).
    assert displacement == approx(-0.9j, abs=0.1)
    assert tilt / wavenumber(omega, 300.0)[0] == approx(0.55j, abs=0.2)


def test_between_headings_the_rao_is_interpolated_and_past_its_frequencies_it_ends():
    omega = np.array([0.4, 0.8])
    curves = {0.0: (omega, np.array([1, 1], complex)), 90.0: (omega, np.array([3, 3], complex))}
    table = RaoTable(name="made.csv", curves={"surge": curves, "sway": curves})
    displacement, tilt = Vessel(rao=table, heading_deg=45).transfer(np.array([0.1, 0.6, 0.9]), depth=100.0)
    assert displacement == approx([2 * np.sqrt(2), 2 * np.sqrt(2), 0])
    assert not tilt.any()
    with pytest.raises(InputError, match=r"made\.csv has surge for headings 0° to 90°"):
        Vessel(rao=table, heading_deg=120)
    with pytest.raises(InputError, match="has no sway"):
        Vessel(rao=RaoTable(name="made.csv", curves={"surge": curves}), heading_deg=45)
