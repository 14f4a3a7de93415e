"""How far a structure is from its limits, on a grid over the sea states of a site.

Rows are values of Hs, from calm water up. Columns are lines of Tp, each at one percentile of Tp given Hs.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from environment.climate import Climate
from environment.common.arrays import Array, Integers, Mask
from environment.models.given_hs import peak_periods, share_below
from environment.sea_states import SeaState, SeaStates
from reliability.estimate import Estimate
from reliability.extremes.common_seeds import Statistic
from reliability.protocols import DistributionModel
from reliability.root_finding import BEST, HIGH, LOW

CALM_HS = 1e-3
PERIOD_SHARE = 0.95  # of the sea states with a given Hs, whose Tp must all meet the limits
WIDEST_SCORE = float(ndtri((1 + PERIOD_SHARE) / 2))
ROWS, LINES = 10, 9
SURVEY_SEEDS, SHARE_SEEDS = 4, 8
COMMON = 0.99  # rarer rows are run only while some line of Tp still meets the limits
REFINEMENTS = 4
FAILED = 1e3  # the excess of a sea state whose runs failed

Simulate = Callable[[SeaStates, Integers], dict[str, Array]]


@dataclass(frozen=True)
class Limit:
    """An upper limit on a response, or with a `sign` of −1 a lower one."""

    name: str
    value: float
    sign: float = 1.0

    def excess(self, found: Estimate) -> Array:
        """Past the limit, over the limit's size: the best value, then the least and the greatest."""
        ends = np.array([found.value, *found.bounds])
        excess = self.sign * (ends - self.value) / (abs(self.value) or 1.0)
        return np.array([excess[0], excess.min(), excess.max()])


@dataclass(frozen=True, kw_only=True)
class LimitGrid:
    hs: Array
    scores: Array  # of the lines of Tp, in standard normal space
    tp: Array
    excess: Array  # [limit, best or least or greatest, Hs, line]
    failed: int = 0  # sea states with too few finished runs, which count as past every limit


def exact_grid(
    climate: Climate, models: Mapping[str, DistributionModel], limits: Sequence[Limit], fraction: float, top: float
) -> LimitGrid:
    """The grid from known distributions. A model of a least value is of its negative."""
    hs, scores = _heights(top, 150), WIDEST_SCORE * np.linspace(-2, 2, 81)
    tp = peak_periods(climate, hs, scores)
    states = SeaStates(np.repeat(hs, len(scores)), tp.ravel())
    excess = []
    for limit in limits:
        value = models[limit.name].short_term(states).quantile(fraction)
        excess.append((value - limit.sign * limit.value) / (abs(limit.value) or 1))
    return LimitGrid(hs=hs, scores=scores, tp=tp, excess=np.repeat(np.reshape(excess, (-1, 1, *tp.shape)), 3, axis=1))


def _heights(top: float, rows: int) -> Array:
    """The grid's values of Hs, closer where sea states are common."""
    return np.maximum(top * np.linspace(0, 1, rows + 1) ** 1.5, CALM_HS * (1 + np.arange(rows + 1)))


@dataclass(kw_only=True)
class Survey:
    """Runs a few seeds in each sea state, more where the verdict is open, and all where it sets the limiting Hs."""

    climate: Climate
    simulate: Simulate
    limits: Sequence[Limit]
    statistic: Statistic
    seeds: Integers
    _runs: dict[SeaState, Array] = field(default_factory=dict)  # [limit, seed]

    def grid(self, top: float) -> LimitGrid:
        hs = _heights(top, ROWS)
        calm = self._settled(hs[:1])
        if calm.excess[:, LOW].max() > 0:
            return calm
        rows = min(int(np.searchsorted(share_below(self.climate.joint, hs), COMMON)) + 1, len(hs))
        grid = self._settled(hs[:rows])
        while len(grid.hs) < len(hs) and (grid.excess[:, LOW].max(axis=(0, 1)) <= 0).any():
            grid = self._settled(hs[: len(grid.hs) + 2])
        if np.array_equal(grid.excess[:, LOW], grid.excess[:, HIGH]):  # with no scatter, only the spacing errs
            for step in range(REFINEMENTS):
                gaps = np.flatnonzero(np.diff(grid.excess.max(axis=(0, 1)) > 0, axis=0).any(axis=1))
                gaps = gaps[:1] if step else gaps  # each crossing once, and then only the lowest
                grid = self._settled(np.union1d(grid.hs, (grid.hs[gaps] + grid.hs[gaps + 1]) / 2))
        return grid

    def _settled(self, hs: Array) -> LimitGrid:
        scores = np.linspace(-WIDEST_SCORE, WIDEST_SCORE, LINES)
        tp = peak_periods(self.climate, hs, scores)
        tp[0] = tp[0, LINES // 2]  # calm water has no period, so one sea state stands for the row
        states = SeaStates(np.repeat(hs, LINES), tp.ravel()).rows()
        self._run(dict.fromkeys(states, SURVEY_SEEDS))
        while True:
            by_state = [list(self._excess(state)) for state in states]
            excess = np.transpose(by_state, (1, 2, 0)).reshape(-1, 3, *tp.shape)
            if not self._run(self._wanted(states, hs, np.nan_to_num(excess, nan=FAILED).max(axis=0))):
                failed = int(np.isnan(excess).any(axis=(0, 1)).sum())
                return LimitGrid(hs=hs, scores=scores, tp=tp, excess=np.nan_to_num(excess, nan=FAILED), failed=failed)

    def _wanted(self, states: list[SeaState], hs: Array, excess: Array) -> dict[SeaState, int]:
        """The seeds wanted in each undecided sea state. A few more come first, as they settle most."""
        undecided = _undecided(excess)
        more = {states[at]: max(SHARE_SEEDS, len(self.seeds) // 4) for at in np.flatnonzero(undecided)}
        if any(self._runs[state].shape[1] < min(count, len(self.seeds)) for state, count in more.items()):
            return more
        first = first_crossings(hs, excess[None])[0]
        limiting = first[BEST].min()
        deciding = undecided[: np.searchsorted(hs, limiting, side="right") + 1] & (first[HIGH] <= limiting)
        return {states[at]: len(self.seeds) for at in np.flatnonzero(deciding)}

    def _run(self, counts: dict[SeaState, int]) -> bool:
        """Brings each up to its count of seeds, all in one call so that a simulator can fill its batches."""
        none = np.empty((len(self.limits), 0))
        done = {state: self._runs.get(state, none) for state in counts}
        still = {state: self.seeds[done[state].shape[1] : count] for state, count in counts.items()}
        missing = {state: seeds for state, seeds in still.items() if len(seeds)}
        if not missing:
            return False
        sizes = [len(seeds) for seeds in missing.values()]
        states = SeaStates.of(*missing).select(np.repeat(np.arange(len(sizes)), sizes))
        values = self.simulate(states, np.concatenate(list(missing.values())))
        parts = np.split(np.array([values[limit.name] for limit in self.limits]), np.cumsum(sizes)[:-1], axis=1)
        self._runs |= {state: np.hstack([done[state], part]) for state, part in zip(missing, parts, strict=True)}
        return True

    def _excess(self, state: SeaState) -> Iterator[Array]:
        for limit, runs in zip(self.limits, self._runs[state], strict=True):
            found = self.statistic.of(limit.sign * runs)
            yield limit.excess(found.times(limit.sign)) if found else np.full(3, np.nan)


def first_crossings(hs: Array, excess: Array) -> Array:
    """The lowest Hs at which each line passes each limit, as [limit, edge, line]; infinite where it never does."""
    after = np.argmax(excess > 0, axis=2)
    before = np.maximum(after - 1, 0)
    under, over = (np.take_along_axis(excess, at[:, :, None], axis=2)[:, :, 0] for at in (before, after))
    crossing = hs[before] + (hs[after] - hs[before]) * share_under(under, over)
    return np.where(over > 0, np.where(after > 0, crossing, 0.0), np.inf)


def share_under(one: Array, other: Array) -> Array:
    """How much of a straight line between two values lies at or under zero."""
    low, high = np.minimum(one, other), np.maximum(one, other)
    return np.where(high > 0, np.maximum(-low, 0) / np.maximum(high - low, 1e-300), 1.0)


def _undecided(excess: Array) -> Mask:
    """Sea states whose interval holds a limit, and those on either side of a crossing along Hs."""
    undecided = (excess[LOW] <= 0) & (excess[HIGH] > 0)
    changes = np.diff(excess[BEST] > 0, axis=0)
    undecided[1:] |= changes
    undecided[:-1] |= changes
    return undecided & ((excess[HIGH] > excess[LOW]) | (excess[BEST] == FAILED))
