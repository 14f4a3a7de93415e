"""What the built-in simulators share: batches of sea states and seeds, sixteen to a kernel, spread over threads."""

import pickle
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing
from functools import cache, lru_cache, partial
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from response.protocols import Finished, unheard
from response.time_domain.lanes import LANES
from response.time_domain.threads import in_threads
from response.time_domain.time_grid import Schedule
from response.waves.kinematics import LEAD, TAPS, Band, Sampling, Single
from response.waves.linear import Complex
from response.waves.sea import Sea
from response.waves.spool import spooled

Case = tuple[float, float, int]
EXTREME = 5.5  # standard deviations that the waves of a run stay within
STEADY = 1e-3
EQUAL_AREA_RECORD = 10_800.0  # s; the frequencies of a shorter record are too far apart to keep components distinct


class Stepper(Protocol):
    """A structure made ready for its kernel, in one band of frequencies."""

    def transfer(self, omega: Array) -> Complex:
        """The kernel's series per metre of elevation, as [series, frequency]. The first is the elevation."""

    def velocity_gains(self, omega: Array) -> Array:
        """The water's speed past the structure, per metre of elevation, as [place, frequency]."""

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        """How finely each run must cut the series' step. `velocity` is the waves' greatest, as [run, place]."""

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        """Each response's extreme in the first `runs` lanes; NaN in a failed run. It fades the series in, in place."""


Made = TypeVar("Made")
Steps = TypeVar("Steps", bound=Stepper)


class LaneSimulator(ABC, Generic[Steps]):
    noun: str  # what messages call the structure
    damping_keys: str  # those that a message offers against a resonance
    settling: tuple[str, ...]  # the responses that show a steady state
    minima: frozenset[str] = frozenset()  # responses whose extreme is their least value
    steeper = 1.0  # how far the crests and their velocity may pass those of linear waves

    def __init__(self, structure: Any, sea: Sea, *, jobs: int = 1) -> None:
        self.sea, self.jobs = sea, jobs
        self._inputs = pickle.dumps((type(self), structure, sea, {}))
        self._stepper, self._gains = cache(self._make_stepper), cache(self._velocity_gains)
        self._transfer = cache(lambda band: self._stepper(band).transfer(self._sampling(band).omega))

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        """Only the inputs travel. A process that gets the same ones again keeps its steppers."""
        return _rebuilt, (self._inputs,)

    @classmethod
    def from_inputs(cls, structure: Any, sea: Sea, **keywords: Any) -> Self:
        return cls(structure, sea, **keywords)

    @abstractmethod
    def periods(self) -> Array:
        """Undamped natural periods, longest first."""

    @abstractmethod
    def static(self) -> dict[str, float]:
        """Each response without waves."""

    @abstractmethod
    def _make_stepper(self, band: Band) -> Steps: ...

    @abstractmethod
    def _unbounded(self, where: str) -> InputError:
        """The error for a run that gave no finite result."""

    @property
    def transient(self) -> float:
        """Seconds run before a sea state counts. The waves fade in over the first half."""
        return float(np.ceil(max(100.0, 4 * self._longest_period)))

    def band(self, period: float) -> Band:
        """The frequencies for waves of this period. They also reach twice the first natural one, which may ring."""
        return Band.holding(min(period, 2 * (self._longest_period or period)))

    def prepare(self, period: float) -> None:
        """Reduces and compiles now, so that a timed run does neither."""
        stepper = self._stepper(self.band(period))
        calm = np.zeros((len(stepper.transfer(np.ones(1))), 2 * TAPS, LANES), np.float32)
        stepper.largest(calm, 1, Schedule(step=0.5, substeps=4, ramp=1.0, keep=(0.0, 1.0)))

    def simulate(self, states: SeaStates, seeds: Integers, finished: Finished = unheard) -> dict[str, Array]:
        """The extremes in each run. A run's band and step follow from its own sea state alone."""
        maxima: dict[str, Array] = defaultdict(lambda: np.empty(len(states.hs)))
        with closing(self._in_threads(self._batch, states.hs, states.tp, seeds)) as results:
            for runs, result in results:
                for name, values in result.items():
                    maxima[name][runs] = values
                finished(runs, result)
        return dict(maxima)

    def regular(self, height: float, period: float) -> tuple[dict[str, float], float]:
        """The extremes in one regular wave in steady state, and the seconds simulated to reach it."""
        stepper = self._stepper(self.band(period))
        amplitudes = height / 2 * stepper.transfer(np.array([2 * np.pi / period]))
        return self._steady(height, period, amplitudes, lambda series, schedule: stepper.largest(series, 1, schedule))

    def _steady(
        self,
        height: float,
        period: float,
        amplitudes: Complex,
        run: Callable[[Single, Schedule], Mapping[str, Array]],
        steeper: float = 1.0,
    ) -> tuple[dict[str, float], float]:
        """`amplitudes` are [series, harmonic]."""
        stepper, omega, step = self._stepper(self.band(period)), 2 * np.pi / period, period / 32
        reach = steeper * height / 2
        velocity = reach * stepper.velocity_gains(np.array([omega])).T
        stable = stepper.substeps(step=step, crest=np.array([reach]), velocity=1.5 * velocity)
        substeps = max(stable.item(), 4 * int(np.ceil(step / 0.5)))
        cycles = np.ceil(max(10, 5 * self._longest_period / period))
        harmonics, before, simulated = omega * np.arange(1, amplitudes.shape[1] + 1), np.array(np.inf), 0.0
        for duration in period * cycles * 2.0 ** np.arange(1, 9):
            t = step * (np.arange(round(duration / step) + TAPS) - LEAD)
            series = np.zeros((len(amplitudes), len(t), LANES), np.float32)
            series[..., 0] = (amplitudes @ np.exp(1j * np.outer(harmonics, t))).real
            keep = (duration - period * np.ceil(cycles / 2), duration)
            result = run(series, Schedule(step=step, substeps=substeps, ramp=period * cycles, keep=keep))
            now, simulated = np.concatenate([result[name] for name in self.settling]), simulated + duration
            if not np.isfinite(now).all():
                raise self._unbounded(f"in a wave {height:g} m high at {period:g} s")
            if np.all(np.abs(now - before) <= STEADY * np.abs(now)):
                return {name: values.item() for name, values in result.items()}, simulated
            before = now
        raise InputError(
            f"the {self.noun} reaches no steady state in {duration:.0f} s of a wave {height:g} m high at {period:g} s. "
            f"It resonates with too little damping: set {self.damping_keys}."
        )

    @property
    def _longest_period(self) -> float:
        """Zero for a rigid structure."""
        return float(self.periods().max(initial=0.0))

    def _sampling(self, band: Band) -> Sampling:
        least = EQUAL_AREA_RECORD if self.sea.waves.equal_area else 0.0
        return Sampling.covering(max(self.transient + self.sea.duration, least), band)

    def _velocity_gains(self, band: Band) -> tuple[Array, Array]:
        """On a coarse grid, for the bound on velocity."""
        omega = band.highest * (np.arange(300) + 0.5) / 300
        return omega, self._stepper(band).velocity_gains(omega)

    def _in_threads(
        self,
        work: Callable[[Band, Schedule, list[Case]], Made],
        hs: Array,
        tp: Array,
        seeds: Integers,
        size: Callable[[Band, Schedule], int] = lambda band, schedule: LANES,
    ) -> Generator[tuple[Integers, Made], None, None]:
        """The positions of each batch's runs, and what `work` makes of them."""
        cases = list(zip(hs.tolist(), tp.tolist(), seeds.tolist(), strict=True))
        batches = [
            (band, when, at) for band, when, runs in self._alike(hs, tp) for at in _parts(runs, size(band, when))
        ]

        def run(number: int) -> Made:
            band, schedule, positions = batches[number]
            return work(band, schedule, [cases[at] for at in positions])

        with closing(in_threads(run, len(batches), self.jobs)) as results:
            yield from ((batches[number][2], made) for number, made in results)

    def _alike(self, hs: Array, tp: Array) -> Iterator[tuple[Band, Schedule, Integers]]:
        """The positions of runs that can share the lanes, with their band and clock."""
        bands, keep = (
            [self.band(period) for period in tp.tolist()],
            (self.transient, self.transient + self.sea.duration),
        )
        for band in dict.fromkeys(bands):
            runs = np.flatnonzero([each == band for each in bands])
            substeps = np.concatenate([self._substeps(band, hs[part], tp[part]) for part in _parts(runs, 64)])
            for count in np.unique(substeps)[::-1].tolist():  # the slowest first, so that no thread ends alone
                yield (
                    band,
                    Schedule(step=band.step, substeps=count, ramp=keep[0] / 2, keep=keep),
                    runs[substeps == count],
                )

    def _substeps(self, band: Band, hs: Array, tp: Array) -> Integers:
        (omega, gains), reach = self._gains(band), self.steeper * EXTREME
        variance = self.sea.spectrum.density(omega, hs[:, None], tp[:, None]) @ gains.T**2 * np.diff(omega)[0]
        return self._stepper(band).substeps(step=band.step, crest=reach * hs / 4, velocity=reach * np.sqrt(variance))

    def _batch(self, band: Band, schedule: Schedule, cases: list[Case]) -> dict[str, Array]:
        series, run = self._series(band, cases), partial(self._largest, band, len(cases))
        if spool := self.sea.waves.spool:
            return self._finite(spooled(series, schedule, spool, run, self.minima), cases)
        return self._finite(run(series, schedule), cases)

    def _series(self, band: Band, cases: list[Case]) -> Single:
        sampling, spectrum, equal = self._sampling(band), self.sea.spectrum, self.sea.waves.equal_area
        trains = [sampling.waves(spectrum, hs=hs, tp=tp, seed=seed, equal_area=equal) for hs, tp, seed in cases]
        return sampling.synthesise(trains, self._transfer(band))

    def _largest(self, band: Band, runs: int, series: Single, schedule: Schedule) -> dict[str, Array]:
        return self._stepper(band).largest(series, runs, schedule)

    def _finite(self, responses: dict[str, Array], cases: list[Case]) -> dict[str, Array]:
        for values, (hs, tp, seed) in zip(np.transpose([*responses.values()]), cases, strict=True):
            if not np.isfinite(values).all():
                raise self._unbounded(f"at Hs {hs:.4g} m, Tp {tp:.4g} s, seed {seed}")
        return responses


def _parts(runs: Integers, size: int) -> list[Integers]:
    return [runs[first : first + size] for first in range(0, len(runs), size)]


@lru_cache(maxsize=4)
def _rebuilt(inputs: bytes) -> Any:
    kind, structure, sea, keywords = pickle.loads(inputs)
    return kind.from_inputs(structure, sea, **keywords)
