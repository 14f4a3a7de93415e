"""The wave climate's part of a report, and the page of `longterm contour`."""

from collections.abc import Sequence
from typing import Any

from longterm.analyses.long_term.view import figures
from longterm.analyses.site import view as site_wording
from longterm.analyses.site.analysis import Site
from longterm.output.page import images, page_of
from longterm.output.wording import Document

POINTS_IN_A_ROW = 15  # which a printed page holds


def climate(site: Site, environment: Document, *, with_record: bool = True) -> dict[str, Any]:
    methods = dict.fromkeys(line.method for line in site.contours)
    checks = figures.hs_quantiles, figures.period_quantiles, figures.extreme_hs, figures.oscillator_errors
    return {
        "name": site.part_name,
        "record": site_wording.record_rows(environment["records"]) if site.evidence and with_record else {},
        "model": site_wording.model_rows(environment),
        "has_dependence": isinstance(environment.get("period", {}).get("log_mean"), list),
        "check_tables": site_wording.check_tables(environment),
        "check_plots": images(*(check(site) for check in checks)),
        "contour_plots": images(*(figures.contours(site, method) for method in methods)),
    }


def render_contours(results: Document, sites: Sequence[Site]) -> str:
    """`sites` is the whole climate, and then each part of it."""
    sections = [
        {
            **climate(site, document["environment"], with_record=document is results),
            "contours": [
                {
                    "heading": site_wording.contour_heading(contour),
                    "tables": _folded(site_wording.design_point_rows(contour, results["period_kind"])),
                }
                for contour in document["contours"]
            ],
        }
        for site, document in zip(sites, [results, *results["parts"]], strict=True)
    ]
    return page_of("contours.html.j2", results=results, sites=sections, split=site_wording.part_rows(results))


def _folded(rows: site_wording.Rows) -> list[site_wording.Rows]:
    starts = range(1, len(rows[0]), POINTS_IN_A_ROW)
    return [[[row[0], *row[start : start + POINTS_IN_A_ROW]] for row in rows] for start in starts]
