"""The key file that says what each column of a RIFLEX result file holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from environment.errors import InputError
from environment.io.tables.table import line_error
from response.external.series.checks import check_size
from response.external.series.key_files import read_key

_DOF = re.compile(r"\s*DOF\s*(\d{1,9})\s*=\s*(.*\S)\s*")
_STORAGE = re.compile(r"\s*(\S+)\s+(\d+)\s+(\d+)\s+(\d{1,9})\s+(\d{1,9})(?:\s*-\s*(\d{1,9}))?\s*")
_TURBINE_HEADER = re.compile(r"'\s*column\s.*\s(unit\s+)\scontents")


@dataclass(frozen=True)
class Channel:
    column: int  # counted from 1, as in the key file
    name: str
    unit: str = ""


def key_name(path: Path) -> str:
    return f"key_{path.stem}.txt"


def read_channels(path: Path, *, first_column: int) -> list[Channel]:
    """The channels of a result file, which must fill the columns from this one on."""
    key, lines = read_key(path, key_name(path))
    channels = list(_line_channels(key, lines)) or list(_turbine_channels(lines))
    if not channels:
        raise InputError(f"{key}: lists no columns. It is cut off, or not a RIFLEX key file: copy it again.")
    for column, channel in enumerate(channels, first_column):
        if channel.column != column:
            raise InputError(
                f"{key}: puts {channel.name!r} in column {channel.column}, where column {column} of {path.name} "
                "comes next. Use the key file that was written with it; those of .bin and .asc files differ."
            )
    return channels


def _line_channels(key: Path, lines: list[str]) -> Iterator[Channel]:
    """Named as SIMA names them in HDF5."""
    kinds = _kinds_of_response(lines)
    part = "node" if any(re.match(r"\s*Id\s+segment\s+node", line) for line in lines) else "element"
    total = 0
    for number, line in enumerate(lines, 1):
        if row := _STORAGE.fullmatch(line):
            count, first = map(int, row.group(4, 5))
            last = int(row[6] or first)
            if last - first + 1 != count:
                raise line_error(key, number, f"{count} responses do not fit their columns. Copy the key file again.")
            check_size(key, channels=(total := total + count))
            for column, response in enumerate(_responses(kinds, count), first):
                yield Channel(column, f"{row[1]}/segment_{row[2]}/{part}_{row[3]}/{response}")


def _kinds_of_response(lines: list[str]) -> set[tuple[str, ...]]:
    """A list of responses for each kind of element or node."""
    kinds: list[list[str]] = []
    for dof in filter(None, map(_DOF.fullmatch, lines)):
        if int(dof[1]) == 1:
            kinds.append([])
        if kinds and int(dof[1]) == len(kinds[-1]) + 1:
            kinds[-1].append(" ".join(dof[2].split()))
    return set(map(tuple, kinds))


def _responses(kinds: set[tuple[str, ...]], count: int) -> tuple[str, ...]:
    """Only their number tells a bar from a beam. Where it does not, they go by number."""
    fitting = [kind for kind in kinds if len(kind) == count]
    return fitting[0] if len(fitting) == 1 else tuple(f"DOF {number}" for number in range(1, count + 1))


def _turbine_channels(lines: list[str]) -> Iterator[Channel]:
    """Wind-turbine results have a row for each column, with the unit under its heading."""
    header = next(filter(None, map(_TURBINE_HEADER.match, lines)), None)
    if header is None:
        return
    start, end = header.start(1) - 1, header.end(1)
    for line in lines:
        number, *label = line[:start].split() or [""]
        if not re.fullmatch(r"\d{1,9}", number) or "FORTRAN" in line or label[-1:] == ["Time"]:
            continue
        if len(label) == 4:
            response, blade, segment, element = label
            label = [blade, f"segment_{segment}", f"element_{element}", response]
        yield Channel(int(number), "/".join(label), line[start:end].strip())
