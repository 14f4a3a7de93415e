"""The report's plots, on matplotlib axes."""

import inspect
import os
from collections.abc import Callable, Mapping
from functools import partial
from math import isclose
from typing import Any

from matplotlib.axes import Axes

from environment.errors import InputError
from longterm.analyses.compare.view import figures as compare_figures
from longterm.analyses.long_term.result import LongTermResult, Results, open_results
from longterm.analyses.long_term.view.figures import analysed, stored
from longterm.analyses.short_term.view import figures as line_figures
from longterm.analyses.site.view import figures as site_figures
from longterm.analyses.sweep.view import figures as sweep_figures
from longterm.output.model import Figure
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
        lines, kind, confidence = results["contours"], results["period_kind"], results["confidence"]
        return _on(ax, partial(site_figures.draw_contours, lines=lines, kind=kind, confidence=confidence))
    result = _result(results)
    return _drawn(ax, site_figures.contours(result.site, result.settings.contour))


def hs_quantiles(results: Results, *, ax: Axes | None = None) -> Axes:
    """The fitted distribution of Hs against the record's."""
    return _drawn(ax, site_figures.hs_quantiles(_result(results).site), _NO_RECORD)


def period_quantiles(results: Results, *, ax: Axes | None = None) -> Axes:
    """The model's quantiles of the period against the record's, in all seas and in the high ones."""
    return _drawn(ax, site_figures.period_quantiles(_result(results).site), _NO_RECORD)


def extreme_hs(results: Results, *, ax: Axes | None = None) -> Axes:
    """Hs by return period, from all sea states and from the peaks of storms."""
    return _drawn(ax, site_figures.extreme_hs(_result(results).site), "it needs a record with times and enough storms.")


def oscillator_errors(results: Results, *, ax: Axes | None = None) -> Axes:
    """The response of a bank of oscillators over the model, against that over the record."""
    return _drawn(ax, site_figures.oscillator_errors(_result(results).site), _NO_RECORD)


def worst_sea_state(results: Results, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The median extreme round each contour, with a star on the worst sea state."""
    return _drawn(ax, analysed.worst_sea_state(_analysed(results, response)), _NO_VALUE)


def runs(results: Results, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Every run's sea state and extreme, among the contours."""
    figure = analysed.runs(_analysed(results, response))
    return _drawn(ax, figure, "this kind of response is a closed form, with no runs.")


def gumbel_paper(
    results: Results, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The distribution in the worst sea state, which the long-term value crosses at the matching percentile."""
    chosen = _analysed(results, response)
    return _drawn(ax, analysed.gumbel_paper(chosen, _level(chosen, q)), "too few runs lie on this contour.")


def contributions(
    results: Results, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The share of the exceedances that arises in each cell of Hs and Tp."""
    chosen = _analysed(results, response)
    return _drawn(ax, analysed.contributions(chosen, _level(chosen, q)), _NO_VALUE)


def long_term_curve(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The annual exceedance probability by response, with the contour method's values."""
    return _drawn(ax, stored.long_term_curve(_response(results, response)), _NO_VALUE)


def matching_percentile(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The matching percentile and its interval at each level, against the customary one."""
    figure = stored.matching_percentile(_response(results, response))
    return _drawn(ax, figure, "no percentile matches. See the warnings.")


def uncertainty(results: _Stored, response: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The half-width of the long-term value from the runs, the record and the choice of model."""
    figure = stored.uncertainty(_response(results, response))
    return _drawn(ax, figure, "these results name no source of uncertainty.")


def design_wave(
    results: _Stored, response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """The steady response in the design wave, by its period."""
    chosen = _response(results, response)
    figure = stored.design_wave(chosen, _level(chosen, q))
    return _drawn(ax, figure, "there is no design wave. See analysis.design_wave.")


def gumbel_fit(fit: GumbelFit, *, label: str = "Maximum", ax: Axes | None = None) -> Axes:
    """A Gumbel fit on Gumbel paper, with its maxima and its band."""
    if not isinstance(fit, GumbelFit):
        raise InputError(f"pass what longterm.fit_gumbel returns, not a {type(fit).__name__}.")
    return _drawn(ax, analysed.gumbel_fit(fit, label))


def sweep(
    found: Mapping[str, Any], response: str | None = None, *, q: float | None = None, ax: Axes | None = None
) -> Axes:
    """A response in what `longterm.sweep` returns. An envelope has "limiting_hs" and "share_of_time"."""
    figures = sweep_figures.figures(_document(found, "rows", "sweep"))
    name = _chosen(response, dict.fromkeys(name for name, _ in figures), "response")
    levels = [level for each, level in figures if each == name and level]
    return _on(ax, figures[name, levels[_nearest(q, levels)] if levels else None].draw)


def comparison(found: Mapping[str, Any], figure: str = "spectra", *, ax: Axes | None = None) -> Axes:
    """A measured series against a calculated one, from what `longterm.compare` returns."""
    figures = compare_figures.figures(_document(found, "measured", "compare"))
    return _on(ax, figures[_chosen(figure, figures, "figure")].draw)


def _document(found: object, key: str, function: str) -> dict[str, Any]:
    if not (isinstance(found, Mapping) and key in found):
        raise InputError(f"pass the dict that longterm.{function} returns.")
    return dict(found)


def line_shape(found: Mapping[str, Any], *, ax: Axes | None = None) -> Axes:
    """A flexible riser at rest, from `longterm.inspect`; or with the area that it sweeps, from `longterm.simulate`."""
    return _on(ax, partial(line_figures.shape, static=_of_line(found, "line"), envelope=found.get("envelope")))


def line_envelope(found: Mapping[str, Any], quantity: str = "tension", *, ax: Axes | None = None) -> Axes:
    """The least, mean and greatest along a flexible riser, from `longterm.simulate` with ``envelope=True``."""
    envelopes = _of_line(found, "envelope")
    profile = envelopes[_chosen(quantity, envelopes, "quantity")]
    return _on(ax, partial(line_figures.envelope, profile=profile, name=quantity))


def line_loop(found: Mapping[str, Any], along: float | None = None, *, ax: Axes | None = None) -> Axes:
    """Moment against curvature at one place on a flexible riser, from `longterm.simulate` with ``envelope=True``."""
    loops = _of_line(found, "loops")
    if along is None:
        loop = max(loops, key=lambda each: max(each["curvature"]) - min(each["curvature"]))
    elif isinstance(along, int | float):
        loop = min(loops, key=lambda each: abs(each["along"] - along))
    else:
        raise InputError(f"along is a length from the line's bottom end, in m, got {along!r}.")
    return _on(ax, partial(line_figures.loop, series=loop))


def _of_line(found: object, key: str) -> Any:
    if not (isinstance(found, Mapping) and found.get("line") and found.get(key)):
        raise InputError("pass what longterm.simulate returns for a flexible riser, with envelope=True.")
    return found[key]


def _on(ax: Axes | None, draw: Callable[[Axes], None]) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").subplots()
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not a {type(ax).__name__}. Of a grid, pass one, as axes[0].")
    draw(ax)
    return ax


def _drawn(ax: Axes | None, figure: Figure | None, why_not: str = "") -> Axes:
    if figure is None:
        raise InputError(f"there is nothing to plot: {why_not}")
    return _on(ax, figure.draw)


def _result(results: object) -> LongTermResult:
    if not isinstance(results, Results):
        raise InputError("this plot needs more than results.json holds. Pass the Results that longterm.run returns.")
    return results._result


def _analysed(results: Results, name: str | None) -> analysed.AnalysedResponse:
    result, response = _result(results), _response(results, name)
    return analysed.AnalysedResponse(response.name, response.document, result)


def _response(results: _Stored, name: str | None) -> stored.Response:
    responses = (results.to_dict() if isinstance(results, Results) else open_results(results))["responses"]
    name = _chosen(name, responses, "response")
    return stored.Response(name, responses[name])


def _level(response: stored.Response, q: float | None) -> int:
    return _nearest(q, [level["q"] for level in response.levels])


def _chosen(name: str | None, known: Mapping[str, Any], what: str) -> str:
    if name is None and known:
        return next(iter(known))
    if not isinstance(name, str) or name not in known:
        raise InputError(f"there is no {what} {name!r}. {suggestion(str(name), known)}")
    return name


def _nearest(q: float | None, known: list[float]) -> int:
    """The 100-year level, which has q = 0.00995, answers to 0.01."""
    if q is None:
        return 0
    if not (isinstance(q, int | float) and any(isclose(q, each, rel_tol=0.01) for each in known)):
        raise InputError(f"there is no level with q = {q!r}. Choose from: {', '.join(f'{x:.3g}' for x in known)}.")
    return min(range(len(known)), key=lambda at: abs(known[at] - q))


_PARAMETERS = {
    "results": ("Results", "What `longterm.run` returns."),
    "found": ("dict", "What the function named above returns."),
    "fit": ("GumbelFit", "What `longterm.fit_gumbel` returns."),
    "response": ("str, optional", "The response's name. By default the first."),
    "q": ("float, optional", "The level's annual exceedance probability. By default the first."),
    "label": ("str, optional", "The name and unit of the maxima, for the axis."),
    "figure": ('{"spectra", "excerpt", "ranges", "damage", "directions", "planes"}', "The last two need x and y."),
    "quantity": ('{"tension", "curvature", "moment", "x", "z"}', "The quantity to draw."),
    "along": ("float, optional", "From the bottom end, m. The nearest kept place is taken; by default the most bent."),
    "ax": ("matplotlib.axes.Axes, optional", "The axes to draw on. By default those of a new figure."),
}
_STORED = "Results, dict or path", "What `longterm.run` returns, its `results.json`, or the folder that holds it."


def _numpydoc(plot: Callable[..., Axes]) -> str:
    """A plot's own words, and the sections that follow from its signature."""
    parameters = inspect.signature(plot).parameters
    lines = [inspect.getdoc(plot) or "", "", "Parameters", "----------"]
    for name, parameter in parameters.items():
        kind, meaning = _STORED if parameter.annotation == _Stored else _PARAMETERS[name]
        lines += [f"{name} : {kind}", f"    {meaning}"]
    lines += ["", "Returns", "-------", "matplotlib.axes.Axes", "    The axes drawn on."]
    example = f'longterm.plots.{plot.__name__}({next(iter(parameters))}).figure.savefig("plot.png")'
    return "\n".join([*lines, "", "Examples", "--------", "::", "", f"    {example}"])


for _name in __all__:
    globals()[_name].__doc__ = _numpydoc(globals()[_name])
