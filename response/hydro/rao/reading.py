"""Read an RAO file of any format, which its content tells."""

from pathlib import Path

from environment.io.tables.table import parse_table
from environment.io.tables.text import MEGABYTE, read_text
from response.hydro.rao import csv_file
from response.hydro.rao.conventions import Choices
from response.hydro.rao.conversion import to_table
from response.hydro.rao.orcaflex_text import is_orcaflex_text, read_orcaflex_text
from response.hydro.rao.orcaflex_yaml import is_orcaflex_yaml, read_orcaflex_yaml
from response.hydro.rao.rows import Rows, free_cells
from response.hydro.rao.table import RaoTable
from response.hydro.rao.wamit import converted_if_hams, is_wamit, read_wamit


def read_rao(path: Path, given: Choices | None = None, *, depth: float | None = None) -> RaoTable:
    """`given` holds the study's keys for what the file leaves open. Without a depth, the water is deep."""
    return to_table(_rows(path, read_text(path, limit_bytes=100 * MEGABYTE), given or {}), depth)


def _rows(path: Path, text: str, given: Choices) -> Rows:
    if is_orcaflex_yaml(text):
        return read_orcaflex_yaml(path, text, given)
    if is_orcaflex_text(text):
        return read_orcaflex_text(path, text, given)
    if is_wamit(path, text) and not _has_csv_header(text):
        return converted_if_hams(read_wamit(path, text, given))
    return csv_file.read_csv(parse_table(path, text, csv_file.is_known), given)


def _has_csv_header(text: str) -> bool:
    """A header that names a mode is one that somebody put over WAMIT's columns."""
    for line in text[:10_000].split("\n"):
        cells = free_cells(line.lstrip("#%! "))
        if sum(map(csv_file.is_known, cells)) >= 2 and not {"mode", "i"} & {cell.casefold() for cell in cells}:
            return True
    return False
