"""How far a structure is from its limits, on a grid over the sea states of a site.

Rows are values of Hs, from calm water up. Columns are lines of Tp, each at one percentile of Tp given Hs.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from environment.climate import Climate
from environment.common.arrays import Array, Integers
from environment.models.given_hs import peak_periods, share_below
from environment.sea_states import SeaStates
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

State = tuple[float, float]  # Hs and Tp
Simulate = Callable[[SeaStates, Integers], dict[str, Array]]


@dataclass(frozen=True)
class Limit:
    """An upper limit on a response, or with a `sign` of −1 a lower one."""

    name: str
    value: float
    sign: float = 1.0

    def excess(self, found: Estimate) -> Array:
        """Past the limit, over the limit's size: the best value, then the least and the greatest."""
        ends = np.array([found.value, *(found.interval or (found.value, found.value))])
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
    """A model of a least value is of its negative."""
    hs, scores = _heights(top, 150), WIDEST_SCORE * np.linspace(-2, 2, 81)
    tp = peak_periods(climate, hs, scores)
    states = np.repeat(hs, len(scores)), tp.ravel()
    excess = [
        (models[limit.name].short_term(SeaStates(*states)).quantile(fraction) - limit.sign * limit.value)
        / (abs(limit.value) or 1)
        for limit in limits
    ]
    return LimitGrid(hs=hs, scores=scores, tp=tp, excess=np.repeat(np.reshape(excess, (-1, 1, *tp.shape)), 3, axis=1))


def _heights(top: float, rows: int) -> Array:
    """Closer where sea states are common."""
    return np.maximum(top * np.linspace(0, 1, rows + 1) ** 1.5, CALM_HS * (1 + np.arange(rows + 1)))


@dataclass(kw_only=True)
class Survey:
    """Runs a few seeds in each sea state, more where the verdict is in doubt, and all where it sets the limiting Hs."""

    climate: Climate
    simulate: Simulate
    limits: Sequence[Limit]
    statistic: Statistic
    seeds: Integers
    _runs: dict[State, Array] = field(default_factory=dict)  # [limit, seed]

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
        states = [(h, t) for h, row in zip(hs.tolist(), tp.tolist(), strict=True) for t in row]
        self._run(dict.fromkeys(states, SURVEY_SEEDS))
        while True:
            excess = np.transpose([self._excess(state) for state in states], (1, 2, 0)).reshape(-1, 3, *tp.shape)
            if not self._run(self._wanted(states, hs, np.nan_to_num(excess, nan=FAILED).max(axis=0))):
                failed = int(np.isnan(excess).any(axis=(0, 1)).sum())
                return LimitGrid(hs=hs, scores=scores, tp=tp, excess=np.nan_to_num(excess, nan=FAILED), failed=failed)

    def _wanted(self, states: list[State], hs: Array, excess: Array) -> dict[State, int]:
        """A few more first, as they settle most doubts."""
        doubtful = _in_doubt(excess)
        more = {states[at]: max(SHARE_SEEDS, len(self.seeds) // 4) for at in np.flatnonzero(doubtful)}
        if any(self._runs[state].shape[1] < min(count, len(self.seeds)) for state, count in more.items()):
            return more
        first = first_crossings(hs, excess[None])[0]
        limiting = first[BEST].min()
        deciding = doubtful[: np.searchsorted(hs, limiting, side="right") + 1] & (first[HIGH] <= limiting)
        return {states[at]: len(self.seeds) for at in np.flatnonzero(deciding)}

    def _run(self, counts: dict[State, int]) -> bool:
        """Brings each up to its count of seeds, all in one call so that a simulator can fill its batches."""
        none = np.empty((len(self.limits), 0))
        made = {state: self._runs.get(state, none) for state in counts}
        still = {state: self.seeds[made[state].shape[1] : count] for state, count in counts.items()}
        lacking = {state: seeds for state, seeds in still.items() if len(seeds)}
        if not lacking:
            return False
        sizes = [len(seeds) for seeds in lacking.values()]
        hs, tp = np.repeat(list(lacking), sizes, axis=0).T.copy()
        values = self.simulate(SeaStates(hs, tp), np.concatenate(list(lacking.values())))
        parts = np.split(np.array([values[limit.name] for limit in self.limits]), np.cumsum(sizes)[:-1], axis=1)
        self._runs |= {state: np.hstack([made[state], part]) for state, part in zip(lacking, parts, strict=True)}
        return True

    def _excess(self, state: State) -> list[Array]:
        found = [
            self.statistic.of(limit.sign * runs) for limit, runs in zip(self.limits, self._runs[state], strict=True)
        ]
        return [
            limit.excess(each.times(limit.sign)) if each else np.full(3, np.nan)
            for limit, each in zip(self.limits, found, strict=True)
        ]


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


def _in_doubt(excess: Array) -> NDArray[np.bool_]:
    """Sea states whose interval holds a limit, and those on either side of a crossing along Hs."""
    doubtful = (excess[LOW] <= 0) & (excess[HIGH] > 0)
    changes = np.diff(excess[BEST] > 0, axis=0)
    doubtful[1:] |= changes
    doubtful[:-1] |= changes
    return doubtful & ((excess[HIGH] > excess[LOW]) | (excess[BEST] == FAILED))
