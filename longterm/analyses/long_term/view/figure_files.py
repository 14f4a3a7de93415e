"""The CSV files that hold the numbers of the figures. Each is always written, so none is left from another study."""

from collections.abc import Iterator, Sequence

from environment.common.progress import stage
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import figure_numbers as numbers
from longterm.analyses.long_term.view.figure_numbers import Row
from longterm.analyses.long_term.view.tables import csv_text
from longterm.analyses.site.analysis import Site
from longterm.output.wording import Document

_OF_A_SITE = {
    "figure_record.csv": (numbers.record, ["hs_low", "hs_high", "period_low", "period_high", "count"]),
    "figure_outside.csv": (numbers.outside, ["method", "hs", "period"]),
    "figure_hs_quantiles.csv": (numbers.hs_quantiles, ["series", "share_above", "hs", "hs_low", "hs_high"]),
    "figure_period_quantiles.csv": (numbers.period_quantiles, ["least_hs", "fraction", "record", "model"]),
    "figure_extreme_hs.csv": (numbers.extreme_hs, ["series", "return_period", "hs", "hs_low", "hs_high"]),
    "figure_oscillators.csv": (numbers.oscillators, ["natural_period", "record", "model", "error"]),
}
_OF_A_CASE = {
    "figure_worst_sea_state.csv": (numbers.along_contour, ["hs", "tp", "median"]),
    "figure_gumbel_paper.csv": (numbers.gumbel_paper, ["series", "percentile", "value", "low", "high"]),
}
_CASE = ["response", "unit", "q"]


def site_files(sites: Sequence[Site]) -> dict[str, str]:
    """`sites` is the whole climate, and then any parts of it."""
    fitted = [(site, site.evidence) for site in sites if site.evidence]
    return {
        name: csv_text([*header, "part"], ((*row, each[0].part_name) for each in fitted for row in rows(*each)))
        for name, (rows, header) in _OF_A_SITE.items()
    }


@stage("writing the tables")
def response_files(findings: LongTermResult, results: Document) -> dict[str, str]:
    cases = [
        ((name, findings.units[name], case.result.level.q), case)
        for name in findings.responses
        for case in numbers.cases(findings, name)
    ]
    files = {
        name: csv_text([*_CASE, *header], ((*labels, *row) for labels, case in cases for row in rows(case)))
        for name, (rows, header) in _OF_A_CASE.items()
    }
    return files | {"figure_design_wave.csv": csv_text([*_CASE, "period", "value"], _waves(results))}


def _waves(results: Document) -> Iterator[Row]:
    for name, response in results["responses"].items():
        for level in response["levels"]:
            if tried := (level["design_wave"] or {}).get("tried"):
                points = zip(tried["period"], tried["value"], strict=True)
                yield from ((name, response["unit"], level["q"], *point) for point in points)
