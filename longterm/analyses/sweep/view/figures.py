"""The figures of a sweep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.sweep.view import summary
from longterm.output.figures.drawing import fitted, name_axis, values_and_ends
from longterm.output.figures.style import COLOURS
from longterm.output.model import Figure
from longterm.output.wording import Document

MOST_LABELS = 12
NOTHING = {"value": None, "interval": None}


@dataclass(frozen=True)
class Line:
    label: str
    x: list[Any]
    estimates: list[Document]
    colour: int = 0
    style: int = 0


def figures(sweep: Document) -> dict[tuple[str, float | None], Figure]:
    """By response and q. An envelope's go by their statistics in `sweep.csv`."""
    drawn: dict[tuple[str, float | None], Figure] = {}
    files = ("sweep.csv",)
    if sweep["solve"]:
        for name in sweep["limits"]:
            caption = f"{name} at each value that was tried, and its limit"
            drawn[name, None] = Figure(caption, partial(_search, sweep, name), ("sweep_search.csv", *files))
    elif sweep["mode"] == "envelope":
        drawn["limiting_hs", None] = Figure("The limiting Hs", partial(_envelope, sweep), files)
        drawn["share_of_time", None] = Figure("The share of time", partial(_shares, sweep), files)
    else:
        for name, q in product(sweep["responses"], sweep["conditions"]["q"] or [None]):
            drawn[name, q] = Figure(name + summary.at_level(q), partial(_response, sweep, name, q), files)
    return drawn


def searched(row: Document, name: str) -> list[Document]:
    """The estimate that a limit was judged on, at each value that a row's search tried."""
    return [
        summary.judged(point["results"]).get(name, NOTHING | {"value": point["checks"].get(name)})
        for point in row["solution"]["tried"]
    ]


def _axis_key(sweep: Document) -> str:
    """The first key with numbers for values, or else the first."""
    numeric = [key for key in sweep["keys"] if all(type(row["values"][key]) in (int, float) for row in sweep["rows"])]
    return next(iter(numeric or sweep["keys"]), "")


def _name(row: Document, keys: Sequence[str]) -> str:
    return summary.values_name(dict(zip(summary.short_keys([*keys]), (row["values"][k] for k in keys), strict=True)))


def _lines(sweep: Document, series: dict[str, list[Document]]) -> Iterator[Line]:
    """`series` has an estimate for each row. The keys that are not on the axis each get lines of their own."""
    key, groups = _axis_key(sweep), defaultdict(list)
    others = [] if sweep["together"] else [other for other in sweep["keys"] if other != key]
    for at, row in enumerate(sweep["rows"]):
        groups[_name(row, others)].append(at)
    for group, (name, places) in enumerate(groups.items()):
        x = [sweep["rows"][at]["values"].get(key, "the study") for at in places]
        for index, (statistic, estimates) in enumerate(series.items()):
            label = ", ".join(filter(None, [name, statistic]))
            yield Line(label, x, [estimates[at] for at in places], group if others else index, index)


def _draw(axes: Axes, lines: Sequence[Line], x_label: str, y_label: str, scale: float = 1.0) -> None:
    """Numbers are joined by lines within a band. Other values stand apart, with bars."""
    is_numeric = all(type(x) in (int, float) for line in lines for x in line.x)
    names = list(dict.fromkeys(summary.value_name(x) for line in lines for x in line.x))
    for at, line in enumerate(lines):
        shift = 0.4 * ((at + 0.5) / len(lines) - 0.5)
        x = np.array(line.x if is_numeric else [names.index(summary.value_name(x)) + shift for x in line.x], float)
        y, *ends = scale * values_and_ends(line.estimates)[:, np.argsort(x)]
        low, high = np.where(np.isnan(ends), y, ends)
        x.sort()
        colour, marker = COLOURS[line.colour % len(COLOURS)], "os^Dv"[line.style % 5]
        dashes = ("-", "--", ":", "-.")[line.style % 4] if is_numeric else ""
        axes.plot(x, y, color=colour, marker=marker, markersize=4, linestyle=dashes, label=_text(line.label))
        if is_numeric and len(x) > 1:
            axes.fill_between(x, low, high, color=colour, alpha=0.15, lw=0)
        else:
            axes.vlines(x, low, high, color=colour)
    if not is_numeric:
        axes.set_xticks(range(len(names)), [_text(name, 24) for name in names], rotation=30 * (len(names) > 4))
        axes.set_xlim(-0.5, len(names) - 0.5)
    name_axis(axes.xaxis, x_label)
    name_axis(axes.yaxis, y_label)
    axes.ticklabel_format(axis="y", useOffset=False)


def _text(words: str, longest: int = 60) -> str:
    """A $ in a name is a $, and a leading _ does not hide it from the legend."""
    return " " * words.startswith("_") + fitted(words, longest).replace("$", r"\$")


def _finish(axes: Axes, sweep: Document, name: str | None = None) -> None:
    if name and (limit := sweep["limits"].get(name)):
        level = limit["value"] * summary.response_label(sweep, name)[1].per_stored
        axes.axhline(level, color="black", lw=1, label="Limit")
    if 0 < len(axes.get_legend_handles_labels()[1]) <= MOST_LABELS:
        axes.legend()


def _response(sweep: Document, name: str, q: float | None, axes: Axes) -> None:
    by_row = [summary.by_statistic(row["results"], name, q) for row in sweep["rows"]]
    series = {key: [each.get(key, NOTHING) for each in by_row] for row in by_row for key in row}
    label, shown = summary.response_label(sweep, name)
    _draw(axes, list(_lines(sweep, series)), _axis_key(sweep), label + summary.at_level(q), shown.per_stored)
    _finish(axes, sweep, name)


def _of_envelopes(sweep: Document, key: str) -> list[Document]:
    return [row["envelope"][key] if row["envelope"] else NOTHING for row in sweep["rows"]]


def _envelope(sweep: Document, axes: Axes) -> None:
    _draw(axes, list(_lines(sweep, {"": _of_envelopes(sweep, "hs")})), _axis_key(sweep), "Limiting Hs (m)")
    governed = defaultdict(list)
    for row in sweep["rows"]:
        if row["envelope"] and type(x := row["values"].get(_axis_key(sweep))) in (int, float):
            governed[row["envelope"]["governing"] or "No limit reached"].append((x, row["envelope"]["hs"]["value"]))
    for at, (name, points) in enumerate(governed.items()):
        marker = "osD^v<>"[at % 7]
        axes.plot(*np.transpose(points), marker, color="black", mfc="none", ms=9, clip_on=False, label=_text(name))
    axes.set(ylim=(0, None), title="Operating envelope, and the limit that governs")
    _finish(axes, sweep)


def _shares(sweep: Document, axes: Axes) -> None:
    names = {"By Hs and Tp": "share_of_time", "Under the limiting Hs": "share_below_hs"}
    series = {label: _of_envelopes(sweep, key) for label, key in names.items()}
    _draw(axes, list(_lines(sweep, series)), _axis_key(sweep), "Share of time (%)", 100)
    axes.set(ylim=(0, 102), title="Time allowed")
    _finish(axes, sweep)


def _search(sweep: Document, name: str, axes: Axes) -> None:
    label, shown = summary.response_label(sweep, name)
    solved, lines = [row for row in sweep["rows"] if row["solution"]], []
    for at, row in enumerate(solved):
        tried = row["solution"]["tried"]
        lines.append(Line(_name(row, sweep["keys"]), [point["value"] for point in tried], searched(row, name), at))
        for crossing in row["solution"]["crossings"]:
            axes.axvline(crossing["value"], color=COLOURS[at % len(COLOURS)], linestyle=":")
    _draw(axes, lines, sweep["solve"]["key"], label, shown.per_stored)
    _finish(axes, sweep, name)
