"""The output folder of a sweep."""

from collections.abc import Iterator
from typing import Any

from longterm.analyses.sweep.view import summary
from longterm.analyses.sweep.view.figures import figures, searched
from longterm.output.model import Blocks, DataTable, Paragraph, Row, View, note, warnings_section
from longterm.output.wording import Document, value_and_ends

MOST_FIGURES = 24
COLUMNS = ["response", "unit", "statistic", "percentile", "q", "value", "low", "high"]
COLUMNS += ["change", "change_low", "change_high", "governing", "safe_side", "error"]
SEARCH_COLUMNS = ["tried", "response", "unit", "value", "low", "high"]


def report(sweep: Document) -> View:
    blocks: Blocks = [
        Paragraph(" ".join(summary.request(sweep)), "lead"),
        *list(figures(sweep).values())[:MOST_FIGURES],
        warnings_section(sweep),
        *summary.tables(sweep),
        note(" ".join(summary.notes(sweep))),
        note(
            f"Longterm {sweep['version']}, seed {sweep['seed']}. The numbers are in sweep.json and the CSV files "
            "beside this page, in SI units."
        ),
    ]
    keys = list(sweep["rows"][0]["values"])
    files = {
        "sweep.csv": DataTable([*keys, *COLUMNS], _result_rows(sweep)),
        "sweep_search.csv": DataTable([*keys, *SEARCH_COLUMNS], _search_rows(sweep)),
    }
    return View(sweep, blocks, sweep["title"] or "A sweep", files, "sweep.html", "sweep.json")


def _result_rows(sweep: Document) -> Iterator[Row]:
    """One number with its interval on each line."""
    for row in sweep["rows"]:
        for entry in _entries(sweep, row):
            yield *_key_cells(row), *map(entry.get, COLUMNS)


def _search_rows(sweep: Document) -> Iterator[Row]:
    for row in sweep["rows"]:
        for name in sweep["limits"] if row["solution"] else ():
            for point, estimate in zip(row["solution"]["tried"], searched(row, name), strict=True):
                yield *_key_cells(row), point["value"], name, _unit(sweep, name), *value_and_ends(estimate)


def _unit(sweep: Document, name: str) -> str:
    return str(sweep["responses"].get(name, {}).get("unit", ""))


def _key_cells(row: Document) -> list[Any]:
    return [value if type(value) in (int, float) else summary.value_name(value) for value in row["values"].values()]


def _entries(sweep: Document, row: Document) -> Iterator[Document]:
    if row["error"]:
        yield {"error": row["error"]}
    for result in row["results"]:
        change = _with_ends(result["change"], "change", "change_")
        yield result | _with_ends(result) | change | {"unit": _unit(sweep, result["response"])}
    if envelope := row["envelope"]:
        asked = {"percentile": sweep["conditions"]["percentiles"][0], "governing": envelope["governing"]}
        yield _with_ends(envelope["hs"]) | asked | {"statistic": "limiting_hs", "unit": "m"}
        for key in ("share_of_time", "share_below_hs"):
            yield _with_ends(envelope[key]) | asked | {"statistic": key}
    if solution := row["solution"]:
        solved = {"response": sweep["solve"]["key"], "statistic": "solution"}
        for each in solution["crossings"]:
            yield each | _with_ends(each) | solved
            yield from _checks(each)
        if not solution["crossings"]:
            yield solved | {"error": "the bounds hold no crossing"}
    yield from _checks(row)


def _checks(holder: Document) -> Iterator[Document]:
    return ({"response": name, "statistic": "static", "value": value} for name, value in holder["checks"].items())


def _with_ends(estimate: Document, name: str = "value", prefix: str = "") -> Document:
    value, low, high = value_and_ends(estimate)
    return {name: value, f"{prefix}low": low, f"{prefix}high": high}
