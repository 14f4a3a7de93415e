"""The figures of a response that need the analysis itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import cycle
from math import ceil

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import data
from longterm.analyses.long_term.view.figures.stored import Response
from longterm.output.figures.drawing import annotate, closed, figure, name_axis, series_of
from longterm.output.figures.style import BAND, BLUE, COLOURS, DASHES, RED, STAR
from longterm.output.model import Figure
from longterm.output.wording import percent
from reliability.extremes.gumbel import plotting_positions, reduced_variate
from reliability.extremes.gumbel_fit import GumbelFit
from reliability.results import LevelResult


@dataclass(frozen=True)
class AnalysedResponse(Response):
    """A response with the analysis that gave it."""

    result: LongTermResult

    @property
    def level_results(self) -> Sequence[LevelResult]:
        return self.result.responses[self.name].levels

    @property
    def sign(self) -> float:
        return self.result.sign(self.name)


@figure(
    "The median extreme in each sea state of a contour. A star marks the worst",
    "figure_worst_sea_state.csv",
    "design_values.csv",
    when=lambda response: any(level.along for level in response.level_results),
)
def worst_sea_state(axes: Axes, response: AnalysedResponse) -> None:
    """The calm side of a contour makes the inner half of its loop."""
    scale, is_maximum = response.shown.per_stored, response.sign > 0
    levels = [level for level in response.level_results if level.along]
    for level, colour, dashes in zip(levels, cycle(COLOURS), cycle(DASHES)):
        worst, median = level.worst, level.comparison.median
        assert worst and median
        rows = [list(row) for row in data.along_contour(response.result, response.name, level)]
        _, tp, medians = closed(np.transpose(rows))
        axes.plot(tp, medians * scale, dashes, color=colour, label=f"q = {level.level.q:.3g}")
        axes.plot(worst.tp, response.sign * median.value * scale, "*", color=colour, **STAR)
    low, high = axes.get_ylim()
    room = 0.14 * (high - low) * min(ceil(len(levels) / 3), 4)  # for the legend
    axes.set_ylim((low, high + room) if is_maximum else (low - room, high))
    corner = "upper left" if is_maximum else "lower left"
    annotate(axes, "The median round each contour", "Tp (s)", response.label, loc=corner, ncols=3)


def gumbel_paper(response: AnalysedResponse, at: int) -> Figure | None:
    level = response.level_results[at]
    if not level.comparison.distribution:
        return None
    caption = "The extremes in the worst sea state, on Gumbel paper"
    if level.along:
        caption += ". The long-term value crosses the model at the matching percentile"
    draw = partial(_gumbel_paper, response=response, level=level)
    return Figure(caption, draw, ("figure_gumbel_paper.csv", "design_values.csv"))


def _gumbel_paper(axes: Axes, response: AnalysedResponse, level: LevelResult) -> None:
    scale, long_term = response.shown.per_stored, level.comparison.long_term
    rows = list(data.gumbel_paper(response.result, response.name, level))
    fractions, x, *band = series_of(rows, "model", 4)
    y = reduced_variate(fractions)
    assert level.worst
    if not np.isnan(band).any():
        label = f"{percent(response.result.settings.confidence)} band"
        axes.fill_betweenx(y, *np.multiply(band, scale), **BAND, label=label)
    axes.plot(x * scale, y, color=BLUE, label="Model" if long_term else "Gumbel fit")
    if level.fit:
        fractions, x, *_ = series_of(rows, "runs", 4)
        axes.plot(x * scale, reduced_variate(np.maximum(fractions, 1e-300)), "k.", label=f"{len(x)} runs")
    if long_term:
        axes.axvline(response.sign * long_term.value * scale, color=RED, linestyle="--", label="Long-term value")
    title = f"q = {level.level.q:.3g}: in Hs {level.worst.hs:.1f} m, Tp {level.worst.tp:.1f} s"
    _as_gumbel_paper(axes, title, response.label, (y[0], y[-1]), "lower right" if response.sign > 0 else "lower left")


@figure("The maxima on Gumbel paper")
def gumbel_fit(axes: Axes, fit: GumbelFit, name: str) -> None:
    places = reduced_variate(plotting_positions(len(fit.maxima)))
    y = np.linspace(min(places[0], -2), max(places[-1], 5.5), 30)
    points = [fit.percentile(fraction) for fraction in np.exp(-np.exp(-y))]
    low, high = np.array([point.interval for point in points]).T
    axes.fill_betweenx(y, low, high, **BAND, label=f"{percent(fit.confidence)} band")
    axes.plot([point.value for point in points], y, color=BLUE, label="Gumbel fit")
    axes.plot(fit.maxima, places, "k.", label=f"{len(places)} maxima")
    _as_gumbel_paper(axes, "Gumbel paper", name, (y[0] - 0.1, y[-1] + 0.1), "lower right")


def _as_gumbel_paper(axes: Axes, title: str, name: str, limits: tuple[float, float], corner: str) -> None:
    percents = (1, 20, 50, 80, 90, 95, 99, 99.9)
    axes.set_yticks(reduced_variate(np.divide(percents, 100)), [f"{each:g}" for each in percents])
    axes.set_ylim(limits)
    annotate(axes, title, name, "Percentile (Gumbel scale)", loc=corner)


@figure(
    "The sea states in which the long-term value is passed",
    "contributions.csv",
    "contours.csv",
    "design_values.csv",
    when=lambda response, at: response.level_results[at].contributions,
)
def contributions(axes: Axes, response: AnalysedResponse, at: int) -> None:
    level = response.level_results[at]
    site, cells = response.result.site, level.contributions
    line = next(line for line in site.contours if line.level == level.level)
    assert cells and level.worst
    shares = np.ma.masked_less(100 * cells.shares, 0.5 * cells.shares.max())
    mesh = axes.pcolormesh(cells.tp_edges, cells.hs_edges, shares, cmap="YlGnBu", vmin=0)
    axes.figure.colorbar(mesh, ax=axes, label="Share of exceedances (%)")
    tp = site.climate.peak_period(line.hs, line.period)
    axes.plot(closed(tp), closed(line.hs), color="black", lw=1.2, label="Contour")
    axes.plot(level.worst.tp, level.worst.hs, "*", color=RED, **STAR, label="Worst sea state")
    for limit, edges, worst in (
        (axes.set_xlim, cells.tp_edges, level.worst.tp),
        (axes.set_ylim, cells.hs_edges, level.worst.hs),
    ):
        low, high = min(edges[0], worst), max(edges[-1], worst)
        limit(max(low - (high - low) / 8, 0), high + (high - low) / 8)
    annotate(axes, f"q = {level.level.q:.3g}: where the exceedances arise", "Tp (s)", "Hs (m)", loc="upper left")


@figure("Every run, among the contours", "runs.csv", "contours.csv", when=lambda response: response.result.runs)
def runs(axes: Axes, response: AnalysedResponse) -> None:
    result, name = response.result, response.name
    for index, line in enumerate(result.site.contours):
        tp = result.site.climate.peak_period(line.hs, line.period)
        axes.fill(tp, line.hs, fill=False, edgecolor="#555555", lw=1, zorder=3, label="Contours" * (index == 0))
    states, values = result.runs.cases.states, result.runs.values[name] * response.shown.per_stored
    done = np.flatnonzero(np.isfinite(values))
    done = done[np.argsort(response.sign * values[done])]  # the severest are drawn last
    colours = "viridis_r" if response.sign > 0 else "viridis"
    size = 12 if len(done) <= 2000 else 5
    points = axes.scatter(states.tp[done], states.hs[done], c=values[done], s=size, lw=0, cmap=colours, zorder=2)
    name_axis(axes.figure.colorbar(points, ax=axes).ax.yaxis, response.label)
    for has_failed, marker, colour, words in ((True, "x", RED, "Failed"), (False, "+", "black", "Still to run")):
        if lost := [(r.tp, r.hs) for r in result.lost if name in r.responses and bool(r.reason) == has_failed]:
            axes.plot(*np.transpose(lost), marker, color=colour, markersize=5, label=words)
    axes.set(xlabel="Tp (s)", ylabel="Hs (m)", title=f"The {len(done):,} runs", ylim=(0, None))
    axes.legend(loc="upper left")
