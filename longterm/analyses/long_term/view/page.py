"""The report of an analysis."""

import platform
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from itertools import groupby
from typing import Any

from longterm.analyses.long_term.inputs import Inputs
from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view import answer as answer_wording
from longterm.analyses.long_term.view import design_methods as design_wording
from longterm.analyses.long_term.view import evidence_tables
from longterm.analyses.long_term.view import responses as response_wording
from longterm.analyses.long_term.view.assumptions import assumptions_and_sources
from longterm.analyses.long_term.view.figures import ResponseFigures
from longterm.analyses.site import view as site_wording
from longterm.analyses.site.page import climate
from longterm.output import wording
from longterm.output.page import images, page_of
from longterm.output.wording import Document, Shown

LIBRARIES = ("numpy", "scipy", "numba", "openturns")  # those that bear on the numbers
MOST_FILES = 60  # on the page


def render(findings: LongTermResult, results: Document, results_hash: str) -> str:
    assumptions, sources = assumptions_and_sources(findings)
    return page_of(
        "report.html.j2",
        results=results,
        kind=findings.inputs.kind,
        overall=answer_wording.overall(results),
        answers=list(_answers(results)),
        note=wording.interval_note(results),
        checks=wording.check_rows(results),
        design_note=design_wording.note(results),
        method=site_wording.METHODS[findings.settings.contour],
        site=climate(findings.site, results["environment"]),
        responses=[_response(findings, name, response) for name, response in results["responses"].items()],
        tables=list(_study_tables(findings.inputs)),
        files=findings.inputs.files[:MOST_FILES],
        more_files=len(findings.inputs.files[MOST_FILES:]),
        results_hash=results_hash,
        software=", ".join(_software()),
        assumptions=assumptions,
        sources=sources,
    )


def _software() -> Iterator[str]:
    """Python and the libraries, each with its version."""
    yield f"Python {platform.python_version()}"
    for name in LIBRARIES:
        with suppress(PackageNotFoundError):  # openturns has no wheel for some systems
            yield f"{name} {version(name)}"


def _answers(results: Document) -> Iterator[dict[str, Any]]:
    for name, response in results["responses"].items():
        for level in response["levels"]:
            customary = answer_wording.Customary.at(level, Shown.for_response(response))
            yield {
                "response": wording.response_name(name, response),
                "level": wording.level_name(level),
                "verdict": customary.verdict if customary else "undecided",
                "words": answer_wording.answer(level, response, results["confidence"]),
                "warnings": answer_wording.warnings_of(name, level, results["warnings"]),
            }


def _response(findings: LongTermResult, name: str, document: Document) -> dict[str, Any]:
    shown, drawn = Shown.for_response(document), ResponseFigures(name, document, findings)
    places = range(len(document["levels"]))
    levels = [
        {
            "name": wording.level_name(level),
            "advice": response_wording.advice(level, shown),
            "has_form": "inverse_form" in level["methods"],
            "methods": response_wording.method_rows(level, shown),
            "designs": design_wording.level_rows(level, shown),
        }
        for level in document["levels"]
    ]
    return {
        "label": shown.label(wording.response_name(name, document)),
        "levels": levels,
        "tables": evidence_tables.tables(document),
        "plots": {
            "worst": images(drawn.worst_sea_state(), drawn.runs()),
            "gumbel": images(*map(drawn.gumbel_paper, places)),
            "long_term": images(drawn.long_term_curve(), drawn.matching_percentile()),
            "contributions": images(*map(drawn.contributions, places)),
            "uncertainty": images(drawn.uncertainty()),
            "waves": images(*map(drawn.design_wave, places)),
        },
    }


def _study_tables(inputs: Inputs) -> Iterator[dict[str, Any]]:
    """The items of a list would each repeat the keys that none of them sets."""
    for name, group in groupby(inputs.keys, lambda key: key.table):
        keys, is_item = list(group), name.rpartition(".")[2].isdigit()
        unset = [] if is_item else [key.name for key in keys if not key.text]
        yield {"name": name, "set": [key for key in keys if key.text], "unset": unset}
