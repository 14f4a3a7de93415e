"""The figures of a response that need no more than `results.json` holds."""

from dataclasses import dataclass
from functools import cached_property
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from longterm.analyses.long_term.view.tables import contour_values
from longterm.output.figures.drawing import annotate, figure, plain_powers, values_and_ends
from longterm.output.figures.style import BLUE, GREEN, ORANGE, PURPLE, RED, SKY, STAR
from longterm.output.wording import Document, Shown, response_name

LEVEL = "Annual exceedance probability q"
SOURCES = {
    "runs": ("Runs", BLUE, ""),
    "record": ("Record", ORANGE, "//"),
    "model": ("Choice of model", "#bbbbbb", ".."),
}


@dataclass(frozen=True)
class Response:
    """One response as `results.json` holds it, with its unit as a page shows it."""

    name: str
    document: Document

    @cached_property
    def shown(self) -> Shown:
        return Shown.for_response(self.document)

    @property
    def label(self) -> str:
        return self.shown.label(response_name(self.name, self.document))

    @property
    def levels(self) -> list[Document]:
        return list(self.document["levels"])


@figure(
    "The long-term curve, with the contour method's values at each level",
    "exceedance.csv",
    "design_values.csv",
    when=lambda response: response.document["curve"]["q"],
)
def long_term_curve(axes: Axes, response: Response) -> None:
    scale, levels = response.shown.per_stored, response.levels
    q, curve = [level["q"] for level in levels], response.document["curve"]
    axes.plot(np.multiply(curve["value"], scale), curve["q"], color="black", label="Long-term")
    x, low, high = scale * values_and_ends([level["long_term"] for level in levels])
    axes.plot(x, q, "o", color="black")
    for *ends, level in zip(low, high, q, strict=True):
        axes.plot(ends, [level, level], "|-", color="black", markersize=9)
    marks = [contour_values(level) for level in levels]
    styles = cycle(zip("s^Dv<>", (GREEN, BLUE, RED, ORANGE, PURPLE, SKY), strict=True))
    for label, (marker, colour) in zip(marks[0], styles, strict=False):
        x, _, _ = scale * values_and_ends(each[label] for each in marks)
        axes.plot(x, q, marker, color=colour, mfc="none", mew=1.5, label=label)
    axes.set_yscale("log")
    plain_powers(axes.yaxis)
    corner = "upper right" if response.document["extreme"] == "maximum" else "upper left"
    annotate(axes, "Long-term curve", response.label, LEVEL, loc=corner)


def _by_level(axes: Axes, response: Response) -> tuple[list[Document], np.ndarray]:
    """Sets the levels along the x axis, the rarest last, and returns them with their places."""
    levels = sorted(response.levels, key=lambda level: -level["q"])
    places = np.arange(len(levels))
    axes.set_xticks(places, [f"{level['q']:.3g}" for level in levels], rotation=90 * (len(levels) > 6))
    axes.set_xlim(-0.6, len(levels) - 0.4)
    axes.grid(False, axis="x")
    return levels, places


@figure(
    "The percentile that gives the long-term value, against the customary one",
    "design_values.csv",
    "methods.csv",
    when=lambda response: any(
        each["contour"]["equivalent_percentile"]["value"] is not None for each in response.levels
    ),
)
def matching_percentile(axes: Axes, response: Response) -> None:
    levels, places = _by_level(axes, response)
    value, low, high = 100 * values_and_ends([level["contour"]["equivalent_percentile"] for level in levels])
    axes.plot(places, value, "o", color=BLUE, label="Matching", clip_on=False)
    axes.vlines(places, low, high, color=BLUE)
    if customary := levels[0]["corrections"].get("percentile"):
        percent = 100 * customary["setting"]
        axes.axhline(percent, color=RED, linestyle="--", label=f"Customary {percent:g}%")
        axes.axhspan(percent, 100, color=RED, alpha=0.08, lw=0, label="Customary is unconservative")
    axes.set_ylim(max(np.nanmin([*value, *low, axes.get_ylim()[0], 60]) - 10, 0), 100)
    annotate(axes, "Matching percentile", LEVEL, "Percentile in the worst sea state (%)", loc="lower right")


def _has_sources(response: Response) -> bool:
    return any(level["uncertainty"]["largest"] for level in response.levels if level["uncertainty"])


@figure("What each source adds to the uncertainty", "design_values.csv", when=_has_sources)
def uncertainty(axes: Axes, response: Response) -> None:
    levels, places = _by_level(axes, response)
    scale = response.shown.per_stored
    widths = {key: np.array([(level["uncertainty"] or {}).get(key) for level in levels], float) for key in SOURCES}
    present = {key: each for key, each in widths.items() if not np.isnan(each).all()}
    for at, (key, each) in enumerate(present.items()):
        label, colour, hatch = SOURCES[key]
        x = places + 0.25 * (at - (len(present) - 1) / 2)
        axes.bar(x, each * scale, 0.23, color=colour, hatch=hatch, ec="black", lw=0.5, label=label)
    title = "Uncertainty of the long-term value, by source"
    axes.margins(y=0.22)
    annotate(axes, title, LEVEL, response.shown.label("Half-width"), loc="upper left", ncols=3)


@figure(
    "The steady response in the design wave, by its period",
    "figure_design_wave.csv",
    "design_values.csv",
    when=lambda response, at: (response.levels[at]["design_wave"] or {}).get("tried"),
)
def design_wave(axes: Axes, response: Response, at: int) -> None:
    level = response.levels[at]
    wave, scale = level["design_wave"], response.shown.per_stored
    axes.plot(wave["tried"]["period"], np.multiply(wave["tried"]["value"], scale), ".-", color=BLUE, label="Steady")
    axes.plot(wave["period"], wave["value"] * scale, "*", color=BLUE, **STAR, label="Worst period")
    storm = (level["design_storm"] or {}).get("expected", {})
    lines = (level["long_term"], RED, "--", "Long-term value"), (storm, GREEN, ":", "Design storm, expected")
    for each, colour, dashes, words in lines:
        if each.get("value") is not None:
            axes.axhline(each["value"] * scale, color=colour, linestyle=dashes, label=words)
    low, high = wave["period_band"]
    margin = max((high - low) / 25, 0.01 * high)
    axes.set_xlim(low - margin, high + margin)
    title = f"Design wave at q = {level['q']:.3g}, {wave['height']['value']:.1f} m high"
    annotate(axes, title, "Wave period (s)", response.label)
