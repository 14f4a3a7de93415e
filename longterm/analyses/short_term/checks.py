"""Warnings for sea states and results outside the range of a theory."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import pi

import numpy as np

from environment.common.arrays import Array
from environment.common.constants import GRAVITY
from environment.sea_states import SeaState
from longterm.output.alike_warnings import NUMBER
from longterm.study.structure import Structure
from reliability.results import ResponseResult

STEEPEST_SEA = 1 / 15  # 2π Hs/(g Tp²); DNV-RP-C205
BREAKING_HS = 0.5  # of the depth
SHORTEST_RUN_HOURS = 0.15
LEAST_DAMAGE_SHARE = 0.02  # that is worth a warning


def is_too_steep(hs: float, tp: float) -> bool:
    return 2 * pi * hs / (GRAVITY * tp**2) > STEEPEST_SEA


def is_breaking(hs: float, depth: float | None) -> bool:
    return depth is not None and hs > BREAKING_HS * depth


def doubts_of_sea(structure: Structure, hs: float, tp: float, depth: float | None) -> Iterator[str]:
    state = f"the sea state Hs {hs:.3g} m, Tp {tp:.3g} s"
    if is_too_steep(hs, tp):
        yield f"{state} is steeper than real seas get, so its waves would break. Check Hs and Tp."
    if is_breaking(hs, depth):
        yield f"{state} would break in {depth:g} m of water, which the wave theory does not allow for."
    yield from structure.sea_doubts(hs, tp)


def doubts_of_values(structure: Structure, values: Mapping[str, Array]) -> Iterator[str]:
    """Of the most extreme run of each response."""
    for name, each in values.items():
        if np.isfinite(each).any():
            extreme = np.nanmin(each) if name in structure.minima else np.nanmax(each)
            yield from (f"{name}: {doubt}" for doubt in structure.value_doubts(name, float(extreme)))


def check_responses(structure: Structure, state: SeaState, values: Mapping[str, float]) -> list[str]:
    """The warnings in a sea state on these responses and on the whole structure, each once.

    A least value is given as its negative.
    """
    warnings = list(structure.run_doubts(state.hs, state.tp))
    for name, value in values.items():
        warnings += structure.doubts(name, state, value)
    return list(dict.fromkeys(warnings))


def check_worst_states(structure: Structure, responses: Mapping[str, ResponseResult], said: Sequence[str]) -> list[str]:
    """The warnings on the whole structure in any response's worst sea state, less those `said` at that level."""
    found: list[str] = []
    for name, response in responses.items():
        for result in response.levels:
            level = f"at q = {result.level.q:.3g}: "
            at_level = [warning for warning in (*said, *found) if level in warning]
            warnings = structure.run_doubts(result.worst.hs, result.worst.tp) if result.worst else ()
            found += [f"{name} {level}{warning}" for warning in not_yet_said(warnings, at_level)]
    return found


def check_run_length(run_hours: float | None, state_hours: float) -> Iterator[str]:
    """Warns of runs that are too short to stand for a sea state."""
    if run_hours and run_hours < min(SHORTEST_RUN_HOURS, state_hours):
        yield (
            f"runs of {3600 * run_hours:.0f} s hold few waves, so a sea state's extreme lies far out in their "
            "tail, and slow responses may not develop. Make the runs longer."
        )


def check_damage_range(warnings: Sequence[Sequence[str]], shares: Array) -> Iterator[str]:
    """Warns of damage done outside the model's range, once for each limit that is passed.

    `warnings` are those of each sea state or wave, and `shares` its part of the damage.
    """
    outside = [at for at in np.argsort(-shares, kind="stable") if warnings[at]]
    if (share := shares[outside].sum()) <= LEAST_DAMAGE_SHARE:
        return
    first, *others = not_yet_said((warning for at in outside for warning in warnings[at]), said=())
    yield f"{share:.0%} of the damage is done outside the model's range. For one, {first}"
    for other in others:
        alike = [at for at in outside if _wording(other) in map(_wording, warnings[at])]
        if (share := shares[alike].sum()) > LEAST_DAMAGE_SHARE:
            yield f"{share:.0%} of the damage is done past another limit of the model. For one, {other}"


def not_yet_said(warnings: Iterable[str], said: Iterable[str]) -> Iterator[str]:
    """The warnings that repeat neither each other nor a part of one in `said`, whatever their numbers.

    >>> list(not_yet_said(["Hs 9 m breaks.", "Tp 4 s diffracts.", "Tp 5 s diffracts."], ["surge: Hs 8.5 m breaks."]))
    ['Tp 4 s diffracts.']
    """
    known = [_wording(each) for each in said]
    for warning in warnings:
        wording = _wording(warning)
        if not any(wording in each for each in known):
            known.append(wording)
            yield warning


def _wording(warning: str) -> str:
    return NUMBER.sub("#", warning)
