"""Tell apart the stations whose rows share a record, and choose one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from environment.common.arrays import Array, Integers, Mask
from environment.diagnostics import Diagnostic
from environment.errors import InputError, first_few
from environment.io.records.grid import (
    COORDINATE_NAMES,
    NEARBY_KM,
    SAME_SITE_KM,
    Position,
    check_distance,
    distance_km,
    spelt,
)
from environment.io.records.names import is_meds
from environment.io.records.options import ReadOptions, option
from environment.io.tables.cells import MISSING_WORDS, before_brackets, squeezed, words
from environment.io.tables.numbers import numbers_or_nan
from environment.io.tables.packed import distinct_cells
from environment.io.tables.table import AnyColumn, Heading, shown

_STATION_NAME = re.compile(
    r"(station|stn|buoy|site|platform|location|(grid)?point|node|mooring|spotter|wmo(platform)?)"
    r"(id|name|code|n[or]|num(ber)?|index)?|callsign|timeseries(id)?"
)
# These name a station in some files, and count the rows in others.
_VAGUE_NAME = re.compile(r"id|name")
# A deep mooring lets its buoy wander some kilometres.
_WATCH_CIRCLE_KM = 10.0
# More places than this, one after another, are a ship's track.
_MOST_PLACES = 50


@dataclass(frozen=True, kw_only=True)
class Origins:
    """Where each row is from. A name is empty, and a coordinate NaN, where the source gives none."""

    labels: list[tuple[str, ...]]
    """Each station's names, one from each column that names it, the most telling first."""
    label_of_row: Integers
    latitude: Array
    longitude: Array


@dataclass(frozen=True)
class Station:
    names: tuple[str, ...]
    position: Position | None

    def __str__(self) -> str:
        name = [shown(name, limit=40) for name in self.names[:1]]
        place = [spelt(self.position)] if self.position else []
        return " at ".join(name + place) or "one with no name"


@dataclass(frozen=True)
class Choice:
    others: Mask
    """The rows of the stations that were not chosen."""
    position: Position | None
    warnings: list[Diagnostic]


def is_station_name(name: str) -> bool:
    return _STATION_NAME.fullmatch(squeezed(name)) is not None


def find_origin_columns(table: Heading) -> list[int]:
    """The positions of the columns that name a station or give a coordinate."""
    return [at for at in range(len(table.names)) if _role(table, at)]


def read_origins(table: Heading, columns: Mapping[int, AnyColumn], rows: int) -> Origins:
    """The stations and coordinates in these columns, given by position."""
    coordinates: dict[str, Array] = {}
    names: list[tuple[list[str], Integers]] = []
    for position, column in columns.items():
        role = _role(table, position)
        if role in COORDINATE_NAMES:
            coordinates.setdefault(role, numbers_or_nan(column.cells))
            continue
        cells, places = distinct_cells(column.cells)
        if 2 * len(cells) <= rows or (role == "station" and len(cells) <= _MOST_PLACES):
            names.append((cells, places))
    # A name tells more than a number.
    names.sort(key=lambda column: all(map(str.isdigit, column[0])))
    label_of_row = np.zeros(rows, dtype=np.int64)
    for cells, places in names:
        label_of_row = np.unique(label_of_row * len(cells) + places, return_inverse=True)[1]
    first_rows = np.unique(label_of_row, return_index=True)[1] if names else [0]
    labels = [[cells[places[row]] for cells, places in names] for row in first_rows]
    latitude, longitude = (coordinates.get(axis, np.full(rows, np.nan)) for axis in COORDINATE_NAMES)
    if is_meds(table):
        longitude = -longitude  # MEDS counts it westwards
    # A receiver without a fix writes 0, 0.
    is_place = (np.abs(latitude) <= 90) & (np.abs(longitude) <= 360) & ((latitude != 0) | (longitude != 0))
    return Origins(
        labels=[tuple(name for name in label if name.casefold() not in MISSING_WORDS) for label in labels],
        label_of_row=label_of_row,
        latitude=np.where(is_place, latitude, np.nan),
        longitude=np.where(is_place, longitude, np.nan),
    )


def joined(parts: Sequence[Origins]) -> Origins:
    """The origins of several files' rows, one file after another."""
    labels = list(dict.fromkeys(label for part in parts for label in part.labels))
    numbers = {label: number for number, label in enumerate(labels)}
    renumbered = [np.array([numbers[label] for label in part.labels])[part.label_of_row] for part in parts]
    return Origins(
        labels=labels,
        label_of_row=np.concatenate(renumbered),
        latitude=np.concatenate([part.latitude for part in parts]),
        longitude=np.concatenate([part.longitude for part in parts]),
    )


def choose_station(source: str, origins: Origins, seconds: Array | None, options: ReadOptions) -> Choice:
    """The rows to leave out for the station or position asked for. Refuses stations that run side by side."""
    stations, station_of_row = _stations(origins, seconds)
    chosen = list(range(len(stations)))
    position = None
    warnings: list[Diagnostic] = []
    if options.station is not None:
        chosen = find_station(source, stations, options.station)
        position = stations[chosen[0]].position
    placed = [at for at in chosen if stations[at].position]
    if options.position is not None and placed:
        chosen, warnings = _nearest(source, stations, placed, station_of_row, seconds, options.position)
        position = stations[chosen[0]].position
    is_known = np.isin(station_of_row, chosen)
    # A row that does not say where it is from may belong to any station.
    others = ~is_known if len(chosen) < len(stations) else np.zeros_like(is_known)
    times = None if seconds is None else seconds[is_known]
    warnings += _check_one_site(source, [stations[at] for at in chosen], station_of_row[is_known], times)
    return Choice(others, position, warnings)


def find_station(source: str, stations: Sequence[Station], asked: str) -> list[int]:
    """The stations that bear this name, but for letter case and punctuation."""
    exact = [at for at, station in enumerate(stations) if asked.strip() in station.names]
    found = exact or [at for at, station in enumerate(stations) if words(asked) in map(words, station.names)]
    if found:
        return found
    if not any(station.names for station in stations):
        raise InputError(f"{source}: names no station. Leave out {option('station')}.")
    raise InputError(f"{source}: has no station {shown(asked)}. Give {option('station')} one of {_listing(stations)}.")


def _role(table: Heading, position: int) -> str | None:
    key = squeezed(before_brackets(table.names[position]))
    bare = re.sub(r"(deg(rees?)?|dd)?(north|east|n|e)?$", "", key)
    for axis, pattern in COORDINATE_NAMES.items():
        if pattern.fullmatch(key) or pattern.fullmatch(bare) or table.standard_names.get(position) == axis:
            return axis
    if is_station_name(key):
        return "station"
    return "vague" if _VAGUE_NAME.fullmatch(key) else None


def _stations(origins: Origins, seconds: Array | None) -> tuple[list[Station], Integers]:
    """The stations, and the number of each row's. -1 for a row with neither a name nor a position."""
    is_named = np.array([bool(label) for label in origins.labels])[origins.label_of_row]
    is_placed = ~np.isnan(origins.latitude)
    # One name over rows of several places, such as a model's, tells no station from another.
    name_count = sum(map(bool, origins.labels))
    by_place = is_placed if name_count < 2 else is_placed & ~is_named
    keys = np.where(is_named, origins.label_of_row, -1)
    if by_place.any():
        times = None if seconds is None else seconds[by_place]
        places = _places(origins.latitude[by_place], origins.longitude[by_place], times)
        keys[by_place] = len(origins.labels) + places
        if name_count == 1:
            keys[is_named & ~by_place] = len(origins.labels) if places.max() == 0 else -1
    known = np.flatnonzero(keys >= 0)
    station_of_row = np.full(keys.size, -1)
    if not known.size:
        return [], station_of_row
    _, station_of_row[known], counts = np.unique(keys[known], return_inverse=True, return_counts=True)
    ordered = known[np.argsort(station_of_row[known], kind="stable")]
    return [_station(origins, rows) for rows in np.split(ordered, np.cumsum(counts)[:-1])], station_of_row


def _station(origins: Origins, rows: Integers) -> Station:
    names = origins.labels[origins.label_of_row[rows[0]]]
    placed = rows[~np.isnan(origins.latitude[rows])]
    if not placed.size:
        return Station(names, None)
    # A row's own position, as a median of longitudes fails where they restart.
    middle = placed[np.argpartition(origins.latitude[placed], placed.size // 2)[placed.size // 2]]
    return Station(names, (round(float(origins.latitude[middle]), 4), round(float(origins.longitude[middle]), 4)))


def _places(latitude: Array, longitude: Array, seconds: Array | None) -> Integers:
    """A number for each row's place. Positions within a watch circle are one, unless they share their times."""
    points, point_of_row = np.unique(latitude + 1j * longitude, return_inverse=True)
    if seconds is not None and 1 < points.size <= seconds.size / 2:
        order = np.argsort(seconds, kind="stable")
        is_shared = (np.diff(seconds[order]) == 0) & (np.diff(point_of_row[order]) != 0)
        if is_shared.mean() > 0.25:
            return point_of_row
    place_of_point = np.full(points.size, _MOST_PLACES)
    for place in range(_MOST_PLACES):
        left = np.flatnonzero(place_of_point == _MOST_PLACES)
        if not left.size:
            break
        centre = (points[left[0]].real, points[left[0]].imag)
        is_near = distance_km(centre, points[left].real, points[left].imag) <= _WATCH_CIRCLE_KM
        place_of_point[left[is_near]] = place
    return place_of_point[point_of_row]


def _nearest(
    source: str,
    stations: Sequence[Station],
    placed: list[int],
    station_of_row: Integers,
    seconds: Array | None,
    asked: Position,
) -> tuple[list[int], list[Diagnostic]]:
    """The nearest station first, and then those that came before or after it at the same site."""
    latitude, longitude = np.array([stations[at].position for at in placed]).T
    distances = distance_km(asked, latitude, longitude)
    best = int(distances.argmin())
    nearest, distance = placed[best], distances[best]
    if distance > NEARBY_KM and len(placed) > 1:
        raise InputError(
            f"{source}: has no station within {NEARBY_KM:g} km of {spelt(asked)}. The nearest is "
            f"{stations[nearest]}, {distance:.0f} km away. Check {option('position', 'LAT LON')}."
        )
    is_same_site = distance_km((latitude[best], longitude[best]), latitude, longitude) <= SAME_SITE_KM
    chosen = [nearest, *(at for at in np.array(placed)[is_same_site].tolist() if at != nearest)]
    rows = np.isin(station_of_row, chosen)
    if seconds is None or _run_side_by_side(station_of_row[rows], seconds[rows]):
        chosen = [nearest]
    return chosen, check_distance(str(stations[nearest]), distance, SAME_SITE_KM)


def _check_one_site(
    source: str, stations: Sequence[Station], station_of_row: Integers, seconds: Array | None
) -> Iterator[Diagnostic]:
    """Stations that follow one another may be one buoy that was moved, or given a new number."""
    if len(stations) < 2:
        return
    positions = np.array([station.position or (np.nan, np.nan) for station in stations])
    apart = float(distance_km(tuple(positions[0]), *positions.T).max())
    has_names = len({station.names for station in stations}) > 1
    ways = [option("station", "NAME")] if has_names else []
    ways += [option("position", "LAT LON")] if not np.isnan(positions).all() else []
    problem = f"{len(stations)} {'stations' if has_names else 'places'}"
    problem += f" {apart:.0f} km apart" if apart >= 1 and len(stations) == 2 else ""
    advice = f"{_listing(stations)}. Choose one with {' or '.join(ways)}."
    if seconds is not None and _run_side_by_side(station_of_row, seconds):
        repeats = 1 - np.unique(seconds).size / seconds.size
        largest_share = np.bincount(station_of_row).max() / station_of_row.size
        # Not so a few stray fixes, a ship on its route, or two sensors that take turns on one buoy.
        is_plain = has_names or (largest_share < 0.9 and len(stations) < _MOST_PLACES)
        if repeats > 0.25 or (is_plain and not apart <= SAME_SITE_KM):
            raise InputError(f"{source}: holds {problem} over the same time: {advice}")
    if not apart <= SAME_SITE_KM:
        yield Diagnostic("stations-joined", f"the record joins the rows of {problem}: {advice}")


def _run_side_by_side(station_of_row: Integers, seconds: Array) -> bool:
    """Whether the rows, in order of time, keep going back and forth between stations."""
    counts = np.bincount(station_of_row)
    switches = np.count_nonzero(np.diff(station_of_row[np.argsort(seconds, kind="stable")]))
    least = max(2 * np.count_nonzero(counts) - 1, (counts.sum() - counts.max()) / 10)
    return bool(switches >= least)


def _listing(stations: Sequence[Station]) -> str:
    return first_few(map(str, stations), 5, "; ")
