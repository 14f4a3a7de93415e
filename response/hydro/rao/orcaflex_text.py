"""Read displacement RAOs from a text file marked up for OrcaFlex's import."""

import re
from collections.abc import Iterator
from pathlib import Path

from environment.errors import InputError
from environment.io.tables.cells import is_comment
from environment.io.tables.table import Column, line_error, shown
from response.hydro.rao.conventions import DOFS, Choices
from response.hydro.rao.orcaflex import SETTING_NAMES, Block, Settings, choose_draught, orcaflex_rows, setting
from response.hydro.rao.rows import Rows, angles, as_columns, free_cells, starts_with_number

_MARKER = re.compile(r"OrcaFlex[ \t,;\"\xa0]+([a-z][a-z \t,;\"\xa0]{0,40}?)[ \t,;\"\xa0]+(Start|End)\b", re.IGNORECASE)
_TABLES = "displacement rao"
_FREQUENCIES = {"WP": "s", "WFH": "hz", "WFR": "rad/s"}
_AXES = dict(zip(("X", "Y", "Z", "RX", "RY", "RZ"), DOFS, strict=True))
_HEADERS = (*_FREQUENCIES, *(axis + part for axis in _AXES for part in "AP"))
_IGNORED = ("~", "N/A")

Lines = list[tuple[int, str]]


def is_orcaflex_text(text: str) -> bool:
    return any(re.search("(?i)rao|conventions", kind) for kind, _ in _MARKER.findall(text))


def read_orcaflex_text(path: Path, text: str, given: Choices) -> Rows:
    sections = list(_sections(path, text))
    settings = _settings(path, [line for kind, lines in sections if kind in ("conventions", "units") for line in lines])
    draughts: dict[str, list[Block]] = {}
    for draught, block in (table for kind, lines in sections if kind == _TABLES for table in _tables(path, lines)):
        draughts.setdefault(draught, []).append(block)
    if not draughts:
        raise InputError(f"{path}: has no table under 'OrcaFlex Displacement RAO Start'. Load RAOs are not motions.")
    draught = choose_draught(path, list(draughts), given)
    units = {_FREQUENCIES[block.frequency.name] for block in draughts[draught]}
    if len(units) > 1:
        raise InputError(f"{path}: the tables mix WP, WFH and WFR. Use one of them throughout.")
    return orcaflex_rows(path, draught, draughts[draught], settings | {"WavesReferredToBy": units.pop()}, given)


def _sections(path: Path, text: str) -> Iterator[tuple[str, Lines]]:
    """The kind and the filled lines of all that lies between a Start and its End."""
    kind, start = "", 0
    lines: Lines = []
    for number, line in enumerate(text.split("\n"), 1):
        if not (marker := _MARKER.search(line)):
            if kind and free_cells(line) and not is_comment(line):
                lines.append((number, line))
        elif marker[2].casefold() == "start":
            if kind:
                break
            kind, start, lines = " ".join(re.findall("[a-z]+", marker[1].casefold())), number, []
        elif kind:
            yield kind, lines
            kind = ""
        else:
            raise line_error(path, number, "this End line has no Start line above it. Add one.")
    if not kind and re.match(r"\*{1,3} *(O|$)", last := text.rstrip().rpartition("\n")[2]) and not _MARKER.search(last):
        raise line_error(path, text.rstrip().count("\n") + 1, "the file is cut off in this line. Copy it again.")
    if kind:
        raise line_error(path, start, "this Start line has no End line. The file may be cut off; if not, add one.")


def _settings(path: Path, lines: Lines) -> Settings:
    known = {name.casefold(): name for name in SETTING_NAMES}
    settings: Settings = {}
    for number, line in lines:
        name, value = (part.strip(' \t\xa0",;') for part in [*re.split("[=:]", line, maxsplit=1), ""][:2])
        if key := known.get(name.casefold()):
            if settings.setdefault(key, new := setting(path, number, key, value)) != new:
                raise line_error(path, number, f"{key} was given another value above. Keep one.")
        elif not re.fullmatch(r"(?i)QTF\w+|(Mass|Force|Time|Temperature)Units|g|\w+CoeffSymmetry", name):
            raise line_error(
                path, number, f"{shown(name)} is no known setting. Write name=value, with {', '.join(SETTING_NAMES)}."
            )
    return settings


def _is_header(cells: list[str]) -> bool:
    return any(cell.upper() in _FREQUENCIES for cell in cells)


def _tables(path: Path, lines: Lines) -> Iterator[tuple[str, Block]]:
    draught, direction = "", None
    tables: list[tuple[str, float, int, list[str], list[tuple[int, list[str]]]]] = []
    for number, line in lines:
        cells = free_cells(line)
        word = cells[0].casefold()
        if word in ("draught", "draft"):
            draught = " ".join(cells[1:])
        elif word == "direction" and len(cells) == 2:
            direction = angles(Column(path, "Direction", cells[1:], [number])).item()
        elif _is_header(cells):
            if direction is None:
                raise line_error(path, number, "this table has no direction. Add a line such as 'Direction 180'.")
            tables.append((draught, direction, number, [cell.upper() for cell in cells], []))
            direction = None
        elif tables and direction is None and (starts_with_number(cells) or len(cells) == len(tables[-1][3])):
            tables[-1][4].append((number, cells))
        else:
            raise line_error(
                path,
                number,
                f"{shown(line.strip())} is out of place. A table has 'Draught NAME', 'Direction DEGREES', a header "
                "such as 'WP XA XP', and then rows of numbers.",
            )
    for name, angle, number, header, rows in tables:
        yield name, _block(path, angle, number, header, rows)


def _block(path: Path, direction: float, line: int, header: list[str], rows: list[tuple[int, list[str]]]) -> Block:
    used = [name for name in header if name not in _IGNORED]
    if bad := [name for name in used if name not in _HEADERS or used.count(name) > 1]:
        raise line_error(
            path, line, f"{shown(bad[0])} is unknown or repeated. Use {' '.join(_HEADERS)}, or ~ to skip a column."
        )
    axes = [axis for axis in _AXES if {f"{axis}A", f"{axis}P"} & set(used)]
    if not (axes and rows) or any(axis + part not in used for axis in axes for part in "AP"):
        raise line_error(path, line, "this table lacks rows, an amplitude or a phase. Give both for each motion.")
    columns = {column.name: column for column in as_columns(path, header, rows)}
    return Block(
        direction=direction,
        frequency=next(columns[name] for name in _FREQUENCIES if name in columns),
        motions={_AXES[axis]: (columns[f"{axis}A"], columns[f"{axis}P"]) for axis in axes},
    )
