"""The long-term distribution: short-term distributions summed over a lattice in standard normal space."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import brentq

from environment.climate import Climate
from environment.common.arrays import Array, Integers, Values
from environment.common.constants import GOLDEN
from environment.errors import InputError
from environment.probability import radius_leaving_out
from environment.sea_states import SeaStates
from reliability.protocols import DistributionModel, ShortTerm

Averaging = Literal["probability", "log"]
FINE_STEP, COARSE_STEP = 0.04, 0.15
WIDEST = 16.0


@dataclass(frozen=True)
class Lattice:
    u1: Array
    u2: Array
    weight: Array

    @classmethod
    def disc(cls, radius: float, step: float) -> "Lattice":
        """The nodes within a radius, with each row shifted along u1 by the golden ratio.

        A smooth integrand is summed as well as on a square grid, and a sharp edge, which a response with little
        scatter gives, never lines up with the nodes.
        """
        index = np.arange(-int(radius / step) - 1, int(radius / step) + 2)
        column, row = np.meshgrid(index, index)
        u1, u2 = step * (column + row * GOLDEN % 1), step * row
        inside = np.hypot(u1, u2) <= radius
        u1, u2 = u1[inside], u2[inside]
        return cls(u1, u2, cell_probability(u1, u2, step))

    @property
    def points(self) -> Array:
        return np.column_stack([self.u1, self.u2])

    @property
    def radii(self) -> Array:
        return np.hypot(self.u1, self.u2)

    def select(self, nodes: Integers) -> "Lattice":
        return Lattice(self.u1[nodes], self.u2[nodes], self.weight[nodes])


def cell_probability(u1: Array, u2: Array, step: float) -> Array:
    """The probability of a small square cell of standard normal space."""
    return step**2 / (2 * np.pi) * np.exp(-(u1**2 + u2**2) / 2)


def pick(density: Array, offsets: Array) -> Integers:
    """A node from each equal slice of the density. The offsets, from 0 to 1, say where in each slice."""
    cumulative, count = np.cumsum(density), len(offsets)
    return np.searchsorted(cumulative, cumulative[-1] * (np.arange(count) + offsets) / count)


@dataclass(frozen=True)
class LongTerm:
    """The distribution of the largest response in a sea state chosen at random."""

    lattice: Lattice
    states: SeaStates
    short_term: ShortTerm
    averaging: Averaging

    @classmethod
    def on(cls, lattice: Lattice, climate: Climate, model: DistributionModel, averaging: Averaging) -> "LongTerm":
        states = climate.sea_states(lattice.u1, lattice.u2)
        return cls(lattice, states, model.short_term(states), averaging)

    def integrand(self, x: Values) -> Array:
        """Each node's part in the exceedance of x."""
        log_cdf = self.short_term.log_cdf(x)
        return -self.lattice.weight * (np.expm1(log_cdf) if self.averaging == "probability" else log_cdf)

    def exceedances(self, x: Values) -> Array:
        """The exceedance probability of x in one sea state, for each row of distributions."""
        total = self.integrand(x).sum(axis=-1)
        return total if self.averaging == "probability" else -np.expm1(-total)

    def exceedance(self, x: float) -> float:
        return self.exceedances(x).item()

    def value(self, p: float, *, near: tuple[float, float] | None = None) -> float:
        """The response that one sea state exceeds with probability p. `near` is a guess and its likely error."""
        guess, error = near or self.first_guess(p)

        def excess(x: float) -> float:
            return float(np.log(max(self.exceedance(x), 1e-300) / p))

        sign = 1.0 if excess(guess) > 0 else -1.0
        for doubling in range(300):
            beyond = guess + sign * error * 2.0**doubling
            if sign * excess(beyond) <= 0:
                return float(brentq(excess, guess, beyond, xtol=1e-6 * error))
            guess = beyond
        raise InputError(
            f"no response has an exceedance probability of {p:.3g} a sea state. Check the joint model's parameters."
        )

    def first_guess(self, p: float) -> tuple[float, float]:
        """The largest median among the sea states likelier than p, and a small part of their range."""
        likely = self.lattice.weight >= p * self.lattice.weight.max()
        medians, low = (self.short_term.quantile(fraction)[likely] for fraction in (0.5, 0.1))
        return float(medians.max()), float(medians.max() - low.min()) / 50


def integrate(
    climate: Climate, model: DistributionModel, averaging: Averaging, *, rarest: float, step: float = FINE_STEP
) -> LongTerm:
    """The long-term distribution, on a disc widened until it holds the integrand down to the probability `rarest`."""
    for radius in np.arange(radius_leaving_out(rarest * 1e-6), WIDEST, 2.0).tolist():
        long_term = LongTerm.on(Lattice.disc(radius, step), climate, model, averaging)
        parts = long_term.integrand(long_term.value(rarest))
        rim = long_term.lattice.radii > radius - 0.3
        if parts[rim].sum() < 1e-4 * parts.sum():
            return long_term
    raise InputError(
        "the long-term integral does not settle: ever rarer sea states go on adding to it. "
        'Set analysis.averaging = "probability".'
    )
