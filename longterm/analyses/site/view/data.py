"""The CSV tables of a wave climate. A figure is drawn from the same rows as its table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from environment.common.arrays import Array
from environment.contours.contour import is_outside
from environment.io.scatter import ScatterTable
from longterm.analyses.site.analysis import Evidence, Site
from longterm.analyses.site.fidelity import NATURAL_PERIODS
from longterm.output.model import DataTable, Row
from longterm.output.wording import Document
from reliability.long_term.integration import Lattice

CELLS = (28, 40)  # of Hs and of period


def contour_files(parts: Mapping[str, list[Document]], kind: str, *, labelled: bool = True) -> dict[str, DataTable]:
    """The tables of each named part's contours. The whole climate's name is empty.

    A run has one method and one part, and its tables are not labelled with them.
    """
    header = ["q", "return_period", "hs", kind, *(["method", "part"] if labelled else [])]
    converted = [] if kind == "tp" else ["tp"]
    outlines: list[Row] = []
    points: list[Row] = []
    bands: list[Row] = []
    for part, lines in parts.items():
        for line in lines:
            level = line["q"], line["return_period"]
            labels = (line["method"], part) if labelled else ()
            for rows, states in ((outlines, line), (points, line["design_points"])):
                for hs, period, tp in zip(states["hs"], states["period"], states["tp"], strict=True):
                    rows.append([*level, hs, period, *labels, *([tp] if converted else [])])
            for edge, band in (line["band"] or {}).items():
                bands += [(*level, *point, *labels, edge) for point in zip(band["hs"], band["period"], strict=True)]
    return {
        "contours.csv": DataTable([*header, *converted], outlines),
        "contour_bands.csv": DataTable([*header, "edge"], bands),
        "design_points.csv": DataTable([*header, *converted], points),
    }


def figure_files(sites: Sequence[Site]) -> dict[str, DataTable]:
    """`sites` is the whole climate, and then any parts of it. A table with no rows is written too."""
    tables = {
        "figure_record.csv": (record, ["hs_low", "hs_high", "period_low", "period_high", "count"]),
        "figure_outside.csv": (outside, ["method", "hs", "period"]),
        "figure_hs_quantiles.csv": (hs_quantiles, ["series", "share_above", "hs", "hs_low", "hs_high"]),
        "figure_period_quantiles.csv": (period_quantiles, ["least_hs", "fraction", "record", "model"]),
        "figure_extreme_hs.csv": (extreme_hs, ["series", "return_period", "hs", "hs_low", "hs_high"]),
        "figure_oscillators.csv": (oscillators, ["natural_period", "record", "model", "error"]),
    }
    return {name: DataTable([*header, "part"], _by_part(sites, rows)) for name, (rows, header) in tables.items()}


def _by_part(sites: Sequence[Site], rows: Callable[[Site], Iterator[Row]]) -> Iterator[Row]:
    for site in sites:
        if site.evidence:
            yield from ((*row, site.part_name) for row in rows(site))


def evidence_of(site: Site) -> Evidence:
    assert site.evidence
    return site.evidence


def record_cells(evidence: Evidence) -> tuple[Array, Array, Array]:
    """The count of sea states in each cell, and the cells' edges of Hs and of period."""
    sample, source = evidence.sample, evidence.source
    bins: Any = (source.hs_edges, source.period_edges) if isinstance(source, ScatterTable) else CELLS
    return np.histogram2d(sample.hs, sample.period, bins, weights=sample.weight)


def record(site: Site) -> Iterator[Row]:
    counts, hs, period = record_cells(evidence_of(site))
    for i, j in np.argwhere(counts):
        yield hs[i], hs[i + 1], period[j], period[j + 1], counts[i, j]


def outside(site: Site) -> Iterator[Row]:
    """The sea states outside the rarest contour. A scatter table has no single ones."""
    sample = evidence_of(site).sample
    for method in dict.fromkeys(line.method for line in site.contours) if sample.history else ():
        rarest = min((line for line in site.contours if line.method == method), key=lambda line: line.level.q)
        chosen = is_outside(rarest.hs, rarest.period, hs=sample.hs, period=sample.period)
        yield from ((method, *point) for point in zip(sample.hs[chosen], sample.period[chosen], strict=True))


def _fitted_hs(site: Site, u: Array) -> Iterator[Row]:
    band: Any = [[None] * len(u)] * 2
    if refits := [model.marginal_hs(u) for model in site.climate.resamples]:
        band = np.quantile(refits, [(1 - site.confidence) / 2, (1 + site.confidence) / 2], axis=0)
    return zip(site.climate.joint.marginal_hs(u), *band, strict=True)


def hs_quantiles(site: Site) -> Iterator[Row]:
    u = np.linspace(-2, 5, 80)
    for share, fitted in zip(ndtr(-u), _fitted_hs(site, u), strict=True):
        yield "fit", share, *fitted
    histogram = evidence_of(site).sample.histogram
    ranks = np.unique(np.geomspace(1, histogram.states, 120).astype(int))
    shares = (ranks - 0.5) / histogram.states
    for share, hs in zip(shares, histogram.exceeded_by(shares), strict=True):
        yield "record", share, hs, None, None


def period_quantiles(site: Site) -> Iterator[Row]:
    """The record's and the model's, in all seas and in the high ones."""
    lattice, sample = Lattice.disc(6.0, 0.04), evidence_of(site).sample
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


def extreme_hs(site: Site) -> Iterator[Row]:
    if not (storms := evidence_of(site).storms):
        return
    span, per_year = len(storms.peaks) / storms.per_year, site.climate.states_per_year
    longest = max(3 * span, *(level.return_period for level in site.levels))
    years = np.geomspace(max(1.01 / storms.per_year, 10 / per_year), longest, 40)
    in_all = _fitted_hs(site, -ndtri(1 / (years * per_year)))
    for period, fitted in zip(years, in_all, strict=True):
        yield "all_states", period, *fitted
    for rank, hs in enumerate(storms.peaks, 1):
        yield "storm_peaks", span / rank, hs, None, None
    for period in years:
        if found := storms.hs(period):
            yield "fit_to_peaks", period, *found


def oscillators(site: Site) -> Iterator[Row]:
    fidelity = evidence_of(site).fidelity
    return zip(NATURAL_PERIODS, fidelity.record, fidelity.model, fidelity.errors, strict=True)
