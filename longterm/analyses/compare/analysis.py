"""A measured series against a calculated one. Stange (2012)."""

import os
from collections.abc import Iterator, Sequence
from math import log10, pi
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from environment.common.constants import HOURS_PER_YEAR
from environment.common.progress import stage
from environment.errors import InputError
from longterm.analyses.compare import documents
from longterm.analyses.compare.documents import Comparison
from longterm.analyses.compare.sides import FEWEST_SAMPLES, Channels, Side, doubts_of_steps, in_one_unit, read_side
from longterm.analyses.extremes.terms import require_seconds
from longterm.folder.earlier_results import replaces
from longterm.folder.writing import COMPARISON_FILES
from longterm.output.utilisation import Utilisation, check_utilisations
from longterm.output.wording import Document
from longterm.study.fatigue.curve_units import conversion
from reliability.extremes.gumbel_fit import require_fraction
from reliability.fatigue.curves import Curve
from reliability.signals.blocks import FEWEST_BLOCKS
from reliability.signals.filtering import Band, Signal, evenly, filtered, trend
from reliability.signals.summary import Summary, summarise

Numbers = float | Sequence[float] | None
USUAL_SLOPE, LONGEST_SEGMENT, FEWEST_IN_SEGMENT = 3.0, 600.0, 8
NEXT_TO_NO_DAMAGE = 1e-15  # in a year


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

    Each is a file, `(time, values)`, `(time, x, y)`, or an array with those columns. `channel` and `transient` serve
    both, unless a side has its own. Gives the dict of `longterm compare --json`, and with `out` writes its files there.
    """
    require_fraction(confidence, "confidence")
    _require_numbers(transient, measured_transient, calculated_transient, knee)
    _require_units(measured_unit, calculated_unit, range_unit)
    band = _band(shortest_period, longest_period)
    starts = [transient if own is None else own for own in (measured_transient, calculated_transient)]
    first = read_side("measured", measured, measured_channel or channel, measured_unit, starts[0])
    second = read_side("calculated", calculated, calculated_channel or channel, calculated_unit, starts[1])
    sides = first, in_one_unit(first, second)
    signals = [_signal(side, band) for side in sides]
    curve = _curve(log_a, m, knee, range_unit, first.unit, float(signals[0].values.std(axis=1).max()))
    seconds = _segment(segment, signals)
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):  # `_require_damage` reports the outcome
        summaries = summarise(signals[0], curve, seconds), summarise(signals[1], curve, seconds)
    for side, summary in zip(sides, summaries, strict=True):
        _require_damage(side, summary)
    found = Comparison(sides, summaries, band, seconds, curve, has_curve=log_a is not None, confidence=confidence)
    document = documents.comparison(found)
    document["warnings"] = [*check_utilisations(_damages(document)), *_doubts(found)]
    if out is not None:
        from longterm.analyses.compare.files import write_comparison

        write_comparison(found, document, Path(out))
    return document


def _require_numbers(*numbers: Any) -> None:
    for number in numbers:
        if number is not None and not (isinstance(number, Real) and np.isfinite(float(number))):
            raise InputError(f"a transient or a knee is a finite number, got {number!r}.")


def _require_units(*units: Any) -> None:
    for unit in units:
        if not isinstance(unit, str | None):
            raise InputError(f'a unit is text such as "deg", got {unit!r}.')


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
    if (period := band.shortest or band.longest) and period < 2 * even.step * (1 - 1e-9):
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
    shortest, least = min(each.duration for each in signals), FEWEST_IN_SEGMENT * max(each.step for each in signals)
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
        rate, hours = document[role]["damage_per_hour"], document[role]["duration"] / 3600
        if rate["value"] is not None:
            interval = [hours * end for end in rate["interval"] or ()]
            yield Utilisation(f"the damage of the {role} series", hours * rate["value"], interval or None)


def _doubts(found: Comparison) -> Iterator[str]:
    (measured, calculated), (first, second) = found.sides, found.summaries
    if not measured.unit:
        yield "no unit is stated, so the series are taken to share one. Give --measured-unit and --calculated-unit."
    if abs(log10(ratio := second.deviation.value / first.deviation.value)) > 1:
        yield f"the calculated series varies {ratio:.3g} times as much as the measured. Check their units and channels."
    if calculated.factor != 1:
        yield f"the calculated series is converted from {calculated.unit} to {measured.unit}."
    for side, summary in zip(found.sides, found.summaries, strict=True):
        yield from doubts_of_steps(side, summary.spectrum.zero_crossing_period)
        yield from (f"{side.name}: {doubt}" for doubt in _doubts_of_side(summary, found))


def _doubts_of_side(summary: Summary, found: Comparison) -> Iterator[str]:
    spectrum, step, values = summary.spectrum, summary.signal.step, summary.governing
    if (beyond := 1 - spectrum.up_to(found.highest).moment(0) / spectrum.moment(0)) > 0.01:
        yield (
            f"{beyond:.0%} of its variance is at periods under {2 * pi / found.highest:.3g} s, which the other series' "
            "step cannot hold. Give --shortest-period, to compare like with like."
        )
    if (samples := spectrum.zero_crossing_period / step) < 5:
        yield (
            f"it has only {samples:.1f} samples to a cycle, so its ranges are uncertain. Store it more often or, if "
            "that is noise, give --shortest-period."
        )
    if (drift := trend(values[None]).var() / values.var()) > 0.05:
        yield f"a steady drift makes {drift:.0%} of its variance. Give --longest-period to take it out."
    elif spectrum.up_to(found.highest).peak_period is None:
        yield "its spectrum peaks at a period too long to show. Give a longer --segment, or --longest-period."
    if summary.blocks < FEWEST_BLOCKS:
        yield "it is short for how slowly it changes, so its intervals may be too narrow. Give a longer series."
    if np.abs(values).max() > 8 * summary.deviation.value:
        yield (
            f"it reaches {np.abs(values).max() / summary.deviation.value:.0f} standard deviations. If that is a spike, "
            "a fill value or a transient, it spoils the results: take it out."
        )
    if found.has_curve and summary.rate.value * summary.signal.duration > 1:
        yield "its damage passes 1 within the series. Check the curve and its unit."
    elif found.has_curve and summary.rate.value * 3600 * HOURS_PER_YEAR < NEXT_TO_NO_DAMAGE:
        yield "its damage is next to nothing. Check its unit, and the curve's."
