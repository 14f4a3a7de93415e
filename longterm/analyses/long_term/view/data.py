"""The CSV tables of a long-term analysis. A figure is drawn from the same rows as its table."""

from collections.abc import Callable, Iterator

import numpy as np

from longterm.analyses.long_term.result import LongTermResult
from longterm.analyses.long_term.view.tables import cases, design_methods
from longterm.analyses.site import documents as site_documents
from longterm.analyses.site.view.data import contour_files, figure_files
from longterm.output.model import DataTable, Row
from longterm.output.wording import Document, value_and_ends
from reliability.design_methods.design_wave import DesignWave
from reliability.extremes.gumbel import plotting_positions
from reliability.results import LevelResult

CASE = ("response", "unit", "q")
METHOD = ("method", "setting", "value", "low", "high", "error", "matching_setting", "ratio", "ratio_low", "ratio_high")
CELL = ("hs_low", "hs_high", "tp_low", "tp_high")


def files(result: LongTermResult, document: Document) -> dict[str, DataTable]:
    """Every table is always written, so none is left over from another study."""
    site = result.site
    values = design_values(document)
    contours = [site_documents.contour(site, line) for line in site.contours]
    hashes = [(file.name, file.role, file.sha256) for file in result.inputs.files]
    return {
        "design_values.csv": DataTable(list(values[0]), [row.values() for row in values]),
        "methods.csv": DataTable([*CASE, *METHOD], _methods(document)),
        **contour_files({"": contours}, site.climate.joint.kind, labelled=False),
        "exceedance.csv": DataTable(["response", "unit", "value", "q"], _curves(document)),
        "contributions.csv": DataTable(["response", "q", *CELL, "share"], _contributions(result)),
        "runs.csv": DataTable(["purpose", "hs", "tp", "seed", *result.responses], _runs(result)),
        "study_keys.csv": DataTable(["key", "value", "source"], _keys(result)),
        "file_hashes.csv": DataTable(["file", "role", "sha256"], hashes),
        **figure_files([site]),
        "figure_worst_sea_state.csv": DataTable([*CASE, "hs", "tp", "median"], _by_case(result, along_contour)),
        "figure_gumbel_paper.csv": DataTable(
            [*CASE, "series", "percentile", "value", "low", "high"], _by_case(result, gumbel_paper)
        ),
        "figure_design_wave.csv": DataTable([*CASE, "period", "value"], _by_case(result, _tried_waves)),
    }


def _keys(result: LongTermResult) -> Iterator[Row]:
    """A negative number goes as a number, so that it is not taken for a formula."""
    for key in result.inputs.keys:
        source = "given" if key.is_given else "default" if key.text else "not set"
        yield f"{key.table}.{key.name}", float(key.text) if key.text.startswith("-") else key.text, source


def design_values(results: Document) -> list[Document]:
    rows = []
    for name, response, level in cases(results):
        contour, sources = level["contour"], level["uncertainty"] or {}
        row = {"response": name, "unit": response["unit"], **{key: level[key] for key in ("q", "return_period", "hs")}}
        row |= _columns("long_term", level["long_term"])
        row |= _columns("equivalent_percentile", contour["equivalent_percentile"])
        row |= _columns("factor", contour["factor"])
        row |= {f"worst_{key}": (contour["worst"] or {}).get(key) for key in ("hs", "tp")}
        row |= _columns("median", contour["median"])
        for fraction, value in contour["percentiles"].items():
            row |= _columns(f"percentile_{fraction}", value)
        row |= {f"half_width_{source}": sources.get(source) for source in ("runs", "record", "model")}
        rows.append(row | {"extreme": response["extreme"]} | _design_columns(level))
    return rows


def _design_columns(level: Document) -> dict[str, float | None]:
    row: dict[str, float | None] = {}
    if storm := level["design_storm"]:
        row["design_storm_tp"] = (storm["worst"] or {}).get("tp")
    if wave := level["design_wave"]:
        row |= {"design_wave_height": wave["height"]["value"], "design_wave_period": wave["period"]}
    for name, _, each in design_methods(level):
        row |= _columns(name, each)
    return row


def _columns(name: str, estimate: Document) -> dict[str, float | None]:
    value, low, high = value_and_ends(estimate)
    return {name: value, f"{name}_low": low, f"{name}_high": high}


def _methods(results: Document) -> Iterator[Row]:
    for name, response, level in cases(results):
        case = name, response["unit"], level["q"]
        for method, each in {"long_term": level["long_term"], **level["methods"], **level["corrections"]}.items():
            error = each["error"]["value"] if method in level["corrections"] else each.get("error")
            numbers = each.get("setting"), *value_and_ends(each), error, each.get("matching_setting")
            yield *case, method, *numbers, None, None, None
        for method, _, each in design_methods(level):
            ratio = value_and_ends(each["ratio"])
            yield *case, method, None, *value_and_ends(each), each["error"]["value"], None, *ratio


def _tried_waves(result: LongTermResult, name: str, level: LevelResult) -> Iterator[Row]:
    if isinstance(level.wave, DesignWave):
        yield from ((period, result.sign(name) * value) for period, value in level.wave.tried.items())


def _curves(results: Document) -> Iterator[Row]:
    for name, response in results["responses"].items():
        yield from ((name, response["unit"], *point) for point in zip(*response["curve"].values(), strict=True))


def _contributions(result: LongTermResult) -> Iterator[Row]:
    for name, response in result.responses.items():
        for each in response.levels:
            if not (cells := each.contributions):
                continue
            for i, j in np.argwhere(cells.shares >= 1e-6):
                limits = *cells.hs_edges[i : i + 2], *cells.tp_edges[j : j + 2]
                yield name, each.level.q, *limits, cells.shares[i, j]


def _runs(result: LongTermResult) -> Iterator[Row]:
    """A failed run has NaN, and one that is still to run is left empty."""
    runs, lost = result.runs, iter(result.lost)
    columns = (runs.cases.purposes, runs.cases.states.hs, runs.cases.states.tp, runs.seeds, *runs.values.values())
    for purpose, hs, tp, seed, *values in zip(*(column.tolist() for column in columns), strict=True):
        gap = "NaN" if np.isnan(values).any() and next(lost).reason else None
        yield purpose, hs, tp, seed or None, *(gap if np.isnan(value) else value for value in values)


def _by_case(
    result: LongTermResult, rows: Callable[[LongTermResult, str, LevelResult], Iterator[Row]]
) -> Iterator[Row]:
    for name, response in result.responses.items():
        for level in response.levels:
            yield from ((name, result.units[name], level.level.q, *row) for row in rows(result, name, level))


def along_contour(result: LongTermResult, name: str, level: LevelResult) -> Iterator[Row]:
    """Hs, Tp and the median extreme. The analysis holds a minimum as its negative, which the sign turns back."""
    if along := level.along:
        yield from zip(along.hs, along.tp, result.sign(name) * along.median, strict=True)


def gumbel_paper(result: LongTermResult, name: str, level: LevelResult) -> Iterator[Row]:
    """The model's percentiles and the runs. A short run's plotting position is that of a whole sea state."""
    sign = result.sign(name)
    for fraction, point in level.comparison.distribution.items():
        signed = point.times(sign)
        yield "model", fraction, signed.value, *(signed.interval or (None, None))
    if fit := level.fit:
        positions = plotting_positions(len(fit.maxima)) ** result.settings.runs_per_state
        for position, value in zip(positions, sign * fit.maxima, strict=True):
            yield "runs", position, value, None, None
