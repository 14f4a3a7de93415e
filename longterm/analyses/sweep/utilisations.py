"""The utilisations that a sweep gives."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from longterm.analyses.sweep import Document
from longterm.analyses.sweep.view import at_level, values_name
from longterm.output import utilisation
from longterm.output.utilisation import Utilisation


def of_row(row: Document, responses: Mapping[str, Document], where: str = "") -> Iterator[Utilisation]:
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


def of_rows(rows: list[Document], responses: Mapping[str, Document], keys: list[str]) -> Iterator[Utilisation]:
    for row in rows:
        variant = values_name({key: row["values"][key] for key in keys})
        yield from of_row(row, responses, f" with {variant}" if variant else "")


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
