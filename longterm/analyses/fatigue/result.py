"""The result of a fatigue analysis in damage a year, and its parts of the document that `--json` prints."""

from dataclasses import asdict, dataclass, replace

import numpy as np

from environment.common.arrays import Array
from environment.io.scatter import ScatterTable
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.places import is_same_ring
from longterm.analyses.fatigue.rainflow import Quantity
from longterm.analyses.fatigue.runs import RunBatch
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Site
from longterm.output.documents import estimate
from longterm.output.wording import Document
from reliability.estimate import Estimate
from reliability.fatigue.ranges import Ranges, range_distribution
from reliability.fatigue.states import in_classes
from reliability.fatigue.summation import Summation, widened


@dataclass(frozen=True, kw_only=True)
class FatigueResult:
    quantity: Quantity
    summation: Summation
    damage: Estimate  # with all that is known of its uncertainty
    from_runs: Estimate  # with the runs' alone
    by_place: Array
    ranges: Ranges | None


def fatigue_result(batch: RunBatch, name: str, exposure: Exposure, confidence: float) -> FatigueResult:
    quantity, found = batch.quantities[name], batch.sums[name]
    damage = from_runs = found.rate.times(exposure.seconds)
    if exposure.variants and found.trend:
        fitted, *refits = map(found.trend.total, exposure.variants)
        damage = widened(from_runs, np.maximum(np.array(refits) / (fitted or 1.0), 1e-9), confidence)
    ranges = range_distribution(found.cycle_rates * exposure.seconds, quantity.curve)
    if ranges and any(each.is_regular for each in exposure.blocks):
        ranges = replace(ranges, weibull=None)  # each wave gives one range, which is no distribution to fit
    return FatigueResult(
        quantity=quantity,
        summation=found,
        damage=damage,
        from_runs=from_runs,
        by_place=found.by_place * exposure.seconds,
        ranges=ranges,
    )


def quantile(values: Array, shares: Array, fraction: float) -> float:
    """The least value at or below which this fraction of the damage is done."""
    order = np.argsort(values, kind="stable")
    below = np.cumsum(shares[order])[:-1]
    position = np.searchsorted(below, fraction * shares.sum())
    return float(values[order[position]])


def class_limits(shares: Array, exposure: Exposure) -> tuple[Array, Array]:
    """Of Hs and period: the table's own, or round ones that part the bulk of the damage in about ten."""
    if exposure.table:
        return exposure.table.hs_edges, exposure.table.period_edges
    return _round_limits(exposure.states.hs, shares), _round_limits(exposure.states.period, shares)


def _round_limits(values: Array, shares: Array) -> Array:
    """From 0 to past all but a millionth of the damage."""
    span = quantile(values, shares, 0.98) - quantile(values, shares, 0.02)
    top = quantile(values, shares, 1 - 1e-6)
    step = next((step for step in (0.1, 0.25, 0.5, 1.0, 2.0) if span <= 14 * step and top < 80 * step), 5.0)
    return np.round(step * np.arange(np.ceil(top / step) + 1), 9)


def climate_document(exposure: Exposure, share_of_year: float) -> Document:
    source = exposure.source
    return {
        "model": site_documents.environment(source) if isinstance(source, Site) else None,
        "table": site_documents.record(source) if isinstance(source, ScatterTable) else None,
        "blocks": [each.model_dump(exclude_none=True) | {"share_of_year": each.share} for each in exposure.blocks]
        or None,
        "resamples": max(len(exposure.variants) - 1, 0),
        "max_hs": exposure.max_hs,
        "share_below_max_hs": min(float(exposure.states.probability.sum()), 1.0) if exposure.max_hs else 1.0,
        "exposure": share_of_year,
    }


def response_document(result: FatigueResult, exposure: Exposure) -> Document:
    quantity, summation = result.quantity, result.summation
    return {
        "series": quantity.series,
        "unit": quantity.unit,
        "curve": _curve(quantity),
        "yearly_damage": estimate(result.damage),
        "life_years": _life(result.damage),
        "design_life_years": _life(result.damage.times(quantity.keys.design_factor)),
        "interval_from_runs": estimate(result.from_runs)["interval"],
        "worst_place": asdict(quantity.places[summation.place]),
        "places": len(quantity.places),
        "selection_bias": summation.selection_bias,
        "by_height": _profile(result, "z") if quantity.places[0].along is None else None,
        "by_length": _profile(result, "along"),
        "by_direction": _profile(result, "direction_deg"),
        "sea_states": _sea_states(result, exposure) if result.damage.value and not exposure.blocks else None,
        "by_block": (result.damage.value * summation.state_shares).tolist() if exposure.blocks else None,
        "ranges": _ranges(result.ranges) if result.ranges else None,
    }


def _curve(quantity: Quantity) -> Document:
    keys, curve = quantity.keys, quantity.keys.build()
    return {
        "name": keys.name,
        "range_unit": keys.unit,
        "log_a": list(curve.log_a),
        "m": list(curve.m),
        "knee": curve.knee or None,
        "factor": keys.factor(quantity.unit),
        **keys.model_dump(include={"scf", "thickness_factor", "design_factor"}),
    }


def _life(damage: Estimate) -> Document:
    least, most = damage.interval or (0.0, 0.0)
    interval = (1 / most, 1 / least) if least > 1e-300 else None
    return estimate(Estimate(1 / damage.value, interval) if damage.value > 1e-300 else None)


def _profile(result: FatigueResult, axis: str) -> Document | None:
    """The worst direction at each height or length; or each direction at the worst place."""
    places = result.quantity.places
    worst_place = places[result.summation.place]
    worst: dict[float, float] = {}
    for place, damage in zip(places, result.by_place.tolist(), strict=True):
        at = getattr(place, axis)
        if at is not None and (axis != "direction_deg" or is_same_ring(place, worst_place)):
            worst[float(at)] = max(damage, worst.get(at, 0.0))
    ordered = sorted(worst)
    return {axis: ordered, "yearly_damage": [worst[at] for at in ordered]} if len(ordered) > 1 else None


def _sea_states(result: FatigueResult, exposure: Exposure) -> Document:
    shares, states = result.summation.state_shares, exposure.states
    hs_edges, period_edges = class_limits(shares, exposure)
    rows = in_classes(states.hs, states.hs_width, hs_edges)
    cells = (shares * rows.T) @ in_classes(states.period, states.period_width, period_edges)
    source = exposure.source
    assert not isinstance(source, list)
    return {
        **{
            name: {str(fraction): quantile(values, shares, fraction) for fraction in (0.05, 0.5, 0.95)}
            for name, values in (("hs", states.hs), ("tp", states.tp))
        },
        "period_kind": source.climate.joint.kind if isinstance(source, Site) else source.period_kind,
        "hs_edges": hs_edges.tolist(),
        "period_edges": period_edges.tolist(),
        "damage_shares": cells.tolist(),
        "time_shares_by_hs": (states.probability @ rows).tolist(),
    }


def _ranges(ranges: Ranges) -> Document:
    fit = ranges.weibull
    return {
        "yearly_cycles": float(ranges.cycles.sum()),
        "edges": ranges.edges.tolist(),
        "cycles": ranges.cycles.tolist(),
        "damage_shares": ranges.damage_shares.tolist(),
        "weibull": fit
        and {"shape": fit.shape, "scale": fit.scale, "largest_range": fit.largest_range, "yearly_damage": fit.damage},
    }
