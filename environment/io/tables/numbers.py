"""Turn a column of text into numbers, without guessing what a comma means."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from environment.common.arrays import Array
from environment.io.tables.cells import MISSING_WORDS, is_number
from environment.io.tables.packed import PackedCells, distinct_cells
from environment.io.tables.table import AnyColumn


def _spelling(*, decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}' \u2019\xa0\u202f]\d{{3}})+"
    return re.compile(rf"[-+]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?")


_SPELLINGS = {".": _spelling(decimal=".", group=","), ",": _spelling(decimal=",", group=".")}
_PLAIN = str.maketrans({"−": "-", "d": "e", "D": "e", "E": "e"})


def to_numbers(column: AnyColumn, *, allow_missing: bool = False, may_reach_thousands: bool = False) -> Array:
    """The values of a column. Empty cells and words such as NaN are an error or, if allowed, become NaN.

    Where values may reach the thousands, `3,195` is refused unless another cell shows what the comma means.
    """
    values = _plain_numbers(column.cells)
    if values is None:
        values = _spelt_numbers(column, may_reach_thousands)
    is_bad = np.isinf(values) if allow_missing else ~np.isfinite(values)
    column.refuse(is_bad, "is not a finite number. Mend the value or remove the row.")
    if may_reach_thousands:
        _refuse_points_as_thousands(column, values)
    return values


def number_or_nan(cell: str) -> float:
    """A small number, such as an angle, with either decimal mark. NaN for anything else."""
    try:
        return math.nan if "_" in cell else float(cell.replace(",", ".").replace("−", "-").rstrip("°"))
    except ValueError:
        return math.nan


def numbers_or_nan(cells: Sequence[str]) -> Array:
    different, places = distinct_cells(cells)
    return np.array([number_or_nan(cell) for cell in different], dtype=float)[places]


def _refuse_points_as_thousands(column: AnyColumn, values: Array) -> None:
    """Catches 987 beside 1.012."""
    grouped = np.array([re.fullmatch(r"-?[1-9]\d?\.\d{3}", cell) is not None for cell in column.cells], dtype=bool)
    others = np.abs(values[~grouped & ~np.isnan(values)])
    are_whole = others.size and (others % 1 == 0).all()
    if grouped.any() and are_whole and others.min() > 10 * np.abs(values[grouped]).min():
        column.refuse(grouped, "is ambiguous: the point may mark thousands. If so, remove it.")


def _plain_numbers(cells: Sequence[str]) -> Array | None:
    texts = cells.packed if isinstance(cells, PackedCells) else cells
    every_byte = texts.tobytes() if isinstance(texts, np.ndarray) else "".join(texts).encode(errors="ignore")
    if b"_" in every_byte:  # Python would read 1_5 as 15
        return None
    try:
        return np.array(texts, dtype=np.float64)
    except ValueError:
        return None


def _spelt_numbers(column: AnyColumn, may_reach_thousands: bool) -> Array:
    column = replace(column, cells=list(column.cells))
    different = dict.fromkeys(column.cells)
    texts = {cell: cell.translate(_PLAIN) for cell in different if cell.casefold() not in MISSING_WORDS}
    marks = {cell: [mark for mark in ".," if _SPELLINGS[mark].fullmatch(text)] for cell, text in texts.items()}
    for cell, possible in marks.items():
        if not possible or not is_number(cell):
            raise column.error(column.cells.index(cell), "is not a number. Mend the value or remove the row.")
    decimal = _decimal_mark(column, marks, may_reach_thousands)
    values = {cell: float(re.sub(rf"[^-+\de{decimal}]", "", text).replace(",", ".")) for cell, text in texts.items()}
    return np.array([values.get(cell, math.nan) for cell in column.cells], dtype=np.float64)


def _decimal_mark(column: AnyColumn, marks: dict[str, list[str]], may_reach_thousands: bool) -> str:
    """`marks` holds, for each different cell, the decimal marks with which it is a number."""
    if not may_reach_thousands:
        marks = {cell: re.findall("[.,]", cell)[-1:] or possible for cell, possible in marks.items()}
    certain = [(cell, possible[0]) for cell, possible in marks.items() if len(possible) == 1]
    if not certain:
        for cell in marks:
            if "," in cell:
                raise column.error(
                    column.cells.index(cell),
                    "is ambiguous: the comma may mark decimals or thousands. "
                    "Write the column with decimal points and no thousands separators.",
                )
        return "."
    example, decimal = certain[0]
    for cell, possible in marks.items():
        # One 3,195 among values like 3.5 is more likely a slip than a thousand times larger.
        lone_group = len(possible) == 2 and re.search("[.,]", cell) and decimal not in cell
        shows_groups = {".", ","} <= set(example) or example.count(",") > 1
        if decimal not in possible or (lone_group and not shows_groups):
            raise column.error(column.cells.index(cell), _clash(cell, example))
    return decimal


def _clash(cell: str, example: str) -> str:
    """Why two cells cannot be read by one rule."""
    marks = set(cell + example) & set(".,")
    if len(marks) > 1:
        return f"mixes points and commas with {example!r} in the same column. Use decimal points throughout."
    return (
        f"is ambiguous: the {'point' if '.' in marks else 'comma'} may mark decimals or thousands, beside {example!r} "
        "in the same column. Write the column with decimal points and no thousands separators."
    )
