"""Distributions of the significant wave height, as maps to and from a standard normal variable u."""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from environment.arrays import Array, Values
from environment.errors import InputError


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
class LoNoWe:
    """Lognormal up to a threshold and Weibull above it. Haver and Nyhus (1986)."""

    log_mean: float
    log_sd: float
    threshold: float
    scale: float
    shape: float
    location: float = 0.0

    def __post_init__(self) -> None:
        # Published parameters are rounded, so the two parts meet only nearly.
        body, tail = log_ndtr(-self._body_to_normal(self.threshold)), self._tail.log_survival(self.threshold)
        if abs(body - tail) > 0.15:
            raise InputError(
                f"the two parts of the LoNoWe model do not meet: the chance of passing the threshold of "
                f"{self.threshold:g} m is {np.exp(body):.3g} by the lognormal and {np.exp(tail):.3g} by the Weibull. "
                "Check the parameters; log_sd is a standard deviation, not a variance."
            )

    @property
    def _tail(self) -> Weibull:
        return Weibull(scale=self.scale, shape=self.shape, location=self.location)

    def _body_to_normal(self, hs: Values) -> Array:
        return (np.log(hs) - self.log_mean) / self.log_sd

    def from_normal(self, u: Values) -> Array:
        tail = self._tail.from_normal(u)
        body = np.minimum(np.exp(self.log_mean + self.log_sd * u), self.threshold)
        return np.where(tail > self.threshold, tail, body)

    def to_normal(self, hs: Values) -> Array:
        body = np.minimum(self._body_to_normal(hs), self._tail.to_normal(self.threshold))
        return np.where(hs > self.threshold, self._tail.to_normal(hs), body)


HsDistribution = Weibull | LoNoWe
