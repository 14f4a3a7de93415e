"""What the corner cell, titles and column names of a scatter table say about its two axes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.names import METRES, name_words
from environment.io.records.period_names import check_period_kind
from environment.spectra.periods import PeriodKind

Axis = Literal["hs", "period"]
Mark = Literal["centre", "upper", "lower"]

LENGTHS = METRES | {"dm": 0.1, "inches": 0.0254}


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{words})(?![a-z])")


_HS = r"h ?s|h ?m[0o]|hsig|h1/?3|swh|wvht|vhm0|(?:sig[a-z.]* ?)?(?:wave ?)?heights?"
_KINDS: dict[PeriodKind, str] = {
    "tp": r"t ?p|tpeak|dpd|pp1d|vtpk|(?:peak|dominant) ?(?:wave ?|spectral ?)?periods?",
    "tz": r"t ?z|v?t ?m?02|tm2|mp2|apd|zero[ -]?(?:up|down)?[ -]?crossing ?(?:wave ?)?periods?",
    "te": r"t ?e|v?tmm?-?1,?0|energy ?periods?",
}
_PERIOD = "|".join(_KINDS.values()) + r"|(?:wave ?)?periods?|t|tm|tm?0?1|ts|mwp"
_NAMES = _pattern(f"(?P<hs>{_HS})|(?P<period>{_PERIOD})")
_LIMIT = r"(?: (?:class|bin|interval))? (?:limit|bound|boundar|edge|end|value)[a-z]*"
_MARKS = _pattern(
    rf"(?P<upper>upper{_LIMIT})|(?P<lower>lower{_LIMIT})"
    r"|(?P<centre>(?:class|bin|interval) (?:cent(?:re|er)|mid[a-z]*)s?|cent(?:re|er)s|mid[ -]?(?:point|value)s?)"
)
_BARE_MARKS = _pattern(
    r"(?P<upper>upper|up to|to|max|high|hi|<=?|≤)|(?P<lower>lower|from|min|low|lo)|(?P<centre>cent(?:re|er)|mid)"
)
_UNITS = re.compile(rf"(?<![a-z\d])(?<!\d )({'|'.join(LENGTHS)})(?![a-z\d]|/s\b)")
_DOWN = r"rows?|down|vertical(?:ly)?"


def plain(text: str) -> str:
    """In lower case, with the words of hs_ft and PeakPeriod apart."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold().replace("(in)", "(inches)")


def axes_named(text: str) -> list[Axis]:
    r"""The axes that a text names, in its order.

    >>> axes_named(r"Tz (s) \ Hm0 (m)")
    ['period', 'hs']
    """
    return list(dict.fromkeys(_axis(match) for match in _NAMES.finditer(plain(text))))


def _axis(match: re.Match[str]) -> Axis:
    return "hs" if match["hs"] else "period"


def axis_said_to_be_down(title: str) -> Axis | None:
    """From words like "Tp in rows" or "rows: Tp"."""
    name = _NAMES.pattern
    for form in (rf"\b(?:{_DOWN}) ?(?:[:=]|are) ?{name}", rf"{name}(?: ?[(\[]\w+[)\]])?[ (]+(?:in |by )?(?:{_DOWN})\b"):
        if match := re.search(form, plain(title)):
            return _axis(match)
    return None


def period_kind_of(path: Path, labels: Sequence[str], titles: Sequence[str], given: PeriodKind | None) -> PeriodKind:
    """The labels at the table count before the titles."""
    found = (
        [kind for kind, words in _KINDS.items() if _pattern(words).search(plain(" | ".join(texts)))]
        for texts in (labels, titles)
    )
    named = next(filter(None, found), [])
    if given and named and given not in named:
        raise InputError(
            f"{path}: the table's period is {named[0].title()}, but {given.title()} was asked for. "
            "Leave out --period-kind (in a study, read.period_kind), or mend the label."
        )
    if not given and len(named) != 1:
        raise InputError(
            f"{path}: the scatter table does not say whether its period is Tp, Tz or Te. "
            "Name it in the table, or give tp, tz or te as in --period-kind tp (in a study, read.period_kind)."
        )
    return given or named[0]


def check_period_label(labels: Sequence[str], kind: PeriodKind) -> list[Diagnostic]:
    """A warning if the labels name none of Tp, Tz and Te, but a period that is not of this kind, such as Tm01."""
    label = " ".join(dict.fromkeys(labels))
    if any(_pattern(names).search(plain(label)) for names in _KINDS.values()):
        return []
    return check_period_kind(label, kind, " ".join(name_words(label)))


def metres_per_unit(path: Path, labels: Sequence[str], titles: Sequence[str]) -> float:
    """In a title, a unit counts only where it follows the name of Hs, since it may be that of the depth."""
    after_hs = rf"(?:{_NAMES.pattern}|units?)(?:(?!depth|elevation|level|position).){{0,40}}"
    near = [match[0] for title in titles for match in re.finditer(after_hs, plain(title))]
    for texts in (list(map(plain, labels)), near):
        units = sorted({unit for text in texts for unit in _UNITS.findall(text)})
        if len({LENGTHS[unit] for unit in units}) > 1:
            raise InputError(f"{path}: Hs is marked as both {' and '.join(units)}. Name one unit, like 'Hs (m)'.")
        if units:
            return LENGTHS[units[0]]
    if any(LENGTHS[unit] != 1 for title in titles for unit in _UNITS.findall(plain(title))):
        raise InputError(f"{path}: a title has a unit other than metres. Name the unit of Hs, like 'Hs (m)'.")
    return 1.0


def mark_of(axis: Axis, labels: Sequence[str], titles: Sequence[str]) -> Mark | None:
    """Which point of its class a single number is, if the words say so.

    >>> [mark_of(axis, [], ["Hs upper limits and Tp centres"]) for axis in ("hs", "period")]
    ['upper', 'centre']
    """
    for texts, patterns in ((labels, (_MARKS, _BARE_MARKS)), (titles, (_MARKS,))):
        clauses = [clause for text in texts for clause in re.split(r"[,;]|\. ", plain(text))]
        for pattern in patterns:
            marks = {mark for clause in clauses for mark in _marks_in(clause, axis, pattern)}
            if marks:
                return marks.pop() if len(marks) == 1 else None
    return None


def _marks_in(clause: str, axis: Axis, pattern: re.Pattern[str]) -> list[Mark]:
    """A mark goes with the nearest name on one side, or with all on that side if it is a plural."""
    matches = list(pattern.finditer(clause))
    between = [axes_named(text) for text in pattern.sub("\n", clause).split("\n")]
    marks: list[Mark] = []
    for at, match in enumerate(matches):
        names = between[at][::-1] if between[0] else between[at + 1]
        if not any(between) or axis in (names if match[0].endswith("s") else names[:1]):
            marks.append("upper" if match["upper"] else "lower" if match["lower"] else "centre")
    return marks
