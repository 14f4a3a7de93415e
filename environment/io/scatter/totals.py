"""Tell the totals and other summaries at the edges of a scatter table, and check them against its cells."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from environment.common.arrays import Array, Integers, Mask
from environment.io.scatter.cells import ZEROS, bare
from environment.io.tables.table import Column, line_error, shown

_TOTAL = re.compile(r"\b(sums?|summe?|totals?|totalt|tot|all|marginal)\b|^[\u03c3∑]$")
_OTHER = re.compile(
    r"\b(cum|acc|exceed|non-?exceed|cdf|mean|av[eg]|median|mode\b|min|max|st\.? ?dev|std|sd\b|percent|prob|freq|count"
    r"|number|obs|p\d\d\b)|^[(\[]?[%‰](?![\d.-])|^n$"
)
_CUMULATIVE = re.compile(r"\b(cum|acc|exceed|mean|av[eg])")


def is_summary(label: str) -> bool:
    return bool(_TOTAL.search(label.casefold()) or _OTHER.search(label.casefold()))


def is_total(label: str) -> bool:
    return bool(_TOTAL.search(label.casefold())) and not _CUMULATIVE.search(label.casefold())


def check_margin(margin: Column, counts: Array, *, across: Array) -> None:
    """Checks a row or column at the edge of the cells, which has an entry for each row of `counts`.

    `across` is about the middle of the class of each column of `counts`.
    """
    if (margin.name and not is_total(margin.name)) or all(cell in ZEROS for cell in margin.cells):
        return
    wrong = mismatches(margin.cells, counts)
    if margin.name and wrong.size:
        raise _wrong_total(margin.path, margin.lines[wrong[0]], margin.cells[wrong[0]], counts[wrong[0]].sum())
    if wrong.size and not _is_cumulative(margin.cells, counts) and not _is_mean(margin.cells, counts, across):
        at = next((at for at in wrong if margin.cells[at]), wrong[0])
        raise line_error(
            margin.path,
            margin.lines[at],
            f"{shown(margin.cells[at])} is in a row or column that has no class and is not the total of the cells. "
            "Label it with its class, or as 'Sum' or 'Mean', or remove it.",
        )


def require_total(path: Path, line: int, cell: str, counts: Array) -> None:
    if cell and not _agree([cell], counts.sum(keepdims=True), _slack(counts.reshape(1, -1)), 1.0).all():
        raise _wrong_total(path, line, cell, counts.sum())


def _wrong_total(path: Path, line: int, cell: str, total: float) -> Exception:
    problem = f"the total is given as {shown(cell)}, but its cells add up to {total:g}."
    return line_error(path, line, f"{problem} Look for a lost or mistyped cell; if they are right, remove the totals.")


def mismatches(cells: Sequence[str], counts: Array) -> Integers:
    """The entries that are not their row's sum, in the cells' own scale or as shares of the whole."""
    trials = [np.flatnonzero(~_agree(cells, counts.sum(axis=1), _slack(counts), scale)) for scale in _scales(counts)]
    return min(trials, key=len)


def _scales(counts: Array) -> list[float]:
    return [1.0, *(whole / counts.sum() for whole in (1, 100, 1000))]


def _is_cumulative(cells: Sequence[str], counts: Array) -> bool:
    sums, slack = counts.sum(axis=1), _slack(counts.reshape(1, -1))
    rising = np.cumsum(sums)
    forms = (rising, rising[-1] - rising, rising[-1] - rising + sums)
    return any(_agree(cells, form, slack, scale).all() for form in forms for scale in _scales(counts))


def _is_mean(cells: Sequence[str], counts: Array, across: Array) -> bool:
    filled = np.flatnonzero(counts.any(axis=1))
    means = counts[filled] @ across / counts[filled].sum(axis=1)
    kept = [cells[at] for at in filled.tolist()]
    return bool(_agree(kept, means, np.abs(np.diff(across)).max() / 2, 1.0).all())


def _slack(counts: Array) -> float:
    """How far rounding the cells can move a row's sum. Whole numbers are exact, unless they are shares."""
    decimals = next((at for at in range(12) if np.allclose(counts, counts.round(at), rtol=1e-12, atol=0)), 12)
    wholes = 10 ** np.arange(2, 7)
    shares = np.any(abs(counts.sum() - wholes) <= np.minimum(counts.size / 2, 0.1 * wholes))
    rounding = 0.5 * 10.0**-decimals * counts.shape[1]
    return rounding if decimals or shares else 0.0


def _agree(cells: Sequence[str], expected: Array, slack: float, scale: float) -> Mask:
    most = 0.05 * scale * expected.max()  # or a lone 1 would pass for any set of fractions
    margin = scale * (slack + 1e-3 * expected * bool(slack)) + 1e-9
    return np.array(
        [
            any(abs(value - scale * wanted) <= room + min(rounding, most) for value, rounding in _readings(cell))
            for cell, wanted, room in zip(cells, expected, margin, strict=True)
        ]
    )


def _readings(cell: str) -> list[tuple[float, float]]:
    """Each value that a cell could mean, with half its last digit. The sum settles what a comma is."""
    text = re.sub(r"[ '\u2019]", "", bare(cell)).lower()
    readings = []
    for group, decimal in (",.", ".,"):
        number = re.sub(rf"(?<=\d)[{group}](?=\d{{3}}(?!\d))", "", text).replace(decimal, ".")
        if match := re.fullmatch(r"(?=\.?\d)\d*\.?(\d*)(?:e([-+]?\d\d?))?", number):
            last_digit = 10.0 ** (int(match[2] or 0) - len(match[1]))
            readings.append((float(number), last_digit / 2))
    return readings
