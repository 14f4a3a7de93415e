"""The report's plots. Each draws on the matplotlib axes `ax`, or on new ones, and returns them.

`results` is what `longterm.run` returns. `response` is a name and `q` a level; both are the study's first by default.
"""

import os
from collections.abc import Callable, Mapping
from math import isclose
from typing import Any

from matplotlib.axes import Axes

from environment.errors import InputError
from longterm.analyses.compare import plots as compare_plots
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.results import Results
from longterm.analyses.long_term.stored_results import open_results
from longterm.analyses.long_term.view import figures, response_plots
from longterm.analyses.long_term.view.figures import ResponseFigures
from longterm.analyses.short_term import line_plots
from longterm.analyses.site import plots as site_plots
from longterm.analyses.site.analysis import Site
from longterm.analyses.sweep import plots as sweep_plots
from longterm.output.figures.drawing import Drawing
from longterm.study.reading.table import suggestion
from reliability.extremes.gumbel_fit import GumbelFit

__all__ = [
    "comparison",
    "contours",
    "contributions",
    "design_wave",
    "extreme_hs",
    "gumbel_fit",
    "gumbel_paper",
    "hs_quantiles",
    "line_envelope",
    "line_loop",
    "line_shape",
    "long_term_curve",
    "matching_percentile",
    "oscillator_errors",
    "period_quantiles",
    "runs",
    "sweep",
    "uncertainty",
    "worst_sea_state",
]

_Stored = Results | Mapping[str, Any] | str | os.PathLike[str]  # a results.json serves too
_NO_RECORD = "the study gives its joint model, so there is no record to check it against."
_NO_VALUE = "the runs give no long-term value. The warnings say why."


def contours(results: Results | Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    """The contours and bands, over the record. What `longterm.contours` returns serves too, less the record."""
    if isinstance(results, Mapping) and "contours" in results:
        return _on(ax, site_plots.contours, results["contours"], results["period_kind"], results["confidence"])
    findings = _findings(results)
    return _on(ax, figures.contours(findings.site, findings.settings.contour).draw)


def hs_quantiles(results: Results, *, ax: Axes | None = None) -> Axes:
    """The fitted distribution of Hs against the record's."""
    return _drawn(ax, figures.hs_quantiles(_site(results)), _NO_RECORD)


def period_quantiles(results: Results, *, ax: Axes | None = None) -> Axes:
    """The model's quantiles of the period against the record's, in all seas and in the high ones."""
    return _drawn(ax, figures.period_quantiles(_site(results)), _NO_RECORD)


def extreme_hs(results: Results, *, ax: Axes | None = None) -> Axes:
    """Hs by return period, from all sea states and from the peaks of storms."""
    return _drawn(ax, figures.extreme_hs(_site(results)), "it needs a record with times and enough storms.")


def oscillator_errors(results: Results, *, ax: Axes | None = None) -> Axes:
    """The response of a bank of oscillators over the model, against that over the record."""
    return _drawn(ax, figures.oscillator_errors(_site(results)), _NO_RECORD)


def worst_sea_state(results: Results, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The median extreme round each contour, with a star on the worst sea state."""
    return _drawn(ax, _analysed(results, response).worst_sea_state(), _NO_VALUE)


def runs(results: Results, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Every run's sea state and extreme, among the contours."""
    return _drawn(ax, _analysed(results, response).runs(), "this kind of response is a closed form, with no runs.")


def gumbel_paper(
    results: Results, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The distribution in the worst sea state, which the long-term value crosses at the matching percentile."""
    found = _analysed(results, response)
    return _drawn(ax, found.gumbel_paper(_level(found, q)), "too few runs lie on this contour.")


def contributions(
    results: Results, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The share of the exceedances that arises in each cell of Hs and Tp."""
    found = _analysed(results, response)
    return _drawn(ax, found.contributions(_level(found, q)), _NO_VALUE)


def long_term_curve(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The annual exceedance probability by response, with the contour method's values."""
    return _drawn(ax, _response(results, response).long_term_curve(), _NO_VALUE)


def matching_percentile(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The matching percentile and its interval at each level, against the customary one."""
    return _drawn(ax, _response(results, response).matching_percentile(), "no percentile matches. See the warnings.")


def uncertainty(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The half-width of the long-term value from the runs, the record and the choice of model."""
    return _drawn(ax, _response(results, response).uncertainty(), "these results name no source of uncertainty.")


def design_wave(
    results: _Stored, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The steady response in the design wave, by its period."""
    found = _response(results, response)
    return _drawn(ax, found.design_wave(_level(found, q)), "there is no design wave. See analysis.design_wave.")


def gumbel_fit(fit: GumbelFit, *, label: str = "Maximum", ax: Axes | None = None) -> Axes:
    """What `longterm.fit_gumbel` returns, on Gumbel paper, with its maxima and its band."""
    if not isinstance(fit, GumbelFit):
        raise InputError(f"pass what longterm.fit_gumbel returns, not a {type(fit).__name__}.")
    return _on(ax, response_plots.gumbel_fit, fit, label)


def sweep(
    found: Mapping[str, Any], response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """A response in what `longterm.sweep` returns. An envelope has "limiting_hs" and "share_of_time"."""
    drawings = sweep_plots.drawings(_document(found, "rows", "sweep"))
    name = _chosen(response, dict.fromkeys(name for name, _ in drawings), "response")
    levels = [level for each, level in drawings if each == name and level]
    return _on(ax, drawings[name, levels[_nearest(q, levels)] if levels else None].draw)


def comparison(found: Mapping[str, Any], figure: str = "spectra", *, ax: Axes | None = None) -> Axes:
    """Of what `longterm.compare` returns: "excerpt", "spectra", "ranges", "damage", "directions" or "planes"."""
    drawings = compare_plots.drawings(_document(found, "measured", "compare"))
    return _on(ax, drawings[_chosen(figure, drawings, "figure")].draw)


def _document(found: object, key: str, function: str) -> dict[str, Any]:
    if not (isinstance(found, Mapping) and key in found):
        raise InputError(f"pass the dict that longterm.{function} returns.")
    return dict(found)


def line_shape(found: Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    """A flexible riser at rest, from `longterm.inspect`; or with its reach in waves, from `longterm.simulate`."""
    return _on(ax, line_plots.shape, _of_line(found, "line"), found.get("envelope"))


def line_envelope(found: Mapping[str, Any], quantity: str = "tension", *, ax: Axes | None = None) -> Axes:
    """The least, mean and greatest tension, curvature, moment, x or z along a flexible riser."""
    envelopes = _of_line(found, "envelope")
    return _on(ax, line_plots.envelope, envelopes[_chosen(quantity, envelopes, "quantity")], quantity)


def line_loop(found: Mapping[str, Any], along: float | None = None, *, ax: Axes | None = None) -> Axes:
    """Moment against curvature, at the kept place nearest to `along`, or by default at the one that bends most."""
    loops = _of_line(found, "loops")
    if along is None:
        return _on(ax, line_plots.loop, max(loops, key=lambda each: max(each["curvature"]) - min(each["curvature"])))
    if not isinstance(along, int | float):
        raise InputError(f"along is a length from the line's bottom end, in m, got {along!r}.")
    return _on(ax, line_plots.loop, min(loops, key=lambda each: abs(each["along"] - along)))


def _of_line(found: object, key: str) -> Any:
    if not (isinstance(found, Mapping) and found.get("line") and found.get(key)):
        raise InputError("pass what longterm.simulate returns for a flexible riser, with envelope=True.")
    return found[key]


def _on(ax: Axes | None, draw: Callable[..., None], *arguments: Any) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").subplots()
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}. Of a grid, pass one, as axes[0].")
    draw(ax, *arguments)
    return ax


def _drawn(ax: Axes | None, drawing: Drawing | None, why_not: str) -> Axes:
    if drawing is None:
        raise InputError(f"there is nothing to plot: {why_not}")
    return _on(ax, drawing.draw)


def _findings(results: object) -> LongTermResult:
    if not isinstance(results, Results):
        raise InputError("this plot needs more than results.json holds. Pass the Results that longterm.run returns.")
    return results._findings


def _site(results: object) -> Site:
    return _findings(results).site


def _analysed(results: Results, name: str | None) -> ResponseFigures:
    return _response(results, name, _findings(results))


def _response(results: _Stored, name: str | None, findings: LongTermResult | None = None) -> ResponseFigures:
    responses = (results.to_dict() if isinstance(results, Results) else open_results(results))["responses"]
    name = _chosen(name, responses, "response")
    return ResponseFigures(name, responses[name], findings)


def _chosen(name: str | None, known: Mapping[str, Any], what: str) -> str:
    if name is None and known:
        return next(iter(known))
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no {what} {name!r}. {suggestion(str(name), known)}")
    return name


def _level(found: ResponseFigures, q: float | None) -> int:
    return _nearest(q, [level["q"] for level in found.document["levels"]])


def _nearest(q: float | None, known: list[float]) -> int:
    """The 100-year level, which has q = 0.00995, answers to 0.01."""
    if q is None:
        return 0
    if not (isinstance(q, int | float) and any(isclose(q, each, rel_tol=0.01) for each in known)):
        raise InputError(f"there is no level with q = {q!r}. Choose from: {', '.join(f'{x:.3g}' for x in known)}.")
    return min(range(len(known)), key=lambda at: abs(known[at] - q))
