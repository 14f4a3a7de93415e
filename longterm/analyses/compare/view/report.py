"""The output folder of a comparison."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from longterm.analyses.compare.view import summary
from longterm.analyses.compare.view.figures import figures
from longterm.analyses.compare.view.summary import ROLES
from longterm.output.model import DataTable, Row, Section, View, note, warnings_section
from longterm.output.wording import Document


def report(document: Document) -> View:
    ratios, sides = summary.ratio_table(document), summary.side_table(document)
    sources = ["File", *(document[role]["file"] or "arrays" for role in ROLES)]
    drawn = list(figures(document).values())
    blocks = [
        replace(ratios, bold_rows=len(ratios.rows)),
        note(f"A ratio below 1 means that the calculation is unconservative. {summary.notes(document)}"),
        warnings_section(document),
        Section("The two series", [replace(sides, rows=[sources, *sides.rows]), *drawn[:4]]),
        Section("By direction", [summary.plane_table(document), *drawn[4:]]),
        note(
            f"Longterm {document['version']}. The numbers are in comparison.json and the CSV files beside this page, "
            "in the measured series' unit."
        ),
    ]
    return View(document, blocks, "Measured against calculated", _files(document), "comparison.html", "comparison.json")


def _files(document: Document) -> dict[str, DataTable]:
    """Every table is always written, so none is left over from another comparison."""
    planes = ["series", "direction_deg", "standard_deviation", "damage_per_hour", "equivalent_range"]
    planes += ["low", "high"]  # of whichever of the two there is
    return {
        "comparison.csv": DataTable(["series", "quantity", "value", "low", "high", "series_unit"], _numbers(document)),
        "comparison_spectra.csv": DataTable(["series", "omega_rad_s", "density"], _spectra(document)),
        "comparison_ranges.csv": DataTable(
            ["series", "range_low", "range_high", "cycles", "damage_share"], _ranges(document)
        ),
        "comparison_planes.csv": DataTable(planes, _planes(document)),
        "comparison_excerpt.csv": DataTable(["series", "time", "value"], _excerpts(document)),
    }


def _numbers(document: Document) -> Iterator[Row]:
    for role in (*ROLES, "ratio"):
        yield from ((role, *row, document["unit"]) for row in _flat("", document[role]))


def _flat(name: str, value: Any) -> Iterator[Row]:
    """Each single number, under its path in the JSON."""
    if isinstance(value, dict) and "interval" in value:
        if value["value"] is not None:
            yield name, value["value"], *value["interval"]
    elif isinstance(value, dict):
        for key, each in value.items():
            yield from _flat(f"{name}.{key}".lstrip("."), each)
    elif isinstance(value, int | float):
        yield name, value, None, None


def _spectra(document: Document) -> Iterator[Row]:
    for role in ROLES:
        spectrum = document[role]["spectrum"]
        yield from ((role, *point) for point in zip(spectrum["omega"], spectrum["density"], strict=True))


def _excerpts(document: Document) -> Iterator[Row]:
    for role in ROLES:
        yield from ((role, *point) for point in zip(*document[role]["excerpt"].values(), strict=True))


def _ranges(document: Document) -> Iterator[Row]:
    for role in ROLES:
        ranges = document[role]["ranges"]
        columns = ranges["edges"][:-1], ranges["edges"][1:], ranges["counts"], ranges["damage_shares"]
        yield from ((role, *row) for row in zip(*columns, strict=True))


def _planes(document: Document) -> Iterator[Row]:
    key, _ = summary.damage_key(document)
    for role in ROLES:
        for plane in (document[role]["directions"] or {}).get("planes", ()):
            damage = plane["damage_per_hour"]["value"], plane["equivalent_range"]["value"]
            yield role, plane["direction_deg"], plane["standard_deviation"], *damage, *plane[key]["interval"]
