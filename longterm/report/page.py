"""The report as one HTML file that needs no network."""

import base64
import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.figure import Figure

from longterm import wording
from longterm.findings import Findings
from longterm.report import plots

STYLE: dict[Any, Any] = {
    "text.usetex": False,
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.fontsize": 8.5,
}


def render(findings: Findings) -> str:
    results, site, confidence = findings.document(), findings.site, findings.settings.confidence
    site_plots = [_image("The contours, over the record if there is one", plots.record_and_contours, site)]
    if site.record:
        site_plots.append(_image("Recorded and fitted Hs", plots.hs_fit, site.record, site.climate, confidence))
    record = results["environment"]["records"]
    loader = FileSystemLoader(Path(__file__).parent)
    template = Environment(loader=loader, autoescape=True, undefined=StrictUndefined).get_template("report.html.j2")
    return template.render(
        results=results,
        note=wording.interval_note(results),
        site_rows=(wording.record_rows(record) if record else {}) | wording.model_rows(results["environment"]),
        site_plots=site_plots,
        responses=[_response(findings, name, response) for name, response in results["responses"].items()],
    )


def _response(findings: Findings, name: str, document: dict[str, Any]) -> dict[str, Any]:
    shown, response, confidence = (
        wording.Shown.of(document["unit"]),
        findings.responses[name],
        findings.settings.confidence,
    )
    levels = [
        {
            "name": wording.level_name(level),
            "cells": wording.level_rows(level, shown),
            "plots": [
                _image(
                    "The worst sea state's maxima on Gumbel paper", plots.gumbel_paper, result, name, shown, confidence
                ),
                _image("The map of contributions", plots.contribution_map, result, findings.site.climate),
            ],
        }
        for level, result in zip(document["levels"], response.levels, strict=True)
    ]
    curve = _image("The long-term curve with the contour estimates", plots.long_term_curve, response, name, shown)
    return {"label": shown.label(name), "rows": wording.summary_rows(document), "levels": levels, "curve": curve}


def _image(description: str, draw: Callable[..., None], *arguments: Any) -> dict[str, str]:
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's own text still shows the name
        figure, png = Figure(figsize=(5.4, 3.9), layout="constrained"), io.BytesIO()
        draw(figure.subplots(), *arguments)
        figure.savefig(png, format="png", dpi=150, metadata={"Software": None})
    return {"description": description, "png": base64.b64encode(png.getvalue()).decode()}
