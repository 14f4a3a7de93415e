"""The tables and pictures that `inspect` and `simulate` write to an output folder."""

from collections.abc import Iterator
from functools import partial
from math import pi

from longterm.analyses.short_term.view import figures
from longterm.analyses.short_term.view.figures import STATISTICS
from longterm.output.model import DataTable, Picture, Row, View
from longterm.output.wording import Document

MOST_LOOPS = 12  # in the picture


def shape_report(line: Document) -> View:
    return View(line, files={"shape.csv": _shape_table(line), "shape.png": figures.line_at_rest(line)})


def envelope_report(document: Document) -> View:
    envelopes = document["envelope"]
    places = ["along", "z"] if any("along" in each for each in envelopes.values()) else ["z"]
    table = DataTable(["quantity", "unit", *places, *STATISTICS], _envelope_rows(envelopes))
    others = _line_files(document) if "loops" in document else {"envelope.png": figures.upright_envelopes(envelopes)}
    return View(document, files={"envelope.csv": table, **others})


def _envelope_rows(envelopes: Document) -> Iterator[Row]:
    for name, each in envelopes.items():
        for at in range(len(each["z"])):
            place = [round(each[key][at], 4) for key in ("along", "z") if key in each]
            yield name, each["unit"], *place, *(each[key][at] for key in STATISTICS)


def _line_files(document: Document) -> dict[str, DataTable | Picture]:
    line, envelopes, loops = document["line"], document["envelope"], document["loops"]
    shape = partial(figures.shape, static=line, envelope=envelopes)
    profiles = [
        partial(draw, profile=envelopes[name], name=name)
        for name in ("tension", "curvature")
        for draw in (figures.envelope, figures.ranges)
    ]
    drawn_loops = [partial(figures.loop, series=each) for each in loops[:MOST_LOOPS]]
    rows = (
        (each["along"], each["z"], *row)
        for each in loops
        for row in zip(each["time"], each["curvature"], each["moment"], strict=True)
    )
    return {
        "shape.csv": _shape_table(line),
        "shape.png": figures.grid([shape], columns=1, size=(7.0, 7.0)),
        "envelope.png": figures.grid(profiles, columns=2, size=(5.4, 3.2)),
        "loops.csv": DataTable(["along [m]", "z [m]", "time [s]", "curvature [1/m]", "moment [N m]"], rows),
        "loops.png": figures.grid(drawn_loops, columns=3, size=(3.8, 3.6)),
    }


def _shape_table(line: Document) -> DataTable:
    return _of_columns({f"{name} [{unit}]": line["nodes"][name] for name, unit in figures.UNITS.items()})


def spectra_report(spectra: Document) -> View:
    columns = {
        "omega [rad/s]": spectra["omega"],
        "period [s]": [2 * pi / omega for omega in spectra["omega"]],
        "wave_density [m2 s/rad]": spectra["wave_density"],
    }
    for name, each in spectra["responses"].items():
        columns[f"{name}_rao [{each['unit']}/m]"] = each["rao"]
        columns[f"{name}_phase [deg]"] = each["phase_deg"]
        columns[f"{name}_density [{each['unit']}2 s/rad]"] = each["density"]
    return View(spectra, files={"spectra.csv": _of_columns(columns), "spectra.png": figures.raos_and_spectra(spectra)})


def _of_columns(columns: dict[str, list[float]]) -> DataTable:
    return DataTable(list(columns), zip(*columns.values(), strict=True))
