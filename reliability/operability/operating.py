"""The limiting Hs of an operation, and the share of time that its limits allow."""

from dataclasses import dataclass
from math import hypot

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator, make_interp_spline
from scipy.special import ndtr

from environment.climate import Climate
from environment.common.arrays import Array
from environment.models.given_hs import peak_periods, share_below
from environment.sea_states import SeaState
from reliability.estimate import Estimate
from reliability.operability.limit_grid import WIDEST_SCORE, LimitGrid, first_crossings, share_under
from reliability.root_finding import BEST, LOW

FINE_ROWS = 600
FINE_SCORES = WIDEST_SCORE * np.linspace(-2, 2, 161)


@dataclass(frozen=True, kw_only=True)
class Operating:
    hs: Estimate  # up to which every common Tp meets every limit
    governing: int | None  # the limit that is met there; None where none is, up to the top of the grid
    state: SeaState | None  # where it is met; None too in calm water
    share: Estimate  # of all sea states, each judged by its own Hs and Tp
    share_below_hs: Estimate


def in_calm_water(governing: int) -> Operating:
    zero = Estimate(0.0)
    return Operating(hs=zero, governing=governing, state=None, share=zero, share_below_hs=zero)


def operating(climate: Climate, grid: LimitGrid, confidence: float) -> Operating:
    """The operating limits. An interval takes the same end in every sea state at once, which errs on the wide side."""
    calm = grid.excess[:, :, 0].max(axis=2)
    if calm[:, LOW].max() > 0:
        return in_calm_water(int(calm[:, BEST].argmax()))
    hs = np.union1d(np.linspace(grid.hs[0], grid.hs[-1], FINE_ROWS), grid.hs)
    scores = np.clip(FINE_SCORES, grid.scores[0], grid.scores[-1])
    excess = _finer(grid.scores, _finer(grid.hs, grid.excess, hs, axis=2), scores, axis=3, peaks=not grid.failed)
    is_common = np.abs(FINE_SCORES) <= WIDEST_SCORE * (1 + 1e-9)
    first = first_crossings(hs, excess[..., is_common])
    heights = np.minimum(first.min(axis=(0, 2)), hs[-1])
    allowed = _allowed_by_row(excess.max(axis=0)) * (heights > 0)[:, None]
    limit, line = np.unravel_index(first[:, BEST].argmin(), first[:, BEST].shape)
    is_met, state = np.isfinite(first[:, BEST]).any(), None
    if is_met and heights[BEST] > 0:
        tp = peak_periods(climate, heights[:1], FINE_SCORES[is_common][[line]])
        state = SeaState(float(heights[BEST]), tp.item())
    joints, edges = (climate.joint, *climate.resamples), np.r_[0.0, hs[1:]]
    shares = np.array([allowed @ np.diff(share_below(joint, edges)) for joint in joints])
    return Operating(
        hs=_between(heights),
        governing=int(limit) if is_met else None,
        state=state,
        share=_share(shares, confidence),
        share_below_hs=_share(np.array([share_below(joint, heights) for joint in joints]), confidence),
    )


def _finer(nodes: Array, excess: Array, places: Array, axis: int, *, peaks: bool = False) -> Array:
    """The excess at finer places. It may overshoot only upward and with `peaks`, which finds a resonance in between.

    The intervals' widths are joined straight, as they jump with the count of runs.
    """
    best = excess[:, [BEST]]
    widths = make_interp_spline(nodes, excess - best, k=1, axis=axis)(places)
    curves = (PchipInterpolator, CubicSpline) if peaks else (PchipInterpolator,)
    return np.max([curve(nodes, best, axis=axis)(places) for curve in curves], axis=0) + widths


def _allowed_by_row(excess: Array) -> Array:
    """The share of the sea states between each two values of Hs that meet the limits, as [edge, row]."""
    weights = np.diff(np.r_[0.0, ndtr((FINE_SCORES[1:] + FINE_SCORES[:-1]) / 2), 1.0])
    return share_under(excess[:, :-1], excess[:, 1:]) @ weights


def _between(edges: Array) -> Estimate:
    low, high = float(edges.min()), float(edges.max())
    return Estimate(float(edges[BEST]), (low, high) if high - low > 1e-12 else None)


def _share(shares: Array, confidence: float) -> Estimate:
    """A share of time. Rows are the joint model and then its refits, whose spread in Hs adds to that of the runs."""
    runs = _between(shares[0])
    record = Estimate.around(runs.value, shares[1:, BEST] if len(shares) > 1 else None, confidence)
    if not (runs.interval and record.interval):
        return runs if runs.interval else record
    down, up = (hypot(a - runs.value, b - runs.value) for a, b in zip(runs.interval, record.interval, strict=True))
    return Estimate(runs.value, (max(runs.value - down, 0.0), min(runs.value + up, 1.0)))
