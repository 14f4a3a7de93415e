"""The report's plots. Each draws on the axes it is given."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from scipy.special import ndtr

from environment.arrays import Array
from environment.climate import Climate
from environment.contours import iform
from environment.records import Record
from longterm.site import Site
from longterm.wording import Shown
from reliability.analysis import LevelResult, ResponseResult
from reliability.estimate import Estimate
from reliability.gumbel import plotting_positions, reduced_variate

# Okabe and Ito (2008): told apart with any common colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
GREYS = LinearSegmentedColormap.from_list("record", ["#c4c4c4", "#222222"])


def record_and_contours(axes: Axes, site: Site) -> None:
    if site.record:
        *_, cells = axes.hist2d(site.record.period, site.record.hs, bins=(22, 28), cmin=1, cmap=GREYS, norm=LogNorm())
        axes.grid(True)
        axes.use_sticky_edges = False
        axes.autoscale()
        axes.figure.colorbar(cells, ax=axes, label="Sea states in the record")
    for index, line in enumerate(site.contours):
        closed = np.append(line.period, line.period[0]), np.append(line.hs, line.hs[0])
        axes.plot(*closed, color=COLOURS[index % len(COLOURS)], label=f"q = {line.level.q:.3g}")
    kind = site.climate.joint.period.kind.capitalize()
    axes.set(xlabel=f"{kind} (s)", ylabel="Hs (m)", title="IFORM contours", xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left")


def hs_fit(axes: Axes, record: Record, climate: Climate, confidence: float) -> None:
    ranks = np.unique(np.geomspace(1, len(record.hs), 150).astype(int))
    u = np.linspace(-2, 5, 80)
    refits = [model.hs.from_normal(u) for model in climate.resamples]
    band = np.quantile(refits, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
    axes.fill_betweenx(ndtr(-u), *band, color=BLUE, alpha=0.18, lw=0, label=f"{100 * confidence:g}% band")
    axes.plot(climate.joint.hs.from_normal(u), ndtr(-u), color=BLUE, label="Fit")
    axes.plot(np.sort(record.hs)[-ranks], ranks / (len(record.hs) + 1), "k.", markersize=4, label="Record")
    axes.set(yscale="log", xlabel="Hs (m)", ylabel="Share of sea states above", title="The fit to Hs", xlim=(0, None))
    axes.legend(loc="upper right")


def long_term_curve(axes: Axes, response: ResponseResult, name: str, shown: Shown) -> None:
    x, q = response.curve
    axes.plot(x * shown.per_stored, q, color="black", label="Long-term")
    comparisons, levels = [r.comparison for r in response.levels], np.array([r.level.q for r in response.levels])
    _mark(axes, [c.long_term for c in comparisons], levels, shown, "o", "black", "")
    _mark(axes, [c.median for c in comparisons], levels, shown, "s", GREEN, "Contour median", bars=False)
    for index, fraction in enumerate(comparisons[0].percentiles):
        style = "^Dv<>"[index % 5], (BLUE, RED, ORANGE, PURPLE, SKY)[index % 5], f"Contour {100 * fraction:g}%"
        _mark(axes, [c.percentiles[fraction] for c in comparisons], levels, shown, *style, bars=False)
    axes.set_xlabel(shown.label(name), parse_math=False)  # a $ in a name is a $
    axes.set(yscale="log", ylabel="Annual exceedance probability q", title="Long-term curve")
    axes.legend(loc="upper right")


def _mark(
    axes: Axes,
    values: Sequence[Estimate],
    q: Array,
    shown: Shown,
    marker: str,
    colour: str,
    label: str,
    bars: bool = True,
) -> None:
    x = np.array([value.value for value in values]) * shown.per_stored
    axes.plot(x, q, marker, color=colour, markerfacecolor=colour if bars else "none", markeredgewidth=1.5, label=label)
    for value, level in zip(values, q, strict=True):
        if bars and value.interval:
            axes.plot(np.multiply(value.interval, shown.per_stored), [level, level], "|-", color=colour, markersize=9)


def gumbel_paper(axes: Axes, result: LevelResult, name: str, shown: Shown, confidence: float) -> None:
    """The distribution in the worst sea state. The long-term value crosses it at the matching percentile."""
    comparison, scale = result.comparison, shown.per_stored
    y, points = reduced_variate(np.array([*comparison.distribution])), comparison.distribution.values()
    if comparison.median.interval:
        band = np.array([point.interval for point in points]).T * scale
        axes.fill_betweenx(y, *band, color=BLUE, alpha=0.18, lw=0, label=f"{100 * confidence:g}% band")
    axes.plot([point.value * scale for point in points], y, color=BLUE, label="Gumbel fit" if result.fit else "Model")
    if result.fit:
        maxima = result.fit.maxima
        axes.plot(maxima * scale, reduced_variate(plotting_positions(len(maxima))), "k.", label=f"{len(maxima)} runs")
    axes.axvline(comparison.long_term.value * scale, color=RED, linestyle="--", label="Long-term value")
    ticks = np.array([0.01, 0.2, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999])
    axes.set_yticks(reduced_variate(ticks), [f"{100 * tick:g}" for tick in ticks])
    title = f"Worst sea state: Hs {result.worst.hs:.1f} m, Tp {result.worst.tp:.1f} s"
    axes.set_xlabel(shown.label(name), parse_math=False)
    axes.set(ylabel="Percentile (Gumbel scale)", title=title, ylim=(y[0], y[-1]))
    axes.legend(loc="upper left")


def contribution_map(axes: Axes, result: LevelResult, climate: Climate) -> None:
    cells, line = result.contributions, iform(climate, result.level)
    shares = np.ma.masked_less(100 * cells.shares, 0.5 * cells.shares.max())
    mesh = axes.pcolormesh(cells.tp_edges, cells.hs_edges, shares, cmap="YlGnBu", vmin=0)
    axes.figure.colorbar(mesh, ax=axes, label="Share of exceedances (%)")
    tp = climate.peak_period(line.hs, line.period)
    axes.plot(np.append(tp, tp[0]), np.append(line.hs, line.hs[0]), color="black", lw=1.2, label="Contour")
    axes.plot(result.worst.tp, result.worst.hs, "*", color=RED, markersize=14, mec="white", label="Worst sea state")
    for limit, edges, worst in (
        (axes.set_xlim, cells.tp_edges, result.worst.tp),
        (axes.set_ylim, cells.hs_edges, result.worst.hs),
    ):
        low, high = min(edges[0], worst), max(edges[-1], worst)
        limit(max(low - (high - low) / 8, 0), high + (high - low) / 8)
    axes.set(xlabel="Tp (s)", ylabel="Hs (m)", title="Sea states that cause the exceedances")
    axes.legend(loc="upper left")
