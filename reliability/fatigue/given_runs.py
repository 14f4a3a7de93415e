"""Weights for runs that the user placed: each stands for the cell of the scatter table in which it lies."""

from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Integers, Mask
from environment.io.scatter import ScatterTable
from environment.sea_states import SeaStates
from environment.spectra.shapes import Spectrum
from reliability.fatigue.design import Design, Pieces
from reliability.fatigue.states import States


@dataclass(frozen=True, kw_only=True)
class Assignment:
    design: Design  # of the runs that lie in a filled cell
    cells: Integers  # of those runs, as positions in the states
    is_bare: Mask  # by state: no run lies in its cell


def assign(states: States, table: ScatterTable, spectrum: Spectrum, given: SeaStates, seeds: Integers) -> Assignment:
    """The cell of each given run. One on the limit of two classes belongs to the lower, which is conservative in Hs."""
    index = np.full(np.add(table.counts.shape, 2), -1)  # with a rim for what lies outside the table
    own_cells = np.searchsorted(table.hs_edges, states.hs), np.searchsorted(table.period_edges, states.period)
    index[own_cells] = np.arange(len(states))
    tp_edges = spectrum.peak_period(given.hs[:, None], table.period_edges[None, :], table.period_kind)
    rows = np.searchsorted(table.hs_edges, given.hs - 1e-9)
    columns = (tp_edges < given.tp[:, None] - 1e-9).sum(axis=1)
    cells = index[rows, columns]
    runs = np.argsort(cells, kind="stable")[np.count_nonzero(cells < 0) :]
    cells = cells[runs]
    sizes = np.bincount(cells, minlength=len(states))
    filled, strata = np.unique(cells, return_inverse=True)
    pieces = Pieces(states=states, state=filled, stratum=np.arange(len(filled)), probability=states.probability[filled])
    weights = states.probability[cells] / sizes[cells]
    design = Design(states=given.select(runs), seeds=seeds[runs], weights=weights, strata=strata, pieces=pieces)
    return Assignment(design=design, cells=cells, is_bare=sizes == 0)
