"""Rows, with their heading first, for a mooring's statics and for response spectra."""

from collections.abc import Iterator
from math import degrees

from longterm.output.wording import Document, Shown, digits

Rows = list[list[str]]
AXES = ("surge", "sway", "heave", "roll", "pitch", "yaw")
OF_A_LINE = {"tensions": "Tension", "horizontal": "H", "vertical": "V", "anchor_uplift": "Uplift"}
NOISE = 1e-7  # of the largest of their kind: figures under this are shown as 0


def spectra_rows(spectra: Document) -> Rows:
    rows = [["Frequency domain", "Mean", "Std. dev.", "Zero-crossing period (s)"]]
    for name, each in spectra["responses"].items():
        shown, period = Shown.of(each["unit"], [each["mean"], each["standard_deviation"]]), each["zero_crossing_period"]
        label = shown.label(f"{name}, line {spectra['line']}" if name == "line_tension" else name)
        numbers = map(shown.number, (each["mean"], each["standard_deviation"]))
        rows.append([label, *numbers, digits(period) if period else ""])
    return rows


def mooring_tables(mooring: Document) -> Iterator[Rows]:
    static = mooring["static"]
    yield _line_rows(mooring, static)
    pose = [*static["pose"][:3], *map(degrees, static["pose"][3:])]
    yield [
        ["", *AXES],
        ["Static place (m, deg)", *(f"{round(each, 3) + 0.0:g}" for each in pose)],
        ["Lines' load (kN, kN m)", *_thousands(static["loads"])],
        ["Stiffness (per m, rad)", *_thousands([row[at] for at, row in enumerate(static["stiffness"])])],
    ]
    if mooring["offsets"]:
        heading = ["Offset (m)", "Fx (kN)", "Fz (kN)", "My (kN m)", "K11 (kN/m)", "Most tension (kN)"]
        rows = (
            [
                f"{each['pose'][0]:g}",
                *_thousands([*each["loads"][::2], each["stiffness"][0][0], max(each["tensions"])]),
            ]
            for each in mooring["offsets"]
        )
        yield [heading, *rows]


def _line_rows(mooring: Document, state: Document) -> Rows:
    columns = {"Line": map(str, mooring["lines"]), "Azimuth (deg)": (f"{each:.4g}" for each in mooring["azimuths_deg"])}
    table = [[heading, *cells] for heading, cells in columns.items()]
    table += [[f"{words} (kN)", *_thousands(state[key])] for key, words in OF_A_LINE.items() if key in state]
    if "on_seabed" in state:
        table.append(["On seabed (m)", *map(digits, state["on_seabed"])])
    return [list(row) for row in zip(*table, strict=True)]


def _thousands(values: list[float]) -> list[str]:
    least = max(NOISE * max(map(abs, values)), 0.5)
    return [digits(value / 1e3) if abs(value) > least else "0" for value in values]
