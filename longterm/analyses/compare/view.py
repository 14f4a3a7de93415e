"""A comparison as a reader sees it, in the terminal and on the page alike."""

from collections.abc import Callable
from typing import Any

from longterm.output.wording import Document, digits, with_interval

ROLES = ("measured", "calculated")
Rows = list[list[str]]


def number(value: float | None) -> str:
    return "none" if value is None else f"{value:.2e}" if 0 < abs(value) < 0.01 else digits(value, 3)


def estimate(found: Document) -> str:
    return with_interval(found, number)


def labelled(name: str, document: Document) -> str:
    return f"{name} ({document['unit']})" if document["unit"] else name


def damage_key(document: Document) -> tuple[str, str]:
    """The measure of damage in use, and its heading."""
    if document["curve"]["log_a"]:
        return "damage_per_hour", "Damage an hour"
    return "equivalent_range", labelled("Equivalent range", document)


def ratio_rows(document: Document) -> Rows:
    ratio, slope = document["ratio"], "" if document["curve"]["log_a"] else f", for m = {document['curve']['m'][0]:g}"
    rows = [["Calculated over measured", ""], ["Standard deviation", estimate(ratio["standard_deviation"])]]
    rows.append([f"Damage, by Miner's sum{slope}", estimate(ratio["damage"])])
    rows.append(["Damage, by the Weibull fits", number(ratio["weibull_damage"])])
    return rows + [["Equivalent range", estimate(ratio["equivalent_range"])]] * bool(slope)


def side_rows(document: Document) -> Rows:
    """A header, and a row for each figure."""
    key, heading = damage_key(document)

    def row(name: str, *path: str, show: Callable[[Any], str] = number) -> list[str]:
        found = [document[role] for role in ROLES]
        for step in path:
            found = [each and each[step] for each in found]
        return [name, *map(show, found)]

    rows = [
        ["", "Measured", "Calculated"],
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
    return rows


def plane_rows(document: Document) -> Rows:
    """A header and rows, or nothing for a single component."""
    if not document["ratio"]["planes"]:
        return []
    key, heading = damage_key(document)
    rows = [["Plane", labelled("Std. deviation", document), heading, "Ratio of damage"]]
    for ratio, *own in zip(
        document["ratio"]["planes"], *(document[r]["directions"]["planes"] for r in ROLES), strict=True
    ):
        deviations, damages = (each["standard_deviation"] for each in own), (each[key]["value"] for each in own)
        pairs = (" | ".join(map(number, pair)) for pair in (deviations, damages))
        rows.append([f"{ratio['direction_deg']:g}°", *pairs, estimate(ratio["damage"])])
    return rows


def note(document: Document) -> str:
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
        f"Brackets are {100 * document['confidence']:g}% intervals, for the length of each series alone. They take "
        "the two as stationary and independent."
    )
    return " ".join(notes)
