"""Each figure of an analysis: how it is drawn, what it shows, and which files hold its numbers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from matplotlib.axes import Axes

from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import response_plots, result_plots
from longterm.analyses.long_term.view.figure_numbers import Case, cases
from longterm.analyses.site import plots as site_plots
from longterm.analyses.site.analysis import Evidence, Site
from longterm.output.figures.drawing import Drawing
from longterm.output.wording import Document, Shown, response_name


def contours(site: Site, method: str) -> Drawing:
    files = ["contours.csv", *["contour_bands.csv"] * bool(site.climate.resamples)]
    files += ["figure_record.csv", "figure_outside.csv"] * bool(site.evidence)
    caption = "The contours" + ", over the record" * bool(site.evidence)
    return Drawing(lambda axes: site_plots.record_and_contours(axes, site, method), caption, tuple(files))


def _of_fit(site: Site, draw: Callable[[Axes, Site, Evidence], None], caption: str, file: str) -> Drawing | None:
    evidence = site.evidence
    return Drawing(lambda axes: draw(axes, site, evidence), caption, (file,)) if evidence else None


def hs_quantiles(site: Site) -> Drawing | None:
    return _of_fit(site, site_plots.hs_quantiles, "Recorded and fitted Hs", "figure_hs_quantiles.csv")


def period_quantiles(site: Site) -> Drawing | None:
    caption = "Recorded and fitted periods, which agree on the diagonal"
    return _of_fit(site, site_plots.period_quantiles, caption, "figure_period_quantiles.csv")


def extreme_hs(site: Site) -> Drawing | None:
    caption = "Hs by return period, from all sea states and from the peaks of storms"
    has_storms = site.evidence and site.evidence.storms
    return _of_fit(site, site_plots.extreme_hs, caption, "figure_extreme_hs.csv") if has_storms else None


def oscillator_errors(site: Site) -> Drawing | None:
    caption = "The response of oscillators over the model, against that over the record"
    return _of_fit(site, site_plots.oscillator_errors, caption, "figure_oscillators.csv")


@dataclass(frozen=True)
class ResponseFigures:
    """Each is None where there is nothing to draw. Stored results have no `findings`, and so fewer figures."""

    name: str
    document: Document
    findings: LongTermResult | None = field(default=None, repr=False)

    @cached_property
    def _axis(self) -> tuple[str, Shown]:
        return response_name(self.name, self.document), Shown.for_response(self.document)

    @cached_property
    def _cases(self) -> list[Case]:
        return cases(self.findings, self.name) if self.findings else []

    def _of_document(self, draw: Callable[[Axes, str, Document], None], caption: str, *files: str) -> Drawing:
        return Drawing(lambda axes: draw(axes, self.name, self.document), caption, files)

    def long_term_curve(self) -> Drawing | None:
        caption = "The long-term curve, with the contour method's values at each level"
        drawing = self._of_document(result_plots.long_term_curve, caption, "exceedance.csv", "design_values.csv")
        return drawing if self.document["curve"]["q"] else None

    def matching_percentile(self) -> Drawing | None:
        caption = "The percentile that gives the long-term value, against the customary one"
        files = "design_values.csv", "methods.csv"
        has_one = any(each["contour"]["equivalent_percentile"]["value"] is not None for each in self.document["levels"])
        return self._of_document(result_plots.matching_percentile, caption, *files) if has_one else None

    def uncertainty(self) -> Drawing | None:
        caption = "What each source adds to the uncertainty"
        has_some = any((level["uncertainty"] or {}).get("largest") for level in self.document["levels"])
        return self._of_document(result_plots.uncertainty, caption, "design_values.csv") if has_some else None

    def design_wave(self, at: int) -> Drawing | None:
        level, caption = self.document["levels"][at], "The steady response in the design wave, by its period"
        if not (level["design_wave"] or {}).get("tried"):
            return None
        files = "figure_design_wave.csv", "design_values.csv"
        return Drawing(lambda axes: result_plots.design_wave(axes, self.name, self.document, level), caption, files)

    def worst_sea_state(self) -> Drawing | None:
        if not (found := [case for case in self._cases if case.result.along]):
            return None
        caption = "The median extreme in each sea state of a contour. A star marks the worst"
        files = "figure_worst_sea_state.csv", "design_values.csv"
        return Drawing(lambda axes: response_plots.worst_sea_state(axes, found, *self._axis), caption, files)

    def runs(self) -> Drawing | None:
        if not ((findings := self.findings) and findings.runs):
            return None
        caption, files = "Every run, among the contours", ("runs.csv", "contours.csv")
        return Drawing(lambda axes: response_plots.run_map(axes, findings, self.name, *self._axis), caption, files)

    def gumbel_paper(self, at: int) -> Drawing | None:
        if not (self.findings and (case := self._cases[at]).result.comparison.distribution):
            return None
        caption, confidence = "The extremes in the worst sea state, on Gumbel paper", self.findings.settings.confidence
        caption += ". The long-term value crosses the model at the matching percentile" * bool(case.result.along)
        files = "figure_gumbel_paper.csv", "design_values.csv"
        return Drawing(lambda axes: response_plots.gumbel_paper(axes, case, *self._axis, confidence), caption, files)

    def contributions(self, at: int) -> Drawing | None:
        if not (self.findings and (result := self._cases[at].result).contributions):
            return None
        caption, site = "The sea states in which the long-term value is passed", self.findings.site
        files = "contributions.csv", "contours.csv", "design_values.csv"
        return Drawing(lambda axes: response_plots.contribution_map(axes, result, site), caption, files)
