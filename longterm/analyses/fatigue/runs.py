"""Makes a design's runs, and counts the cycles of each quantity that has a curve."""

from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile

import numpy as np

from environment.common.arrays import Array
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.analyses.fatigue.places import carried_over, places_along, places_between
from longterm.study.fatigue.curve_units import ALL_FAMILIES, conversion
from longterm.study.fatigue.keys import QuantityKeys
from longterm.study.reading.table import suggestion
from longterm.study.structure import Structure
from reliability.fatigue.counting import Count, count_run
from reliability.fatigue.curves import Curve
from reliability.fatigue.design import Design
from reliability.fatigue.summation import Summation, sum_damage
from reliability.fatigue.tally import Tally
from response.protocols import History, Place, SeriesSource

MOST_FAILED = 0.1
FEW_PLACES = 16  # a response without a curve is searched for values out of range if on a line, or at no more
SPOOL_BYTES = 2**23  # kept in memory, for each curve
SHORTEST_SECONDS = 10.0


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """A curve, set against the series that it is for."""

    keys: QuantityKeys
    series: str
    unit: str
    curve: Curve  # for the series as it comes
    places: tuple[Place, ...]


@dataclass(frozen=True)
class _Run:
    counts: dict[str, tuple[Quantity, Count]]
    extremes: dict[str, float]


@dataclass(frozen=True, kw_only=True)
class RunBatch:
    design: Design
    quantities: dict[str, Quantity]
    sums: dict[str, Summation]
    extremes: dict[str, Array]  # by series and run: the largest size, or for a minimum the least value
    seconds: Array  # of each run; 0 if it failed


@dataclass(kw_only=True)
class Runner:
    structure: Structure
    source: SeriesSource
    curves: Mapping[str, QuantityKeys]
    confidence: float
    advance: Callable[[int], None]
    needs_all: bool = False  # where the runs do not count about equally, so none can stand in for another
    made: list[RunBatch] = field(default_factory=list)
    _places: dict[str, tuple[Place, ...]] = field(default_factory=dict)

    def run(self, design: Design) -> RunBatch:
        quantities, extremes = dict[str, Quantity](), dict[str, Array]()
        with ExitStack() as stack:
            tallies = {
                name: Tally(design, stack.enter_context(SpooledTemporaryFile(SPOOL_BYTES))) for name in self.curves
            }
            runs = self.source.histories(SeaStates(design.hs, design.tp), design.seeds, self._summarise)
            if isinstance(runs, Generator):
                stack.callback(runs.close)  # which stops those under way
            for at, run in runs:
                for name, (quantities[name], count) in run.counts.items():
                    _require_usable(name, count, design, at)
                    tallies[name].add(at, count)
                for name, value in run.extremes.items():
                    if name not in extremes:
                        extremes[name] = np.full(len(design), np.nan)
                    extremes[name][at] = value
                self.advance(1)
            seconds = next(iter(tallies.values())).seconds
            self._require_most(design, seconds)
            sums = {name: sum_damage(tally, self.confidence) for name, tally in tallies.items()}
        self.made.append(RunBatch(design=design, quantities=quantities, sums=sums, extremes=extremes, seconds=seconds))
        return self.made[-1]

    def try_out(self, hs: float, tp: float, seed: int = 1) -> None:
        """Lets a run in this sea state, and not the first to finish, settle the places."""
        for _ in self.source.histories(SeaStates(np.array([hs]), np.array([tp])), np.array([seed]), self._settle):
            pass

    def _settle(self, histories: Mapping[str, History]) -> None:
        for name in self.curves:
            self._quantity(name, histories)

    def _summarise(self, histories: Mapping[str, History]) -> _Run:
        counts, spans = {}, dict[str, list[float]]()
        for name in self.curves:
            quantity = self._quantity(name, histories)
            counts[name] = quantity, (count := _count(histories[quantity.series], quantity))
            spans.setdefault(quantity.series, []).extend([count.least, count.largest])
        for name in self.structure.units.keys() & histories.keys() if self.structure.has_value_doubts else ():
            places = histories[name].places
            if places[0].along is not None or (name not in spans and len(places) <= FEW_PLACES):
                spans[name] = list(_ends(histories[name]))
        minima = self.structure.minima
        return _Run(counts, {name: min(x) if name in minima else max(map(abs, x)) for name, x in sorted(spans.items())})

    def _quantity(self, name: str, histories: Mapping[str, History]) -> Quantity:
        keys = self.curves[name]
        series = keys.series or name
        try:
            if series not in histories:
                raise InputError(f"the simulator gives no series '{series}'. {suggestion(series, histories)}")
            unit = histories[series].unit or self.structure.unit(series)
            if keys.scale is None and conversion(unit, keys.unit) is None:
                keys = keys.model_copy(update={"scale": conversion(unit, keys.unit, ALL_FAMILIES)})
            if name not in self._places:
                self._places[name] = places_along(places_between(histories[series].places, keys.z), keys.along)
            return Quantity(keys=keys, series=series, unit=unit, curve=keys.for_series(unit), places=self._places[name])
        except InputError as error:
            raise InputError(f"curves.{name}: {error}") from None

    def _require_most(self, design: Design, seconds: Array) -> None:
        failed = design.seeds[seconds == 0].tolist()
        if len(failed) > (0 if self.needs_all else max(MOST_FAILED * len(design), 1)) or len(failed) == len(design):
            why = self.structure.failures().get(failed[0], "it gave no series")
            raise InputError(
                f"{len(failed)} of {len(design)} runs failed, which is too many to sum the damage without. Mend them. "
                f"The first, with seed {failed[0]}: {why}"
            )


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


def _require_usable(name: str, count: Count, design: Design, at: int) -> None:
    run = f"curves.{name}: in Hs {design.hs[at]:.4g} m, Tp {design.tp[at]:.4g} s with seed {design.seeds[at]}"
    if is_regular := at in design.regular:
        run = f"curves.{name}: in the wave of {design.hs[at]:g} m and {design.tp[at]:g} s"
    if not (count.damage < 1e100).all():
        raise InputError(f"{run}, the series is not finite or is absurdly large. Check the model in that sea state.")
    if not (is_regular or count.seconds >= SHORTEST_SECONDS):
        raise InputError(
            f"{run}, the series lasts only {count.seconds:.3g} s. Give its time in seconds, and run longer."
        )
