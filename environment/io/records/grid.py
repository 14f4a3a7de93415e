"""Choose the cell of a grid, or the station of a list, that holds a position."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from environment.common.arrays import Array, Mask, Values
from environment.diagnostics import Diagnostic
from environment.errors import InputError
from environment.io.records.options import option

Position = tuple[float, float]
Cell = tuple[int, ...]

_EARTH_RADIUS_KM = 6371.0
# Half a cell, with room for the meridians closing in.
_HALF = 0.55
SAME_SITE_KM = 2.0
# From the centre to a corner of a half-degree cell, as in ERA5.
NEARBY_KM = 40.0
COORDINATE_NAMES = {
    "latitude": re.compile(r"(nav_?|station_?|gps|metadeploy)?lat(itude?)?s?(_?rho)?"),
    "longitude": re.compile(r"(nav_?|station_?|gps|metadeploy)?lon(g|gitude?)?s?(_?rho)?"),
}


def distance_km(position: Position, latitude: Values, longitude: Values) -> Array:
    """Along the great circle.

    >>> round(float(distance_km((60, 359), 60, 1)))
    111
    """
    north, east = np.radians(latitude - position[0]), np.radians(longitude - position[1])
    narrowing = np.cos(np.radians(position[0])) * np.cos(np.radians(latitude))
    haversine = np.sin(north / 2) ** 2 + narrowing * np.sin(east / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def spelt(position: Position) -> str:
    return f"latitude {position[0]:g}, longitude {position[1]:g}"


def check_distance(place: str, km: Values, most_km: float) -> list[Diagnostic]:
    far = Diagnostic("far-from-position", f"the data are from {place}, {km:.0f} km from the position asked for.")
    return [far] if km > most_km else []


@dataclass(frozen=True)
class Grid:
    """Both arrays have one shape: no axis for a point, one for stations, two for a map. NaN marks no place."""

    path: Path
    latitude: Array
    longitude: Array

    def position(self, cell: Cell) -> Position:
        return round(float(self.latitude[cell]), 4), round(float(self.longitude[cell]), 4)

    def nearest(self, position: Position, among: Mask | bool = True) -> Cell:
        distances = distance_km(position, self.latitude, self.longitude)
        distances = np.where(among & ~np.isnan(distances), distances, np.inf)
        return tuple(map(int, np.unravel_index(distances.argmin(), distances.shape)))

    def holds(self, cell: Cell, position: Position) -> bool:
        """Whether the position lies in the cell of a map that is nearest to it, or near a station."""
        centre = self.position(cell)
        distance = float(distance_km(position, *centre))
        if not self._is_map():
            return distance <= NEARBY_KM
        sides = []
        for neighbours in filter(None, (self._neighbours(cell, axis) for axis in range(len(cell)))):
            # The smaller step, for a map cut across the meridian where longitudes restart has one huge step.
            side, inner = min((float(distance_km(centre, *place)), place) for place in neighbours)
            outwards = (distance_km(position, *inner) ** 2 - distance**2 - side**2) / (2 * side)
            if len(neighbours) == 1 and outwards > _HALF * side:
                return False
            sides.append(side)
        return distance <= (_HALF * math.hypot(min(sides), max(sides)) if sides else SAME_SITE_KM)

    def extent(self) -> str:
        if self.latitude.size == 1:
            return f"one point, at {spelt(self.position((0,) * self.latitude.ndim))}"
        south, north, west, east = (f(x) for x in (self.latitude, self.longitude) for f in (np.nanmin, np.nanmax))
        places = " x ".join(map(str, self.latitude.shape)) + (" cells" if self.latitude.ndim > 1 else " stations")
        return f"{places}, at latitudes {south:g} to {north:g} and longitudes {west:g} to {east:g}"

    def only_cell(self) -> Cell:
        if self.latitude.size > 1:
            raise InputError(f"{self.path}: holds {self.extent()}. Choose one with {option('position', 'LAT LON')}.")
        return (0,) * self.latitude.ndim

    def check_cell(self, cell: Cell, asked: Position) -> list[Diagnostic]:
        centre = self.position(cell)
        return check_distance(spelt(centre), distance_km(asked, *centre), NEARBY_KM if self._is_map() else SAME_SITE_KM)

    def _is_map(self) -> bool:
        return self.latitude.ndim > 1 and self.latitude.size > 1

    def _neighbours(self, cell: Cell, axis: int) -> list[Position]:
        adjacent = [at for at in (cell[axis] - 1, cell[axis] + 1) if 0 <= at < self.latitude.shape[axis]]
        places = [self.position((*cell[:axis], at, *cell[axis + 1 :])) for at in adjacent]
        return [place for place in places if distance_km(self.position(cell), *place) > 0]
