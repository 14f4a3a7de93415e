"""Hold the kind that a period is taken for against what its name and description say."""

import re

from environment.diagnostics import Diagnostic
from environment.io.tables.table import shown
from environment.spectra.periods import PeriodKind

# What the words say, and the kinds that agree with them. The first that fits counts.
_MEANINGS: tuple[tuple[str, str, tuple[PeriodKind, ...]], ...] = (
    (r"\b(v?t ?m? ?0?1|mp1|m01)\b(?! ?[03]\b)|first (frequency )?moment", "the mean period Tm01", ()),
    (r"\bt ?p\b|peak|dominant|\bpic(o|co)?\b", "the peak period Tp", ("tp",)),
    (r"\b(t ?z|t ?m? ?02|tm2)\b|zero|second (frequency )?moment", "the zero-upcrossing period Tz", ("tz",)),
    (r"\b(te|tmm?10|tm 1 0|t0m1)\b|energy|inverse|reciprocal", "the energy period Te", ("te",)),
    (r"\b(ts|tsig|th?13|th? ?1 3)\b|significant (wave )?period", "the significant period", ()),
    (r"\b(th?max|vtmx|vtzm)\b|\b(maximum|highest) wave", "the period of a single wave", ()),
    (r"\b(tm|tmp|ta|tav[eg]?|mwp)\b|mean|average|medio|moyen|mittel|middel", "a mean period", ("tz", "te")),
)


def check_period_kind(label: str, kind: PeriodKind, spelling: str) -> list[Diagnostic]:
    """A warning if `spelling`, the words that name and describe the period, speak of another kind of period."""
    for pattern, meaning, kinds in _MEANINGS:
        if re.search(pattern, spelling):
            taken = Diagnostic("period-kind-mismatch", f"{shown(label)} is {meaning}, but was taken as {kind.title()}.")
            return [] if kind in kinds else [taken]
    return []
