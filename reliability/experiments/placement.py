"""Where to run a simulator: round the contours, and then where the exceedances come from."""

from collections.abc import Sequence

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array
from environment.common.constants import GOLDEN
from environment.probability import Level
from environment.sea_states import SeaStates
from reliability.experiments.runs import Cases
from reliability.long_term.integration import COARSE_STEP, Lattice, cell_probability, pick
from reliability.surrogate.model import SurfaceDistribution

LEAST_RELATIVE_SCALE = 0.03
MOST_SURVEY = 100  # runs, at first and in any later round
ALL_ROUND = 0.25  # of a survey
WORTH_A_LOOK = 0.3  # of the highest Hs. A period at which the seas are lower gets fewer runs.


def survey(climate: Climate, levels: Sequence[Level], count: int, rng: np.random.Generator) -> Cases:
    """Runs near and inside the contours. Most step evenly through ln Tp, so that a resonance cannot fall between."""
    radii = [level.reliability_index(climate.states_per_year) for level in levels]
    inner = max(min(radii) - 1.5, 0.5)
    outer = max(radii) + 0.4
    turn, outward = _spread(int(ALL_ROUND * count), rng)
    angle = np.pi * np.interp(turn, [0, 0.12, 0.88, 1], [-1, -0.5, 0.55, 1])
    radius = np.interp(outward, [0, 0.4, 1], [0, inner, outer])
    all_round = climate.sea_states(radius * np.cos(angle), radius * np.sin(angle))
    by_period = _by_period(climate, inner, outer, count - len(all_round), rng)
    states = SeaStates.joined(by_period, all_round)
    states.hs = np.maximum(states.hs, climate.joint.marginal_hs(outer) / 50)
    return Cases.of("survey", states)


def _spread(count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Points that fill the unit square evenly."""
    index = np.arange(count)
    return (index + rng.random()) / max(count, 1), (index * GOLDEN + rng.random()) % 1


def _by_period(climate: Climate, inner: float, outer: float, count: int, rng: np.random.Generator) -> SeaStates:
    """At each period, an Hs between the highest within the inner radius and the highest within the outer."""
    lattice = Lattice.disc(outer, 0.05)
    states = climate.sea_states(lattice.u1, lattice.u2)
    edges = np.linspace(np.log(states.tp.min()), np.log(states.tp.max()), 121)
    middles = (edges[1:] + edges[:-1]) / 2
    column = np.digitize(np.log(states.tp), edges[1:-1])
    low, high = np.zeros((2, len(middles)))
    np.maximum.at(high, column, states.hs)
    np.maximum.at(low, column, states.hs * (lattice.radii < inner))
    density = np.minimum(high / (WORTH_A_LOOK * high.max()), 1.0) ** 2
    cumulative = np.cumsum([0.0, *density])
    along, upward = _spread(count, rng)
    log_tp = np.interp(along * cumulative[-1], cumulative, edges)
    lowest = np.interp(log_tp, middles, np.maximum(low, high / 2))
    highest = np.interp(log_tp, middles, high)
    return SeaStates(lowest + upward * (highest - lowest), np.exp(log_tp))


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
    """Cases anywhere in their nodes' cells of the coarse lattice. They are shuffled, so that any part is fair."""
    nodes = rng.permutation(pick(density, rng.random(count)))
    jitter = COARSE_STEP * (rng.random((2, count)) - 0.5)
    u1, u2 = lattice.points[nodes].T + jitter
    weights = cell_probability(u1, u2, COARSE_STEP) / density[nodes]
    return Cases.of(purpose, climate.sea_states(u1, u2), weights)
