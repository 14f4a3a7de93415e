"""Many climates or models, each as likely as the best, and the long-term value and worst sea state of every one.

Arrays here have a row for each member, or one row where the members share it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.contours.curves import ContourMethod, curve
from environment.probability import Level
from environment.sea_states import SeaStates
from reliability.design_methods.contour_method import states_on
from reliability.long_term.integration import Averaging, Lattice, LongTerm, pick
from reliability.protocols import DistributionModel, ShortTerm
from reliability.surrogate.model import ResponseSurface

PILOT_MEMBERS, NODES = 32, 700
# Round a contour, and sparse on its calm side.
ANGLES = np.pi * np.interp(np.linspace(-1, 1, 140, endpoint=False), [-1, -0.85, 0.85, 1], [-1, -0.5, 0.5, 1])


@dataclass(frozen=True)
class Ensemble:
    climates: Sequence[Climate]
    model: DistributionModel  # may be a surface with a row of weights for each member

    def first(self, count: int) -> "Ensemble":
        if isinstance(self.model, ResponseSurface) and self.model.weights.ndim == 2:
            return Ensemble(self.climates[:count], self.model.first(count))
        return Ensemble(self.climates[:count], self.model)

    def long_term(self, lattice: Lattice, averaging: Averaging) -> LongTerm:
        states = _stacked([climate.sea_states(lattice.u1, lattice.u2) for climate in self.climates])
        return LongTerm(lattice, states, self.model.short_term(states), averaging)

    def values(self, nodes: Lattice, averaging: Averaging, p: float, near: tuple[float, float]) -> Array:
        """Each member's response of exceedance probability p. `near` is a guess and its likely error."""
        long_term = self.long_term(nodes, averaging)
        return solve(lambda x: np.log(np.maximum(long_term.exceedances(x[:, None]), 1e-300) / p), *near)

    def worst_states(self, level: Level, method: ContourMethod) -> SeaStates:
        """A column of sea states, where each member's median is largest on its own contour."""
        count = len(self.climates)
        contours = [curve(climate, level, method, coarse=count > 1) for climate in self.climates]
        all_round = _stacked([*map(states_on, self.climates, contours, [ANGLES] * count)])
        angles = _peak(self.model.short_term(all_round).quantile(0.5))
        worst = SeaStates.joined(*map(states_on, self.climates, contours, angles.reshape(count, -1)))
        return worst.select(np.s_[:, None])

    def in_worst_state(self, level: Level, method: ContourMethod) -> ShortTerm:
        return self.model.short_term(self.worst_states(level, method))


def _stacked(rows: Sequence[SeaStates]) -> SeaStates:
    return SeaStates.joined(*(row.select(np.newaxis) for row in rows))


def _peak(medians: Array) -> Array:
    """The angle of each row's largest value, from the parabola through the three points round it."""
    best, rows = medians.argmax(axis=1), np.arange(len(medians))
    before, top, after = (medians[rows, (best + shift) % len(ANGLES)] for shift in (-1, 0, 1))
    offset = (after - before) / np.maximum(2 * (2 * top - before - after), 1e-300)
    return np.interp(best + offset, np.arange(len(ANGLES)), ANGLES)


def nodes_that_matter(pilot_members: LongTerm, x: float) -> Lattice:
    """A small weighted sample of the nodes, which stands for all in any member's exceedance of values near x."""
    parts = pilot_members.integrand(x)
    shares = parts / np.maximum(parts.sum(axis=1, keepdims=True), 1e-300)
    density = np.mean(shares, axis=0) ** 0.7
    expected = NODES * density / density.sum()
    nodes, counts = np.unique(pick(density, np.full(NODES, 0.5)), return_counts=True)
    chosen = pilot_members.lattice.select(nodes)
    return replace(chosen, weight=chosen.weight * counts / expected[nodes])


def solve(excess: Callable[[Array], Array], guess: float, error: float) -> Array:
    """The root of each of many falling functions, by the Illinois method. `error` is the guess's likely error."""
    at_a = excess(np.array([guess]))
    a, sign = np.full(len(at_a), guess), np.where(at_a > 0, 1.0, -1.0)
    b = a + sign * error
    at_b = excess(b)
    for _ in range(60):
        short = sign * at_b > 0
        if not short.any():
            break
        a, b = np.where(short, [b, b + 3 * (b - a)], [a, b])
        at_a = np.where(short, at_b, at_a)
        at_b = excess(b)
    for _ in range(60):
        if np.all((np.abs(at_b) < 1e-3) | (np.abs(b - a) < 1e-4 * error)):
            break
        gap = at_b - at_a
        c = b - (b - a) * np.divide(at_b, gap, out=np.zeros_like(gap), where=gap != 0)
        at_c = excess(c)
        crossed = at_c * at_b < 0
        a, at_a = np.where(crossed, [b, at_b], [a, at_a / 2])
        b, at_b = c, at_c
    return b
