"""Plots of a response that need the analysis itself. Each draws on the axes it is given."""

from collections.abc import Sequence
from itertools import cycle
from math import ceil

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import figure_numbers as numbers
from longterm.analyses.site.analysis import Site
from longterm.output.figures.colours import BLUE, COLOURS, RED
from longterm.output.figures.drawing import DASHES, closed, gumbel_scale, name_axis
from longterm.output.wording import Shown
from reliability.extremes.gumbel import plotting_positions, reduced_variate
from reliability.extremes.gumbel_fit import GumbelFit
from reliability.results import LevelResult


def worst_sea_state(axes: Axes, cases: Sequence[numbers.Case], name: str, shown: Shown) -> None:
    """The median round each contour. The calm side makes the inner half of each loop."""
    for case, colour, dashes in zip(cases, cycle(COLOURS), cycle(DASHES)):
        worst, median = case.result.worst, case.result.comparison.median
        assert worst and median
        _, tp, medians = closed(np.transpose([*numbers.along_contour(case)]))
        axes.plot(tp, medians * shown.per_stored, dashes, color=colour, label=f"q = {case.result.level.q:.3g}")
        axes.plot(worst.tp, case.sign * median.value * shown.per_stored, "*", color=colour, markersize=14, mec="white")
    name_axis(axes.yaxis, shown.label(name))
    axes.set(xlabel="Tp (s)", title="The median round each contour")
    low, high = axes.get_ylim()
    room = 0.14 * (high - low) * min(ceil(len(cases) / 3), 4)  # for the legend
    axes.set_ylim((low, high + room) if cases[0].sign > 0 else (low - room, high))
    axes.legend(loc="upper left" if cases[0].sign > 0 else "lower left", ncols=3)


def gumbel_paper(axes: Axes, case: numbers.Case, name: str, shown: Shown, confidence: float) -> None:
    """The distribution in the worst sea state. The long-term value crosses it at the matching percentile."""
    result, rows, scale = case.result, list(numbers.gumbel_paper(case)), shown.per_stored
    comparison, (fractions, x, *band) = result.comparison, numbers.columns(rows, "model", 4)
    y = reduced_variate(fractions)
    assert result.worst
    if not np.isnan(band).any():
        label = f"{100 * confidence:g}% band"
        axes.fill_betweenx(y, *np.multiply(band, scale), color=BLUE, alpha=0.18, lw=0, label=label)
    axes.plot(x * scale, y, color=BLUE, label="Model" if comparison.long_term else "Gumbel fit")
    if result.fit:
        fractions, x, *_ = numbers.columns(rows, "runs", 4)
        axes.plot(x * scale, reduced_variate(np.maximum(fractions, 1e-300)), "k.", label=f"{len(x)} runs")
    if comparison.long_term:
        axes.axvline(case.sign * comparison.long_term.value * scale, color=RED, linestyle="--", label="Long-term value")
    gumbel_scale(axes)
    name_axis(axes.xaxis, shown.label(name))
    title = f"q = {result.level.q:.3g}: in Hs {result.worst.hs:.1f} m, Tp {result.worst.tp:.1f} s"
    axes.set(title=title, ylim=(y[0], y[-1]))
    axes.legend(loc="lower right" if case.sign > 0 else "lower left")


def gumbel_fit(axes: Axes, fit: GumbelFit, name: str) -> None:
    places = reduced_variate(plotting_positions(len(fit.maxima)))
    y = np.linspace(min(places[0], -2), max(places[-1], 5.5), 30)
    points = [fit.percentile(fraction) for fraction in np.exp(-np.exp(-y))]
    low, high = np.array([point.interval for point in points]).T
    axes.fill_betweenx(y, low, high, color=BLUE, alpha=0.18, lw=0, label=f"{100 * fit.confidence:g}% band")
    axes.plot([point.value for point in points], y, color=BLUE, label="Gumbel fit")
    axes.plot(fit.maxima, places, "k.", label=f"{len(places)} maxima")
    gumbel_scale(axes)
    name_axis(axes.xaxis, name)
    axes.set(title="Gumbel paper", ylim=(y[0] - 0.1, y[-1] + 0.1))
    axes.legend(loc="lower right")


def contribution_map(axes: Axes, result: LevelResult, site: Site) -> None:
    cells, line = result.contributions, next(line for line in site.contours if line.level == result.level)
    assert cells and result.worst
    shares = np.ma.masked_less(100 * cells.shares, 0.5 * cells.shares.max())
    mesh = axes.pcolormesh(cells.tp_edges, cells.hs_edges, shares, cmap="YlGnBu", vmin=0)
    axes.figure.colorbar(mesh, ax=axes, label="Share of exceedances (%)")
    tp = site.climate.peak_period(line.hs, line.period)
    axes.plot(closed(tp), closed(line.hs), color="black", lw=1.2, label="Contour")
    axes.plot(result.worst.tp, result.worst.hs, "*", color=RED, markersize=14, mec="white", label="Worst sea state")
    for limit, edges, worst in (
        (axes.set_xlim, cells.tp_edges, result.worst.tp),
        (axes.set_ylim, cells.hs_edges, result.worst.hs),
    ):
        low, high = min(edges[0], worst), max(edges[-1], worst)
        limit(max(low - (high - low) / 8, 0), high + (high - low) / 8)
    axes.set(xlabel="Tp (s)", ylabel="Hs (m)", title=f"q = {result.level.q:.3g}: where the exceedances arise")
    axes.legend(loc="upper left")


def run_map(axes: Axes, findings: LongTermResult, name: str, label: str, shown: Shown) -> None:
    site, cases, values = findings.site, findings.runs.cases, findings.runs.values[name] * shown.per_stored
    for index, line in enumerate(site.contours):
        tp = site.climate.peak_period(line.hs, line.period)
        axes.fill(tp, line.hs, fill=False, edgecolor="#555555", lw=1, zorder=3, label="Contours" * (index == 0))
    done = np.flatnonzero(np.isfinite(values))
    done = done[np.argsort(findings.sign(name) * values[done])]  # the severest are drawn last
    colours = "viridis_r" if findings.sign(name) > 0 else "viridis"
    size = 12 if len(done) <= 2000 else 5
    points = axes.scatter(cases.tp[done], cases.hs[done], c=values[done], s=size, lw=0, cmap=colours, zorder=2)
    name_axis(axes.figure.colorbar(points, ax=axes).ax.yaxis, shown.label(label))
    for has_failed, marker, colour, words in ((True, "x", RED, "Failed"), (False, "+", "black", "Still to run")):
        if lost := [(r.tp, r.hs) for r in findings.lost if name in r.responses and bool(r.reason) == has_failed]:
            axes.plot(*np.transpose(lost), marker, color=colour, markersize=5, label=words)
    axes.set(xlabel="Tp (s)", ylabel="Hs (m)", title=f"The {len(done):,} runs", ylim=(0, None))
    axes.legend(loc="upper left")
