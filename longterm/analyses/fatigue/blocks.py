"""Fatigue over the sea states that a study lists: regular waves, irregular seas, or both."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from environment.common.arrays import Array, Integers
from environment.errors import InputError
from environment.sea_states import SeaStates
from longterm.analyses.fatigue.runs import RunBatch
from longterm.analyses.short_term.checks import check_damage_range, doubts_of_sea
from longterm.study.fatigue.block_keys import BlockKeys
from longterm.study.structure import Structure
from reliability.experiments.runs import run_seeds
from reliability.fatigue.design import Design, Pieces
from reliability.fatigue.states import States
from response.protocols import History, Samples, Summary
from response.time_domain.threads import in_threads

NO_SEED = 0  # marks a regular wave
FULL_YEAR = (0.9, 1.05)


def design_of(blocks: Sequence[BlockKeys], states: States, runs: int, seed: int) -> Design:
    """One run for each regular wave. The irregular seas share `runs` equally, with two or more each."""
    is_regular = np.array([each.is_regular for each in blocks])
    sizes = np.where(is_regular, 1, max(runs // max(int((~is_regular).sum()), 1), 2))
    every = np.arange(len(blocks))
    strata = np.repeat(every, sizes)
    return Design(
        hs=states.hs[strata],
        tp=states.tp[strata],
        seeds=np.where(is_regular[strata], NO_SEED, run_seeds(seed, 0, len(strata))),
        weights=(states.probability / sizes)[strata],
        strata=strata,
        pieces=Pieces(states=states, state=every, stratum=every, probability=states.probability),
        regular=np.flatnonzero(is_regular[strata]),
    )


@dataclass(frozen=True)
class BlockSource:
    """A structure's series, where a run without a seed is in regular waves."""

    structure: Structure
    jobs: int

    def histories(
        self, states: SeaStates, seeds: Integers, summarise: Callable[[Mapping[str, History]], Summary]
    ) -> Iterator[tuple[int, Summary]]:
        regular, others = np.flatnonzero(seeds == NO_SEED), np.flatnonzero(seeds != NO_SEED)

        def in_waves(number: int) -> Summary:
            height, period = float(states.hs[regular[number]]), float(states.tp[regular[number]])
            if self.structure.regular_series is None:
                raise InputError("sea_states: this kind takes only irregular seas. Give hs, tp and probability.")
            histories = self.structure.regular_series(height, period)
            return summarise({name: closed_cycles(each, period) for name, each in histories.items()})

        with closing(in_threads(in_waves, len(regular), self.jobs)) as results:
            yield from ((int(regular[number]), summary) for number, summary in results)
        if len(others):
            assert self.structure.series
            runs = self.structure.series.histories(
                SeaStates(states.hs[others], states.tp[others]), seeds[others], summarise
            )
            yield from ((int(others[at]), summary) for at, summary in runs)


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


def doubts_of_blocks(blocks: Sequence[BlockKeys], made: RunBatch, structure: Structure) -> Iterator[str]:
    """Every listed sea state is one that the structure must stand, so the most extreme run of all is judged."""
    if not FULL_YEAR[0] <= (total := sum(each.share for each in blocks)) <= FULL_YEAR[1]:
        yield f"the sea_states fill {100 * total:.3g}% of a year. Check that they hold all of one year's waves."
    for series, extremes in made.extremes.items():
        run = int(extremes.argmin() if series in structure.minima else extremes.argmax())
        where = blocks[made.design.strata[run]]
        yield from (f"{series}, in {where}: {doubt}" for doubt in structure.value_doubts(series, float(extremes[run])))


def doubts_of_waves(
    blocks: Sequence[BlockKeys], shares: Array, structure: Structure, depth: float | None
) -> Iterator[str]:
    """`shares` are of the damage, by block."""
    doubts = [
        list(structure.wave_doubts(*each.size) if each.is_regular else doubts_of_sea(structure, *each.size, depth))
        for each in blocks
    ]
    yield from check_damage_range(doubts, shares)
