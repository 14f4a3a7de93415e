"""The warnings of a whole sweep."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import filterfalse
from math import isclose

from environment.diagnostics import Diagnostic, of_document
from longterm.analyses.sweep.view.summary import at_level, values_name
from longterm.output import utilisation
from longterm.output.diagnostics import across_variants, is_failed_check
from longterm.output.utilisation import Utilisation
from longterm.output.wording import Document

ALIKE = 1e-9
Numbers = dict[str, list[float | None]]


def check_rows(
    rows: Sequence[Document], responses: Mapping[str, Document], keys: Sequence[str]
) -> Iterator[Diagnostic]:
    """The failed checks of all variants as one, the variants that gave no result, and the others' diagnostics."""
    utilisations: list[Utilisation] = []
    errors, variants = [], []
    for row in rows:
        name = values_name({key: row["values"][key] for key in keys})
        utilisations += utilisations_of(row, responses, f" with {name}" if name else "")
        if row["error"]:
            errors.append(Diagnostic("variant-failed", f"{name} gave no result: {row['error']}"))
        else:
            variants.append((name, filterfalse(is_failed_check, of_document(row))))
    yield from utilisation.check_utilisations(utilisations)
    yield from errors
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


def utilisations_of(row: Document, responses: Mapping[str, Document], where: str = "") -> Iterator[Utilisation]:
    """Those of one variant, or of the answers of its search. `where` names the variant."""
    if not row["solution"]:
        yield from _of_point(row, responses, where)
        return
    crossings = row["solution"]["crossings"]
    for crossing in crossings:
        for each in _of_point(crossing, responses, f"{where} at the solution {crossing['value']:.4g}"):
            # One that governs is at its limit by design, and the solution's own interval tells of the uncertainty.
            yield replace(each, interval=None) if each.name == crossing["governing"] else each
    if not crossings:
        yield from _failing_throughout(row["solution"]["tried"], responses, where)


def _failing_throughout(tried: list[Document], responses: Mapping[str, Document], where: str) -> list[Utilisation]:
    """Those of the best point of a search that found no answer."""
    points = [list(_of_point(point, responses, f"{where} at best, of the values tried")) for point in tried]
    return min(filter(None, points), key=lambda point: max(each.value for each in point), default=[])


def _of_point(point: Document, responses: Mapping[str, Document], where: str) -> Iterator[Utilisation]:
    yield from utilisation.of_static_checks(point["checks"], where)
    has_long_term = {
        result["response"]
        for result in point["results"]
        if result["statistic"] == "long_term" and result["value"] is not None
    }
    for name, response in responses.items():
        found = []
        for result in point["results"]:
            if result["response"] == name and not (result["statistic"] == "contour" and name in has_long_term):
                percentile = f" at {100 * result['percentile']:g}%" if result["percentile"] else ""
                place = f"{percentile}{at_level(result['q'])}{where}"
                found += utilisation.of_response(name, response["unit"], result, place)
        yield from utilisation.worst(found)
