"""Time series in a table of text: CSV and its kin, and OpenFAST's `.out`."""

import re
from pathlib import Path

from environment.errors import InputError
from environment.io.tables.table import Table, parse_table
from environment.io.tables.text import MEGABYTE, read_text
from response.external.series.checks import check_size, checked_series
from response.external.series.headings import names_and_units, time_column
from response.external.series.series import Series
from response.external.series.series_file import SeriesFile
from response.external.series.text_columns import TextColumns

LIMIT_BYTES = 1000 * MEGABYTE
_HEAD = 100_000
_OPENFAST_HEADER = re.compile(r'^ *"?Time\b.*\n\s*"?\((s|sec)\)', re.MULTILINE)
_OPENFAST_CLOSING = "This output file was closed on"


def read_text_series(path: Path) -> SeriesFile:
    text = read_text(path, limit_bytes=LIMIT_BYTES)
    if "R I F L E X  -  KEY FILE" in text[:200]:
        raise InputError(f"{path}: this is a RIFLEX key file. Name the .bin or .asc file that it describes.")
    header = _OPENFAST_HEADER.search(text, 0, _HEAD)
    if not header or not (path.suffix.lower() == ".out" or "FAST" in text[: header.start()]):
        return series_in(parse_table(path, text, None), "table")
    # The description above the header is free text, which may look like a row or leave a quote open.
    text = "\n" * text.count("\n", 0, header.start()) + text[header.start() :]
    rows, closing, rest = text.rpartition(_OPENFAST_CLOSING)
    if closing and "\n" not in rest.strip():
        text = rows.rstrip('"')
    return series_in(parse_table(path, text, None), "openfast-text")


def series_in(table: Table, format_name: str) -> SeriesFile:
    check_size(table.path, channels=len(table.names) - 1)
    time_position, seconds = time_column(table)
    names, units = names_and_units(table)
    columns = TextColumns(table, time_position)
    positions = [position for position in range(len(names)) if position != time_position]

    def load(channel: int) -> Series:
        at = positions[channel]
        time = seconds * columns.time
        return checked_series(table.path, names[at], units[at], time, columns.numbers(at), columns.place)

    headers = [table.label(at) for at in positions]
    return SeriesFile(table.path, format_name, [names[at] for at in positions], load, aliases=headers)
