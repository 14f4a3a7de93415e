"""The series that drive the kernel: the surface, the vessel and the water, in irregular seas and in regular waves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.constants import GRAVITY
from environment.sea_states import SeaStates
from response.hydro.vessel import ACROSS, ALONG, HEAVE, Vessel
from response.structures.riser.two_plane.flow import Layers
from response.waves.kinematics import Amplitudes, ProfileBasis, Sampling, Single, in_lanes
from response.waves.linear import Complex, WaveTrain, surface_velocity
from response.waves.sea import Sea
from response.waves.second_order import SecondOrder, cutoff
from response.waves.spreading import deal_directions, spread_directions
from response.waves.stokes import StokesWave

Product = tuple[Amplitudes, Array | Complex | float]
STOKES_TOLERANCE = 5e-4  # of the velocity in the crest


@dataclass(frozen=True, kw_only=True)
class Excitation:
    sea: Sea
    vessel: Vessel | None
    planes: int
    is_heaving: bool
    basis: ProfileBasis

    def motions(self, omega: Array, turn: float = 0.0) -> Complex:
        """Heave, then each plane's displacement and tilt, in waves `turn` radians from their mean direction."""
        rows = np.zeros((1 + 2 * self.planes, len(omega)), complex)
        if self.vessel:
            names = motion_names(self.planes, is_heaving=self.is_heaving)
            turn_deg = float(np.degrees(turn))
            rows[-len(names) :] = self.vessel.transfer(omega, depth=self.sea.depth, names=names, turn_deg=turn_deg)
        return rows

    def linear(self, height: float, period: float) -> tuple[Complex, Layers]:
        """One regular wave's amplitudes, as [series, harmonic]."""
        omega = np.array([2 * np.pi / period])
        amplitudes = height / 2 * np.vstack([[1.0], self.motions(omega), self.basis.transfer(omega)])
        return amplitudes, _layers(1, self.basis.terms, 0, 0.0, self.basis)

    def stokes(self, wave: StokesWave) -> tuple[Complex, Layers]:
        """The vessel follows the first harmonic alone."""
        basis, terms = _profile_under_crest(wave)
        first_harmonic = wave.elevation[0] * self.motions(np.array([2 * np.pi / wave.period]))
        motions = np.pad(first_harmonic, ((0, 0), (0, 4)))
        return np.vstack([wave.elevation, motions, terms, np.zeros(5)]), _layers(1, 0, basis.terms, wave.crest, basis)


class RandomSeas:
    """The excitation of irregular runs that share a record."""

    def __init__(self, excitation: Excitation, sampling: Sampling) -> None:
        self.sea, self.sampling, basis, omega = excitation.sea, sampling, excitation.basis, sampling.omega
        self.turns = spread_directions(self.sea.waves.spreading)
        self._motions = np.stack([excitation.motions(omega, turn) for turn in self.turns], axis=1).astype(np.complex64)
        self._terms = basis.transfer(omega)
        self._gradient = omega**2 / GRAVITY * surface_velocity(omega, self.sea.depth)
        self._second = SecondOrder(omega, basis) if self.sea.waves.is_second_order else None
        fixed = basis.terms if self._second else 0
        self.layers = _layers(2 if self.is_spread else 1, basis.terms, fixed, 0.0, basis)

    @property
    def is_spread(self) -> bool:
        return len(self.turns) > 1

    def series(self, states: SeaStates, seeds: Integers) -> Single:
        layers = self.layers
        count = 1 + len(self._motions) + layers.planes * (layers.stretched + layers.fixed + bool(layers.fixed))
        return self.sampling.transform(self._products(states, seeds), count)

    def _products(self, states: SeaStates, seeds: Integers) -> Iterator[Product]:
        trains = self.sampling.trains(self.sea.spectrum, states, seeds, self.sea.waves.equal_area)
        linear = in_lanes([train.amplitude for train in trains])
        dealt = np.zeros(linear.shape, np.intp)
        for lane, seed in enumerate(seeds.tolist() if self.is_spread else ()):
            dealt[:, lane] = deal_directions(len(linear), seed)
        second, is_long = self._second_order(trains, states, self.turns[dealt])

        yield linear + in_lanes(second[0].T) if len(second) else linear, 1.0
        for gains in self._motions:
            yield (linear * np.take_along_axis(gains.T, dealt, 1), 1.0) if self.is_spread else (linear, gains[0])
        for plane, share in enumerate((np.cos, np.sin)[: self.layers.planes]):
            moving = linear * share(self.turns).astype(np.float32)[dealt]
            short, long = moving * ~is_long, moving * is_long
            yield from ((short, gain) for gain in self._terms)
            if len(second):
                for term, gain in enumerate(self._terms.astype(np.float32)):
                    yield long * gain[:, None] + in_lanes(second[1 + plane * len(self._terms) + term].T), 1.0
                yield long, self._gradient

    def _second_order(
        self, trains: Sequence[WaveTrain], states: SeaStates, turns: Array
    ) -> tuple[Amplitudes, np.ndarray]:
        """Its amplitudes, and which linear components [frequency, lane] make it."""
        is_long = np.zeros(turns.shape, bool)
        if self._second is None:
            return np.zeros(0, np.complex64), is_long
        cutoffs = [cutoff(state.hs, state.tp) for state in states.rows()]
        is_long[:, : len(states)] = self.sampling.omega[:, None] <= cutoffs
        directions = list(turns.T[: len(states)]) if self.is_spread else None
        return self._second.amplitudes(trains, cutoffs, directions), is_long


def motion_names(planes: int, *, is_heaving: bool) -> tuple[str, ...]:
    return (*[HEAVE] * is_heaving, *ALONG, *ACROSS * (planes - 1))


def _layers(planes: int, stretched: int, fixed: int, ceiling: float, basis: ProfileBasis) -> Layers:
    return Layers(planes, stretched, fixed, *map(float, (ceiling, basis.length, basis.gain, basis.shift)))


def _profile_under_crest(wave: StokesWave) -> tuple[ProfileBasis, Array]:
    """A basis from the seabed to the crest, and each harmonic's velocity in it."""
    span = wave.depth + wave.crest
    length = min(wave.wavelength / 4, span)
    below = length * np.expm1(np.linspace(0, 1, 200) ** 1.5 * np.log1p(span / length))
    exact = wave.velocity(np.maximum(wave.crest - below, -wave.depth))
    for count in range(8, 65, 2):
        basis = ProfileBasis(span, length, count)
        terms = np.linalg.lstsq(basis.polynomials(-below), exact)[0]
        if np.abs(basis.polynomials(-below) @ terms - exact).sum(axis=1).max() < STOKES_TOLERANCE * exact[0].sum():
            break
    return basis, terms
