import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from environment.spectra.shapes import Jonswap, PiersonMoskowitz, Torsethaugen
from tests.shared import reference

WAVES = reference("waves")
CASES = [
    *((PiersonMoskowitz(), case, "pierson_moskowitz") for case in WAVES["pierson_moskowitz"]["cases"]),
    *((Jonswap(), case, "jonswap") for case in WAVES["jonswap"]["gamma_by_rule"]),
    *((Jonswap(case["gamma"]), case, "jonswap") for case in WAVES["jonswap"]["gamma_fixed"]),
    *((Torsethaugen(), case, "torsethaugen") for case in WAVES["torsethaugen"]["cases"]),
]


def moment(spectrum, order, hs, tp):
    edges = [0.01, np.pi / tp, 2 * np.pi / tp, 4 * np.pi / tp, 30, np.inf]
    pieces = itertools.pairwise(edges)
    return sum(quad(lambda w: w**order * spectrum.density(w, hs, tp), *piece)[0] for piece in pieces)


@pytest.mark.parametrize(("spectrum", "case", "name"), CASES)
def test_densities_and_periods_meet_the_reference(spectrum, case, name):
    rtol = WAVES[name]["rtol"]
    assert spectrum.density(np.array(case["w"]), case["Hs"], case["Tp"]) == approx(case["S"], rel=rtol)
    if "Tm01_Tm02" in case:
        assert spectrum.mean_periods(case["Hs"], case["Tp"]) == approx(case["Tm01_Tm02"], rel=rtol)


@pytest.mark.parametrize("spectrum", [PiersonMoskowitz(), Torsethaugen()])
@pytest.mark.parametrize(("hs", "tp"), [(1.0, 6.5), (3.0, 14.0), (6.0, 8.5), (15.0, 17.0)])
def test_mean_periods_are_those_of_the_moments(spectrum, hs, tp):
    m0, m1, m2 = (moment(spectrum, order, hs, tp) for order in range(3))
    periods = np.ravel(spectrum.mean_periods(np.array([hs]), np.array([tp])))
    assert periods == approx([2 * np.pi * m0 / m1, 2 * np.pi * np.sqrt(m0 / m2)], rel=2e-3)


@pytest.mark.parametrize("spectrum", [PiersonMoskowitz(), Jonswap(), Jonswap(3.3)])
def test_an_energy_period_gives_back_its_peak_period(spectrum):
    te = 2 * np.pi * moment(spectrum, -1, 9.0, 12.0) / moment(spectrum, 0, 9.0, 12.0)
    assert spectrum.peak_period(np.array([9.0]), np.array([te]), "te") == approx([12.0], rel=1e-3)


@given(st.floats(0.05, 25), st.floats(2, 30), st.sampled_from([PiersonMoskowitz(), Jonswap(), Jonswap(2.0)]))
def test_tz_gives_back_its_peak_period(hs, tp, spectrum):
    assert spectrum.peak_period(hs, spectrum.mean_periods(hs, tp)[1], "tz") == approx(tp, rel=1e-5)


@given(st.floats(0.05, 25), st.floats(4, 30), st.sampled_from([PiersonMoskowitz(), Jonswap(), Torsethaugen()]))
def test_every_spectrum_holds_its_hs(hs, tp, spectrum):
    omega = np.geomspace(0.02, 100, 5000)
    assert 4 * np.sqrt(np.trapezoid(spectrum.density(omega, hs, tp), omega)) == approx(hs, rel=0.02)
