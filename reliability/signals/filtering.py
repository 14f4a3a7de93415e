"""Even steps, a band-pass filter and finer steps. Values are [component, time]."""

from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy import fft

from environment.common.arrays import Array

ORDER = 4
JITTER = 0.05  # of a step, by which rounded times may miss an even grid


@dataclass(frozen=True, eq=False)
class Signal:
    step: float
    values: Array

    @property
    def duration(self) -> float:
        return self.step * (self.values.shape[1] - 1)


@dataclass(frozen=True)
class Band:
    """The periods, in seconds, at which half the amplitude passes. None leaves that side open."""

    shortest: float | None = None
    longest: float | None = None

    @property
    def edge(self) -> float:
        """The seconds at each end of a series that the filter spoils."""
        return self.longest or 2 * (self.shortest or 0.0)

    def gain(self, frequency: Array) -> Array:
        """The gain of Butterworth filters run forward and back. It is in hertz, so the same at any time step."""
        gain = np.ones_like(frequency)
        if self.shortest:
            gain /= 1 + (frequency * self.shortest) ** (2 * ORDER)
        if self.longest:
            gain *= 1 - 1 / (1 + (frequency * self.longest) ** (2 * ORDER))
        return gain


def is_even(time: Array) -> bool:
    grid, step = np.linspace(time[0], time[-1], len(time), retstep=True)
    return bool(np.abs(time - grid).max() <= JITTER * step)


def usual_step(time: Array) -> float:
    """The median step, weighted by the root of its length: neither a gap nor a burst of short steps decides it."""
    steps = np.sort(np.diff(time))
    cumulative = np.cumsum(np.sqrt(steps))
    return float(steps[np.searchsorted(cumulative, cumulative[-1] / 2)])


def evenly(time: Array, values: Array) -> Signal:
    if is_even(time):
        return Signal(float(time[-1] - time[0]) / (len(time) - 1), values)
    from scipy.interpolate import CubicSpline, PchipInterpolator

    elapsed = time - time[0]
    count = min(round(elapsed[-1] / usual_step(time)) + 1, 4 * len(time))
    grid, step = np.linspace(0, elapsed[-1], count, retstep=True)
    # A spline follows a smooth motion best, but swings wide where noisy samples lie much closer than their neighbours.
    is_mild = np.abs(np.diff(np.log(np.diff(time)))).max() < np.log(4.5)
    return Signal(float(step), (CubicSpline if is_mild else PchipInterpolator)(elapsed, values, axis=1)(grid))


def trend(values: Array) -> Array:
    """The straight line of least squares through each component, about its mean."""
    ramp = np.linspace(-1, 1, values.shape[1])
    return np.outer(values @ ramp / (ramp @ ramp), ramp)


def filtered(signal: Signal, band: Band) -> Signal:
    """About the mean, and without the ends. The cosine transform mirrors the series there, so that it does not jump."""
    values = signal.values - signal.values.mean(axis=1, keepdims=True)
    if band.edge:
        count, edge = values.shape[1], ceil(band.edge / signal.step)
        gain = band.gain(np.arange(count) / (2 * count * signal.step))
        values = fft.idct(gain * fft.dct(values - trend(values) if band.longest else values))[:, edge:-edge]
    return Signal(signal.step, values - values.mean(axis=1, keepdims=True))


def refined(signal: Signal, times: int) -> Signal:
    """The signal with this many steps in each and no new frequency, which shows the peaks between coarse samples."""
    if times == 1:
        return signal
    parts = fft.dct(signal.values, type=1)
    parts[:, -1] /= 2
    return Signal(signal.step / times, times * fft.idct(parts, type=1, n=times * (parts.shape[1] - 1) + 1))
