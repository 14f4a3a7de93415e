"""What a structure needs to know of the sea, beyond Hs and Tp."""

from dataclasses import dataclass, field

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.spectra.shapes import Jonswap, Spectrum
from response.waves.linear import EqualArea
from response.waves.spreading import unit_vector


@dataclass(frozen=True, kw_only=True)
class Current:
    """Speed at heights z. Each component is linear between them, and held beyond."""

    z: tuple[float, ...] = (0.0,)
    speed: tuple[float, ...] = (0.0,)
    direction_deg: tuple[float, ...] | None = None  # towards, at each z; by default that of the waves

    def resolved(self, waves_deg: float) -> tuple["Current", "Current"]:
        """The components along waves that travel in this direction, and to their left."""
        turns = [0.0] * len(self.z) if self.direction_deg is None else np.subtract(self.direction_deg, waves_deg)
        along, across = np.array([unit_vector(turn) for turn in turns]).T * self.speed
        return Current(z=self.z, speed=tuple(along.tolist())), Current(z=self.z, speed=tuple(across.tolist()))

    def at(self, z: Array) -> Array:
        order = np.argsort(self.z)
        return np.interp(z, np.take(self.z, order), np.take(self.speed, order))

    @property
    def fastest(self) -> float:
        return float(np.abs(self.speed).max())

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
class Spool:
    """Only the windows round a run's highest crests and deepest troughs are simulated."""

    crests: int = 1
    troughs: int = 0
    window: float = 100.0  # s that count, with the crest or trough in the middle
    run_up: float | None = None  # s simulated before each window; by default the structure's transient


@dataclass(frozen=True, kw_only=True)
class Waves:
    direction_deg: float = 0.0  # towards, anticlockwise from x
    spreading: float | None = None  # n in cos^n; None is long-crested
    is_second_order: bool = False
    equal_area: EqualArea | None = None  # None is a Gaussian sea
    spool: Spool | None = None


@dataclass(frozen=True, kw_only=True)
class Sea:
    depth: float
    spectrum: Spectrum = field(default_factory=Jonswap)
    current: Current = field(default_factory=Current)
    waves: Waves = field(default_factory=Waves)
    duration: float = 10800.0  # s, of one sea state

    def require_current_in_line(self, noun: str) -> None:
        """For a structure that moves in the plane of the waves alone."""
        if self.current.direction_deg is not None:
            raise InputError(
                f"the {noun} takes a current only along the waves. Remove environment.current.direction_deg, and "
                "give a negative speed for a current against them."
            )
