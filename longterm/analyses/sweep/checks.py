"""The warnings of a whole sweep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from math import isclose

from environment.diagnostics import Diagnostic, of_document
from longterm.analyses.sweep import Document
from longterm.analyses.sweep.view import values_name
from longterm.output.diagnostics import across_variants, is_failed_check

ALIKE = 1e-9
Numbers = dict[str, list[float | None]]


def check_rows(rows: Sequence[Document], keys: Sequence[str]) -> Iterator[Diagnostic]:
    """The variants that failed, and the diagnostics of the others. Failed checks are listed for the whole sweep."""
    variants = []
    for row in rows:
        name = values_name({key: row["values"][key] for key in keys})
        if row["error"]:
            yield Diagnostic("variant-failed", f"{name} gave no result: {row['error']}")
        else:
            variants.append((name, filterfalse(is_failed_check, of_document(row))))
    yield from across_variants(variants)


def check_flat_lines(rows: Sequence[Document], keys: Sequence[str], *, together: bool) -> Iterator[Diagnostic]:
    """Results that do not change with a key, or with all the keys where they change together."""
    answered = [row for row in rows if not row["error"]]
    for changed in [keys] if together else [[key] for key in keys]:
        pairs = _pairs(answered, fixed=[key for key in keys if key not in changed])
        names = list(dict.fromkeys(name for first, _ in pairs for name in first))
        flat = [name for name in names if all(_alike(a[name], b[name]) for a, b in pairs)]
        subject = " and ".join(changed)
        if flat and flat == names:
            yield Diagnostic(
                "result-independent-of-key",
                f"no result changes with {subject}. Either it has no bearing here, or another key overrides it.",
            )
        elif flat:
            yield Diagnostic(
                "response-independent-of-key", f"these do not change with {subject}: {', '.join(flat)}.", responses=flat
            )


def _pairs(rows: Sequence[Document], fixed: Sequence[str]) -> list[tuple[Numbers, Numbers]]:
    """The numbers of each variant, after those of the first that has the same values of the fixed keys."""
    groups = defaultdict(list)
    for row in rows:
        groups[repr([row["values"][key] for key in fixed])].append(_numbers(row))
    return [(first, other) for first, *others in groups.values() for other in others]


def _numbers(row: Document) -> Numbers:
    numbers: Numbers = defaultdict(list)
    if envelope := row["envelope"]:
        numbers["the envelope"] = [envelope["hs"]["value"], envelope["share_of_time"]["value"]]
    elif row["solution"]:
        for crossing in row["solution"]["crossings"]:
            numbers["the solution"].append(crossing["value"])
    else:
        for result in row["results"]:
            numbers[result["response"]].append(result["value"])
    return numbers


def _alike(one: list[float | None], other: list[float | None]) -> bool:
    return len(one) == len(other) and all(
        a is not None and b is not None and isclose(a, b, rel_tol=ALIKE) for a, b in zip(one, other, strict=True)
    )
