"""Where to run a simulator: round the contours, and then where the exceedances come from."""

from collections.abc import Sequence

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.common.constants import GOLDEN
from environment.probability import Level
from reliability.experiments.runs import Cases
from reliability.long_term.integration import COARSE_STEP, Lattice, pick
from reliability.surrogate.model import SurfaceDistribution

LEAST_RELATIVE_SCALE = 0.03
MOST_SURVEY = 100  # runs, at first and in any later round
ALL_ROUND = 0.25  # of a survey
WORTH_A_LOOK = 0.3  # of the highest Hs. A period at which the seas are lower gets fewer runs.


def survey(climate: Climate, levels: Sequence[Level], count: int, rng: np.random.Generator) -> Cases:
    """Runs near and inside the contours. Most step evenly through ln Tp, so that a resonance cannot fall between."""
    radii = [level.reliability_index(climate.states_per_year) for level in levels]
    inner, outer, round_count = max(min(radii) - 1.5, 0.5), max(radii) + 0.4, int(ALL_ROUND * count)
    turn, outward = _spread(round_count, rng)
    angle = np.pi * np.interp(turn, [0, 0.12, 0.88, 1], [-1, -0.5, 0.55, 1])
    radius = np.interp(outward, [0, 0.4, 1], [0, inner, outer])
    all_round = climate.sea_states(radius * np.cos(angle), radius * np.sin(angle))
    hs, tp = np.hstack([_by_period(climate, inner, outer, count - round_count, rng), all_round])
    return Cases.of("survey", np.maximum(hs, climate.joint.marginal_hs(outer) / 50), tp)


def _spread(count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Points that fill the unit square evenly."""
    return (np.arange(count) + rng.random()) / max(count, 1), (np.arange(count) * GOLDEN + rng.random()) % 1


def _by_period(climate: Climate, inner: float, outer: float, count: int, rng: np.random.Generator) -> Array:
    """At each period, an Hs between the highest within the inner radius and the highest within the outer."""
    lattice = Lattice.disc(outer, 0.05)
    hs, tp = climate.sea_states(lattice.u1, lattice.u2)
    edges = np.linspace(np.log(tp.min()), np.log(tp.max()), 121)
    middles, column = (edges[1:] + edges[:-1]) / 2, np.clip(np.digitize(np.log(tp), edges) - 1, 0, len(edges) - 2)
    low, high = np.zeros((2, len(middles)))
    np.maximum.at(high, column, hs)
    np.maximum.at(low, column, hs * (np.hypot(lattice.u1, lattice.u2) < inner))
    share = np.cumsum([0.0, *np.minimum(high / (WORTH_A_LOOK * high.max()), 1.0) ** 2])
    along, upward = _spread(count, rng)
    periods = np.interp(along * share[-1], share, edges)
    low, high = (np.interp(periods, middles, heights) for heights in (np.maximum(low, high / 2), high))
    return np.array([low + upward * (high - low), np.exp(periods)])


def proposal(lattice: Lattice, drawn: SurfaceDistribution, x: float, power: float) -> Array:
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
