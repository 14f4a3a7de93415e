"""The numbers that a plot draws and that no other table holds. The plot and its CSV file are both made from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from environment.common.arrays import Array
from environment.contours.contour import is_outside
from environment.io.scatter import ScatterTable
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.site.analysis import Evidence, Site
from longterm.analyses.site.fidelity import NATURAL_PERIODS
from reliability.extremes.gumbel import plotting_positions
from reliability.long_term.integration import Lattice
from reliability.results import LevelResult

Row = tuple[Any, ...]
CELLS = (28, 40)  # of Hs and of period


def columns(rows: Iterator[Row] | Sequence[Row], series: object, count: int) -> Array:
    """The numbers in the rows that start with this series. An empty cell is NaN.

    >>> columns([("fit", 1, None), ("record", 2, 3)], "fit", 2).tolist()
    [[1.0], [nan]]
    """
    return np.array([row[1:] for row in rows if row[0] == series], float).reshape(-1, count).T


def record_cells(evidence: Evidence) -> tuple[Array, Array, Array]:
    """The count of sea states in each cell, and the cells' edges of Hs and of period."""
    sample, source = evidence.sample, evidence.source
    bins: Any = (source.hs_edges, source.period_edges) if isinstance(source, ScatterTable) else CELLS
    return np.histogram2d(sample.hs, sample.period, bins, weights=sample.weight)


def record(site: Site, evidence: Evidence) -> Iterator[Row]:
    """hs_low, hs_high, period_low, period_high, count"""
    counts, hs, period = record_cells(evidence)
    return ((*hs[i : i + 2], *period[j : j + 2], counts[i, j]) for i, j in np.argwhere(counts))


def outside(site: Site, evidence: Evidence) -> Iterator[Row]:
    """method, hs, period: the sea states outside the rarest contour. A scatter table has no single ones."""
    sample = evidence.sample
    for method in dict.fromkeys(line.method for line in site.contours) if sample.history else ():
        rarest = min((line for line in site.contours if line.method == method), key=lambda line: line.level.q)
        chosen = is_outside(rarest.hs, rarest.period, hs=sample.hs, period=sample.period)
        yield from ((method, *point) for point in zip(sample.hs[chosen], sample.period[chosen], strict=True))


def _fitted_hs(site: Site, u: Array) -> Iterator[Row]:
    band: Any = [[None] * len(u)] * 2
    if refits := [model.marginal_hs(u) for model in site.climate.resamples]:
        band = np.quantile(refits, [(1 - site.confidence) / 2, (1 + site.confidence) / 2], axis=0)
    return zip(site.climate.joint.marginal_hs(u), *band, strict=True)


def hs_quantiles(site: Site, evidence: Evidence) -> Iterator[Row]:
    """series, share_above, hs, hs_low, hs_high"""
    u, histogram = np.linspace(-2, 5, 80), evidence.sample.histogram
    yield from (("fit", share, *hs) for share, hs in zip(ndtr(-u), _fitted_hs(site, u), strict=True))
    shares = (np.unique(np.geomspace(1, histogram.states, 120).astype(int)) - 0.5) / histogram.states
    yield from (("record", *point, None, None) for point in zip(shares, histogram.exceeded_by(shares), strict=True))


def period_quantiles(site: Site, evidence: Evidence) -> Iterator[Row]:
    """least_hs, fraction, record, model: in all seas, and in the high ones."""
    lattice, sample = Lattice.disc(6.0, 0.04), evidence.sample
    hs, period = site.climate.joint.from_normal(lattice.u1, lattice.u2)
    states = sample.histogram.states
    for share in np.geomspace(1, 100 / states, 3):
        least = float(sample.histogram.exceeded_by(share)) if share < 1 else 0.0
        fractions = ndtr(ndtri(max(1 / (share * states), 1e-3)) * np.linspace(-1, 1, 21))
        if (hs >= least).any() and (sample.hs >= least).any():
            recorded, fitted = (
                np.quantile(t[h >= least], fractions, weights=w[h >= least], method="inverted_cdf")
                for h, t, w in ((sample.hs, sample.period, sample.weight), (hs, period, lattice.weight))
            )
            yield from ((least, *point) for point in zip(fractions, recorded, fitted, strict=True))


def extreme_hs(site: Site, evidence: Evidence) -> Iterator[Row]:
    """series, return_period, hs, hs_low, hs_high"""
    if not (storms := evidence.storms):
        return
    span, per_year = len(storms.peaks) / storms.per_year, site.climate.states_per_year
    longest = max(3 * span, *(level.return_period for level in site.levels))
    years = np.geomspace(max(1.01 / storms.per_year, 10 / per_year), longest, 40)
    in_all = _fitted_hs(site, -ndtri(1 / (years * per_year)))
    yield from (("all_states", period, *hs) for period, hs in zip(years, in_all, strict=True))
    yield from (("storm_peaks", span / rank, hs, None, None) for rank, hs in enumerate(storms.peaks, 1))
    for period in years:
        if found := storms.hs(period):
            yield "fit_to_peaks", period, *found


def oscillators(site: Site, evidence: Evidence) -> Iterator[Row]:
    """natural_period, record, model, error"""
    fidelity = evidence.fidelity
    return zip(NATURAL_PERIODS, fidelity.record, fidelity.model, fidelity.errors, strict=True)


@dataclass(frozen=True)
class Case:
    """One response at one level. `sign` is −1 for a minimum, which the analysis holds as its negative."""

    result: LevelResult
    sign: float
    runs_per_state: float


def cases(findings: LongTermResult, name: str) -> list[Case]:
    sign, repeats = findings.sign(name), findings.settings.runs_per_state
    return [Case(result, sign, repeats) for result in findings.responses[name].levels]


def along_contour(case: Case) -> Iterator[Row]:
    """hs, tp, median"""
    along = case.result.along
    return zip(along.hs, along.tp, case.sign * along.median, strict=True) if along else iter(())


def gumbel_paper(case: Case) -> Iterator[Row]:
    """series, percentile, value, low, high. A short run's plotting position is that of a whole sea state."""
    for fraction, point in case.result.comparison.distribution.items():
        signed = point.times(case.sign)
        low, high = signed.interval or (None, None)
        yield "model", fraction, signed.value, low, high
    if fit := case.result.fit:
        places = plotting_positions(len(fit.maxima)) ** case.runs_per_state
        yield from (("runs", *point, None, None) for point in zip(places, case.sign * fit.maxima, strict=True))
