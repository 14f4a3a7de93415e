"""Plots of a line's shape and loops, of envelopes along a structure, and of RAOs with response spectra."""

from collections.abc import Callable, Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from environment.common.arrays import Array
from longterm.analyses.short_term.view.summary import spectrum_name
from longterm.output.figures.drawing import name_axis
from longterm.output.figures.style import BLUE, ORANGE, SKY, STILL_WATER
from longterm.output.model import Picture
from longterm.output.wording import Document, Shown, digits

STATISTICS = ("least", "mean", "greatest")
ALONG = "Length from the bottom end (m)"
UNITS = {"along": "m", "x": "m", "z": "m", "tension": "N", "curvature": "1/m"}
WORDS = {"tension": "Effective tension", "curvature": "Curvature", "moment": "Moment in the pipe"}
STRAIGHT = 1e-3  # of the moment's range
SEABED = "#c9b99b"
PANELS_IN_A_ROW = 4
SHOWN_SHARE = 0.95  # of the waves' variance, under the highest frequency drawn
DECADES = 4  # of an RAO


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
    least, mean, greatest = _statistics(profile, shown)
    axes.fill_between(profile["along"], least, greatest, color=SKY, linewidth=0.6, label="Least to greatest")
    axes.plot(profile["along"], mean, color=BLUE, linewidth=1, label="Mean")
    axes.set(xlabel=ALONG, ylabel=shown.label(WORDS.get(name, name)))
    axes.legend()


def _statistics(profile: Document, shown: Shown) -> Array:
    return shown.per_stored * np.array([profile[key] for key in STATISTICS])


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


def grid(panels: Sequence[Callable[[Axes], None]], columns: int, size: tuple[float, float]) -> Picture:
    """`size` is of one panel."""
    columns = min(columns, len(panels))
    rows = ceil(len(panels) / columns)

    def draw(figure: Figure) -> None:
        cells = figure.add_gridspec(rows, columns)
        for at, panel in enumerate(panels):
            panel(figure.add_subplot(cells[at]))

    return Picture((size[0] * columns, size[1] * rows), draw)


def line_at_rest(static: Document) -> Picture:
    def draw(figure: Figure) -> None:
        panels = figure.subplot_mosaic([["shape", "tension"], ["shape", "curvature"]])
        shape(panels["shape"], static)
        for name in ("tension", "curvature"):
            at_rest(panels[name], static, name)

    return Picture((10.5, 5.6), draw)


def upright_envelopes(envelopes: Document) -> Picture:
    """It leaves out the quantities that are zero all along."""
    drawn = {name: each for name, each in envelopes.items() if any(each["least"]) or any(each["greatest"])} or envelopes
    rows = ceil(len(drawn) / PANELS_IN_A_ROW)
    columns = ceil(len(drawn) / rows)

    def draw(figure: Figure) -> None:
        panels = figure.subplots(rows, columns, sharey=True, squeeze=False)
        for axes, (name, envelope) in zip(panels.flat, drawn.items(), strict=False):
            _draw_envelope(axes, name, envelope)
        for axes in panels.flat[len(drawn) :]:
            axes.set_visible(False)
        for axes in panels[:, 0]:
            axes.set_ylabel("z (m)")
        figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)

    return Picture((2.8 * columns, 4.6 * rows), draw)


def _draw_envelope(axes: Axes, name: str, envelope: Document) -> None:
    shown, z = Shown.of(envelope["unit"], [*envelope["least"], *envelope["greatest"]]), envelope["z"]
    least, mean, greatest = _statistics(envelope, shown)
    axes.fill_betweenx(z, least, greatest, facecolor=SKY, edgecolor=BLUE, alpha=0.4, label="Least to greatest")
    axes.plot(mean, z, color=BLUE, label="Mean")
    axes.axhline(0, **STILL_WATER)
    name_axis(axes.xaxis, shown.label(name))
    axes.locator_params(axis="x", nbins=4)


def raos_and_spectra(spectra: Document) -> Picture:
    omega, waves, responses = np.array(spectra["omega"]), np.array(spectra["wave_density"]), spectra["responses"]
    below = np.cumsum(waves * np.gradient(omega))

    def draw(figure: Figure) -> None:
        panels = figure.subplots(2, len(responses), sharex=True, squeeze=False)
        for (upper, lower), (name, response) in zip(panels.T, responses.items(), strict=True):
            upper.set_title(spectrum_name(name, spectra))
            _draw_rao(upper, omega, response)
            _draw_density(lower, omega, response, waves)
        panels[0, 0].set_xlim(0, omega[np.searchsorted(below, SHOWN_SHARE * below[-1])])
        figure.suptitle(f"Hs {spectra['hs']:g} m, Tp {spectra['tp']:g} s, with the drag linearised for this sea state")
        figure.legend(*panels[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)

    return Picture((3.1 * len(responses), 5.6), draw)


def _draw_rao(axes: Axes, omega: np.ndarray, response: Document) -> None:
    shown = Shown.of(response["unit"])
    rao = shown.per_stored * np.array(response["rao"])
    axes.plot(omega, rao, color=BLUE)
    if rao.any():
        axes.set(yscale="log", ylim=(rao.max() / 10**DECADES, 2 * rao.max()))
    axes.set_ylabel(f"RAO ({shown.unit}/m)")


def _draw_density(axes: Axes, omega: np.ndarray, response: Document, waves: np.ndarray) -> None:
    shown = Shown.of(response["unit"])
    density = shown.per_stored**2 * np.array(response["density"])
    scaled = waves * density.max() / (waves.max() or 1.0)
    axes.fill_between(omega, scaled, color=SKY, alpha=0.3, linewidth=0, label="Waves, scaled to the same peak")
    axes.plot(omega, density, color=BLUE, label="Response")
    axes.set_title(f"Std. dev. {digits(shown.per_stored * response['standard_deviation'], 3)} {shown.unit}")
    axes.set(xlabel="Frequency (rad/s)", ylabel=f"Spectrum ({shown.unit}² s/rad)", ylim=(0, None))
