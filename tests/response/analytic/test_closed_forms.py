import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from environment.sea_states import SeaStates
from environment.spectra.shapes import Jonswap, PiersonMoskowitz, Torsethaugen
from response.analytic.crest import Crest
from response.analytic.oscillator import Oscillator
from response.waves.sea import Sea
from tests.shared import reference

FORRISTALL = reference("waves")["forristall"]


@pytest.mark.parametrize("case", FORRISTALL["cases"])
def test_crests_meet_the_reference(case):
    crest = Crest(sea=Sea(depth=case["d"], spectrum=Jonswap(case["gamma"])), short_crested=case["dim"] == 3)
    maximum, rtol = crest.short_term(SeaStates(case["Hs"], case["Tp"])), FORRISTALL["rtol"]
    assert (maximum.scale / case["Hs"], maximum.shape, maximum.waves) == approx(
        (case["alpha"], case["beta"], case["N"]), rel=rtol
    )
    assert maximum.quantile(np.array([0.5, 0.9])) == approx([case["max_median"], case["max_p90"]], rel=rtol)
    assert -np.expm1(maximum.log_cdf(case["crest_at_exceedance_0_001"]) / maximum.waves) == approx(0.001, rel=10 * rtol)


@pytest.mark.parametrize("spectrum", [PiersonMoskowitz(), Jonswap(), Torsethaugen()])
@pytest.mark.parametrize(("period", "damping"), [(0.5, 0.05), (8.0, 0.002), (25.0, 0.1), (120.0, 0.7)])
def test_the_oscillator_meets_adaptive_quadrature(spectrum, period, damping):
    natural = 2 * np.pi / period
    edges = sorted([0.01, 0.3, 0.55, 1, 200, 0.98 * natural, natural, 1.02 * natural])

    def moment(order):
        def density(w):
            return (
                w**order
                * spectrum.density(w, 7.3, 11.4)
                / abs(1 - (w / natural) ** 2 + 2j * damping * w / natural) ** 2
            )

        return sum(quad(density, *piece, limit=200)[0] for piece in itertools.pairwise(edges))

    oscillator = Oscillator(spectrum=spectrum, duration=10800, natural_period=period, damping_ratio=damping)
    median = np.sqrt(2 * moment(0) * np.log(10800 / (2 * np.pi) * np.sqrt(moment(2) / moment(0)) / np.log(2)))
    maximum = oscillator.short_term(SeaStates(np.array([7.3]), np.array([11.4])))
    assert maximum.quantile(0.5) == approx([median], rel=2e-3)
    assert np.exp(maximum.log_cdf(maximum.quantile(0.3))) == approx([0.3])
