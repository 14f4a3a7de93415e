"""A measured series against a calculated one. Stange (2012)."""

import os
from collections.abc import Iterator, Sequence
from math import isfinite
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from environment.common.progress import stage
from environment.common.units import conversion
from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from longterm.analyses.compare.result import Comparison, document_of
from longterm.analyses.compare.sides import FEWEST_SAMPLES, Channels, Side, check_steps, in_one_unit, read_side
from longterm.analyses.extremes.terms import require_seconds
from longterm.folder.earlier_results import replaces
from longterm.folder.writing import COMPARISON_FILES
from longterm.output.diagnostics import arranged
from longterm.output.utilisation import Utilisation, check_utilisations
from longterm.output.wording import Document
from reliability.extremes.gumbel_fit import require_fraction
from reliability.fatigue.curves import Curve
from reliability.signals import checks
from reliability.signals.filtering import Band, Signal, evenly, filtered
from reliability.signals.summary import Summary, summarise

Numbers = float | Sequence[float] | None
USUAL_SLOPE, LONGEST_SEGMENT, FEWEST_IN_SEGMENT = 3.0, 600.0, 8


@stage("comparing")
@replaces(COMPARISON_FILES)
def compare(
    measured: Any,
    calculated: Any,
    *,
    channel: Channels = None,
    measured_channel: Channels = None,
    calculated_channel: Channels = None,
    measured_unit: str | None = None,
    calculated_unit: str | None = None,
    transient: float | None = None,
    measured_transient: float | None = None,
    calculated_transient: float | None = None,
    shortest_period: float | None = None,
    longest_period: float | None = None,
    segment: float | None = None,
    log_a: Numbers = None,
    m: Numbers = None,
    knee: float | None = None,
    range_unit: str | None = None,
    confidence: float = 0.95,
    out: str | os.PathLike[str] | None = None,
) -> Document:
    """The spectra, standard deviations, ranges and damage of two series, and calculated over measured.

    Parameters
    ----------
    measured, calculated : path or arrays
        A file, `(time, values)`, `(time, x, y)`, or an array with those columns. Time is in s.
    channel, measured_channel, calculated_channel : str or pair of str, optional
        The channel of a file, or two for x and y. `channel` serves a side that has none of its own.
    measured_unit, calculated_unit : str, optional
        For a series that states none. Results are in the measured one's unit.
    transient, measured_transient, calculated_transient : float, optional
        The time in s before which samples are left out. `transient` serves a side that has none of its own.
    shortest_period, longest_period : float, optional
        The band in s to which both series are filtered.
    segment : float, optional
        The length in s of a segment of Welch's spectrum.
    log_a, m : float or pair of float, optional
        The S-N curve N = a / range^m, to base 10. Without `log_a`, equivalent ranges for `m` (3) replace damage.
    knee : float, optional
        The range at which a curve of two slopes changes slope, in `range_unit`.
    range_unit : str, optional
        The unit of the ranges that `log_a` was fitted to.
    confidence : float
        Of the intervals.
    out : path, optional
        A folder for the JSON, the CSV tables and the report.

    Returns
    -------
    dict
        As `longterm compare --json` prints.

    Examples
    --------
    >>> time = np.arange(0, 1200, 0.25)
    >>> ratio = compare((time, np.sin(time)), (time, 2 * np.sin(time)))["ratio"]
    >>> round(ratio["standard_deviation"]["value"], 3), round(ratio["damage"]["value"], 3)
    (2.0, 8.0)
    """
    require_fraction(confidence, "confidence")
    for number in (transient, measured_transient, calculated_transient, knee):
        if number is not None and not (isinstance(number, Real) and isfinite(number)):
            raise InputError(f"a transient or a knee is a finite number, got {number!r}.")
    for unit in (measured_unit, calculated_unit, range_unit):
        if not isinstance(unit, str | None):
            raise InputError(f'a unit is text such as "deg", got {unit!r}.')
    band = _band(shortest_period, longest_period)
    starts = [transient if own is None else own for own in (measured_transient, calculated_transient)]
    first = read_side("measured", measured, measured_channel or channel, measured_unit, starts[0])
    second = read_side("calculated", calculated, calculated_channel or channel, calculated_unit, starts[1])
    sides = first, in_one_unit(first, second)
    signals = [_signal(side, band) for side in sides]
    deviation = float(signals[0].values.std(axis=1).max())
    curve = _curve(log_a, m, knee, range_unit, first.unit, deviation)
    seconds = _segment(segment, signals)
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):  # `_require_damage` reports the outcome
        summaries = summarise(signals[0], curve, seconds), summarise(signals[1], curve, seconds)
    for side, summary in zip(sides, summaries, strict=True):
        _require_damage(side, summary)
    result = Comparison(sides, summaries, band, seconds, curve, has_curve=log_a is not None, confidence=confidence)
    document = document_of(result)
    document |= as_keys(arranged([*check_utilisations(_damages(document)), *_check_comparison(result)]))
    if out is not None:
        from longterm.analyses.compare.view.report import report
        from longterm.output.writers.files import write_view

        inputs = {side.file: f"the {side.role} series" for side in result.sides if side.file}
        write_view(report(document), Path(out), inputs)
    return document


def _band(shortest: float | None, longest: float | None) -> Band:
    ends = (("the shortest period", shortest), ("the longest period", longest))
    band = Band(*(None if seconds is None else require_seconds(seconds, name) for name, seconds in ends))
    if band.shortest and band.longest and band.longest < 1.5 * band.shortest:
        raise InputError(
            f"the filter passes little between periods of {band.shortest:g} and {band.longest:g} s. Make "
            "--longest-period at least 1.5 times --shortest-period."
        )
    return band


def _signal(side: Side, band: Band) -> Signal:
    even = evenly(side.time, side.values)
    period = band.shortest or band.longest
    if period and period < 2 * even.step * (1 - 1e-9):
        raise InputError(
            f"{side.name}: a step of {even.step:.3g} s holds no period under {2 * even.step:.3g} s, so it cannot be "
            f"filtered at {period:g} s. The filter takes periods in s, not frequencies."
        )
    if even.duration < max(5 * band.edge, 2 * band.edge + (FEWEST_SAMPLES - 2) * even.step):
        raise InputError(
            f"{side.name}: {even.duration:.4g} s is too short for a filter that spoils {band.edge:g} s at each end. "
            "Give a longer series, or filter at a shorter period."
        )
    signal = filtered(even, band)
    if signal.values.std(axis=1).max() <= max(1e-12 * np.abs(side.values).max(), 1e-30):
        where = " in the filter's band" * bool(band.edge)
        raise InputError(f"{side.name}: {' and '.join(side.channels)} does not vary{where}. Check the channel.")
    return signal


def _curve(log_a: Numbers, m: Numbers, knee: float | None, range_unit: str | None, unit: str, size: float) -> Curve:
    """For ranges in the series' unit. Without `log_a` only its slope has meaning, and `size` sets its scale."""
    if log_a is None:
        if knee is not None or range_unit or np.size(USUAL_SLOPE if m is None else m) != 1:
            raise InputError(
                "a knee, a range unit or a second slope belongs to a curve. Give --log-a too, or only --m."
            )
        return Curve(log_a=7.0, m=USUAL_SLOPE if m is None else m).scaled(1 / size)
    if m is None:
        raise InputError("a curve N = a / range^m needs --m beside --log-a, once for each slope.")
    curve = Curve(log_a=log_a, m=m, knee=knee)
    if unit and not range_unit:
        raise InputError(
            f"the series are in {unit}. Give --range-unit, the unit of the ranges that log_a was fitted to."
        )
    factor = conversion(unit, range_unit) if range_unit else 1.0
    if factor is None:
        cause = f"are in {unit}. Give a curve for that quantity" if unit else "state no unit. Give the unit of each"
        raise InputError(f"the curve is for ranges in {range_unit}, but the series {cause}.")
    return curve.scaled(factor)


def _segment(given: float | None, signals: list[Signal]) -> float:
    shortest = min(each.duration for each in signals)
    least = FEWEST_IN_SEGMENT * max(each.step for each in signals)
    if least > shortest:
        raise InputError(
            f"one series lasts {shortest:.4g} s, and the other's step is {least / FEWEST_IN_SEGMENT:.4g} s, so they "
            "share no periods. Check the unit of time in each."
        )
    if given is None:
        return max(min(shortest / 8, max(LONGEST_SEGMENT, 8 * least)), least)
    if not least <= require_seconds(given, "the segment") <= shortest:
        raise InputError(f"for these series the segment must be from {least:.4g} to {shortest:.6g} s, got {given:g}.")
    return float(given)


def _require_damage(side: Side, summary: Summary) -> None:
    if not 1e-140 < summary.rate.value < 1e140:
        raise InputError(
            f"{side.name}: its damage is too {'small' if summary.rate.value < 1 else 'large'} to hold in a number. "
            "Check the units, and that log_a is to base 10."
        )


def _damages(document: Document) -> Iterator[Utilisation]:
    """Miner's sum over the length of each series, where there is a curve."""
    for role in ("measured", "calculated"):
        rate = document[role]["damage_per_hour"]
        hours = document[role]["duration"] / 3600
        if rate["value"] is not None:
            interval = [hours * end for end in rate["interval"] or ()]
            yield Utilisation(f"the damage of the {role} series", hours * rate["value"], interval or None)


def _check_comparison(comparison: Comparison) -> Iterator[Diagnostic]:
    measured, calculated = comparison.sides
    if not measured.unit:
        yield Diagnostic(
            "unit-not-stated",
            "no unit is stated, so the series are taken to share one. Give --measured-unit and --calculated-unit.",
        )
    yield from checks.check_sizes(*comparison.summaries)
    if calculated.factor != 1:
        yield Diagnostic(
            "unit-converted", f"the calculated series is converted from {calculated.unit} to {measured.unit}."
        )
    for side, summary in zip(comparison.sides, comparison.summaries, strict=True):
        diagnostics = list(check_steps(side, summary.spectrum.zero_crossing_period))
        diagnostics += checks.check_signal(summary, comparison.highest)
        if comparison.has_curve:
            diagnostics += checks.check_damage(summary)
        yield from (each.prefixed(f"{side.name}: ") for each in diagnostics)
