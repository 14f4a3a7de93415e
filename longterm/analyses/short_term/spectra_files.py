"""RAOs and response spectra as a table and a picture."""

import io

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from longterm.analyses.long_term.view.tables import csv_text
from longterm.output.figures.colours import BLUE, SKY
from longterm.output.page import STYLE
from longterm.output.wording import Document, Shown, digits

SHOWN_SHARE = 0.95  # of the waves' variance, under the highest frequency drawn
DECADES = 4  # of an RAO


def spectra_files(spectra: Document) -> dict[str, bytes]:
    return {"spectra.csv": _table(spectra).encode(), "spectra.png": _picture(spectra)}


def _table(spectra: Document) -> str:
    columns = {
        "omega [rad/s]": spectra["omega"],
        "period [s]": [2 * np.pi / omega for omega in spectra["omega"]],
        "wave_density [m2 s/rad]": spectra["wave_density"],
    }
    for name, each in spectra["responses"].items():
        columns[f"{name}_rao [{each['unit']}/m]"] = each["rao"]
        columns[f"{name}_phase [deg]"] = each["phase_deg"]
        columns[f"{name}_density [{each['unit']}2 s/rad]"] = each["density"]
    return csv_text(list(columns), zip(*columns.values(), strict=True))


def _picture(spectra: Document) -> bytes:
    omega, waves, responses = np.array(spectra["omega"]), np.array(spectra["wave_density"]), spectra["responses"]
    below = np.cumsum(waves * np.gradient(omega))
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(3.1 * len(responses), 5.6), layout="constrained")
        grid = figure.subplots(2, len(responses), sharex=True, squeeze=False)
        for (upper, lower), (name, response) in zip(grid.T, responses.items(), strict=True):
            upper.set_title(f"{name}, line {spectra['line']}" if name == "line_tension" else name)
            _draw_rao(upper, omega, response)
            _draw_density(lower, omega, response, waves)
        grid[0, 0].set_xlim(0, omega[np.searchsorted(below, SHOWN_SHARE * below[-1])])
        figure.suptitle(f"Hs {spectra['hs']:g} m, Tp {spectra['tp']:g} s, with the drag linearised for this sea state")
        figure.legend(*grid[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
        content = io.BytesIO()
        figure.savefig(content, format="png", dpi=130)
    return content.getvalue()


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
