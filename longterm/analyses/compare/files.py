"""The files of a comparison: its JSON, tables and page."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from environment.errors import InputError
from longterm.analyses.compare import plots as compare_plots
from longterm.analyses.compare import view as wording
from longterm.analyses.compare.documents import Comparison
from longterm.analyses.compare.view import ROLES
from longterm.analyses.long_term.view.tables import csv_text
from longterm.folder.writing import write_all
from longterm.output.page import images, page_of
from longterm.output.wording import Document

Row = Sequence[Any]


def write_comparison(found: Comparison, document: Document, folder: Path) -> None:
    """Every table is always written, so none is left over from another comparison."""
    planes = ["series", "direction_deg", "standard_deviation", "damage_per_hour", "equivalent_range"]
    planes += ["low", "high"]  # of whichever of the two there is
    files = {
        "comparison.csv": csv_text(["series", "quantity", "value", "low", "high", "series_unit"], _figures(document)),
        "comparison_spectra.csv": csv_text(["series", "omega_rad_s", "density"], _spectra(document)),
        "comparison_ranges.csv": csv_text(
            ["series", "range_low", "range_high", "cycles", "damage_share"], _ranges(document)
        ),
        "comparison_planes.csv": csv_text(planes, _planes(document)),
        "comparison_excerpt.csv": csv_text(["series", "time", "value"], _excerpts(document)),
        "comparison.html": _render(document),
        "comparison.json": json.dumps(document, indent=1, allow_nan=False) + "\n",
    }
    for side in found.sides:
        if side.file and any((folder / name).exists() and side.file.samefile(folder / name) for name in files):
            raise InputError(
                f"{side.file} is the {side.role} series, and a result would replace it. Choose another folder."
            )
    write_all(folder, {name: content.encode(errors="backslashreplace") for name, content in files.items()})


def _figures(document: Document) -> Iterator[Row]:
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
    key, _ = wording.damage_key(document)
    for role in ROLES:
        for plane in (document[role]["directions"] or {}).get("planes", ()):
            damage = plane["damage_per_hour"]["value"], plane["equivalent_range"]["value"]
            yield role, plane["direction_deg"], plane["standard_deviation"], *damage, *plane[key]["interval"]


def _render(document: Document) -> str:
    sides = wording.side_rows(document)
    sides.insert(1, ["File", *(document[role]["file"] or "arrays" for role in ROLES)])
    return page_of(
        "comparison.html.j2",
        results=document | {"title": "Measured against calculated"},
        ratios=wording.ratio_rows(document),
        sides=sides,
        planes=wording.plane_rows(document),
        note=wording.note(document),
        plots=images(*compare_plots.drawings(document).values()),
    )
