"""What `inspect` and `simulate` print."""

from collections.abc import Iterator
from math import degrees
from statistics import fmean, stdev

from longterm.output.model import Block, Paragraph, Table, View
from longterm.output.wording import Document, Shown, digits, response_name

AXES = ("surge", "sway", "heave", "roll", "pitch", "yaw")
OF_A_LINE = {"tensions": "Tension", "horizontal": "H", "vertical": "V", "anchor_uplift": "Uplift"}
NOISE = 1e-7  # of the largest of their kind: figures under this are shown as 0


def structure_summary(structure: Document) -> View:
    periods = [(str(mode), digits(period)) for mode, period in enumerate(structure["periods"], 1)]
    static = []
    for name, value in structure["static"].items():
        shown = Shown.of(structure["units"].get(name, ""), [value])
        static.append((shown.label(name), shown.number(value)))
    blocks: list[Block] = [
        Table.of_pairs(structure["conventions"]),
        check_table(structure),
        Table(["Mode", "Natural period (s)"], periods),
        Table(["Static state", "Magnitude"], static),
    ]
    if not (periods or static):
        blocks.append(Paragraph("This kind of response has no natural periods and no static state."))
    if "mooring" in structure:
        blocks += _mooring_tables(structure["mooring"])
    return View(structure, blocks)


def check_table(document: Document) -> Table:
    rows = [(name, f"{value:.3f}{', fails' if value > 1 else ''}") for name, value in document["checks"].items()]
    return Table(["Check that no wave changes", "Utilisation"], rows)


def simulation_summary(document: Document) -> View:
    rows = []
    for name, response in document["responses"].items():
        maxima = [value for value in response["maxima"] if value is not None]
        shown = Shown.of(response["unit"], maxima)
        spread = shown.number(stdev(maxima)) if len(maxima) > 1 else ""
        mean, least, greatest = (shown.number(each(maxima)) if maxima else "none" for each in (fmean, min, max))
        rows.append((shown.label(response_name(name, response)), str(len(maxima)), mean, spread, least, greatest))
    blocks = [
        Table(["Extreme of", "Runs", "Mean", "Std. dev.", "Least", "Greatest"], rows),
        _spectra_table(document["spectra"]) if "spectra" in document else None,
        Paragraph(f"Simulated {document['simulated_seconds']:,.0f} s in {document['wall_seconds']:.3f} s."),
    ]
    return View(document, blocks)


def spectrum_name(name: str, spectra: Document) -> str:
    return f"{name}, line {spectra['line']}" if name == "line_tension" else name


def _spectra_table(spectra: Document) -> Table:
    rows = []
    for name, each in spectra["responses"].items():
        moments, period = [each["mean"], each["standard_deviation"]], each["zero_crossing_period"]
        shown = Shown.of(each["unit"], moments)
        label = shown.label(spectrum_name(name, spectra))
        rows.append([label, *map(shown.number, moments), digits(period) if period else ""])
    return Table(["Frequency domain", "Mean", "Std. dev.", "Zero-crossing period (s)"], rows)


def _mooring_tables(mooring: Document) -> Iterator[Table]:
    static = mooring["static"]
    lines = {
        "Line": [str(line) for line in mooring["lines"]],
        "Azimuth (deg)": [f"{azimuth:.4g}" for azimuth in mooring["azimuths_deg"]],
        **{f"{words} (kN)": _thousands(static[key]) for key, words in OF_A_LINE.items() if key in static},
    }
    if "on_seabed" in static:
        lines["On seabed (m)"] = [digits(length) for length in static["on_seabed"]]
    yield Table.of_columns(lines)

    pose = [*static["pose"][:3], *map(degrees, static["pose"][3:])]
    diagonal = [row[at] for at, row in enumerate(static["stiffness"])]
    rows = [
        ["Static place (m, deg)", *(f"{round(each, 3) + 0.0:g}" for each in pose)],
        ["Lines' load (kN, kN m)", *_thousands(static["loads"])],
        ["Stiffness (per m, rad)", *_thousands(diagonal)],
    ]
    yield Table(["", *AXES], rows)

    rows = []
    for each in mooring["offsets"]:
        numbers = [*each["loads"][::2], each["stiffness"][0][0], max(each["tensions"])]
        rows.append([f"{each['pose'][0]:g}", *_thousands(numbers)])
    yield Table(["Offset (m)", "Fx (kN)", "Fz (kN)", "My (kN m)", "K11 (kN/m)", "Most tension (kN)"], rows)


def _thousands(values: list[float]) -> list[str]:
    least = max(NOISE * max(map(abs, values)), 0.5)
    return [digits(value / 1e3) if abs(value) > least else "0" for value in values]
