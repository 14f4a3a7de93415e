"""Find the direction of the total sea, and turn it to where the waves come from, clockwise from north."""

import math
import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.io.records.names import is_nora10, keys, locate, parse_name
from environment.io.records.options import option
from environment.io.tables.cells import squeezed, words
from environment.io.tables.numbers import numbers_or_nan
from environment.io.tables.table import AnyColumn, Heading

Convention = Literal["from", "to", "cartesian"]

# Mean directions before peak directions. A bare "dir" may be the wind's.
_NAME = [
    re.compile(f"(?:{names})(?:coming|going)?(?:from|to|towards)?(?:deg|degrees|rad)?")
    for names in (
        "mwd|vmdr|dirm|thq|mdir|(?:mean(?:wave)?|wave(?:mean)?)dir(?:ection)?|seasurfacewave(?:from|to)direction",
        "dirp|vped|pdir|pwd|(?:peak(?:wave)?|wavepeak)dir(?:ection)?|seasurfacewave(?:from|to)directionat.*maximum",
    )
]
_STATED: dict[Convention, re.Pattern[str]] = {
    "cartesian": re.compile(r"\bcartesian\b"),
    "from": re.compile(r"\b(from\b(?! (true |the )?(north|east|n)\b)|meteorological)"),
    "to": re.compile(r"\b(?<!relative )(?<!respect )(?<!\d )(to|towards?)\b(?! (true |the )?(north|n)\b)"),
}
_LABELS = {
    "from": "",
    "to": " (going to, turned by 180 degrees)",
    "cartesian": " (Cartesian, turned to coming from)",
    None: " (taken as coming from; the file does not say)",
}


@dataclass(frozen=True)
class DirectionColumn:
    position: int
    label: str
    convention: Convention | None
    to_degrees: float


def find_direction(table: Heading, named: str | None) -> DirectionColumn | None:
    position = _usual_position(table) if named is None else locate(table, named, "direction_column")
    if position is None:
        return None
    name = table.label(position)
    marks = words(f"{name} {table.units[position]}")
    if "wind" in marks[:1] and "sea" not in marks and "wave" not in marks:
        raise InputError(f"{table.path}: {name!r} is the wind's direction. Check {option('direction_column')}.")
    convention = _stated_convention(table, position) or _source_convention(table, position)
    is_radians = bool({"rad", "radian", "radians"} & set(marks))
    return DirectionColumn(position, name + _LABELS[convention], convention, 180 / math.pi if is_radians else 1.0)


def read_direction(column: AnyColumn, found: DirectionColumn) -> Array:
    """NaN for whatever is not a direction, such as NDBC's 999."""
    degrees = numbers_or_nan(column.cells) * found.to_degrees
    # Directions from -180 to 180 take many negative values; codes such as -1 and -99 take few.
    is_signed = np.unique(degrees[(degrees >= -180) & (degrees < -0.01)]).size > 3
    degrees[(degrees > 360.01) | (degrees < (-180.01 if is_signed else -0.01))] = np.nan
    if found.convention == "cartesian":
        return (270 - degrees) % 360
    return (degrees + (180 if found.convention == "to" else 0)) % 360


def _usual_position(table: Heading) -> int | None:
    for pattern in _NAME:
        for at, key in enumerate(keys(table)):
            standard = squeezed(table.standard_names.get(at, ""))
            is_other = re.search("swell|wind|sea\\b|current|spread", " ".join(parse_name(table.names[at])[1]))
            if key and not is_other and (pattern.fullmatch(key) or pattern.fullmatch(standard)):
                return at
    return None


def _stated_convention(table: Heading, position: int) -> Convention | None:
    name = table.names[position]
    # MET Norway's exports describe each column on a line like "#thq,sea_surface_wave_to_direction,...".
    described = [title for title in table.titles if name and re.match(rf"\W*{re.escape(name)}\s*[,;\t:]", title)]
    texts = (table.standard_names.get(position, ""), name, table.units[position], table.long_names.get(position, ""))
    for text in (*texts, *described):
        found = [convention for convention, sign in _STATED.items() if sign.search(" ".join(words(text)))]
        if len(found) == 1 or "cartesian" in found:
            return found[0]
    return None


def _source_convention(table: Heading, position: int) -> Convention | None:
    found = keys(table)
    if found[position] in ("mwd", "vmdr", "vped") or (found[position] in ("dirm", "dirp") and is_nora10(table)):
        return "from"
    # The names of the WAM model, as in NORA3.
    return "to" if found[position] in ("thq", "pdir") and "thq" in found else None
