"""Contours of a study's environment or of records, whole or part by part, with no structure."""

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from threadpoolctl import threadpool_limits

from environment.common.progress import stage, tracked
from environment.contours.curves import ContourMethod
from environment.diagnostics import Diagnostic, as_keys
from environment.errors import InputError
from environment.fit.joint import RESAMPLES
from environment.fit.parts import Part
from environment.io.records import Record
from environment.probability import Level
from longterm import __version__
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.analysis import Site, read_site, site_of
from longterm.analyses.site.documents import DESIGN_POINTS
from longterm.folder.earlier_results import replacing
from longterm.folder.ownership import DOCUMENT_FORMATS
from longterm.folder.writing import CONTOUR_FILES
from longterm.output.wording import Document
from longterm.study.analysis.keys import MOST_LEVELS
from longterm.study.loading import Study, StudySource, load_study
from longterm.study.reading.table import suggestion

CONTOURS_FORMAT = DOCUMENT_FORMATS["contours.json"]
SEASONS = ((12, 1, 2), (3, 4, 5), (6, 7, 8), (9, 10, 11))
SECTORS = 8
MOST_SECTORS, MOST_POINTS, FEWEST_RESAMPLES, MOST_RESAMPLES = 36, 181, 40, 10_000


def contours(
    study: StudySource,
    *,
    return_periods: Sequence[float] = (),
    methods: str | Sequence[str] = (),
    by: str | None = None,
    sectors: int | None = None,
    points: int = DESIGN_POINTS,
    resamples: int = RESAMPLES,
    out: str | os.PathLike[str] | None = None,
) -> Document:
    """The environmental contours of a study's wave climate, with the checks of its fit.

    Parameters
    ----------
    study
        The path of a study file, or its tables as a dict. Only ``[environment]`` is needed.
    return_periods
        In years. By default, the study's own levels.
    methods
        "iform", "isorm", "highest-density" or "direct-sampling". By default, the study's own.
    by, sectors
        "season", "month" or "sector" adds a fit for each. There are 8 sectors by default.
    points
        The number of design points on each contour.
    resamples
        The number of refits to resampled records, for the bands. 0 gives no bands.
    out
        A folder for a report and CSV tables.

    Returns
    -------
    dict
        What ``longterm contour --json`` prints. Hs is in m, and periods are in s.

    Examples
    --------
    >>> found = contours({"environment": {"records": "hindcast.csv"}}, return_periods=[100])  # doctest: +SKIP
    >>> found["contours"][0]["max_hs"]["value"]  # doctest: +SKIP
    """
    with _replacing(out):
        return _contours(load_study(study), return_periods, methods, by, sectors, points, resamples, out)


def record_contours(environment: dict[str, Any], return_periods: Sequence[float], **options: Any) -> Document:
    """As `contours`, with no study. A sea state lasts one step of the record, if that is a usual length for one."""
    with _replacing(options["out"]):
        return _contours(load_study({"environment": environment}), return_periods, is_bare=True, **options)


@stage("finding contours")
def _contours(
    study: Study,
    return_periods: Sequence[float],
    methods: str | Sequence[str],
    by: str | None,
    sectors: int | None,
    points: int,
    resamples: int,
    out: str | os.PathLike[str] | None,
    is_bare: bool = False,
) -> Document:
    levels = [*map(Level.from_return_period, return_periods)] or [*study.analysis.build().levels]
    chosen = _methods([methods] if isinstance(methods, str) else methods) or [study.analysis.contour]
    parts = _parts(study, by, sectors)
    _require_range("the number of return periods", len(levels), 1, MOST_LEVELS)
    _require_range("points", points, 1, MOST_POINTS)
    _require_range("resamples, unless 0,", resamples or FEWEST_RESAMPLES, FEWEST_RESAMPLES, MOST_RESAMPLES)
    with threadpool_limits(1, "blas"):  # the last digits are then the same on any core count
        if is_bare:
            keys = study.environment
            source = keys.read_records(study.folder)
            step = source.step_hours if isinstance(source, Record) else None
            if step and 0.5 <= step <= 6 and not keys.given("state_hours"):
                study = replace(study, environment=keys.model_copy(update={"state_hours": step}))
            whole = site_of(study, source, keys.part, levels, methods=chosen, resamples=resamples)
        else:
            whole = read_site(study, levels, methods=chosen, resamples=resamples)
        sites, warnings = _split(study, whole, parts, chosen, resamples)
    document = {
        "format": CONTOURS_FORMAT,
        "version": __version__,
        "title": study.title,
        **_document(whole, points),
        "period_kind": whole.climate.joint.kind,
        "confidence": whole.confidence,
        "seed": study.analysis.seed,
        "parts": [_document(site, points) for site in sites],
        **as_keys([*whole.warnings, *warnings]),
    }
    if out is not None:
        from longterm.analyses.site.view.report import report
        from longterm.output.writers.files import write_view

        write_view(report(document, [whole, *sites]), Path(out))
    return document


def _require_range(name: str, value: int, least: int, most: int) -> None:
    if not (isinstance(value, int) and least <= value <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, got {value}.")


def _methods(names: Sequence[str]) -> list[ContourMethod]:
    known = {method: method for method in get_args(ContourMethod)}
    for name in names:
        if str(name).lower() not in known:
            raise InputError(f"unknown contour method '{name}'. {suggestion(str(name), known)}")
    return list(dict.fromkeys(known[name.lower()] for name in names))


def _parts(study: Study, by: str | None, sectors: int | None) -> list[Part]:
    whole, by = study.environment.part, by and str(by).lower()
    if sectors is not None and by != "sector":
        raise InputError("sectors is the number of parts for --by sector. Add that, or leave it out.")
    if by is None:
        return []
    if by not in ("season", "month", "sector"):
        raise InputError(f"cannot split by '{by}'. {suggestion(by, ('season', 'month', 'sector'))}")
    if not study.environment.records or (whole.sector_deg if by == "sector" else whole.months):
        raise InputError(f"a split by {by} needs records that are not already narrowed to one {by}.")
    if by != "sector":
        return [replace(whole, months=months) for months in (SEASONS if by == "season" else zip(range(1, 13)))]
    count = SECTORS if sectors is None else sectors
    _require_range("sectors", count, 2, MOST_SECTORS)
    edges = [360 * (index - 0.5) / count % 360 for index in range(count)]
    return [replace(whole, sector_deg=(edges[index], edges[(index + 1) % count])) for index in range(count)]


def _split(
    study: Study, whole: Site, parts: Sequence[Part], methods: Sequence[ContourMethod], resamples: int
) -> tuple[list[Site], list[Diagnostic]]:
    """A part with too few sea states is left out, with a warning."""
    if not (parts and whole.evidence):
        return [], []
    sites, faults = [], []
    source, everything = whole.evidence.source, whole.evidence.whole or whole.climate
    meaning = "in each part, q is the chance of exceedance in that part alone. Over all parts the chances add up."
    warnings = [Diagnostic("part-of-climate", meaning)]
    for part in tracked(parts, "fitting the record", "parts"):
        try:
            site = site_of(study, source, part, whole.levels, methods=methods, resamples=resamples, whole=everything)
        except InputError as error:
            faults.append(error)
            warnings.append(Diagnostic("part-not-fitted", f"{part.name} has no contours: {error}"))
        else:
            sites.append(site)
            warnings += [each.prefixed(f"{part.name}: ") for each in site.warnings if each not in whole.warnings]
    if not sites:
        raise faults[0]
    return sites, warnings


def _document(site: Site, points: int) -> Document:
    return {
        "contours": [site_documents.contour(site, line, points) for line in site.contours],
        "environment": site_documents.environment(site),
    }


def _replacing(out: str | os.PathLike[str] | None) -> AbstractContextManager[object]:
    if out is None:
        return nullcontext()
    if Path(out, "results.json").exists():
        raise InputError(f"{out} holds the results of a run, whose report this would replace. Choose another folder.")
    return replacing(Path(out), CONTOUR_FILES)
