"""The tables of a comparison, and what `compare` prints of them."""

from collections.abc import Callable
from typing import Any

from longterm.output.model import Paragraph, Table, View
from longterm.output.wording import Document, Shown, digits, percent, with_interval

ROLES = ("measured", "calculated")


def summary(document: Document) -> View:
    return View(
        document, [ratio_table(document), side_table(document), plane_table(document), Paragraph(notes(document))]
    )


def number(value: float | None) -> str:
    return "none" if value is None else f"{value:.2e}" if 0 < abs(value) < 0.01 else digits(value, 3)


def estimate(value: Document) -> str:
    return with_interval(value, number)


def labelled(name: str, document: Document) -> str:
    return Shown(document["unit"]).label(name)


def damage_key(document: Document) -> tuple[str, str]:
    """The measure of damage in use, and its heading."""
    if document["curve"]["log_a"]:
        return "damage_per_hour", "Damage an hour"
    return "equivalent_range", labelled("Equivalent range", document)


def ratio_table(document: Document) -> Table:
    ratio, curve = document["ratio"], document["curve"]
    slope = "" if curve["log_a"] else f", for m = {curve['m'][0]:g}"
    rows = {
        "Standard deviation": estimate(ratio["standard_deviation"]),
        f"Damage, by Miner's sum{slope}": estimate(ratio["damage"]),
        "Damage, by the Weibull fits": number(ratio["weibull_damage"]),
    }
    if slope:
        rows["Equivalent range"] = estimate(ratio["equivalent_range"])
    return Table.of_pairs(rows, ["Calculated over measured", ""])


def side_table(document: Document) -> Table:
    key, heading = damage_key(document)

    def row(name: str, *path: str, show: Callable[[Any], str] = number) -> list[str]:
        cells = [document[role] for role in ROLES]
        for step in path:
            cells = [each and each[step] for each in cells]
        return [name, *map(show, cells)]

    rows = [
        row("Channel", "channels", show=", ".join),
        row("Duration (s)", "duration"),
        row("Step (s)", "step"),
        row(labelled("Mean, taken off", document), "means", show=lambda means: ", ".join(map(number, means))),
        row(labelled("Std. deviation", document), "standard_deviation", show=estimate),
        row("Peak period (s)", "spectrum", "peak_period"),
        row("Zero-crossing period (s)", "spectrum", "zero_crossing_period"),
        row("Bandwidth", "spectrum", "bandwidth"),
        row("Cycles an hour", "ranges", "cycles_per_hour"),
        row(labelled("Largest range", document), "ranges", "largest"),
        row("Weibull shape", "weibull", "shape"),
        row(labelled("Weibull scale", document), "weibull", "scale"),
        row(heading, key, show=estimate),
        row("  by the Weibull fit", "weibull", key),
    ]
    if document["measured"]["directions"]:
        rows += [
            row(
                "Governing direction", "directions", "governing_deg", show=lambda angle: f"{round(angle, 1) % 180:.1f}°"
            ),
            row("Least over largest", "directions", "least_over_largest", show="{:.3f}".format),
            row("Worst plane", "directions", "worst_plane_deg", show="{:g}°".format),
        ]
    return Table(["", "Measured", "Calculated"], rows)


def plane_table(document: Document) -> Table:
    """It has no rows for a single component."""
    key, heading = damage_key(document)
    rows = []
    for at, ratio in enumerate(document["ratio"]["planes"]):
        planes = [document[role]["directions"]["planes"][at] for role in ROLES]
        deviations = " | ".join(number(plane["standard_deviation"]) for plane in planes)
        damages = " | ".join(number(plane[key]["value"]) for plane in planes)
        rows.append([f"{ratio['direction_deg']:g}°", deviations, damages, estimate(ratio["damage"])])
    return Table(["Plane", labelled("Std. deviation", document), heading, "Ratio of damage"], rows)


def notes(document: Document) -> str:
    shortest, longest = document["filter"].values()
    ends = [f"{word} {period:g} s" for word, period in (("above", shortest), ("below", longest)) if period]
    notes = [f"Both series are filtered to periods {' and '.join(ends)}." if ends else "Neither series is filtered."]
    if document["ratio"]["planes"]:
        notes.append(
            "The standard deviation and spectrum are along each series' own governing direction, and the ranges and "
            "damage on its own worst plane. Directions run from x toward y. Pairs are measured | calculated."
        )
    if not document["curve"]["log_a"]:
        notes.append(
            f"The equivalent range does the same damage at one cycle a second, for m = {document['curve']['m'][0]:g}."
        )
    notes.append(
        f"Brackets are {percent(document['confidence'])} intervals, for the length of each series alone. They take "
        "the two as stationary and independent."
    )
    return " ".join(notes)
