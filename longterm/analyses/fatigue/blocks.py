"""Fatigue over the sea states that a study lists: regular waves, irregular seas, or both."""

from collections.abc import Iterator, Sequence

import numpy as np

from environment.common.arrays import Array
from environment.diagnostics import Diagnostic
from environment.sea_states import SeaState
from longterm.analyses.fatigue.runs import NO_SEED, RunBatch
from longterm.analyses.short_term.checks import check_damage_range, check_sea_state
from longterm.study.fatigue.block_keys import BlockKeys
from longterm.study.structure import Structure
from reliability.experiments.runs import run_seeds
from reliability.fatigue.design import Design, Pieces
from reliability.fatigue.states import States

FULL_YEAR = (0.9, 1.05)


def design_of(blocks: Sequence[BlockKeys], states: States, runs: int, seed: int) -> Design:
    """One run for each regular wave. The irregular seas share `runs` equally, with two or more each."""
    is_regular = np.array([each.is_regular for each in blocks])
    sizes = np.where(is_regular, 1, max(runs // max(int((~is_regular).sum()), 1), 2))
    every = np.arange(len(blocks))
    strata = np.repeat(every, sizes)
    return Design(
        states=states.select(strata),
        seeds=np.where(is_regular[strata], NO_SEED, run_seeds(seed, 0, len(strata))),
        weights=(states.probability / sizes)[strata],
        strata=strata,
        pieces=Pieces(states=states, state=every, stratum=every, probability=states.probability),
        regular=np.flatnonzero(is_regular[strata]),
    )


def check_blocks(blocks: Sequence[BlockKeys], batch: RunBatch, structure: Structure) -> Iterator[Diagnostic]:
    """Every listed sea state is one that the structure must stand, so the most extreme run of all is judged."""
    if not FULL_YEAR[0] <= (total := sum(each.share for each in blocks)) <= FULL_YEAR[1]:
        yield Diagnostic(
            "blocks-do-not-fill-year",
            f"the sea_states fill {100 * total:.3g}% of a year. Check that they hold all of one year's waves.",
        )
    for series, extremes in batch.extremes.items():
        run = int(extremes.argmin() if series in structure.minima else extremes.argmax())
        where = blocks[batch.design.strata[run]]
        for each in structure.validity.check_value(series, float(extremes[run])):
            yield each.prefixed(f"{series}, in {where}: ").about(series)


def check_block_seas(
    blocks: Sequence[BlockKeys], shares: Array, structure: Structure, depth: float | None
) -> Iterator[Diagnostic]:
    """`shares` are of the damage, by block."""
    diagnostics = [
        list(
            structure.validity.check_wave(*each.size)
            if each.is_regular
            else check_sea_state(structure, SeaState(*each.size), depth)
        )
        for each in blocks
    ]
    yield from check_damage_range(diagnostics, shares)
