"""Find a table's separator and header among the titles and comments above it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import mode

from environment.io.tables.cells import MISSING_WORDS, SPACES, are_units, is_comment, is_number, split, split_names

# No line holds a newline, so as a separator it leaves each line whole.
ONE_COLUMN = "\n"
_HEAD_LINES = 1000
# A name may begin with a digit, as in "3h max", but then it has a word in it.
_VALUE = re.compile(r"[-+−<>~=$']?[.,]?\d(?!.*[a-z]{3}).*|[-+]?inf(inity)?|#.*|\*+|error|failed", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    separator: str
    start: int
    """Position of the header among the lines or, without one, of the first row."""
    has_header: bool = True


def layout_by_names(lines: Sequence[str], separators: Sequence[str], is_known: Callable[[str], bool]) -> Layout | None:
    """The layout whose header has two or more names that the caller knows, if there is one."""
    candidates: dict[Layout, list[str]] = {}
    row = ""
    for position, line in enumerate(lines[:_HEAD_LINES]):
        if any(is_row(line, layout.separator, len(names)) for layout, names in candidates.items()):
            row = line
            break
        for separator in separators:
            names = split_names(line, separator)
            # NDBC's line of units, "yr mo dy hr mn degT m/s", has known names too.
            is_units = are_units(names) and len(names) == len(candidates.get(Layout(separator, position - 1), []))
            if sum(map(is_known, names)) >= 2 and not is_units:
                candidates[Layout(separator, position)] = names

    def merit(layout: Layout) -> tuple[bool, bool, int, bool, int]:
        names, cells = candidates[layout], split(row, layout.separator)
        fits = abs(len(cells) - len(names)) <= 1
        return len(cells) > 1, fits, sum(map(is_known, names)), layout.separator != SPACES, layout.start

    return max(candidates, key=merit, default=None)


def is_row(line: str, separator: str, width: int) -> bool:
    cells = split(line, separator)
    numbers = sum(map(is_number, cells))
    return not is_comment(line) and numbers >= 2 and (len(cells) == width or 2 * numbers > len(cells))


def layout_by_numbers(lines: Sequence[str], separators: Sequence[str]) -> Layout:
    """The layout whose header is the text just above the first row of numbers."""
    head = lines[:_HEAD_LINES]
    sample = [line for line in head if not is_comment(line) and re.search(r"\d", line)] or list(head)
    separator = next(_separators_in(sample, separators), ONE_COLUMN)
    layout = _layout_with(head, separator, mode(len(split(line, separator)) for line in sample))
    # Under a header with no comma, the commas belong to the numbers.
    if separator == "," and layout.has_header and "," not in head[layout.start]:
        return layout_by_numbers(lines, [other for other in separators if other != ","])
    return layout


def _separators_in(sample: Sequence[str], separators: Sequence[str]) -> Iterator[str]:
    for separator in separators:
        rows = [split(line.strip(" ") if separator != "\t" else line.strip(), separator) for line in sample]
        if 2 * sum(len(cells) > 1 for cells in rows) > len(rows):
            yield separator


def _layout_with(lines: Sequence[str], separator: str, width: int) -> Layout:
    first = next((at for at, line in enumerate(lines) if _holds_values(line, separator, width)), None)
    if first is None:
        return Layout(separator, 0)
    above = [at for at in range(first) if not is_comment(lines[at])]
    if not above:
        above = [at for at in range(first) if len(split_names(lines[at], separator)) == width and width > 1]
    if len(above) > 1 and are_units(split_names(lines[above[-1]], separator)):
        above.pop()
    return Layout(separator, above[-1]) if above else Layout(separator, first, has_header=False)


def _holds_values(line: str, separator: str, width: int) -> bool:
    """Also true of a spoilt row, which would be lost without a word if it passed for a header."""
    cells = split(line, separator)
    values = [bool(_VALUE.fullmatch(cell)) or cell.casefold() in MISSING_WORDS for cell in cells if cell]
    return not is_comment(line) and (all(values) or (len(cells) == width and any(map(is_number, cells))))
