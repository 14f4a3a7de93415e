"""The reducer of a fatigue run: the rainflow count of each quantity that has a curve."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, astuple, dataclass, field, replace

import numpy as np

from environment.common.arrays import Integers
from environment.common.units import conversion
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.analyses.fatigue.places import carried_over, places_along, places_between
from longterm.execution.reducers import Record, SeriesReducer
from longterm.study.fatigue.keys import QuantityKeys
from longterm.study.reading.table import suggestion
from longterm.study.structure import Structure
from reliability.fatigue.counting import Count, count_run
from reliability.fatigue.curves import Curve
from response.protocols import History, Place, Samples, SeriesSource, Summary
from response.time_domain.threads import in_threads

FEW_PLACES = 16  # a response without a curve is searched for values out of range if on a line, or at no more
_ARRAYS = ("damage", "cycles")  # of a count


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A curve, set against the series that it is for."""

    keys: QuantityKeys
    series: str
    unit: str
    curve: Curve  # for the series as it comes
    places: tuple[Place, ...]


@dataclass(frozen=True)
class CountedRun:
    counts: dict[str, Count]  # by curve, as are the next two
    units: dict[str, str]
    places: dict[str, tuple[Place, ...]]  # where the reducer was not given them
    extremes: dict[str, float]  # by series: the largest size, or for a minimum the least value


@dataclass(frozen=True, kw_only=True)
class RainflowCounts(SeriesReducer[CountedRun]):
    curves: Mapping[str, QuantityKeys]
    units: Mapping[str, str]  # of the series that state none
    minima: tuple[str, ...]
    limited: tuple[str, ...]  # the responses whose values the model limits
    places: Mapping[str, tuple[Place, ...]] = field(default_factory=dict)  # by curve; without them, each run's own
    in_regular_waves: bool = False
    jobs: int = 1  # for regular waves

    def source(self, structure: Structure) -> SeriesSource | None:
        if not self.in_regular_waves:
            return structure.series
        if structure.regular_series is None:
            raise InputError("sea_states: this kind takes only irregular seas. Give hs, tp and probability.")
        return RegularWaveSeries(structure.regular_series, self.jobs)

    def summarise(self, histories: Mapping[str, History]) -> CountedRun:
        quantities = {name: self._quantity_in(histories, name) for name in self.curves}
        counts = {name: _count(histories[each.series], each) for name, each in quantities.items()}
        spans: dict[str, list[float]] = {}
        for name, count in counts.items():
            spans.setdefault(quantities[name].series, []).extend([count.least, count.largest])
        for name in histories.keys() & self.limited:
            places = histories[name].places
            if places[0].along is not None or (name not in spans and len(places) <= FEW_PLACES):
                spans[name] = list(_ends(histories[name]))
        extremes = {name: min(ends) if name in self.minima else max(map(abs, ends)) for name, ends in spans.items()}
        return CountedRun(
            counts=counts,
            units={name: each.unit for name, each in quantities.items()},
            places={name: each.places for name, each in quantities.items() if name not in self.places},
            extremes=dict(sorted(extremes.items())),
        )

    def quantity(self, name: str, unit: str, places: tuple[Place, ...]) -> Quantity:
        keys = self.curves[name]
        if keys.scale is None and conversion(unit, keys.unit) is None:
            keys = keys.model_copy(update={"scale": conversion(unit, keys.unit, rare=True)})
        return Quantity(keys=keys, series=keys.series or name, unit=unit, curve=keys.for_series(unit), places=places)

    def _quantity_in(self, histories: Mapping[str, History], name: str) -> Quantity:
        keys = self.curves[name]
        series = keys.series or name
        try:
            if series not in histories:
                raise InputError(f"the simulator gives no series '{series}'. {suggestion(series, histories)}")
            history = histories[series]
            places = self.places.get(name) or places_along(places_between(history.places, keys.z), keys.along)
            return self.quantity(name, history.unit or self.units[series], places)
        except InputError as error:
            raise InputError(f"curves.{name}: {error}") from None

    def key(self) -> str:
        """Every field counts but `jobs` and the design factors, which divide only the life."""
        curves = {name: keys.model_dump(exclude={"design_factor"}) for name, keys in self.curves.items()}
        return repr(vars(self) | {"curves": curves, "jobs": None})

    def encode(self, result: CountedRun) -> Record:
        counts = {name: asdict(count) for name, count in result.counts.items()}
        for count in counts.values():
            count |= {part: _packed(count[part]) for part in _ARRAYS}
        places = {name: list(map(astuple, each)) for name, each in result.places.items()}
        return vars(result) | {"counts": counts, "places": places}

    def decode(self, record: Record) -> CountedRun:
        for count in record["counts"].values():
            count |= {part: _unpacked(*count[part]) for part in _ARRAYS}
        counts = {name: Count(**count) for name, count in record["counts"].items()}
        places = {name: tuple(Place(*place) for place in each) for name, each in record["places"].items()}
        return CountedRun(counts, record["units"], places, record["extremes"])


@dataclass(frozen=True)
class RegularWaveSeries:
    """A structure's steady series, in regular waves of height `hs` and period `tp`."""

    series: Callable[[float, float], Mapping[str, History]]
    jobs: int

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        waves = states.rows()

        def run(at: int) -> Summary:
            histories = self.series(waves[at].hs, waves[at].tp)
            return summarise({name: closed_cycles(each, waves[at].tp) for name, each in histories.items()})

        return in_threads(run, len(waves), self.jobs)


def closed_cycles(history: History, period: float) -> History:
    """Whole periods, from the highest value round to it again, so that rainflow leaves nothing over.

    The first period is left out, since friction is still settling in it.
    """
    step = float(history.time[1] - history.time[0])
    periods = max(int(len(history.time) * step / period + 1e-6) - 1, 1)
    count = min(round(periods * period / step), len(history.time))

    def at(place: int) -> Samples:
        values = history.at(place)[-count:]
        top = int(values.argmax())
        return np.concatenate([values[top:], values[: top + 1]])

    return replace(history, time=np.linspace(0, periods * period, count + 1), at=at)


def _count(history: History, quantity: Quantity) -> Count:
    own, seconds = history.places, float(history.time[-1] - history.time[0])
    positions = {place: at for at, place in enumerate(own)}
    if all(place in positions for place in quantity.places):
        series = (history.at(positions[place]) for place in quantity.places)
        return count_run(series, len(quantity.places), seconds, quantity.curve)
    count = count_run(map(history.at, range(len(own))), len(own), seconds, quantity.curve)
    return carried_over(count, own, quantity.places)


def _ends(history: History) -> Iterator[float]:
    for values in map(history.at, range(len(history.places))):
        yield from (float(values.min()), float(values.max()))


def _packed(array: Samples) -> tuple[str, tuple[int, ...], str]:
    """An array in JSON, bit for bit. Like bytes of its numbers are put together, as most of a count's are zero."""
    by_byte = np.frombuffer(array.tobytes(), np.uint8).reshape(-1, array.itemsize).T
    return array.dtype.str, array.shape, b64encode(zlib.compress(by_byte.tobytes())).decode()


def _unpacked(dtype: str, shape: list[int], content: str) -> Samples:
    by_byte = np.frombuffer(zlib.decompress(b64decode(content)), np.uint8).reshape(np.dtype(dtype).itemsize, -1)
    return np.frombuffer(by_byte.T.tobytes(), dtype).reshape(shape)
