"""Envelopes along an upright structure."""

import io

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from longterm.output.figures.colours import BLUE, SKY
from longterm.output.figures.drawing import name_axis
from longterm.output.page import STYLE
from longterm.output.wording import Document, Shown

PANELS_IN_A_ROW = 4


def draw_envelope(axes: Axes, name: str, envelope: Document) -> None:
    shown, z = Shown.of(envelope["unit"], [*envelope["least"], *envelope["greatest"]]), envelope["z"]
    least, mean, greatest = ([shown.per_stored * x for x in envelope[key]] for key in ("least", "mean", "greatest"))
    axes.fill_betweenx(z, least, greatest, facecolor=SKY, edgecolor=BLUE, alpha=0.4, label="Least to greatest")
    axes.plot(mean, z, color=BLUE, label="Mean")
    axes.axhline(0, color="grey", linewidth=0.8, linestyle=":", label="Still water")
    name_axis(axes.xaxis, shown.label(name))
    axes.locator_params(axis="x", nbins=4)


def picture(envelopes: Document) -> bytes:
    """A PNG, without the quantities that are zero all along."""
    drawn = {name: each for name, each in envelopes.items() if any(each["least"]) or any(each["greatest"])} or envelopes
    rows = -(-len(drawn) // PANELS_IN_A_ROW)
    columns = -(-len(drawn) // rows)
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(2.8 * columns, 4.6 * rows), layout="constrained")
        grid = figure.subplots(rows, columns, sharey=True, squeeze=False)
        for axes, (name, envelope) in zip(grid.flat, drawn.items(), strict=False):
            draw_envelope(axes, name, envelope)
        for axes in grid.flat[len(drawn) :]:
            axes.set_visible(False)
        for axes in grid[:, 0]:
            axes.set_ylabel("z (m)")
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
        content = io.BytesIO()
        figure.savefig(content, format="png", dpi=130)
    return content.getvalue()
