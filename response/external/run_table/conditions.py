"""Warn of the columns in a table of runs that bear on the answer, but that nothing reads."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from math import isclose, isnan

from environment.common.units import SECONDS_IN, same_unit
from environment.diagnostics import Diagnostic
from environment.io.records.names import METRES, name_words, unit_subject
from environment.io.tables.cells import before_brackets, squeezed, words
from environment.io.tables.numbers import number_or_nan
from environment.io.tables.table import shown
from response.external.run_table.columns import is_condition, name_and_unit, role_of
from response.external.run_table.file import RunFile
from response.external.series.extremes import LENGTH_TOLERANCE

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
_YES, _NO = {"true", "t", "yes", "y", "x", 1.0}, {"false", "f", "no", "n", 0.0}
_GOOD_BAD = {"ok", "nok", "good", "bad", "pass", "fail"}
_SOUND_WORD = re.compile(r"ok|valid|stable|converged|success(ful)?|completed|finished|passed")
_UNSOUND_WORD = re.compile(r"invalid|unstable|diverged|aborted|failed|crashed|excluded?|rejected")

_PERIOD_KIND = re.compile(r"(wave)?(period|tp?)(type|kind|def|definition)")
_SCALE = re.compile(r"(model|length|froude)?scale(factor|ratio)?")
_FULL_SCALE = re.compile(r"1 ?[:/] ?1|full.*|prototype", re.IGNORECASE)
_SPECTRUM = re.compile(r"(wave)?spectrum(type|name)?")
_SPECTRA = {"jonswap": "jonswap", "pierson-moskowitz": "pierson|^p-?m$|bretschneider", "torsethaugen": "torset"}
_QUANTITIES = {
    "depth": re.compile(r"(water|sea|wtr)?(depth|dpth)"),
    "gamma": re.compile(r"(jonswap)?(gamma|peakedness|peak(enhancement|shape))(factor|parameter)?"),
}
_SAME_VALUE = 0.02


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What the study states of every run. None where it says nothing."""

    seconds: float | None = None
    depth: float | None = None
    gamma: float | None = None
    spectrum: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)  # by response


def check_unread_columns(
    file: RunFile, done: list[int], responses: Collection[int], study: Conditions, *, transient: float
) -> Iterator[Diagnostic]:
    """Warnings of columns that tell the finished runs apart, or that contradict the study.

    `responses` holds the positions of the columns that the study names as responses.
    """
    for position, (role, column) in enumerate(zip(file.roles, file.columns, strict=True)):
        if role not in (None, "label") or position in responses:
            continue
        cells = [column.cells[row] for row in done]
        values = {_value(cell) for cell in cells if cell}
        name = shown(column.name)
        parts = name_words(before_brackets(column.name))
        if _is_duration(parts, len(values), len(cells)):
            yield from _check_durations(file, position, done, study.seconds, transient)
        elif len(values) > 1 and (is_condition(column.name) or _is_input(parts)):
            yield Diagnostic(
                "run-condition-varies",
                f"{name} differs between runs, but only Hs and Tp tell runs apart. Unless it follows from them, "
                "keep a table for each value.",
            )
        elif len(values) > 1 and _WEIGHT.fullmatch("".join(parts)):
            yield Diagnostic(
                "run-weights-unused",
                f"{name} is not used: the study's [environment] says how likely each sea state is.",
            )
        elif role is None and _marks_runs(parts, values, has_blanks="" in cells):
            yield Diagnostic(
                "run-flag-unread",
                f"{name} marks some runs, but is not read, so all are used. To leave a run out, write failed in a "
                "column status.",
            )
        else:
            yield from _check_against_study(file, position, done, study)
    weights, purposes = file.cells("weight"), file.cells("purpose")
    if len({weights[row] for row in done if not purposes[row]} - {""}) > 1:
        yield Diagnostic(
            "run-weights-unused",
            "the weights of runs with no purpose are not used: the study's [environment] says how likely each is.",
        )


def _value(cell: str) -> str | float:
    number = number_or_nan(cell)
    return cell.casefold() if isnan(number) else number


def _marks_runs(parts: list[str], values: set[str | float], *, has_blanks: bool) -> bool:
    """Whether a column is a flag that differs between runs, or that calls them all bad."""
    different = len(values) + has_blanks
    if different > 1:
        is_yes_or_no = values <= _YES | _NO | _GOOD_BAD
        return is_yes_or_no or (different <= _FLAG_VALUES and any(map(_FLAG_WORD.fullmatch, parts)))
    if not values or {"not", "non", "no"} & set(parts):
        return False
    is_denied = values <= _NO and any(map(_SOUND_WORD.fullmatch, parts))
    return is_denied or (values <= _YES and any(map(_UNSOUND_WORD.fullmatch, parts)))


def _check_against_study(file: RunFile, position: int, done: list[int], study: Conditions) -> Iterator[Diagnostic]:
    column = file.columns[position]
    name, unit = name_and_unit(file.table, position)
    for cell in dict.fromkeys(column.cells[row] for row in done):
        if cell and (conflict := _conflict(name, unit, cell, study)):
            rows = [row for row in done if column.cells[row] == cell]
            yield Diagnostic(
                "column-contradicts-study",
                f"{shown(column.name)} is {shown(cell, limit=20)} on {file.places(rows)}, but is not used: {conflict}",
            )
            return


def _conflict(name: str, unit: str, cell: str, study: Conditions) -> str | None:
    """What is taken in place of a cell, and the fix. None where the two agree."""
    whole = squeezed(name)
    if (subject := unit_subject(name)) is not None:
        return _unit_conflict(subject, cell, study.units)
    if _PERIOD_KIND.fullmatch(whole) and role_of(cell) != "tp" and "peak" not in cell.casefold():
        return "each period is taken as the spectral peak period. Give the Tp of each run's spectrum."
    if _SCALE.fullmatch(whole) and number_or_nan(cell) != 1 and not _FULL_SCALE.fullmatch(cell):
        return "Hs, Tp and the responses are taken as full scale. If they are not, convert them."
    if _SPECTRUM.fullmatch(whole) and study.spectrum:
        named = [kind for kind, pattern in _SPECTRA.items() if re.search(pattern, cell.casefold())]
        if named and study.spectrum not in named:
            return f"the study's spectrum is {study.spectrum}. Check that these runs belong to this study."
    return _quantity_conflict(f"{name} {unit}", cell, study)


def _unit_conflict(subject: str, cell: str, units: Mapping[str, str]) -> str | None:
    spelling = squeezed(cell)
    if spelling in ("", "si", "metric"):
        return None
    role = role_of(subject)
    if role == "hs" and METRES.get(spelling) != 1:
        return "Hs is taken in m. Convert it."
    if (role == "tp" or subject == "period") and SECONDS_IN.get(spelling) != 1:
        return "Tp is taken in s. Convert it."
    meant = {name: unit for name, unit in units.items() if subject in ("", "response", " ".join(name_words(name)))}
    if not meant or not all(meant.values()) or any(same_unit(cell, unit) for unit in meant.values()):
        return None
    name, unit = next(iter(meant.items()))
    return f"{name} is taken in {unit}, and nothing is converted. Mend units in [response], or convert the values."


def _quantity_conflict(name: str, cell: str, study: Conditions) -> str | None:
    text, suffix = _number_and_unit(cell)
    parts = name_words(f"{name} {suffix}")
    bare = "".join(part for part in parts if part not in METRES and part != "in")
    factor = next((METRES[part] for part in parts if part in METRES), 1.0)
    value = abs(number_or_nan(text)) * factor
    for key, pattern in _QUANTITIES.items():
        stated = getattr(study, key)
        if stated is None or isnan(value) or not pattern.fullmatch(bare):
            continue
        if not isclose(value, abs(stated), rel_tol=_SAME_VALUE):
            return f"the study's {key} is {stated:g}. Check that these runs belong to this study."
    return None


def _number_and_unit(cell: str) -> tuple[str, str]:
    found = re.fullmatch(r"(.*\d) ?([a-z/]+)", cell.casefold())
    return (found[1], found[2]) if found else (cell, "")


def _is_input(parts: list[str]) -> bool:
    if _INPUT_WORD.fullmatch("".join(parts)):
        return True
    others = [part for part in parts if not _INPUT_WORD.fullmatch(part)]
    return len(others) < len(parts) and all(map(_QUALIFIER.fullmatch, others))


def _is_duration(parts: list[str], different: int, runs: int) -> bool:
    whole = "".join(parts)
    bare = "".join(part for part in parts if part not in SECONDS_IN and part not in ("in", "of"))
    if _OTHER_SPAN.search(whole):
        return False
    is_unit_of_run = bare not in ("", whole) and re.fullmatch(_OF_A_RUN, bare)
    if is_unit_of_run or _DURATION.fullmatch(bare) or _DURATION.fullmatch(whole):
        return True
    is_repeated = different <= max(1, runs // 4)
    return is_repeated and any(map(_MAYBE_DURATION.fullmatch, (bare, whole)))


def _check_durations(
    file: RunFile, position: int, done: list[int], seconds: float | None, transient: float
) -> Iterator[Diagnostic]:
    if seconds is None:
        return
    column = file.columns[position]
    marks = [*name_words(column.name), *words(name_and_unit(file.table, position)[1])]
    unit = next((SECONDS_IN[mark] for mark in reversed(marks) if mark in SECONDS_IN), None)
    readings = {row: _readings(column.cells[row], unit) for row in done if column.cells[row]}

    def is_meant(length: float) -> bool:
        return any(isclose(length, meant, rel_tol=LENGTH_TOLERANCE) for meant in (seconds, seconds + transient))

    off = [row for row, lengths in readings.items() if not any(map(is_meant, lengths))]
    if not off:
        return
    first = readings[off[0]]
    if len(set(readings.values())) > 1:
        advice = "All runs in a table must be equally long: keep those of one length, and set run_hours to it."
    elif len(first) == 1:
        advice = f"If they last so long after the transient, set run_hours = {first[0] / 3600:.4g} in [response]."
    else:
        advice = "If that is their length, give it in hours as run_hours in [response], without the transient."
    yield Diagnostic(
        "run-duration-contradicts-study",
        f"{shown(column.name)} is {shown(column.cells[off[0]], limit=20)} on {file.places(off)}, but is not used: "
        f"each run is taken to last {seconds / 3600:.4g} h. {advice}",
    )


def _readings(cell: str, unit: float | None) -> tuple[float, ...]:
    """The seconds that a cell may stand for: one value, or one for each unit where none is stated."""
    if clock := re.fullmatch(r"(\d{1,4}):(\d\d)(?::(\d\d))?", cell):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return (3600.0 * hours + 60 * minutes + seconds,)
    text, suffix = _number_and_unit(cell)
    number = number_or_nan(re.sub(r"(?<=\d)[, ](?=\d00$)", "", text))  # as in 10,800
    if isnan(number):
        return ()
    unit = SECONDS_IN.get(suffix, unit)
    return (number * unit,) if unit else (3600 * number, 60 * number, number)
