"""The figures of a wave climate and of its fit."""

from collections.abc import Sequence
from functools import partial
from itertools import cycle
from operator import attrgetter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from longterm.analyses.site import documents
from longterm.analyses.site.analysis import Site
from longterm.analyses.site.fidelity import NATURAL_PERIODS, WORST_ERROR
from longterm.analyses.site.view import data
from longterm.analyses.site.view.summary import METHODS
from longterm.output.figures.drawing import closed, figure, plain_powers, series_of
from longterm.output.figures.style import BAND, BLUE, COLOURS, DASHES, GREEN, RED
from longterm.output.model import Figure
from longterm.output.wording import Document, percent

GREYS = LinearSegmentedColormap.from_list("record", ["#d0d0d0", "#333333"])


def contours(site: Site, method: str) -> Figure:
    caption, files = "The contours", ["contours.csv"]
    if site.climate.resamples:
        files.append("contour_bands.csv")
    if site.evidence:
        caption += ", over the record"
        files += ["figure_record.csv", "figure_outside.csv"]
    return Figure(caption, partial(_record_and_contours, site=site, method=method), tuple(files))


def _record_and_contours(axes: Axes, site: Site, method: str) -> None:
    if site.evidence:
        counts, hs, period = data.record_cells(site.evidence)
        cells = axes.pcolormesh(period, hs, np.ma.masked_equal(counts, 0), cmap=GREYS, norm=LogNorm())
        axes.use_sticky_edges = False
        plain_powers(axes.figure.colorbar(cells, ax=axes, label="Sea states in the record").ax.yaxis)
        hs, period = series_of(data.outside(site), method, 2)
        if hs.size:
            axes.plot(period, hs, "k+", markersize=4, label="Outside all", zorder=3)
    lines = [documents.contour(site, line) for line in site.contours if line.method == method]
    draw_contours(axes, lines, site.climate.joint.kind, site.confidence)


def draw_contours(axes: Axes, lines: Sequence[Document], kind: str, confidence: float) -> None:
    methods = list(dict.fromkeys(METHODS[line["method"]] for line in lines))
    for line, colour, dashes in zip(lines, cycle(COLOURS), cycle(DASHES)):
        label = f"{METHODS[line['method']]}, " * (len(methods) > 1) + f"q = {line['q']:.3g}"
        axes.plot(closed(line["period"]), closed(line["hs"]), dashes, color=colour, label=label)
        if band := line["band"]:
            axes.fill(_ring(band, "period"), _ring(band, "hs"), color=colour, alpha=0.16, lw=0)
    title = f"{methods[0]} contours" if len(methods) == 1 else "Contours"
    title += f", with {percent(confidence)} bands" * bool(lines[0]["band"])
    axes.set(xlabel=f"{kind.capitalize()} (s)", ylabel="Hs (m)", title=title, xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left")


def _ring(band: Document, key: str) -> np.ndarray:
    """Round a band's outer edge, and back along its inner one."""
    return np.r_[closed(band["outer"][key]), closed(band["inner"][key])[::-1]]


@figure("Recorded and fitted Hs", "figure_hs_quantiles.csv", when=attrgetter("evidence"))
def hs_quantiles(axes: Axes, site: Site) -> None:
    rows = list(data.hs_quantiles(site))
    share, hs, *band = series_of(rows, "fit", 4)
    if site.climate.resamples:
        axes.fill_betweenx(share, *band, **BAND, label=f"{percent(site.confidence)} band")
    axes.plot(hs, share, color=BLUE, label="Fit")
    share, hs, *_ = series_of(rows, "record", 4)
    axes.plot(hs, share, "k.", markersize=4, label="Record")
    axes.set(yscale="log", xlabel="Hs (m)", ylabel="Share of sea states above", title="Quantiles of Hs", xlim=(0, None))
    plain_powers(axes.yaxis)
    axes.legend(loc="upper right")


@figure(
    "Recorded and fitted periods, which agree on the diagonal",
    "figure_period_quantiles.csv",
    when=attrgetter("evidence"),
)
def period_quantiles(axes: Axes, site: Site) -> None:
    rows = list(data.period_quantiles(site))
    kind = site.climate.joint.kind.capitalize()
    thresholds = dict.fromkeys(least for least, *_ in rows)
    for least, marker, colour in zip(thresholds, "o^s", (BLUE, GREEN, RED), strict=False):
        _, recorded, fitted = series_of(rows, least, 3)
        label = f"Hs from {least:.1f} m" if least else "All sea states"
        axes.plot(recorded, fitted, marker, color=colour, markerfacecolor="none", markersize=5, label=label)
    axes.axline((axes.get_xlim()[0],) * 2, slope=1, color="black", lw=0.8)
    axes.set(xlabel=f"{kind} in the record (s)", ylabel=f"{kind} in the model (s)", title=f"Quantiles of {kind}")
    axes.legend(loc="upper left")


@figure(
    "Hs by return period, from all sea states and from the peaks of storms",
    "figure_extreme_hs.csv",
    when=lambda site: site.evidence and site.evidence.storms,
)
def extreme_hs(axes: Axes, site: Site) -> None:
    rows = list(data.extreme_hs(site))
    years, hs, *band = series_of(rows, "all_states", 4)
    if site.climate.resamples:
        axes.fill_between(years, *band, **BAND)
    axes.plot(years, hs, color=BLUE, label="All sea states")
    axes.plot(*series_of(rows, "storm_peaks", 4)[:2], "k.", markersize=4, label="Storm peaks")
    years, hs, low, high = series_of(rows, "fit_to_peaks", 4)
    axes.plot(years, hs, "--", color=RED, label="Fit to the peaks")
    top = 1.1 * axes.get_ylim()[1]
    axes.plot(years, np.transpose([low, high]), ":", color=RED, lw=1)
    title = f"Extreme Hs, with {percent(site.confidence)} intervals"
    axes.set(xscale="log", xlabel="Return period (years)", ylabel="Hs (m)", title=title, ylim=(0.8 * low[0], top))
    plain_powers(axes.xaxis)
    axes.legend(loc="upper left")


@figure(
    "The response of oscillators over the model, against that over the record",
    "figure_oscillators.csv",
    when=attrgetter("evidence"),
)
def oscillator_errors(axes: Axes, site: Site) -> None:
    fidelity = data.evidence_of(site).fidelity
    axes.bar([f"{period:g}" for period in NATURAL_PERIODS], 100 * fidelity.errors, color=BLUE, width=0.6)
    axes.axhline(0, color="black", lw=0.8)
    for sign, label in ((1, "Warning level"), (-1, "")):
        axes.axhline(sign * 100 * WORST_ERROR, color=RED, linestyle="--", lw=1, label=label)
    limit = 140 * max(WORST_ERROR, np.abs(fidelity.errors).max())
    title = f"The {fidelity.return_period:.2g}-year response of oscillators"
    axes.set(xlabel="Natural period (s)", ylabel="The model's error (%)", title=title, ylim=(-limit, limit))
    axes.legend(loc="upper left")
