"""Wave spectra, one-sided in m² s/rad, and the periods that each implies.

Densities broadcast over omega, hs and tp.
"""

from dataclasses import dataclass
from functools import cache
from math import gamma as gamma_function

import numpy as np
from numpy.polynomial.polynomial import polyval

from environment.common.arrays import Array, Values
from environment.common.constants import GRAVITY
from environment.spectra.moments import MomentTable
from environment.spectra.periods import PeriodKind


def _power_law(x: Values, *, power: int, cut: float) -> Array:
    """x^−power exp(−cut x^−4), which is zero to rounding below x = 0.1."""
    inverse = 1 / np.maximum(x, 0.1)
    fourth = np.square(np.square(inverse))
    return fourth * inverse ** (power - 4) * np.exp(-cut * fourth)


def _peak_enhancement(x: Values, gamma: Values) -> Array:
    width = np.where(x <= 1, 0.07, 0.09)
    return np.exp(np.log(gamma) * np.exp(-0.5 * np.square((x - 1) / width)))


@dataclass(frozen=True)
class PiersonMoskowitz:
    """Pierson and Moskowitz (1964), in Hs and Tp."""

    def density(self, omega: Values, hs: Values, tp: Values) -> Array:
        return 5 / 16 * hs**2 * tp / (2 * np.pi) * _power_law(omega * tp / (2 * np.pi), power=5, cut=1.25)

    def mean_periods(self, hs: Array, tp: Array) -> tuple[Array, Array]:
        """Tm01 and Tm02."""
        return tp * self._ratio(1), tp * self._ratio(2)

    def peak_period(self, hs: Array, period: Array, kind: PeriodKind) -> Array:
        return period / {"tp": 1.0, "tz": self._ratio(2), "te": self._ratio(-1)}[kind]

    @staticmethod
    def _ratio(order: int) -> float:
        """The period from the spectral moment of this order, over Tp."""
        return (1.25 ** (order / 4) * gamma_function(1 - order / 4)) ** (-1 / order)


@dataclass(frozen=True)
class Jonswap:
    """Hasselmann et al. (1973), in the form of DNV-RP-C205. With no gamma, that document's rule in Tp/√Hs sets it."""

    gamma: float | None = None

    def peak_factor(self, hs: Values, tp: Values) -> Values:
        if self.gamma is not None:
            return self.gamma
        return np.clip(np.exp(5.75 - 1.15 * tp / np.sqrt(hs)), 1.0, 5.0)

    def density(self, omega: Values, hs: Values, tp: Values) -> Array:
        gamma = self.peak_factor(hs, tp)
        peak = (1 - 0.287 * np.log(gamma)) * _peak_enhancement(omega * tp / (2 * np.pi), gamma)
        return peak * PiersonMoskowitz().density(omega, hs, tp)

    def mean_periods(self, hs: Array, tp: Array) -> tuple[Array, Array]:
        """Tm01 and Tm02."""
        gamma = self.peak_factor(hs, tp)
        return tp * polyval(gamma, (0.7303, 0.04936, -0.006556, 0.0003610)), tp * self._ratio("tz", gamma)

    def peak_period(self, hs: Array, period: Array, kind: PeriodKind) -> Array:
        if kind == "tp":
            return period
        tp = period
        for _ in range(1 if self.gamma else 20):  # gamma follows Tp; each pass cuts the error by half or more
            tp = period / self._ratio(kind, self.peak_factor(hs, tp))
        return tp

    @staticmethod
    def _ratio(kind: PeriodKind, gamma: Values) -> Values:
        if kind == "tz":
            return polyval(gamma, (0.6673, 0.05037, -0.006230, 0.0003341))
        return np.interp(gamma, *_jonswap_energy_ratios())


@cache
def _jonswap_energy_ratios() -> tuple[Array, Array]:
    """Values of gamma, and Te/Tp at each."""
    gamma, x = np.linspace(1, 7, 61), np.geomspace(0.3, 30, 2000)
    shape = _power_law(x, power=5, cut=1.25) * _peak_enhancement(x, gamma[:, None])
    return gamma, shape.sum(axis=1) / (shape * x).sum(axis=1)


@dataclass(frozen=True)
class Torsethaugen:
    """Wind sea and swell together: the simplified form of Torsethaugen and Haver (2004)."""

    def density(self, omega: Values, hs: Values, tp: Values) -> Array:
        share, second_period, gamma = self._systems(hs, tp)
        x = omega * tp / (2 * np.pi)
        peak = (1 + 1.1 * np.log(gamma) ** 1.19) / gamma * _peak_enhancement(x, gamma)
        first = share * tp * peak * _power_law(x, power=4, cut=1.0)
        second = (1 - share) * second_period * _power_law(omega * second_period / (2 * np.pi), power=4, cut=1.0)
        return 3.26 * hs**2 / (32 * np.pi) * (first + second)

    @staticmethod
    def _systems(hs: Values, tp: Values) -> tuple[Array, Array, Array]:
        """The first system's share of the variance, the second's peak period, and the first's gamma."""
        developed = 6.6 * np.cbrt(hs)
        young = np.clip((developed - tp) / np.maximum(developed - 2 * np.sqrt(hs), 1e-9), 0, 1)
        old = np.clip((tp - developed) / np.maximum(25 - developed, 1e-9), 0, 1)
        wind = tp <= developed
        wind_ratio = 0.7 + 0.3 * np.exp(-((young / 0.5) ** 2))
        swell_ratio = 0.6 + 0.4 * np.exp(-((old / 0.3) ** 2))
        ratio = np.where(wind, wind_ratio, swell_ratio)
        share = np.minimum(ratio**2, 1.0)
        second_period = np.where(wind, developed + 2, 6.6 * np.cbrt(np.sqrt(1 - share) * hs))
        steepness = 2 * np.pi * hs / GRAVITY * np.where(wind, ratio / tp**2, 1 / developed**2)
        return share, second_period, np.maximum(35 * steepness ** (6 / 7) * (1 + 6 * old), 1.0)

    def mean_periods(self, hs: Array, tp: Array) -> tuple[Array, Array]:
        """Tm01 and Tm02."""
        m0, m1, m2 = _torsethaugen_moments().at(hs, tp)
        return 2 * np.pi * m0 / m1, 2 * np.pi * np.sqrt(m0 / m2)

    def peak_period(self, hs: Array, period: Array, kind: PeriodKind) -> Array:
        """A two-peaked spectrum can have one Tz at several Tp, so the single peak's relation stands in."""
        return Jonswap().peak_period(hs, period, kind)


@cache
def _torsethaugen_moments() -> MomentTable:
    # m2 converges as 1/omega, so the range is wide.
    omega = np.concatenate([np.geomspace(0.01, 20, 500, endpoint=False), np.geomspace(20, 1e5, 200)])
    widths = omega * np.gradient(np.log(omega))
    return MomentTable(Torsethaugen().density, omega, widths * omega ** np.arange(3)[:, None])


Spectrum = PiersonMoskowitz | Jonswap | Torsethaugen
