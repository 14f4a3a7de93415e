"""Pictures of several panels: a line's shape, envelopes along a structure, and RAOs with response spectra."""

from collections.abc import Callable, Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from longterm.analyses.short_term.view import line_plots
from longterm.analyses.short_term.view.summary import spectrum_name
from longterm.output.figures.colours import BLUE, SKY
from longterm.output.figures.drawing import STILL_WATER, name_axis
from longterm.output.model import Picture
from longterm.output.wording import Document, Shown, digits

PANELS_IN_A_ROW = 4
SHOWN_SHARE = 0.95  # of the waves' variance, under the highest frequency drawn
DECADES = 4  # of an RAO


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
        line_plots.shape(panels["shape"], static)
        for name in ("tension", "curvature"):
            line_plots.at_rest(panels[name], static, name)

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
    least, mean, greatest = ([shown.per_stored * x for x in envelope[key]] for key in ("least", "mean", "greatest"))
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
