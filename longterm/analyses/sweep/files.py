"""What a sweep writes: its JSON, a table and a page."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from longterm.analyses.long_term.view.tables import csv_text
from longterm.analyses.sweep import Document, plots
from longterm.analyses.sweep import view as wording
from longterm.folder.writing import write_all
from longterm.output.page import images, page_of

MOST_PLOTS = 24
_COLUMNS = ["response", "unit", "statistic", "percentile", "q", "value", "low", "high"]
_COLUMNS += ["change", "change_low", "change_high", "governing", "safe_side", "error"]


def write(sweep: Document, folder: Path) -> None:
    page = page_of(
        "sweep.html.j2",
        results=sweep,
        summary=list(wording.summary(sweep)),
        tables=list(wording.tables(sweep)),
        notes=list(wording.notes(sweep)),
        plots=images(*list(plots.drawings(sweep).values())[:MOST_PLOTS]),
    )
    files = {"sweep.json": json.dumps(sweep, indent=1, allow_nan=False) + "\n", "sweep.csv": table(sweep)}
    files["sweep_search.csv"] = _search_table(sweep)
    write_all(folder, {name: text.encode(errors="replace") for name, text in (files | {"sweep.html": page}).items()})


def table(sweep: Document) -> str:
    """One number with its interval on each line."""
    lines = [
        [*map(_key_cell, row["values"].values()), *(entry.get(column) for column in _COLUMNS)]
        for row in sweep["rows"]
        for entry in _entries(sweep, row)
    ]
    return csv_text([*sweep["rows"][0]["values"], *_COLUMNS], lines)


def _search_table(sweep: Document) -> str:
    """Only a header where nothing was solved for."""
    lines = [
        [*map(_key_cell, row["values"].values()), point["value"], name, _unit(sweep, name), *_with_ends(found).values()]
        for row in sweep["rows"]
        for name in (sweep["limits"] if row["solution"] else ())
        for point, found in zip(row["solution"]["tried"], plots.searched(row, name), strict=True)
    ]
    return csv_text([*sweep["rows"][0]["values"], "tried", "response", "unit", "value", "low", "high"], lines)


def _unit(sweep: Document, name: str) -> str:
    return str(sweep["responses"].get(name, {}).get("unit", ""))


def _key_cell(value: Any) -> Any:
    return value if type(value) in (int, float) else wording.value_name(value)


def _entries(sweep: Document, row: Document) -> Iterator[Document]:
    if row["error"]:
        yield {"error": row["error"]}
    for result in row["results"]:
        yield (
            _with_ends(result)
            | _with_ends(result["change"], "change", "change_")
            | {"unit": _unit(sweep, result["response"])}
            | {key: result[key] for key in ("response", "statistic", "percentile", "q")}
        )
    if envelope := row["envelope"]:
        asked = {"percentile": sweep["conditions"]["percentiles"][0], "governing": envelope["governing"]}
        yield _with_ends(envelope["hs"]) | asked | {"statistic": "limiting_hs", "unit": "m"}
        yield from (
            _with_ends(envelope[key]) | asked | {"statistic": key} for key in ("share_of_time", "share_below_hs")
        )
    if solution := row["solution"]:
        solved = {"response": sweep["solve"]["key"], "statistic": "solution"}
        for each in solution["crossings"]:
            yield _with_ends(each) | solved | {key: each[key] for key in ("governing", "safe_side")}
            yield from _checks(each)
        if not solution["crossings"]:
            yield solved | {"error": "the bounds hold no crossing"}
    yield from _checks(row)


def _checks(holder: Document) -> Iterator[Document]:
    return ({"response": name, "statistic": "static", "value": value} for name, value in holder["checks"].items())


def _with_ends(estimate: Document, name: str = "value", prefix: str = "") -> Document:
    low, high = estimate["interval"] or (None, None)
    return {name: estimate["value"], f"{prefix}low": low, f"{prefix}high": high}
