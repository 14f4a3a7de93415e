"""The cells of an Excel workbook, as text."""

import math
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time, timedelta
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from environment.errors import InputError
from environment.io.tables.cells import SEPARATORS, UNSAVED_FORMULA
from environment.io.tables.table import Table, parse_table
from environment.io.tables.text import LIMIT_BYTES, OLD_OFFICE, ZIP, signature, too_large

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

MOST_CELLS = 20_000_000
SHEET_OPTION = "--sheet NAME (in a study, read.sheet)"

_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ />]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*)?>([^<]+)<")
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')
_SPAN = re.compile(rb'dimension ref="\w+:([A-Z]+)(\d+)"')
_FILLED = re.compile(rb'c r="([A-Z]+)(\d+)"[^>/]*><[^/]')
_BREAKS = str.maketrans('\t\r\n"', "    ")


def is_workbook(path: Path) -> bool:
    """Whether a file begins as a spreadsheet does, whatever its name."""
    return signature(path) in (ZIP, OLD_OFFICE)


def sheets(path: Path, sheet: str | None) -> Iterator[tuple[str, list[list[str]]]]:
    """The name and rows of the sheet asked for or, without one, of each that is not empty. There is at least one."""
    count = 0
    with _opened(path) as book:
        for name in book.sheet_names if sheet is None else [_sheet_named(path, book.sheet_names, sheet)]:
            rows = _rows(path, book, name)
            if any(map(any, rows)):
                count += 1
                yield name, rows
    if not count:
        what = "the workbook" if sheet is None else f"the sheet {sheet!r}"
        raise InputError(f"{path}: {what} is empty. Check that it is the right one.")


def sheet_table(path: Path, name: str, rows: list[list[str]], is_known: Callable[[str], bool]) -> Table:
    """The table on a sheet, found among its titles as in a text file."""
    # Text that was pasted into column A still has its own separators.
    is_pasted = len(rows[0]) == 1
    lines = (row[0] if is_pasted else _line(row) for row in rows)
    label = Path(f"{path}, sheet {name.replace('/', ' ')!r}")
    table = parse_table(label, "\n".join(lines) + "\n", is_known, SEPARATORS if is_pasted else ["\t"])
    # Remarks beside the table cannot shift its cells.
    extra = [""] * (len(rows[0]) - len(table.names) if table.separator == "\t" else 0)
    return replace(table, names=table.names + extra, units=table.units + extra, line_word="row")


def _line(row: list[str]) -> str:
    line = "\t".join(row)
    is_plain = line.count("\t") < len(row) and '"' not in line and "\n" not in line
    return line if is_plain else "\t".join(cell.translate(_BREAKS) for cell in row)


@contextmanager
def _opened(path: Path) -> Iterator["CalamineWorkbook"]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        _check_size(path)
        with path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            yield book
    except InputError:
        raise
    except BaseException as error:
        faults = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, EOFError, OSError)
        # A panic in the reader's Rust code is no Exception, and its class cannot be imported.
        is_panic = type(error).__name__ == "PanicException"
        if not (is_panic or isinstance(error, (*faults, LookupError, ValueError, OverflowError, RuntimeError))):
            raise
        raise InputError(
            f"{path}: cannot be read as an Excel workbook ({error}). If it is another kind of archive, unpack it; "
            "otherwise save it again as .xlsx, without a password."
        ) from None


def _check_size(path: Path) -> None:
    if path.stat().st_size > LIMIT_BYTES:
        raise too_large(path, LIMIT_BYTES)
    if signature(path) == ZIP:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > LIMIT_BYTES:
                raise too_large(path, LIMIT_BYTES)
            # This also catches a directory that understates the sizes.
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} is damaged")


def _sheet_named(path: Path, names: list[str], sheet: str) -> str:
    for name in names:
        if name.strip().casefold() == sheet.strip().casefold():
            return name
    raise InputError(f"{path}: has no sheet {sheet!r}. Give {SHEET_OPTION} one of {', '.join(map(repr, names))}.")


def _rows(path: Path, book: "CalamineWorkbook", name: str) -> list[list[str]]:
    xml = _sheet_xml(path, name)
    # Calamine sets aside memory for the whole span. The stated span counts cells that are only formatted.
    if (span := _SPAN.search(xml, 0, 10_000)) and math.prod(_place(span)) > MOST_CELLS:
        _size(path, name, map(_place, _FILLED.finditer(xml)))
    hidden = dict(_errors_and_formulas(xml))
    del xml
    sheet = book.get_sheet_by_name(name)
    height, width = _size(path, name, [sheet.end or (-1, -1), *hidden])
    rows = [[*map(_text, row), *[""] * (width - len(row))] for row in sheet.to_python(skip_empty_area=False)]
    rows += [[""] * width for _ in range(height - len(rows))]
    for (row, column), text in hidden.items():
        rows[row][column] = text
    return rows


def _place(address: re.Match[bytes]) -> tuple[int, int]:
    """Row and column from 0, of an address such as AB12."""
    column = sum((letter - ord("@")) * 26**power for power, letter in enumerate(reversed(address[1])))
    return int(address[2]) - 1, column - 1


def _size(path: Path, name: str, places: Iterable[tuple[int, int]]) -> tuple[int, int]:
    height = width = 0
    for row, column in places:
        height, width = max(height, row + 1), max(width, column + 1)
        if height * width > MOST_CELLS:
            raise InputError(
                f"{path}: the sheet {name!r} spans at least {height:,} rows and {width:,} columns, over the limit of "
                f"{MOST_CELLS:,} cells. Remove what is not needed, or save it as CSV."
            )
    return height, width


def _sheet_xml(path: Path, name: str) -> bytes:
    """Empty for formats other than .xlsx."""
    if signature(path) != ZIP:
        return b""
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return b""
        listed = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        ids = [value for sheet in listed if sheet.get("name") == name for key, value in sheet.items() if "}id" in key]
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = [link.attrib["Target"] for link in links if link.get("Id") in ids]
        return archive.read(str(PurePosixPath("/xl", targets[0]))[1:])


def _errors_and_formulas(xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Error values, and formulas that were never calculated. Calamine gives both as empty cells."""
    if b't="e"' not in xml and not _FORMULA.search(xml):
        return
    for cell in _CELL.finditer(xml):
        attributes, value = cell[1], _VALUE.search(cell[2])
        is_error = value and b't="e"' in attributes
        is_unsaved = not value and b't="str"' not in attributes and _FORMULA.search(cell[2])
        if (is_error or is_unsaved) and (address := _ADDRESS.search(attributes)):
            yield _place(address), value[1].decode() if value else UNSAVED_FORMULA


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # Excel shows 15 digits; beyond them is the noise of its arithmetic.
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return str((cell + timedelta(seconds=0.5)).replace(microsecond=0) if cell.microsecond else cell)
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell).strip()
