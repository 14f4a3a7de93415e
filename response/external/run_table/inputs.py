"""The cells that say which run a row is: its sea state, seed and weight."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from environment.common.arrays import Array
from environment.io.tables.numbers import to_numbers
from environment.io.tables.table import Column
from environment.sea_states import SeaState, SeaStates
from response.external.run_table.file import RunFile

# Far past any sea, yet below what a spreadsheet makes of a number that it takes for a date or for thousands.
_HIGHEST = {"hs": (60, "m"), "tp": (100, "s")}
_SUMMARY = re.compile(
    r"(mean|average|avg|median|sum|total|count|std?\.? ?dev\w*|std|sd|standard deviation|min(imum)?|max(imum)?|mpm)"
    r"( values?| of .*)?[.:]?",
    re.IGNORECASE,
)
_WHOLE = re.compile(r"([-+]?\d{1,30})(?:[.,]0*)?")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([., '\u2019\xa0\u202f])\d{3}(\1\d{3}){0,8}")
_SCIENTIFIC = re.compile(r"-?\d([.,]\d+)?e\+?\d\d?", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class RunInputs:
    states: SeaStates
    seeds: list[int | None]
    weights: Array

    def cases(self) -> list[tuple[SeaState, int | None]]:
        return list(zip(self.states.rows(), self.seeds, strict=True))


def read_inputs(file: RunFile) -> RunInputs:
    _refuse_summaries(file)
    seeds, count = file.column("seed"), len(file.table.rows)
    return RunInputs(
        states=SeaStates(_variable(file, "hs"), _variable(file, "tp")),
        seeds=[_seed(seeds, row) if seeds else None for row in range(count)],
        weights=_weights(weights) if (weights := file.column("weight")) else np.full(count, np.nan),
    )


def whole_number(cell: str) -> int | None:
    """
    >>> whole_number("12.0"), whole_number("1,330,000,123"), whole_number("1.5")
    (12, 1330000123, None)
    """
    if found := _WHOLE.fullmatch(cell):
        return int(found[1])
    return int(re.sub(r"[^-\d]", "", cell)) if _GROUPED.fullmatch(cell) else None


def decimal_mark(cells: list[str]) -> str | None:
    """The mark that small numbers show, if any has one."""
    marks = Counter(mark for cell in cells for mark in re.findall(r"^[-+]?\d*([.,])\d+(?:[eE][-+]?\d+)?$", cell))
    return marks.most_common(1)[0][0] if marks else None


def _refuse_summaries(file: RunFile) -> None:
    for position, column in enumerate(file.columns):
        rows = [row for row, cell in enumerate(column.cells) if _SUMMARY.fullmatch(cell)]
        is_remark = position > 0 and file.roles[position] == "notes"
        if rows and len(rows) < len(column.cells) and not is_remark:
            raise column.error(rows[0], "marks a summary, not a run. Remove the row.")


def _variable(file: RunFile, role: str) -> Array:
    column = file.columns[file.roles.index(role)]
    highest, unit = _HIGHEST[role]
    if "" in column.cells:
        raise column.error(column.cells.index(""), "is empty. Give every run its Hs and Tp, and remove other rows.")
    values = to_numbers(column)
    is_bad = (values <= 0) | (values > highest)
    column.refuse(is_bad, f"must be above 0 and at most {highest} {unit}. Check the unit and the decimal mark.")
    return values


def _weights(column: Column) -> Array:
    weights = to_numbers(column, allow_missing=True)
    column.refuse(weights < 0, "is negative. Put back the weight that was planned, or rename the column.")
    return weights


def _seed(column: Column, row: int) -> int | None:
    """None also where a spreadsheet has dropped the last digits."""
    cell = column.cells[row].removeprefix("'")
    if not cell:
        return None
    seed = whole_number(cell)
    if _SCIENTIFIC.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        if int(number.as_tuple().exponent) > 0:
            return None
        seed = int(number) if number == int(number) else None
    if seed is None or abs(seed) >= 2**63:
        raise column.error(row, "is not a whole number of up to 18 digits. Mend the seed, or leave the cell empty.")
    return seed
