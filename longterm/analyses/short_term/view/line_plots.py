"""Plots of a line that may take any shape. Each draws on the axes it is given."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from environment.common.arrays import Array
from longterm.output.figures.colours import BLUE, ORANGE, SKY
from longterm.output.figures.drawing import STILL_WATER
from longterm.output.wording import Document, Shown

ALONG = "Length from the bottom end (m)"
UNITS = {"along": "m", "x": "m", "z": "m", "tension": "N", "curvature": "1/m"}
WORDS = {"tension": "Effective tension", "curvature": "Curvature", "moment": "Moment in the pipe"}
STRAIGHT = 1e-3  # of the moment's range
SEABED = "#c9b99b"


def shape(axes: Axes, static: Document, envelope: Document | None = None) -> None:
    """At rest, and to scale. With an envelope, over all that its nodes reach in x and z."""
    along, x, z = (np.array(static["nodes"][key]) for key in ("along", "x", "z"))
    if envelope:
        axes.add_collection(PolyCollection(_swept(envelope), color=SKY, linewidth=0.4, label="In waves"))
    for number, (start, end) in enumerate(static["buoyant"]):
        part = (along >= start - 1e-6) & (along <= end + 1e-6)
        axes.plot(x[part], z[part], color=ORANGE, linewidth=5, dashes=(0.6, 1.2), label="_" * bool(number) + "Buoyant")
    axes.plot(x, z, "o-", color=BLUE, linewidth=1.1, markevery=[0, -1], markersize=4, label="At rest")
    axes.axhline(0, **STILL_WATER)
    axes.axhline(static["seabed_z"], color=SEABED, linewidth=2.5, zorder=1, label="Seabed")
    axes.set(xlabel="x (m)", ylabel="z (m)", title="The line's shape")
    axes.set_aspect("equal", adjustable="datalim")
    axes.legend(loc="center left" if x[0] < x[-1] else "center right")


def _swept(envelope: Document) -> list[Array]:
    """Each node's box, with each of its sides carried on to the next node's."""
    corners = [("least", "least"), ("least", "greatest"), ("greatest", "greatest"), ("greatest", "least")]
    boxes = np.transpose([(envelope["x"][across], envelope["z"][up]) for across, up in corners], (2, 0, 1))
    turned = np.roll(boxes, 1, axis=1)
    sides = np.stack([boxes[:-1], turned[:-1], turned[1:], boxes[1:]], axis=2)
    return [*boxes, *sides.reshape(-1, 4, 2)]


def at_rest(axes: Axes, static: Document, name: str) -> None:
    shown = Shown.of(UNITS[name])
    axes.plot(static["nodes"]["along"], shown.per_stored * np.array(static["nodes"][name]), color=BLUE)
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.set(xlabel=ALONG, ylabel=shown.label(WORDS[name]))


def envelope(axes: Axes, profile: Document, name: str) -> None:
    shown = Shown.of(profile["unit"])
    least, mean, greatest = (shown.per_stored * np.array(profile[key]) for key in ("least", "mean", "greatest"))
    axes.fill_between(profile["along"], least, greatest, color=SKY, linewidth=0.6, label="Least to greatest")
    axes.plot(profile["along"], mean, color=BLUE, linewidth=1, label="Mean")
    axes.set(xlabel=ALONG, ylabel=shown.label(WORDS.get(name, name)))
    axes.legend()


def ranges(axes: Axes, profile: Document, name: str) -> None:
    shown = Shown.of(profile["unit"])
    axes.plot(profile["along"], shown.per_stored * np.subtract(profile["greatest"], profile["least"]), color=BLUE)
    axes.set(xlabel=ALONG, ylabel=shown.label(f"Range of {name}"), ylim=(0, None))


def loop(axes: Axes, series: Document) -> None:
    curvature, moment = np.array(series["curvature"]), np.array(series["moment"]) / 1e3
    axes.plot(curvature, moment, color=BLUE, linewidth=0.9)
    if np.ptp(curvature) and np.ptp(moment):
        slope = np.ptp(moment) / np.ptp(curvature)
        if np.ptp(moment - slope * curvature) < STRAIGHT * np.ptp(moment):
            axes.text(0.04, 0.96, f"No loop: one slope,\nof {slope:,.0f} kN m²", va="top", transform=axes.transAxes)
    axes.set(xlabel="Curvature (1/m)", ylabel="Moment in the pipe (kN m)")
    axes.set_title(f"{series['along']:.1f} m along, z = {series['z']:.1f} m")
    axes.locator_params(axis="x", nbins=5)
