"""A site as plain data, in the form that `--json` prints."""

from dataclasses import asdict

import numpy as np

from environment.common.arrays import Integers
from environment.contours.contour import Contour, is_outside
from environment.diagnostics import as_keys
from environment.io.records import Record
from environment.io.scatter import ScatterTable
from environment.probability import Level
from environment.storms.peaks import SEPARATION_HOURS
from longterm.analyses.site.analysis import Evidence, Site
from longterm.analyses.site.fidelity import DAMPING_RATIO, NATURAL_PERIODS
from longterm.output.documents import estimate
from longterm.output.wording import Document
from longterm.study.environment.joint_keys import tables_of
from longterm.study.environment.sources import WaveData
from reliability.estimate import Estimate

DESIGN_POINTS = 13


def record(read: WaveData) -> Document:
    own = _time_series(read) if isinstance(read, Record) else _scatter_table(read)
    return {**own, "period_kind": read.period_kind, "files": list(read.files), **as_keys(read.diagnostics)}


def _time_series(read: Record) -> Document:
    first, last = (None, None) if read.time is None else map(str, read.time[[0, -1]])
    return {
        "kind": "record",
        "rows": read.rows,
        "used": len(read.hs),
        "dropped": read.dropped,
        "flagged": read.flagged,
        "step_hours": read.step_hours,
        "longest_gap_hours": read.longest_gap_hours,
        "coverage": read.coverage,
        "max_hs": float(read.hs.max()),
        "mean_hs": float(read.hs.mean()),
        "first_time": first,
        "last_time": last,
        "hs_column": read.hs_column,
        "period_column": read.period_column,
        "direction_column": read.direction_column,
        "position": list(read.position) if read.position else None,
    }


def _scatter_table(read: ScatterTable) -> Document:
    totals, filled = read.counts.sum(axis=1), int(np.count_nonzero(read.counts))
    return {
        "kind": "scatter",
        "rows": filled,
        "used": filled,
        "dropped": {},
        "step_hours": None,
        "max_hs": float(read.hs_edges[1:][totals > 0][-1]),
        "mean_hs": float(np.average((read.hs_edges[1:] + read.hs_edges[:-1]) / 2, weights=totals)),
        "total": float(totals.sum()),
        "hs_edges": read.hs_edges.tolist(),
        "period_edges": read.period_edges.tolist(),
    }


def environment(site: Site) -> Document:
    return {
        "state_hours": site.state_hours,
        "states_per_year": site.climate.states_per_year,
        **tables_of(site.climate.joint),
        "records": record(site.evidence.source) if site.evidence else None,
        "fit": _fit(site, site.evidence) if site.evidence else None,
        "extreme_hs": [_extreme_hs(site, level) for level in site.levels],
    }


def _fit(site: Site, evidence: Evidence) -> Document:
    sample, fidelity, storms, part = evidence.sample, evidence.fidelity, evidence.storms, evidence.part
    return {
        "years": sample.histogram.years if isinstance(evidence.source, Record) else None,
        "resamples": len(site.climate.resamples),
        "spread_period_values": sample.period_values,
        "part": {
            "name": part.name,
            "months": list(part.months) if part.months else None,
            "sector_deg": list(part.sector_deg) if part.sector_deg else None,
            "share": sample.share,
        },
        "fidelity": {
            "return_period": fidelity.return_period,
            "damping_ratio": DAMPING_RATIO,
            "natural_periods": list(NATURAL_PERIODS),
            "record": fidelity.record.tolist(),
            "model": fidelity.model.tolist(),
            "error": fidelity.errors.tolist(),
            "rms": fidelity.rms,
        },
        "storms": storms
        and {
            "count": len(storms.peaks),
            "separation_hours": SEPARATION_HOURS,
            **{key: getattr(storms, key) for key in ("threshold", "per_year", "scale", "shape")},
        },
        "outside": [_outside(evidence, line) for line in site.contours],
    }


def _outside(evidence: Evidence, line: Contour) -> Document:
    sample, source = evidence.sample, evidence.source
    count: float
    if isinstance(source, Record):
        count = int(is_outside(line.hs, line.period, hs=sample.hs, period=sample.period).sum())
    else:  # a corner of a class may lie outside though none of its sea states does
        hs, period, counts = source.filled_classes()
        outside = is_outside(line.hs, line.period, hs=hs, period=period)
        count = float(counts @ outside / counts.sum() * sample.histogram.states)
    return {
        **asdict(line.level),
        "method": line.method,
        "count": count,
        "expected": line.share_outside * sample.histogram.states,
    }


def _extreme_hs(site: Site, level: Level) -> Document:
    storms = site.evidence.storms if site.evidence else None
    found = storms.hs(level.return_period) if storms else None
    by_storms = Estimate(found[0], found[1:]) if found else None
    return {**asdict(level), "all_states": estimate(site.hs(level)), "storm_peaks": estimate(by_storms)}


def contour(site: Site, line: Contour, design_points: int = DESIGN_POINTS) -> Document:
    def points(rows: Integers | slice) -> Document:
        hs, period = line.hs[rows], line.period[rows]
        return {"hs": hs.tolist(), "period": period.tolist(), "tp": site.climate.peak_period(hs, period).tolist()}

    band = line.band
    edges = {"inner": band.inner, "outer": band.outer} if band else {}
    return {
        **asdict(line.level),
        "method": line.method,
        "max_hs": estimate(Estimate(float(line.hs.max()), band.max_hs if band else None)),
        **points(slice(None)),
        "band": {name: {"hs": hs.tolist(), "period": period.tolist()} for name, (hs, period) in edges.items()} or None,
        "design_points": points(line.design_points(design_points)),
    }
