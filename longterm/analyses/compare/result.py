"""The result of a comparison, and the document that `--json` prints."""

from dataclasses import dataclass
from math import pi

import numpy as np

from longterm import __version__
from longterm.analyses.compare.sides import Side
from longterm.folder.ownership import DOCUMENT_FORMATS
from longterm.output import documents
from longterm.output.wording import Document
from reliability.fatigue.curves import Curve
from reliability.signals.blocks import Scattered
from reliability.signals.directions import CONTROL_PLANES
from reliability.signals.filtering import Band
from reliability.signals.summary import Summary

COMPARISON_FORMAT = DOCUMENT_FORMATS["comparison.json"]
HOUR, STORED_SHARE = 3600.0, 0.9999  # of a spectrum's variance
CYCLES_KEPT, MOST_POINTS = 25, 2500  # of an excerpt


@dataclass(frozen=True)
class Comparison:
    """Pairs are the measured, and then the calculated."""

    sides: tuple[Side, Side]
    summaries: tuple[Summary, Summary]
    band: Band
    segment: float
    curve: Curve
    has_curve: bool  # or only the slope of `curve` has meaning
    confidence: float

    @property
    def highest(self) -> float:
        """The highest angular frequency that both series hold."""
        return pi / max(summary.signal.step for summary in self.summaries)

    def estimate(self, number: Scattered | None) -> Document:
        return documents.estimate(number.estimate(self.confidence) if number else None)


def document_of(result: Comparison) -> Document:
    curve = result.curve
    return {
        "format": COMPARISON_FORMAT,
        "version": __version__,
        "unit": result.sides[0].unit,
        "confidence": result.confidence,
        "filter": {"shortest_period": result.band.shortest, "longest_period": result.band.longest},
        "segment": result.segment,
        "highest_omega": result.highest,
        "curve": {
            "log_a": list(curve.log_a) if result.has_curve else None,
            "m": list(curve.m),
            "knee": curve.knee or None,
        },
        "measured": _side(result, result.sides[0], result.summaries[0]),
        "calculated": _side(result, result.sides[1], result.summaries[1]),
        "ratio": _ratios(result),
    }


def _side(result: Comparison, side: Side, summary: Summary) -> Document:
    signal = summary.signal
    return {
        "file": str(side.file) if side.file else None,
        "channels": side.channels,
        "stated_unit": side.unit,
        "start": float(side.time[0]) + (side.duration - signal.duration) / 2,
        "duration": signal.duration,
        "step": signal.step,
        "refinement": summary.refinement,
        "means": side.values.mean(axis=1).tolist(),
        "standard_deviation": result.estimate(summary.deviation),
        "excerpt": _excerpt(result, summary),
        "spectrum": _spectrum(result, summary),
        "ranges": _ranges(summary),
        **_damage(result, summary.rate),
        "weibull": _weibull(result, summary),
        "directions": _directions(result, summary),
    }


def _excerpt(result: Comparison, summary: Summary) -> Document:
    seconds = CYCLES_KEPT * max(each.spectrum.zero_crossing_period for each in result.summaries)
    values = summary.governing[: int(seconds / summary.signal.step)]
    at = np.arange(0, len(values), 1 + len(values) // MOST_POINTS)
    return {"time": (at * summary.signal.step).tolist(), "values": values[at].tolist()}


def _damage(result: Comparison, rate: Scattered) -> Document:
    """With no curve, the constant range that does the same damage at one cycle a second stands in for the damage."""
    damage = rate.power(1, HOUR) if result.has_curve else None
    equivalent = None if result.has_curve else rate.power(1 / result.curve.m[0], result.curve.range_at(1.0))
    return {"damage_per_hour": result.estimate(damage), "equivalent_range": result.estimate(equivalent)}


def _spectrum(result: Comparison, summary: Summary) -> Document:
    common = summary.spectrum.up_to(result.highest)
    stored = summary.spectrum.up_to(max(each.spectrum.holding(STORED_SHARE) for each in result.summaries))
    return {
        "moments": {str(order): common.moment(order) for order in (0, 1, 2, 4)},
        "peak_period": common.peak_period,
        "zero_crossing_period": common.zero_crossing_period,
        "bandwidth": common.bandwidth,
        "omega": stored.omega.tolist(),
        "density": stored.density.tolist(),
    }


def _ranges(summary: Summary) -> Document:
    cycles, classes, hours = summary.cycles, summary.ranges, summary.signal.duration / HOUR
    assert classes  # there is damage, and so there are cycles
    return {
        "cycles": float(cycles.counts.sum()),
        "cycles_per_hour": float(cycles.counts.sum()) / hours,
        "largest": float(cycles.ranges.max()),
        "edges": classes.edges.tolist(),
        "counts": classes.cycles.tolist(),
        "damage_shares": np.nan_to_num(classes.damage_shares).tolist(),
    }


def _weibull_rate(summary: Summary) -> Scattered | None:
    fit = summary.ranges.weibull if summary.ranges else None
    return Scattered(fit.damage / summary.signal.duration, 0.0, 1) if fit and 0 < fit.damage < 1e150 else None


def _weibull(result: Comparison, summary: Summary) -> Document | None:
    fit = summary.ranges.weibull if summary.ranges else None
    rate = _weibull_rate(summary)
    if not (fit and rate):
        return None
    numbers = {name: each["value"] for name, each in _damage(result, rate).items()}
    return {"shape": fit.shape, "scale": fit.scale, "largest_range": fit.largest_range, **numbers}


def _directions(result: Comparison, summary: Summary) -> Document | None:
    if not (ellipse := summary.ellipse):
        return None
    return {
        "governing_deg": ellipse.direction_deg,
        "largest": ellipse.largest,
        "least": ellipse.least,
        "least_over_largest": ellipse.least / ellipse.largest,
        "worst_plane_deg": summary.worst_plane,
        "planes": [
            {"direction_deg": plane, "standard_deviation": ellipse.deviation(plane), **_damage(result, rate)}
            for plane, rate in summary.rates.items()
        ],
    }


def _ratios(result: Comparison) -> Document:
    """Calculated over measured."""
    measured, calculated = result.summaries
    damage = calculated.rate.over(measured.rate)
    below, above = map(_weibull_rate, result.summaries)
    planes = []
    for plane in CONTROL_PLANES if measured.ellipse else ():
        is_damaged = measured.rates[plane].value > 1e-30 * measured.rate.value
        ratio = calculated.rates[plane].over(measured.rates[plane]) if is_damaged else None
        planes.append({"direction_deg": plane, "damage": result.estimate(ratio)})
    return {
        "standard_deviation": result.estimate(calculated.deviation.over(measured.deviation)),
        "damage": result.estimate(damage),
        "equivalent_range": result.estimate(None if result.has_curve else damage.power(1 / result.curve.m[0])),
        "weibull_damage": above.value / below.value if above and below else None,
        "planes": planes,
    }
