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

EXTREME = 5.5  # standard deviations that the waves of a run stay within
STEADY = 1e-3
EQUAL_AREA_RECORD = 10_800.0  # s; the frequencies of a shorter record are too far apart to keep components distinct


class Stepper(Protocol):
    """A structure laid out for its kernel, in one band of frequencies."""

    def transfer(self, omega: Array) -> Complex:
        """The kernel's series per metre of elevation, as [series, frequency]. The first is the elevation."""

    def velocity_gains(self, omega: Array) -> Array:
        """The water's speed past the structure, per metre of elevation, as [place, frequency]."""

    def substeps(self, *, step: float, crest: Array, velocity: Array) -> Integers:
        """How finely each run must cut the series' step. `velocity` is the waves' greatest, as [run, place]."""

    def largest(self, series: Single, runs: int, schedule: Schedule) -> dict[str, Array]:
        """Each response's extreme in the first `runs` lanes; NaN in a failed run. It fades the series in, in place."""


Result = TypeVar("Result")
RunSeries = Callable[[Single, Schedule], Mapping[str, Array]]  # from the series to the extremes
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
        self._stepper = cache(self._make_stepper)
        self._gains = cache(self._velocity_gains)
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

    def _unbounded(self, where: str) -> InputError:
        """The error for a run that gave no finite result."""
        return InputError(
            f"the {self.noun}'s motion grew without bound {where}. Check that the waves are possible in this depth, "
            "and that the keys are in SI units."
        )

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
        maxima: dict[str, Array] = defaultdict(lambda: np.empty(len(states)))
        with closing(self._in_threads(self._batch, states, seeds)) as results:
            for runs, result in results:
                for name, values in result.items():
                    maxima[name][runs] = values
                finished(runs, result)
        return dict(maxima)

    def regular(self, height: float, period: float) -> tuple[dict[str, float], float]:
        """The extremes in one regular wave in steady state, and the seconds simulated to reach it."""
        stepper = self._stepper(self.band(period))
        return self._steady(height, period, lambda series, schedule: stepper.largest(series, 1, schedule))

    def _steady(
        self, height: float, period: float, run: RunSeries, amplitudes: Complex | None = None, steeper: float = 1.0
    ) -> tuple[dict[str, float], float]:
        """Runs twice as long each time, until the extremes settle. `amplitudes` are [series, harmonic]."""
        stepper = self._stepper(self.band(period))
        omega, step = np.array([2 * np.pi / period]), period / 32
        if amplitudes is None:
            amplitudes = height / 2 * stepper.transfer(omega)
        crest = steeper * height / 2
        velocity = crest * stepper.velocity_gains(omega).T
        stable = stepper.substeps(step=step, crest=np.array([crest]), velocity=1.5 * velocity)
        substeps = max(stable.item(), 4 * int(np.ceil(step / 0.5)))
        cycles = np.ceil(max(10, 5 * self._longest_period / period))
        harmonics = omega * np.arange(1, amplitudes.shape[1] + 1)
        before, simulated = np.array(np.inf), 0.0
        for duration in period * cycles * 2.0 ** np.arange(1, 9):
            t = step * (np.arange(round(duration / step) + TAPS) - LEAD)
            series = np.zeros((len(amplitudes), len(t), LANES), np.float32)
            series[..., 0] = (amplitudes @ np.exp(1j * np.outer(harmonics, t))).real
            keep = (duration - period * np.ceil(cycles / 2), duration)
            result = run(series, Schedule(step=step, substeps=substeps, ramp=period * cycles, keep=keep))
            now = np.concatenate([result[name] for name in self.settling])
            simulated += duration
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
        work: Callable[[Band, Schedule, SeaStates, Integers], Result],
        states: SeaStates,
        seeds: Integers,
        size: Callable[[Band, Schedule], int] = lambda band, schedule: LANES,
    ) -> Generator[tuple[Integers, Result], None, None]:
        """The positions of each batch's runs, and what `work` makes of them."""
        batches = [
            (band, schedule, positions)
            for band, schedule, runs in self._alike(states)
            for positions in _parts(runs, size(band, schedule))
        ]

        def run(number: int) -> Result:
            band, schedule, positions = batches[number]
            return work(band, schedule, states.select(positions), seeds[positions])

        with closing(in_threads(run, len(batches), self.jobs)) as results:
            yield from ((batches[number][2], result) for number, result in results)

    def _alike(self, states: SeaStates) -> Iterator[tuple[Band, Schedule, Integers]]:
        """The positions of runs that can share the lanes, with their band and clock."""
        bands = [self.band(period) for period in states.tp.tolist()]
        keep = (self.transient, self.transient + self.sea.duration)
        for band in dict.fromkeys(bands):
            runs = np.flatnonzero([each == band for each in bands])
            substeps = np.concatenate([self._substeps(band, states.select(part)) for part in _parts(runs, 64)])
            for count in np.unique(substeps)[::-1].tolist():  # the slowest first, so that no thread ends alone
                schedule = Schedule(step=band.step, substeps=count, ramp=keep[0] / 2, keep=keep)
                yield band, schedule, runs[substeps == count]

    def _substeps(self, band: Band, states: SeaStates) -> Integers:
        omega, gains = self._gains(band)
        peak = self.steeper * EXTREME
        density = self.sea.spectrum.density(omega, states.hs[:, None], states.tp[:, None])
        velocity = peak * np.sqrt(density @ gains.T**2 * np.diff(omega)[0])
        return self._stepper(band).substeps(step=band.step, crest=peak * states.hs / 4, velocity=velocity)

    def _batch(self, band: Band, schedule: Schedule, states: SeaStates, seeds: Integers) -> dict[str, Array]:
        series = self._series(band, states, seeds)
        run, spool = partial(self._largest, band, len(states)), self.sea.waves.spool
        responses = spooled(series, schedule, spool, run, self.minima) if spool else run(series, schedule)
        self._require_finite(responses, states, seeds)
        return responses

    def _series(self, band: Band, states: SeaStates, seeds: Integers) -> Single:
        sampling = self._sampling(band)
        trains = sampling.trains(self.sea.spectrum, states, seeds, self.sea.waves.equal_area)
        return sampling.synthesise(trains, self._transfer(band))

    def _largest(self, band: Band, runs: int, series: Single, schedule: Schedule) -> dict[str, Array]:
        return self._stepper(band).largest(series, runs, schedule)

    def _require_finite(self, responses: dict[str, Array], states: SeaStates, seeds: Integers) -> None:
        for values, state, seed in zip(np.transpose([*responses.values()]), states.rows(), seeds, strict=True):
            if not np.isfinite(values).all():
                raise self._unbounded(f"at Hs {state.hs:.4g} m, Tp {state.tp:.4g} s, seed {seed}")


def _parts(runs: Integers, size: int) -> list[Integers]:
    return [runs[first : first + size] for first in range(0, len(runs), size)]


@lru_cache(maxsize=4)
def _rebuilt(inputs: bytes) -> Any:
    kind, structure, sea, keywords = pickle.loads(inputs)
    return kind.from_inputs(structure, sea, **keywords)
