"""Warnings on a fatigue result."""

from collections.abc import Iterator
from math import isclose

import numpy as np

from environment.common.arrays import Array
from environment.common.units import conversion
from environment.diagnostics import Diagnostic
from environment.fit.parts import DAYS
from environment.io.records import Record
from environment.io.records.sampling import months_of
from environment.models.checks import check_spectrum
from environment.sea_states import SeaStates
from longterm.analyses.fatigue.blocks import check_block_seas
from longterm.analyses.fatigue.climate import Exposure
from longterm.analyses.fatigue.places import between_directions
from longterm.analyses.fatigue.rainflow import Quantity
from longterm.analyses.fatigue.result import FatigueResult, quantile
from longterm.analyses.fatigue.runs import RunBatch
from longterm.analyses.short_term.checks import check_damage_range, check_responses, check_sea_state
from longterm.analyses.site.analysis import Site
from longterm.analyses.site.checks import check_site_keys
from longterm.study.analysis.checks import check_confidence
from longterm.study.loading import Study
from longterm.study.structure import Structure
from reliability.fatigue import checks
from reliability.fatigue.checks import MATTERS
from reliability.fatigue.trend import Trend

AT_EDGE = 0.05  # of the damage
OFF_RECORD, OFF_SEASON = 0.1, 0.03
MOST_ROWS = 50_000  # of a record
LEAST_STRESS_RANGE = 0.5  # MPa; a thousandth of the largest that steel bears
MOST_JUDGED = 500  # sea states
UNSIGNED = ("resultant", "utilisation")  # in the name of a series


def check_climate(study: Study, exposure: Exposure) -> Iterator[Diagnostic]:
    if isinstance(exposure.source, list):
        yield from check_confidence(study.analysis)
        return
    table, keys = exposure.table, study.environment
    if table:
        yield from check_site_keys(study, table)
    of_source = exposure.source.warnings if isinstance(exposure.source, Site) else exposure.source.diagnostics
    yield from (warning for warning in of_source if warning.code != "part-of-climate")
    if keys.part.name:
        yield Diagnostic(
            "part-of-climate",
            f"only part of the climate counts ({keys.part.name}). The damage is what that part does in a year.",
        )
    if table:
        yield from check_spectrum(keys.build_spectrum(), table.period_kind, "scatter table")
    if table and keys.given("fit"):
        yield Diagnostic(
            "scatter-table-not-fitted",
            "the scatter table is taken as it is, and environment.fit is not used. To fit it, set fatigue.fit_table.",
        )


def check_survey(survey: RunBatch, batch: RunBatch) -> Iterator[Diagnostic]:
    for name, final in batch.sums.items():
        for each in checks.check_pilot(survey.design, survey.sums[name], final):
            yield each.prefixed(f"{name}: ").about(name)


def check_runs(batch: RunBatch, structure: Structure, exposure: Exposure) -> Iterator[Diagnostic]:
    design = batch.design
    if failed := np.flatnonzero(batch.seconds == 0).tolist():
        reason = structure.failures().get(int(design.seeds[failed[0]]), "it gave no series")
        yield Diagnostic(
            "runs-failed",
            f"{len(failed)} of {len(design)} runs failed, and the others stand in for them. If a large response made "
            f"them fail, the damage is too low. The first, in {checks.run_in_words(design, failed[0])}: {reason}",
        )
    yield from checks.check_durations(np.delete(batch.seconds, design.regular))
    if not exposure.blocks:
        yield from _check_extremes(batch, structure)
    yield from structure.validity.check_counted({each.series for each in batch.quantities.values()})


def _check_extremes(batch: RunBatch, structure: Structure) -> Iterator[Diagnostic]:
    """Holds each series to the model's range, in all but the last few seas that do damage."""
    shares = np.max([each.shares for each in batch.sums.values()], axis=0)
    if not shares.any():
        return
    for series, extremes in batch.extremes.items():
        sign = structure.sign(series)
        value = sign * quantile(np.nan_to_num(sign * extremes), shares, 1 - MATTERS)
        counted = [name for name, quantity in batch.quantities.items() if quantity.series == series]
        for each in structure.validity.check_value(series, value):
            yield each.prefixed(f"{series}, in seas that do damage: ").about(*counted)


def check_result(
    result: FatigueResult, batch: RunBatch, exposure: Exposure, structure: Structure, study: Study
) -> Iterator[Diagnostic]:
    """All that bears on one quantity's damage."""
    summation, depth = result.summation, study.environment.depth
    if not result.damage.value:
        yield Diagnostic(
            "no-cycles", "the series has no cycles, or none that do damage. Check that it is the one meant."
        )
        return
    if exposure.blocks:
        yield from check_block_seas(exposure.blocks, summation.state_shares, structure, depth)
    else:
        yield from _check_seas(batch.design.states, summation.shares, structure, depth)
    yield from _check_median_sea(result, batch, structure)
    if len(batch.design.regular) < len(batch.design):
        yield from checks.check_precision(summation, is_listed=bool(exposure.blocks))
    yield from checks.check_sampling(summation)
    yield from _check_directions(result)
    yield from _check_edge(summation.state_shares, exposure)
    if summation.trend:
        yield from _check_record(summation.trend, exposure)
    yield from _check_size(result)
    if result.ranges:
        yield from checks.check_low_cycle(result.ranges, result.quantity.curve)
    yield from _check_scale(result.quantity)


def _check_seas(states: SeaStates, shares: Array, structure: Structure, depth: float | None) -> Iterator[Diagnostic]:
    step = 1 + len(shares) // MOST_JUDGED
    judged = np.argsort(-shares, kind="stable")[::step]
    by_state = [list(check_sea_state(structure, state, depth)) for state in states.select(judged).rows()]
    yield from check_damage_range(by_state, shares[judged] / shares[judged].sum())


def _check_median_sea(result: FatigueResult, batch: RunBatch, structure: Structure) -> Iterator[Diagnostic]:
    """Holds the response to the model's range, in the irregular sea state at the middle of the damage."""
    series = result.quantity.series
    shares = result.summation.shares.copy()
    shares[batch.design.regular] = 0
    if shares.any():
        columns = batch.design.states.columns
        medians = {name: np.array([quantile(values, shares, 0.5)]) for name, values in columns.items()}
        (state,) = SeaStates(**medians).rows()
        extreme = quantile(np.nan_to_num(batch.extremes[series]), shares, 0.5)
        yield from check_responses(structure, state, {series: extreme})


def _check_directions(result: FatigueResult) -> Iterator[Diagnostic]:
    if any(word in result.quantity.series.lower() for word in UNSIGNED):
        yield Diagnostic(
            "unsigned-series-counted",
            "a resultant, or a utilisation made from one, has no sign. It halves each range that passes through zero "
            "and misses any that turns round it, so the damage may be many times too low. Count a signed series, such "
            "as the riser's stress or moment.",
        )
    excess = between_directions(result.quantity.places, result.by_place)
    if excess > 2 * MATTERS:
        yield Diagnostic(
            "worst-direction-missed",
            f"the worst direction lies between two that are counted, and takes about {excess:.0%} more damage. Allow "
            "for that, or turn the study's axes to meet it.",
        )


def _check_edge(state_shares: Array, exposure: Exposure) -> Iterator[Diagnostic]:
    share = state_shares[exposure.states.at_edge].sum()
    if share > AT_EDGE and exposure.table:
        yield Diagnostic(
            "damage-in-highest-class",
            f"about {share:.0%} of the damage is done in the scatter table's highest class of Hs, so rarer seas that "
            "it lacks would add to it. Set fit_table = true to reach them, or give max_hs.",
        )
    elif share > AT_EDGE:
        yield Diagnostic(
            "damage-in-rarest-seas",
            f"about {share:.0%} of the damage is done in seas that come less than once in a thousand years, where "
            "the joint model is a guess and the sum is cut off. Check the model there, or give max_hs.",
        )


def _check_record(trend: Trend, exposure: Exposure) -> Iterator[Diagnostic]:
    """Compares the damage of the record's own sea states with the model's, and with that of evenly covered months."""
    site = exposure.source
    if not (isinstance(site, Site) and site.evidence and isinstance(site.evidence.source, Record)):
        return
    time, sample, part = site.evidence.source.time, site.evidence.sample, site.evidence.part

    def rates(hs: Array, period: Array) -> Array:
        states = SeaStates(hs, site.climate.peak_period(hs, period))
        return trend.at(states) * (hs <= (exposure.max_hs or np.inf))

    cells = sample.cells
    ratio = cells.mean(rates(cells.hs, cells.period)) / trend.total(exposure.states)
    if ratio > 1 + OFF_RECORD:
        yield Diagnostic(
            "record-damage-above-model",
            f"the record's own sea states do about {ratio:.2f} times the damage of the fitted model. The fit may "
            "be too mild: look at it with `longterm contour`.",
        )
    if time is None or part.sector_deg:  # a sector has seasons of its own
        return
    months = months_of(time)
    months = months[np.isin(months, part.months or range(1, 13))]
    days = DAYS[months - 1] * sample.weight / np.bincount(months, sample.weight)[months]
    rows = slice(None, None, 1 + len(months) // MOST_ROWS)
    by_row = rates(sample.hs[rows], sample.period[rows])
    recorded = np.average(by_row, weights=sample.weight[rows])
    evened = np.average(by_row, weights=days[rows])
    if evened > (1 + OFF_SEASON) * recorded:
        yield Diagnostic(
            "damaging-months-underrepresented",
            "the record holds too little of the months that do the damage. Covered evenly, they would do about "
            f"{evened / recorded:.2f} times as much. Fill the gaps, or add up seasons run with environment.months.",
        )


def _check_size(result: FatigueResult) -> Iterator[Diagnostic]:
    """A damage or a range of implausible size points to a wrong unit."""
    quantity = result.quantity
    unit = quantity.keys.unit
    to_mpa = conversion(unit, "MPa", rare=True)
    if result.damage.value > 1:
        yield Diagnostic(
            "life-under-a-year",
            f"the life is under a year. If that is not expected, check that the curve is for {unit}, and its factors.",
        )
    elif result.damage.value < 1e-15:
        yield Diagnostic(
            "damage-negligible",
            f"the damage is next to nothing. Check the series' unit, and that the curve is for {unit}.",
        )
    elif result.ranges and to_mpa:
        largest = result.ranges.edges[-1] * quantity.keys.factor(quantity.unit) * to_mpa
        if largest < LEAST_STRESS_RANGE:
            yield Diagnostic(
                "stress-ranges-small",
                f"the largest stress range is only {largest:.2g} MPa. Check that the series is in "
                f"{quantity.unit or 'the unit that scale is for'}, and that the curve is for {unit}.",
            )


def _check_scale(quantity: Quantity) -> Iterator[Diagnostic]:
    keys = quantity.keys
    converted = conversion(quantity.unit, keys.unit, rare=True)
    if converted and keys.scale and not isclose(keys.scale, converted, rel_tol=0.025):
        yield Diagnostic(
            "scale-contradicts-units",
            f"the series is in {quantity.unit} and the curve in {keys.unit}, and 1 {quantity.unit} is {converted:.4g} "
            f"{keys.unit}, but scale = {keys.scale:g} is used. Remove scale, and give any other factor as scf.",
        )
