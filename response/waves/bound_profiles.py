"""How the velocity of a bound wave falls with depth, for any wavenumber, from a few polynomials of that wavenumber."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebpts1, chebval

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from response.waves.kinematics import ProfileBasis, Single
from response.waves.linear import surface_velocity

TOLERANCE = 5e-4  # of the velocity at still water, at any depth and wavenumber


@dataclass(frozen=True)
class BoundProfiles:
    """The terms of cosh K(z + d)/cosh Kd in a `ProfileBasis`, as Chebyshev series in gain/√(1 + K length) + shift."""

    length: float
    gain: float
    to_terms: Single  # [term, polynomial]
    error: float

    @property
    def shift(self) -> float:
        return 1 - self.gain


@lru_cache(maxsize=32)
def bound_profiles(basis: ProfileBasis, largest_wavenumber: float) -> BoundProfiles:
    """The fewest polynomials, in twos, that meet the tolerance."""
    lengths = np.geomspace(0.01, 3, 12) * basis.depth
    for count in range(6, 65, 2):
        best = min((_fit(basis, largest_wavenumber, float(each), count) for each in lengths), key=lambda fit: fit.error)
        if best.error < TOLERANCE:
            break
    return best


def _fit(basis: ProfileBasis, largest_wavenumber: float, length: float, count: int) -> BoundProfiles:
    gain, x = 2 / (1 - (1 + largest_wavenumber * length) ** -0.5), chebpts1(160)
    exact = _terms(basis, ((gain / (x - 1 + gain)) ** 2 - 1) / length)
    series = chebfit(x, exact.T, count - 1)
    z = -basis.depth * np.linspace(0, 1, 40) ** 3
    error = np.abs(basis.polynomials(z) @ (chebval(x, series) - exact)).max()
    return BoundProfiles(length, gain, np.ascontiguousarray(series.T, np.float32), float(error))


def _terms(basis: ProfileBasis, k: Array) -> Array:
    """A bound wave has the profile of the free wave of its length."""
    omega = np.sqrt(GRAVITY * k * np.tanh(k * basis.depth))
    return basis.transfer(omega) / surface_velocity(omega, basis.depth)
