"""The principal-component model of Eckert-Gallup et al. (2016)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from environment.common.arrays import Array, Values
from environment.models.conditionals import LOG_PERIOD_RANGE
from environment.models.joint import HS_RANGE
from environment.spectra.periods import PeriodKind
from environment.steepness import limiting_period


@dataclass(frozen=True, kw_only=True)
class PrincipalComponents:
    """c1 = Hs cos θ + T sin θ is inverse Gaussian, and c2 = Hs sin θ − T cos θ given c1 is normal.

    The mean and sd of c2 are polynomials in c1, with the constant first. A period too short for the `steepness_factor`
    is raised to the limit.
    """

    kind: PeriodKind
    angle: float
    first_mean: float
    first_shape: float
    second_mean: tuple[float, ...]
    second_sd: tuple[float, ...]
    steepness_factor: float | None = None

    def from_normal(self, u1: Values, u2: Values) -> tuple[Array, Array]:
        first, mean, sd = self._components(u1)
        second, cos, sin = mean - sd * u2, np.cos(self.angle), np.sin(self.angle)  # so the period rises with u2
        hs = np.clip(cos * first + sin * second, *HS_RANGE)
        period = np.clip(sin * first - cos * second, *np.exp(LOG_PERIOD_RANGE))
        if self.steepness_factor is None:
            return hs, period
        return hs, np.maximum(period, limiting_period(hs / self.steepness_factor, self.kind))

    def marginal_hs(self, u: Values) -> Array:
        return np.interp(np.asarray(u), *self._marginal)

    def _components(self, u1: Values) -> tuple[Array, Array, Array]:
        """c1, and the mean and sd of c2 there."""
        first = np.exp(np.interp(u1, *self._first))
        return first, polyval(first, self.second_mean), np.maximum(polyval(first, self.second_sd), 1e-3)

    @cached_property
    def _first(self) -> tuple[Array, Array]:
        """Values of u1, and ln c1 at each, from the closed form of the inverse Gaussian distribution."""
        ratio = self.first_shape / self.first_mean
        scale = 2 * np.sqrt(ratio)
        log = 2 * np.arcsinh(np.linspace(-20, 20, 1601) / scale)
        near, far = scale * np.sinh(log / 2), scale * np.cosh(log / 2)
        main, image = log_ndtr(-np.abs(near)), 2 * ratio + log_ndtr(-far)
        side = np.where(near > 0, -1.0, 1.0)
        return side * ndtri_exp(main + np.log1p(side * np.exp(image - main))), log + np.log(self.first_mean)

    @cached_property
    def _marginal(self) -> tuple[Array, Array]:
        """Values of u, and the Hs that has each one's exceedance."""
        u1, step = np.linspace(-8, 8, 321, retstep=True)
        first, mean, sd = self._components(u1)
        centre = np.cos(self.angle) * first + np.sin(self.angle) * mean
        least_spread = np.abs(np.gradient(centre)) / 2  # or the sum would be a staircase
        spread = np.maximum(np.sin(self.angle) * sd, least_spread)
        hs = np.geomspace(HS_RANGE[0], np.max(centre + spread * np.sqrt(64 - u1**2)), 300)
        log_exceedance = log_ndtr((centre - hs[:, None]) / spread)
        parts = log_exceedance - u1**2 / 2 + np.log(step / np.sqrt(2 * np.pi))
        return -ndtri_exp(np.minimum(logsumexp(parts, axis=1), -1e-14)), hs
