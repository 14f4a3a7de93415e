"""The output folder of a comparison."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from longterm.analyses.compare.view import summary
from longterm.analyses.compare.view.figures import figures
from longterm.analyses.compare.view.summary import ROLES
from longterm.output.model import Blocks, DataTable, Row, Section, View, note, warnings_section
from longterm.output.wording import Document


def report(document: Document) -> View:
    ratios, sides = summary.ratio_table(document), summary.side_table(document)
    sources = ["File", *(document[role]["file"] or "arrays" for role in ROLES)]
    drawn = list(figures(document).values())
    blocks: Blocks = [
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

    def by_series(header: list[str], rows: Callable[[Document], Iterable[Row]]) -> DataTable:
        return DataTable(["series", *header], [(role, *row) for role in ROLES for row in rows(document[role])])

    numbers = [(role, *row, document["unit"]) for role in (*ROLES, "ratio") for row in _flat("", document[role])]
    planes = ["direction_deg", "standard_deviation", "damage_per_hour", "equivalent_range", "low", "high"]
    damage_key, _ = summary.damage_key(document)
    return {
        "comparison.csv": DataTable(["series", "quantity", "value", "low", "high", "series_unit"], numbers),
        "comparison_spectra.csv": by_series(["omega_rad_s", "density"], _spectrum),
        "comparison_ranges.csv": by_series(["range_low", "range_high", "cycles", "damage_share"], _ranges),
        "comparison_planes.csv": by_series(planes, lambda side: _planes(side, damage_key)),
        "comparison_excerpt.csv": by_series(
            ["time", "value"], lambda side: zip(*side["excerpt"].values(), strict=True)
        ),
    }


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


def _spectrum(side: Document) -> Iterator[Row]:
    return zip(side["spectrum"]["omega"], side["spectrum"]["density"], strict=True)


def _ranges(side: Document) -> Iterator[Row]:
    ranges = side["ranges"]
    return zip(ranges["edges"][:-1], ranges["edges"][1:], ranges["counts"], ranges["damage_shares"], strict=True)


def _planes(side: Document, damage_key: str) -> Iterator[Row]:
    """The interval is that of the measure of damage in use."""
    for plane in side["directions"]["planes"] if side["directions"] else ():
        damage = plane["damage_per_hour"]["value"], plane["equivalent_range"]["value"]
        yield plane["direction_deg"], plane["standard_deviation"], *damage, *plane[damage_key]["interval"]
