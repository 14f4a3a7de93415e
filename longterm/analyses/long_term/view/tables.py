"""The CSV tables of an analysis."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view.design_methods import design_methods
from longterm.analyses.site import documents as site_documents
from longterm.output.documents import Document


def csv_files(findings: LongTermResult, results: Document) -> dict[str, str]:
    """Every table is always written, so none is left over from another study."""
    site = findings.site
    values, lines = design_values(results), [site_documents.contour(site, line) for line in site.contours]
    cells = ["hs_low", "hs_high", "tp_low", "tp_high"]
    methods = ["response", "unit", "q", "method", "setting", "value", "low", "high", "error", "matching_setting"]
    methods += ["ratio", "ratio_low", "ratio_high"]
    return {
        "design_values.csv": csv_text(list(values[0]), (row.values() for row in values)),
        "methods.csv": csv_text(methods, _methods(results)),
        **contour_files({"": lines}, site.climate.joint.kind, labelled=False),
        "exceedance.csv": csv_text(["response", "unit", "value", "q"], _curves(results)),
        "contributions.csv": csv_text(["response", "q", *cells, "share"], _contributions(findings)),
        "runs.csv": csv_text(["purpose", "hs", "tp", "seed", *findings.responses], _runs(findings)),
        "study_keys.csv": csv_text(["key", "value", "source"], _keys(findings)),
        "file_hashes.csv": csv_text(
            ["file", "role", "sha256"], ((f.name, f.role, f.sha256) for f in findings.inputs.files)
        ),
    }


def _keys(findings: LongTermResult) -> Iterator[Sequence[Any]]:
    """A negative number goes as a number, so that it is not taken for a formula."""
    for key in findings.inputs.keys:
        source = "given" if key.is_given else "default" if key.text else "not set"
        yield f"{key.table}.{key.name}", float(key.text) if key.text.startswith("-") else key.text, source


def _levels(results: Document) -> Iterator[tuple[str, Document, Document]]:
    return ((name, response, level) for name, response in results["responses"].items() for level in response["levels"])


def design_values(results: Document) -> list[dict[str, Any]]:
    rows = []
    for name, response, level in _levels(results):
        contour, sources = level["contour"], level["uncertainty"] or {}
        row = {"response": name, "unit": response["unit"], **{key: level[key] for key in ("q", "return_period", "hs")}}
        row |= _columns("long_term", level["long_term"])
        row |= _columns("equivalent_percentile", contour["equivalent_percentile"])
        row |= _columns("factor", contour["factor"])
        row |= {f"worst_{key}": (contour["worst"] or {}).get(key) for key in ("hs", "tp")}
        row |= _columns("median", contour["median"])
        for fraction, value in contour["percentiles"].items():
            row |= _columns(f"percentile_{fraction}", value)
        row |= {f"half_width_{source}": sources.get(source) for source in ("runs", "record", "model")}
        rows.append(row | {"extreme": response["extreme"]} | _design_columns(level))
    return rows


def _design_columns(level: Document) -> dict[str, float | None]:
    row: dict[str, float | None] = {}
    if storm := level["design_storm"]:
        row["design_storm_tp"] = (storm["worst"] or {}).get("tp")
    if wave := level["design_wave"]:
        row |= {"design_wave_height": wave["height"]["value"], "design_wave_period": wave["period"]}
    for name, _, each in design_methods(level):
        row |= _columns(name, each)
    return row


def _columns(name: str, estimate: Document) -> dict[str, float | None]:
    low, high = estimate["interval"] or (None, None)
    return {name: estimate["value"], f"{name}_low": low, f"{name}_high": high}


def _methods(results: Document) -> Iterator[Sequence[Any]]:
    for name, response, level in _levels(results):
        for method, each in {"long_term": level["long_term"], **level["methods"], **level["corrections"]}.items():
            error = each["error"]["value"] if method in level["corrections"] else each.get("error")
            numbers = each.get("setting"), *_columns("", each).values(), error, each.get("matching_setting")
            yield name, response["unit"], level["q"], method, *numbers, None, None, None
        for method, _, each in design_methods(level):
            values, ratios = _columns("", each).values(), _columns("", each["ratio"]).values()
            yield name, response["unit"], level["q"], method, None, *values, each["error"]["value"], None, *ratios


def contour_files(parts: dict[str, list[Document]], kind: str, *, labelled: bool = True) -> dict[str, str]:
    """The tables of each named part's contours. The whole climate's name is empty.

    A run has one method and one part, and its tables are not labelled with them.
    """
    header = ["q", "return_period", "hs", kind, *["method", "part"] * labelled]
    outlines: list[Sequence[Any]] = []
    bands: list[Sequence[Any]] = []
    points: list[Sequence[Any]] = []
    for name, line in ((name, line) for name, lines in parts.items() for line in lines):
        level, labels, chosen = (
            (line["q"], line["return_period"]),
            (line["method"], name) * labelled,
            line["design_points"],
        )
        for edge, band in (line["band"] or {}).items():
            bands += [(*level, *point, *labels, edge) for point in zip(band["hs"], band["period"], strict=True)]
        for rows, states in ((outlines, line), (points, chosen)):
            for hs, period, tp in zip(states["hs"], states["period"], states["tp"], strict=True):
                rows.append((*level, hs, period, *labels, *[tp] * (kind != "tp")))
    return {
        "contours.csv": csv_text(header + ["tp"] * (kind != "tp"), outlines),
        "contour_bands.csv": csv_text([*header, "edge"], bands),
        "design_points.csv": csv_text(header + ["tp"] * (kind != "tp"), points),
    }


def _curves(results: Document) -> Iterator[Sequence[Any]]:
    for name, response in results["responses"].items():
        yield from ((name, response["unit"], *point) for point in zip(*response["curve"].values(), strict=True))


def _contributions(findings: LongTermResult) -> Iterator[Sequence[Any]]:
    for name, response in findings.responses.items():
        for q, cells in ((each.level.q, each.contributions) for each in response.levels if each.contributions):
            for i, j in np.argwhere(cells.shares >= 1e-6):
                yield name, q, *cells.hs_edges[i : i + 2], *cells.tp_edges[j : j + 2], cells.shares[i, j]


def _runs(findings: LongTermResult) -> Iterator[Sequence[Any]]:
    """A failed run has NaN, and one that is still to run is left empty."""
    runs, lost = findings.runs, iter(findings.lost)
    columns = (runs.cases.purposes, runs.cases.hs, runs.cases.tp, runs.seeds, *runs.values.values())
    for purpose, hs, tp, seed, *values in zip(*(column.tolist() for column in columns), strict=True):
        gap = "NaN" if np.isnan(values).any() and next(lost).reason else None
        yield purpose, hs, tp, seed or None, *(gap if np.isnan(value) else value for value in values)


def csv_text(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in (header, *rows))
    return text.getvalue()


def _cell(value: Any) -> Any:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r")) else value
