"""Read a scatter table: how often each class of Hs occurs with each class of period."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.screening import HIGHEST_HS, LONGEST_PERIOD
from environment.io.scatter.cells import Entries, grids
from environment.io.scatter.classes import read_classes, spans_of, units_in
from environment.io.scatter.list import may_be_list, read_list
from environment.io.scatter.matrix import read_matrix, refuse_bare_corner
from environment.io.scatter.words import check_period_label, mark_of, metres_per_unit, period_kind_of
from environment.io.tables.workbook import SHEET_OPTION
from environment.spectra.periods import PeriodKind
from environment.steepness import BREAKING_STEEPNESS, steepness


@dataclass(frozen=True, kw_only=True)
class ScatterTable:
    hs_edges: Array
    """Metres, ascending; one more than the rows of `counts`. The first may be 0."""
    period_edges: Array
    """Seconds, ascending; one more than the columns of `counts`. The first may be 0."""
    counts: Array
    """As in the file: counts, percent, per mille or fractions."""
    period_kind: PeriodKind
    files: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(diagnostic.message for diagnostic in self.diagnostics)

    def filled_classes(self) -> tuple[Array, Array, Array]:
        """The middle Hs and period of each cell that is not empty, and its entry."""
        i, j = np.nonzero(self.counts)
        hs, period = ((edges[1:] + edges[:-1]) / 2 for edges in (self.hs_edges, self.period_edges))
        return hs[i], period[j], self.counts[i, j]


def read_scatter(path: Path, *, period_kind: PeriodKind | None = None, sheet: str | None = None) -> ScatterTable | None:
    """The scatter table in a file, or None if the file holds something else or cannot be read."""
    tried = []
    for grid in grids(path, sheet, is_worth_reading=may_be_list):
        if entries := read_list(grid) or read_matrix(grid):
            if len(grid.sheets) > 1:
                names = ", ".join(map(repr, grid.sheets))
                raise InputError(f"{path}: has a scatter table among the sheets {names}. Choose with {SHEET_OPTION}.")
            return _table(path, entries, period_kind)
        tried.append(grid)
    for grid in tried:
        refuse_bare_corner(grid)
    return None


def _table(path: Path, entries: Entries, given: PeriodKind | None) -> ScatterTable:
    titles, is_sparse = entries.titles, entries.is_sparse
    kind = period_kind_of(path, entries.period_labels, titles, given)
    hs = read_classes(entries.hs, mark=mark_of("hs", entries.hs_labels, titles), is_sparse=is_sparse)
    period = read_classes(entries.period, mark=mark_of("period", entries.period_labels, titles), is_sparse=is_sparse)
    hs_edges = hs.edges * metres_per_unit(path, entries.hs_labels + units_in(entries.hs.cells), titles)
    counts = np.zeros((hs.edges.size - 1, period.edges.size - 1))
    np.add.at(counts, (hs.positions, period.positions), entries.counts)
    warnings = entries.warnings + hs.warnings + period.warnings
    warnings += _check_open_classes(entries, hs_edges, period.edges)
    warnings += _check_counts(path, entries, counts)
    warnings += _check_impossible(path, hs_edges, period.edges, counts)
    warnings += check_period_label(entries.period_labels, kind)
    return ScatterTable(
        hs_edges=hs_edges,
        period_edges=period.edges,
        counts=counts,
        period_kind=kind,
        files=(path.name,),
        diagnostics=tuple(warning.prefixed(f"{path.name}: ") for warning in warnings),
    )


def _check_open_classes(entries: Entries, hs_edges: Array, period_edges: Array) -> Iterator[Diagnostic]:
    for labels, end in ((entries.hs, f"{hs_edges[-1]:g} m"), (entries.period, f"{period_edges[-1]:g} s")):
        spans = spans_of(labels)
        top = max(spans)
        if math.isinf(top.high) and entries.counts[[one == top for one in spans]].any():
            yield Diagnostic(
                "scatter-open-class",
                f"the class {labels.cells[spans.index(top)]!r} of {labels.name} is open and not empty, and was taken "
                f"to end at {end}. If it holds higher values, the extremes come out too low. Give its true classes.",
            )


def _check_counts(path: Path, entries: Entries, counts: Array) -> Iterator[Diagnostic]:
    """A cumulative table never turns along Hs, or never along the period."""
    steps = [np.diff(counts, axis=axis) for axis in (0, 1) if counts.shape[axis] > 2]
    rises = any((step >= 0).all() and step.any() for step in steps)
    falls = any((step <= 0).all() and step.any() for step in steps)
    words = " ".join(entries.titles + entries.hs_labels).casefold()
    are_limits = any(all(label[:1] in "<>≤≥" for label in axis.cells) for axis in (entries.hs, entries.period))
    if (rises or falls) and (are_limits or re.search("cumul|exceed", words)):
        raise InputError(f"{path}: the table is cumulative. Give how often each class itself occurs.")
    if rises:
        yield Diagnostic(
            "scatter-cumulative", "the cells only grow from class to class. Check that the table is not cumulative."
        )
    total = entries.counts.sum()
    whole = 1 if total < 1.5 else 100 if entries.is_percent and total < 150 else total
    if abs(total / whole - 1) > 0.01:
        yield Diagnostic(
            "scatter-total",
            f"the cells add up to {total:.4g}, not {whole}. Check that no class is lost: they are taken as the whole.",
        )


def _check_impossible(path: Path, hs_edges: Array, period_edges: Array, counts: Array) -> list[Diagnostic]:
    """Judges each class by its mildest corner. This is what shows swapped axes or a wrong unit."""
    hs = hs_edges[:-1, None]
    too_steep = steepness(hs, period_edges[1:]) > BREAKING_STEEPNESS
    share = counts[too_steep | (hs > HIGHEST_HS) | (period_edges[:-1] > LONGEST_PERIOD)].sum() / counts.sum()
    problem = (
        f"{100 * share:.3g}% of the table is impossibly high, long or steep. Check its axes and units: 'Hs (m)\\Tp' "
        "in the corner means Hs down the side, and 'Tp\\Hs (ft)' means Hs across the top, in feet."
    )
    if share > 0.05:
        raise InputError(f"{path}: {problem}")
    return [Diagnostic("impossible-sea-states", problem)] if share else []
