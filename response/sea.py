"""What a structure needs to know of the sea, beyond Hs and Tp."""

from dataclasses import dataclass, field

import numpy as np

from environment.arrays import Array
from environment.spectra import Jonswap, Spectrum


@dataclass(frozen=True, kw_only=True)
class Current:
    """Speed along the waves' travel at heights z: linear between them, and held beyond."""

    z: tuple[float, ...] = (0.0,)
    speed: tuple[float, ...] = (0.0,)

    def at(self, z: Array) -> Array:
        order = np.argsort(self.z)
        return np.interp(z, np.take(self.z, order), np.take(self.speed, order))

    def as_hinges(self) -> tuple[float, Array]:
        """The speed at z = 0, and rows (d, c) such that the sum of c × min(−z, d) is what is added below.

        >>> Current(z=(0.0, -100.0), speed=(1.0, 0.5)).as_hinges()
        (1.0, array([[ 1.e+02, -5.e-03]]))
        """
        depths = np.unique([0.0, *(-z for z in self.z if z < 0)])
        speeds = self.at(-depths)
        slopes = np.diff(speeds) / np.diff(depths)
        return float(speeds[0]), np.column_stack([depths[1:], -np.diff(slopes, append=0.0)])


@dataclass(frozen=True, kw_only=True)
class Sea:
    depth: float
    spectrum: Spectrum = field(default_factory=Jonswap)
    current: Current = field(default_factory=Current)
    duration: float = 10800.0  # s, of one sea state
