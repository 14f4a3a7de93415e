"""Where to run a simulator: round the contours, and then where the exceedances come from."""

from collections.abc import Sequence

import numpy as np

from environment.arrays import Array
from environment.climate import Climate
from environment.constants import GOLDEN
from environment.levels import Level
from reliability.quadrature import COARSE_STEP, Lattice, pick
from reliability.runs import Cases
from reliability.surface.model import SurfaceLaw

LEAST_RELATIVE_SCALE = 0.03


def survey(climate: Climate, levels: Sequence[Level], count: int, rng: np.random.Generator) -> Cases:
    """Runs spread all round and inside the contours, most of them far out and on the stormy side."""
    radii = [level.reliability_index(climate.states_per_year) for level in levels]
    inner, outer = max(min(radii) - 1.5, 0.5), max(radii) + 0.4
    turn, outward = (np.arange(count) + rng.random()) / max(count, 1), (np.arange(count) * GOLDEN + rng.random()) % 1
    angle = np.pi * np.interp(turn, [0, 0.05, 0.95, 1], [-1, -0.55, 0.55, 1])
    radius = np.interp(outward, [0, 0.12, 1], [0, inner, outer])
    hs, tp = climate.sea_states(radius * np.cos(angle), radius * np.sin(angle))
    return Cases.of("survey", np.maximum(hs, climate.joint.marginal_hs(outer) / 50), tp)


def proposal(lattice: Lattice, drawn: SurfaceLaw, x: float, power: float) -> Array:
    """How to share runs among the nodes: by each one's part in the exceedances of x.

    That part is averaged over draws of the surface, which sends runs wherever a large response is not ruled out. A
    power below 1 sends more to the likelier seas, where importance sampling has most to lose.
    """
    # A plain Gumbel tail of some width leaves no sea state near the level without runs.
    chance = -np.expm1(drawn.widened(LEAST_RELATIVE_SCALE).log_cdf(x)).mean(axis=0)
    density = lattice.weight * chance**power
    return density / density.sum()


def drawn_from(
    purpose: str, climate: Climate, lattice: Lattice, density: Array, count: int, rng: np.random.Generator
) -> Cases:
    """Each case lies anywhere in its node's cell of the coarse lattice. They are shuffled, so that any part is fair."""
    nodes = rng.permutation(pick(density, rng.random(count)))
    u1, u2 = np.array([lattice.u1[nodes], lattice.u2[nodes]]) + COARSE_STEP * (rng.random((2, count)) - 0.5)
    weights = COARSE_STEP**2 / (2 * np.pi) * np.exp(-(u1**2 + u2**2) / 2) / density[nodes]
    return Cases.of(purpose, *climate.sea_states(u1, u2), weights)
