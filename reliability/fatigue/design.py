"""Which sea states to run, and the share of time that each run stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from environment.common.arrays import Array, Integers
from environment.sea_states import SeaStates
from reliability.fatigue.states import States

BROAD_SHARE = 0.3  # of the runs are placed without trust in the survey, which bounds every weight
PERIOD_CLASS, RAREST_CLASS = 0.05, 1e-5  # in ln Tp; and the share of the usual damage at which a class is given up


@dataclass(frozen=True, kw_only=True)
class Pieces:
    """How the states make up the strata. A likely state lies in several."""

    states: States
    state: Integers
    stratum: Integers
    probability: Array


@dataclass(frozen=True, kw_only=True)
class Design:
    """The weighted sum of the runs' damage rates is the long-term rate. Runs in one stratum share a distribution."""

    states: SeaStates
    seeds: Integers
    weights: Array
    strata: Integers  # from 0, and never falling
    pieces: Pieces
    regular: Integers = field(default_factory=lambda: np.empty(0, np.int64))  # runs in regular waves, which are exact

    def __len__(self) -> int:
        return len(self.states)


def broad_chances(states: States) -> Array:
    """Sampling probabilities that suit damage as any power of Hs from 0 to 8, or from a resonance at a rare period."""
    p, hs = states.probability, states.hs
    by_power = _mixture([p, p * hs**3, p * hs**5, p * hs**8, (p * hs**4) ** 0.5])
    classes = (np.log(states.tp / states.tp.min()) / PERIOD_CLASS).astype(np.int64)
    usual = _mixture([p * hs**4])
    return _mixture([by_power, usual / (np.bincount(classes, usual)[classes] + RAREST_CLASS)])


def aimed_chances(states: States, rates: Sequence[Array]) -> Array:
    """Sampling probabilities that suit damage at about these rates in each state: one array for each quantity."""
    if not rates:
        return broad_chances(states)
    aimed = _mixture([states.probability * rate for rate in rates])
    return BROAD_SHARE * broad_chances(states) + (1 - BROAD_SHARE) * aimed


def _mixture(parts: Sequence[Array]) -> Array:
    return np.mean([part / part.sum() for part in parts], axis=0)


def draw(states: States, chances: Array, seeds: Integers, rng: np.random.Generator, *, bands: int) -> Design:
    """A run for each seed: two from each of many equally likely strata, and three from the last if one is left over.

    However poor the chances, the weights make the sum unbiased. The strata lie in `bands` of Hs.
    """
    count = len(seeds) // 2
    strata = np.minimum(np.arange(len(seeds)) // 2, count - 1)
    order = _winding_order(states, chances, bands)
    cumulative = np.cumsum(chances[order])
    targets = cumulative[-1] * (strata + rng.random(len(seeds))) / count
    chosen = order[np.searchsorted(cumulative[:-1], targets, side="right")]
    return Design(
        states=states.select(chosen),
        seeds=seeds,
        weights=states.probability[chosen] / (chances[chosen] * count * np.bincount(strata)[strata]),
        strata=strata,
        pieces=_pieces(states, order, chances, count),
    )


def _pieces(states: States, order: Integers, chances: Array, count: int) -> Pieces:
    cumulative = np.cumsum(chances[order])
    ends = np.union1d(cumulative, cumulative[-1] * np.arange(count) / count)
    middles = (ends[1:] + ends[:-1]) / 2
    state = order[np.searchsorted(cumulative[:-1], middles)]
    stratum = np.minimum((count * middles / cumulative[-1]).astype(np.int64), count - 1)
    probability = states.probability[state] * np.diff(ends) / chances[state]
    return Pieces(states=states, state=state, stratum=stratum, probability=probability)


def _winding_order(states: States, chances: Array, bands: int) -> Integers:
    """Up and down in Tp through bands of Hs, so that neighbours in the order are alike. One Hs is never parted."""
    _, level = np.unique(states.hs, return_inverse=True)
    of_level = np.bincount(level, chances)
    band = (bands * (np.cumsum(of_level) - of_level / 2)).astype(np.int64)[level]
    turn = np.unique(band, return_inverse=True)[1]
    return np.lexsort((states.hs, np.where(turn % 2, -states.tp, states.tp), band))
