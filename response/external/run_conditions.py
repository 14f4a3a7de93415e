"""Warn of the columns in a table of runs that bear on the answer, but that nothing reads."""

import re
from collections.abc import Collection, Iterator
from math import isclose, isnan

from environment.files.cells import words
from environment.files.numbers import number_or_nan
from environment.files.table import shown
from environment.records.names import name_words
from response.external.run_columns import is_condition, name_and_unit
from response.external.run_file import RunFile

_SECONDS_IN = dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0)
_SECONDS_IN |= dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
_SECONDS_IN |= dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0)
_SAME_LENGTH = 0.02  # as for a time series
_OF_A_RUN = "(run|sim|simulation|simulated|storm|seastate|state|record|series|analysis|total|stage)*"
_DURATION = re.compile(rf"{_OF_A_RUN}(duration|dur|length|len|hours|hrs|minutes|seconds)")
# These are as often the computer's time, the instant of the extreme or a tension, all of which differ from run to run.
_MAYBE_DURATION = re.compile(
    rf"{_OF_A_RUN}(end|stop)?time(length|span|sim|simulated)?|t(max|sim|end|dur|total|stop)|.*(duration|hours).*"
)
_OTHER_SPAN = re.compile(r"cpu|wall|elapsed|transient|ramp|build|wavelength|year")

# A name made of these words alone is an input to a run. With any other word, as in wind_force, it may be a result.
_INPUT_WORD = re.compile(
    r"heading|hdg|dir|direction|wind|current|gamma|peakedness|spectrum|spreading|depth|dra(f|ugh)t|tide|swell"
    r"|[uv](w|c|10|hub|ref|wind|curr?)|ws|wd|wdir|wspd|mwd|beta|turbulence|ti|misalignment|transient|ramp|waterlevel"
    r"|condition|config|configuration|variant|scenario|dlc|loadcase|ballast|units?|scale"
)
_QUALIFIER = re.compile(
    r"waves?|water|sea|surface|mean|hub|speed|vel|velocity|angle|type|name|factor|intensity|height|level|time|length"
    r"|hs|tp|jonswap|vessel|load|loading|model|id|n[or]|deg|degrees?|rad|m|s|ms|mps|kn|kts?|knots|\d+m?"
)
_WEIGHT = re.compile(r"(run|case|state|seastate)?(w|wt|weights?|weighting|p|prob|probability|occurrences?|count)")
_FLAG_WORD = re.compile(
    r"flags?|qc|quality|status|use|used|include[ds]?|exclude[ds]?|skip|ignored?|reject(ed)?|discard(ed)?|keep|outlier"
    r"|accept(ed)?|approved|(in)?valid|(un)?stable|converged|convergence|diverged|aborted|failed|bad|good|warnings?"
)
_FLAG_VALUES = 5  # at most, where a result would have many


def check_unread_columns(
    file: RunFile, done: list[int], responses: Collection[int], *, seconds: float | None, transient: float
) -> Iterator[str]:
    """Warnings of columns that tell the finished runs apart, or that contradict their length in `seconds`.

    `responses` holds the positions of the columns that the study names as responses.
    """
    for position, (role, column) in enumerate(zip(file.roles, file.columns, strict=True)):
        if role not in (None, "label") or position in responses:
            continue
        cells = [column.cells[row] for row in done]
        values = {cell.casefold() if isnan(number_or_nan(cell)) else number_or_nan(cell) for cell in cells if cell}
        name = shown(column.name)
        parts = name_words(re.sub(r"[(\[].*", "", column.name))
        if _is_duration(parts, len(values), len(cells)):
            yield from _check_durations(file, position, done, seconds, transient)
        elif len(values) > 1 and (is_condition(column.name) or _is_input(parts)):
            yield (
                f"{name} differs between runs, but only Hs and Tp tell runs apart. Unless it follows from them, "
                "keep a table for each value."
            )
        elif len(values) > 1 and _WEIGHT.fullmatch("".join(parts)):
            yield f"{name} is not used: the study's [environment] says how likely each sea state is."
        elif any(map(_FLAG_WORD.fullmatch, parts)) and 1 < len(values) + ("" in cells) <= _FLAG_VALUES:
            yield (
                f"{name} marks some runs, but is not read, so all are used. To leave a run out, write failed in a "
                "column status."
            )
    weights, purposes = file.cells("weight"), file.cells("purpose")
    if len({weights[row] for row in done if not purposes[row]} - {""}) > 1:
        yield "the weights of runs with no purpose are not used: the study's [environment] says how likely each is."


def _is_input(parts: list[str]) -> bool:
    if _INPUT_WORD.fullmatch("".join(parts)):
        return True
    others = [part for part in parts if not _INPUT_WORD.fullmatch(part)]
    return len(others) < len(parts) and all(map(_QUALIFIER.fullmatch, others))


def _is_duration(parts: list[str], different: int, runs: int) -> bool:
    whole = "".join(parts)
    bare = "".join(part for part in parts if part not in _SECONDS_IN and part not in ("in", "of"))
    if _OTHER_SPAN.search(whole):
        return False
    is_unit_of_run = bare not in ("", whole) and re.fullmatch(_OF_A_RUN, bare)
    if is_unit_of_run or _DURATION.fullmatch(bare) or _DURATION.fullmatch(whole):
        return True
    is_repeated = different <= max(1, runs // 4)
    return is_repeated and any(map(_MAYBE_DURATION.fullmatch, (bare, whole)))


def _check_durations(
    file: RunFile, position: int, done: list[int], seconds: float | None, transient: float
) -> Iterator[str]:
    if seconds is None:
        return
    column = file.columns[position]
    marks = [*name_words(column.name), *words(name_and_unit(file.table, position)[1])]
    unit = next((_SECONDS_IN[mark] for mark in reversed(marks) if mark in _SECONDS_IN), None)
    readings = {row: _readings(column.cells[row], unit) for row in done if column.cells[row]}
    meant = (seconds, seconds + transient)
    off = [row for row, each in readings.items() if not any(_is_same(one, other) for one in each for other in meant)]
    if not off:
        return
    first = readings[off[0]]
    if len(set(readings.values())) > 1:
        advice = "All runs in a table must be equally long: keep those of one length, and set run_hours to it."
    elif len(first) == 1:
        advice = f"If they last so long after the transient, set run_hours = {first[0] / 3600:.4g} in [response]."
    else:
        advice = "If that is their length, give it in hours as run_hours in [response], without the transient."
    yield (
        f"{shown(column.name)} is {shown(column.cells[off[0]], limit=20)} on {file.places(off)}, but is not used: "
        f"each run is taken to last {seconds / 3600:.4g} h. {advice}"
    )


def _readings(cell: str, unit: float | None) -> tuple[float, ...]:
    """The seconds that a cell may stand for: one value, or one for each unit where none is stated."""
    if clock := re.fullmatch(r"(\d{1,4}):(\d\d)(?::(\d\d))?", cell):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return (3600.0 * hours + 60 * minutes + seconds,)
    text, suffix = cell, ""
    if parts := re.fullmatch(r"(.*\d) ?([a-z]+)", cell.casefold()):
        text, suffix = parts.groups()
    number = number_or_nan(re.sub(r"(?<=\d)[, ](?=\d00$)", "", text))  # as in 10,800
    if isnan(number):
        return ()
    unit = _SECONDS_IN.get(suffix, unit)
    return (number * unit,) if unit else (3600 * number, 60 * number, number)


def _is_same(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=_SAME_LENGTH)
