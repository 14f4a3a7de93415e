"""The second-order part of an irregular sea in finite depth, at x = y = 0. Sharma and Dean (1981)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebpts1, chebval
from numpy.typing import NDArray

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from response.time_domain.lanes import LANES
from response.waves.kinematics import Band, ProfileBasis, Single
from response.waves.linear import Complex, WaveTrain, surface_velocity, wavenumber
from response.waves.pairs import sum_pairs, wave_table

TOLERANCE = 5e-4  # of the velocity at still water, at any depth and wavenumber
MOST_COMPONENTS = 50_000  # below the cutoff. The cost grows as their square.
NEGLIGIBLE = 1e-7  # of the largest amplitude. Products of smaller ones are subnormal in float32, and slow.
MEAN_OVER_PEAK_PERIOD = 0.834  # Tm01/Tp of a JONSWAP spectrum with a peak factor of 3.3
HIGHEST_URSELL = 0.33  # Hs/(k² d³). From here a shallow wave of height 2 Hs has a second crest in its trough.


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
    """How a bound wave's velocity falls with depth, by the fewest polynomials, in twos, that meet the tolerance."""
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


def cutoff(hs: float, tp: float) -> float:
    """The frequency up to which linear waves interact: √(2g/Hs), after Stansberg et al. (2008).

    Under Hs 2 m it is held at π rad/s or four times the peak frequency, whichever is higher.

    >>> round(cutoff(10.0, 13.0), 2), round(cutoff(0.01, 10.0), 2)
    (1.4, 3.14)
    """
    highest = max(np.pi, 8 * np.pi / tp)
    return float(min(np.sqrt(2 * GRAVITY / hs), highest) if hs > 0 else highest)


@lru_cache(maxsize=32)
def second_order_basis(depth: float, band: Band) -> ProfileBasis:
    """A basis that holds over the whole band, where that of linear waves holds over its lower half.

    Short waves carry little energy, but riding on long ones they make most of the second-order velocity near the
    surface. In a low sea the basis of linear waves misses over a tenth of it.
    """
    return ProfileBasis.fitted(depth, Band(band.octave + 1))


def check_second_order(hs: float, tp: float, depth: float) -> Iterator[Diagnostic]:
    """Why this water is too shallow for second-order theory. Steepness is judged for every kind of wave alike."""
    state = f"the sea state Hs {hs:.3g} m, Tp {tp:.3g} s"
    ursell = hs / (float(wavenumber(2 * np.pi / (MEAN_OVER_PEAK_PERIOD * tp), depth)) ** 2 * depth**3)
    if ursell > HIGHEST_URSELL:
        yield Diagnostic(
            "ursell-number",
            f"{state} has an Ursell number of {ursell:.2g} in {depth:g} m of water, above {HIGHEST_URSELL:g}: too "
            "shallow for second-order waves, which then have false crests in their troughs and wrong velocities.",
        )


class SecondOrder:
    """Bound waves at frequencies `omega`, which are 1, 2, 3, ... times the first. Threads may share one."""

    def __init__(self, omega: Array, basis: ProfileBasis) -> None:
        self.omega, self.basis = omega, basis
        self._k = wavenumber(omega, basis.depth)
        self._profiles = bound_profiles(basis, 2 * float(self._k[-1]))

    def amplitudes(
        self, trains: Sequence[WaveTrain], cutoffs: Sequence[float], directions: Sequence[Array] | None = None
    ) -> NDArray[np.complex64]:
        """The second-order part alone, as [series, frequency, run], in the convention of `WaveTrain`.

        The series are the elevation, the terms of the x velocity in the basis, and with directions (radians from x,
        one for each frequency of each run) those of the y velocity. There is no constant, and no sum above the last
        frequency.
        """
        counts = [self._interacting(highest) for highest in cutoffs]
        series = 1 + self.basis.terms * (1 if directions is None else 2)
        bound = np.zeros((series, len(self.omega), len(trains)), np.complex64)
        for run, (train, count) in enumerate(zip(trains, counts, strict=True)):
            direction = np.zeros(count) if directions is None else directions[run][:count]
            self._fill(bound[:, :, run], train.amplitude[:count], direction)
        return bound

    def _interacting(self, highest: float) -> int:
        count = int(np.searchsorted(self.omega, highest, side="right"))
        if count > MOST_COMPONENTS:
            hours = 2 * np.pi / self.omega[0] / 3600
            raise InputError(
                f"a run of {hours:.3g} hours is too long for second-order waves: {count:,} components would interact, "
                f"and the limit is {MOST_COMPONENTS:,}. Keep runs in this sea state under "
                f"{int(hours * MOST_COMPONENTS / count)} hours and use more seeds, or use linear waves."
            )
        return count

    def _fill(self, bound: NDArray[np.complex64], amplitude: Complex, direction: Array) -> None:
        size = np.abs(amplitude)
        if not size.any():
            return
        is_small = size < NEGLIGIBLE * size.max()
        multiples, count = 1 + np.flatnonzero(~is_small), len(amplitude)
        lowest, highest = int(multiples[0]), int(multiples[-1])
        table = wave_table(
            np.where(is_small, 0, amplitude / size.max()), self.omega[:count], self._k[:count], direction
        )
        bound_count = min(2 * highest, len(self.omega))
        profiles = self._profiles
        shape = (float(self.basis.depth), profiles.length, profiles.gain, profiles.shift)
        out = np.empty((-(-bound_count // LANES), len(bound), 2, LANES), np.float32)
        sum_pairs(table, (lowest, highest), float(self.omega[0]), shape, profiles.to_terms, out)
        out *= size.max() ** 2
        real, imaginary = out.transpose(2, 1, 0, 3).reshape(2, len(bound), -1)
        bound.real[:, :bound_count] = real[:, :bound_count]
        bound.imag[:, :bound_count] = imaginary[:, :bound_count]
