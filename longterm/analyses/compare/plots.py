"""Plots of a measured series and a calculated one. Each draws on the axes it is given."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.compare.documents import HOUR
from longterm.analyses.compare.view import ROLES, damage_key, labelled
from longterm.output.figures.colours import BLUE, RED
from longterm.output.figures.drawing import Drawing, name_axis, plain_powers
from longterm.output.wording import Document
from reliability.signals.directions import Ellipse

SHOWN_SHARE = 0.98  # of a spectrum's variance


def drawings(document: Document) -> dict[str, Drawing]:
    figures: dict[str, tuple[Any, ...]] = {
        "excerpt": (excerpt, "The start of each series", "_excerpt"),
        "spectra": (spectra, "The spectra", "_spectra"),
        "ranges": (exceedance, "The cycles that exceed each range", "_ranges", ""),
        "damage": (damage_by_range, "The damage by range", "_ranges", ""),
    }
    if "excerpt" not in document["measured"]:  # as stored by the first release
        del figures["excerpt"]
    if document["ratio"]["planes"]:
        figures["directions"] = deviation_by_direction, "The standard deviation by direction", "_planes", ""
        figures["planes"] = damage_by_plane, "The damage on each control plane", "_planes"
    return {
        name: Drawing(partial(draw, document=document), caption, tuple(f"comparison{end}.csv" for end in ends))
        for name, (draw, caption, *ends) in figures.items()
    }


def _each(document: Document) -> Iterator[tuple[Document, dict[str, Any]]]:
    for role, colour in zip(ROLES, (BLUE, RED), strict=True):
        yield document[role], {"color": colour, "label": role.capitalize()}


def _finish(axes: Axes, title: str, x: str, y: str) -> None:
    name_axis(axes.xaxis, x)
    name_axis(axes.yaxis, y)
    axes.set_title(title)
    axes.legend()


def excerpt(axes: Axes, document: Document) -> None:
    for side, style in _each(document):
        axes.plot(side["excerpt"]["time"], side["excerpt"]["values"], lw=0.9, **style)
    axes.margins(x=0, y=0.2)
    _finish(axes, "The start of each series, as compared", "Time (s)", labelled("About the mean", document))


def spectra(axes: Axes, document: Document) -> None:
    highest = 0.0
    for (side, style), dashes in zip(_each(document), ("-", "--"), strict=True):
        omega, reached = side["spectrum"]["omega"], np.cumsum(side["spectrum"]["density"])
        highest = max(highest, omega[max(np.searchsorted(reached, SHOWN_SHARE * reached[-1]), 1)])
        axes.plot(omega, side["spectrum"]["density"], dashes, **style)
    axes.set(xlim=(0, 1.3 * highest), ylim=(0, None))
    squared = document["unit"] if document["unit"].isalpha() else f"({document['unit']})"
    unit = f" ({squared}² s/rad)" * bool(document["unit"])
    _finish(axes, "Spectra", "Angular frequency (rad/s)", f"Density{unit}")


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
    _finish(axes, "Rainflow ranges", "Cycles an hour that exceed the range", labelled("Range", document))


def damage_by_range(axes: Axes, document: Document) -> None:
    totals = 1.0, document["ratio"]["damage"]["value"]
    for (side, style), total, dashes in zip(_each(document), totals, ("-", "--"), strict=True):
        axes.plot(side["ranges"]["edges"], total * np.cumsum([0, *side["ranges"]["damage_shares"]]), dashes, **style)
    axes.set(xlim=(0, None), ylim=(0, None))
    _finish(axes, "Damage from cycles up to a range", labelled("Range", document), "Over the whole measured damage")


def deviation_by_direction(axes: Axes, document: Document) -> None:
    angles = np.linspace(0, 180, 181)
    for (side, style), dashes in zip(_each(document), ("-", "--"), strict=True):
        ellipse = Ellipse(*(side["directions"][key] for key in ("largest", "least", "governing_deg")))
        axes.plot(angles, [*map(ellipse.deviation, angles)], dashes, **style)
        axes.plot(ellipse.direction_deg, ellipse.largest, "o", color=style["color"])
    axes.set(xticks=np.arange(0, 181, 45), ylim=(0, None))
    _finish(axes, "Standard deviation by direction", "From x toward y (deg)", labelled("Std. deviation", document))


def damage_by_plane(axes: Axes, document: Document) -> None:
    key, heading = damage_key(document)
    for shift, (side, style) in zip((-4, 4), _each(document), strict=True):
        directions, estimates = zip(
            *((each["direction_deg"], each[key]) for each in side["directions"]["planes"]), strict=True
        )
        places, (low, high) = np.add(directions, shift), np.transpose([each["interval"] for each in estimates])
        axes.bar(places, [each["value"] for each in estimates], 8, **style)
        axes.vlines(places, low, high, color="black", lw=1)
    axes.set_xticks(directions)
    _finish(axes, "Damage on the control planes", "From x toward y (deg)", heading)
