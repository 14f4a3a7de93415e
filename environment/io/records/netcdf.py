"""The sea states at one point of a NetCDF file. Nothing else in the file is loaded."""

import math
import mmap
import re
import sys
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from environment.errors import InputError
from environment.io.records.grid import COORDINATE_NAMES, Cell, Grid, Position, distance_km, spelt
from environment.io.records.names import find_hs, locate
from environment.io.records.one_table import TableRows, read_rows
from environment.io.records.options import ReadOptions, option
from environment.io.records.quality import is_flag_name
from environment.io.records.stations import Station, find_station, is_station_name
from environment.io.records.times import is_time_name
from environment.io.tables.loaded import LoadedTable, as_cells
from environment.io.tables.text import MOST_ROWS, signature

MOST_CELLS = 20_000_000
_MOST_LAYERS = 10
_OPENS_ANY_PATH = sys.platform != "win32"  # there, the netCDF library finds no file with an accent in its path
_SEARCHED_CELLS = 200

Indices = dict[Hashable, Any]


def read_netcdf(path: Path, options: ReadOptions) -> TableRows:
    with _opened(path) as whole:
        dataset = _with_stations_on_rows(whole)
        table = _heading(path, dataset)
        hs_name = table.names[find_hs(table, options).position]
        hs = dataset.variables[hs_name]
        time = _time_position(table, dataset, hs, options)
        along = _time_dimension(path, dataset.variables[table.names[time]], table.names[time])
        if options.station is not None:
            dataset = _at_station(path, dataset, hs, along, options.station)
            hs = dataset.variables[hs_name]
        grid, across = _grid(path, dataset, hs, along)
        cell = _cell(grid, hs, along, across, options.position) if grid else ()
        point = dict(zip(across, cell, strict=True))

        def cells_of(position: int) -> list[str]:
            name = table.names[position]
            variable = dataset.variables[name]
            if position == time:
                return _times(path, name, variable)
            if is_station_name(name) and along not in variable.dims:
                station = variable.isel(point, missing_dims="ignore")
                return as_cells(_series(path, name, station, {}, None)) * hs.sizes.get(along, 1)
            if not {along, *(dim for dim in across if hs.sizes[dim] > 1)} <= {None, *variable.dims}:
                raise InputError(f"{path}: {name!r} is not given at the times and places of Hs. Name another variable.")
            if is_flag_name(name) and variable.dims == hs.dims:
                # Copernicus flags the empty layers too.
                variable = variable.isel(point).where(hs.isel(point).notnull())
            return as_cells(_series(path, name, variable, point, along))

        rows = read_rows(replace(table, cells_of=cells_of, time_position=time), replace(options, time_column=None))
        if not grid:
            return rows
        # The grid has settled the position, by rules of its own.
        nowhere = np.full(rows.hs.size, np.nan)
        origins = replace(rows.origins, latitude=nowhere, longitude=nowhere)
        rows = replace(rows, position=grid.position(cell), origins=origins)
        if options.position is None:
            return rows
        if rows.hs.size and not (rows.hs > 0).any():
            advice = _nearest_sea(grid, hs, along, across, options.position)
            problem = f"the cell at {spelt(grid.position(cell))} has no waves: it is land or ice"
            return replace(rows, why_empty=f"{path}: {problem}. {advice}")
        return replace(rows, warnings=rows.warnings + grid.check_cell(cell, options.position))


@contextmanager
def _opened(path: Path) -> Iterator[xr.Dataset]:
    # The netCDF library reads past the end of a cut classic file as zeros, where SciPy refuses it.
    engine = "scipy" if signature(path) in (b"CDF\x01", b"CDF\x02") else "netcdf4"
    if engine == "netcdf4" and not find_spec("netCDF4"):  # it has no wheel for macOS 12 and 13 on ARM
        raise InputError(
            f"{path}: this kind of NetCDF file needs the package netCDF4, which is not installed. Install it, or "
            "save the record as CSV or as classic NetCDF."
        )
    lazily: dict[str, Any] = {"decode_times": False, "decode_timedelta": False, "create_default_indexes": False}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            is_mapped = engine == "netcdf4" and not (_OPENS_ANY_PATH or str(path.absolute()).isascii())
            source, engine = (_mapped(path), "store") if is_mapped else (path.absolute(), engine)
            with xr.open_dataset(source, engine=engine, cache=False, **lazily) as dataset:
                if signature(path) == b"CDF\x05" and _stored_bytes(dataset) > path.stat().st_size:
                    raise EOFError("it is shorter than its header says")
                yield dataset
    except InputError:
        raise
    except (OSError, EOFError, ValueError, LookupError, TypeError, RuntimeError, OverflowError, MemoryError) as error:
        cause = getattr(error, "strerror", None) or str(error).partition("\n")[0]
        raise InputError(
            f"{path}: cannot be read as NetCDF ({cause}). It may be cut off or damaged: download or copy it again."
        ) from None


def _mapped(path: Path) -> xr.backends.NetCDF4DataStore:
    """Python opens the file, and still only the pages that are used are read."""
    import netCDF4

    with path.open("rb") as file:
        content: Any = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return xr.backends.NetCDF4DataStore(netCDF4.Dataset("mapped", memory=content))


def _stored_bytes(dataset: xr.Dataset) -> int:
    return sum(v.size * np.dtype(v.encoding.get("dtype", v.dtype)).itemsize for v in dataset.variables.values())


def _heading(path: Path, dataset: xr.Dataset) -> LoadedTable:
    def attribute(key: str) -> list[str]:
        return [str(variable.attrs.get(key, "")) for variable in dataset.variables.values()]

    return LoadedTable(
        path,
        names=list(map(str, dataset.variables)),
        units=attribute("units"),
        titles=[],
        cells_of=lambda _: [],
        first_cells=[],
        line_word="time step",
        standard_names=dict(enumerate(attribute("standard_name"))),
        long_names=dict(enumerate(attribute("long_name"))),
        flag_meanings={at: codes for at, each in enumerate(dataset.variables.values()) if (codes := _meanings(each))},
        ancillaries=dict(enumerate(map(str.split, attribute("ancillary_variables")))),
    )


def _meanings(flag: xr.Variable) -> dict[str, str]:
    """What each value of a flag stands for, by CF's attributes. Empty for bit masks, and for other variables."""
    codes = re.findall(r"-?\d+", re.sub(r"\.0*", " ", " ".join(map(str, np.ravel(flag.attrs.get("flag_values", ""))))))
    meanings = str(flag.attrs.get("flag_meanings", "")).replace(",", " ").split()
    if len(codes) != len(meanings) or "flag_masks" in flag.attrs:
        return {}
    return dict(zip(codes, meanings, strict=True))


def _with_stations_on_rows(dataset: xr.Dataset) -> xr.Dataset:
    """CF's ragged arrays put all stations' rows in one list. This gives each row its station's name and position."""
    for variable in dataset.variables.values():
        if variable.ndim != 1 or variable.size > MOST_ROWS:
            continue
        if (rows := variable.attrs.get("sample_dimension")) in dataset.sizes:
            stations, counts = variable.dims[0], variable.values.astype(int)
            if counts.sum() != dataset.sizes[rows] or counts.sum() > MOST_ROWS:
                raise ValueError("its stations' counts of rows do not add up")
            index = np.repeat(np.arange(counts.size), counts)
        elif (stations := variable.attrs.get("instance_dimension")) in dataset.sizes:
            rows, index = variable.dims[0], variable.values.astype(int)
        else:
            continue
        return dataset.isel({stations: xr.Variable(rows, index)})
    return dataset


def _at_station(path: Path, dataset: xr.Dataset, hs: xr.Variable, along: Hashable | None, asked: str) -> xr.Dataset:
    """The part of a list of stations that bears this name. The whole of a file that has no such list."""
    for dimension in (each for each in hs.dims if each != along):
        lists = [v for name, v in dataset.variables.items() if v.dims == (dimension,) and is_station_name(str(name))]
        if not lists and is_station_name(str(dimension)):
            lists = [xr.Variable(dimension, np.arange(1, hs.sizes[dimension] + 1))]
        if lists:
            lists.sort(key=lambda variable: variable.dtype.kind in "fiu")
            stations = [Station(names, None) for names in zip(*(as_cells(v.values) for v in lists), strict=True)]
            return dataset.isel({dimension: find_station(str(path), stations, asked)[:1]})
    return dataset


def _time_position(table: LoadedTable, dataset: xr.Dataset, hs: xr.Variable, options: ReadOptions) -> int:
    if options.time_column is not None:
        return locate(table, options.time_column, "time_column")
    found = [
        at
        for at, (name, variable) in enumerate(dataset.variables.items())
        if set(variable.dims) <= set(hs.dims) and (" since " in table.units[at] or is_time_name(str(name)))
    ]
    if not found:
        raise InputError(f"{table.path}: no variable of time among {table.listing()}. Give {option('time_column')}.")

    def merit(at: int) -> tuple[bool, ...]:
        # A forecast's "time" is when it was made.
        name, is_time = table.names[at], table.standard_names[at] == "time"
        is_series = dataset.variables[name].size > 1
        return " since " in table.units[at], is_series, name == "valid_time", is_time, is_time_name(name)

    return max(found, key=merit)


def _time_dimension(path: Path, time: xr.Variable, name: str) -> Hashable | None:
    """None for a file of one time step."""
    if time.size > MOST_ROWS:
        raise InputError(f"{path}: has {time.size:,} time steps, over the limit of {MOST_ROWS:,}. Extract fewer.")
    dimensions = [dimension for dimension, size in time.sizes.items() if size != 1]
    if len(dimensions) > 1:
        raise InputError(f"{path}: {name!r} runs along {' and '.join(map(repr, dimensions))}. Extract one time series.")
    return dimensions[0] if dimensions else None


def _times(path: Path, name: str, time: xr.Variable) -> list[str]:
    if time.attrs.get("calendar") == "360_day":
        raise InputError(f"{path}: {name!r} has a 360-day calendar. Convert it to the standard one.")
    flat = xr.Dataset({"values": ("step", time.values.ravel(), time.attrs)})
    try:
        return as_cells(xr.decode_cf(flat, decode_timedelta=False)["values"].values)
    except (ValueError, OverflowError):
        raise InputError(
            f"{path}: {name!r} cannot be read as times in {time.attrs.get('units')!r}. "
            "Check its values, and give it units like 'hours since 1970-01-01'."
        ) from None


def _coordinate(dataset: xr.Dataset, axis: str, hs: xr.Variable, along: Hashable | None) -> xr.Variable | None:
    """A latitude that changes with time belongs to one moving buoy, and is passed over."""
    for name, variable in dataset.variables.items():
        standard_name = str(variable.attrs.get("standard_name", ""))
        is_named = COORDINATE_NAMES[axis].fullmatch(str(name).casefold()) and not standard_name.startswith("grid_")
        if (standard_name == axis or is_named) and variable.dtype.kind in "fiu":
            variable = variable.isel(
                {dim: 0 for dim, size in variable.sizes.items() if size == 1 and dim not in hs.dims}
            )
            if set(variable.dims) <= set(hs.dims) - {along}:
                return variable
    return None


def _grid(
    path: Path, dataset: xr.Dataset, hs: xr.Variable, along: Hashable | None
) -> tuple[Grid | None, list[Hashable]]:
    """The places in the file, and the dimensions that they lie along."""
    latitude, longitude = (_coordinate(dataset, axis, hs, along) for axis in COORDINATE_NAMES)
    if latitude is None or longitude is None:
        return None, []
    sizes = {**latitude.sizes, **longitude.sizes}
    if math.prod(sizes.values()) > MOST_CELLS:
        raise InputError(f"{path}: its grid is over the limit of {MOST_CELLS:,} cells. Extract a smaller area.")
    north, east = (axis.astype(float).set_dims(sizes).values for axis in (latitude, longitude))
    is_place = (np.abs(north) <= 90) & (np.abs(east) <= 720)
    if not is_place.any():
        return None, []
    if not is_place.all():
        north, east = np.where(is_place, north, np.nan), np.where(is_place, east, np.nan)
    return Grid(path, north, east), list(sizes)


def _cell(grid: Grid, hs: xr.Variable, along: Hashable | None, across: list[Hashable], asked: Position | None) -> Cell:
    if asked is None:
        return grid.only_cell()
    cell = grid.nearest(asked)
    if not grid.holds(cell, asked):
        raise InputError(
            f"{grid.path}: {spelt(asked)} is outside its data: it holds {grid.extent()}. "
            + _nearest_sea(grid, hs, along, across, asked)
        )
    return cell


def _nearest_sea(grid: Grid, hs: xr.Variable, along: Hashable | None, across: list[Hashable], asked: Position) -> str:
    """Judged from the first, middle and last time steps around the position."""
    margin = _SEARCHED_CELLS if len(across) > 1 else MOST_CELLS
    window = tuple(slice(max(at - margin, 0), at + margin + 1) for at in grid.nearest(asked))
    others = [dimension for dimension in hs.dims if dimension not in across]
    samples: Indices = {dim: sorted({0, hs.sizes[dim] // 2, hs.sizes[dim] - 1}) for dim in others if hs.sizes[dim]}
    heights = hs.isel(samples | dict(zip(across, window, strict=True))).load()
    is_sea = np.zeros(grid.latitude.shape, dtype=bool)
    is_sea[window] = ((heights > 0) & (heights < 99)).any(others).transpose(*across).values
    if not is_sea.any():
        return f"No cell near it has waves. Check {option('position', 'LAT LON')}."
    sea = grid.position(grid.nearest(asked, is_sea))
    return (
        f"The nearest sea cell is {distance_km(asked, *sea):.0f} km away. "
        f"If it will do, give {option('position', f'{sea[0]:.7g} {sea[1]:.7g}')}."
    )


def _series(path: Path, name: str, variable: xr.Variable, point: Indices, along: Hashable | None) -> NDArray[Any]:
    """One value for each time. Further dimensions may only share out the times, as ERA5's expver does."""
    variable = variable.isel(point, missing_dims="ignore")
    layered = [dimension for dimension, size in variable.sizes.items() if dimension != along and size != 1]
    count = math.prod(variable.sizes[dimension] for dimension in layered)
    for dimension in layered:
        if is_station_name(str(dimension)):
            stations = f"{variable.sizes[dimension]} stations, along {dimension!r}"
            raise InputError(f"{path}: holds {stations}. Choose one with {option('station', 'NAME')}.")
    if 0 < count <= _MOST_LAYERS:
        layers = variable.load().transpose(along, ..., missing_dims="ignore").values.reshape(-1, count)
        if count == 1:
            return layers[:, 0]
        present = ~np.isnan(layers)
        # ERA5's final version comes first, and overrides the preliminary one.
        if layered == ["expver"] or (present.sum(axis=1) <= 1).all():
            return layers[np.arange(len(layers)), present.argmax(axis=1)]
    raise InputError(
        f"{path}: {name!r} has {count} values at each time, along {' and '.join(map(repr, layered))}, and no latitude "
        "and longitude tell them apart. Extract one time series."
    )
