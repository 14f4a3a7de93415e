"""The warnings of a whole sweep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isclose

from longterm.analyses.sweep import Document
from longterm.analyses.sweep.view import values_name

ALIKE = 1e-9


def of_rows(rows: Sequence[Document], keys: Sequence[str]) -> Iterator[str]:
    """Each once, with the variants that gave it unless all did."""
    givers: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        name = values_name({key: row["values"][key] for key in keys})
        if row["error"]:
            yield f"{name} gave no result: {row['error']}"
        for warning in row["warnings"]:
            givers[warning].append(name)
    answered = sum(not row["error"] for row in rows)
    for warning, names in givers.items():
        some = "; ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)
        yield warning if len(names) == answered else f"with {some}: {warning}"


def of_flat_lines(rows: Sequence[Document], keys: Sequence[str], *, together: bool) -> Iterator[str]:
    """Compares the variants that differ in one key alone, or all of them where the keys change together."""
    for changed in [keys] if together else [[key] for key in keys]:
        groups: dict[str, list[dict[str, list[float | None]]]] = defaultdict(list)
        for row in rows:
            if not row["error"]:
                groups[repr([row["values"][key] for key in keys if key not in changed])].append(_numbers(row))
        pairs = [(group[0], other) for group in groups.values() for other in group[1:]]
        names = list(dict.fromkeys(name for first, _ in pairs for name in first))
        flat = [name for name in names if all(_alike(a.get(name, []), b.get(name, [])) for a, b in pairs)]
        if flat and flat == names:
            yield (
                f"no result changes with {' and '.join(changed)}. Either it has no bearing here, or another key "
                "overrides it."
            )
        elif flat:
            yield f"these do not change with {' and '.join(changed)}: {', '.join(flat)}."


def _numbers(row: Document) -> dict[str, list[float | None]]:
    if row["envelope"]:
        return {"the envelope": [row["envelope"][key]["value"] for key in ("hs", "share_of_time")]}
    if row["solution"]:
        crossings = row["solution"]["crossings"]
        return {"the solution": [each["value"] for each in crossings]} if crossings else {}
    numbers = defaultdict(list)
    for result in row["results"]:
        numbers[result["response"]].append(result["value"])
    return numbers


def _alike(one: list[float | None], other: list[float | None]) -> bool:
    return len(one) == len(other) and all(
        a is not None and b is not None and isclose(a, b, rel_tol=ALIKE) for a, b in zip(one, other, strict=True)
    )
