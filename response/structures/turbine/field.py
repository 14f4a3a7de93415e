"""The water's motion at any point of the plane, from a few time series.

The tower moves by a good part of a wave's length, so a profile at one x will not do. The pressure head of linear
waves is the real part of an analytic function of ζ = z − ix, which is fitted by a polynomial in (L + ζ)/(L − ζ). That
has a magnitude of at most 1 under water, so the polynomial holds the shortest waves near x = 0, loses them gradually
farther off, and never grows without bound.

The series are the terms' integrals in time. Their rate gives the head, which at z = 0 is the elevation. −g d/dζ of
them gives the velocity, as upward + i forward, and the same of their rate gives the acceleration.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from environment.common.arrays import Array
from response.waves.kinematics import Band
from response.waves.linear import Complex, wavenumber

TERMS = 14
LENGTHS = (45.0, 18.0, 8.0)  # m; L in each octave of frequencies


@dataclass(frozen=True, kw_only=True)
class WaveField:
    depth: float
    deepest: float  # the depth down to which it is fitted
    length: float  # L
    lean: float  # dx/dz of the line that it is fitted about

    @classmethod
    def around(cls, *, draft: float, pitch: float, depth: float, band: Band) -> "WaveField":
        return cls(depth=depth, deepest=min(1.1 * draft + 10, depth), length=LENGTHS[band.octave], lean=np.tan(pitch))

    @property
    def extent(self) -> float:
        """How far from x = 0 it holds the waves that load the tower."""
        return 1.25 * self.length

    def powers(self, x: Array, z: Array) -> Complex:
        """As [..., term]."""
        place = z - 1j * x
        return np.asarray(((self.length + place) / (self.length - place))[..., None] ** np.arange(TERMS))

    def transfer(self, omega: Array) -> Complex:
        """Per metre of elevation at x = 0, as [series, frequency]: each term's real part and then its imaginary."""
        x, z, _ = self._samples
        k = wavenumber(omega, self.depth)
        direct = np.exp(np.outer(z, k))
        mirrored = np.exp(-np.outer(z + 2 * self.depth, k))
        profiles = np.vstack([direct + mirrored, -1j * (direct - mirrored)]) / (1 + np.exp(-2 * k * self.depth))
        profiles *= np.exp(-1j * self.lean * np.outer(np.tile(z, 2), k))
        delays = np.exp(-1j * np.outer(x, k)) / (1j * omega)
        return np.array([np.sum(profiles * (row @ delays), axis=0) for row in self._projector])

    @cached_property
    def _samples(self) -> tuple[Array, Array, Array]:
        """x from the line, z, and weights as [z, x]. These favour the surface, and the tower's place at rest."""
        turn = np.linspace(-1.3, 1.3, 53)
        z = -self.deepest * np.linspace(0, 1, 20) ** 2
        weight = np.sqrt(np.gradient(-z) / self.deepest + 0.1 * (z == 0))[:, None] * np.cos(turn) ** 6
        return self.length * np.tan(turn), z, weight

    @cached_property
    def _projector(self) -> Array:
        """From the function's real and then its imaginary parts at the samples, as [series, 2 z, x]."""
        x, z, weight = self._samples
        powers = self.powers(x + self.lean * z[:, None], z[:, None])
        terms = (powers[..., None] * [1, 1j]).reshape(-1, 2 * TERMS)
        weights = np.tile(weight.ravel(), 2)
        fit = np.linalg.pinv(weights[:, None] * np.vstack([terms.real, terms.imag]), rcond=1e-4) * weights
        return np.asarray(fit.reshape(2 * TERMS, 2 * len(z), len(x)))
