"""The sea states that a fit takes, from a record or from a scatter table."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import percentile_filter
from scipy.sparse import csr_array

from environment.common.arrays import Array
from environment.common.constants import HOURS_PER_YEAR
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.fit.cells import Cells, gather
from environment.fit.hs import Histogram
from environment.fit.parts import Part
from environment.fit.resampling import HsSample, blocks_of
from environment.fit.spreading import spread_periods
from environment.io.records import Record
from environment.io.scatter import ScatterTable
from environment.spectra.periods import PeriodKind
from environment.steepness import limiting_hs
from environment.storms.peaks import peak_rows

FEWEST_YEARS, FEWEST_STATES = 0.5, 500
FEWEST_DESIGN_YEARS = 9  # ten years with the usual gaps pass
STEP_WINDOW, LONGEST_STEP_HOURS = 1001, 12.0  # rows, and the most that one of them stands for
_SUBCELLS = 10


@dataclass(frozen=True, kw_only=True)
class History:
    """What only a record has."""

    hours: Array | None  # of each sea state, if the record has times
    heights: HsSample
    by_block: csr_array  # [cell, block]


@dataclass(frozen=True, kw_only=True)
class Sample:
    hs: Array
    period: Array
    weight: Array  # sums to the number of sea states
    cells: Cells
    histogram: Histogram
    steepness_factor: float
    share: float = 1.0  # of a year's sea states that lie in this season or sector
    period_values: int | None = None  # how many different ones, if they were few enough to be spread
    history: History | None = None
    warnings: tuple[Diagnostic, ...] = ()


def record_sample(record: Record, part: Part, state_hours: float) -> Sample:
    """A record without times is taken to hold one row for each sea state of `state_hours`."""
    hours = state_hours * np.arange(len(record.hs), dtype=float)
    if record.time is not None:
        hours = (record.time - record.time[0]) / np.timedelta64(1, "h")
    lengths = _hours_of_each(hours, record.step_hours or state_hours)
    _require_length(len(hours), lengths.sum() / HOURS_PER_YEAR)
    rows, share, part_warnings = part.select(record, lengths)
    if rows.sum() < FEWEST_STATES:
        raise InputError(
            f"only {rows.sum()} sea states lie in the part asked for, and a fit needs {FEWEST_STATES}. Widen it."
        )
    eras = np.zeros(len(hours)) if record.time is None else record.time.astype("datetime64[Y]")
    period, bins = spread_periods(record.hs, record.period, eras.astype(np.int64))
    hs, period, lengths = record.hs[rows], period[rows], lengths[rows]
    weight = lengths / lengths.mean()
    years = float(lengths.sum() / (share * HOURS_PER_YEAR))
    blocks = blocks_of(hours[rows], years)
    cells, index = gather(hs, period, weight, record.period_kind)
    heights = HsSample(hs, weight, hours[rows], blocks, years)
    history = History(
        hours=None if record.time is None else hours[rows],
        heights=heights,
        by_block=csr_array((weight, (index, blocks))),
    )
    return Sample(
        hs=hs,
        period=period,
        weight=weight,
        cells=cells,
        histogram=heights.whole,
        steepness_factor=_steepness_factor_of(hs, period, heights.whole, record.period_kind),
        share=share,
        period_values=bins,
        history=None if _is_sorted(record) else history,
        warnings=(*_check_record(record, hours, years), *part_warnings),
    )


def _hours_of_each(hours: Array, step: float) -> Array:
    """The time that each row stands for: half the step on either side, but no more than a common one thereabouts.

    So a gap counts for nothing, and a buoy that logs more often in storms, or in later years, does not skew the fit.
    """
    steps = np.diff(hours, prepend=hours[0] - step, append=hours[-1] + step)
    common = percentile_filter(steps, 85, size=min(STEP_WINDOW, len(steps)), mode="mirror")
    steps = np.minimum(steps, np.minimum(common, max(step, LONGEST_STEP_HOURS)))
    steps[np.abs(steps / step - 1) < 0.1] = step
    return (steps[1:] + steps[:-1]) / 2


def _require_length(states: int, years: float) -> None:
    if states < FEWEST_STATES or years < FEWEST_YEARS:
        raise InputError(
            f"the record is too short to fit: it has {states} usable sea states, or {365.25 * years:.1f} days. A fit "
            f"needs at least {FEWEST_STATES} states and half a year, and design work needs decades. Add more years, "
            "or give a published model in [environment.hs] and [environment.period]."
        )


def _is_sorted(record: Record) -> bool:
    if record.time is not None:
        return False
    steps = np.diff([record.hs, record.period])
    return bool(np.any((steps >= 0).all(axis=1) | (steps <= 0).all(axis=1)))


def _check_record(record: Record, hours: Array, years: float) -> Iterator[Diagnostic]:
    if years < FEWEST_DESIGN_YEARS:
        yield Diagnostic(
            "short-record",
            f"the record holds only {years:.1f} years of data. It may lack the storms that set the design value, and "
            "the intervals cannot allow for storms it lacks. Use 20 years or more.",
        )
    if _is_sorted(record):
        yield Diagnostic(
            "record-sorted",
            "the record has no times and is sorted by value, so it has no years to resample and gives no intervals.",
        )
    elif record.time is None:
        yield Diagnostic(
            "record-without-times",
            "the record has no times, so its rows are taken to be in order of time. If not, the intervals are wrong.",
        )
    at_top = record.hs == record.hs.max()
    at_next = record.hs == np.max(record.hs[~at_top], initial=0)
    is_piled_up = at_top.sum() > max(2 * at_next.sum(), 4)
    if is_piled_up and at_top[peak_rows(hours, record.hs)].sum() >= 3:
        yield Diagnostic(
            "hs-capped",
            f"{at_top.sum()} sea states in several storms have exactly the record's largest Hs, {record.hs.max():g} m. "
            "If the instrument or the file caps Hs there, the design values are too low: use another record.",
        )


def _steepness_factor_of(hs: Array, period: Array, histogram: Histogram, kind: PeriodKind) -> float:
    """Real seas pass the published limit, hurricanes most. The factor admits all of the higher half."""
    high = hs >= histogram.exceeded_by(np.array(0.5))
    ratios = hs[high] / limiting_hs(period[high], kind)
    return float(min(ratios.max(initial=1.0), 100.0))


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
        steepness_factor=_steepness_factor_of(*table.filled_classes()[:2], histogram, table.period_kind),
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
