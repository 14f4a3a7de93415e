"""Linear long-crested waves in finite depth. z points up from still water, and the waves travel along +x."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from environment.common.arrays import Array, Values
from environment.common.constants import GRAVITY
from environment.spectra.shapes import Spectrum

Complex = NDArray[np.complex128]
LEFT_OUT = 0.0025  # of the variance, that equal-area components may drop at each end by default


def wavenumber(omega: Values, depth: float) -> Array:
    """The root k of omega² = g k tanh(k depth).

    >>> round(float(2 * np.pi / wavenumber(2 * np.pi / 10, 1000.0)), 1)
    156.1
    """
    deep = np.square(omega) * depth / GRAVITY
    kd = deep / np.sqrt(np.tanh(deep))
    for _ in range(4):  # Newton's method, from Eckart's (1952) estimate, which is within 5%
        tanh = np.tanh(kd)
        kd = kd - (kd * tanh - deep) / (tanh + kd * (1 - tanh**2))
    return kd / depth


def linear_wavelength(period: float, depth: float) -> float:
    return float(2 * np.pi / wavenumber(2 * np.pi / period, depth))


def cosh_profile(k: Array, z: Array, depth: float) -> Array:
    """cosh k(z + d)/cosh kd, as [z, wavenumber], in a form that cannot overflow."""
    direct = np.exp(k * z[:, None])
    reflected = np.exp(-k * (z[:, None] + 2 * depth))
    return (direct + reflected) / (1 + np.exp(-2 * k * depth))


def depth_profile(omega: Array, z: Array, depth: float) -> Array:
    """Horizontal velocity at z ≤ 0 over that at still water, as [z, frequency]."""
    return cosh_profile(wavenumber(omega, depth), z, depth)


def surface_velocity(omega: Array, depth: float) -> Array:
    """Horizontal velocity at still water per metre of elevation, with which it is in phase."""
    return omega / np.tanh(wavenumber(omega, depth) * depth)


def horizontal_velocity(omega: Array, z: Array, depth: float) -> Array:
    """Per metre of elevation, as [z, frequency]. Above still water it is held at its value there."""
    return depth_profile(omega, np.minimum(z, 0.0), depth) * surface_velocity(omega, depth)


def vertical_velocity(omega: Array, z: Array, depth: float) -> Complex:
    """i omega sinh k(z + d)/sinh kd, as [z, frequency]."""
    k, z = wavenumber(omega, depth), z[:, None]
    return 1j * omega * np.exp(k * z) * np.expm1(-2 * k * (z + depth)) / np.expm1(-2 * k * depth)


@dataclass(frozen=True)
class WaveTrain:
    """The elevation at x = 0 is the real part of the sum of amplitude × exp(i omega t)."""

    omega: Array
    amplitude: Complex


def random_waves(spectrum: Spectrum, omega: Array, *, hs: float, tp: float, seed: int) -> WaveTrain:
    """A Gaussian sea at frequencies that are 1, 2, 3, ... times the first. It repeats with the first's period.

    Amplitudes are random as well as phases; fixed ones understate the scatter (Tucker et al., 1984).
    """
    normal = np.random.default_rng(seed).standard_normal(2 * len(omega)).view(np.complex128)
    return WaveTrain(omega, normal * np.sqrt(spectrum.density(omega, hs, tp) * omega[0]))


@dataclass(frozen=True, kw_only=True)
class EqualArea:
    """Waves of one amplitude and random phase, each in the middle of a band that holds its share of the variance."""

    components: int
    periods: tuple[float, float] | None = None  # the shortest and longest that count

    def waves(self, spectrum: Spectrum, omega: Array, *, hs: float, tp: float, seed: int) -> WaveTrain:
        """As `random_waves`. Each takes the nearest frequency. Any that meet there become one, of their energy."""
        spacing = omega[0]
        tops = omega + spacing / 2
        below = np.cumsum(spectrum.density(omega, hs, tp)) * spacing
        # A second peak, of swell or wind sea, may lie outside the range that holds a single one.
        slow, fast = 2 * np.pi / np.interp(below[-1] * np.array([LEFT_OUT, 1 - LEFT_OUT]), below, tops)
        shortest, longest = self.periods or (min(tp / 5, fast), max(2 * tp, slow))
        ends = np.clip([2 * np.pi / longest, 2 * np.pi / shortest], spacing, omega[-1])
        least, most = np.interp(ends, tops, below)
        shares = np.linspace(least, most, self.components + 1)
        inner = np.interp(shares[1:-1], below, tops)
        edges = np.clip(np.r_[ends[0], inner, ends[1]], *ends)
        middles = (edges[1:] + edges[:-1]) / 2
        places, counts = np.unique(np.rint(middles / spacing).astype(int) - 1, return_counts=True)
        phases = np.exp(2j * np.pi * np.random.default_rng(seed).random(len(places)))
        amplitude = np.zeros(len(omega), complex)
        amplitude[places] = np.sqrt(2 * (shares[1] - shares[0]) * counts) * phases
        return WaveTrain(omega, amplitude)


def fade_in(t: Array, duration: float) -> Array:
    """Rises from 0 at t = 0 to 1 at the duration, with no jump in its first two derivatives."""
    turn = 2 * np.pi * np.clip(t / duration, 0, 1)
    return (turn - np.sin(turn)) / (2 * np.pi)
