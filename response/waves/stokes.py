"""Regular waves of fifth order, after Fenton (1985), with no mean current at any fixed point below the troughs.

The expansion is in epsilon = k × height/2. Its coefficients keep Fenton's names, and are functions of S = sech 2kd.
"""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial.polynomial import polyval

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.waves.linear import cosh_profile, linear_wavelength

HARMONICS = np.arange(1, 6)
DEEP = 20.0  # beyond this kd, no coefficient changes in float64
NEAR_BREAKING = 0.8  # of the breaking height
ACCURATE_URSELL = 26.0  # the crest velocity is about 5% low here
HIGHEST_URSELL = 40.0


class StokesWave:
    """The elevation at x = 0 is the sum of elevation[j] cos((j + 1) omega t).

    >>> wave = StokesWave(30.0, 15.0, 100.0)
    >>> round(wave.wavelength, 1), round(wave.crest, 2)
    (358.3, 17.72)
    """

    def __init__(self, height: float, period: float, depth: float) -> None:
        if not all(0 < value < np.inf for value in (height, period, depth)):
            raise InputError(f"{_describe(height, period, depth)}: each of the three must be finite and above zero.")
        self.height, self.period, self.depth = height, period, depth
        self._k = _fifth_order_wavenumber(height, period, depth)
        self._kd, self._epsilon = min(self._k * depth, DEEP), self._k * height / 2
        self.wavelength = 2 * np.pi / self._k
        self.elevation = _elevation_harmonics(self._kd, self._epsilon) / self._k
        self.crest = float(self.elevation.sum())
        if _has_secondary_crest(self.elevation):
            raise _too_shallow(height, period, depth, "its series has a secondary crest in the trough")

    def velocity(self, z: Array) -> Array:
        """Amplitudes [z, harmonic] of the horizontal velocity, in phase with the elevation's, up to the crest."""
        profile = cosh_profile(HARMONICS * self._k, np.asarray(z, float), self.depth)
        potential = _potential_harmonics(self._kd, self._epsilon) * np.cosh(HARMONICS * self._kd)
        return np.sqrt(GRAVITY / self._k * np.tanh(self._kd)) * HARMONICS * potential * profile


def breaking_height(wavelength: float, depth: float) -> float:
    """The highest steady wave of this length: Fenton's (1990) fit to the solutions of Williams (1981).

    >>> round(breaking_height(100.0, 5000.0), 1), round(breaking_height(1e6, 10.0), 1)
    (14.1, 8.3)
    """
    length = wavelength / depth
    above = polyval(length, (0, 0.141063, 0.0095721, 0.0077829))
    return float(depth * above / polyval(length, (1, 0.0788340, 0.0317567, 0.0093407)))


def check_regular_wave(height: float, period: float, depth: float, *, is_linear: bool) -> Iterator[Diagnostic]:
    """Diagnostics of a wave outside the range of linear or of fifth-order theory. It never raises."""
    if not all(0 < value < np.inf for value in (height, period, depth)):
        return
    wave, ursell = _describe(height, period, depth), _ursell_number(height, period, depth)
    try:
        wavelength = linear_wavelength(period, depth) if is_linear else StokesWave(height, period, depth).wavelength
    except InputError as refusal:
        yield Diagnostic("no-stokes-wave", str(refusal))
        return
    theory, limit = "linear theory" if is_linear else "fifth-order theory", breaking_height(wavelength, depth)
    if height > limit:
        yield Diagnostic(
            "breaking-wave",
            f"{wave} is a breaking wave: the limit at its length is {limit:.3g} m. It is outside {theory}, and no "
            "slamming load is included.",
        )
    elif height > NEAR_BREAKING * limit:
        yield Diagnostic(
            "near-breaking-wave",
            f"{wave} is near breaking, at {height / limit:.0%} of the limit for its length, where {theory} "
            "understates the crest and the velocity in it.",
        )
    if ursell > ACCURATE_URSELL:
        yield Diagnostic(
            "ursell-number",
            f"{wave} has an Ursell number of {ursell:.3g}, above {ACCURATE_URSELL:g}: the water is too shallow for "
            f"{theory} to be accurate. Check the loads with a stream-function wave.",
        )


def _describe(height: float, period: float, depth: float) -> str:
    return f"a wave of height {height:g} m and period {period:g} s in {depth:g} m of water"


def _ursell_number(height: float, period: float, depth: float) -> float:
    return height * linear_wavelength(period, depth) ** 2 / depth**3


def _too_shallow(height: float, period: float, depth: float, symptom: str) -> InputError:
    return InputError(
        f"{_describe(height, period, depth)} is in water too shallow for Stokes fifth-order theory: {symptom} (Ursell "
        f"number {_ursell_number(height, period, depth):.3g}). Use a lower or a shorter wave."
    )


def _breaking(height: float, period: float, depth: float) -> InputError:
    return InputError(
        f"{_describe(height, period, depth)} is past the breaking limit, so there is no such Stokes wave. Use a lower "
        "wave, or a longer period if the water is deep."
    )


def _fifth_order_wavenumber(height: float, period: float, depth: float) -> float:
    """The root of the dispersion relation nearest to the linear one. Refuses a wave that the theory cannot give."""
    from scipy.optimize import brentq

    def excess_frequency(k: float) -> float:
        celerity = _celerity(min(k * depth, DEEP), k * height / 2)
        return np.sqrt(GRAVITY * k) * celerity * period / (2 * np.pi) - 1

    linear = 2 * np.pi / linear_wavelength(period, depth)
    trials = (linear * np.linspace(1.001, 0.7, 31)).tolist()  # no steady wave is 40% longer than the linear one
    if height > breaking_height(2 * np.pi / trials[-1], depth):
        raise _breaking(height, period, depth)
    if _ursell_number(height, period, depth) > HIGHEST_URSELL:
        raise _too_shallow(height, period, depth, f"its series fails above an Ursell number of {HIGHEST_URSELL:g}")
    below = next((k for k in trials if excess_frequency(k) < 0), None)
    if below is None or below == trials[0]:
        if height > breaking_height(2 * np.pi / linear, depth):
            raise _breaking(height, period, depth)
        raise _too_shallow(height, period, depth, "its wavelength does not converge")
    k = brentq(excess_frequency, below, trials[0], xtol=1e-14 * linear)
    if height > breaking_height(2 * np.pi / k, depth):
        raise _breaking(height, period, depth)
    return k


def _has_secondary_crest(elevation: Array) -> bool:
    """Whether the surface rises again between crest and trough, by over a thousandth of the height."""
    surface = np.cos(np.linspace(0, np.pi, 181)[:, None] * HARMONICS) @ elevation
    return bool(np.max(surface - np.minimum.accumulate(surface)) > 1e-3 * np.ptp(surface))


def _celerity(kd: float, epsilon: float) -> float:
    """In units of √(g/k)."""
    s = 1 / np.cosh(2 * kd)
    c2 = (2 + 7 * s**2) / (4 * (1 - s) ** 2)
    c4 = polyval(s, (4, 32, -116, -400, -71, 146)) / (32 * (1 - s) ** 5)
    return np.sqrt(np.tanh(kd)) * (1 + epsilon**2 * c2 + epsilon**4 * c4)


def _elevation_harmonics(kd: float, epsilon: float) -> Array:
    """In units of 1/k."""
    s, coth = 1 / np.cosh(2 * kd), 1 / np.tanh(kd)
    fourth = (3 + 2 * s) * (1 - s) ** 4
    fifth = (3 + 2 * s) * (4 + s) * (1 - s) ** 6
    b22 = coth * (1 + 2 * s) / (2 * (1 - s))
    b31 = -3 * polyval(s, (1, 3, 3, 2)) / (8 * (1 - s) ** 3)
    b42 = coth * polyval(s, (6, -26, -182, -204, -25, 26)) / (6 * fourth)
    b44 = coth * polyval(s, (24, 92, 122, 66, 67, 34)) / (24 * fourth)
    b53 = 9 * polyval(s, (132, 17, -2216, -5897, -6292, -2687, 194, 467, 82)) / (128 * fifth)
    b55 = 5 * polyval(s, (300, 1579, 3176, 2949, 1188, 675, 1326, 827, 130)) / (384 * fifth)
    by_order = [
        [1, 0, 0, 0, 0],
        [0, b22, 0, 0, 0],
        [b31, 0, -b31, 0, 0],
        [0, b42, 0, b44, 0],
        [-b53 - b55, 0, b53, 0, b55],
    ]
    return epsilon**HARMONICS @ np.array(by_order)


def _potential_harmonics(kd: float, epsilon: float) -> Array:
    """What multiplies cosh jk(z + d) sin j(kx − omega t), in units of √(g tanh kd/k³)."""
    s, sinh = 1 / np.cosh(2 * kd), np.sinh(kd)
    third = 8 * sinh * (1 - s) ** 3
    fifth = 32 * sinh * (3 + 2 * s) * (1 - s) ** 6
    a22 = 3 * s**2 / (2 * (1 - s) ** 2)
    a31 = polyval(s, (-4, -20, 10, -13)) / third
    a33 = polyval(s, (0, 0, -2, 11)) / third
    a42 = polyval(s, (0, 12, -14, -264, -45, -13)) / (24 * (1 - s) ** 5)
    a44 = polyval(s, (0, 0, 0, 10, -174, 291, 278)) / (48 * (3 + 2 * s) * (1 - s) ** 5)
    a51 = polyval(s, (-1184, 32, 13232, 21712, 20940, 12554, -500, -3341, -670)) / (2 * (4 + s) * fifth)
    a53 = polyval(s, (0, 4, 105, 198, -1376, -1302, -117, 58)) / fifth
    a55 = polyval(s, (0, 0, 0, -6, 272, -1552, 852, 2029, 430)) / (2 * (4 + s) * fifth)
    by_order = [
        [1 / sinh, 0, 0, 0, 0],
        [0, a22, 0, 0, 0],
        [a31, 0, a33, 0, 0],
        [0, a42, 0, a44, 0],
        [a51, 0, a53, 0, a55],
    ]
    return epsilon**HARMONICS @ np.array(by_order)
