"""A fatigue result as plain data, in the form that `--json` prints, and as CSV tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from environment.io.scatter import ScatterTable
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.places import is_same_ring
from longterm.analyses.fatigue.result import FatigueResult, class_limits, quantile
from longterm.analyses.fatigue.runs import Quantity, RunBatch
from longterm.analyses.long_term.view.tables import csv_text
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Site
from longterm.output.documents import Document, estimate
from longterm.study.fatigue.block_keys import IRREGULAR, REGULAR
from reliability.estimate import Estimate
from reliability.fatigue.ranges import Ranges
from reliability.fatigue.states import in_classes


def climate(exposure: Exposure, share_of_year: float) -> Document:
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


def response(result: FatigueResult, exposure: Exposure) -> Document:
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
    if not min(damage.interval or [damage.value]) > 1e-300:
        return estimate(Estimate(1 / damage.value) if damage.value > 1e-300 else None)
    return estimate(Estimate(1 / damage.value, damage.interval and (1 / damage.interval[1], 1 / damage.interval[0])))


def _profile(result: FatigueResult, axis: str) -> Document | None:
    """The worst direction at each height or length; or each direction at the worst place."""
    places, worst = result.quantity.places, dict[float, float]()
    for place, damage in zip(places, result.by_place.tolist(), strict=True):
        at = getattr(place, axis)
        if at is not None and (axis != "direction_deg" or is_same_ring(place, places[result.summation.place])):
            worst[float(at)] = max(damage, worst.get(at, 0.0))
    return {axis: sorted(worst), "yearly_damage": [worst[at] for at in sorted(worst)]} if len(worst) > 1 else None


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


def csv_files(document: Document, results: Mapping[str, FatigueResult], batch: RunBatch) -> dict[str, str]:
    responses = document["responses"]
    estimates = [f"{name}{end}" for name in _ESTIMATES for end in ("", "_low", "_high")]
    cells = ["hs_low", "hs_high", "period_kind", "period_low", "period_high", "share"]
    runs = ["hs", "tp", "seed", "seconds", "weight", *(f"{name}_damage_per_hour" for name in results)]
    return {
        "fatigue.csv": csv_text(["response", *estimates, "z", "direction_deg", "along"], _summary(responses)),
        "fatigue_places.csv": csv_text(["response", "z", "direction_deg", "yearly_damage", "along"], _places(results)),
        "fatigue_sea_states.csv": csv_text(["response", *cells], _cells(responses)),
        "fatigue_ranges.csv": csv_text(
            ["response", "unit", "low", "high", "yearly_cycles", "share"], _classes(responses)
        ),
        "fatigue_runs.csv": csv_text(runs, _runs(results, batch)),
        "fatigue_blocks.csv": csv_text(["response", *REGULAR, *IRREGULAR, "yearly_damage"], _blocks(document)),
    }


_ESTIMATES = ("yearly_damage", "life_years", "design_life_years")


def _summary(responses: Document) -> Iterator[Sequence[Any]]:
    for name, each in responses.items():
        numbers = [x for key in _ESTIMATES for x in (each[key]["value"], *(each[key]["interval"] or (None, None)))]
        yield name, *numbers, *each["worst_place"].values()


def _places(results: Mapping[str, FatigueResult]) -> Iterator[Sequence[Any]]:
    for name, result in results.items():
        for place, damage in zip(result.quantity.places, result.by_place.tolist(), strict=True):
            yield name, place.z, place.direction_deg, damage, place.along


def _cells(responses: Document) -> Iterator[Sequence[Any]]:
    for name, states in ((name, each["sea_states"]) for name, each in responses.items() if each["sea_states"]):
        for i, j in np.argwhere(states["damage_shares"]):
            limits = *states["hs_edges"][i : i + 2], states["period_kind"], *states["period_edges"][j : j + 2]
            yield name, *limits, states["damage_shares"][i][j]


def _blocks(document: Document) -> Iterator[Sequence[Any]]:
    for name, each in document["responses"].items():
        for block, damage in zip(document["climate"]["blocks"] or (), each["by_block"] or (), strict=True):
            yield name, *map(block.get, (*REGULAR, *IRREGULAR)), damage


def _classes(responses: Document) -> Iterator[Sequence[Any]]:
    for name, each in responses.items():
        if ranges := each["ranges"]:
            columns = ranges["edges"][:-1], ranges["edges"][1:], ranges["cycles"], ranges["damage_shares"]
            yield from ((name, each["unit"], *row) for row in zip(*columns, strict=True))


def _runs(results: Mapping[str, FatigueResult], batch: RunBatch) -> Iterator[Sequence[Any]]:
    design, rates = batch.design, [3600 * result.summation.by_run for result in results.values()]
    columns = design.states.hs, design.states.tp, design.seeds, batch.seconds, design.weights, *rates
    return zip(*(np.delete(column, design.regular).tolist() for column in columns), strict=True)
