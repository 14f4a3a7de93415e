"""Plots of a response that need no more than `results.json` holds. Each draws on the axes it is given."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from longterm.output.figures.colours import BLUE, GREEN, ORANGE, PURPLE, RED, SKY
from longterm.output.figures.drawing import name_axis, plain_powers
from longterm.output.wording import Document, Shown, response_name

SOURCES = {
    "runs": ("Runs", BLUE, ""),
    "record": ("Record", ORANGE, "//"),
    "model": ("Choice of model", "#bbbbbb", ".."),
}


def long_term_curve(axes: Axes, name: str, response: Document) -> None:
    shown, levels = Shown.for_response(response), response["levels"]
    q, curve, contours = [level["q"] for level in levels], response["curve"], [level["contour"] for level in levels]
    axes.plot(np.multiply(curve["value"], shown.per_stored), curve["q"], color="black", label="Long-term")
    x, low, high = shown.per_stored * _ends([level["long_term"] for level in levels])
    axes.plot(x, q, "o", color="black")
    for *ends, level in zip(low, high, q, strict=True):
        axes.plot(ends, [level, level], "|-", color="black", markersize=9)
    marks = {"Contour median": [contour["median"] for contour in contours]}
    for p in contours[0]["percentiles"]:
        marks[f"Contour {100 * float(p):g}%"] = [contour["percentiles"][p] for contour in contours]
    styles = cycle(zip("s^Dv<>", (GREEN, BLUE, RED, ORANGE, PURPLE, SKY), strict=True))
    for (label, estimates), (marker, colour) in zip(marks.items(), styles, strict=False):
        axes.plot(shown.per_stored * _ends(estimates)[0], q, marker, color=colour, mfc="none", mew=1.5, label=label)
    name_axis(axes.xaxis, shown.label(response_name(name, response)))
    axes.set(yscale="log", ylabel="Annual exceedance probability q", title="Long-term curve")
    plain_powers(axes.yaxis)
    axes.legend(loc="upper right" if response["extreme"] == "maximum" else "upper left")


def _ends(estimates: Sequence[Document]) -> np.ndarray:
    """Rows of values, low ends and high ends, with NaN for what there is not."""
    return np.array([[each["value"], *(each["interval"] or (None, None))] for each in estimates], float).T


def _by_level(axes: Axes, levels: Sequence[Document]) -> np.ndarray:
    places = np.arange(len(levels))
    axes.set_xticks(places, [f"{level['q']:.3g}" for level in levels], rotation=90 * (len(levels) > 6))
    axes.set(xlabel="Annual exceedance probability q", xlim=(-0.6, len(levels) - 0.4))
    axes.grid(False, axis="x")
    return places


def matching_percentile(axes: Axes, name: str, response: Document) -> None:
    levels = sorted(response["levels"], key=lambda level: -level["q"])
    places = _by_level(axes, levels)
    value, low, high = 100 * _ends([level["contour"]["equivalent_percentile"] for level in levels])
    axes.plot(places, value, "o", color=BLUE, label="Matching", clip_on=False)
    axes.vlines(places, low, high, color=BLUE)
    if customary := levels[0]["corrections"].get("percentile"):
        percent = 100 * customary["setting"]
        axes.axhline(percent, color=RED, linestyle="--", label=f"Customary {percent:g}%")
        axes.axhspan(percent, 100, color=RED, alpha=0.08, lw=0, label="Customary is unconservative")
    axes.set(ylabel="Percentile in the worst sea state (%)", title="Matching percentile")
    axes.set_ylim(max(np.nanmin([*value, *low, axes.get_ylim()[0], 60]) - 10, 0), 100)
    axes.legend(loc="lower right")


def uncertainty(axes: Axes, name: str, response: Document) -> None:
    shown, levels = Shown.for_response(response), sorted(response["levels"], key=lambda level: -level["q"])
    places = _by_level(axes, levels)
    widths = {key: np.array([(level["uncertainty"] or {}).get(key) for level in levels], float) for key in SOURCES}
    present = {key: each for key, each in widths.items() if not np.isnan(each).all()}
    for at, (key, each) in enumerate(present.items()):
        (label, colour, hatch), shift = SOURCES[key], 0.25 * (at - (len(present) - 1) / 2)
        axes.bar(
            places + shift, each * shown.per_stored, 0.23, color=colour, hatch=hatch, ec="black", lw=0.5, label=label
        )
    name_axis(axes.yaxis, shown.label("Half-width"))
    axes.set_title("Uncertainty of the long-term value, by source")
    axes.margins(y=0.22)
    axes.legend(loc="upper left", ncols=3)


def design_wave(axes: Axes, name: str, response: Document, level: Document) -> None:
    shown = Shown.for_response(response)
    wave, scale = level["design_wave"], shown.per_stored
    axes.plot(wave["tried"]["period"], np.multiply(wave["tried"]["value"], scale), ".-", color=BLUE, label="Steady")
    axes.plot(wave["period"], wave["value"] * scale, "*", color=BLUE, markersize=14, mec="white", label="Worst period")
    storm = (level["design_storm"] or {}).get("expected", {})
    lines = (level["long_term"], RED, "--", "Long-term value"), (storm, GREEN, ":", "Design storm, expected")
    for each, colour, dashes, words in lines:
        if each.get("value") is not None:
            axes.axhline(each["value"] * scale, color=colour, linestyle=dashes, label=words)
    low, high = wave["period_band"]
    margin = max((high - low) / 25, 0.01 * high)
    name_axis(axes.yaxis, shown.label(response_name(name, response)))
    title = f"Design wave at q = {level['q']:.3g}, {wave['height']['value']:.1f} m high"
    axes.set(xlabel="Wave period (s)", title=title, xlim=(low - margin, high + margin))
    axes.legend()
