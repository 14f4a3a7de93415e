"""Split a line into cells, and tell what a cell holds."""

import csv
import re

SPACES = " "
SEPARATORS = (";", "\t", ",", "|", SPACES)

MISSING_WORDS = frozenset(
    {"", "-", "--", "---", "?", "mm", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "nat", "null", "none"}
    | {"missing", "\\n", "–", "—"}
)
UNSAVED_FORMULA = "=..."
DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}")
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,'\u2019 \xa0\u202f]*([ed][-+−]?\d+)?", re.IGNORECASE)
# A spreadsheet's error value stands where a number should be, so it must not pass for a comment.
_COMMENT = re.compile(r'"?(#(?!N/A|[A-Z/0]+[!?]|#+$)|%|//|!)')
_UNIT = re.compile(
    r"[(\[].*[)\]]|c?m|met(er|re)s?|ft|feet|s|secs?|seconds?|deg(rees?)?|rad(/s)?|hz|m/s|[km]?n[ .·*-]?m|[km]n|[km]?pa",
    re.IGNORECASE,
)
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+)')
_SPACED_NAME = re.compile(r'"([^"]*)"|([^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+)')


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, without quotes and padding.

    >>> split('1.5 ; "a;b"', ";")
    ['1.5', 'a;b']
    """
    return [cell.strip() for cell in split_padded(line, separator)]


def split_padded(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(None if separator == SPACES else separator)
    if separator == SPACES:
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def split_names(line: str, separator: str) -> list[str]:
    """The cells of a header, which may be written as a comment. A unit in brackets stays with its name.

    >>> split_names("# Hs (m)  Tp [s]", " ")
    ['Hs (m)', 'Tp [s]']
    """
    line = re.sub(r'^ *("?)[#%!]+ *', r"\1", line)
    if separator != SPACES:
        return split(line, separator)
    names = [quoted or bare for quoted, bare in _SPACED_NAME.findall(line)]
    return line.split() if line.lstrip().startswith(("(", "[")) else names


def is_number(cell: str) -> bool:
    """Whether a cell is a number in some country's spelling."""
    return _NUMBER.fullmatch(cell) is not None


def is_comment(line: str) -> bool:
    return _COMMENT.match(line.lstrip()) is not None


def are_units(cells: list[str]) -> bool:
    if cells.count("-") > 1 and set(cells) <= {"-", ""}:
        return True
    return any(map(_UNIT.fullmatch, cells)) and not any(cell[:1].isdigit() or is_number(cell) for cell in cells)


def words(name: str) -> list[str]:
    """A column name without its letter case and punctuation.

    >>> words("Omega [rad/s]")
    ['omega', 'rad', 's']
    """
    return re.findall(r"[^\W_]+", name.casefold())


def squeezed(name: str) -> str:
    return "".join(words(name))


def before_brackets(name: str) -> str:
    return re.sub(r"[(\[].*", "", name)
