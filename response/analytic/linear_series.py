"""Series of linear responses, made from their gains. Each is a true Gaussian process; none is in phase with another."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import ceil

import numpy as np

from environment.common.arrays import Array, Integers, Values
from environment.errors import InputError
from environment.sea_states import SeaState, SeaStates
from environment.spectra.shapes import Spectrum
from response.protocols import History, Summary
from response.time_domain.threads import in_threads
from response.waves.linear import random_waves

PER_CYCLE = 48  # samples; so few miss 0.4% of the damage at slope 5
PER_FASTEST = 8  # samples in the period below which a thousandth of the variance lies
MOST_SAMPLES = 2**23
_SURVEY = np.geomspace(0.01, 300, 1500)  # rad/s


@dataclass(frozen=True, kw_only=True)
class Linear:
    gain: Callable[[Array], Values]
    unit: str
    mean: float = 0.0


@dataclass(frozen=True, kw_only=True)
class LinearSeries:
    responses: Mapping[str, Linear]
    spectrum: Spectrum
    duration: float
    jobs: int | None
    memory: float = 0.0  # s; a shorter record has its frequencies too far apart for the sharpest resonance

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        from joblib import cpu_count

        gains = np.array([each.gain(_SURVEY) for each in self.responses.values()])
        rows = states.rows()

        def run(at: int) -> Summary:
            density = self.spectrum.density(_SURVEY, states.hs[at], states.tp[at])
            return summarise(self._run(rows[at], int(seeds[at]), _step(gains**2 * _SURVEY * density)))

        return in_threads(run, len(states), self.jobs or cpu_count())

    def _run(self, state: SeaState, seed: int, step: float) -> dict[str, History]:
        from scipy.fft import irfft, next_fast_len

        time = np.linspace(0, self.duration, min(ceil(self.duration / step), MOST_SAMPLES) + 1)
        if (needed := max(self.duration, self.memory) / step) > MOST_SAMPLES:
            raise InputError(
                f"a series in Hs {state.hs:.3g} m, Tp {state.tp:.3g} s would take {needed:,.0f} samples, and the "
                f"limit is {MOST_SAMPLES:,}. Shorten the runs, or add damping."
            )
        size = next_fast_len(max(len(time), ceil(self.memory / time[1])), real=True)
        omega = 2 * np.pi / (size * time[1]) * np.arange(1, size // 4 + 2)
        waves = random_waves(self.spectrum, omega, hs=state.hs, tp=state.tp, seed=seed).amplitude

        def history(response: Linear) -> History:
            def at(place: int) -> Array:
                return response.mean + irfft(np.r_[0, waves * response.gain(omega)] * size / 2, size)[: len(time)]

            return History(unit=response.unit, time=time, at=at)

        return {name: history(response) for name, response in self.responses.items()}


def _step(variances: Array) -> float:
    """From the variance of each response near each frequency of the survey."""
    shares = (variances + 1e-300) / (variances + 1e-300).sum(axis=1, keepdims=True)
    shares = shares[variances.sum(axis=1) > 1e-200]
    if not len(shares):
        return 1.0
    mean = np.sqrt(shares @ _SURVEY**2).max()
    fastest = _SURVEY[(shares.cumsum(axis=1) < 0.999).sum(axis=1).max()]
    return float(2 * np.pi / max(PER_CYCLE * mean, PER_FASTEST * fastest))
