"""The sea states that damage is summed over."""

from dataclasses import dataclass, field

import numpy as np

from environment.climate import Climate
from environment.common.arrays import Array, Mask, Values
from environment.io.scatter import ScatterTable
from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum

RADIUS, EDGE = 6.0, 5.0  # radii in standard normal space: of the domain, and of the rim that should do little damage
HIGHEST_HS, TP_RANGE = 60.0, (0.5, 100.0)


@dataclass(frozen=True, kw_only=True)
class States(SeaStates):
    """The sea states in which the structure is exposed. With an operating limit, their probabilities sum to under 1."""

    hs: Array
    tp: Array
    others: dict[str, Array] = field(default_factory=dict)
    period: Array  # of the climate's own kind
    probability: Array
    at_edge: Mask
    hs_width: Values = 0.0  # of what each stands for, where that may lie across a class's limit
    period_width: Values = 0.0


def states_of_model(climate: Climate, max_hs: float | None, step: float = 0.05) -> States:
    """The middles of a square lattice in standard normal space, laid so that the operating limit parts two rows."""
    ticks = np.arange(-RADIUS - step, RADIUS + 2 * step, step)
    rows = ticks + _limit_in_normal_space(climate, max_hs) % step
    u1, u2 = np.meshgrid(_middles(rows), _middles(ticks), indexing="ij")
    density = np.exp(-(u1**2 + u2**2) / 2)
    hs, period = np.reshape(climate.joint.from_normal(u1.ravel(), u2.ravel()), (2, *u1.shape))
    kept = (np.hypot(u1, u2) < RADIUS) & (hs <= (max_hs or HIGHEST_HS))
    return States(
        hs_width=np.hypot(*np.gradient(hs))[kept],
        period_width=np.hypot(*np.gradient(period))[kept],
        hs=hs[kept],
        tp=np.clip(climate.peak_period(hs[kept], period[kept]), *TP_RANGE),
        period=period[kept],
        probability=density[kept] / density.sum(),
        at_edge=((np.hypot(u1, u2) > EDGE) | (hs > 0.75 * HIGHEST_HS))[kept],
    )


def in_classes(values: Array, widths: Values, edges: Array) -> Array:
    """The share of each state in each class, as [state, class]. The outer classes take what lies beyond them.

    Whole rows of the lattice would fall unevenly into the classes.
    """
    below = np.clip((edges[1:-1, None] - values) / np.maximum(widths, 1e-12) + 0.5, 0, 1)
    return np.diff(below.T, prepend=0, append=1)


def _middles(edges: Array) -> Array:
    return (edges[1:] + edges[:-1]) / 2


def _limit_in_normal_space(climate: Climate, max_hs: float | None) -> float:
    if max_hs is None:
        return 0.0
    u = np.linspace(-RADIUS, RADIUS, 1201)
    return float(np.interp(max_hs, climate.joint.from_normal(u, np.zeros_like(u))[0], u))


def states_of_table(table: ScatterTable, spectrum: Spectrum, max_hs: float | None) -> States:
    """The middle of each cell. Of a class that the operating limit cuts, the part below it counts."""
    edges = np.minimum(table.hs_edges, max_hs or np.inf)
    shares = table.counts / table.counts.sum() * (np.diff(edges) / np.diff(table.hs_edges))[:, None]
    i, j = np.nonzero(shares)
    hs, period = _middles(edges)[i], _middles(table.period_edges)[j]
    top = np.nonzero(table.counts)[0].max()
    return States(
        hs=hs,
        tp=spectrum.peak_period(hs, period, table.period_kind),
        period=period,
        probability=shares[i, j],
        at_edge=(i == top) & ((max_hs or np.inf) > table.hs_edges[top + 1]),
    )
