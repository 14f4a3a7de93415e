import pytest
from pytest import approx

from environment.steepness import WARNING_MARGIN, is_too_steep, limiting_hs, limiting_period, steepness


@pytest.mark.parametrize(
    ("kind", "period", "limit"),
    [
        ("tp", 5.0, 1 / 15),
        ("tp", 11.5, (1 / 15 + 1 / 25) / 2),
        ("tp", 15.0, 1 / 25),
        ("tz", 6.0, 1 / 10),
        ("tz", 14.0, 1 / 15),
    ],
)
def test_the_limit_is_that_of_dnv_rp_c205(kind, period, limit):
    hs = limiting_hs(period, kind)
    assert steepness(hs, period) == approx(limit)
    assert limiting_period(hs, kind) == approx(period, rel=1e-4)
    assert not is_too_steep(0.99 * WARNING_MARGIN * hs, period, kind)
    assert is_too_steep(1.01 * WARNING_MARGIN * hs, period, kind)
