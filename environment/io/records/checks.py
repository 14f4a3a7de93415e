"""Point out sea states that are possible but suspect. They stay: only the owner can tell a storm from a fault."""

from functools import reduce

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from environment.common.arrays import Array, Integers, Mask
from environment.diagnostics import Diagnostic
from environment.io.records.sampling import Times, steps_in_hours
from environment.io.records.screening import first_reasons
from environment.spectra.periods import PeriodKind
from environment.steepness import HURRICANE_MARGIN, is_too_steep

_NEIGHBOUR_HOURS = 6
_FEWEST_REPEATS = 3
_PERIOD_JUMP = 1.7
_PROBLEMS = {
    "quality_flag": Diagnostic("flagged-rows-kept", "a row is marked as doubtful by the file's quality flag"),
    "repeated_value": Diagnostic(
        "missing-value-code", "a row stands out from its neighbours again and again, like a code for a missing value"
    ),
    "spike": Diagnostic("hs-spike", "a row is far above the rows beside it"),
    "period_spike": Diagnostic("period-spike", "a row is far from the periods beside it"),
    "stuck": Diagnostic("stuck-sensor", "a row stays the same for too long, like a stuck sensor"),
    "steep": Diagnostic(
        "sea-too-steep", f"a row is over {HURRICANE_MARGIN:g} times as steep as the limit in DNV-RP-C205"
    ),
}


def check_rows(
    time: Times | None, hs: Array, period: Array, kind: PeriodKind, is_flagged: Mask
) -> tuple[dict[str, int], list[Diagnostic]]:
    """Counts by the first reason that applies, and a warning for each reason that could change a design value."""
    suspects = {"quality_flag": is_flagged, "repeated_value": _repeated_values(hs)}
    if time is not None:
        steps = steps_in_hours(time)
        suspects |= {"spike": _spikes(steps, hs), "stuck": _stuck(steps, hs, period)}
    suspects["steep"] = is_too_steep(hs, period, kind, HURRICANE_MARGIN)
    if time is not None:
        suspects["period_spike"] = _period_spikes(steps, hs, period)
    clear, by_reason = first_reasons(suspects)
    high_hs = np.quantile(hs[clear], 0.99) if clear.any() else 0.0
    counts, warnings = {}, []
    for reason, mask in by_reason.items():
        if (rows := np.flatnonzero(mask)).size:
            counts[reason] = rows.size
            if hs[rows].max() >= high_hs or rows.size > hs.size / 100:
                warnings.append(_suspect_rows(reason, rows, time, hs, period))
    return counts, warnings


def _suspect_rows(reason: str, rows: Integers, time: Times | None, hs: Array, period: Array) -> Diagnostic:
    worst = rows[hs[rows].argmax()]
    where = f"in sea state {worst + 1}" if time is None else f"at {time[worst]}"
    with_period = f", with a period of {period[worst]:g} s," if reason in ("steep", "period_spike") else ""
    kept = "It was kept; remove the row if it is a fault."
    if rows.size > 1:
        kept = f"{rows.size} rows are flagged so. They were kept; remove them if they are faults."
    problem = _PROBLEMS[reason]
    return problem.reworded(f"Hs of {hs[worst]:g} m {where}{with_period} {problem.removeprefix('a row ')}. {kept}")


def _runs(changes: Mask) -> tuple[Integers, Integers]:
    """The first row and the length of each run, given where a row differs from the one before."""
    starts = np.flatnonzero(np.concatenate([[True], changes]))
    return starts, np.diff(starts, append=changes.size + 1)


def _repeated_values(hs: Array) -> Mask:
    """A value that mostly comes as a jump up and down again. In no order of time, a real value does that at random."""
    levels = hs[_runs(np.diff(hs) != 0)[0]]
    is_jump = levels[1:-1] > 1.5 * np.maximum(levels[:-2], levels[2:]) + 1
    values, counts = np.unique(levels[1:-1], return_counts=True)
    jumps = np.bincount(np.searchsorted(values, levels[1:-1][is_jump]), minlength=values.size)
    # A code is also far more common than the heights just around it.
    total = np.concatenate([[0], np.cumsum(jumps)])
    around = total[np.searchsorted(values, 1.1 * values, "right")] - total[np.searchsorted(values, 0.9 * values)]
    return np.isin(hs, values[(jumps >= _FEWEST_REPEATS) & (2 * jumps > counts) & (jumps > 0.75 * around)])


def _spikes(steps: Array, hs: Array) -> Mask:
    """One row, or two or three within 3 h, far above the rows on both sides; or on the one side, next to a gap."""
    spikes = np.zeros(hs.size, dtype=bool)
    hours = np.concatenate([[0], np.cumsum(steps)])
    step_before, step_after = np.append(np.inf, steps), np.append(steps, np.inf)
    hs_before, hs_after = np.append(np.nan, hs[:-1]), np.append(hs[1:], np.nan)
    for length in range(1, min(3, hs.size) + 1):
        first, last = slice(0, hs.size - length + 1), slice(length - 1, None)
        lowest = _least_of_each(hs, length)
        sides = [(step_before[first], hs_before[first]), (step_after[last], hs_after[last])]
        above = [(step <= _NEIGHBOUR_HOURS) & (lowest > _highest_neighbour(step, level)) for step, level in sides]
        at_gap = [step > _NEIGHBOUR_HOURS for step, _ in sides]
        is_spike = (above[0] & above[1]) | (above[0] & at_gap[1]) | (at_gap[0] & above[1])
        for offset in range(length):
            spikes[offset + np.flatnonzero(is_spike & (hours[last] - hours[first] < 3))] = True
    return spikes


def _least_of_each(values: Array, length: int) -> Array:
    """The least of every `length` neighbours. numpy's own reduction is slow along so short an axis."""
    return reduce(np.minimum, sliding_window_view(values, length).T)


def _period_spikes(steps: Array, hs: Array, period: Array) -> Mask:
    """Among the highest 1% of the rows. In lower seas the peak does jump between wind sea and swell."""
    spikes, hours = np.zeros(hs.size, dtype=bool), np.concatenate([[0], np.cumsum(steps)])
    rows = np.flatnonzero(hs > np.quantile(hs, 0.99))
    near = np.clip(rows[:, None] + np.arange(-3, 4), 0, hs.size - 1)
    is_recent = np.abs(hours[near] - hours[rows, None]) <= 2 * _NEIGHBOUR_HOURS
    logs = np.where(is_recent, np.log(period[near]), np.nan)
    if rows.size:
        spikes[rows] = np.abs(np.log(period[rows]) - np.nanmedian(logs, axis=1)) > np.log(_PERIOD_JUMP)
    return spikes


def _highest_neighbour(step: Array, hs: Array) -> Array:
    """More than even a hurricane's sea rises or falls in a step of so many hours."""
    return np.select([step <= 1.5, step <= 3], [1.6, 2], 3) * hs + 1


def _stuck(steps: Array, hs: Array, period: Array) -> Mask:
    """The coarser the rounding and the calmer the sea, the longer a real value stays the same."""
    changes = np.abs(np.diff(hs))
    rounding = _rounding(changes)
    hours = np.concatenate([[0], np.cumsum(np.minimum(steps, _NEIGHBOUR_HOURS))])
    stuck = np.zeros(hs.size, dtype=bool)
    for differs, patience in ((changes > 0, 2), ((changes > 0) | (np.diff(period) != 0), 1)):
        starts, lengths = _runs(differs)
        # Hs wanders by some per cent an hour, so it leaves a rounding step in a time like rounding / Hs.
        longest = patience * (12 + 600 * rounding[starts] / hs[starts])
        durations = hours[starts + lengths - 1] - hours[starts]
        stuck |= np.repeat((lengths >= 6) & (durations >= longest), lengths)
    return stuck


def _rounding(changes: Array) -> Array:
    """For each row, the least of the twenty changes around it: a buoy's early years may have fewer decimals."""
    moves = changes[changes > 0]
    if not moves.size:
        return np.zeros(changes.size + 1)
    least = _least_of_each(np.pad(moves, 10, mode="edge"), 20)
    return np.minimum(least, 0.5)[np.concatenate([[0], np.cumsum(changes > 0)])]
