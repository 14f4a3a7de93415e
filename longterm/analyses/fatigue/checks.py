"""Warnings on a fatigue result."""

from collections.abc import Iterator
from math import isclose

import numpy as np

from environment.fit.parts import DAYS
from environment.io.records import Record
from environment.io.records.sampling import months_of
from environment.sea_states import SeaState
from longterm.analyses.fatigue.blocks import doubts_of_waves
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.places import between_directions
from longterm.analyses.fatigue.result import Finding, quantile
from longterm.analyses.fatigue.runs import Quantity, RunBatch
from longterm.analyses.short_term.checks import check_damage_range, check_responses, doubts_of_sea
from longterm.analyses.site.analysis import Site, check_site_keys
from longterm.study.analysis.checks import check_confidence, check_current
from longterm.study.fatigue.curve_units import ALL_FAMILIES, conversion
from longterm.study.loading import Study
from longterm.study.structure import Structure
from longterm.study.structures.flexible_riser.keys import FlexibleKeys
from response.structures.flexible_riser.armour import layer_names

MATTERS = 0.02  # of the damage
AT_EDGE, OFF_RECORD, WIDE = 0.05, 0.1, 0.25
OFF_SEASON, MOST_ROWS = 0.03, 50_000
OFF_SURVEY = 3.0  # times
FEWEST_CYCLES = 1e4  # to failure; tests behind a curve seldom go lower
LEAST_STRESS_RANGE = 0.5  # MPa; a thousandth of the largest that steel bears
SHORTEST_RUN = 600.0  # s
MOST_JUDGED = 500  # sea states
UNSIGNED = ("resultant", "utilisation")  # in the name of a series


def doubts_of_climate(study: Study, exposure: Exposure) -> Iterator[str]:
    yield from check_current(study)
    if isinstance(exposure.source, list):
        yield from check_confidence(study.analysis)
        return
    if exposure.table:
        yield from check_site_keys(study, exposure.table)
    yield from (warning for warning in exposure.source.warnings if "q is the chance" not in warning)
    table, keys = exposure.table, study.environment
    if keys.part.name:
        yield f"only part of the climate counts ({keys.part.name}). The damage is what that part does in a year."
    if table and table.period_kind != "tp" and keys.spectrum == "torsethaugen":
        yield (
            f"the scatter table holds {table.period_kind.capitalize()}, which does not fix Tp in a two-peaked "
            'spectrum. The relation of JONSWAP stands in. Use Tp, or spectrum = "jonswap".'
        )
    if table and keys.given("fit"):
        yield "the scatter table is taken as it is, and environment.fit is not used. To fit it, set fatigue.fit_table."


def doubts_of_layers(study: Study, made: RunBatch) -> Iterator[str]:
    if not (isinstance(study.response, FlexibleKeys) and study.response.armour):
        return
    layers = set(layer_names(len(study.response.armour.layers)))
    counted = {each.series for each in made.quantities.values()}
    if layers & counted and (others := sorted(layers - counted)):
        yield f"no curve counts {', '.join(others)}, and any layer of armour may be the worst. Give each a curve."


def doubts_of_survey(survey: RunBatch, made: RunBatch) -> Iterator[str]:
    """The survey is a rough sum of its own, and may have met what the other runs did not."""
    for name, found in made.sums.items():
        first = survey.sums[name]
        if first.rate.value > OFF_SURVEY * (found.rate.value + found.rate.half_width):
            at, design = first.shares.argmax(), survey.design
            yield (
                f"{name}: the first runs, which stay out of the sum, gave far more damage than the others, most of it "
                f"in Hs {design.hs[at]:.4g} m, Tp {design.tp[at]:.4g} s with seed {design.seeds[at]}. If a few runs do "
                "most of the damage, it may be much too low. Make more runs."
            )


def doubts_of_runs(made: RunBatch, structure: Structure, exposure: Exposure) -> Iterator[str]:
    design, failed = made.design, np.flatnonzero(made.seconds == 0)
    for at in failed[:1]:
        yield (
            f"{len(failed)} of {len(design)} runs failed, and the others stand in for them. If a large response made "
            f"them fail, the damage is too low. The first, in Hs {design.hs[at]:.4g} m, Tp {design.tp[at]:.4g} s with "
            f"seed {design.seeds[at]}: {structure.failures().get(int(design.seeds[at]), 'it gave no series')}"
        )
    lengths = np.delete(made.seconds, design.regular)
    if lengths.any() and (seconds := np.median(lengths[lengths > 0])) < 0.98 * SHORTEST_RUN:
        yield f"runs of {seconds:.0f} s cut slow cycles short, so the damage may be too low. Make the runs longer."
    shares = np.max([each.shares for each in made.sums.values()], axis=0)
    for series, extremes in made.extremes.items() if shares.any() and not exposure.blocks else ():
        sign = -1 if series in structure.minima else 1
        value = sign * quantile(np.nan_to_num(sign * extremes), shares, 1 - MATTERS)
        yield from (f"{series}, in seas that do damage: {doubt}" for doubt in structure.value_doubts(series, value))


def doubts_of_finding(
    found: Finding, made: RunBatch, exposure: Exposure, structure: Structure, study: Study
) -> Iterator[str]:
    if not found.damage.value:
        yield "the series has no cycles, or none that do damage. Check that it is the one meant."
        return
    if exposure.blocks:
        yield from doubts_of_waves(exposure.blocks, found.summation.state_shares, structure, study.environment.depth)
    else:
        yield from _of_seas(found, made, structure, study.environment.depth)
    yield from _of_middle(found, made, structure)
    if len(made.design.regular) < len(made.design):
        yield from _of_precision(found, is_listed=bool(exposure.blocks))
    yield from _of_sampling(found)
    yield from _of_directions(found)
    yield from _of_domain(found, exposure)
    yield from _of_seasons(found, exposure)
    yield from _of_ranges(found)
    yield from _check_scale(found.quantity)


def _of_seas(found: Finding, made: RunBatch, structure: Structure, depth: float | None) -> Iterator[str]:
    design, shares = made.design, found.summation.shares
    judged = np.argsort(-shares, kind="stable")[:: 1 + len(shares) // MOST_JUDGED].tolist()
    doubts = [list(doubts_of_sea(structure, float(design.hs[at]), float(design.tp[at]), depth)) for at in judged]
    yield from check_damage_range(doubts, shares[judged] / shares[judged].sum())


def _of_middle(found: Finding, made: RunBatch, structure: Structure) -> Iterator[str]:
    """Of the irregular sea state in the middle of the damage."""
    design, shares, series = made.design, found.summation.shares.copy(), found.quantity.series
    shares[design.regular] = 0
    if shares.any():
        middle = SeaState(quantile(design.hs, shares, 0.5), quantile(design.tp, shares, 0.5))
        extreme = quantile(np.nan_to_num(made.extremes[series]), shares, 0.5)
        yield from check_responses(structure, middle, {series: extreme})


def _of_precision(found: Finding, *, is_listed: bool) -> Iterator[str]:
    summation, (low, high) = found.summation, found.from_runs.interval or (0.0, 0.0)
    shares, value = summation.shares, found.damage.value
    if found.from_runs.interval is None and not is_listed:
        yield "no cell has two runs, so the scatter from seed to seed is unknown and there is no interval. Add seeds."
    elif (effective := 1 / np.square(shares).sum()) < min(30, len(shares) / 4) and not is_listed:
        yield (
            f"a few runs do most of the damage: one does {shares.max():.0%}, and the {len(shares)} count as "
            f"{effective:.0f}. The damage and its interval may both be too low. Make more runs."
        )
    elif high > (1 + WIDE) * value:
        yield f"the runs leave the damage between {low / value:.2f} and {high / value:.2f} times its value. Make more."
    if summation.selection_bias > MATTERS:
        yield (
            "the runs cannot tell which place is worst, and the largest of their sums may be up to "
            f"{summation.selection_bias:.0%} too high. The interval allows for that."
        )


def _of_sampling(found: Finding) -> Iterator[str]:
    if (missed := found.summation.missed) > MATTERS:
        yield (
            f"the series is sampled too coarsely to catch its peaks, and the damage is {missed:.0%} or more "
            "too low. Store it at a shorter step: 30 samples or more to a cycle."
        )


def _of_directions(found: Finding) -> Iterator[str]:
    if any(word in found.quantity.series.lower() for word in UNSIGNED):
        yield (
            "a resultant, or a utilisation made from one, has no sign. It halves each range that passes through zero "
            "and misses any that turns round it, so the damage may be many times too low. Count a signed series, such "
            "as the riser's stress or moment."
        )
    if (excess := between_directions(found.quantity.places, found.by_place)) > 2 * MATTERS:
        yield (
            f"the worst direction lies between two that are counted, and takes about {excess:.0%} more damage. Allow "
            "for that, or turn the study's axes to meet it."
        )


def _of_domain(found: Finding, exposure: Exposure) -> Iterator[str]:
    trend, states, source = found.summation.trend, exposure.states, exposure.source
    assert trend
    if (edge := found.summation.state_shares[states.at_edge].sum()) > AT_EDGE:
        yield (
            f"about {edge:.0%} of the damage is done in the scatter table's highest class of Hs, so rarer seas that it "
            "lacks would add to it. Set fit_table = true to reach them, or give max_hs."
            if exposure.table
            else f"about {edge:.0%} of the damage is done in seas that come less than once in a thousand years, where "
            "the joint model is a guess and the sum is cut off. Check the model there, or give max_hs."
        )
    if isinstance(source, Site) and source.evidence and isinstance(source.evidence.source, Record):
        cells = source.evidence.sample.cells
        rates = trend.at(cells.hs, source.climate.peak_period(cells.hs, cells.period))
        ratio = cells.mean(rates * (cells.hs <= (exposure.max_hs or np.inf))) / trend.total(states)
        if ratio > 1 + OFF_RECORD:
            yield (
                f"the record's own sea states do about {ratio:.2f} times the damage of the fitted model. The fit may "
                "be too mild: look at it with `longterm contour`."
            )


def _of_seasons(found: Finding, exposure: Exposure) -> Iterator[str]:
    """Gaps in the stormy months thin out the seas that do the damage. A sector has seasons of its own."""
    site, trend = exposure.source, found.summation.trend
    if not (trend and isinstance(site, Site) and site.evidence and isinstance(record := site.evidence.source, Record)):
        return
    if record.time is None or site.evidence.part.sector_deg:
        return
    sample, months = site.evidence.sample, months_of(record.time)
    months = months[np.isin(months, site.evidence.part.months or range(1, 13))]
    days = DAYS[months - 1] * sample.weight / np.bincount(months, sample.weight)[months]
    rows = slice(None, None, 1 + len(months) // MOST_ROWS)
    hs = sample.hs[rows]
    rates = trend.at(hs, site.climate.peak_period(hs, sample.period[rows])) * (hs <= (exposure.max_hs or np.inf))
    as_it_is, evened = (np.average(rates, weights=weights[rows]) for weights in (sample.weight, days))
    if evened > (1 + OFF_SEASON) * as_it_is:
        yield (
            "the record holds too little of the months that do the damage. Covered evenly, they would do about "
            f"{evened / as_it_is:.2f} times as much. Fill the gaps, or add up seasons run with environment.months."
        )


def _check_scale(quantity: Quantity) -> Iterator[str]:
    keys = quantity.keys
    converted = conversion(quantity.unit, keys.unit, ALL_FAMILIES)
    if converted and keys.scale and not isclose(keys.scale, converted, rel_tol=0.025):
        yield (
            f"the series is in {quantity.unit} and the curve in {keys.unit}, and 1 {quantity.unit} is {converted:.4g} "
            f"{keys.unit}, but scale = {keys.scale:g} is used. Remove scale, and give any other factor as scf."
        )


def _of_ranges(found: Finding) -> Iterator[str]:
    ranges, unit, curve = found.ranges, found.quantity.keys.unit, found.quantity.curve
    if found.damage.value > 1:
        yield f"the life is under a year. If that is not expected, check that the curve is for {unit}, and its factors."
    elif found.damage.value < 1e-15:
        yield f"the damage is next to nothing. Check the series' unit, and that the curve is for {unit}."
    elif ranges and (to_mpa := conversion(unit, "MPa", ALL_FAMILIES)):
        largest = ranges.edges[-1] * found.quantity.keys.factor(found.quantity.unit) * to_mpa
        if largest < LEAST_STRESS_RANGE:
            yield (
                f"the largest stress range is only {largest:.2g} MPa. Check that the series is in "
                f"{found.quantity.unit or 'the unit that scale is for'}, and that the curve is for {unit}."
            )
    if ranges and (share := ranges.damage_shares[ranges.edges[:-1] > curve.range_at(FEWEST_CYCLES)].sum()) > 0.1:
        yield (
            f"{share:.0%} of the damage comes from ranges that break the part in under {FEWEST_CYCLES:,.0f} cycles. "
            "That is low-cycle fatigue, for which the curve may not hold."
        )
