"""What there is to say of the RAO of a vessel that carries a riser."""

from collections.abc import Iterator
from dataclasses import replace
from math import degrees, pi

from environment.sea_states import SeaState
from longterm.study.structure import Structure
from response.hydro.rao.coverage import coverage_doubts
from response.hydro.rao.responses import is_still
from response.hydro.rao.statement import conventions_in_words, table_warnings
from response.hydro.rao.transfer import Transfer
from response.hydro.vessel import Vessel
from response.waves.sea import Sea
from response.waves.spreading import spread_directions

ROUNDING = 1e-4  # of a frequency in a file


def with_vessel(structure: Structure, vessel: Vessel, sea: Sea, names: tuple[str, ...]) -> Structure:
    motions, turns = vessel.motions(sea.depth, names), spread_directions(sea.waves.spreading)
    # This also refuses, before any run, a table that lacks a heading that the waves spread to.
    spread = [motion for turn in turns for motion in vessel.motions(sea.depth, names, degrees(turn)).values()]
    moving = {f"the vessel's {motion}": transfer for motion, transfer in motions.items() if not is_still(transfer)}

    def doubts(name: str, worst: SeaState, value: float) -> Iterator[str]:
        yield from structure.doubts(name, worst, value)
        for what, transfer in moving.items():
            yield from coverage_doubts(transfer, sea.spectrum, hs=worst.hs, tp=worst.tp, what=what)

    def wave_doubts(height: float, period: float) -> Iterator[str]:
        yield from structure.wave_doubts(height, period)
        yield from dict.fromkeys(words for transfer in moving.values() for words in _check_period(transfer, period))

    of_table = (*table_warnings(list(motions.values())), *vessel.warnings(names, is_spread=len(spread) > len(motions)))
    return replace(
        structure,
        conventions=structure.conventions | conventions_in_words(list(motions.values()), vessel.point),
        warnings=(*structure.warnings, *of_table),
        doubts=doubts,
        wave_doubts=wave_doubts,
    )


def _check_period(transfer: Transfer, period: float) -> Iterator[str]:
    """Warns of a regular wave that lies beyond either end of the table."""
    name, omega = transfer.table.name, 2 * pi / period
    low, high = transfer.span
    if omega > high * (1 + ROUNDING):
        yield (
            f"{name} stops at a period of {2 * pi / high:.3g} s, so the vessel is taken as still in a wave of "
            f"{period:g} s. The result may be too low: add shorter periods."
        )
    if omega < low * (1 - ROUNDING):
        yield (
            f"{name} stops at a period of {2 * pi / low:.3g} s, and its last value is held for a wave of "
            f"{period:g} s. Add longer periods."
        )
