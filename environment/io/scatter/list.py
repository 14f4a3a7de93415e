"""The long form of a scatter table: a row for each class, with its Hs, its period and how often it occurs."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.names import is_wave_name
from environment.io.scatter.cells import HEAD_ROWS, Entries, Grid, Row, read_counts
from environment.io.scatter.classes import span, spans_of
from environment.io.scatter.totals import is_summary, is_total, require_total
from environment.io.scatter.words import Axis, axes_named, mark_of, plain
from environment.io.tables.cells import DATE, SEPARATORS, SPACES, are_units, is_comment, is_number, split_names, words
from environment.io.tables.table import Column, line_error, shown

_WEIGHT = re.compile(
    r"\b(counts?|prob|probabilit(y|ies)|occurr?[ae]nces?|occ|freq|frequency|percent|percentage|pct|per ?mille|weights?"
    r"|fraction|share|proportion|n?obs|observations|(number|no\.?) of|(hours|days) per)\b|^[(\[]?[%‰]"
)
_WEIGHT_OR_INDEX = re.compile(r"(n|p|num|number|hours|hrs|duration|total)( ?[(\[].*)?")
_NOT_WEIGHT = re.compile(r"\b(hz|rad|peak|wave freq\w*|humidity|ice|cloud|good)\b")
_CUMULATIVE = re.compile(r"\b(cum|exceed|nonexceed|cdf)")
_TIME_WORDS = {"time", "date", "datetime", "timestamp", "epoch", "day", "dd", "utc"}


def may_be_list(beginning: str) -> bool:
    lines = beginning.splitlines()[:HEAD_ROWS]
    headers = (split_names(line, separator) for line in lines if _has_weight_word(line) for separator in SEPARATORS)
    return any(_is_header(names) and _weight_columns(names) for names in headers)


def _has_weight_word(line: str) -> bool:
    return "%" in line or bool(_weight_columns(words(line)) or _WEIGHT.search(plain(line)))


def read_list(grid: Grid) -> Entries | None:
    for at, (row, below) in enumerate(pairwise(grid.head)):
        if sum(map(is_number, row.cells)) > 1 and not is_comment(row.text):
            return None
        names = split_names(row.text, SPACES) if grid.is_spaced else [row.cells[0].lstrip("#! "), *row.cells[1:]]
        if not _is_header(names):
            continue
        skip = 2 if are_units(below.cells) else 1
        first = next((other for other in grid.head[at + skip :] if not is_comment(other.text)), below)
        if any(map(DATE.match, first.cells)):
            return None
        if sum(span(cell) is not None for cell in first.cells) > 1:
            names = [f"{name} ({below.cell(i)})" if skip == 2 else name for i, name in enumerate(names)]
            return _entries(grid, names, at, at + skip)
    return None


def _is_header(names: Sequence[str]) -> bool:
    is_timed = any(_TIME_WORDS & set(words(name)) and not _WEIGHT.search(plain(name)) for name in names)
    waves = [name for name in names if len(axes_named(name)) == 1 or is_wave_name(name)]
    return len(names) > 2 and len(waves) > 1 and not is_timed


def _weight_columns(names: Sequence[str]) -> list[int]:
    """The surest first."""
    keys = [plain(name).strip() for name in names]
    sure = [at for at, key in enumerate(keys) if _WEIGHT.search(key) and not _NOT_WEIGHT.search(key)]
    found = sure + [at for at, key in enumerate(keys) if _WEIGHT_OR_INDEX.fullmatch(key) or _CUMULATIVE.search(key)]
    return sorted(found, key=lambda at: (bool(_CUMULATIVE.search(keys[at])), "count" not in keys[at]))


def _entries(grid: Grid, names: list[str], header: int, start: int) -> Entries | None:
    weights = _weight_columns(names)
    if not weights and len(names) > 3:
        return None
    everything = grid.rows()
    rows = [row for row in everything[start:] if not is_comment(row.text) and row.cells != everything[header].cells]
    weights = [at for at in weights if _WEIGHT.search(plain(names[at])) or not _is_index(rows, at)]
    weights = [at for at in weights if not _is_wave_frequency(names, rows, at)]
    if not weights:
        _refuse_unnamed_weights(grid, names, rows)
        return None
    weight = weights[0]
    if _CUMULATIVE.search(plain(names[weight])):
        raise InputError(f"{grid.path}: {names[weight]!r} is cumulative. Give how often each class itself occurs.")
    waves = [at for at, name in enumerate(names) if axes_named(name) and at not in weights]
    summaries = {row.line: row for row in rows if _is_summary_row(row, waves)}
    rows = [row for row in rows if row.line not in summaries]
    if not rows:
        raise InputError(f"{grid.path}: the scatter table has no classes, only summaries. Check the export.")
    width = max(at for at, name in enumerate(names) if name) + 1
    for row in rows:
        if len(row.cells) < width or any(row.cells[width:]):
            problem = f"the row {shown(row.text)} has {len(row.cells)} cells, not {width}. Mend or remove it."
            raise line_error(grid.path, row.line, problem)
    (hs, hs_at), (period, period_at) = (_classes(grid, names, rows, axis, weights) for axis in ("hs", "period"))
    cells = [row.cells[weight] for row in rows]
    counts = read_counts(grid.path, cells, hs.lines)
    for row in summaries.values():
        if is_total(row.text) and sum(span(cell) is not None for cell in row.cells) == 1:
            require_total(grid.path, row.line, row.cells[-1] if grid.is_spaced else row.cell(weight), counts)
    others = {
        name: [row.cells[at] for row in rows]
        for at, name in enumerate(names)
        if name and at not in (*hs_at, *period_at, *weights)
    }
    return Entries(
        hs=hs,
        period=period,
        counts=counts,
        hs_labels=[names[at] for at in hs_at],
        period_labels=[names[at] for at in period_at],
        titles=[row.text for row in everything[:header]],
        is_percent="%" in names[weight] + "".join(cells) or "percent" in plain(names[weight]),
        is_sparse=True,
        warnings=_check_repeats(hs, period, names[weight], others),
    )


def _is_summary_row(row: Row, waves: list[int]) -> bool:
    """A word such as "All" or "N" in another column may be a direction, so it is not enough."""
    return any(not span(row.cell(at)) for at in waves) and any(map(is_summary, row.cells))


def _is_index(rows: Sequence[Row], position: int) -> bool:
    values = [span(row.cell(position)) for row in rows]
    return all(one is not None and after is not None and one < after for one, after in pairwise(values))


def _is_wave_frequency(names: Sequence[str], rows: Sequence[Row], position: int) -> bool:
    """Whether a column is one over the period in every row."""

    def is_inverse(row: Row, at: int) -> bool:
        period, frequency = span(row.cell(at)), span(row.cell(position))
        return period is not None and frequency is not None and abs(period.high * frequency.high - 1) < 0.1

    periods = [at for at, name in enumerate(names) if axes_named(name) == ["period"]]
    return any(all(is_inverse(row, at) for row in rows) for at in periods)


def _refuse_unnamed_weights(grid: Grid, names: list[str], rows: Sequence[Row]) -> None:
    """Rows that go through a grid, once for each class, are no record of sea states."""
    waves = [at for at, name in enumerate(names) if axes_named(name)]
    if len(names) == 3 and len(waves) == 2 and len(rows) >= 12:
        pairs = [tuple(row.cell(at) for at in waves) for row in rows]
        axes = list(zip(*pairs, strict=True))
        runs = min(len(list(groupby(axis))) for axis in axes)
        classes = max(len(set(axis)) for axis in axes)
        if len(set(pairs)) == len(pairs) >= 3 * max(runs, classes):
            third = names[3 - sum(waves)]
            raise InputError(
                f"{grid.path}: the rows list classes of Hs and period, not sea states. "
                f"If {third!r} is how often each occurs, rename it 'count' or 'probability'."
            )


def _classes(
    grid: Grid, names: list[str], rows: Sequence[Row], axis: Axis, weights: list[int]
) -> tuple[Column, list[int]]:
    """The labels of an axis, from one column or from two with its limits, and the columns taken."""
    title = "Hs" if axis == "hs" else "the period"
    found = [at for at, name in enumerate(names) if axes_named(name) == [axis] and at not in weights]
    marks = {mark_of(axis, [names[at]], []): at for at in found}
    lines = [row.line for row in rows]
    if "lower" in marks and "upper" in marks:
        cells = [f"{row.cells[marks['lower']]}-{row.cells[marks['upper']]}" for row in rows]
        return Column(grid.path, title, cells, lines), found
    if len(found) != 1:
        raise InputError(
            f"{grid.path}: {names[weights[0]]!r} makes this a scatter table, which needs one column of {title}, "
            f"named like {'hs' if axis == 'hs' else 'tp'!r}, but has {len(found)}. Rename or remove columns."
        )
    return Column(grid.path, title, [row.cells[found[0]] for row in rows], lines), found


def _check_repeats(hs: Column, period: Column, weight: str, others: dict[str, list[str]]) -> list[Diagnostic]:
    pairs = list(zip(spans_of(hs), spans_of(period), strict=True))
    classes = [len(set(axis)) for axis in zip(*pairs, strict=True)]
    if len(set(pairs)) < 1.5 * max(classes) or len(set(pairs)) < classes[0] * classes[1] / 20:
        raise InputError(
            f"{hs.path}: {weight!r} says how often each row occurs, but the rows do not form a grid of classes of Hs "
            "and period. Give the whole scatter table or, if each row is one sea state, remove that column."
        )
    first: dict[object, int] = {}
    for at, key in enumerate(zip(pairs, *others.values(), strict=True)):
        if first.setdefault(key, at) != at:
            advice = f"Give each class once or, if each row is one sea state, remove {weight!r}."
            raise hs.error(at, f"and its period repeat line {hs.lines[first[key]]}. {advice}")
    added = f"rows with the same Hs and period were added up over {', '.join(map(repr, others))}."
    return [Diagnostic("scatter-rows-added", added)] if len(set(pairs)) < len(pairs) else []
