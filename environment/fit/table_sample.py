"""The sea states that a scatter table stands for."""

from collections.abc import Iterator

import numpy as np

from environment.common.constants import HOURS_PER_YEAR
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.fit.cells import gather
from environment.fit.hs import Histogram
from environment.fit.sample import FEWEST_DESIGN_YEARS, FEWEST_STATES, Sample, steepness_factor_of
from environment.io.scatter import ScatterTable

_SUBCELLS = 10


def scatter_sample(table: ScatterTable, state_hours: float) -> Sample:
    """The least share stands for one sea state. Within a class the exceedance of Hs falls exponentially."""
    filled = np.flatnonzero(table.counts.sum(axis=1))
    first, last = filled[0], filled[-1]
    counts = table.counts[first : last + 1]
    if not np.array_equal(counts, counts.round()):
        counts = counts / counts[counts > 0].min()
    states = float(counts.sum())
    if states < FEWEST_STATES or len(filled) < 4:
        raise InputError(
            f"the scatter table is too coarse to fit: it has {len(filled)} classes of Hs, and its least entry is 1 in "
            f"{states:.0f}. A fit needs 4 classes and 1 in {FEWEST_STATES}. Give it with more digits, or give counts."
        )
    counts, states = counts * min(1e7 / states, 1.0), min(states, 1e7)
    totals = counts.sum(axis=1)
    above = totals[::-1].cumsum()[::-1]
    position = np.arange(len(counts) * _SUBCELLS + 1) / _SUBCELLS
    edges = np.interp(position, np.arange(len(counts) + 1), table.hs_edges[first : last + 2])
    # The last class is emptied in a line, and so is the first, where the exceedance is flat.
    fine = np.exp(np.interp(position, np.arange(len(counts)), np.log(above)))
    fine = np.where(position > len(counts) - 1, above[-1] * (len(counts) - position), fine)
    fine = np.where(position < 1, above[0] - totals[0] * position, fine)
    shares = np.repeat(counts / np.maximum(totals, 1e-300)[:, None], _SUBCELLS, axis=0)
    weight = np.repeat(-np.diff(fine)[:, None] * shares, _SUBCELLS, axis=1) / _SUBCELLS
    middles = (np.arange(counts.shape[1] * _SUBCELLS) + 0.5) / _SUBCELLS
    periods = np.interp(middles, np.arange(len(table.period_edges)), table.period_edges)
    i, j = np.nonzero(weight > 1e-9)
    hs, period, weight = (edges[i] + edges[i + 1]) / 2, periods[j], weight[i, j]
    years = states * state_hours / HOURS_PER_YEAR
    histogram = Histogram(edges, states - fine, years)
    return Sample(
        hs=hs,
        period=period,
        weight=weight,
        cells=gather(hs, period, weight, table.period_kind)[0],
        histogram=histogram,
        steepness_factor=steepness_factor_of(*table.filled_classes()[:2], histogram, table.period_kind),
        warnings=tuple(_check_table(states, years)),
    )


def _check_table(states: float, years: float) -> Iterator[Diagnostic]:
    yield Diagnostic(
        "scatter-without-years",
        "a scatter table has no years to resample, so the intervals leave out the uncertainty of the climate.",
    )
    if years < FEWEST_DESIGN_YEARS:
        yield Diagnostic(
            "scatter-too-coarse",
            f"the scatter table's least entry is 1 in {states:,.0f}, as much as {years:.1f} years of sea states can "
            "show. Rarer storms are missing from it, and the fitted tail may be too low. Use the record, or more "
            "digits.",
        )
