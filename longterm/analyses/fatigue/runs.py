"""Makes a design's runs, and counts the cycles of each quantity that has a curve."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from tempfile import SpooledTemporaryFile

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.analyses.fatigue.rainflow import CountedRun, Quantity, RainflowCounts
from longterm.execution.executor import Executor
from reliability.fatigue.counting import Count
from reliability.fatigue.design import Design
from reliability.fatigue.summation import Summation, sum_damage
from reliability.fatigue.tally import Tally

NO_SEED = 0  # marks a regular wave, among the sea states that a study lists
MOST_FAILED = 0.1
SPOOL_BYTES = 2**23  # kept in memory, for each curve
SHORTEST_SECONDS = 10.0


@dataclass(frozen=True, kw_only=True)
class RunBatch:
    design: Design
    quantities: dict[str, Quantity]
    sums: dict[str, Summation]
    extremes: dict[str, Array]  # by series and run: the largest size, or for a minimum the least value
    seconds: Array  # of each run; 0 if it failed


@dataclass(kw_only=True)
class Runner:
    executor: Executor
    reducer: RainflowCounts
    advance: Callable[[int], None]
    needs_all: bool = False  # where the runs do not count about equally, so none can stand in for another
    batches: list[RunBatch] = field(default_factory=list)

    def run(self, design: Design) -> RunBatch:
        quantities: dict[str, Quantity] = {}
        extremes: dict[str, Array] = defaultdict(lambda: np.full(len(design), np.nan))

        def add(position: int, run: CountedRun) -> None:
            for name, count in run.counts.items():
                _require_usable(name, count, design, position)
                tallies[name].add(position, count)
                places = run.places.get(name) or self.reducer.places[name]
                quantities[name] = self.reducer.quantity(name, run.units[name], places)
            for name, value in run.extremes.items():
                extremes[name][position] = value
            self.advance(1)

        with ExitStack() as stack:
            tallies = {
                name: Tally(design, stack.enter_context(SpooledTemporaryFile(SPOOL_BYTES)))
                for name in self.reducer.curves
            }
            self._count(design.states, design.seeds, add)
            seconds = next(iter(tallies.values())).seconds
            self._require_most(design, seconds)
            confidence = self.executor.study.analysis.confidence
            sums = {name: sum_damage(tally, confidence) for name, tally in tallies.items()}
        batch = RunBatch(design=design, quantities=quantities, sums=sums, extremes=dict(extremes), seconds=seconds)
        self.batches.append(batch)
        return batch

    def settle_places(self, states: SeaStates, weights: Array, seeds: Integers) -> None:
        """Takes the places from a run in the sea state that is likely to do most damage, not the first to finish."""
        usual = [(weights * states.hs**3).argmax()]
        runs: dict[int, CountedRun] = {}
        self._count(states.select(usual), seeds[usual], runs.__setitem__)
        self.reducer = replace(self.reducer, places=runs[0].places)

    def _count(self, states: SeaStates, seeds: Integers, add: Callable[[int, CountedRun], None]) -> None:
        def add_all(positions: list[int], runs: dict[int, CountedRun]) -> None:
            for at, run in runs.items():
                add(positions[at], run)

        is_regular = (seeds == NO_SEED) & self.needs_all  # a table's runs may have no seeds either
        for in_regular_waves in (True, False):
            if positions := np.flatnonzero(is_regular == in_regular_waves).tolist():
                reducer = replace(self.reducer, in_regular_waves=in_regular_waves)
                self.executor.map(states.select(positions), seeds[positions], reducer, partial(add_all, positions))

    def _require_most(self, design: Design, seconds: Array) -> None:
        failed = design.seeds[seconds == 0].tolist()
        allowed = 0 if self.needs_all else max(MOST_FAILED * len(design), 1)
        if len(failed) > allowed or len(failed) == len(design):
            why = self.executor.structure.failures().get(failed[0], "it gave no series")
            raise InputError(
                f"{len(failed)} of {len(design)} runs failed, which is too many to sum the damage without. Mend them. "
                f"The first, with seed {failed[0]}: {why}"
            )


def _require_usable(name: str, count: Count, design: Design, at: int) -> None:
    (state,) = design.states.select([at]).rows()
    run = f"curves.{name}: in Hs {state.hs:.4g} m, Tp {state.tp:.4g} s with seed {design.seeds[at]}"
    if is_regular := at in design.regular:
        run = f"curves.{name}: in the wave of {state.hs:g} m and {state.tp:g} s"
    if not (count.damage < 1e100).all():
        raise InputError(f"{run}, the series is not finite or is absurdly large. Check the model in that sea state.")
    if not (is_regular or count.seconds >= SHORTEST_SECONDS):
        raise InputError(
            f"{run}, the series lasts only {count.seconds:.3g} s. Give its time in seconds, and run longer."
        )
