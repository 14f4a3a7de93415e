"""Find the quality flags that a source puts on its waves, and read what they mean."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Mask
from environment.diagnostics import Diagnostic
from environment.errors import first_few
from environment.io.records.names import is_meds, is_wave_name, name_words, parse_name
from environment.io.tables.cells import MISSING_WORDS, before_brackets
from environment.io.tables.numbers import number_or_nan
from environment.io.tables.packed import distinct_cells
from environment.io.tables.table import AnyColumn, Heading, shown

_FLAG_WORD = re.compile(
    r"qc|qf|qa|qaqc|q?c?flags?|quality|qual|qartod|status|valid|validity|bad|suspect|rejected|outlier"
)
_FILLER = {"q", "control", "code", "agg", "aggregate", "rollup", "primary", "ind", "indicator", "data", "value", "is"}
_WHOLE_ROW = {"wave", "waves", "height", "period", "record", "row", "obs", "overall", "sensor", "buoy", "error", "ice"}
# The reasons behind a primary flag.
_DETAIL = {"secondary", "test", "tests"}

# Each scheme as CF's flag_meanings would give it.
# Fisheries and Oceans Canada, MEDS wave data, "CSV Format Description". 7 is a buoy off its position.
_MEDS = {"0": "good", "1": "good", "3": "suspect", "4": "bad", "5": "good", "6": "good", "7": "suspect"}
# UNESCO 2013, IOC Manuals and Guides 54, volume 3, which QARTOD and CDIP follow. 2 is not evaluated.
_QARTOD = {"1": "good", "2": "good", "3": "suspect", "4": "bad", "9": "bad"}
# OceanSITES reference table 2, which Copernicus Marine follows. 3 is bad, though it might be corrected.
_OCEANSITES = dict.fromkeys("012578", "good") | dict.fromkeys("349", "bad")
_COPERNICUS_NAME = re.compile(r"v(hm0|avh|ghs|tpk|tm02|tm10|tza)_qc", re.IGNORECASE)

# The first that fits counts, so that "probably bad" is suspect.
_VERDICTS = {
    "suspect": re.compile(r".*(suspect|suspicious|questionable|doubtful|probably bad).*"),
    "bad": re.compile(r"(bad|fail|failed|erroneous|invalid|rejected|missing)\b.*"),
    "good": re.compile(
        r"(good|probably good|ok|pass|passed|valid|acceptable|not evaluated|no qc|unknown|value changed|nominal"
        r"|interpolated)\b.*"
    ),
}


@dataclass(frozen=True)
class Quality:
    bad: Mask
    suspect: Mask
    warnings: list[Diagnostic]


def is_flag_name(name: str) -> bool:
    return _subject(name) is not None


def find_flags(table: Heading, used: Sequence[int]) -> list[int]:
    """The positions of the flags on a whole row, or on the columns at the positions `used`."""
    subjects = {at: _subject(name) for at, name in enumerate(table.names) if at not in used}
    flags = {at: subject for at, subject in subjects.items() if subject is not None}
    own = {spelling for at in used for spelling in _spellings(table.names[at])}
    others = {spelling for at in subjects.keys() - flags.keys() for spelling in _spellings(table.names[at])}
    linked = {name for at in used for name in table.ancillaries.get(at, ())}
    found = []
    for position, subject in flags.items():
        text = "".join(subject)
        is_own = text in own or table.names[position] in linked
        if not _DETAIL & set(subject) and (is_own or (_is_about_waves(subject) and text not in others)):
            found.append(position)
    return found


def read_quality(table: Heading, flags: Mapping[int, AnyColumn | None], has_waves: Mask) -> Quality:
    """The rows that any of the flags, given by position, marks as bad or as suspect.

    A flag is None where it is not given row by row.
    """
    marked = {verdict: np.zeros_like(has_waves) for verdict in ("bad", "suspect")}
    warnings = []
    for position, column in flags.items():
        name = shown(table.label(position))
        if column is None:
            why = "as they are not given at each time. Remove bad rows first."
            warnings.append(
                Diagnostic("quality-flags-not-applied", f"the quality flags in {name} were not applied, {why}")
            )
            continue
        cells, places = distinct_cells(column.cells)
        codes = list(map(_code, cells))
        scheme = _scheme(table, position)
        verdicts = [_verdict(scheme.get(code, code)) for code in codes]
        for verdict, mask in marked.items():
            mask |= np.array([each == verdict for each in verdicts], dtype=bool)[places]
        counts = np.bincount(places[has_waves], minlength=len(cells))
        unknown = [at for at in np.flatnonzero(counts) if verdicts[at] is None]
        found = {codes[at].casefold() for at in np.flatnonzero(counts)}
        # Whichever of 0 and 1 means good, a flag that never changes singles out no row.
        if unknown and found not in ({"0"}, {"1"}, {"true"}, {"false"}):
            listed = [f"{shown(cells[at], limit=20)} on {counts[at]:,} row(s)" for at in unknown]
            why = f"where their meaning is unknown: {first_few(listed, 5)}. Remove the rows that they mark as bad."
            warnings.append(
                Diagnostic("quality-flags-not-applied", f"the quality flags in {name} were not applied {why}")
            )
    return Quality(marked["bad"], marked["suspect"], warnings)


def _subject(name: str) -> list[str] | None:
    """The words that say what a flag is on. None for a column that is no flag."""
    parts = name_words(re.sub(r"(?i)^qc|qc$", " qc ", before_brackets(name)))
    if not any(map(_FLAG_WORD.fullmatch, parts)) or {"time", "date"} & set(parts):
        return None
    return [part for part in parts if not _FLAG_WORD.fullmatch(part) and part not in _FILLER]


def _is_about_waves(subject: list[str]) -> bool:
    return set(subject) <= _WHOLE_ROW or is_wave_name("".join(subject))


def _spellings(name: str) -> Iterable[str]:
    key, _ = parse_name(name)
    return {key, "".join(name_words(name))} - {""}


def _code(cell: str) -> str:
    """A flag that a program saved as 4.0 is still 4."""
    number = number_or_nan(cell)
    return str(int(number)) if number.is_integer() else cell


def _scheme(table: Heading, position: int) -> Mapping[str, str]:
    """The meaning of each code, as the file states it or as the flag's name shows. Empty where it is unknown."""
    name = table.names[position]
    key = "".join(name_words(name))
    if position in table.flag_meanings:
        return table.flag_meanings[position]
    if key == "qflag" and is_meds(table):
        return _MEDS
    if "qartod" in key or key.endswith(("qcagg", "flagprimary")):
        return _QARTOD
    return _OCEANSITES if _COPERNICUS_NAME.fullmatch(name) else {}


def _verdict(meaning: str) -> str | None:
    if meaning.casefold() in MISSING_WORDS - {"missing"}:
        return "good"
    text = " ".join(name_words(meaning))
    return next((verdict for verdict, pattern in _VERDICTS.items() if pattern.fullmatch(text)), None)
