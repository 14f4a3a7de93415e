"""What `simulate` gives on request: time series, envelopes along the structure, and loops of moment and curvature."""

import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from environment.common.arrays import Array, Integers
from environment.common.progress import tracked
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.execution.executor import Executor
from longterm.execution.reducers import SeriesReducer
from longterm.folder.writing import write_all
from longterm.output.writers.text import csv_text
from response.protocols import History, Samples

MOST_VALUES = 2.5e8  # of series kept in memory
MOST_SERIES = 2000
STATISTICS = ("least", "mean", "greatest")
CHUNK = 32  # runs whose series wait to be written
QUARTER_TURN = 90.0  # deg; round a line, series are given at multiples of it
LOOP_SECONDS = 120.0  # kept of a run
LOOP_PLACES, APART = 3, 0.1  # how many are chosen, and the share of the line's length between them


@dataclass(frozen=True, kw_only=True)
class Column:
    name: str
    unit: str
    time: Array
    values: Samples


@dataclass(frozen=True, kw_only=True)
class Profile:
    unit: str
    z: list[float]
    statistics: Array  # [height, statistic]
    along: list[float] | None = None  # on a line


@dataclass(frozen=True)
class Extract:
    """What is kept of one run."""

    columns: list[Column]
    profiles: dict[str, Profile]
    loops: list[dict[str, Any]] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Request(SeriesReducer[Extract]):
    """The reducer of `simulate`."""

    series: bool
    envelope: bool
    at: Sequence[float] = ()
    out: Path | None = None
    line: dict[str, Any] | None = None  # the static state of a line, on which `at` are lengths from the bottom end

    def __post_init__(self) -> None:
        if self.at and not (self.series or (self.line and self.envelope)):
            raise InputError("--at chooses places for time series. Add --series.")
        if self.out and not self:
            raise InputError("--out is where series and envelopes go. Add --series or --envelope.")
        if len(self.at) > 100 or not np.isfinite(self.at).all():
            raise InputError("--at takes up to 100 heights, each a z in m, or on a flexible riser lengths along it.")

    def __bool__(self) -> bool:
        return self.series or self.envelope

    def summarise(self, histories: Mapping[str, History]) -> Extract:
        along = {name: each for name, each in histories.items() if _is_along(each)}
        if not along and (self.envelope or self.at):
            raise InputError("this kind has no series along a structure, so leave out --envelope and --at.")
        columns = [_column(name, each, 0) for name, each in histories.items() if len(each.places) == 1 and self.series]
        profiles = {name: _profile(each) for name, each in along.items() if self.envelope}
        if not self.line:
            return Extract([*columns, *_columns_at(along, self.at)], profiles)
        lengths = np.array(self.line["nodes"]["along"])
        nodes = _nodes_at(lengths, self.at)
        columns += _columns_along(histories, lengths[nodes].tolist()) if self.series else ()
        if not self.envelope:
            return Extract(columns, profiles)
        nodes = nodes or most_bent(lengths, np.ptp(profiles["curvature"].statistics, axis=1))
        return Extract(columns, profiles, loops_at(histories, nodes))


@dataclass
class Gathering:
    """Adds up runs as they come, and writes their series if there is a folder."""

    request: Request
    series: dict[str, dict[str, Any]] = field(default_factory=dict)
    profiles: dict[str, Profile] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    loops: list[dict[str, Any]] = field(default_factory=list)  # of the first run
    runs: int = 0

    def add_runs(self, executor: Executor, states: SeaStates, seeds: Integers) -> None:
        if self.request.series and len(seeds) > MOST_SERIES:
            raise InputError(f"series are given for at most {MOST_SERIES} runs. Ask for fewer seeds.")
        for first in tracked(range(0, len(seeds), CHUNK), "gathering series", "batches"):
            at = slice(first, first + CHUNK)
            extracts: dict[int, Extract] = {}
            executor.map(states.select(at), seeds[at], self.request, extracts.update)
            for position, seed in enumerate(seeds[at].tolist()):
                self.add(str(seed), extracts[position])

    def add(self, label: str, extract: Extract) -> None:
        self.runs += 1
        self.loops = self.loops or extract.loops
        for name, new in extract.profiles.items():
            least, mean, greatest = self.profiles.setdefault(name, new).statistics.T
            np.minimum(least, new.statistics[:, 0], out=least)
            np.maximum(greatest, new.statistics[:, 2], out=greatest)
            mean += (new.statistics[:, 1] - mean) / self.runs
        if self.request.out:
            self._write(dict(_series_files(label, extract.columns)))
        elif extract.columns:
            self.series[label] = {each.name: _as_mapping(each) for each in extract.columns}
            if self.runs * sum(len(each.values) for each in extract.columns) > MOST_VALUES:
                raise InputError("these series are too many to keep in memory. Give out, a folder to write them to.")

    def document(self) -> dict[str, Any]:
        """The keys that `simulate` adds. Any envelope is written now."""
        found: dict[str, Any] = {"series": self.series} if self.series else {}
        if self.request.envelope:
            found["envelope"] = {
                name: {"unit": each.unit, "z": each.z, **dict(zip(STATISTICS, each.statistics.T.tolist(), strict=True))}
                | ({"along": each.along} if each.along else {})
                for name, each in self.profiles.items()
            }
        if self.loops:
            found |= {"line": self.request.line, "loops": self.loops}
        if self.request.envelope and self.request.out:
            from longterm.analyses.short_term.view.report import envelope_report
            from longterm.output.writers.files import write_view

            self.files += write_view(envelope_report(found), self.request.out)
        return found | ({"files": self.files} if self.request.out else {})

    def _write(self, files: dict[str, bytes]) -> None:
        if files and self.request.out:
            write_all(self.request.out, files)
            self.files += [str(self.request.out / name) for name in files]


def _is_along(history: History) -> bool:
    return len(history.places) > 1 and all(p.z is not None and p.direction_deg is None for p in history.places)


def _heights(history: History) -> list[float]:
    return [place.z or 0.0 for place in history.places]


def _column(name: str, history: History, place: int) -> Column:
    return Column(name=name, unit=history.unit, time=history.time, values=np.array(history.at(place)))


def _columns_at(along: Mapping[str, History], heights: Iterable[float]) -> Iterator[Column]:
    """At the nearest station, which the name gives. A quantity that stops short of a height has no column there."""
    stations = np.unique([z for each in along.values() for z in _heights(each)])
    for z in heights:
        if not stations[0] - 0.01 <= z <= stations[-1] + 0.01:
            raise InputError(
                f"--at {z:g} is off the structure, which spans z = {stations[0]:.1f} to {stations[-1]:.1f}."
            )
    for z in dict.fromkeys(stations[np.abs(stations - z).argmin()] for z in heights):
        for name, each in along.items():
            if z in _heights(each):
                yield _column(f"{name}_at_{round(z, 2) + 0.0:g}", each, _heights(each).index(z))


def _nodes_at(along: Array, lengths: Iterable[float]) -> list[int]:
    for length in lengths:
        if not -0.01 <= length <= along[-1] + 0.01:
            raise InputError(
                f"--at {length:g} is off the line. It may pass one height several times, so give the length from its "
                f"bottom end, 0 to {along[-1]:g} m."
            )
    return list(dict.fromkeys(int(np.abs(along - length).argmin()) for length in lengths))


def _columns_along(histories: Mapping[str, History], lengths: Iterable[float]) -> Iterator[Column]:
    for length, (name, each) in product(lengths, histories.items()):
        for at, place in enumerate(each.places):
            if place.along == length and not (place.direction_deg or 0) % QUARTER_TURN:
                way = "" if place.direction_deg is None else f"_{place.direction_deg:g}deg"
                yield _column(f"{name}_along_{round(length, 2):.7g}{way}", each, at)


def _profile(history: History) -> Profile:
    series = map(history.at, range(len(history.places)))
    statistics = np.array([(each.min(), each.mean(dtype=float), each.max()) for each in series], float)
    along = [place.along for place in history.places if place.along is not None]
    return Profile(unit=history.unit, z=_heights(history), statistics=statistics, along=along or None)


def _as_mapping(column: Column) -> dict[str, Any]:
    return {"unit": column.unit, "time": column.time, "values": column.values}


def _series_files(label: str, columns: Iterable[Column]) -> Iterator[tuple[str, bytes]]:
    """One for each clock."""
    by_clock = defaultdict(list)
    for column in columns:
        by_clock[column.time.tobytes()].append(column)
    for number, alike in enumerate(by_clock.values(), start=1):
        header = ["time [s]", *(f"{each.name} [{each.unit}]" if each.unit else each.name for each in alike)]
        text = io.StringIO()
        table = np.column_stack([alike[0].time, *(each.values for each in alike)]) + 0.0
        np.savetxt(text, table, fmt=["%.10g", *["%.7g"] * len(alike)], delimiter=",")
        yield f"series_{label}{f'_{number}' * (number > 1)}.csv", (csv_text(header, ()) + text.getvalue()).encode()


def most_bent(along: Array, ranges: Array) -> list[int]:
    """The places of the largest ranges that lie well apart, from the bottom up.

    >>> most_bent(np.array([0, 40, 45, 70, 100.0]), np.array([1, 5, 6, 2, 9.0]))
    [2, 3, 4]
    """
    chosen: list[int] = []
    for at in np.argsort(-ranges, kind="stable").tolist():
        distances = np.abs(along[chosen] - along[at])
        if (distances > APART * along[-1]).all():
            chosen.append(at)
    return sorted(chosen[:LOOP_PLACES])


def loops_at(histories: Mapping[str, History], places: Sequence[int]) -> list[dict[str, Any]]:
    """Each is cut round the instant at which its curvature is furthest from the mean."""
    curvature, loops = histories["curvature"], []
    time = curvature.time
    for at in places:
        values, place = curvature.at(at), curvature.places[at]
        peak = time[np.abs(values - values.mean()).argmax()]
        start = np.clip(peak - LOOP_SECONDS / 2, time[0], time[-1] - LOOP_SECONDS)
        kept = (time >= start) & (time <= start + LOOP_SECONDS)
        series = {"time": time, "curvature": values, "moment": histories["moment"].at(at)}
        loops.append({"along": place.along, "z": place.z} | {name: x[kept].tolist() for name, x in series.items()})
    return loops
