"""Plots of a wave climate and of its fit. Each draws on the axes it is given."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm

from longterm.analyses.long_term.view import figure_numbers as numbers
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Evidence, Site
from longterm.analyses.site.fidelity import NATURAL_PERIODS, WORST_ERROR
from longterm.analyses.site.view import METHODS
from longterm.output.figures.colours import BLUE, COLOURS, GREEN, RED
from longterm.output.figures.drawing import DASHES, closed, plain_powers
from longterm.output.wording import Document

GREYS = LinearSegmentedColormap.from_list("record", ["#d0d0d0", "#333333"])


def record_and_contours(axes: Axes, site: Site, method: str) -> None:
    if site.evidence:
        counts, hs, period = numbers.record_cells(site.evidence)
        cells = axes.pcolormesh(period, hs, np.ma.masked_equal(counts, 0), cmap=GREYS, norm=LogNorm())
        axes.use_sticky_edges = False
        plain_powers(axes.figure.colorbar(cells, ax=axes, label="Sea states in the record").ax.yaxis)
        hs, period = numbers.columns(numbers.outside(site, site.evidence), method, 2)
        if hs.size:
            axes.plot(period, hs, "k+", markersize=4, label="Outside all", zorder=3)
    lines = [site_documents.contour(site, line) for line in site.contours if line.method == method]
    contours(axes, lines, site.climate.joint.kind, site.confidence)


def contours(axes: Axes, lines: Sequence[Document], kind: str, confidence: float) -> None:
    methods = list(dict.fromkeys(METHODS[line["method"]] for line in lines))
    for line, colour, dashes in zip(lines, cycle(COLOURS), cycle(DASHES)):
        label = f"{METHODS[line['method']]}, " * (len(methods) > 1) + f"q = {line['q']:.3g}"
        axes.plot(closed(line["period"]), closed(line["hs"]), dashes, color=colour, label=label)
        if band := line["band"]:
            hs, period = (np.r_[closed(band["outer"][k]), closed(band["inner"][k])[::-1]] for k in ("hs", "period"))
            axes.fill(period, hs, color=colour, alpha=0.16, lw=0)
    title = f"{methods[0]} contours" if len(methods) == 1 else "Contours"
    title += f", with {100 * confidence:g}% bands" * bool(lines[0]["band"])
    axes.set(xlabel=f"{kind.capitalize()} (s)", ylabel="Hs (m)", title=title, xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left")


def hs_quantiles(axes: Axes, site: Site, evidence: Evidence) -> None:
    rows = list(numbers.hs_quantiles(site, evidence))
    share, hs, *band = numbers.columns(rows, "fit", 4)
    if site.climate.resamples:
        axes.fill_betweenx(share, *band, color=BLUE, alpha=0.18, lw=0, label=f"{100 * site.confidence:g}% band")
    axes.plot(hs, share, color=BLUE, label="Fit")
    share, hs, *_ = numbers.columns(rows, "record", 4)
    axes.plot(hs, share, "k.", markersize=4, label="Record")
    axes.set(yscale="log", xlabel="Hs (m)", ylabel="Share of sea states above", title="Quantiles of Hs", xlim=(0, None))
    plain_powers(axes.yaxis)
    axes.legend(loc="upper right")


def period_quantiles(axes: Axes, site: Site, evidence: Evidence) -> None:
    rows, kind = list(numbers.period_quantiles(site, evidence)), site.climate.joint.kind.capitalize()
    for least, marker, colour in zip(dict.fromkeys(row[0] for row in rows), "o^s", (BLUE, GREEN, RED), strict=False):
        _, recorded, fitted = numbers.columns(rows, least, 3)
        label = f"Hs from {least:.1f} m" if least else "All sea states"
        axes.plot(recorded, fitted, marker, color=colour, markerfacecolor="none", markersize=5, label=label)
    axes.axline((axes.get_xlim()[0],) * 2, slope=1, color="black", lw=0.8)
    axes.set(xlabel=f"{kind} in the record (s)", ylabel=f"{kind} in the model (s)", title=f"Quantiles of {kind}")
    axes.legend(loc="upper left")


def extreme_hs(axes: Axes, site: Site, evidence: Evidence) -> None:
    rows = list(numbers.extreme_hs(site, evidence))
    years, hs, *band = numbers.columns(rows, "all_states", 4)
    if site.climate.resamples:
        axes.fill_between(years, *band, color=BLUE, alpha=0.18, lw=0)
    axes.plot(years, hs, color=BLUE, label="All sea states")
    axes.plot(*numbers.columns(rows, "storm_peaks", 4)[:2], "k.", markersize=4, label="Storm peaks")
    years, hs, low, high = numbers.columns(rows, "fit_to_peaks", 4)
    axes.plot(years, hs, "--", color=RED, label="Fit to the peaks")
    top = 1.1 * axes.get_ylim()[1]
    axes.plot(years, np.transpose([low, high]), ":", color=RED, lw=1)
    title = f"Extreme Hs, with {100 * site.confidence:g}% intervals"
    axes.set(xscale="log", xlabel="Return period (years)", ylabel="Hs (m)", title=title, ylim=(0.8 * low[0], top))
    plain_powers(axes.xaxis)
    axes.legend(loc="upper left")


def oscillator_errors(axes: Axes, site: Site, evidence: Evidence) -> None:
    fidelity = evidence.fidelity
    axes.bar([f"{period:g}" for period in NATURAL_PERIODS], 100 * fidelity.errors, color=BLUE, width=0.6)
    axes.axhline(0, color="black", lw=0.8)
    for sign, label in ((1, "Warning level"), (-1, "")):
        axes.axhline(sign * 100 * WORST_ERROR, color=RED, linestyle="--", lw=1, label=label)
    reach = 140 * max(WORST_ERROR, np.abs(fidelity.errors).max())
    title = f"The {fidelity.return_period:.2g}-year response of oscillators"
    axes.set(xlabel="Natural period (s)", ylabel="The model's error (%)", title=title, ylim=(-reach, reach))
    axes.legend(loc="upper left")
