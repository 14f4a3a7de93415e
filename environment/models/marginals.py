"""Distributions of the significant wave height, as maps to and from a standard normal variable u."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from environment.common.arrays import Array, Values
from environment.errors import InputError

HIGHEST_HS = 60.0  # m; a fit or a model that gives more has run away


@dataclass(frozen=True, kw_only=True)
class Weibull:
    """P(Hs > h) = exp(−((h − location)/scale)^shape)."""

    scale: float
    shape: float
    location: float = 0.0

    def log_survival(self, hs: Values) -> Array:
        return -((np.maximum(hs - self.location, 0.0) / self.scale) ** self.shape)

    def from_normal(self, u: Values) -> Array:
        return self.location + self.scale * (-log_ndtr(-u)) ** (1 / self.shape)

    def to_normal(self, hs: Values) -> Array:
        return -ndtri_exp(self.log_survival(hs))


@dataclass(frozen=True, kw_only=True)
class ExponentiatedWeibull:
    """P(Hs ≤ h) = (1 − exp(−(h/scale)^shape))^exponent. Haselsteiner and Thoben (2020)."""

    scale: float
    shape: float
    exponent: float

    def from_normal(self, u: Values) -> Array:
        return self.scale * (-log_complement(log_ndtr(u) / self.exponent)) ** (1 / self.shape)

    def to_normal(self, hs: Values) -> Array:
        return ndtri_exp(self.exponent * log_complement(-np.power(hs / self.scale, self.shape)))


def log_complement(log_p: Values) -> Array:
    """ln(1 − p), with no loss of digits at either end."""
    small, large = np.minimum(log_p, -0.7), np.clip(log_p, -0.7, -1e-300)
    return np.where(log_p < -0.7, np.log1p(-np.exp(small)), np.log(-np.expm1(large)))


@dataclass(frozen=True, kw_only=True)
class _LognormalAndWeibull:
    """Lognormal calms, and a Weibull tail above a threshold."""

    log_mean: float
    log_sd: float
    threshold: float
    scale: float
    shape: float
    location: float = 0.0

    @cached_property
    def tail(self) -> Weibull:
        return Weibull(scale=self.scale, shape=self.shape, location=self.location)

    def _calm_to_normal(self, hs: Values) -> Array:
        return (np.log(hs) - self.log_mean) / self.log_sd


@dataclass(frozen=True, kw_only=True)
class LoNoWe(_LognormalAndWeibull):
    """Lognormal up to a threshold and Weibull above it. Haver and Nyhus (1986)."""

    def __post_init__(self) -> None:
        # Published parameters are rounded, so the two parts meet only nearly.
        body, tail = log_ndtr(-self._calm_to_normal(self.threshold)), self.tail.log_survival(self.threshold)
        if abs(body - tail) > 0.15:
            raise InputError(
                f"the two parts of the LoNoWe model do not meet: the chance of passing the threshold of "
                f"{self.threshold:g} m is {np.exp(body):.3g} by the lognormal and {np.exp(tail):.3g} by the Weibull. "
                "Check the parameters; log_sd is a standard deviation, not a variance."
            )

    def from_normal(self, u: Values) -> Array:
        tail = self.tail.from_normal(u)
        body = np.minimum(np.exp(self.log_mean + self.log_sd * u), self.threshold)
        return np.where(tail > self.threshold, tail, body)

    def to_normal(self, hs: Values) -> Array:
        body = np.minimum(self._calm_to_normal(hs), self.tail.to_normal(self.threshold))
        return np.where(hs > self.threshold, self.tail.to_normal(hs), body)


@dataclass(frozen=True, kw_only=True)
class Spliced(_LognormalAndWeibull):
    """A table of quantiles, with a lognormal below its first Hs and a Weibull above its last, the threshold."""

    body_hs: tuple[float, ...]
    body_exceedance: tuple[float, ...]

    @cached_property
    def _body(self) -> tuple[Array, Array]:
        return -ndtri(self.body_exceedance), np.log(self.body_hs)

    def from_normal(self, u: Values) -> Array:
        knots, log_hs = self._body
        calm = np.minimum(self.log_mean + self.log_sd * u, log_hs[0])
        body = np.exp(np.where(u < knots[0], calm, np.interp(u, knots, log_hs)))
        return np.where(u > knots[-1], np.maximum(self.tail.from_normal(u), self.threshold), body)

    def to_normal(self, hs: Values) -> Array:
        (knots, log_hs), log = self._body, np.log(hs)
        body = np.where(log < log_hs[0], self._calm_to_normal(hs), np.interp(log, log_hs, knots))
        return np.where(hs > self.threshold, self.tail.to_normal(hs), body)


HsDistribution = Weibull | ExponentiatedWeibull | LoNoWe | Spliced
