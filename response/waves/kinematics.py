"""Wave kinematics at every depth from a few coarse time series.

The velocity profile of every frequency in a band is expanded in Chebyshev polynomials of
1/√(1 − z/L), so a dozen series serve all depths, and a stretched height needs no table look-up. The series come from
an inverse FFT at a coarse step; kernels interpolate them, and their derivatives, to their own.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.chebyshev import chebvander
from numpy.typing import NDArray
from scipy.fft import irfft, next_fast_len

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum
from response.time_domain.lanes import LANES
from response.waves.linear import Complex, EqualArea, WaveTrain, depth_profile, fade_in, random_waves, surface_velocity

Single = NDArray[np.float32]
Amplitudes = NDArray[np.complex64]
TAPS = 8
LEAD = TAPS // 2 - 1  # samples before t = 0, so that t = 0 is the earlier of the two middle taps
PROFILE_TOLERANCE = 0.003


@dataclass(frozen=True)
class Band:
    """Frequencies up to four times the peak's: π, 2π or 4π rad/s."""

    octave: int

    @classmethod
    def holding(cls, period: float) -> "Band":
        return cls(0 if period >= 8 else 1 if period >= 4 else 2)

    @property
    def highest(self) -> float:
        return np.pi * 2**self.octave

    @property
    def step(self) -> float:
        """Four samples to the shortest period."""
        return np.pi / (2 * self.highest)


@dataclass(frozen=True)
class Sampling:
    """The record of a run's waves. It is at least as long as asked, so the waves never repeat."""

    band: Band
    samples: int

    @classmethod
    def covering(cls, duration: float, band: Band) -> "Sampling":
        return cls(band, 4 * next_fast_len(int(duration / band.step + TAPS) // 4 + 1, real=True))

    @property
    def omega(self) -> Array:
        return 2 * np.pi / (self.samples * self.band.step) * np.arange(1, self.samples // 4 + 1, dtype=float)

    def waves(
        self, spectrum: Spectrum, *, hs: float, tp: float, seed: int, equal_area: EqualArea | None = None
    ) -> WaveTrain:
        return (equal_area.waves if equal_area else random_waves)(spectrum, self.omega, hs=hs, tp=tp, seed=seed)

    def trains(
        self, spectrum: Spectrum, states: SeaStates, seeds: Integers, equal_area: EqualArea | None = None
    ) -> list[WaveTrain]:
        """The waves of each run."""
        runs = zip(states.rows(), seeds.tolist(), strict=True)
        return [self.waves(spectrum, hs=each.hs, tp=each.tp, seed=seed, equal_area=equal_area) for each, seed in runs]

    def synthesise(self, trains: Sequence[WaveTrain], transfer: Complex) -> Single:
        """Series [row of transfer, sample, lane], from `LEAD` samples before t = 0. Spare lanes are calm."""
        amplitudes = in_lanes([train.amplitude for train in trains])
        return self.transform(((amplitudes, gain) for gain in transfer), len(transfer))

    def transform(self, products: Iterable[tuple[Amplitudes, Array | Complex | float]], count: int) -> Single:
        """As `synthesise`, from `count` pairs of amplitudes [frequency, lane] and a gain at each frequency."""
        earlier = np.exp(-1j * self.omega * LEAD * self.band.step) / 2
        coefficients = np.zeros((self.samples // 2 + 1, LANES), np.complex64)
        series = np.empty((count, self.samples, LANES), np.float32)
        for row, (amplitudes, gain) in zip(range(count), products, strict=True):
            gains = (gain * earlier).astype(np.complex64)
            np.multiply(amplitudes, gains[:, None], out=coefficients[1 : len(gains) + 1])
            series[row] = irfft(coefficients, self.samples, axis=0, norm="forward")
        return series


def fade_series_in(series: Single, step: float, ramp: float) -> None:
    """In place, over the first `ramp` seconds."""
    rising = min(int(ramp / step) + TAPS, series.shape[1])
    series[:, :rising] *= fade_in(step * (np.arange(rising) - LEAD), ramp).astype(np.float32)[:, None]


def in_lanes(runs: Sequence[Complex] | Amplitudes) -> Amplitudes:
    """Each run's values at the frequencies, as [frequency, lane]."""
    amplitudes = np.zeros((len(runs[0]), LANES), np.complex64)
    for lane, values in enumerate(runs):
        amplitudes[:, lane] = values
    return amplitudes


@dataclass(frozen=True)
class ProfileBasis:
    """Chebyshev polynomials in x = gain/√(1 − z/length) + shift, which runs from −1 at the seabed to 1 at z = 0."""

    depth: float
    length: float
    terms: int

    @classmethod
    def fitted(cls, depth: float, band: Band) -> "ProfileBasis":
        """The fewest terms that meet the tolerance over the lower half of the band, where the energy is."""
        omega = np.geomspace(0.1, band.highest / 2, 30)
        for terms in range(4, 33):
            bases = [cls(depth, length, terms) for length in np.geomspace(0.5, 200, 14).tolist()]
            errors = [basis._error(omega) for basis in bases]
            if min(errors) < PROFILE_TOLERANCE:
                break
        return bases[int(np.argmin(errors))]

    @property
    def gain(self) -> float:
        return 2 / (1 - (1 + self.depth / self.length) ** -0.5)

    @property
    def shift(self) -> float:
        return 1 - self.gain

    def polynomials(self, z: Array) -> Array:
        return chebvander(self.gain / np.sqrt(1 - z / self.length) + self.shift, self.terms - 1)

    def transfer(self, omega: Array) -> Array:
        """Each term's coefficient in the velocity, per metre of elevation, as [term, frequency]."""
        z, weight = self._samples()
        projector = np.linalg.pinv(weight * self.polynomials(z)) * weight.T
        return projector @ depth_profile(omega, z, self.depth) * surface_velocity(omega, self.depth)

    def _samples(self) -> tuple[Array, Array]:
        """Heights, and weights that make a sum of squares an integral over the depth."""
        z = -self.length * np.expm1(np.linspace(0, 1, 120) ** 1.5 * np.log1p(self.depth / self.length))
        return z, np.sqrt(-np.gradient(z))[:, None]

    def _error(self, omega: Array) -> float:
        z, weight = self._samples()
        exact = weight * depth_profile(omega, z, self.depth) * surface_velocity(omega, self.depth)
        error = weight * self.polynomials(z) @ self.transfer(omega) - exact
        return float(np.max(np.linalg.norm(error, axis=0) / np.linalg.norm(exact, axis=0)))


@cache
def interpolation_taps(step: float, substeps: int) -> Single:
    """Lagrange weights [derivative, substep, tap], for times between the two middle taps."""
    nodes = np.arange(TAPS) - LEAD
    taps = np.empty((3, substeps, TAPS), np.float32)
    for tap, node in enumerate(nodes):
        basis = Polynomial.fromroots(np.delete(nodes, tap))
        for order in range(3):
            taps[order, :, tap] = basis.deriv(order)(np.arange(substeps) / substeps) / basis(node) / step**order
    return taps
