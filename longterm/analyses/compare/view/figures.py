"""The figures of a measured series and a calculated one."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.compare.result import HOUR
from longterm.analyses.compare.view.summary import damage_key, labelled
from longterm.output.figures.drawing import annotate, figure, plain_powers, values_and_ends
from longterm.output.figures.style import BLUE, RED
from longterm.output.model import Figure
from longterm.output.wording import Document
from reliability.signals.directions import Ellipse

SHOWN_SHARE = 0.98  # of a spectrum's variance


def figures(document: Document) -> dict[str, Figure]:
    """By the names that `longterm.plots.comparison` takes."""
    every = {"excerpt": excerpt, "spectra": spectra, "ranges": exceedance, "damage": damage_by_range}
    every |= {"directions": deviation_by_direction, "planes": damage_by_plane}
    return {name: drawn for name, each in every.items() if (drawn := each(document))}


def _has_planes(document: Document) -> bool:
    return bool(document["ratio"]["planes"])


def _each(document: Document, *, dashed: bool = False) -> Iterator[tuple[Document, dict[str, Any]]]:
    """Each side, and the style in which it is drawn."""
    yield document["measured"], {"color": BLUE, "label": "Measured"}
    yield document["calculated"], {"color": RED, "label": "Calculated"} | ({"linestyle": "--"} if dashed else {})


# The first release stored no excerpt.
@figure("The start of each series", "comparison_excerpt.csv", when=lambda document: "excerpt" in document["measured"])
def excerpt(axes: Axes, document: Document) -> None:
    for side, style in _each(document):
        axes.plot(side["excerpt"]["time"], side["excerpt"]["values"], lw=0.9, **style)
    axes.margins(x=0, y=0.2)
    annotate(axes, "The start of each series, as compared", "Time (s)", labelled("About the mean", document))


@figure("The spectra", "comparison_spectra.csv")
def spectra(axes: Axes, document: Document) -> None:
    highest = 0.0
    for side, style in _each(document, dashed=True):
        omega, density = side["spectrum"]["omega"], side["spectrum"]["density"]
        variance = np.cumsum(density)
        last = max(np.searchsorted(variance, SHOWN_SHARE * variance[-1]), 1)
        highest = max(highest, omega[last])
        axes.plot(omega, density, **style)
    axes.set(xlim=(0, 1.3 * highest), ylim=(0, None))
    squared = document["unit"] if document["unit"].isalpha() else f"({document['unit']})"
    unit = f" ({squared}² s/rad)" * bool(document["unit"])
    annotate(axes, "Spectra", "Angular frequency (rad/s)", f"Density{unit}")


@figure("The cycles that exceed each range", "comparison_ranges.csv", "comparison.csv")
def exceedance(axes: Axes, document: Document) -> None:
    for side, style in _each(document):
        ranges, hours = side["ranges"], side["duration"] / HOUR
        above = np.cumsum(ranges["counts"][::-1])[::-1] / hours
        axes.plot(above, ranges["edges"][:-1], ".", **style)
        if fit := side["weibull"]:
            counts = np.geomspace(above[-1], above[0], 200)
            sizes = fit["scale"] * np.maximum(np.log(above[0] / counts), 0) ** (1 / fit["shape"])
            axes.plot(counts, sizes, lw=1, color=style["color"], label=f"Weibull, shape {fit['shape']:.2f}")
    axes.set(xscale="log", ylim=(0, None))
    plain_powers(axes.xaxis)
    annotate(axes, "Rainflow ranges", "Cycles an hour that exceed the range", labelled("Range", document))


@figure("The damage by range", "comparison_ranges.csv", "comparison.csv")
def damage_by_range(axes: Axes, document: Document) -> None:
    totals = 1.0, document["ratio"]["damage"]["value"]
    for (side, style), total in zip(_each(document, dashed=True), totals, strict=True):
        axes.plot(side["ranges"]["edges"], total * np.cumsum([0, *side["ranges"]["damage_shares"]]), **style)
    axes.set(xlim=(0, None), ylim=(0, None))
    annotate(axes, "Damage from cycles up to a range", labelled("Range", document), "Over the whole measured damage")


@figure("The standard deviation by direction", "comparison_planes.csv", "comparison.csv", when=_has_planes)
def deviation_by_direction(axes: Axes, document: Document) -> None:
    angles = np.linspace(0, 180, 181)
    for side, style in _each(document, dashed=True):
        ellipse = Ellipse(*(side["directions"][key] for key in ("largest", "least", "governing_deg")))
        axes.plot(angles, [*map(ellipse.deviation, angles)], **style)
        axes.plot(ellipse.direction_deg, ellipse.largest, "o", color=style["color"])
    axes.set(xticks=np.arange(0, 181, 45), ylim=(0, None))
    annotate(axes, "Standard deviation by direction", "From x toward y (deg)", labelled("Std. deviation", document))


@figure("The damage on each control plane", "comparison_planes.csv", when=_has_planes)
def damage_by_plane(axes: Axes, document: Document) -> None:
    key, heading = damage_key(document)
    for shift, (side, style) in zip((-4, 4), _each(document), strict=True):
        planes = side["directions"]["planes"]
        directions = [plane["direction_deg"] for plane in planes]
        values, low, high = values_and_ends(plane[key] for plane in planes)
        places = np.add(directions, shift)
        axes.bar(places, values, 8, **style)
        axes.vlines(places, low, high, color="black", lw=1)
    axes.set_xticks(directions)
    annotate(axes, "Damage on the control planes", "From x toward y (deg)", heading)
