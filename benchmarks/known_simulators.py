"""Simulators whose long-term answer is known by quadrature, at one North Sea site."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from environment.climate import Climate
from environment.common.arrays import Array, Integers, Values
from environment.models.conditionals import LognormalPeriod
from environment.models.joint import JointModel
from environment.models.marginals import Weibull
from environment.probability import Level
from environment.sea_states import SeaStates
from environment.spectra.shapes import Jonswap
from reliability.extremes.gumbel import Gumbel
from reliability.protocols import DistributionModel, ShortTerm
from response.analytic.crest import Crest
from response.analytic.oscillator import Oscillator
from response.waves.sea import Sea

LEVELS = (Level.from_q(1e-2), Level.from_q(1e-4))
CLIMATE = Climate(
    joint=JointModel(
        hs=Weibull(scale=1.9536, shape=1.255, location=0.5026),
        period=LognormalPeriod(kind="tp", log_mean=(1.557, 0.403, 0.408), log_spread=(0.005, 0.137, 0.454)),
    ),
    spectrum=Jonswap(3.3),
    states_per_year=2920,
)


@dataclass(frozen=True)
class Normal:
    mean: Array
    sd: Array

    def log_cdf(self, x: Values) -> Array:
        return special.log_ndtr((x - self.mean) / self.sd)

    def quantile(self, probability: Values) -> Array:
        return self.mean + self.sd * special.ndtri(probability)


@dataclass(frozen=True)
class Peaks:
    """The largest of a thousand Rayleigh amplitudes, each put through a rising function."""

    forward: Callable[[Values], Array]
    back: Callable[[Values], Array]

    def log_cdf(self, x: Values) -> Array:
        return -1000 * np.exp(-np.square(self.back(np.maximum(x, 0.0))) / 2)

    def quantile(self, probability: Values) -> Array:
        return self.forward(np.sqrt(2 * np.log(1000 / -np.log(probability))))


@dataclass(frozen=True)
class Larger:
    """A response that is the larger of two rising functions of another, as a moment is along a riser."""

    law: ShortTerm
    corner: float
    slope: float

    def log_cdf(self, x: Values) -> Array:
        return self.law.log_cdf(np.minimum(x, self.corner + (x - self.corner) / self.slope))

    def quantile(self, probability: Values) -> Array:
        x = self.law.quantile(probability)
        return np.maximum(x, self.corner + (x - self.corner) * self.slope)


@dataclass(frozen=True)
class Excess:
    """How far a response passes a level, as water does a deck."""

    law: ShortTerm
    level: float

    def log_cdf(self, x: Values) -> Array:
        return np.where(x < 0, -700.0, self.law.log_cdf(x + self.level))

    def quantile(self, probability: Values) -> Array:
        return np.maximum(self.law.quantile(probability) - self.level, 0.0)


@dataclass(frozen=True)
class Formula:
    law: Callable[[Array, Array], ShortTerm]

    def short_term(self, states: SeaStates) -> ShortTerm:
        return self.law(states.hs, states.tp)


@dataclass(frozen=True)
class Sampled:
    """A distribution model, seen only through runs."""

    model: DistributionModel

    def simulate(self, states: SeaStates, seeds: Integers, finished: object = None) -> dict[str, Array]:
        return {"x": self.model.short_term(states).quantile(np.random.default_rng(seeds).random(len(states.hs)))}


def bump(tp: Array, centre: float, width: float) -> Array:
    return np.exp(-(((tp - centre) / width) ** 2))


def gumbel(location: Array, relative_scale: float) -> Gumbel:
    return Gumbel(location, relative_scale * location)


def morison(linear: Array, square: Array) -> Peaks:
    return Peaks(lambda a: linear * a + square * a**2, lambda x: 2 * x / (linear + np.sqrt(linear**2 + 4 * square * x)))


def power_of(size: Array, power: float) -> Peaks:
    return Peaks(lambda a: (size * a) ** power, lambda x: x ** (1 / power) / size)


USUAL: dict[str, DistributionModel] = {
    "broad-resonance": Formula(lambda hs, tp: gumbel(100 * hs * (1 + 0.5 * bump(tp, 12, 3)), 0.07)),
    "two-peaks": Formula(lambda hs, tp: gumbel(hs * (1 + 1.6 * bump(tp, 8, 1.2) + 0.8 * bump(tp, 21, 2)), 0.06)),
    "drag": Formula(lambda hs, tp: gumbel(20 + (10 * hs / tp) ** 2 + 2 * hs, 0.12)),
    "below-zero": Formula(lambda hs, tp: Gumbel(hs * (1 + 0.3 * bump(tp, 14, 4)) - 25, 0.2 + 0.06 * hs)),
    "crest": Crest(sea=Sea(depth=110.0, spectrum=CLIMATE.spectrum)),
    "oscillator": Oscillator(spectrum=CLIMATE.spectrum, duration=10800.0, natural_period=7.0, damping_ratio=0.05),
    "normal": Formula(lambda hs, tp: Normal(hs * np.sqrt(tp), 0.1 * hs * np.sqrt(tp))),
}
# These strain the surface: its tail, its warp, or its resolution.
HARD: dict[str, DistributionModel] = {
    "inertia-and-drag": Formula(lambda hs, tp: morison(hs / tp, 0.3 * (hs / tp) ** 2)),
    "ringing": Formula(lambda hs, tp: power_of(hs / np.sqrt(tp), 3.0)),
    "two-places": Formula(lambda hs, tp: Larger(gumbel(100 * hs * (1 + 0.5 * bump(tp, 12, 3)), 0.07), 1900.0, 1.6)),
    "narrow-resonance": Formula(lambda hs, tp: gumbel(hs * (1 + 2.5 * bump(tp, 7, 0.5)), 0.08)),
    "vanishing": Formula(lambda hs, tp: power_of(hs * (np.exp(-((22 / tp) ** 4)) + 1e-20), 1.0)),
    "deck": Formula(lambda hs, tp: Excess(power_of(hs / 4, 1.0), 11.0)),
}
MEANS = {"below-zero": -25.0}  # errors are measured from here
